# SPDX-License-Identifier: GPL-2.0-only
"""Fail each GPIO request, supply and transfer of probe and enable in turn."""

import pytest

from debug.script import Script
from debug.support import NAMES, TORN_TRANSFER, assert_off, assert_works, new_picture, slow


def count(board, label, counter, action):
    before = board.control(label, counter)
    action()
    return board.control(label, counter) - before


@pytest.mark.parametrize("name", ["spi4", *map(slow, NAMES[1:])])
def test_gpio_request_fails(board, name, record_property):
    panel = board[name]
    chip = panel.spec.gpio.label
    requests = count(board, chip, "requests", panel.bind)
    panel.unbind()
    record_property("requests", requests)
    assert requests

    for nth in range(1, requests + 1):
        board.control(chip, "fail_at", nth)
        seen = len(panel.log)
        assert not panel.try_bind()
        assert "-gpios" in "".join(panel.log[seen:])
        assert_off(panel)

    # This would find a line busy, had a failed probe kept it.
    with panel.bound():
        assert_works(panel)


@pytest.mark.parametrize("name, supply", [("spi4", "power"), ("spi4", "io"), slow("spi3", "power"),
                                          slow("lines", "power"), slow("mmio", "io")])
def test_supply_fails_and_the_picture_comes_unasked(board, name, supply):
    panel = board[name]
    image = new_picture(panel)
    with panel.bound(), panel.client() as kms:
        kms.dpms(False)
        board.control(f"{name}_{supply}", "fail_at", 1)
        kms.show(image)
        board.sleep(1)
        panel.assert_shows(image)
        assert panel.statistics()["errors"] == 1
    assert_off(panel)
    panel.model.assert_clean()


@pytest.mark.parametrize("name, step", [("spi4", 5), slow("spi4", 1), slow("spi3", 1)])
def test_transfer_fails_and_the_picture_comes_unasked(board, name, step, record_property):
    panel = board[name]
    host = panel.spec.host.label

    def on_and_off(failing):
        """One enable and disable for each transfer that is to fail; 0 is none."""
        script = Script(panel)
        script.allowed.update(TORN_TRANSFER)
        for nth in failing:
            script.control(host, "fail_at", nth)
            script.expect_to_work()
            script.blank()
            script.expect_off()
        return script.run

    panel.bind().blank()
    transfers = count(board, host, "transfers", on_and_off([0]))
    record_property("transfers", transfers)
    assert transfers > 10
    failing = range(1, transfers + 1, step)
    assert count(board, host, "failures", on_and_off(failing)) == len(failing)
