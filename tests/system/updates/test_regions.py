# SPDX-License-Identifier: GPL-2.0-only
"""Filmed scenes: a list scrolls between bars, and no refresh shows anything out of its place."""
import struct

import numpy as np
import pytest

from bench import workloads
from board import Board, Spec, pictures
from board.described import compiled
from models import Glass
from system.playback import play, slow, slow_but

TE = "reset backlight te"
# No datasheet says when a new area takes effect, nor where in the blanking a new start does.
TIMINGS = {"prompt": {}, "patient": {"areas_wait": True, "late_latch": True}}
PANELS = [
    Spec(f"{name}_{timing}", panel, bus, model=model, **options)
    for timing, model in TIMINGS.items()
    for name, panel, bus, options in [
        ("h020a4", "h020a4", "spi4", {}),
        ("offset", "st7789v", "spi3", dict(glass=Glass(135, 240, x=52, y=40), rotation=180)),
        ("ili9488", "ili9488", "spi4", dict(glass=Glass(160, 400, x=12, y=30))),
        ("wf52q", "wf52q", "mmio-16", {}),
    ]
]
WITH_TE = [Spec(f"te_{timing}", "wf0200", "spi4", wired=TE, model=model)
           for timing, model in TIMINGS.items()]
SLOW_TE = Spec("slow_te", "wf0200", "spi3", wired=TE, props={"spi-max-frequency": 15_000_000})
WF35U = Spec("wf35u", "wf35u", "spi3")
INTERLACED = Spec("interlaced", "h020a4", "spi4", props={"interlace": True})
# C0h resets to 2Ch. Its bit 6 reverses the rows, and bit 1 exchanges them with the columns.
SQUARE = Glass(240, 240)
TURNED_BY_C0H = {
    "reversed": (Spec("reversed", "st7789v", "spi4", firmware=compiled("c0 6c")), np.flipud),
    "exchanged": (Spec("exchanged", "st7789v", "spi4", firmware=compiled("c0 2e"),
                       glass=SQUARE), lambda frame: frame.swapaxes(0, 1)),
}


@pytest.fixture(scope="module")
def board():
    with Board([*PANELS, *WITH_TE, SLOW_TE, WF35U, INTERLACED,
                *(spec for spec, _ in TURNED_BY_C0H.values())]) as board:
        yield board


class Story:
    """Frames of a page of noise that is dragged behind bars of noise."""

    def __init__(self, size, seed=0):
        self.bars = pictures.noise(*size, seed + 5)
        self.page = pictures.noise(size[0], 5 * size[1], seed + 6)
        self.at = 2 * size[1]

    def act(self, top, bottom, *steps):
        frames = []
        for step in (0, *steps):
            self.at += step
            frames.append(self.bars.copy())
            frames[-1][top:bottom] = self.page[self.at + top:self.at + bottom]
        return frames


def film_of(panel, kms, frames):
    """Plays frames, and returns the playback and the different refreshes after the first frame."""
    kms.show(frames[0])
    panel.assert_shows(frames[0])
    with panel.model.filming(panel.spec.rotation) as film:
        playback = play(panel, kms, frames)
    return playback, list({id(each.picture): each.picture for each in film}.values())


def assert_still(panel, film, frame, top, bottom):
    expected = panel.model.expected(frame)
    outside = np.r_[:top, bottom:len(frame)]
    assert len(film) > 1
    assert not [index for index, picture in enumerate(film)
                if not np.array_equal(picture[outside], expected[outside])]


def bytes_of_rows(panel, rows):
    depth = {"r5g6b5": 2}.get(panel.model.format, 3)
    return rows * panel.size[0] * depth * (9 / 8 if panel.spec.kind == "spi3" else 1)


@pytest.mark.parametrize("name", slow_but([*PANELS, *WITH_TE, SLOW_TE], "h020a4_prompt",
                                          "offset_patient", "te_prompt"))
