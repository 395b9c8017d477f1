# SPDX-License-Identifier: GPL-2.0-only
"""The nodes that Raspberry Pi's mipi-dbi-spi and fbtft overlays make, for a card without them."""

import re

from tftdrm_overlay.errors import Refusal
from tftdrm_overlay.init.olddrivers import DRIVERS
from tftdrm_overlay.tree import fdt, merge, overrides
from tftdrm_overlay.tree.fdt import Node, TreeError

CHIP_SELECTS = "spi0-0 spi0-1 spi1-0 spi1-1 spi1-2 spi2-0 spi2-1 spi2-2".split()
DEFAULT_HZ = 32_000_000
MIPI_DBI_SIZE = {"width": 320, "height": 240}
MIPI_DBI_TIMING = {"width": "hactive", "height": "vactive", "x-offset": "hback-porch",
                   "y-offset": "vback-porch", "clock-frequency": "clock-frequency"}
PWM = {"backlight-pwm-chan": 0, "backlight-pwm-gpio": 18, "backlight-pwm-func": 2,
       "backlight-def-brightness": 15}

# Each of fbtft's DCS chips, and its compatible
CHIPS = {driver.name.removeprefix("fb_"): compatible for compatible, driver in DRIVERS.items()
         if driver.is_fbtft and not compatible.startswith("fbtft,")}
# fbtft's named displays on those chips. What they set wins over the line's own parameters.
# The lists of pitft and waveshare32b have the values of the driver's own sequence.
DISPLAYS = {
    "adafruit18": "st7735r speed=32000000",
    "adafruit22": "hx8340bn speed=32000000 buswidth=9 bgr",
    "adafruit22a": "ili9340 speed=32000000 bgr",
    "adafruit28": "ili9341 speed=32000000 bgr",
    "admatec_c-berry28": "st7789v speed=48000000 init",
    "mi0283qt-9a": "ili9341 speed=32000000 buswidth=9 bgr",
    "nokia5110": "ili9163 speed=12000000 bgr",
    "piscreen": "ili9486 speed=32000000 regwidth=16 bgr",
    "pitft": "ili9340 speed=32000000 bgr",
    "rpi-display": "ili9341 speed=32000000 bgr",
    "sainsmart18": "st7735r speed=32000000",
    "tm022hdh26": "ili9341 speed=32000000 bgr",
    "tontec35_9481": "ili9481 speed=128000000 cpha cpol bgr",
    "tontec35_9486": "ili9486 speed=128000000 cpha cpol bgr",
    "waveshare32b": "ili9340 speed=48000000 bgr",
}
# Its other chips and displays, which need commands other than DCS's to draw or to turn.
NOT_DCS = """bd663474 hx8347d ili9320 ili9325 pcd8544 ra8875 s6d1121 seps525 sh1106 ssd1289 ssd1305
    ssd1306 ssd1325 ssd1331 ssd1351 tls8204 uc1611 uc1701 upd161704 adafruit13m dogs102
    er_tftm050_2 er_tftm070_5 ew24ha0 ew24ha0_9bit freetronicsoled128 hy28a hy28b itdb28_spi
    mi0283qt-2 nokia3310 nokia3310a pioled sainsmart32_spi tinylcd35 waveshare22""".split()
FBTFT_PINS = {"reset_pin": "reset-gpio", "dc_pin": "dc-gpio", "led_pin": "backlight-gpio"}
NEEDLESS = ("fps", "txbuflen", "debug")
FBTFT_NUMBERS = "width height regwidth buswidth rotate startbyte".split()

SHARED = [*CHIP_SELECTS, "speed", "cpha", "cpol"]
PARAMETERS = {
    "mipi-dbi-spi": {*SHARED, *PWM, *MIPI_DBI_TIMING, *FBTFT_PINS.values(),
                     *"compatible write-only width-mm height-mm backlight-pwm".split()},
    "fbtft": {*SHARED, *CHIPS, *DISPLAYS, *NOT_DCS, *FBTFT_PINS, *NEEDLESS, *FBTFT_NUMBERS,
              "bgr", "gamma"},
}


class Given:
    """A line's parameters, in the order in which each was last given."""

    def __init__(self, parameters: list[str]) -> None:
        self.values: dict[str, str] = {}
        self.add(parameters)

    def add(self, parameters: list[str]) -> None:
        for name, has_value, value in (each.partition("=") for each in parameters):
            self.values.pop(name, None)
            self.values[name] = value if has_value else "on"

    def __contains__(self, name: str) -> bool:
        return name in self.values

    def number(self, name: str, default: int = 0) -> int:
        try:
            return overrides.number(self.values[name]) if name in self else default
        except TreeError as error:
            raise self.refusal(name, str(error)) from None

    def last_of(self, names: list[str]) -> str:
        return next((name for name in reversed(self.values) if name in names), "")

    def refusal(self, name: str, reason: str) -> Refusal:
        value = self.values.get(name, "on")
        return Refusal(f"cannot carry over {name}{f'={value}' * (value != 'on')}: {reason}")


