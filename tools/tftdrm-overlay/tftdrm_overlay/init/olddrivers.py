# SPDX-License-Identifier: GPL-2.0-only
"""What fbtft and mainline's DRM drivers do with a node: what they send, and where they draw.

The facts are those of Linux 6.12. The compatibles that begin with "fbtft," are Raspberry Pi's.
"""

import re
from dataclasses import dataclass, field, replace
from pathlib import Path

from tftdrm_overlay.errors import Refusal
from tftdrm_overlay.init import initfile, inittext, lists
from tftdrm_overlay.init.initfile import ADDRESS_MODE, LANDSCAPE, PIXEL_FORMAT, Step
from tftdrm_overlay.tree.fdt import Node

BUILT_IN = Path(__file__).with_name("builtin")
ROTATIONS = (0, 90, 180, 270)
BGR, GAMMA = 0x08, 0xe0
RGB565, RGB666 = 0x55, 0x66

Pair = tuple[int, int]


@dataclass(frozen=True)
class Driver:
    name: str
    # The picture at rotation 0, and set_address_mode at each rotation
    size: Pair
    address_modes: tuple[int, int, int, int]
    # The rows of the chip's RAM, where that is certain
    ram_height: int = 0
    # Whether the chip is commonly sold with a screen that is shorter than its RAM
    is_often_cropped: bool = False
    # The same at every rotation
    offsets: Pair = (0, 0)
    size_mm: Pair = (0, 0)
    bus: str = "spi4"
    bgr_bit: int = BGR
    # fbtft's two curves, which it sends after any sequence, and the bits of them that count
    gamma: str = ""
    gamma_mask: bytes = b""

    @property
    def is_fbtft(self) -> bool:
        return self.name.startswith("fb_")

    @property
    def sequence(self) -> Path:
        return BUILT_IN / f"{self.name}.txt"


FB_ST7735R = Driver("fb_st7735r", (128, 160), (0xc0, 0x60, 0x00, 0xa0), gamma_mask=b"\x3f" * 16,
                    gamma="0f 1a 0f 18 2f 28 20 22 1f 1b 23 37 00 07 02 10;"
                          "0f 1b 0f 17 33 2c 29 2e 30 30 39 3f 00 07 03 10")
FB_ADAFRUIT18 = replace(FB_ST7735R, gamma="02 1c 07 12 37 32 29 2d 29 25 2b 39 00 01 03 10;"
                                          "03 1d 07 06 2e 2c 29 2d 2e 2e 37 3f 00 00 02 10")
FB_ST7789V = Driver("fb_st7789v", (240, 320), (0x00, 0xa0, 0xc0, 0x60), 320, is_often_cropped=True,
                    gamma_mask=bytes.fromhex("ff 3f 3f 1f 1f 3f 7f 77 7f 3f 1f 1f 3f 3f"),
                    gamma="d0 05 0a 09 08 05 2e 44 45 0f 17 16 2b 33;"
                          "d0 05 0a 09 08 05 2e 43 45 0f 16 16 2b 33")
ILI9486 = Driver("ili9486", (480, 320), (0xe8, 0x88, 0x28, 0x48), 480, size_mm=(73, 49),
                 bus="spi16")
MINI_PITFT = "fbtft,minipitft13"

