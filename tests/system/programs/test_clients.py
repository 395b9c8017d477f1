# SPDX-License-Identifier: GPL-2.0-only
"""Programs that know nothing of tftdrm put the right picture on the glass."""

import json

import numpy as np
import pytest
from PIL import Image

from board import Board, Spec, pictures
from board.cache import TOP
from system.programs import desktops
from system.programs.desktops import keep_for_docs

DRIRC = (TOP / "scripts/install/hooks/mesa.conf").read_text()


@pytest.fixture(scope="module")
def board():
    # 18 bits on the wire hide less than 16.
    specs = [Spec("panel", "wf0200", "spi4", rotation=90, format="r6x2g6x2b6x2"),
             Spec("rgb565", "wf0200", "spi4")]
    with Board(specs, modules=[*desktops.MODULES, "vgem"]) as board:
        yield board


@pytest.fixture(scope="module")
def debian(board):
    return desktops.Debian(board)


@pytest.fixture
def panel(board):
    with board["panel"].bound() as panel:
        yield panel
        panel.model.assert_clean()


def glass(panel):
    return np.rot90(panel.model.picture(), panel.spec.rotation // 90)


def card_pattern(board, panel):
    """Also leaves it in the share, as card.png."""
    board.run("tfttest pattern --size %dx%d --save /share/card.png" % panel.size)
    return np.asarray(Image.open(board.share / "card.png"))


def smpte(width, height):
    """modetest's bars, but for their last band."""
    grey, dark = (192, 192, 192), (19, 19, 19)
    yellow, cyan, green = (192, 192, 0), (0, 192, 192), (0, 192, 0)
    magenta, red, blue = (192, 0, 192), (192, 0, 0), (0, 0, 192)
    bars = np.arange(width) * 7 // width
    top = np.array([grey, yellow, cyan, green, magenta, red, blue], np.uint8)[bars]
    middle = np.array([blue, dark, magenta, dark, cyan, dark, grey], np.uint8)[bars]
    return np.array([top if y < height * 6 // 9 else middle for y in range(height * 7 // 9)])


@pytest.mark.parametrize("interface", ["legacy", "atomic"])
def test_modetest(board, debian, panel, interface):
    listing = debian.run("modetest -M tftdrm -c -p")
    connector, crtc, plane = (listing.partition(f"{title}:\n")[2].splitlines()[1].split()[0]
                              for title in ("Connectors", "CRTCs", "Planes"))
    arguments = f"-s {connector}@{crtc}:320x240"
    if interface == "atomic":
        arguments += f" -a -P {plane}@{crtc}:320x240 -F smpte"
    bars = smpte(*panel.size)

    # It holds its picture until a key is pressed.
    board.run(f"mkfifo {desktops.ROOT}/tmp/{interface}")
    with debian.start(f"modetest -M tftdrm {arguments} <> /tmp/{interface}") as job:
        job.until(lambda: panel.shows(np.vstack([bars, glass(panel)[len(bars):]])))
        panel.settle()
        last_band = glass(panel)[len(bars):]
        assert (last_band == last_band[0]).all() and (last_band[:, 80] == 255).all()
        assert "fail" not in job.output.lower()
        keep_for_docs("modetest", glass(panel))


@pytest.mark.parametrize("name, format", [("panel", "xrgb8888"), ("rgb565", "rgb565")])
def test_fbdev_by_mmap_and_by_write(board, name, format):
    with board[name].bound() as panel:
        assert panel.fb == "/dev/fb0"
        image = card_pattern(board, panel)
        panel.fb_draw(image)
        panel.assert_shows(image)

        image = pictures.noise(*panel.size)
        board.run(f"cat {board.put('raw', pictures.pack(image, format).tobytes())} > /dev/fb0")
        panel.assert_shows(image)
        panel.model.assert_clean()


def test_buffer_of_another_device(board, panel):
    exporter = json.loads(board.run("tfttest list -d vgem --json"))["devices"][0]["device"]
    image = pictures.noise(*panel.size)
    with panel.client() as kms:
        buffer = kms.buffer(image, pitch=4 * 336, exporter=exporter)
        assert panel.device in board.run("cat /sys/kernel/debug/dma_buf/bufinfo")
        kms.flip(buffer)
        panel.assert_shows(image)

        # Only the exporter's memory changes.
        image = pictures.inverted_in(image, (31, 17, 101, 55))
        kms.draw(buffer, image)
        kms.dirty(buffer)
        panel.assert_shows(image)


def test_weston_on_pixman(board, debian, panel):
    image, settings = card_pattern(board, panel), desktops.wallpaper("/share/card.png")
    with debian.start_weston(panel.card, settings) as weston:
        weston.until_shown(panel, image)
        with debian.start("weston-flower") as flower:
            flower.until(lambda: not panel.shows(image))
            panel.assert_shows(debian.weston_screenshot())
            keep_for_docs("weston", glass(panel))
        weston.until_shown(panel, image)

        panel.settle()
        frames = panel.statistics()["frames"]
        board.sleep(2)
        assert panel.statistics()["frames"] == frames
        weston.stop()


@pytest.mark.slow
@pytest.mark.parametrize("drirc, wanted", [("<driconf/>", True), (DRIRC, False)],
                         ids=["without-our-entry", "as-installed"])
def test_weston_on_old_mesa(board, debian, panel, drirc, wanted):
    """Mesa 22.3 looks for a file of our name unless told otherwise; with no GPU it uses the CPU."""
    debian.write("/usr/share/drirc.d/50-tftdrm.conf", drirc)
    image, settings = card_pattern(board, panel), desktops.wallpaper("/share/card.png")
    with debian.start_weston(panel.card, settings, options="") as weston:
        weston.until_shown(panel, image)
        assert "GL renderer: llvmpipe" in weston.output
        assert ("failed to open tftdrm" in weston.output) == wanted
        weston.stop()


def test_xorg_modesetting(board, debian, panel):
    with debian.start_xorg(panel.card) as xorg:
        debian.run("xsetroot -solid '#3060a0'")
        xorg.until_shown(panel, pictures.solid(*panel.size, (0x30, 0x60, 0xa0)))

        with debian.start("xlogo -geometry 130x130+15+15 -fg '#ff0000' &"
                          "xeyes -geometry 150x100+155+120") as programs:
            programs.until(lambda: (glass(panel)[15:145, 15:145] == (255, 0, 0)).all(axis=2).any()
                           and (glass(panel)[120:220, 155:305] == 255).all(axis=2).any())
            panel.settle()
            panel.assert_shows(debian.xorg_screenshot())
            keep_for_docs("xorg", glass(panel))

        debian.run("xset dpms force off")
        xorg.until(lambda: not panel.model.lit)
        debian.run("xset dpms force on")
        xorg.until(lambda: panel.model.lit)
        panel.assert_shows(debian.xorg_screenshot())
        xorg.stop()
