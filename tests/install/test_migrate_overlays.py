# SPDX-License-Identifier: GPL-2.0-only
"""tftdrm-overlay migrate, on overlays that it knows only from their files."""

import re

import pytest

from board.described import compiled
from board.parts import node
from install import vendors
from install.installer import PI4, our_line
from install.systems import files
from install.vendors import DRM_PINS, FBTFT, FT6236, HAT, XPT2046, backlight, on_i2c, on_spi

WIRED = "spi0-0,speed=16000000,dc-gpio=24,reset-gpio=25,firmware-name=tftdrm-spi0-0.bin"
WHOLE_SHEET = "minx=0,sizex=4096,miny=0,sizey=4096"
SHEET = "touch=xpt2046,touch-int-gpio=17,touch-spi0-1,touch-speed=2000000,touch-pressure-max=255"
TIMING = node("panel-timing", {"hactive": 135, "vactive": 240, "hback-porch": 52})
MIPI_DBI = '"strip", "panel-mipi-dbi-spi"'
KEYS = node("&{/}", {}, node("joystick", {"compatible": '"gpio-keys"'}))


def card(installer, text, **overlays):
    config = installer.on_a_pi(f"{text}\n", PI4)
    for name, blob in overlays.items():
        installer.put(f"boot/firmware/overlays/{name}.dtbo", blob)
    return config


def migrated(installer, text, **overlays):
    """The bus, the parameters and what was printed."""
    config = card(installer, text, **overlays)
    output = installer("migrate --apply")
    name, parameters = our_line(config)
    return name.removeprefix("tftdrm-dcs-"), set(parameters), output


def sequence(installer):
    return installer(f"decompile {installer.root}/lib/firmware/tftdrm-spi0-0.bin").splitlines()


@pytest.mark.parametrize("file, age", [("hat.dtbo", bytes), ("hat-overlay.dtb", vendors.aged)])
def test_a_hat_converts_with_its_touch_and_goes_back_to_the_byte(installer, file, age):
    config = card(installer, "dtparam=spi=on\ndtoverlay=hat:rotate=270\ndtparam=audio=on")
    installer.put(f"boot/firmware/overlays/{file}",
                  age(vendors.overlay("ilitek,ili9486", HAT, on_spi(XPT2046))))
    before = config.read_bytes()
    installer("migrate --apply")
    name, parameters = our_line(config)
    assert name == "tftdrm-dcs-spi16"
    assert set(parameters) == set(f"{WIRED},width=480,height=320,ram-height=480,no-backlight,"
                                  f"{SHEET},touch-ohms=60,{WHOLE_SHEET}".split(","))
    # bgr = <0> is "on", and fbtft's address mode follows the list's.
    assert sequence(installer)[-3:] == ["command 0x29", "command 0x2c", "command 0x36 0xe8"]
    assert "\ndtparam=audio=on" in config.read_text()
    installer("disable")
    assert config.read_bytes() == before


