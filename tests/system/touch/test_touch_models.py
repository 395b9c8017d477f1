# SPDX-License-Identifier: GPL-2.0-only
"""The touch chips' models, under the kernel's own drivers."""
import numpy as np
import pytest

from board import Board, Spec, Touch
from models import Glass

GLASS = Glass(40, 60)


def spec(name, touch, rotation=0, bus="spi4", **fields):
    return Spec(name, "st7789v", bus, rotation, glass=GLASS, touch=touch, **fields)


SPECS = [
    spec("sheet", Touch(ranges=((200, 3399), (400, 3999)))),
    spec("turned", Touch(swapped=True, mirror_y=True, ranges=((0, 2999), (0, 4003)), noise=0), 90),
    spec("ft6236", Touch("ft6236", reset=4), 180),
    spec("gt911", Touch("gt911"), 270),
    spec("gt911_reset", Touch("gt911", irq=4, reset=17, address=0x14)),
    spec("shipped_xpt2046", Touch(noise=0), overlay=["touch=xpt2046"]),
    spec("shipped_ft6236", Touch("ft6236"), overlay=["touch=ft6236"]),
    spec("shipped_gt911", Touch("gt911"), overlay=["touch=gt911"]),
    spec("on_gpios", Touch(noise=0, irq=15, address=0), bus="8080-16", overlay=["touch=xpt2046"]),
    *(spec(f"no_{chip}", Touch(chip, absent=True)) for chip in ("ft6236", "gt911")),
]


@pytest.fixture(scope="module")
def board():
    with Board(SPECS, drivers=False) as board:
        yield board


def reports_of_a_tap(touch, x=10, y=5, seconds=0.1):
    with touch.recording() as reports:
        touch.tap(x, y, seconds)
    return reports


@pytest.mark.parametrize("name, reading", [
    ("turned", (525, 550)), ("ft6236", (29, 54)), ("gt911", (5, 49)), ("gt911_reset", (10, 5)),
    ("shipped_xpt2046", (1216, 567)), ("shipped_ft6236", (10, 5)), ("shipped_gt911", (10, 5)),
    ("on_gpios", (1216, 567))])
def test_a_tap_gives_the_sheets_reading_and_ends(board, name, reading):
    assert reports_of_a_tap(board[name].touch) == [reading, None]


def test_a_resistive_sheet_is_noisy_around_the_right_place(board):
    *points, last = reports_of_a_tap(board["sheet"].touch, seconds=1)
    errors = np.array(points) - (1040, 730)
    assert last is None and len(points) > 70
    assert 4 < abs(errors).max() <= 8 and abs(errors.mean(axis=0)).max() < 1


@pytest.mark.parametrize("name", ["ft6236", "gt911"])
def test_the_second_finger_stays_when_the_first_lifts(board, name):
    touch = board[name].touch
    with touch.recording() as reports:
        touch.press_glass(1, 2)
        touch.press_glass(30, 40, finger=1)
        touch.release()
        touch.release(finger=1)
    assert list(dict.fromkeys(reports)) == [(1, 2), (30, 40), None]


@pytest.mark.parametrize("fault", ["irq_cut", "absent"])
@pytest.mark.parametrize("name", ["sheet", "shipped_ft6236", "shipped_gt911"])
def test_without_the_chip_or_its_interrupt_nothing_is_reported(board, name, fault):
    touch = board[name].touch
    touch.control(fault, 1)
    assert not reports_of_a_tap(touch)
    touch.control(fault, 0)
    board.sleep(0.1)
    assert reports_of_a_tap(touch, 20, 30)[0]


@pytest.mark.parametrize("name", ["no_ft6236", "no_gt911"])
def test_no_driver_binds_to_an_absent_i2c_chip(board, name):
    assert "driver" not in board.run(f"ls {board[name].touch.sysfs}").split()
