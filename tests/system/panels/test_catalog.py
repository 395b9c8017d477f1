# SPDX-License-Identifier: GPL-2.0-only
"""Each chip and module of the catalogue, as the installer sets it up from its name."""
import contextlib
import re

import pytest

from board import Board, Touch, pictures
from board.products import PRODUCTS, installed
from system.playback import play, slow

ROTATIONS = (0, 90, 180, 270)
QUICK = ("waveshare35a", "ili9341", "waveshare-0in96", "pirate-audio")
WITHOUT_SCROLL = ("waveshare-1in44-hat",)
WHISPLAY_LIGHT = 1 << 22
# From the makers' files for X, for their landscape picture: the chip's Y at its left and right
# edges, and the chip's X at its top and bottom.
CALIBRATIONS = {
    "waveshare32b": (219, 3835, 3984, 219), "waveshare32c": (158, 3713, 212, 3901),
    "waveshare35a": (3932, 300, 294, 3801), "waveshare35b": (3932, 300, 294, 3801),
    "waveshare35c": (3936, 227, 268, 3880), "waveshare4a": (3950, 172, 3871, 194),
    "waveshare4c": (3936, 227, 268, 3880), "tft9341": (115, 3700, 3865, 155),
    "tft35a": (3936, 227, 268, 3880), "mhs32": (212, 3713, 158, 3901),
    "mhs35": (3936, 227, 268, 3880), "mhs35ips": (3936, 227, 3880, 268),
    "mhs395": (3936, 227, 268, 3880),
}


@contextlib.contextmanager
def board_with(*cases):
    specs, files = [], {}
    for number, case in enumerate(cases):
        spec, own_files = installed(f"panel{number}", *case)
        specs.append(spec)
        files |= own_files
    with Board(specs, files=files) as board:
        yield board


def assert_exact(panel, name):
    """The console, noise, and where the picture's rows are the screen's, a scroll."""
    width, height = panel.size
    page = pictures.noise(width, height + 20, 1)
    with panel.bound():
        panel.board.run(f"echo {name} >/dev/tty1")
        panel.assert_shows(panel.fb_picture())
        stated = re.findall(r"refresh-rate-hz=(\d+)", " ".join(panel.spec.overlay)) or [60]
        assert int(stated[0]) == pytest.approx(panel.model.refresh_hz, rel=0.03)
        with panel.client() as kms:
            tops = (0,) if panel.spec.rotation % 180 else (0, 7, 20)
            frames = [page[top:top + height] for top in tops]
            kms.show(frames[0])
            panel.assert_shows(frames[0])
            if frames[1:]:
                play(panel, kms, frames)
                assert (panel.statistics()["scrolls"] > 0) == (name not in WITHOUT_SCROLL)
    panel.model.assert_clean(allow=["pixel-clock"] * PRODUCTS[name].overclocked)


def test_some_show_the_picture_that_their_makers_start_with():
    with board_with(*((name,) for name in QUICK)) as board:
        for name, panel in zip(QUICK, board):
            assert_exact(panel, name)


@pytest.mark.parametrize("name", map(slow, PRODUCTS))
def test_it_is_exact_at_four_rotations(name):
    """The maker's own rotation is reached without a parameter."""
    with board_with(*((name, None if rotation == PRODUCTS[name].rotation else rotation)
                      for rotation in ROTATIONS)) as board:
        for panel in board:
            assert_exact(panel, name)


@pytest.mark.slow
def test_a_chip_works_on_the_other_buses():
    cases = [("ili9486", 90, "spi16"), ("ili9486", 0, "8080-8"), ("ili9341", 180, "spi16"),
             ("st7735", 0, "spi3"), ("st7735r", 270, "8080-16")]
    with board_with(*cases) as board:
        for (name, *_), panel in zip(cases, board):
            assert_exact(panel, name)


@pytest.mark.slow
def test_the_whisplays_backlight_is_lit_by_a_low_pin():
    with board_with(("whisplay",)) as board, board["panel0"].bound() as panel:
        panel.settle()
        assert not board.control(panel.spec.gpio.label, "levels") & WHISPLAY_LIGHT
        panel.blank()
        assert board.control(panel.spec.gpio.label, "levels") & WHISPLAY_LIGHT


@pytest.mark.slow
def test_a_touch_lands_where_the_makers_calibration_puts_it():
    def reported(start, end, reading):
        """The input core counts an axis that it reverses from 0."""
        return reading if start < end else start - reading

    with board_with(*((name, None, None, Touch(noise=0)) for name in CALIBRATIONS)) as board:
        for (name, (left, right, top, bottom)), panel in zip(CALIBRATIONS.items(), board):
            with panel.touch.recording() as reports:
                board.run(f"cd {panel.touch.controls}; echo 0:1000,3000 >fingers; usleep 100000;"
                          "echo >fingers; usleep 100000")
            assert reports[0] == (reported(left, right, 3000), reported(top, bottom, 1000)), name
