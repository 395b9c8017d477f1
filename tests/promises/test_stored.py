# SPDX-License-Identifier: GPL-2.0-only
"""What tftdrm-overlay of 852ce33 wrote or read, byte for byte, still means the same."""

import pytest

from board import dtparam
from install.installer import Installer
from install.systems import armbian

MIGRATED = b"""\
dtparam=spi=on
# tftdrm-overlay added the next line
dtoverlay=tftdrm-dcs-spi4,width=240,height=320,dc-gpio=24,no-reset,no-backlight
# tftdrm-overlay replaced: dtoverlay=mipi-dbi-spi,spi0-0,width=240,height=320
# tftdrm-overlay replaced: dtparam=dc-gpio=24
"""
BEFORE_MIGRATING = b"""\
dtparam=spi=on
dtoverlay=mipi-dbi-spi,spi0-0,width=240,height=320
dtparam=dc-gpio=24
"""
AMENDED = b"""\
# tftdrm-overlay added the next line
dtoverlay=tftdrm-wf0200-spi4,speed=32000000,rotation=90
# tftdrm-overlay replaced: dtoverlay=tftdrm-wf0200-spi4,speed=32000000
"""
ARMBIAN_ENV = b"""\
user_overlays=rtc
# tftdrm-overlay added the next line
user_overlays=rtc tftdrm-wf0200-spi4
# tftdrm-overlay built it with: rotation=90 te-gpio=PA1
"""
INIT_TEXT = """\
# As for mipi-dbi-cmd
command 0x11
delay 120
command 0x36 0x48  # a comment
command 0xe0 1 2 0x0a
"""
INIT_BINARY = b"MIPI DBI" + bytes.fromhex("00000000000000 01  1100 000178 360148 e00301020a")


@pytest.fixture
def installer(tmp_path, overlays):
    return Installer(tmp_path, overlays)


@pytest.mark.parametrize("stored, kept, before", [
    (MIGRATED, "width=240,height=320,dc-gpio=24,no-reset,no-backlight,", BEFORE_MIGRATING),
    (AMENDED, "speed=32000000,rotation=90,", b"dtoverlay=tftdrm-wf0200-spi4,speed=32000000\n"),
], ids=["migrate", "amend"])
def test_lines_can_be_amended_and_undone(installer, stored, kept, before):
    config = installer.on_a_pi(stored)
    installer.put("lib/firmware/panel.bin", INIT_BINARY)
    installer("copy")
    assert config.read_bytes() == stored

    installer("amend interlace")
    assert f"{kept}interlace\n" in config.read_text()
    installer("disable")
    assert config.read_bytes() == before


def test_the_parameters_in_armbianenv_build_the_overlay_again(installer):
    armbian(installer.root, ARMBIAN_ENV)
    installer("copy")
    overlay = dtparam.load(installer.root / "boot/overlay-user/tftdrm-wf0200-spi4.dtbo")
    panel = overlay.labelled("panel")
    assert (panel.cell("rotation"), panel.cells("te-gpios")[1:]) == (90, [0, 1, 0])

    installer("disable")
    assert (installer.root / "boot/armbianEnv.txt").read_bytes() == b"user_overlays=rtc\n"


def test_init_text_compiles_to_the_same_bytes_and_back(installer):
    binary = installer.root / "panel.bin"
    installer(f"compile {installer.put('panel.txt', INIT_TEXT)} {binary}")
    assert binary.read_bytes() == INIT_BINARY

    again = installer.put("again.txt", installer(f"decompile {binary}"))
    installer(f"compile {again}")
    assert (installer.root / "lib/firmware/again.bin").read_bytes() == INIT_BINARY
