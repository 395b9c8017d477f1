# SPDX-License-Identifier: GPL-2.0-only
"""A set-up that migrate has converted does what the real old driver did with the old overlay."""

import contextlib
from dataclasses import dataclass, field

import pytest

from bench import peers
from board import Board, Spec, Touch, dtparam, pictures
from board.described import compiled, timing
from install import vendors
from install.installer import Installer, our_line
from install.vendors import DRM_PINS, FBTFT, FT6236, HAT, XPT2046, backlight, on_i2c, on_spi
from models import Glass
from models.pictures import assert_same_picture

# None is our overlays' default.
PINS = {"reset": 25, "dc": 24, "backlight": 12}
LED = {"led-gpios": "<&gpio 12 0>"}
MIPI_DBI = '"strip", "panel-mipi-dbi-spi"'
MIPI_DBI_NODE = {**DRM_PINS, "write-only": True, "width-mm": 30, "height-mm": 40}
GAMMA = '"ff 01 02 03 04 05 06 07 08 09 0a 0b 0c ff;00,01,02,03,04,05,06,07,08,09,0a,0b,0c,0d"'
# The makers' own commands start here. Those below are the drivers' to send as they need.
FIRST_OF_THE_MAKERS = 0xb0


@dataclass
class Case:
    driver: str
    chip: str
    bus: str
    compatible: str
    properties: dict
    line: str = ""
    more: str = ""
    children: str = ""
    glass: Glass = None
    touch: Touch = None
    file: bytes = None
    is_old: bool = False
    spec: dict = field(default_factory=dict)

    @property
    def blob(self):
        if self.bus == "8080-8":
            return vendors.on_gpios(self.compatible, self.properties)
        blob = vendors.overlay(self.compatible, self.properties, self.more, self.children)
        return vendors.aged(blob) if self.is_old else blob


def small(x, y):
    return Glass(96, 64, x=x, y=y, inverted=True)


QUICK = {
    "hat": Case("fb_ili9486", "ili9486", "spi16", "ilitek,ili9486", HAT, "rotate=90",
                on_spi({**XPT2046, "ti,swap-xy": True}), touch=Touch(noise=0), is_old=True),
    "breakout": Case("fb_st7735r", "st7735r", "spi4", "sitronix,st7735r", {**FBTFT, **LED},
                     "rotate=270"),
    "drm_offsets": Case("st7735r", "st7735", "spi4", "okaya,rh128128t",
                        {**DRM_PINS, "backlight": "<&light>"}, "rotate=180",
                        backlight("<&gpio 12 0>")),
}
SLOW = {
    **{f"ili9341_{turn}": Case("fb_ili9341", "ili9341", "spi4", "ilitek,ili9341",
                               {**FBTFT, "bgr": turn > 90}, f"rotate={turn}")
       for turn in (0, 90, 180, 270)},
    "pitft": Case("fb_ili9340", "ili9341", "spi4", "ilitek,ili9340",
                  {**FBTFT, "bgr": True, "reset-gpios": None}, "rotate=90",
                  on_i2c({**FT6236, "touchscreen-inverted-x": True,
                          "touchscreen-swapped-x-y": True}),
                  touch=Touch("ft6236")),
    "hx8357d": Case("fb_hx8357d", "hx8357d", "spi4", "himax,hx8357d", {**FBTFT, "bgr": True},
                    "rotate=270"),
    "hat_built_in": Case("fb_ili9486", "ili9486", "spi16", "ilitek,ili9486", {**HAT, "init": None},
                         "rotate=180", on_spi({
                             **XPT2046, "ti,x-min": "/bits/ 16 <200>",
                             "ti,x-max": "/bits/ 16 <3900>", "touchscreen-inverted-x": True}),
                         touch=Touch(noise=0)),
    "hat_ili9341": Case("fb_ili9340", "ili9341", "spi16", "ilitek,ili9340", {**HAT, "init": None}),
    "hat_st7796": Case("fb_ili9486", "st7796", "spi16", "ilitek,ili9486", HAT, "rotate=270"),
    "round": Case("fb_ili9340", "gc9a01", "spi4", "ilitek,ili9340", {
        **FBTFT, "width": 240, "height": 240, "bgr": True,
        "init": "<0x10000fe 0x10000ef 0x100003a 0x05 0x1000021 0x1000011 0x2000078 0x1000029>"},
        "rotate=180"),
    "wide_ram": Case("fb_st7735r", "st7735", "spi4", "sitronix,st7735r", FBTFT),
    "corner": Case("fb_st7789v", "st7789v", "spi4", "sitronix,st7789v",
                   {**FBTFT, "width": 96, "height": 64, "gamma": GAMMA}, "rotate=180",
                   glass=small(144, 256)),
    "three_lines": Case("fb_st7789v", "st7789v", "spi3", "sitronix,st7789v",
                        {**FBTFT, "width": 96, "height": 64, "buswidth": 9, "dc-gpios": None},
                        "rotate=270", glass=small(144, 0)),
    "listed": Case("fb_st7789v", "st7789v", "spi4", "sitronix,st7789v", {
        **FBTFT, "width": 96, "height": 64, "bgr": True,
        "init": "<0x1000011 0x2000078 0x100003a 0x55 0x1000036 0x08 0x1000029>"}, "rotate=90",
        glass=small(0, 256)),
    "parallel": Case("fb_st7789v", "st7789v", "8080-8", "sitronix,st7789v",
                     {**FBTFT, "width": 96, "height": 64}, glass=small(0, 0),
                     spec={"unwired": "rd"}),
    "drm_ili9341": Case("ili9341", "ili9341", "spi4", "adafruit,yx240qv29", DRM_PINS, "rotate=90"),
    "drm_mi0283qt": Case("mi0283qt", "ili9341", "spi4", "multi-inno,mi0283qt", DRM_PINS),
    "drm_hat": Case("ili9486", "ili9486", "spi16", "waveshare,rpi-lcd-35", {**HAT, **DRM_PINS},
                    "rotate=90"),
    "drm_hx8357d": Case("hx8357d", "hx8357d", "spi4", "adafruit,yx350hv15",
                        {**DRM_PINS, "reset-gpios": None}, "rotate=90"),
    "drm_st7735r": Case("st7735r", "st7735r", "spi4", "jianda,jd-t18003-t01", DRM_PINS,
                        "rotate=90"),
    "mipi_dbi": Case("panel-mipi-dbi", "ili9341", "spi4", MIPI_DBI, MIPI_DBI_NODE,
                     children=timing(320, 40, 0, 100), glass=Glass(40, 320, x=100),
                     file=compiled("11", "00 78", "3a 55", "c0 23", "36 e8", "29")),
}


