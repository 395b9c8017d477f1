# SPDX-License-Identifier: GPL-2.0-only
"""Chips and modules as they are sold, on the board with what the installer makes of their names.

The facts are written down from the makers' software, and are not read from catalog/. A screen is
stated by the address mode with which that software shows an upright picture.
"""
import contextlib
import io
import tempfile
from pathlib import Path
from typing import NamedTuple

from models import Glass

from . import dtparam
from .spec import Spec


class Product(NamedTuple):
    """`rotation` is the picture that its maker's software starts with."""
    chip: str
    glass: Glass
    pins: dict = {"dc": 25, "reset": 27, "backlight": 18}
    rotation: int = 0
    bus: str = "spi4"
    cs: int = 0
    fast_converter: bool = False
    # Its maker clocks the chip above its rating.
    overclocked: bool = False


def at_48(width, height, **more):
    return Glass(width, height, bgr=True, mirror_x=True, **more)


def at_88(**more):
    return Glass(320, 480, bgr=True, mirror_y=True, **more)


def hat(chip, rotation=270, fast=False, inverted=False, **more_pins):
    return Product(chip, at_88(inverted=inverted), {"dc": 24, "reset": 25, **more_pins}, rotation,
                   "spi16", fast_converter=fast)


def ili9341(pins, rotation, bus="spi4"):
    return Product("ili9341", at_48(240, 320), pins, rotation, bus, fast_converter=bus == "spi16",
                   overclocked=bus == "spi4")


def st7789(width, height, x=0, y=0, **more):
    return Product("st7789v", Glass(width, height, x, y, inverted=True), **more)


SMALL_HAT = {"dc": 25, "reset": 27, "backlight": 24}
PIMORONI = {"dc": 9, "backlight": 13}
ST7735_AT_C0 = {"mirror_x": True, "mirror_y": True}
ST7796_HAT = Product("st7796", at_48(320, 480, inverted=True),
                     {"dc": 22, "reset": 27, "backlight": 18}, overclocked=True)

