# SPDX-License-Identifier: GPL-2.0-only
"""On every supported kernel, each controller and kind of bus shows the right picture."""

import pytest

from board import Board, Spec, pictures
from models import Glass
from system.sweep import assert_console_and_clients_are_exact

# Whether the kernel has drm_mipi_dbi. Where it does not, the drivers bring a stand-in.
KERNELS = {"6.1": False, "6.12": True, "7.3": True, "6.12-arm64": False, "7.3-arm64": False}
# Other tests boot 6.12. 7.3 comes from Debian's backports, which move on.
SLOW = ("6.12", "7.3", "7.3-arm64")
PANELS = ("spi4", "spi3", "lines", "mmio")


def specs():
    small = Glass(64, 48)
    return [
        Spec("spi4", "wf0200", "spi4", rotation=90, wired="reset backlight te power io"),
        Spec("spi3", "wf35u", "spi3", props={"spi-3wire": True}),
        Spec("lines", "ssd1963", "8080-8", glass=small, rotation=180),
        Spec("mmio", "st7789v", "mmio-16", glass=small),
        Spec("odd", "st7789v", "spi4", glass=Glass(135, 240, x=52, y=40)),
    ]


@pytest.fixture(scope="module", params=[
    pytest.param(name, marks=[pytest.mark.slow] * (name in SLOW)) for name in KERNELS])
def board(request):
    with Board(specs(), kernel=request.param) as board:
        yield board


def test_mainlines_dbi_helpers_are_used_where_they_exist(board):
    assert board.run("uname -r").strip() == board.kernel.release
    users = board.run("ls /sys/module/drm_mipi_dbi/holders", check=False).split()
    assert ("tftdrm" in users) == KERNELS[board.kernel.name]


@pytest.mark.parametrize("name", PANELS)
def test_client_picture_is_exact(board, name):
    panel = board[name]
    image = pictures.noise(*panel.size, 1)
    with panel.bound(), panel.client() as kms:
        kms.show(image)
        panel.assert_shows(image)
        assert panel.model.lit

        image[5:20, 7:30] = pictures.noise(23, 15, 2)
        kms.show(image, format="argb8888")
        panel.assert_shows(image)
    assert not panel.model.lit
    panel.model.assert_clean()


def test_odd_glass_has_a_console(board):
    assert_console_and_clients_are_exact(board["odd"])


def test_fbdev_picture_is_exact(board):
    panel = board["spi4"]
    image = pictures.noise(*panel.size, 3)
    with panel.bound():
        panel.fb_draw(image)
        panel.assert_shows(image)
    panel.model.assert_clean()
