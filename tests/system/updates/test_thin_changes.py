# SPDX-License-Identifier: GPL-2.0-only
"""Where windows are cheap, scattered changes get one each; and interlacing, where asked for."""
import numpy as np
import pytest

from bench import workloads
from board import Board, Spec, SpiHost, pictures
from models import Glass
from system.playback import play, slow_but

SMALL = Glass(135, 120, x=52, y=40)
THREE_LINE = [
    Spec("rgb565", "st7789v", "spi3", glass=SMALL),
    Spec("rgb666", "ili9488", "spi3", glass=SMALL, rotation=90),
    Spec("rgb444", "st7789v", "spi3", glass=SMALL, format="r4g4b4"),
    Spec("rgb111", "ili9488", "spi3", glass=SMALL, format="x2r1g1b1r1g1b1"),
    Spec("with_te", "st7789v", "spi3", glass=SMALL, wired="reset backlight te"),
    Spec("short_transfers", "st7789v", "spi3", glass=SMALL,
         host=SpiHost("short_spi", max_transfer=256)),
]
PARALLEL = [Spec("on_gpios", "st7789v", "8080-8", glass=SMALL),
            Spec("on_memory", "ili9488", "mmio-16", glass=SMALL)]
INTERLACED = [Spec(f"interlaced_{bus}_{rotation}", "h020a4", bus, rotation=rotation,
                   props={"interlace": True})
              for bus in ("spi4", "spi3") for rotation in (0, 90)]
WORDS_A_PIXEL = {"r5g6b5": 2, "r6x2g6x2b6x2": 3, "r4g4b4": 1.5, "x2r1g1b1r1g1b1": 0.5}


@pytest.fixture(scope="module")
def board():
    with Board(THREE_LINE + PARALLEL + INTERLACED) as board:
        yield board


def thin_changes(size):
    rng = np.random.default_rng(8)
    y, x = np.mgrid[:size[1], :size[0]]
    first = pictures.noise(*size, 1)
    for mask in (rng.random(x.shape) < 0.02, rng.random(x.shape) < 0.2, (x + y) % 9 == 0,
                 x % 17 == 3, (x - y // 3) % 40 < 2):
        yield [first, np.where(mask[:, :, None], ~first, first)]


def plain_sender_bytes(panel, frames):
    """Six words open a run of changed pixels, and five more name its row."""
    old, new = (panel.model.expected(frame, panel.spec.rotation) for frame in frames)
    changed = (old != new).any(2)
    edges = np.diff(np.pad(changed, [(0, 0), (1, 1)]).astype(int)).ravel()
    lengths = np.flatnonzero(edges < 0) - np.flatnonzero(edges > 0)
    per_pixel = WORDS_A_PIXEL[panel.model.format]
    # Where two pixels share a word, a run is sent as whole pairs.
    words = (lengths + lengths % 2 * (per_pixel % 1 > 0)) * per_pixel + 6
    return (words.sum() + 5 * changed.any(1).sum()) * 9 / 8


@pytest.mark.parametrize("name", slow_but(THREE_LINE, "rgb565", "rgb444", "with_te"))
def test_3_line_needs_no_more_than_a_window_for_each_run(board, name):
    panel = board[name]
    with panel.bound(), panel.client() as kms:
        for frames in thin_changes(panel.size):
            sent = play(panel, kms, frames).bytes_per_frame
            assert sent <= 1.1 * plain_sender_bytes(panel, frames)
    panel.model.assert_clean()


@pytest.mark.parametrize("name", slow_but(PARALLEL, "on_memory"))
def test_8080_opens_a_window_for_each_far_dot(board, name):
    panel = board[name]
    frames = workloads.WORKLOADS["scatter"](*panel.size, 3)
    with panel.bound(), panel.client() as kms:
        assert play(panel, kms, frames).bytes_per_frame < panel.size[0] * panel.size[1] / 2
    panel.model.assert_clean()


@pytest.mark.parametrize("name", slow_but(INTERLACED, "interlaced_spi4_90", "interlaced_spi3_0"))
def test_interlacing_halves_large_updates_only_and_ends_exact(board, name):
    panel = board[name]
    video = workloads.video(*panel.size, 7)
    whole = panel.size[0] * panel.size[1] * (9 / 8 if panel.spec.kind == "spi3" else 1)
    with panel.bound(), panel.client() as kms:
        buffers = [kms.buffer(frame) for frame in video[1:]]
        kms.show(video[0])
        panel.assert_shows(video[0])
        before = panel.model.counters()

        kms.flip(buffers)
        panel.assert_shows(video[-1])
        # Half of each frame, and then the last one's other half.
        assert (panel.model.counters() - before).bytes < 0.53 * whole * (len(buffers) + 1)

        # Each of these reaches the glass whole.
        play(panel, kms, workloads.sprites(*panel.size, 6))
    panel.model.assert_clean()
