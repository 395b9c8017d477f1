# SPDX-License-Identifier: GPL-2.0-only
"""What the installer refuses of touch, and the udev rule that turns a TSC2007."""

import re

import pytest

from install.installer import our_line
from install.systems import armbian, files

RULE = "etc/udev/rules.d/99-tftdrm-touch.rules"


def matrix(installer):
    (found,) = re.findall(r'MATRIX}="(.*)"', (installer.root / RULE).read_text())
    return found


@pytest.mark.parametrize("arguments, words", [
    ("spi4 touch=xpt2064", "no touch chip 'xpt2064'.* xpt2046, ft6236, gt911"),
    ("spi4 touch", "touch"),
    ("spi4 touch=xpt2046 minx=3900", "minx is 3900 and sizex 3881"),
    ("spi4 touch=ft6236 sizey=0", "miny is 0 and sizey 0"),
    ("spi4 touch=xpt2046 touch-speed=16000000", "touch-speed .* 3250000"),
    ("spi4 touch=xpt2046 touch-speed=2000", "touch-speed=2000 .* the unit is Hz"),
    ("spi4 touch=stmpe610 touch-speed=500", "touch-speed=500 .* the unit is Hz"),
    ("spi4 touch=xpt2046 touch-ohms=70000", "too large"),
    ("spi4 touch=gt911 touch-address=0xba", "touch-address .* 0x77"),
    ("spi4 touch=xpt2046 backlight-stmpe", "backlight-stmpe"),
    ("spi4 touch=xpt2046 reset-gpio=17", "GPIO 17 .* touch-int-gpio="),
    ("spi4 touch=gt911 touch-reset-gpio=25", "GPIO 25 .* touch-reset-gpio="),
    ("spi4 touch=ft6236 te-gpio=2", "GPIO 2 .* te-gpio="),
    ("spi4 touch=xpt2046 dc-gpio=9", "GPIO 9 |MISO"),
    ("spi4 touch=xpt2046 spi0-1", "chip select"),
    ("spi4 touch=xpt2046 touch-spi1-0", "spi1-1cs"),
    ("8080-18 touch=xpt2046", "GPIO [23] .* touch-(cs|sck)-gpio="),
    ("8080-16 touch=xpt2046 touch-spi0-1", "GPIO (7|8|9|10|11) "),
])
def test_what_cannot_work_is_refused(installer, arguments, words):
    installer.on_a_pi()
    assert re.search(words, installer.refusal(f"enable wf0200 {arguments}"))


@pytest.mark.parametrize("bus", ["spi4", "spi3", "8080-8", "8080-16", "smi-16"])
def test_one_parameter_adds_a_chip_and_one_removes_it(installer, bus):
    config = installer.on_a_pi()
    installer(f"enable wf0200 {bus}")
    for chip in "xpt2046", "ft6236", "gt911", "stmpe610", "tsc2007", "off":
        assert "tftdrm-overlay:" not in installer(f"amend touch={chip}")
        assert our_line(config)[1] == [f"touch={chip}"]
        assert (installer.root / RULE).exists() == (chip == "tsc2007")


@pytest.mark.parametrize("on_armbian", [False, True])
def test_the_tsc2007s_matrix_follows_amend_and_goes_with_the_overlay(installer, on_armbian):
    if on_armbian:
        armbian(installer.root, b"verbosity=1\n")
    else:
        installer.on_a_pi()
    before = files(installer.root)
    installer("enable --dry-run wf0200 spi4 touch=tsc2007")
    assert files(installer.root) == before

    installer("enable wf0200 spi4 touch=tsc2007")
    assert matrix(installer) == "1 0 0 0 1 0"
    assert 'ATTRS{phys}=="*-0048/input0"' in (installer.root / RULE).read_text()
    for changes, expected in [("rotation=90", "0 1 0 -1 0 1"), ("rotation=180", "-1 0 1 0 -1 1"),
                              ("rotation=270", "0 -1 1 1 0 0"), ("swapxy", "-1 0 1 0 1 0"),
                              ("minx=1024 sizex=3072 miny=2048", "-2 0 1.5 0 2 -1")]:
        installer(f"amend {changes}")
        assert matrix(installer) == expected
    installer("disable")
    assert not (installer.root / RULE).exists()


def test_remove_takes_the_rule_even_if_a_line_of_the_users_stays(installer):
    installer.on_a_pi("dtoverlay=tftdrm-wf0200-spi4,touch=tsc2007,rotation=180\n")
    installer("copy")
    assert matrix(installer) == "-1 0 1 0 -1 1"
    installer("remove")
    assert not (installer.root / RULE).exists()


def test_another_calibration_is_pointed_out(installer):
    installer.on_a_pi()
    installer.put("etc/X11/xorg.conf.d/99-calibration.conf", '\tOption "Calibration" "1 2 3 4"\n')
    installer.put("etc/udev/rules.d/10-old.rules", '# ENV{LIBINPUT_CALIBRATION_MATRIX}="1"\n')
    assert "also turns" not in installer("enable wf0200 spi4")
    output = installer("amend touch=xpt2046")
    assert "99-calibration.conf also turns" in output and "10-old" not in output


@pytest.mark.parametrize("parameters, expected", [
    ("touch=ft6236 rotation=90 scaled-width=640 scaled-height=360", "minx=30 sizex=210"),
    ("touch=gt911 rotation=270 scaled-width=480 scaled-height=480", "miny=40 sizey=280"),
    ("touch=xpt2046 swapxy invx minx=400 sizex=3600 scaled-width=480 scaled-height=320",
     "minx=1200 sizex=2800"),
    ("touch=xpt2046 scaled-width=480 scaled-height=640", ""),
])
def test_a_scaled_picture_between_bars_gets_its_part_of_the_range(installer, parameters, expected):
    def picture():
        return [each.removeprefix("picture-") for each in our_line(config)[1] if "picture" in each]

    config = installer.on_a_pi()
    for command in f"enable wf0200 spi4 {parameters}", "amend dither":
        installer(command)
        assert picture() == expected.split()
    installer("amend rotation=0 scaled-width=720 scaled-height=960")
    assert picture() == []