# An ST7735's pins give its RAM 132, 160 or 162 rows, so only an offset can tell how many.
DRIVERS = {
    "ilitek,ili9340": Driver("fb_ili9340", (240, 320), (0x40, 0xe0, 0x80, 0x20), 320),
    "ilitek,ili9341": Driver("fb_ili9341", (240, 320), (0x40, 0xe0, 0x80, 0x30), 320,
                             gamma_mask=b"\xff" * 15,
                             gamma="1f 1a 18 0a 0f 06 45 87 32 0a 07 02 07 05 00;"
                                   "00 25 27 05 10 09 3a 78 4d 05 18 0d 38 3a 1f"),
    "ilitek,ili9486": Driver("fb_ili9486", (320, 480), (0x80, 0x20, 0x40, 0xe0), 480),
    "himax,hx8357d": Driver("fb_hx8357d", (320, 480), (0xc8, 0xa8, 0x08, 0x68), 480),
    "sitronix,st7735r": FB_ST7735R,
    "fbtft,sainsmart18": FB_ST7735R,
    "fbtft,adafruit18": FB_ADAFRUIT18,
    "fbtft,adafruit18_green": replace(FB_ADAFRUIT18, offsets=(2, 1), ram_height=162,
                                      is_often_cropped=True),
    "sitronix,st7789v": FB_ST7789V,
    MINI_PITFT: FB_ST7789V,

    # These have no file in builtin/, so they need a sequence from the user.
    "himax,hx8340bn": Driver("fb_hx8340bn", (176, 220), (0x00, 0xa0, 0xc0, 0x60)),
    "himax,hx8353d": Driver("fb_hx8353d", (128, 160), (0xc0, 0x60, 0x00, 0xa0)),
    "ilitek,ili9163": Driver("fb_ili9163", (128, 128), (0x08, 0x68, 0xc8, 0xa8), bgr_bit=0x04),
    "ilitek,ili9481": Driver("fb_ili9481", (320, 480), (0x01, 0x20, 0x02, 0x23)),
    "samsung,s6d02a1": Driver("fb_s6d02a1", (128, 160), (0xc0, 0x60, 0x00, 0xa0)),

    "adafruit,yx240qv29": Driver("ili9341", (240, 320), (0x48, 0x28, 0x88, 0xe8), 320,
                                 size_mm=(37, 49)),
    "multi-inno,mi0283qt": Driver("mi0283qt", (320, 240), (0xe8, 0x88, 0x28, 0x48), 320,
                                  size_mm=(58, 43)),
    "waveshare,rpi-lcd-35": ILI9486,
    "ozzmaker,piscreen": ILI9486,
    "adafruit,yx350hv15": Driver("hx8357d", (320, 480), (0xc0, 0xa0, 0x00, 0x60), 480,
                                 size_mm=(60, 75)),
    "jianda,jd-t18003-t01": Driver("st7735r", (128, 160), (0xc0, 0x60, 0x00, 0xa0),
                                   size_mm=(28, 35)),
    "okaya,rh128128t": Driver("st7735r", (128, 128), (0xc8, 0x68, 0x08, 0xa8), offsets=(2, 3),
                              size_mm=(25, 26)),
}


@dataclass
class Screen:
    """What a driver makes of a node. The sizes and offsets follow the last address mode."""
    bus: str
    steps: list[Step]
    size: Pair
    offsets: Pair = (0, 0)
    size_mm: Pair = (0, 0)
    ram_height: int = 0
    notes: list[str] = field(default_factory=list)

    @property
    def parameters(self) -> list[str]:
        names = "width height x-offset y-offset width-mm height-mm ram-height".split()
        values = (*self.size, *self.offsets, *self.size_mm, self.ram_height)
        return [f"{name}={value}" for name, value in zip(names, values) if value]


def cannot_carry(what: str, reason: str) -> Refusal:
    return Refusal(f"cannot carry over {what}: {reason}")


def driver_of(node: Node) -> Driver | None:
    """SPI drivers also take a compatible by what follows its comma."""
    compatibles = node.strings("compatible")
    # fbtft gives up on such a node, and the DRM driver has this name too.
    if compatibles == ["ilitek,ili9486"] and "rotation" in node.props and \
            "buswidth" not in node.props:
        return ILI9486
    by_model = {name.partition(",")[2]: driver for name, driver in DRIVERS.items()}
    found = [*map(DRIVERS.get, compatibles),
             *(by_model.get(name.rpartition(",")[2]) for name in compatibles[:1])]
    return next(filter(None, found), None)


def fbtft_bus(node: Node) -> str:
    bus_width, register_width = node.cell("buswidth"), node.cell("regwidth") or 8
    if start := node.cell("startbyte"):
        raise cannot_carry(f"startbyte={start:#x}", "there is no such bus here; stay with fbtft")
    if not bus_width:
        raise cannot_carry("a node without buswidth", "fbtft needs it; add buswidth = <8>")
    buses = {(8, 8): "8080-8", (16, 16): "8080-16"} if "db-gpios" in node.props else \
        {(8, 8): "spi4", (9, 8): "spi3", (8, 16): "spi16"}
    if (bus_width, register_width) not in buses:
        raise cannot_carry(f"buswidth={bus_width} with regwidth={register_width}",
                           "there is no such bus here; stay with fbtft")
    return buses[bus_width, register_width]


def listed_steps(node: Node) -> list[Step]:
    """A chip sees only the low byte of a value, on a 16-bit bus too."""
    steps: list[Step] = []
    is_open = False
    for cell in node.cells("init"):
        if cell & lists.CELL_COMMAND:
            steps.append(Step(cell & 0xff))
        elif cell & lists.CELL_DELAY:
            steps += initfile.pause(cell & 0xffff)
        elif not is_open or cell >> 16 or len(steps[-1].parameters) == 63:
            raise cannot_carry(f"{cell:#x} in the init list", "fbtft refuses it too; correct it")
        elif steps[-1].command != initfile.NOP:
            steps[-1] = Step(steps[-1].command, steps[-1].parameters + bytes([cell & 0xff]))
        is_open = bool(cell & lists.CELL_COMMAND) or not cell & lists.CELL_DELAY
    return steps