@pytest.mark.parametrize("compatible, properties, line, bus, wanted", [
    ("ilitek,ili9341", {**FBTFT, "buswidth": 9}, "rotate=90", "spi3",
     "width=320,height=240,ram-height=320"),
    ("acme,ili9341", FBTFT, "", "spi4", "width=240,height=320,ram-height=320"),
    # Another chip under this name, whose RAM is not known
    ("ilitek,ili9340", {**FBTFT, "height": 240, "init": "<0x1000011>"}, "", "spi4",
     "width=240,height=240"),
    ("sitronix,st7789v", {**FBTFT, "height": 240}, "", "spi4",
     "width=240,height=240,ram-height=320"),
    ("sitronix,st7735r", FBTFT, "", "spi4", "width=128,height=160"),
    ("fbtft,adafruit18_green", FBTFT, "rotate=90", "spi4",
     "width=160,height=128,x-offset=2,y-offset=1,ram-height=162"),
    ("fbtft,minipitft13", {**FBTFT, "height": 240}, "rotate=180", "spi4",
     "width=240,height=240,y-offset=80,ram-height=320"),
    ("fbtft,minipitft13", {**FBTFT, "width": 135, "height": 240}, "rotate=270", "spi4",
     "width=240,height=135,x-offset=40,y-offset=53,ram-height=320"),
    ("waveshare,rpi-lcd-35", DRM_PINS, "", "spi16", "width=480,height=320,ram-height=480"),
    ("ilitek,ili9486", DRM_PINS, "rotate=90", "spi16", "width=320,height=480,ram-height=480"),
    ("okaya,rh128128t", DRM_PINS, "", "spi4", "width=128,height=128,x-offset=2,y-offset=3"),
])
def test_the_size_and_the_scroll_follow_the_old_driver(installer, compatible, properties, line, bus,
                                                       wanted):
    ours = migrated(installer, f"dtoverlay=lcd,{line}", lcd=vendors.overlay(compatible, properties))
    assert ours[0] == bus
    assert {each for each in ours[1] if re.match(r"(width|height|.-offset|ram-height)=", each)} == \
        set(wanted.split(","))


def test_the_format_that_fbtft_sends_wins_over_the_list(installer):
    listed = {**HAT, "init": "<0x100003a 0x66 0x1000000 0x01 0x10000c0 0x0117 0x200012c>"}
    *_, output = migrated(installer, "dtoverlay=lcd", lcd=vendors.overlay("ilitek,ili9486", listed))
    assert sequence(installer) == ["command 0x3a 0x66", "command 0x00", "command 0xc0 0x17",
                                   "delay 255", "delay 45", "command 0x36 0x88",
                                   "command 0x3a 0x55"]
    assert "pixel format 0x66" in output


def test_a_file_that_disagrees_with_panel_mipi_dbi_stays_as_it_is(installer):
    own = installer.put("lib/firmware/strip.bin", compiled("3a66"))
    _, parameters, output = migrated(installer, "dtoverlay=lcd",
                                     lcd=vendors.overlay(MIPI_DBI, DRM_PINS, children=TIMING))
    assert {"firmware-name=tftdrm-spi0-0.bin", "width=135", "x-offset=52"} <= parameters
    assert sequence(installer) == ["command 0x3a 0x66", "command 0x3a 0x55"]
    assert own.read_bytes() == compiled("3a66")
    assert "272 bytes in place of 270" in output and "tftdrm in place of panel-mipi-dbi" in output


def test_a_file_whose_name_has_a_comma_is_copied(installer):
    installer.put("lib/firmware/acme,strip.bin", compiled("3a55"))
    _, parameters, _ = migrated(installer, "dtoverlay=lcd", lcd=vendors.overlay(
        '"acme,strip", "panel-mipi-dbi-spi"', DRM_PINS, children=TIMING))
    assert "firmware-name=tftdrm-spi0-0.bin" in parameters
    assert sequence(installer) == ["command 0x3a 0x55"]


@pytest.mark.parametrize("properties, more, wanted, note", [
    ({"led-gpios": "<&gpio 22 0>"}, "", "backlight-gpio=22,backlight-name=fb_ili9341", ""),
    ({"led-gpios": "<&gpio 22 1>"}, "",
     "backlight-gpio=22,backlight-active-low,backlight-name=fb_ili9341", ""),
    ({"led-gpios": "<&gpio 22 1>", "reset-gpios": "<&gpio 25 0>"}, "",
     "backlight-gpio=22,backlight-name=fb_ili9341", "now active low"),
    ({}, backlight("<&gpio 12 0>", name="lcd_light"), "backlight-gpio=12,backlight-name=lcd_light",
     ""),
    ({}, backlight("<&gpio 12 0>", "/soc"), "backlight-gpio=12",
     "soc:backlight becomes /sys/class/backlight/backlight-spi0-0"),
    ({}, vendors.STMPE610 + backlight("<&expander 2 0>", "/soc"), "backlight-stmpe",
     "soc:backlight becomes /sys/class/backlight/backlight-stmpe"),
])
def test_the_backlight_is_found_and_keeps_its_name_or_says_so(installer, properties, more, wanted,
                                                              note):
    _, parameters, output = migrated(installer, "dtoverlay=lcd", lcd=vendors.overlay(
        "ilitek,ili9341", {**FBTFT, **properties}, more))
    assert {each for each in parameters if "backlight" in each} == set(wanted.split(","))
    assert note in output


