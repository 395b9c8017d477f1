# SPDX-License-Identifier: GPL-2.0-only
"""A screen whose backlight is wired on is black when it is off, and never glows white."""
import pytest

from bench import workloads
from board import Board, Spec, pictures
from models import Glass
from system.exercise import driven
from system.playback import slow

SLEEP_IN = 0x10
SMALL = {"glass": Glass(120, 128, x=8, y=16)}
RUNNING = ["breakout", "no_reset", "hat", "ssd1963"]
STOPPED = ["ips", "supplied", "switched"]


def specs():
    return [
        Spec("breakout", "st7789v", "spi4", 90, wired="reset", **SMALL),
        Spec("no_reset", "ili9488", "spi3", wired="", **SMALL),
        Spec("hat", "ili9486", "spi16", wired="reset", props={"ram-height": 480}),
        Spec("ssd1963", "wf52q", "8080-16", wired="reset"),
        Spec("ips", "wf0200", "spi4", wired="reset"),
        Spec("supplied", "st7789v", "spi4", wired="reset power", **SMALL),
        Spec("switched", "st7789v", "spi4", **SMALL),
    ]


@pytest.fixture(scope="module")
def board():
    with Board(specs(), cmdline="suspend.pm_test_delay=0") as board:
        yield board


def assert_black(panel):
    panel.settle()
    assert panel.model.awake and not panel.model.picture().any(), panel.name
    panel.model.assert_clean()


def sleeps_since(panel, time_ns):
    return sum(each.code == SLEEP_IN and each.time_ns > time_ns for each in panel.model.commands)


@pytest.mark.parametrize("name", [*RUNNING[:2], *map(slow, RUNNING[2:])])
def test_blanking_and_unbinding_leave_it_black(board, name):
    panel = board[name]
    frames = workloads.scroll(*panel.size, 4)
    with driven(panel) as kms:
        kms.flip([kms.buffer(frame) for frame in frames])
        kms.dpms(False)
        assert_black(panel)
        kms.dpms(True)
        panel.assert_shows(frames[-1])
    assert_black(panel)
    assert not sleeps_since(panel, 0)


@pytest.mark.parametrize("name", STOPPED)
def test_a_panel_that_goes_dark_by_itself_is_stopped(board, name):
    panel = board[name]
    with driven(panel) as kms:
        kms.show(pictures.noise(*panel.size))
        kms.dpms(False)
        assert not panel.model.awake


def test_suspend_stops_the_chip_and_power_off_leaves_it_black(board):
    """The last test, since it ends the board."""
    lit, blanked = panels = [board[name].bind() for name in RUNNING[:2]]
    image = pictures.noise(*lit.size)
    lit.client().show(image)
    client = blanked.client()
    client.show(pictures.noise(*blanked.size))
    client.dpms(False)

    before = board.now_ns
    board.run("echo devices >/sys/power/pm_test && echo freeze >/sys/power/state")
    assert [sleeps_since(panel, before) for panel in panels] == [1, 1]
    lit.assert_shows(image)
    assert_black(blanked)

    board.poweroff()
    for panel in panels:
        assert panel.model.awake and not panel.model.picture().any(), panel.name
