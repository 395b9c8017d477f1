# SPDX-License-Identifier: GPL-2.0-only
"""A larger mode that is scaled to the screen, and dithered colours."""
import numpy as np
import pytest

from board import Board, Spec, pictures
from board.client import Client
from models import Glass
from system.playback import slow_but

SMALL = Glass(120, 160, x=52, y=40)


def scaled(name, width, height, panel="st7789v", glass=SMALL, **options):
    return Spec(name, panel, "spi4", glass=glass, **options,
                props={"scaled-width": width, "scaled-height": height})


SCALED = [
    scaled("barred", 301, 173, rotation=90),
    scaled("halved", 240, 320),
    scaled("quartered", 480, 300, "ili9488", rotation=180),
    scaled("enlarged", 70, 64, rotation=270),
]
DITHERED = [Spec("rgb565", "st7789v", "spi4", glass=Glass(128, 128), props={"dither": True}),
            Spec("rgb444", "st7789v", "spi4", glass=Glass(128, 128), props={"dither": True},
                 format="r4g4b4", rotation=90)]


@pytest.fixture(scope="module")
def board():
    with Board([*SCALED, *DITHERED, scaled("too_large", 481, 640)]) as board:
        yield board


def upright(panel):
    panel.settle()
    return np.rot90(panel.model.picture(), panel.spec.rotation // 90)


def assert_shows_scaled(panel, image):
    step = [255 / 31, 255 / 63, 255 / 31] if panel.model.format == "r5g6b5" else 255 / 63
    assert (abs(upright(panel) - pictures.scaled_to_fit(image, *panel.size)) <= step).all()


@pytest.mark.parametrize("name", slow_but(SCALED, "barred", "quartered"))
def test_the_scaled_mode_is_preferred_and_averages_over_areas(board, name):
    panel = board[name]
    size = panel.spec.props["scaled-width"], panel.spec.props["scaled-height"]
    image, patch = pictures.noise(*size, 1), pictures.noise(9, 7, 2)
    with panel.bound():
        assert panel.attribute("graphics/*/virtual_size") == "{},{}".format(*size)
        with panel.client() as kms:
            assert kms.mode[:2] == size
            assert kms.mode.refresh_hz == pytest.approx(panel.model.refresh_hz, rel=0.01)
            kms.show(image, "rgb565")
            assert_shows_scaled(panel, pictures.unpack(pictures.pack(image, "rgb565"), "rgb565"))
            buffer = kms.buffer(image)
            kms.flip(buffer)
            assert_shows_scaled(panel, image)

            # Only what is declared damaged is scaled.
            kms.draw(buffer, patch, 50, 50)
            kms.draw(buffer, patch, 3, 3)
            kms.dirty(buffer, [(50, 50, 59, 57)])
            image[50:57, 50:59] = patch
            assert_shows_scaled(panel, image)
    panel.model.assert_clean()


def test_the_screens_own_mode_stays_exact_and_the_scaled_console_returns(board):
    panel = board["barred"]
    image = pictures.noise(*panel.size)
    with panel.bound():
        board.run(r"printf '\033c\033[44m\033[2Jconsole' >/dev/tty1")
        console = upright(panel)
        blue = pictures.scaled_to_fit(np.ones((173, 301, 3)), *panel.size)[:, :, 2] > 0
        assert console[blue, 2].mean() > 140 and not console[~blue].any()
        with Client(board, panel.card, mode=1) as kms:
            kms.show(image)
            panel.assert_shows(image)
        assert np.array_equal(upright(panel), console)
        board.run(r"printf '\033c' >/dev/tty1")
    panel.model.assert_clean()


def test_a_scaled_list_scrolls_by_whole_rows_of_the_screen(board):
    panel, page = board["halved"], pictures.noise(240, 400, 3)
    with panel.bound(), panel.client() as kms:
        kms.show(page[:320])
        before = panel.statistics()["scrolls"]
        kms.flip([kms.buffer(page[top:top + 320]) for top in (6, 12, 18)])
        assert_shows_scaled(panel, page[18:338])
        assert panel.statistics()["scrolls"] == before + 3
    panel.model.assert_clean()


def test_more_than_four_times_the_screen_is_refused(board):
    panel = board["too_large"]
    assert not panel.try_bind()
    assert any("scaled-width" in line and "480x640" in line for line in panel.log)


@pytest.mark.parametrize("name, most_error", [("rgb565", 1), ("rgb444", 0.6)])
def test_a_dithered_patch_has_the_mean_that_was_drawn(board, name, most_error):
    panel = board[name]
    levels = np.arange(256, dtype=np.uint8).reshape(16, 16, 1).repeat(3, 2)
    image = levels.repeat(8, 0).repeat(8, 1)
    with panel.bound(), panel.client() as kms:
        kms.show(image)
        shown = upright(panel)
        means = shown.reshape(16, 8, 16, 8, 3)[:, 1:5, :, 3:7].mean(axis=(1, 3))
        assert abs(means - levels).max() <= most_error
        assert not shown[:8, :8].any() and (shown[-8:, -8:] == 255).all()

        before = panel.model.counters()
        kms.show(image, damage=[(5, 3, 90, 70)])
        kms.show(image)
        panel.settle()
        assert (panel.model.counters() - before).pixels == 0
    panel.model.assert_clean()
