# SPDX-License-Identifier: GPL-2.0-only
"""The RGB modules go off in order at suspend, and at shutdown with no help from their host."""
import pytest

from board import rgb

UP = "+vcc +vgl +avdd +vgh +vcom +gamma +clock +backlight"
RAILS_DOWN = "-gamma -vcom -vgh -avdd -vgl -vcc"
SLEEP_OUT_ON_OFF_SLEEP_IN = [0x11, 0x29, 0x28, 0x10]


@pytest.fixture(scope="module")
def panels():
    """After a suspend and a power-off, which both found some of them lit and the others off."""
    modules = [rgb.Wf102("wf102_lit", rails=rgb.RAILS), rgb.Wf35u("wf35u_lit"),
               rgb.Wf102("wf102_off", rails=rgb.RAILS), rgb.Wf35u("wf35u_off")]
    with rgb.boot(modules, cmdline="suspend.pm_test_delay=0") as board:
        for module in modules:
            module.bind().switch(True)
            module.switch(module.name.endswith("lit"))
        board.run("echo devices >/sys/power/pm_test && echo freeze >/sys/power/state")
        board.poweroff()
        yield {module.name: module for module in modules}


@pytest.mark.parametrize("state, steps", [
    ("lit", f"{UP} -backlight -clock {RAILS_DOWN} {UP} -backlight {RAILS_DOWN}"),
    ("off", f"{UP} -backlight -clock {RAILS_DOWN}"),
], ids=["lit", "off"])
def test_wf102_rails_go_down_in_reverse(panels, state, steps):
    seen = panels[f"wf102_{state}"].steps()
    assert seen[seen.index("+vcc"):] == steps


@pytest.mark.parametrize("state, spells", [("lit", 2), ("off", 1)])
def test_wf35u_is_put_to_sleep_before_it_loses_power(panels, state, spells):
    model = panels[f"wf35u_{state}"].model
    assert [command.code for command in model.commands
            if command.code in SLEEP_OUT_ON_OFF_SLEEP_IN] == SLEEP_OUT_ON_OFF_SLEEP_IN * spells
    assert not model.powered and not model.lit
    rgb.assert_set_up_by_the_rules(model)