def test_the_list_of_each_new_picture_costs_its_new_rows(board, name):
    panel = board[name]
    height = panel.size[1]
    bands = [(0, height), (height // 10, height - height // 8), (height // 20, height - 5)]
    with panel.bound(), panel.client() as kms:
        for index, (top, bottom) in enumerate(bands):
            story = Story(panel.size, 10 * index)
            # With TE, the last picture's scroll area is given up only if that cannot tear.
            keeps_area = index and "te" in panel.spec.wired.split()
            steps = [3, 5, -4, -2, 3]
            frames = story.act(top, bottom, *steps)
            playback, film = film_of(panel, kms, frames)
            assert_still(panel, film, frames[0], top, bottom)
            if panel.spec in WITH_TE or panel.spec is SLOW_TE:
                assert not playback.torn
            if not keeps_area or panel.spec is SLOW_TE:
                assert playback.bytes_per_frame < bytes_of_rows(panel, 1.1 * np.abs(steps).mean())

        # The band stands still in its scrolled area, while something else changes across it.
        striped = frames[-1].copy()
        striped[:, 5:8] ^= 0xff
        _, film = film_of(panel, kms, [frames[-1], striped])
        assert all(np.array_equal(picture[:, 8:], panel.model.expected(striped)[:, 8:])
                   for picture in film)
    panel.model.assert_clean()


def box_opens(size):
    """A list has scrolled; a box opens over part of it while the rest scrolls on, and closes."""
    frames = Story(size).act(30, size[1] - 40, *[8] * 12)
    for frame in frames[5:10]:
        frame[150:250, 30:-30] = pictures.noise(size[0] - 60, 100, 1)
    return frames, 8


def button_floats(size):
    frames = Story(size).act(0, size[1], *[-5] * 9)
    for frame in frames[4:]:
        frame[-70:-30, -80:-40] = 200, 30, 30
    return frames, 5


def fling(size):
    return Story(size).act(30, size[1] - 40, 40, 40, 40, 40, 30, 20, 10, -40, -40), 40


def shade_slides_down(size):
    story, frames = Story(size), []
    for rows in range(0, size[1], 24):
        frames.append(np.vstack([story.page[size[1] - rows:size[1]], story.bars[rows:]]))
    return frames, 24


def two_lists_take_turns(size):
    upper, lower, half = Story(size, 10), Story(size, 20), size[1] // 2
    frames = zip(upper.act(0, half, 6, 6, 6, 0, 0, 0, 6, 6),
                 lower.act(half, size[1], 0, 0, 0, 6, 6, 6, 6, -6))
    return [np.vstack([top[:half], bottom[half:]]) for top, bottom in frames], 6


def scroll_area(panel):
    top, rows, _ = struct.unpack(">3H", [each.params for each in panel.model.commands
                                         if each.code == 0x33][-1])
    return top, top + rows


@pytest.mark.parametrize("scene", [box_opens, button_floats, fling, shade_slides_down,
                                   two_lists_take_turns], ids=lambda scene: scene.__name__)
@pytest.mark.parametrize("name", ["h020a4_prompt", slow("h020a4_patient"), slow("wf35u")])
def test_without_te_rows_are_out_of_place_only_at_the_edges_of_the_area(board, name, scene):
    panel = board[name]
    frames, step = scene(panel.size)
    with panel.bound(), panel.client() as kms:
        before = panel.statistics()["scrolls"]
        _, film = film_of(panel, kms, frames)
        assert panel.statistics()["scrolls"] > before
        top, bottom = scroll_area(panel)
        wanted = np.array([pictures.pack(panel.model.expected(frame), "xrgb8888")
                           for frame in frames])

    for picture in film:
        in_place = (wanted == pictures.pack(picture, "xrgb8888")).any(axis=0).all(axis=1)
        rows = np.flatnonzero(~in_place)
        assert len(rows) <= 2 * step
        assert all(top <= y < top + 2 * step or bottom - 2 * step <= y < bottom for y in rows)
    panel.model.assert_clean()


@pytest.mark.parametrize("workload", ["list", "terminal", "gtk"])
@pytest.mark.parametrize("name", ["h020a4_prompt", slow("h020a4_patient")])
def test_the_bars_of_real_pictures_stand_still(board, name, workload):
    panel = board[name]
    frames = workloads.WORKLOADS[workload](*panel.size, 14)
    changing = np.flatnonzero((np.array(frames) != frames[0]).any((0, 2, 3)))
    with panel.bound(), panel.client() as kms:
        _, film = film_of(panel, kms, frames)
        assert panel.statistics()["scrolls"] >= len(frames) - 3
        assert_still(panel, film, frames[0], changing[0], changing[-1] + 1)
    panel.model.assert_clean()


@pytest.mark.parametrize("name", ["te_prompt", slow("te_patient")])
def test_with_te_a_list_that_is_dragged_or_leaps_mixes_no_frames(board, name):
    panel = board[name]
    with panel.bound(), panel.client() as kms:
        assert not play(panel, kms, workloads.WORKLOADS["list"](*panel.size, 14)).torn
        assert not play(panel, kms, Story(panel.size).act(0, 320, 90, -90, -150, -12, 200)).torn
        assert panel.statistics()["scrolls"] >= 13
    panel.model.assert_clean()


def test_a_list_scrolls_at_once_in_a_program_that_follows_a_scrolled_console(board):
    panel = board["h020a4_prompt"]
    frames = workloads.WORKLOADS["list"](*panel.size, 4)
    frames = [np.where(frame == frames[0][40, -1], np.uint8(0), frame) for frame in frames]
    with panel.bound():
        board.run("for i in $(seq 47); do echo $((i * i * 7919)) $i; sleep 0.05; done >/dev/tty0")
        panel.settle()
        assert panel.statistics()["scrolls"]
        with panel.client() as kms:
            assert play(panel, kms, frames).bytes_per_frame < bytes_of_rows(panel, 12)
    panel.model.assert_clean()


def test_a_list_that_appears_interlaced_while_it_moves_comes_to_scroll(board):
    panel = board["interlaced"]
    frames = Story(panel.size).act(20, 300, *[3] * 9)
    with panel.bound(), panel.client() as kms:
        kms.show(pictures.noise(*panel.size, 1))
        kms.flip([kms.buffer(frame) for frame in frames])
        panel.assert_shows(frames[-1])
        assert panel.statistics()["scrolls"] >= 6
    panel.model.assert_clean()


@pytest.mark.parametrize("name", TURNED_BY_C0H)
def test_axes_that_an_init_file_turns_through_c0h_get_no_wrong_scroll(board, name):
    panel, (_, turned) = board[name], TURNED_BY_C0H[name]
    with panel.bound(), panel.client() as kms:
        for frame in Story(panel.size).act(20, 200, 7, 7):
            kms.show(frame)
            panel.assert_shows(turned(frame))
    panel.model.assert_clean()