PRODUCTS = {
    "gc9a01": Product("gc9a01", at_48(240, 240, inverted=True)),
    "hx8357d": Product("hx8357d", at_48(320, 480)),
    "ili9341": Product("ili9341", at_48(240, 320)),
    "ili9486": Product("ili9486", at_88()),
    "st7735": Product("st7735", Glass(128, 160, 2, 1, **ST7735_AT_C0)),
    "st7735r": Product("st7735r", Glass(128, 160, **ST7735_AT_C0)),
    "st7789": st7789(240, 320),
    "st7796": Product("st7796", at_48(320, 480)),

    "waveshare32b": ili9341({"dc": 22, "reset": 27}, 90),
    "waveshare32c": ili9341({"dc": 22, "reset": 27}, 90, "spi16"),
    "waveshare35a": hat("ili9486"),
    "waveshare35b": hat("ili9486", inverted=True),
    "waveshare35b-v2": hat("ili9486", inverted=True),
    "waveshare35c": hat("ili9486", fast=True),
    "waveshare35f": ST7796_HAT,
    "waveshare35g": ST7796_HAT,
    "waveshare4a": hat("ili9486"),
    "waveshare4c": hat("st7796", 90, fast=True),
    "tft9341": ili9341({"dc": 22, "reset": 27}, 90),
    "tft35a": hat("ili9486"),
    "mhs32": ili9341({"dc": 22, "reset": 27}, 90, "spi16"),
    "mhs35": hat("ili9486", fast=True),
    "mhs35ips": hat("st7796", fast=True, inverted=True),
    "mhs395": hat("st7796", fast=True),
    "piscreen": hat("ili9486", 90, backlight=22),

    "pitft22": ili9341({"dc": 25}, 270),
    "pitft24rv2": ili9341({"dc": 25, "reset": 23, "backlight": 18}, 90),
    "pitft28-capacitive": ili9341({"dc": 25}, 270),
    "pitft28-resistive": ili9341({"dc": 25}, 270),
    "pitft35-resistive": Product("hx8357d", at_48(320, 480), {"dc": 25}, 90, overclocked=True),
    "minipitft114": st7789(135, 240, 52, 40, pins={"dc": 25, "backlight": 22}, rotation=90),
    "minipitft13": st7789(240, 240, pins={"dc": 25, "backlight": 22}),
    "tftbonnet13": st7789(240, 240, pins={"dc": 25, "backlight": 26}),

    "displayhatmini": st7789(240, 320, pins=PIMORONI, rotation=270, cs=1),
    "pirate-audio": st7789(240, 240, pins=PIMORONI, cs=1),
    # Its backlight, on GPIO 22, is active low, which the models' is not.
    "whisplay": Product("st7789v",
                        Glass(240, 280, 0, 20, inverted=True, mirror_x=True, mirror_y=True),
                        {"dc": 27, "reset": 4}),

    "waveshare-1in3-hat": st7789(240, 240, pins=SMALL_HAT, rotation=90),
    "waveshare-1in44-hat": Product("st7735", Glass(128, 128, 2, 1, bgr=True), SMALL_HAT, 90),
    "waveshare-0in96": Product("st7735", Glass(80, 160, 26, 1, inverted=True, bgr=True),
                               rotation=270),
    "waveshare-1in14": st7789(135, 240, 52, 40, rotation=90),
    "waveshare-1in28": Product("gc9a01", at_48(240, 240, inverted=True)),
    "waveshare-1in3": st7789(240, 240, rotation=90),
    "waveshare-1in47": st7789(172, 320, 34),
    "waveshare-1in54": st7789(240, 240, rotation=90),
    "waveshare-1in69": st7789(240, 280, 0, 20),
    "waveshare-1in8": Product("st7735", Glass(128, 160, 2, 1, **ST7735_AT_C0), rotation=270),
    "waveshare-1in9": st7789(170, 320, 35),
    "waveshare-2in0": st7789(240, 320),
    "waveshare-2in4": Product("ili9341", at_48(240, 320), overclocked=True),
}


def _install(root, overlays, arguments):
    """Returns the overlay's name and its parameters, as they stand in config.txt."""
    config = root / "boot/firmware/config.txt"
    (config.parent / "overlays").mkdir(parents=True)
    config.touch()
    with contextlib.redirect_stdout(io.StringIO()):
        status = dtparam.installer("cli").main(
            ["--root", str(root), "--overlays", str(overlays), "enable", *arguments])
    assert status == 0, f"tftdrm-overlay refused {arguments}"
    lines = [line for line in config.read_text().splitlines() if not line.startswith("#")]
    name, *parameters = ",".join(line.partition("=")[2] for line in lines).split(",")
    return name, parameters


def installed(label, name, rotation=None, bus=None, touch=None):
    """The product's Spec, and the files that the installer wrote for the guest."""
    product = PRODUCTS[name]
    arguments = [name, *filter(None, [bus]), *[f"rotation={rotation}"] * (rotation is not None)]
    bus, rotation = bus or product.bus, product.rotation if rotation is None else rotation
    overlay = dtparam.shipped("dcs", bus)
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder)
        chosen, parameters = _install(root, overlay.parents[1], arguments)
        files = {f"/{path.relative_to(root)}": path.read_bytes()
                 for path in root.glob("lib/firmware/**/*.bin")}
    assert chosen == overlay.stem

    # With file_turn and no firmware, the Spec adds no parameter of its own.
    spec = Spec(label, product.chip, bus, rotation, file_turn=rotation, glass=product.glass,
                pins=product.pins, wired=" ".join(product.pins.keys() - {"dc"}), cs=product.cs,
                model={"fast_converter": product.fast_converter}, overlay=parameters,
                touch=touch)
    spec.driven_as, spec.firmware = "dcs", None
    return spec, files