def pair(name, case, root):
    """The panel under the old overlay and under our line, and the files that they need."""
    installer = Installer(root, dtparam.shipped("dcs", case.bus).parents[1])
    config = installer.on_a_pi(f"dtoverlay=lcd,{case.line}\n")
    theirs = installer.put("boot/firmware/overlays/lcd.dtbo", case.blob)
    if case.file:
        installer.put("lib/firmware/strip.bin", case.file)
    installer("migrate --apply")

    # Each panel has a host of its own, which stands for SPI0, and a file of its own.
    overlay, parameters = our_line(config)
    parameters = [each.replace("=tftdrm-spi0-0.bin", f"={name}.bin") for each in parameters
                  if each not in ("spi0-0", "touch-spi0-1")]
    files = {f"/lib/firmware/{path.name}".replace("tftdrm-spi0-0", name): path.read_bytes()
             for path in root.glob("lib/firmware/*.bin")}
    wired = ["reset"] * ("no-reset" not in parameters) + \
        ["backlight"] * any(each.startswith("backlight-gpio") for each in parameters)
    shared = {"glass": case.glass, "pins": PINS, "touch": case.touch, "wired": " ".join(wired),
              **case.spec}
    specs = [Spec(f"{name}_old", case.chip, case.bus, overlay_file=theirs, **shared,
                  overlay=[*filter(None, case.line.split(","))],
                  compatible=case.compatible.split(", ")[-1].strip('"')),
             Spec(name, case.chip, case.bus, overlay=parameters, **shared,
                  overlay_file=config.parent / f"overlays/{overlay}.dtbo")]
    for spec in specs:
        spec.driven_as, spec.firmware = "dcs", None
    return specs, files


@contextlib.contextmanager
def booted(cases, folders):
    specs, files = zip(*(pair(name, case, folders.mktemp(name)) for name, case in cases.items()))
    with Board(sum(specs, []), available=sorted({case.driver for case in cases.values()}),
               cmdline=peers.NO_CONSOLE,
               files={path: data for each in files for path, data in each.items()}) as board:
        yield board


@contextlib.contextmanager
def loaded(board, driver):
    """One at a time: they claim each other's names, and fbtft keeps a node's sizes for the next."""
    switches = "/sys/bus/spi/drivers_autoprobe /sys/bus/platform/drivers_autoprobe"
    board.run(f"echo 0 | tee {switches}; modprobe {driver}; echo 1 | tee {switches}")
    try:
        yield
    finally:
        board.run(f"rmmod {driver}")


def observe(panel):
    with panel.bound():
        size = [int(each) for each in panel.attribute("graphics/*/virtual_size").split(",")]
        # fbtft is never dark, and most of its drivers refuse this.
        if not panel.driver.startswith("fb_"):
            panel.blank(False)
        panel.fb_write(pictures.noise(*size, 1))
        panel.settle()
        seen = {"size": size, "picture": panel.model.picture(),
                "commands": [(each.code, each.params) for each in panel.model.commands
                             if each.code >= FIRST_OF_THE_MAKERS]}
    if panel.spec.touch:
        with panel.touch.recording() as seen["touches"]:
            panel.touch.tap(30, 50)
        assert seen["touches"]
    return seen


def assert_the_same(board, name, case):
    with loaded(board, case.driver):
        theirs = observe(board[f"{name}_old"])
    ours = observe(board[name])
    assert len(set(theirs["picture"].flat)) > 32
    assert_same_picture(ours.pop("picture"), theirs.pop("picture"))
    assert ours == theirs


@pytest.fixture(scope="module")
def board(tmp_path_factory):
    with booted(QUICK, tmp_path_factory) as board:
        yield board


@pytest.fixture(scope="module")
def full_board(tmp_path_factory):
    with booted(SLOW, tmp_path_factory) as board:
        yield board


@pytest.mark.parametrize("name", QUICK)
def test_the_picture_the_registers_and_the_touches_stay(board, name):
    assert_the_same(board, name, QUICK[name])


@pytest.mark.slow
@pytest.mark.parametrize("name", SLOW)
def test_they_stay_with_every_driver(full_board, name):
    assert_the_same(full_board, name, SLOW[name])
