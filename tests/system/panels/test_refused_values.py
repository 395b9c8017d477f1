# SPDX-License-Identifier: GPL-2.0-only
"""The values that tftdrm-overlay refuses are those that the drivers refuse."""

import pytest

from bench import peers
from board import Board, Spec, dtparam
from board.described import compiled
from install.installer import Installer

pytestmark = pytest.mark.slow

LANDSCAPE = compiled("11", "00 78", "3a 55", "36 e8", "29")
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


@pytest.fixture(scope="module")
def board():
    tried = [Spec(f"value{index}", panel, bus, overlay=parameters.split(","))
             for index, (panel, bus, parameters) in enumerate(VALUES)]
    for spec in tried:
        spec.firmware = None  # The board would make up a file, and name it.
    with Board(tried, cmdline=peers.NO_CONSOLE,
               files={"/lib/firmware/panel.bin": LANDSCAPE}) as board:
        yield board


@pytest.mark.parametrize("index", range(len(VALUES)), ids=["-".join(case) for case in VALUES])
def test_the_installer_refuses_what_the_driver_refuses(board, tmp_path, index):
    panel = board[f"value{index}"]
    if taken := panel.try_bind():
        panel.unbind()
    installer = Installer(tmp_path, dtparam.TOP / "build/overlays")
    installer.put("lib/firmware/panel.bin", LANDSCAPE)
    installer.on_a_pi()
    installer("enable " + " ".join(VALUES[index]), status=0 if taken else 1)