def _set(node: Node, name: str, *cells: int) -> None:
    if any(cell >> 32 for cell in cells):
        raise Refusal(f"cannot carry over {name}: {max(cells)} is too large for it")
    node.props[name] = fdt.pack(cells)


def _set_gpio(node: Node, name: str, line: int, flags: int = 0) -> None:
    _set(node, name, merge.label(node.root.labelled("gpio")).phandle, line, flags)


def _add_display(root: Node, name: str, given: Given) -> Node:
    host, _, chip_select = (given.last_of(CHIP_SELECTS) or "spi0-0").partition("-")
    root.labelled(host).set_strings("status", "okay")
    node = root.labelled(host).ensure(f"{name}@{chip_select}")
    _set(node, "reg", int(chip_select))
    _set(node, "spi-max-frequency", given.number("speed", DEFAULT_HZ))
    for mode in filter(given.number, ("cpol", "cpha")):
        _set(node, f"spi-{mode}")
    return node


def _add_backlight(display: Node, given: Given) -> None:
    root = display.root
    if "backlight-pwm" in given and "backlight-gpio" in given:
        raise given.refusal("backlight-gpio", "backlight-pwm is given too; remove one of them")
    # Whatever its value, backlight-pwm switches the PWM on.
    if "backlight-pwm" in given:
        channel, line, function, level = (given.number(*each) for each in PWM.items())
        light, pwm = root.ensure("backlight_pwm"), merge.label(root.labelled("pwm"))
        group = merge.label(root.labelled("gpio").ensure("pwm_pins"))
        light.set_strings("compatible", "pwm-backlight")
        _set(light, "pwms", pwm.phandle, channel, 200_000, 0)
        _set(light, "brightness-levels", *range(16))
        _set(light, "default-brightness-level", level)
        _set(group, "brcm,pins", line)
        _set(group, "brcm,function", function)
        _set(pwm, "pinctrl-0", group.phandle)
    elif "backlight-gpio" in given:
        light = root.ensure("backlight_gpio")
        light.set_strings("compatible", "gpio-backlight")
        _set_gpio(light, "gpios", given.number("backlight-gpio"))
    else:
        return
    _set(display, "backlight", merge.label(light).phandle)


def _add_mipi_dbi(root: Node, given: Given) -> None:
    compatibles = re.split(r"\\(?:0{1,3}|x00)",
                           given.values.get("compatible", r"panel\0panel-mipi-dbi-spi"))
    if "panel-mipi-dbi-spi" not in compatibles:
        raise given.refusal("compatible", r"without \0panel-mipi-dbi-spi it is for another driver")
    node = _add_display(root, "panel", given)
    node.set_strings("compatible", *compatibles)
    timing = node.ensure("panel-timing")
    for name, prop in MIPI_DBI_TIMING.items():
        _set(timing, prop, given.number(name, MIPI_DBI_SIZE.get(name, 0)))
    for name in "width-mm", "height-mm":
        _set(node, name, given.number(name))
    for name in filter(given.__contains__, ("reset-gpio", "dc-gpio")):
        _set_gpio(node, f"{name}s", given.number(name))
    if given.number("write-only"):
        _set(node, "write-only")
    _add_backlight(node, given)


def _add_fbtft(root: Node, given: Given) -> None:
    for name in filter(given.__contains__, NOT_DCS):
        raise given.refusal(name, "its controller needs commands other than DCS's; stay with fbtft")
    for name in filter(given.__contains__, DISPLAYS):
        given.add(DISPLAYS[name].split())
    if not (chip := given.last_of(list(CHIPS))):
        raise Refusal("the fbtft line names no controller or display")

    node = _add_display(root, "display", given)
    node.set_strings("compatible", "fbtft,adafruit18" if "adafruit18" in given else CHIPS[chip])
    for name in FBTFT_NUMBERS:
        _set(node, name, given.number(name, 8 * (name == "buswidth")))
    for name in filter(given.__contains__, FBTFT_PINS):
        _set_gpio(node, name.replace("_pin", "-gpios"), given.number(name), name == "reset_pin")
    if given.number("bgr"):
        _set(node, "bgr")
    if "gamma" in given:
        node.set_strings("gamma", given.values["gamma"])
    # Its list is only in the overlay. An empty one is refused, unless --init takes its place.
    if "init" in given:
        _set(node, "init")


def imitate(root: Node, name: str, parameters: list[str]) -> None:
    """Add what the overlay of that name would."""
    (_add_fbtft if name == "fbtft" else _add_mipi_dbi)(root, Given(parameters))
