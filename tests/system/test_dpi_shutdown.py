# SPDX-License-Identifier: GPL-2.0-only
"""At shutdown the RGB modules go off in order, whether or not their display controller helps."""
import pytest

from board import rgb


@pytest.fixture(scope="module")
def panels():
    """After a power-off that found some of them lit, and the others switched off already."""
    modules = [rgb.Wf102("wf102_lit", rails=rgb.RAILS), rgb.Wf35u("wf35u_lit"),
               rgb.Wf102("wf102_off", rails=rgb.RAILS), rgb.Wf35u("wf35u_off")]
    with rgb.boot(modules) as board:
        for module in modules:
            module.bind().switch(True)
            module.switch(module.name.endswith("lit"))
        board.poweroff()
        yield {module.name: module for module in modules}


@pytest.mark.parametrize("state, first", [("lit", "-backlight"), ("off", "-backlight -clock")])
def test_wf102_rails_go_down_in_reverse(panels, state, first):
    assert panels[f"wf102_{state}"].steps().endswith(
        f"+backlight {first} -gamma -vcom -vgh -avdd -vgl -vcc")


@pytest.mark.parametrize("state", ["lit", "off"])
def test_wf35u_is_put_to_sleep_once_before_it_loses_power(panels, state):
    model = panels[f"wf35u_{state}"].model
    assert [command.code for command in model.commands if command.code][-3:] == [0x2c, 0x28, 0x10]
    assert not model.powered and not model.lit
    rgb.assert_set_up_by_the_rules(model)