def with_format(steps: list[Step], sent: int, notes: list[str]) -> list[Step]:
    """Those drivers send one format whatever the sequence says, where ours go by the sequence."""
    said = initfile.last_value(steps, PIXEL_FORMAT)
    if said is None or said & 7 == sent & 7 or (sent, said & 7) == (RGB666, 7):
        return steps
    notes.append(f"The sequence sets the pixel format {said:#04x}, but the old driver sends "
                 f"{sent:#04x}. The new init file ends by setting that.")
    return [*steps, Step(PIXEL_FORMAT, bytes([sent]))]


def _gamma_steps(driver: Driver, text: str) -> list[Step]:
    curves = [curve.replace(",", " ").split() for curve in re.split("[;\n]", text.strip())]
    if [len(curve) for curve in curves] != [len(driver.gamma_mask)] * 2 or not all(
            re.fullmatch("(0x)?[0-9a-f]{1,8}", value, re.I) for curve in curves for value in curve):
        raise cannot_carry(f"gamma={text[:40]}", f"{driver.name} takes two curves of "
                           f"{len(driver.gamma_mask)} hexadecimal numbers, with ';' between them")
    return [Step(GAMMA + index, bytes(int(value, 16) & mask
                                      for value, mask in zip(curve, driver.gamma_mask)))
            for index, curve in enumerate(curves)]


def _gamma(node: Node, driver: Driver, given: list[Step] | None) -> list[Step]:
    """A sequence that the user gives keeps its own curves, or else gets only the node's."""
    stated = node.strings("gamma")[:1]
    if given and (not stated or initfile.last_value(given, GAMMA) is not None):
        return []
    if stated and not driver.sequence.exists():
        raise cannot_carry("gamma", "add its curves to the init file, as commands 0xe0 and 0xe1")
    return _gamma_steps(driver, stated[0] if stated else driver.gamma) if driver.gamma else []


def _mini_pitft_offsets(width: int, height: int, rotation: int) -> Pair:
    """Raspberry Pi's driver has the screen at the RAM's corner. A narrower one works only with
    the driver from Adafruit's installer, which has it in the middle."""
    across, down = max(240 - width, 0), max(320 - height, 0)
    if across:
        left, right, rows = across // 2, (across + 1) // 2, (down + 1) // 2
        return {0: (left, rows), 90: (rows, left), 180: (right, rows), 270: (rows, right)}[rotation]
    return {90: (down, 0), 180: (0, down)}.get(rotation, (0, 0))


def _ram_height(driver: Driver, screen: Screen, mode: int, is_built_in: bool) -> int:
    """Vendors drive other chips under these names, and a wrong height would move the picture."""
    far_edges = [size + offset for size, offset in zip(screen.size, screen.offsets)]
    rows = far_edges[0 if mode & LANDSCAPE else 1]
    is_certain = rows == driver.ram_height or \
        (rows < driver.ram_height and is_built_in and driver.is_often_cropped)
    return driver.ram_height if is_certain else 0


def _sequence(node: Node, driver: Driver, given: list[Step] | None) -> list[Step] | None:
    """The one that takes the place of the driver's own."""
    if given:
        return given
    return listed_steps(node) if driver.is_fbtft and "init" in node.props else None


def screen_of(node: Node, driver: Driver, given: list[Step] | None = None) -> Screen:
    """`given` is a sequence to use in place of the node's or the driver's."""
    turn = "rotate" if driver.is_fbtft else "rotation"
    if (rotation := node.cell(turn)) not in ROTATIONS:
        raise cannot_carry(f"{turn}={rotation}", "use 0, 90, 180 or 270")
    mode = driver.address_modes[rotation // 90]
    screen = Screen(driver.bus, [], driver.size, driver.offsets, driver.size_mm)
    if driver.is_fbtft:
        # Even bgr = <0> is "on".
        mode ^= driver.bgr_bit * ("bgr" in node.props)
        screen.bus = fbtft_bus(node)
        screen.size = node.cell("width") or driver.size[0], node.cell("height") or driver.size[1]
    elif driver.bus == "spi4" and not {"dc-gpios", "dc-gpio"} & node.props.keys():
        screen.bus = "spi3"
    if MINI_PITFT in node.strings("compatible"):
        screen.offsets = _mini_pitft_offsets(*screen.size, rotation)
    if rotation % 180:
        screen.size, screen.size_mm = screen.size[::-1], screen.size_mm[::-1]

    own = _sequence(node, driver, given)
    if own == [] or (own is None and not driver.sequence.exists()):
        raise cannot_carry(driver.name, "the sequence that it sends here is not known; give your "
                           "panel's with --init FILE, as migrating.md describes")
    steps = [*(inittext.read(driver.sequence) if own is None else own),
             Step(ADDRESS_MODE, bytes([mode])), *_gamma(node, driver, given)]
    screen.steps = with_format(steps, RGB565, screen.notes)
    screen.ram_height = _ram_height(driver, screen, mode, is_built_in=own is None)
    return screen
