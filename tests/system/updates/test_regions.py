# SPDX-License-Identifier: GPL-2.0-only
"""A band scrolls between bars, and no refresh shows the bars otherwise than still."""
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
# C0h resets to 2Ch. Its bit 6 reverses the rows, and bit 1 exchanges them with the columns.
SQUARE = Glass(240, 240)
TURNED_BY_C0H = {
    "reversed": (Spec("reversed", "st7789v", "spi4", firmware=compiled("c0 6c")), np.flipud),
    "exchanged": (Spec("exchanged", "st7789v", "spi4", firmware=compiled("c0 2e"),
                       glass=SQUARE), lambda frame: frame.swapaxes(0, 1)),
}


@pytest.fixture(scope="module")
def board():
    with Board([*PANELS, *WITH_TE, SLOW_TE,
                *(spec for spec, _ in TURNED_BY_C0H.values())]) as board:
        yield board


class Story:
    """Frames of a page of noise that is dragged behind bars of noise."""

    def __init__(self, size):
        self.bars = pictures.noise(*size, 5)
        self.page = pictures.noise(size[0], 5 * size[1], 6)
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
def test_regions_come_go_and_change_size_and_cost_their_new_rows(board, name):
    panel = board[name]
    story, height = Story(panel.size), panel.size[1]
    bands = [(0, height), (height // 10, height - height // 8), (height // 20, height - 5)]
    with panel.bound(), panel.client() as kms:
        for top, bottom in bands:
            # The first few updates may have to get another ring out of the way.
            for steps, settled in (([3] * 9, False), ([3, 5, -4, -2, 3], True)):
                frames = story.act(top, bottom, *steps)
                playback, film = film_of(panel, kms, frames)
                assert_still(panel, film, frames[0], top, bottom)
                if panel.spec in WITH_TE or (settled and panel.spec is SLOW_TE):
                    assert not playback.torn
                if settled:
                    new_rows = np.abs(steps).mean()
                    assert playback.bytes_per_frame < bytes_of_rows(panel, 1.1 * new_rows)

        # The band stands still in its turned ring, while something else changes across it.
        striped = frames[-1].copy()
        striped[:, 5:8] ^= 0xff
        _, film = film_of(panel, kms, [frames[-1], striped])
        assert all(np.array_equal(picture[:, 8:], panel.model.expected(striped)[:, 8:])
                   for picture in film)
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
def test_with_te_a_ring_that_grows_or_leaps_mixes_no_frames(board, name):
    panel = board[name]
    with panel.bound(), panel.client() as kms:
        assert not play(panel, kms, workloads.WORKLOADS["list"](*panel.size, 14)).torn
        assert not play(panel, kms, Story(panel.size).act(0, 320, 90, -90, -150, -12, 200)).torn
        assert panel.statistics()["scrolls"] > 13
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


@pytest.mark.parametrize("name", TURNED_BY_C0H)
def test_axes_that_an_init_file_turns_through_c0h_get_no_wrong_scroll(board, name):
    panel, (_, turned) = board[name], TURNED_BY_C0H[name]
    with panel.bound(), panel.client() as kms:
        for frame in Story(panel.size).act(20, 200, 7, 7):
            kms.show(frame)
            panel.assert_shows(turned(frame))
    panel.model.assert_clean()
