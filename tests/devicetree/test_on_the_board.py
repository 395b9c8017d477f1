# SPDX-License-Identifier: GPL-2.0-only
"""The drivers read the overlays' defaults and parameters as the docs say."""

import pytest

from board import Board, Spec, pictures
from models import Glass

pytestmark = pytest.mark.slow

SPECS = [
    Spec("strip", "st7789v", "spi4", 90, glass=Glass(170, 320, x=35, inverted=True),
         overlay=["width=170", "x-offset=35", "invert-colors"]),
    Spec("mirrored", "ili9488", "spi4", glass=Glass(320, 320, y=80, bgr=True, mirror_y=True),
         overlay=["height=320", "y-offset=80", "swap-red-blue", "flip-vertical"]),
    Spec("three_line", "wf35u", "spi3", 270, overlay=["spi-3wire"]),
    Spec("nine_lines", "wf0200", "8080-9", overlay=["no-rd"], unwired="rd"),
    Spec("eighteen_lines", "wf35u", "8080-18", overlay=[]),
    Spec("default_timing", "ssd1963", "8080-16", overlay=["backlight-gpio=18"]),
]


@pytest.fixture(scope="module")
def board():
    with Board(SPECS) as board:
        yield board


@pytest.mark.parametrize("name", [spec.name for spec in SPECS])
def test_the_overlay_gives_an_exact_picture(board, name):
    panel = board[name]
    panel.bind()
    picture = pictures.noise(*panel.size, 1)
    with panel.client() as kms:
        kms.show(picture)
        panel.assert_shows(picture)
        panel.model.assert_clean()
