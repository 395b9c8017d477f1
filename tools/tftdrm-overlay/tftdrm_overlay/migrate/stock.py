# SPDX-License-Identifier: GPL-2.0-only
"""What the parameters of Raspberry Pi's mipi-dbi-spi and fbtft overlays mean, in ours."""

import re
from dataclasses import dataclass, field

from tftdrm_overlay.errors import Refusal
from tftdrm_overlay.init import initfile
from tftdrm_overlay.init.initfile import Step
from tftdrm_overlay.tree import overrides
from tftdrm_overlay.tree.fdt import TreeError

CHIP_SELECTS = "spi0-0 spi0-1 spi1-0 spi1-1 spi1-2 spi2-0 spi2-1 spi2-2".split()
DEFAULT_HZ = 32_000_000
MIPI_DBI_SIZE = {"width": 320, "height": 240}
PWM = ("backlight-pwm-chan", "backlight-pwm-gpio", "backlight-pwm-func", "backlight-def-brightness")

BGR = 0x08


@dataclass
class Chip:
    """One of fbtft's drivers for a DCS chip: its size, and its 36h at each rotate."""
    width: int
    height: int
    address_modes: tuple[int, int, int, int]
    bgr_bit: int = BGR


CHIPS = {
    "hx8340bn": Chip(176, 220, (0x00, 0xa0, 0xc0, 0x60)),
    "hx8353d": Chip(128, 160, (0xc0, 0x60, 0x00, 0xa0)),
    "hx8357d": Chip(320, 480, (0xc8, 0xa8, 0x08, 0x68)),
    "ili9163": Chip(128, 128, (0x08, 0x68, 0xc8, 0xa8), bgr_bit=0x04),
    "ili9340": Chip(240, 320, (0x40, 0xe0, 0x80, 0x20)),
    "ili9341": Chip(240, 320, (0x40, 0xe0, 0x80, 0x30)),
    "ili9481": Chip(320, 480, (0x01, 0x20, 0x02, 0x23)),
    "ili9486": Chip(320, 480, (0x80, 0x20, 0x40, 0xe0)),
    "s6d02a1": Chip(128, 160, (0xc0, 0x60, 0x00, 0xa0)),
    "st7735r": Chip(128, 160, (0xc0, 0x60, 0x00, 0xa0)),
    "st7789v": Chip(240, 320, (0x00, 0xa0, 0xc0, 0x60)),
}
# fbtft's named displays on those chips. What they set wins over the line's own parameters.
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

