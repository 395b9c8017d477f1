# SPDX-License-Identifier: GPL-2.0-only
"""The RGB modules: fail each allocation, GPIO request, supply and transfer in turn."""

import errno

import pytest

from board import rgb
from debug.allocations import let_fail
from debug.script import play
from debug.support import DEBUG, checked

pytestmark = pytest.mark.slow

MORE_THAN_PROBE_ALLOCATES = 300


class Wf102(rgb.Wf102):
    driver = "tftdrm-wf102"

    def __init__(self):
        super().__init__("wf102", rails=rgb.RAILS, scan_pins=True)
        self.gpio = self.pins
        self.supplies = [f"wf102_{rail}" for rail in rgb.RAILS]

    @property
    def lit(self):
        changes = self.board.line_changes(self.pins.label)
        return [level for _, line, level in changes if line == rgb.BACKLIGHT][-1:] == [1]


class Wf35u(rgb.Wf35u):
    driver = "tftdrm-ili9488"

    def __init__(self):
        super().__init__("wf35u")
        self.gpio = self.specs[0].gpio
        self.supplies = ["wf35u_power", "wf35u_io"]

    @property
    def lit(self):
        return self.model.lit


@pytest.fixture(scope="module")
def modules():
    modules = {module.name: module for module in (Wf102(), Wf35u())}
    with checked(rgb.boot(list(modules.values()), **DEBUG)):
        yield modules


@pytest.fixture(params=["wf102", "wf35u"])
def module(request, modules):
    return modules[request.param]


def levels(module):
    """Of its supplies."""
    changes = [module.board.line_changes(label) for label in module.supplies]
    return {each[-1][2] if each else 0 for each in changes}


def assert_lights_and_unbinds(module):
    module.switch(True)
    assert module.lit and levels(module) == {1}
    module.unbind()
    assert not module.lit and levels(module) == {0}


def test_allocation_fails(module, record_property):
    # Until its first probe, the display controller is tried again after each bind of the panel.
    # If that meets an unbind, the driver core warns in device_links_driver_cleanup(): it has
    # overwritten the state of its own link between the two, whichever drivers they have.
    module.bind().unbind()
    let_fail(module.board, "slab")
    driver = f"{module.sysfs}/subsystem/drivers/{module.driver}"
    device = module.sysfs.rpartition("/")[2]
    attempts, _ = play(module.board, [
        line for nth in range(1, MORE_THAN_PROBE_ALLOCATES) for line in (
            f"attempt {nth} write {driver}/bind {device}", f"write {driver}/unbind {device}",
            "done")])
    record_property("allocations", sum(attempt.hit for attempt in attempts))
    assert errno.ENOMEM in [attempt.errno for attempt in attempts]
    assert not attempts[-1].hit and not attempts[-1].errno
    assert_lights_and_unbinds(module.bind())


def test_gpio_request_fails(module):
    for nth in range(1, {"wf102": 2, "wf35u": 1}[module.name] + 1):
        module.board.control(module.gpio.label, "fail_at", nth)
        assert not module.probe()
        assert any("-gpios" in line for line in module.log[-2:])
    assert_lights_and_unbinds(module.bind())


def test_supply_fails(module):
    module.bind()
    for supply in module.supplies:
        module.board.control(supply, "fail_at", 1)
        module.switch(True)
        assert not module.lit and levels(module) == {0}
        module.switch(False)
    assert_lights_and_unbinds(module)


def test_transfer_fails(modules, record_property):
    module = modules["wf35u"].bind()
    board, host = module.board, module.specs[0].host.label
    before = board.control(host, "transfers")
    module.switch(True)
    module.switch(False)
    transfers = board.control(host, "transfers") - before
    record_property("transfers", transfers)

    for nth in range(1, transfers + 1):
        board.control(host, "fail_at", nth)
        module.switch(True)
        assert module.lit and module.model.display_on and module.model.dpi.enabled
        module.switch(False)
        assert not module.lit and levels(module) == {0}
    assert board.control(host, "failures") == transfers
    assert_lights_and_unbinds(module)