@pytest.mark.parametrize("more, line, wanted", [
    (on_i2c({**FT6236, "touchscreen-swapped-x-y": True}), "",
     "touch=ft6236,touch-int-gpio=17,touch-address=0x38,sizex=240,sizey=320,swapxy"),
    (vendors.STMPE610, "", "touch=stmpe610,touch-int-gpio=23,touch-spi0-1,touch-speed=500000,invy"),
    ("", "dtoverlay=ads7846,penirq=17,xmin=200,xmax=3900,swapxy=1",
     f"{SHEET},touch-ohms=400,minx=200,sizex=3901,miny=0,sizey=4096,swapxy"),
    # Of two nodes on one chip select, the later line's works.
    (on_spi(XPT2046), "dtoverlay=ads7846,penirq=17,keep_vref_on=1\ndtparam=xohms=150",
     f"{SHEET},touch-ohms=150,{WHOLE_SHEET}"),
])
def test_the_touch_chip_comes_along(installer, more, line, wanted):
    _, parameters, _ = migrated(installer, f"dtoverlay=lcd\n{line}",
                                ads7846=vendors.touch_overlay(),
                                lcd=vendors.overlay("ilitek,ili9340", FBTFT, more))
    assert {each for each in parameters if re.match("touch|min|size|inv|swap", each)} == \
        set(wanted.split(","))
    assert "\ndtoverlay=ads7846" not in (installer.root / "boot/firmware/config.txt").read_text()


def test_a_touch_line_that_cannot_come_along_stays(installer):
    config = card(installer, "dtoverlay=lcd\n[pi4]\ndtoverlay=ads7846,penirq=17",
                  lcd=vendors.overlay("ilitek,ili9340", FBTFT), ads7846=vendors.touch_overlay())
    installer("migrate --apply")
    assert "\ndtoverlay=ads7846,penirq=17" in config.read_text()
    assert "touch=" not in config.read_text()


def test_what_the_firmware_ignores_is_ignored_and_said(installer):
    line = f"dtoverlay=lcd,drm,speed=32MHz{',fps=60' * 9},rotate=90\ndtparam=rotation=180"
    _, parameters, output = migrated(installer, line, lcd=vendors.overlay("ilitek,ili9340", FBTFT))
    assert {"speed=16000000", "width=240"} <= parameters
    assert re.search("ignores drm and speed=32MHz and .*past character 98", output)
    assert "ignores rotation=180" in output


def test_a_script_that_was_run_twice_leaves_one_display(installer):
    config = card(installer, "dtoverlay=lcd:rotate=90\ndtoverlay=lcd:rotate=180",
                  lcd=vendors.overlay("ilitek,ili9486", HAT, on_spi(XPT2046)))
    installer("migrate --apply")
    assert re.findall("(?m)^dtoverlay=[^,]*", config.read_text()) == ["dtoverlay=tftdrm-dcs-spi16"]
    assert sequence(installer)[-1] == "command 0x36 0x48"