SHARED = [*CHIP_SELECTS, "speed", "cpha", "cpol", "width", "height"]
PARAMETERS = {
    "mipi-dbi-spi": {*SHARED, *PWM, *"""compatible write-only x-offset y-offset clock-frequency
        width-mm height-mm reset-gpio dc-gpio backlight-gpio backlight-pwm""".split()},
    "fbtft": {*SHARED, *CHIPS, *DISPLAYS, *NOT_DCS, *FBTFT_PINS, *NEEDLESS,
              *"regwidth buswidth rotate bgr startbyte gamma".split()},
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


@dataclass
class Equivalent:
    panel: str
    bus: str
    parameters: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    init_files: dict[str, bytes] = field(default_factory=dict)

    def set(self, name: str, value: object) -> None:
        self.parameters.append(f"{name}={value}")

    def carry(self, given: Given, *names: str) -> None:
        """Numbers for which 0 is the same as none."""
        self.parameters += [f"{name}={given.number(name)}" for name in names if given.number(name)]


def _on_spi(given: Given, panel: str, pins: dict[str, str]) -> Equivalent:
    """The stock overlays have no pins by default, and ours have three."""
    lines = {ours: given.number(theirs) for theirs, ours in pins.items() if theirs in given}
    result = Equivalent(panel, "spi4" if "dc-gpio" in lines else "spi3")
    result.parameters.append(given.last_of(CHIP_SELECTS) or "spi0-0")
    result.set("speed", given.number("speed", DEFAULT_HZ))
    result.parameters += [name for name in ("cpol", "cpha") if given.number(name)]
    for name, line in lines.items():
        result.set(name, line)
    result.parameters += ["no-reset"] * ("reset-gpio" not in lines)
    result.parameters += ["no-backlight"] * ("backlight-gpio" not in lines
                                             and "backlight-pwm" not in given)
    return result


def from_mipi_dbi(given: Given) -> Equivalent:
    name, *others = re.split(r"\\(?:0{1,3}|x00)",
                             given.values.get("compatible", r"panel\0panel-mipi-dbi-spi"))
    if "panel-mipi-dbi-spi" not in (name, *others):
        raise given.refusal("compatible", r"without \0panel-mipi-dbi-spi it is for another driver")
    if "backlight-pwm" in given and "backlight-gpio" in given:
        raise given.refusal("backlight-gpio", "backlight-pwm is given too; remove one of them")

    result = _on_spi(given, "dcs", {name: name for name in FBTFT_PINS.values()})
    # Whatever its value, the stock parameter switches the PWM on.
    if "backlight-pwm" in given:
        result.parameters.append("backlight-pwm")
        for each in filter(given.__contains__, PWM):
            result.set(each, given.number(each))
        result.notes.append("The brightness levels are 0 to 15 as before, but those between the "
                            "ends lie on another curve; check the one that you use.")
    result.set("firmware-name", f"{name}.bin")
    for axis, pixels in MIPI_DBI_SIZE.items():
        result.set(axis, given.number(axis, pixels))
    result.carry(given, "x-offset", "y-offset", "width-mm", "height-mm", "clock-frequency")
    if not given.number("write-only"):
        result.notes.append("The panel will not be read. If its SDO is wired, add write-only=off, "
                            "and the driver notices a reset.")
    return result


def _fbtft_chip(given: Given, notes: list[str]) -> str:
    """Also adds a named display's settings to `given`."""
    for name in filter(given.__contains__, NOT_DCS):
        raise given.refusal(name, "its controller needs commands other than DCS's; stay with fbtft")
    for name in filter(given.__contains__, DISPLAYS):
        speed = given.number("speed")
        given.add(DISPLAYS[name].split())
        if speed not in (0, given.number("speed")):
            notes.append(f"With {name}, fbtft's overlay ignores speed={speed}; so does this.")
    for name, plain in ("regwidth", 8), ("startbyte", 0):
        if given.number(name) not in (0, plain):
            raise given.refusal(name, "the drivers send plain bytes only; stay with fbtft")
    if given.number("buswidth", 8) not in (8, 9):
        raise given.refusal("buswidth", "SPI has 8 or 9 bits")
    if given.number("buswidth", 8) == 8 and "dc_pin" not in given:
        raise Refusal("the fbtft line lacks dc_pin, or buswidth=9 for a panel without D/C")
    if given.number("rotate") not in (0, 90, 180, 270):
        raise given.refusal("rotate", "use 0, 90, 180 or 270")
    if chip := given.last_of(list(CHIPS)):
        return chip
    raise Refusal("the fbtft line names no controller or display")


def _with_built_in_sequence(result: Equivalent, given: Given, mode: int) -> None:
    """fbtft draws from the corner of the RAM at which its 36h starts, whatever the size."""
    ram = CHIPS["st7789v"]
    for size, offset, whole, mirrored in (("width", "x-offset", ram.width, mode & 0x40),
                                          ("height", "y-offset", ram.height, mode & 0x80)):
        if 0 != given.number(size) != whole:
            result.carry(given, size)
            if mirrored and given.number(size) < whole:
                result.set(offset, whole - given.number(size))
    result.parameters += ["invert-colors", *["swap-red-blue"] * bool(given.number("bgr"))]
    if rotate := given.number("rotate"):
        result.set("rotation", 360 - rotate)
    result.notes.append("fbtft sets voltages and gamma of its own, where this leaves the chip's. "
                        "If colours look pale, give your glass's sequence with --init.")


def _with_init_file(result: Equivalent, given: Given, chip: Chip, mode: int,
                    init: list[Step]) -> None:
    """fbtft sets the address mode after any sequence, so the new file ends with that."""
    if "gamma" in given and initfile.last_value(init, 0xe0) is None:
        raise given.refusal("gamma", "add its curves to the init file, as commands 0xe0 and 0xe1")
    name = f"tftdrm-{result.parameters[0]}.bin"
    mode ^= chip.bgr_bit * bool(given.number("bgr"))
    result.init_files[name] = initfile.encode([*init, Step(initfile.ADDRESS_MODE, bytes([mode]))],
                                              "the init file")
    size = [given.number("width") or chip.width, given.number("height") or chip.height]
    result.set("firmware-name", name)
    for axis, pixels in zip(("width", "height"), size[::-1] if mode & initfile.LANDSCAPE else size):
        result.set(axis, pixels)
    result.notes.append(f"{name} is your sequence and then 36h = {mode:02x}, which is fbtft's for "
                        "this rotate and bgr.")


def from_fbtft(given: Given, init: list[Step] | None) -> Equivalent:
    notes: list[str] = []
    display = given.last_of(list(DISPLAYS))
    chip = _fbtft_chip(given, notes)
    if not init and (chip != "st7789v" or "init" in given or "gamma" in given):
        raise given.refusal(display or ("gamma" if chip == "st7789v" else chip),
                            f"it needs an init file; give the {chip.upper()} sequence of your "
                            "panel with --init FILE, as migrating.md describes")

    pins = {theirs: ours for theirs, ours in FBTFT_PINS.items()
            if theirs != "dc_pin" or given.number("buswidth") != 9}
    result = _on_spi(given, "dcs" if init else chip, pins)
    result.notes += notes + [f"{name} is dropped: changes are sent as they come."
                             for name in NEEDLESS if name in given]
    mode = CHIPS[chip].address_modes[given.number("rotate") // 90]
    if init:
        _with_init_file(result, given, CHIPS[chip], mode, init)
    else:
        _with_built_in_sequence(result, given, mode)
    return result
