# SPDX-License-Identifier: GPL-2.0-only
"""tftdrm-overlay migrate on a card without Raspberry Pi's overlays, and what migrating.md says.

system/panels/test_migration.py compares the screen before and after.
"""

import re

import pytest

from board.described import compiled
from board.dtparam import TOP
from devicetree import trees
from install.installer import PI4, PI5, our_line
from install.systems import files

PAGE = (TOP / "docs/migrating.md").read_text()
DBI, FBTFT = "dtoverlay=mipi-dbi-spi", "dtoverlay=fbtft"
BARE = "spi0-0,speed=32000000,no-reset,no-backlight"
DBI_DEFAULTS = "firmware-name=panel.bin,width=320,height=240"
MADE = "firmware-name=tftdrm-spi0-0.bin"
WIRED = "spi0-0,speed=32000000,dc-gpio=24,no-reset,no-backlight"

# Their lines; our panel and bus, and all parameters
EQUIVALENTS = [
    (DBI, "dcs-spi3", f"{BARE},{DBI_DEFAULTS}"),
    (f"{DBI},dc-gpio=24,cpha,cpol=off,write-only", "dcs-spi4", f"{WIRED},cpha,{DBI_DEFAULTS}"),
    (f"{DBI},spi0-1,speed=0x1000000\n# wiring\ndtparam=compatible=bar\\0panel-mipi-dbi-spi\n"
     "dtparam=audio=on\ndtparam=width=100,width=320,height=170,y-offset=35,x-offset=0\n"
     "dtparam=reset-gpio=0,dc-gpio=24,backlight-gpio=12\n"
     "dtparam=width-mm=43,height-mm=23,clock-frequency=3936000", "dcs-spi4",
     "spi0-1,speed=16777216,reset-gpio=0,dc-gpio=24,backlight-gpio=12,firmware-name=bar.bin,"
     "width=320,height=170,y-offset=35,width-mm=43,height-mm=23,clock-frequency=3936000,"
     "backlight-name=backlight_gpio"),
    (f"{DBI},backlight-pwm=0,backlight-def-brightness=0", "dcs-spi3",
     f"spi0-0,speed=32000000,no-reset,backlight-pwm,backlight-def-brightness=0,{DBI_DEFAULTS},"
     "backlight-name=backlight_pwm"),
    (f"dtoverlay=spi1-2cs\n{DBI}:spi1-1\ndtoverlay=\ndtparam=speed=1", "dcs-spi3",
     f"spi1-1,speed=32000000,no-reset,no-backlight,{DBI_DEFAULTS}"),
    (f"{FBTFT},st7789v,dc_pin=24,fps=60,txbuflen=32768", "dcs-spi4",
     f"{WIRED},{MADE},width=240,height=320,ram-height=320"),
    (f"{FBTFT},st7789v,buswidth=9,bgr,rotate=270", "dcs-spi3",
     f"{BARE},{MADE},width=320,height=240,ram-height=320"),
    (f"{FBTFT},st7789v,dc_pin=24,width=240,height=240,rotate=180", "dcs-spi4",
     f"{WIRED},{MADE},width=240,height=240,ram-height=320"),
    (f"{FBTFT},spi0-0,st7735r,bgr,rotate=90,dc_pin=24", "dcs-spi4",
     f"{WIRED},{MADE},width=160,height=128"),
    (f"{FBTFT},piscreen,dc_pin=24", "dcs-spi16",
     f"{WIRED},{MADE},width=320,height=480,ram-height=480"),
]


@pytest.mark.parametrize("text, name, parameters", EQUIVALENTS)
def test_the_equivalent_keeps_their_defaults(installer, text, name, parameters):
    config = installer.on_a_pi(text + "\n")
    installer("migrate --apply")
    ours = our_line(config)
    assert (ours[0], sorted(ours[1])) == (f"tftdrm-{name}", sorted(parameters.split(",")))
    assert (config.parent / f"overlays/{ours[0]}.dtbo").exists()

    settings = [line for line in config.read_text().splitlines() if not line.startswith("#")]
    assert not re.search("mipi-dbi|fbtft", " ".join(settings))
    assert ("dtparam=audio=on" in settings) == ("audio" in text)
    assert max(map(len, settings)) <= 98


def test_the_reset_pin_gets_its_real_polarity(installer):
    config = installer.on_a_pi(f"{DBI},reset-gpio=25,dc-gpio=24")
    installer("migrate --apply")
    root = trees.merged("raspberrypi", "dcs", "spi4", our_line(config)[1])
    assert trees.panel_of(root).cells("reset-gpios")[1:] == [25, 1]
    assert "backlight" not in trees.panel_of(root).props


@pytest.mark.parametrize("text", [
    f"{DBI}".encode(),
    f"\ufeff{DBI},dc-gpio=24\r\ndtparam=width=240  # narrow\r\n".encode(),
    f"# f\xfcr\r\n[pi4]\n  {FBTFT},st7789v \r\n\n\tdtparam=dc_pin=24\n[cm4]\na=1".encode("cp1252"),
    f"{DBI},dc-gpio=24\n{FBTFT},spi0-1,st7789v,dc_pin=23\n#{FBTFT},ili9341\n".encode()])
