# SPDX-License-Identifier: GPL-2.0-only
"""Scrolled pictures are moved by the chip, and every frame on the way is exact."""
import numpy as np
import pytest

from board import Board, Spec, pictures
from models import Glass
from system.exercise import each
from system.playback import play, slow, slow_but

# Glass short of the RAM scrolls through rows that it never showed, or must wrap before them.
SCROLLING = [
    Spec(f"{name}_{rotation}", panel, bus, rotation=rotation, glass=glass)
    for rotation in (0, 180)
    for name, panel, bus, glass in [
        ("wf0200", "wf0200", "spi4", None),
        ("square", "st7789v", "spi3", Glass(240, 240, y=80)),
        ("small", "st7789v", "spi4", Glass(135, 240, x=52, y=40)),
        ("wf35u", "wf35u", "spi3", None),
        ("short", "ili9488", "8080-16", Glass(300, 400, x=12, y=30)),
        ("wf52q", "wf52q", "8080-8", None),
        ("ssd1963", "ssd1963", "8080-16", Glass(320, 240)),
    ]
] + [
    Spec("mirrored", "st7789v", "spi4", glass=Glass(240, 280, y=20, mirror_y=True),
         props={"flip-vertical": True}),
]
NOT_SCROLLING = [
    Spec("switched_off", "wf0200", "spi4", props={"no-hardware-scroll": True}),
]
TURNED = Spec("turned", "wf0200", "spi4", rotation=90)


@pytest.fixture(scope="module")
def board():
    with Board([*SCROLLING, *NOT_SCROLLING, TURNED]) as board:
        yield board


def views(size, tops):
    """A window onto a tall page of noise: only a scroll can save any bytes."""
    page = pictures.noise(size[0], max(tops) + size[1], 1)
    return [page[top:top + size[1]] for top in tops]


def wrapping(size):
    """Down past a whole turn of the RAM and back up, in odd steps."""
    return views(size, np.cumsum([0, 1, 12, 37, *[size[1] // 4 + 1] * 4, -1, -29, -47, 3]))


def scrolls(panel):
    return {each.params for each in panel.model.commands if each.code == 0x37}


@pytest.mark.parametrize("name", slow_but(SCROLLING, "wf0200_0", "small_180", "wf35u_180"))
def test_scrolling_is_exact_and_sends_only_the_new_rows(board, name):
    panel = board[name]
    frames = wrapping(panel.size)
    with panel.bound(), panel.client() as kms:
        scrolled = play(panel, kms, frames).bytes_per_frame
        assert panel.statistics()["scrolls"] >= len(frames) - 1
        assert len(scrolls(panel)) > len(frames) / 2

        # Ordinary updates must find their rows in the turned RAM, across the seam too.
        striped = frames[-1].copy()
        striped[:, 5:8] ^= 0xff
        play(panel, kms, [frames[-1], striped])
        whole = play(panel, kms, [striped, pictures.noise(*panel.size, 2)]).bytes_per_frame
    assert scrolled < whole / 4
    panel.model.assert_clean()


@pytest.mark.parametrize("name", ["wf0200_0", slow("short_180"), slow("wf52q_0")])
def test_a_scrolled_picture_survives_off_and_on(board, name):
    panel = board[name]
    frames = views(panel.size, [0, 17, 40, 51])
    with panel.bound(), panel.client() as kms:
        play(panel, kms, frames[:3])
        assert panel.model.scroll_start
        kms.dpms(False)
        kms.dpms(True)
        panel.assert_shows(frames[2])
        play(panel, kms, frames[2:])
    panel.model.assert_clean()


@each([*NOT_SCROLLING, TURNED])
def test_without_hardware_scroll_the_chip_never_scrolls(board, name):
    panel = board[name]
    with panel.bound(), panel.client() as kms:
        play(panel, kms, views(panel.size, [0, 12, 24]))
        assert panel.statistics()["scrolls"] == 0
    assert scrolls(panel) <= {bytes(2)}
    panel.model.assert_clean()