def test_each_model_of_a_card_gets_a_file_of_its_own(installer):
    config = installer.on_a_pi("[pi4]\ndtoverlay=lcd\n[pi5]\ndtoverlay=lcd,rotate=90\n")
    installer.put("boot/firmware/overlays/lcd.dtbo", vendors.overlay("ilitek,ili9340", FBTFT))
    installer("migrate --apply")
    assert re.findall(r"firmware-name=(\S*?),width=(\d+)", config.read_text()) == [
        ("tftdrm-spi0-0.bin", "240"), ("tftdrm-spi0-0-2.bin", "320")]


def test_a_chip_select_on_another_pin_gets_raspberry_pis_overlay(installer):
    config = card(installer, "dtoverlay=lcd", lcd=vendors.overlay(
        "ilitek,ili9340", FBTFT, node("&spi1", {"cs-gpios": "<&gpio 16 1>"}), host="spi1"))
    installer("migrate --apply")
    assert re.findall("(?m)^dtoverlay=(?:spi.*|[^,]*,[^,]*)", config.read_text()) == [
        "dtoverlay=spi1-1cs,cs0_pin=16", "dtoverlay=tftdrm-dcs-spi4,spi1-0"]


def test_fbtft_on_8_gpios_becomes_8080(installer):
    bus, parameters, _ = migrated(installer, "dtoverlay=lcd",
                                  lcd=vendors.on_gpios("ilitek,ili9486", FBTFT))
    assert bus == "8080-8"
    assert {"db0-gpio=12", "db7-gpio=23", "wr-gpio=6", "cs-gpio=4", "no-rd"} <= parameters


def test_an_oled_may_stay_beside_a_panel(installer):
    config = card(installer, "dtoverlay=oled\ndtoverlay=mipi-dbi-spi,spi0-1,dc-gpio=5",
                  oled=vendors.overlay("solomon,ssd1306", FBTFT))
    assert "solomon,ssd1306" in installer("migrate --apply")
    assert config.read_text().startswith("dtoverlay=oled\n")


@pytest.mark.parametrize("compatible, properties, more, message", [
    ("ilitek,ili9325", FBTFT, "", "ilitek,ili9325"),
    ("samsung,s6d02a1", {**FBTFT, "init": "<0x1000011>"}, "", "samsung,s6d02a1: .*--init"),
    ("ilitek,ili9341", FBTFT, KEYS, r"joystick \(gpio-keys\)"),
    ("ilitek,ili9341", {**FBTFT, "dc-gpios": "<&gpio 24 1>"}, "", "dc-gpios: .*active low"),
    ("ilitek,ili9341", {**FBTFT, "spi-cs-high": True}, "", "spi-cs-high"),
    ("ilitek,ili9341", {**FBTFT, "init": "<0x11>"}, "", "0x11 in the init list"),
    ("ilitek,ili9341", {**FBTFT, "gamma": '"01 02"'}, "", "two curves of 15"),
    ("ilitek,ili9341", {**FBTFT, "reset-gpios": "<&expander 1 1>"}, vendors.STMPE610,
     "reset pin of lcd@0"),
    ("ilitek,ili9341", {**FBTFT, "reg": 2}, "", "two chip selects on SPI0"),
])
def test_what_cannot_be_carried_is_named_and_nothing_changes(installer, compatible, properties,
                                                             more, message):
    card(installer, "dtoverlay=lcd", lcd=vendors.overlay(compatible, properties, more))
    assert re.search(message, installer.refusal("migrate --apply"))


def test_force_gives_up_the_other_devices_and_disable_brings_them_back(installer):
    card(installer, "dtoverlay=lcd", lcd=vendors.overlay("ilitek,ili9341", FBTFT, KEYS))
    before = files(installer.root)
    assert "warning: cannot carry over joystick" in installer("migrate --apply --force")
    installer("disable")
    assert before.items() <= files(installer.root).items()


def test_a_damaged_overlay_is_named(installer):
    card(installer, "dtoverlay=lcd", lcd=vendors.overlay("ilitek,ili9341", FBTFT)[:200])
    assert "'dtoverlay=lcd' in config.txt could not be applied" in installer.refusal("migrate")
