# SPDX-License-Identifier: GPL-2.0-only
"""Both ST7789 modules from their shipped SPI overlays, under tfttest, modetest and the console."""
import numpy as np
import pytest
from PIL import Image

from board import Board, Spec, pictures
from system.exercise import ROTATIONS, complaints
from system.playback import slow_but

SPECS = [Spec(f"{panel}_{bus}_{rotation}", panel, bus, rotation, overlay=[])
         for panel in ("wf0200", "h020a4") for bus in ("spi4", "spi3") for rotation in ROTATIONS]
QUICK = [*(f"wf0200_spi4_{rotation}" for rotation in ROTATIONS), "wf0200_spi3_90", "h020a4_spi4_0",
         "h020a4_spi3_270"]


@pytest.fixture(scope="module")
def board():
    with Board(SPECS) as board:
        yield board


@pytest.fixture(scope="module", params=slow_but(SPECS, *QUICK))
def bound_panel(request, board):
    with board[request.param].bound() as panel:
        yield panel
    panel.model.assert_clean()


@pytest.fixture
def panel(bound_panel):
    yield bound_panel
    bound_panel.settle()
    assert bound_panel.model.lit
    bound_panel.model.assert_clean()
    assert complaints(bound_panel) == []


def test_tfttest_pattern(board, panel):
    with board.start(f"tfttest pattern -d {panel.card} --save /share/card.png") as job:
        job.wait_for("Showing")
        panel.assert_shows(board.share / "card.png")
        panel.model.assert_module_init()


def test_tfttest_shows_a_png(board, panel):
    image = pictures.noise(*panel.size)
    Image.fromarray(image).save(board.share / "noise.png")
    with board.start(f"tfttest show -d {panel.card} /share/noise.png") as job:
        job.wait_for("Showing")
        panel.assert_shows(image)


def tiles(width, height):
    """modetest's pattern of that name."""
    band, position = np.divmod(np.add.outer(np.arange(height), np.arange(width)), width)
    colour = 0x130502 * (band >> 6) + 0x0a1120 * (position >> 6)
    return np.dstack([colour >> 16, colour >> 8, colour]).astype(np.uint8)


def test_modetest(board, panel):
    modetest = board.packaged("libdrm-tests", "modetest")
    with board.start(f"sleep 1000 | {modetest} -M tftdrm -s SPI-1:#0 -F tiles") as job:
        job.until_shown(panel, image := tiles(*panel.size))
        assert job.running, job.output
        panel.assert_shows(image)


def test_console(board, panel):
    width, height = panel.size
    board.run(r"printf '\033[2J\033[H\033[41m  \033[0m' >/dev/tty1; seq 1000 1005 >/dev/tty1")
    panel.assert_shows(first := panel.fb_picture())
    assert first[0, 0, 0] > 128 and first[0, 0, 1:].max() == 0, "no red cell in the top left corner"

    board.run("seq 2000 2060 >/dev/tty1")
    panel.assert_shows(scrolled := panel.fb_picture())
    assert scrolled.shape == (height, width, 3) and scrolled[height - 32:height - 16].any()