@pytest.mark.parametrize("between", ["", "enable wf0200 8080-8 --force"])
def test_it_only_shows_until_asked_and_disable_restores_every_byte(installer, text, between):
    config = installer.on_a_pi(text)
    before = files(installer.root)
    assert "\n+ dtoverlay=tftdrm-" in installer("migrate")
    assert files(installer.root) == before

    installer("migrate --apply")
    assert not re.search(rb"(?m)^\s*dtoverlay=(mipi|fbtft)", config.read_bytes())
    assert "sets up no display" in installer.refusal("migrate --apply")
    if between:
        installer(between)
    installer("disable")
    assert config.read_bytes() == text
    installer("remove")
    assert files(installer.root) == before


def test_lines_are_swapped_in_their_own_file_and_filter(installer):
    config = installer.on_a_pi("include panel.txt\ndtparam=dc-gpio=24\n", PI5)
    included = installer.put("boot/firmware/panel.txt", f"[pi4]\n{FBTFT},ssd1306\n[pi5]\n{DBI}\n")
    before = files(installer.root)
    installer("migrate --apply")
    assert re.search(rf"\[pi4\]\n{FBTFT},ssd1306\n\[pi5\]\n#.*\ndtoverlay=tftdrm-dcs-spi4",
                     included.read_text())
    assert "\ndtparam" not in config.read_text()
    installer("remove")
    assert files(installer.root) == before


@pytest.mark.parametrize("text, message", [
    (f"{FBTFT},ssd1306,dc_pin=24", "ssd1306: .*stay with fbtft"),
    (f"{FBTFT},st7789v,dc_pin=24,startbyte=0x70", "startbyte=0x70"),
    (f"{FBTFT},st7789v,dc_pin=24,buswidth=16", "buswidth=16"),
    (f"{FBTFT},st7789v,dc_pin=24,rotate=45", "rotate=45"),
    (f"{FBTFT},st7789v,dc_pin=24,gamma=00 01", "gamma=00 01: .*two curves"),
    (f"{FBTFT},ili9481,dc_pin=24", "ili9481: .*--init"),
    (f"{FBTFT},admatec_c-berry28,dc_pin=24", "st7789v: .*--init"),
    (f"{FBTFT},st7789v", "dc_pin"),
    (f"{FBTFT},dc_pin=24", "no controller"),
    (f"{DBI},rotate=90", "rotate, of"),
    (f"{DBI}\ndtparam=rotation=90", "rotation, of"),
    (f"{DBI}\ndtparam=width=240,spi=on", "spi, of"),
    (f"{DBI},speed=32MHz", "speed=32MHz"),
    (f"{DBI},compatible=ilitek-ili9341", "compatible"),
    (f"{DBI},backlight-gpio=12,backlight-pwm", "backlight-gpio=12"),
    (f"{DBI},dc-gpio=24,reset-gpio=24", "GPIO 24"),
    (f"{DBI}\n[pi4]\ndtparam=width=240", "another .filter"),
    (f"{DBI}\n[pi4]\ndtoverlay=dwc2\n[all]\ndtparam=width=240", "on some boards"),
    (DBI + ",width=240" * 8, "ignores the end"),
    (f"{DBI}\ndtoverlay=tftdrm-wf0200-spi4", "same chip select"),
    ("dtoverlay=pitft28-resistive", "there is no .*pitft28-resistive.dtbo"),
])
def test_what_cannot_be_carried_over_is_named_and_nothing_changes(installer, text, message):
    installer.on_a_pi(text, PI4)
    assert re.search(message, installer.refusal("migrate --apply"))


@pytest.mark.parametrize("line, mode, size", [
    ("ili9341", "3640", "width=240,height=320,ram-height=320"),
    ("rpi-display,rotate=90", "36e8", "width=320,height=240,ram-height=320"),
    ("ili9481,rotate=270", "3623", "width=480,height=320"),
    ("st7735r,height=128,rotate=270,bgr", "36a8", "width=128,height=128")])
def test_a_given_list_takes_the_place_of_fbtfts(installer, line, mode, size):
    config = installer.on_a_pi(f"{FBTFT},dc_pin=24,{line}\n")
    installer(f"migrate --apply --init {installer.put('list', 'init=-1,0x3a,0x55,-3')}")
    assert sorted(our_line(config)[1]) == sorted(f"{WIRED},{MADE},{size}".split(","))
    assert (installer.root / "lib/firmware/tftdrm-spi0-0.bin").read_bytes() == \
        compiled("3a55", mode)


def test_other_brightness_levels_are_pointed_out(installer):
    installer.on_a_pi(f"{DBI},backlight-pwm,backlight-def-brightness=8\n")
    assert "another curve" in installer("migrate")


def test_going_back_names_the_init_file_that_was_replaced(installer):
    installer.on_a_pi(f"{DBI},dc-gpio=25\n")
    installer.put("lib/firmware/panel.bin", compiled("3a55"))
    installer("migrate --apply")
    installer(f"enable dcs spi4 --init {installer.put('panel.txt', 'command 0x3a 0x66')}")
    assert re.search("panel.bin stays .*/panel.bin.tftdrm-backup", installer("disable"))


def test_the_example_on_the_page_is_what_it_prints(installer):
    shown = re.search(r"```diff\n(.*?)```", PAGE, re.S)[1]
    installer.on_a_pi("\n".join(re.findall(r"(?m)^- (.*)", shown)))
    assert shown in installer("migrate")


def test_the_pages_names_exist():
    rows = re.findall(r"(?m)^\|.*\| (.*) \|$", PAGE.partition("### By hand")[2])
    names = set(re.findall(r"`([a-z][-a-z]+)(?:=\w+)?`", " ".join(rows)))
    assert len(names) > 8
    assert names <= trees.parameters_of("st7789v", "spi4")
