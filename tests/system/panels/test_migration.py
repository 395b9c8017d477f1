# SPDX-License-Identifier: GPL-2.0-only
"""What tftdrm-overlay says holds in a kernel: migrated lines keep the glass as it was, and the
values that it refuses are those that the drivers refuse."""

import pytest

from bench import peers
from board import Board, Spec, dtparam, pictures
from board.described import compiled, timing
from install.installer import Installer, our_line
from models import Glass
from models.pictures import assert_same_picture

pytestmark = pytest.mark.slow

# None is our overlays' default.
PINS = {"reset": 25, "dc": 24, "backlight": 12}
FBTFT = "dtoverlay=fbtft,reset_pin=25,dc_pin=24,led_pin=12,speed=10000000"
MIPI_DBI = ("dtoverlay=mipi-dbi-spi,speed=10000000,write-only\n"
            "dtparam=reset-gpio=25,backlight-gpio=12")
INIT_LIST = "<0x1000011 0x2000078 0x100003a 0x55 0x1000021 0x1000029>"
LANDSCAPE = compiled("11", "00 78", "3a 55", "36 e8", "29")


def fbtft(name, glass=Glass(240, 320, inverted=True), bus="spi4", **settings):
    """The line, and the node that the stock overlay makes of it."""
    line = ",".join(key if value is True else f"{key}={value}" for key, value in settings.items()
                    if key != "init")
    return f"{FBTFT},st7789v\ndtparam={line}", Spec(
        f"{name}_theirs", "st7789v", bus, glass=glass, compatible="sitronix,st7789v", pins=PINS,
        wired="reset", props={"buswidth": 8, **settings})


def mipi_dbi(name, line, size, bus="spi4", glass=None):
    return f"{MIPI_DBI}\ndtparam={line}", Spec(
        f"{name}_theirs", "ili9341", bus, glass=glass, pins=PINS, children=timing(*size),
        compatible=["panel", "panel-mipi-dbi-spi"], props={
            "write-only": True, "reset-gpios": f"<&{name}_theirs_gpio 25 0>", "width-mm": 0,
            "height-mm": 0})


def small(x, y):
    return Glass(96, 64, x=x, y=y, inverted=True)


MOVES = {
    "whole": fbtft("whole", rotate=90),
    "upright": fbtft("upright", small(0, 0), width=96, height=64, bgr=True),
    "left": fbtft("left", small(0, 256), width=96, height=64, rotate=90),
    "over": fbtft("over", small(144, 256), width=96, height=64, rotate=180),
    "right": fbtft("right", small(144, 0), "spi3", width=96, height=64, rotate=270, buswidth=9),
    "listed": fbtft("listed", small(0, 256), width=96, height=64, rotate=90, bgr=True,
                    init=INIT_LIST),
    "defaults": mipi_dbi("defaults", "dc-gpio=24", (320, 240)),
    "strip": mipi_dbi("strip", "height=40,y-offset=100", (320, 40, 0, 100), "spi3",
                      Glass(40, 320, x=100)),
}

# On each side of a limit
VALUES = [
    ("st7789v", "spi4", "rotation=45"), ("st7789v", "spi4", "refresh-rate-hz=38"),
    ("st7789v", "spi4", "refresh-rate-hz=116"), ("st7789v", "spi4", "repaint-interval-ms=99"),
    ("st7789v", "spi4", "width=170,x-offset=70"), ("st7789v", "spi4", "width=170,x-offset=71"),
    ("st7789v", "spi4", "x-offset=1"), ("st7789v", "spi4", "format=r8g8b8"),
    ("st7789v", "spi4", "firmware-name=panel.bin,width=320,height=170"),
    ("st7789v", "spi4", "firmware-name=panel.bin,height=320"),
    ("st7789v", "spi4", "firmware-name=panel.bin,format=r4g4b4"),
    ("ili9488", "spi4", "format=r5g6b5"), ("ili9488", "spi4", "firmware-name=panel.bin"),
    ("ili9488", "8080-18", "format=r5g6b5"), ("wf52q", "8080-8", "format=r5g6b5"),
    ("wf52q", "8080-8", "start-line=144"), ("wf52q", "8080-8", "start-line=145"),
    ("ssd1963", "8080-8", "hsync=129"), ("ssd1963", "8080-8", "hsync-active=2"),
    ("ssd1963", "8080-8", "pwm-frequency-hz=4"), ("ssd1963", "8080-8", "firmware-name=panel.bin"),
    ("dcs", "spi4", "ram-height=319"), ("dcs", "spi4", "ram-height=320"),
    ("dcs", "spi4", "width=1000,x-offset=25"), ("dcs", "8080-8", "write-pulse-ns=200"),
    ("dcs", "8080-8", "write-pulse-ns=199"),
]


def installer_on(root, text):
    installer = Installer(root, dtparam.TOP / "build/overlays")
    installer.put("lib/firmware/panel.bin", LANDSCAPE)
    return installer, installer.on_a_pi(text)


def migrated(name, root):
    """The panel under our line, and the files that the system then has."""
    line, theirs = MOVES[name]
    installer, config = installer_on(root, line)
    init = theirs.props.get("init")
    installer("migrate --apply" + (f" --init {installer.put('list', init)}" if init else ""))
    overlay, parameters = our_line(config)
    # Each panel has a host of its own, which stands for SPI0.
    parameters.remove("spi0-0")
    spec = Spec(name, theirs.panel, theirs.bus, glass=theirs.glass, pins=PINS, overlay=parameters,
                overlay_file=config.parent / f"overlays/{overlay}.dtbo")
    spec.driven_as, spec.firmware = overlay.split("-")[1], None
    return spec, {f"/{path.relative_to(root)}": path.read_bytes()
                  for path in root.glob("lib/firmware/*")}


@pytest.fixture(scope="module")
def board(tmp_path_factory):
    for panel in "st7789v", "dcs":
        for bus in "spi3", "spi4":
            dtparam.shipped(panel, bus)
    ours, files = zip(*(migrated(name, tmp_path_factory.mktemp(name)) for name in MOVES))
    tried = [Spec(f"value{index}", panel, bus, overlay=parameters.split(","))
             for index, (panel, bus, parameters) in enumerate(VALUES)]
    for spec in tried:
        spec.firmware = None  # The board would make up a file, and name it.
    with Board([*ours, *(theirs for _, theirs in MOVES.values()), *tried],
               modules=peers.MODULES_NEEDED, cmdline=peers.NO_CONSOLE,
               files={path: data for each in files for path, data in each.items()}) as board:
        yield board


@pytest.mark.parametrize("name", MOVES)
def test_the_glass_is_the_same_after_migrating(board, name):
    seen = []
    for panel in board[f"{name}_theirs"], board[name]:
        with panel.bound():
            size = [int(each) for each in panel.attribute("graphics/*/virtual_size").split(",")]
            panel.blank(False)
            panel.fb_write(pictures.noise(*size, 1))
            panel.settle()
            seen.append((size, panel.model.picture()))
    (their_size, theirs), (size, ours) = seen
    assert size == their_size and len(set(theirs.flat)) > 32
    assert_same_picture(ours, theirs)


@pytest.mark.parametrize("index", range(len(VALUES)), ids=["-".join(case) for case in VALUES])
def test_the_installer_refuses_what_the_driver_refuses(board, tmp_path, index):
    panel = board[f"value{index}"]
    if taken := panel.try_bind():
        panel.unbind()
    installer_on(tmp_path, "")[0]("enable " + " ".join(VALUES[index]), status=0 if taken else 1)
