# SPDX-License-Identifier: GPL-2.0-only
"""What tfttest calibrate does about clumsy touches and faults, and how it stores its result."""

import pytest

from board import Board, Spec, Touch
from models import Glass
from system.tfttest.viewer import Viewer
from system.touch import owner

FAILED = 1
GLASS = Glass(120, 160)
RANGES = (300, 3899), (400, 3599)
EXACT = {"minx": 300, "sizex": 3900, "miny": 400, "sizey": 3600}
SPECS = [Spec(name, "st7789v", "spi4", glass=GLASS, touch=touch,
              overlay=["width=120", "height=160", f"touch={touch.chip}", *more])
         for name, touch, *more in [
             ("resistive", Touch(ranges=RANGES, mirror_y=True), "invx", "swapxy", "minx=900"),
             ("capacitive", Touch("gt911"))]]


@pytest.fixture(scope="module")
def board():
    with Board(SPECS) as board:
        for panel in board:
            panel.bind()
        yield board


def stroke(panel, *steps):
    """A touch at these distances from the cross, one after the other."""
    def touch(x, y):
        for across, down in steps:
            panel.touch.press_glass(x + across, y + down, seconds=0.05)
        panel.touch.release()

    return touch


def assert_exact(outcome):
    """To within a pixel, whatever the overlay said before."""
    assert outcome.status == 0, outcome.output
    values = dict(parameter.partition("=")[::2] for parameter in outcome.parameters)
    assert [values[name] for name in ("swapxy", "invx", "invy")] == ["off", "off", ""]
    assert {name: int(values[name]) for name in EXACT} == pytest.approx(EXACT, abs=20)


def test_a_shaky_a_stray_and_a_missed_touch_are_each_asked_for_again(board):
    panel = board["resistive"]
    outcome = owner.calibrate_panel(panel, slips={
        0: stroke(panel, (0, 0), (9, 0), (0, 9), (-9, 0)), 2: stroke(panel, (-30, 50)),
        7: stroke(panel, (0, -40))})
    assert_exact(outcome)
    crosses = list(dict.fromkeys(outcome.crosses))
    assert [crosses.index(cross) for cross in outcome.crosses] == [0, 0, 1, 2, 3, 4, 1, 5, 5]
    for words in "was shaky", "did not agree", "missed", "touchscreen-inverted-y;":
        assert words in outcome.output


@pytest.mark.slow
@pytest.mark.parametrize("slips", [{0: (8, 0)}, {3: (0, -9)}, {4: (20, 20)},
                                   {0: (90, 120), 2: (-60, -10)}], ids=str)
def test_a_stray_is_found_at_any_cross(board, slips):
    panel = board["resistive"]
    assert_exact(owner.calibrate_panel(panel, slips={
        number: stroke(panel, step) for number, step in slips.items()}))


@pytest.mark.slow
def test_touches_that_ignore_the_crosses_give_no_result(board):
    panel = board["resistive"]
    outcome = owner.calibrate_panel(
        panel, slips=dict.fromkeys(range(20), lambda x, y: panel.touch.tap(30, y)))
    assert outcome.status == FAILED
    assert "do not follow the crosses" in outcome.output and "amend" not in outcome.output


def test_without_a_touch_it_says_what_to_check(board):
    panel = board["resistive"]
    panel.touch.control("irq_cut", 1)
    outcome = owner.calibrate_panel(panel, "--time 1")
    panel.touch.control("irq_cut", 0)
    assert outcome.status == FAILED
    assert "no touch came" in outcome.output and "touch-int-gpio" in outcome.output


def test_a_touch_that_never_ends_is_named(board):
    panel = board["resistive"]
    outcome = owner.calibrate_panel(panel, "--time 1", {0: panel.touch.press_glass})
    panel.touch.release()
    assert outcome.status == FAILED and "did not end" in outcome.output


@pytest.mark.parametrize("status", [0, pytest.param(1, marks=pytest.mark.slow)])
def test_apply_runs_the_line_that_it_prints(board, status):
    def two_fingers(x, y):
        panel.touch.press_glass(5, 5, finger=1)
        stroke(panel, (0, 0))(x, y)
        panel.touch.release(finger=1)

    # The guest has no Python. test_landing.py gives such lines to the real installer.
    script = board.put("installer", f'#!/bin/sh\necho "$@" >/run/given\nexit {status}\n')
    board.run(f"cp {script} /bin/tftdrm-overlay")
    panel = board["capacitive"]
    outcome = owner.calibrate_panel(panel, "--apply", {1: two_fingers})
    assert outcome.parameters == \
        "swapxy=off invx=off minx=0 sizex=120 invy=off miny=0 sizey=160".split()
    assert board.run("cat /run/given").split() == ["amend", *outcome.parameters]
    assert outcome.status == status
    assert ("nothing was stored" in outcome.output) == bool(status)


def test_check_offers_it(board):
    outcome = Viewer.of(board["resistive"], 0).check()
    assert "sudo tfttest calibrate" in outcome.output
