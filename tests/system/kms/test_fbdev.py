# SPDX-License-Identifier: GPL-2.0-only
"""/dev/fbN as programs for fbtft use it, while the console is on another screen."""
from pathlib import Path

import pytest

from bench import measure, workloads
from board import Board, Spec, pictures
from board.client import Client
from models import Glass
from system.playback import slow

SMALL = Glass(135, 100)
# What docs/programs.md gives for another depth and for two pages.
SETTINGS = "video=SPI-2:135x100-32 video=SPI-3:100x135-16 drm_kms_helper.drm_fbdev_overalloc=200"
VSYNC_LOOP = Path(__file__).with_name("vsync_loop.c")
KERNELS = ["6.12", slow("6.1"), slow("7.3")]


def boot(kernel, cmdline=""):
    board = Board([Spec("monitor", "st7789v", "spi4", glass=SMALL),
                   Spec("st7789v", "st7789v", "spi4", glass=SMALL),
                   Spec("ili9488", "ili9488", "spi4", 90, glass=SMALL)],
                  kernel=kernel, cmdline=cmdline)
    board["monitor"].bind()
    return board


@pytest.fixture(scope="module", params=KERNELS)
def board(request):
    with boot(request.param) as board:
        yield board


@pytest.fixture
def panel(board):
    with board["st7789v"].bound() as panel:
        assert panel.fb == "/dev/fb1" and not panel.model.lit
        yield panel
    panel.model.assert_clean()


@pytest.mark.parametrize("way", ["fb_write", "fb_draw"])
def test_drawing_lights_a_panel_that_has_no_console(board, panel, way):
    image = pictures.noise(*panel.size)
    getattr(panel, way)(image)
    board.sleep(1)
    panel.assert_shows(image)
    assert panel.model.lit


def test_drawing_leaves_a_blanked_panel_dark(board, panel):
    first, second = workloads.noise(*panel.size, 2)
    panel.fb_write(first)
    board.sleep(1)
    panel.blank()
    panel.fb_write(second)
    board.sleep(1)
    assert not panel.model.lit
    panel.blank(False)
    panel.assert_shows(second)


def test_drawing_does_not_take_the_panel_from_a_drm_program(panel):
    first, second = workloads.noise(*panel.size, 2)
    with panel.client() as kms:
        kms.show(first)
        panel.fb_write(second)
        panel.assert_shows(first)
    panel.assert_shows(second)


def test_a_write_of_one_row_is_shown(board, panel):
    image = pictures.noise(*panel.size)
    panel.fb_write(image)
    board.sleep(1)
    image[40] = ~image[40]
    panel.fb_write(image[40:41], y=40)
    panel.assert_shows(image)


def test_each_frame_drawn_through_a_mapping_is_shown(board, panel):
    frames = workloads.sprites(*panel.size, 30)
    path = board.put("frames", b"".join(pictures.pack(each, "rgb565").tobytes() for each in frames))
    play = f"{board.compile(measure.PLAYER)} fbdev={panel.fb} load={path}"
    board.run(f"{play} paint=0 sleep=1000")
    panel.model.watch(frames)
    board.run(f"{play} paint=1-29 sleep=100")
    panel.assert_shows(frames[-1])
    # 60 frames a second are a little more than the panel's 59.3.
    assert panel.model.shown_at().count(None) <= 1


def test_a_write_past_the_end_shows_what_fits(board, panel):
    image = pictures.noise(*panel.size)
    panel.fb_write(image)
    board.sleep(1)
    board.run(f"dd if=/dev/zero of={panel.fb} bs=20000", check=False)
    panel.assert_shows(image * 0)


def test_a_wait_for_vsync_outlasts_the_panel(board, panel):
    """The kernel's own wait would log a warning, which fails any test."""
    panel.fb_write(pictures.noise(*panel.size))
    board.sleep(1)
    with board.start(f"exec {board.compile(VSYNC_LOOP)} {panel.fb}") as job:
        job.wait_for("waiting")
        panel.unbind()
        job.wait_for("gone")
    panel.bind()


@pytest.mark.parametrize("kernel", KERNELS)
def test_boot_settings_give_another_depth_and_a_second_page(kernel):
    with boot(kernel, SETTINGS) as board, Client(board) as client:
        for name, bits in ("st7789v", 32), ("ili9488", 16):
            panel = board[name].bind()
            first, second = (pictures.unpack(pictures.pack(each, "rgb565"), "rgb565")
                             for each in workloads.noise(*panel.size, 2))
            panel.fb_write(first, y=panel.size[1])
            assert client.fb_ask(panel.fb, bits, pages=2, shown=1) == (bits, 2)
            panel.assert_shows(first)

            # Drawing on the second page while it is shown.
            panel.fb_draw(second, y=panel.size[1])
            panel.assert_shows(second)
            panel.fb_write(first, y=panel.size[1])
            panel.assert_shows(first)
