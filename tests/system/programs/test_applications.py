# SPDX-License-Identifier: GPL-2.0-only
"""Debian's players, toolkits and splash screen take the glass from the console, and fill it."""

import pytest

from board import Board, Spec, pictures
from system.programs import desktops, plymouth

pytestmark = pytest.mark.slow

# A package's maintainer script would have linked these into the loader's path.
MPV = ("LD_LIBRARY_PATH=/usr/lib/arm-linux-gnueabihf/blas:/usr/lib/arm-linux-gnueabihf/lapack "
       "mpv --image-display-duration=inf")
QML = """
import QtQuick 2.0
Image { source: "noise.png" }
"""
# swaybg knows a PNG by the MIME database. The whole of that takes long to make under emulation.
PNG_MIME_TYPE = """
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="image/png">
    <magic><match type="string" offset="1" value="PNG"/></magic>
  </mime-type>
</mime-info>
"""


@pytest.fixture
def panel():
    """A boot for each test, since a killed Qt leaves the console in graphics mode."""
    with Board([Spec("panel", "wf0200", "spi4", rotation=90)], modules=desktops.MODULES) as board:
        panel = board["panel"].bind()
        panel.settle()
        assert panel.model.lit
        yield panel
        panel.model.assert_clean()


@pytest.fixture
def debian(panel):
    return desktops.Debian(panel.board, "applications")


@pytest.fixture
def image(debian, panel):
    """Is also /tmp/noise.png."""
    image = pictures.noise(*panel.size)
    debian.write_png("/tmp/noise.png", image)
    return image


def test_mpv(debian, panel, image):
    with debian.start(f"{MPV} --vo=drm /tmp/noise.png") as mpv:
        mpv.until_shown(panel, image)


def test_sdl2_on_kmsdrm(debian, panel, image):
    with debian.start(f"SDL_VIDEODRIVER=kmsdrm {MPV} --vo=sdl --fs /tmp/noise.png") as mpv:
        mpv.until_shown(panel, image)


@pytest.mark.parametrize("environment", ["", "QT_QPA_FB_DRM=1"], ids=["fbdev", "drm"])
def test_qt_linuxfb(debian, panel, image, environment):
    debian.write("/tmp/noise.qml", QML)
    with debian.start(f"{environment} /usr/lib/qt5/bin/qmlscene -platform linuxfb"
                      " /tmp/noise.qml") as qt:
        qt.until_shown(panel, image)


def test_sway_on_pixman(debian, panel, image):
    debian.write("/tmp/sway.conf", "xwayland disable\noutput * background /tmp/noise.png center\n")
    debian.write("/usr/local/share/mime/packages/png.xml", PNG_MIME_TYPE)
    debian.run("update-mime-database /usr/local/share/mime")
    # sway refuses to run as root.
    debian.write("/etc/passwd", "user:x:1000:1000::/tmp:/bin/sh\n")
    debian.run("chown user /run/user; chmod 1777 /dev/shm /tmp")
    with debian.start("seatd -u user -l info") as seatd:
        seatd.wait_for("seatd started")
        # The board has no keyboard or mouse.
        with debian.start("unset DISPLAY WAYLAND_DISPLAY; WLR_LIBINPUT_NO_DEVICES=1"
                          " WLR_RENDERER=pixman chroot --userspec=user /"
                          " sway -c /tmp/sway.conf") as sway:
            sway.until_shown(panel, image)


def test_plymouth(debian, panel, image):
    with plymouth.showing(debian, image) as daemon:
        daemon.until_shown(panel, image)
        # It would fall back on fbdev in silence.
        assert "plymouthd" in panel.board.run("cat /sys/kernel/debug/dri/[0-9]*/clients")
