# SPDX-License-Identifier: GPL-2.0-only
"""Supplies, reset, backlight and sleep."""
import pytest

from board import Board, Spec, pictures
from system.exercise import assert_exact, driven

DISPLAY_ON, SLEEP_IN, SLEEP_OUT = 0x29, 0x10, 0x11


def specs():
    return [
        Spec("supplied", "wf0200", "spi4", wired="reset backlight power io"),
        Spec("dimmed", "h020a4", "spi3", wired="reset pwm"),
        Spec("bare", "wf0200", "spi4", wired=""),
        Spec("ili9488", "wf35u", "spi3", wired="backlight power"),
        Spec("ssd1963", "wf52q", "8080-16", wired="reset backlight power"),
    ]


NAMES = [spec.name for spec in specs()]


@pytest.fixture(scope="module")
def board():
    with Board(specs()) as board:
        yield board


def assert_dark_and_asleep(panel):
    model = panel.model
    assert not model.awake
    assert [command.code for command in model.commands][-1] == SLEEP_IN
    assert "backlight" not in panel.spec.wires or not model.lit
    assert "power" not in panel.spec.wires or not model.powered
    model.assert_clean()


def test_supplies_come_first_and_the_backlight_last(board):
    panel = board["supplied"]
    assert not panel.model.powered and not panel.model.lit
    start = len(panel.model.events)
    with driven(panel) as kms:
        kms.show(pictures.noise(*panel.size))
        rises = {event.name: event.time_ns for event in panel.model.events[start:] if event.level}
        commands = [each for each in panel.model.commands if each.time_ns > rises["power"]]

    codes = [command.code for command in commands]
    display_on = commands[codes.index(DISPLAY_ON)]
    assert max(rises["power"], rises["io"]) < rises["reset"] < commands[0].time_ns
    assert sum(each.pixels for each in commands[:codes.index(DISPLAY_ON)]) == 240 * 320
    assert display_on.time_ns < rises["backlight"]


def test_a_panel_needs_no_pin_beyond_its_bus(board):
    assert_exact(board["bare"])


@pytest.mark.parametrize("name", NAMES)
def test_dpms_off_sleeps_and_on_restores(board, name):
    panel = board[name]
    image = pictures.noise(*panel.size)
    with driven(panel) as kms:
        kms.show(image)
        kms.dpms(False)
        assert_dark_and_asleep(panel)
        kms.dpms(True)
        panel.assert_shows(image)
        assert panel.model.lit
    assert_dark_and_asleep(panel)


def test_suspend_and_shutdown_put_the_panels_to_sleep():
    with Board(specs(), cmdline="suspend.pm_test_delay=0") as board:
        images = {panel.name: pictures.noise(*panel.size) for panel in board}
        for panel in board:
            panel.bind().client().show(images[panel.name])

        # The kernel suspends every device, and then resumes them.
        before = board.now_ns
        board.run("echo devices >/sys/power/pm_test && echo freeze >/sys/power/state")
        for panel in board:
            assert [each.code for each in panel.model.commands if each.time_ns > before
                    and each.code in (SLEEP_IN, SLEEP_OUT)] == [SLEEP_IN, SLEEP_OUT]
            panel.assert_shows(images[panel.name])
            assert panel.model.lit

        board.poweroff()
        for panel in board:
            assert_dark_and_asleep(panel)
