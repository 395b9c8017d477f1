# SPDX-License-Identifier: GPL-2.0-only
"""What the datasheets say of each module, and the rules that the models enforce."""
from dataclasses import dataclass, field

RULES = {
    "reset-pulse": "reset is low for under 10 us",
    "reset-delay": "a command within 5 ms of a reset, or 11h within 120 ms",
    "sleep-delay": "a command within 5 ms of 10h or 11h, or one within 120 ms of the other",
    "write-clock": "a set-up command above the rated serial clock",
    "pixel-clock": "pixels or their window above the rated serial clock",
    "read-clock": "a serial read above 6.67 MHz",
    "spi-mode": "SPI mode 1 or 2; through a converter, mode 3 too",
    "partial-word": "CS rises inside a converter's word",
    "unreadable": "a read through a converter",
    "dc-moved": "D/C changes during a transfer, or inside a converter's word",
    "strobe": "WR or RD is too short",
    "window": "pixels for a window that is reversed or lies past the RAM",
    "window-overrun": "more pixels than the window holds",
    "parameter-count": "too few or too many parameters, or data without a command",
    "unknown-command": "a command that the chip lacks",
    "format": "pixels in a format that the bus lacks",
    "partial-pixel": "a write ends inside a pixel",
    "scroll-area": "33h does not add up, or 37h points into a fixed area",
    "pll-range": "the VCO or the system clock is out of range",
    "pll-lock": "the PLL is used before it locks, changed while it runs, or never used",
    "slow-bus": "cycles faster than half the crystal before the PLL is in use",
    "panel-timing": "B0h, B4h or B6h do not add up or do not suit the glass",
    "contention": "host and chip drive one line",
    "stale-backlight": "the backlight shows memory that was not written since reset",
    "power-off-awake": "a supply falls before the chip is asleep",
    "unpowered": "a command while a supply is off",
    "wrong-answer": "the board's live answer or TE period differs from the model's",
}


@dataclass(frozen=True)
class Glass:
    """Glass on a chip. The flags say how it differs from what the chip's defaults suit.

    Inverted glass is normally black. Any other is white while it is lit and its chip is stopped.
    """
    width: int
    height: int
    x: int = 0
    y: int = 0
    inverted: bool = False
    bgr: bool = False
    mirror_x: bool = False
    mirror_y: bool = False


@dataclass(frozen=True)
class Module:
    chip: str
    glass: Glass
    buses: str
    write_cycle_ns: int = 0
    has_sdo: bool = False
    # Glass that counts from the syncs: first column, total columns, total lines.
    syncs: tuple = (0, 0, 0)
    wake_ms: int = 5
    init: dict = field(default_factory=dict)
    # For a chip that only the generic panel drives: its RAM's columns and rows, and a set-up.
    ram: tuple = None
    steps: tuple = ()


def steps(text):
    return tuple(map(str.strip, text.strip().splitlines()))


def registers(text):
    return {int(line[:2], 16): bytes.fromhex(line[2:]) for line in steps(text)}


# Section 13 of its sheet, less the registers that follow the bus and the picture.
WF0200_INIT = registers("""
    b2 0c 0c 00 33 33
    b7 64
    bb 30
    c0 2c
    c2 01
    c3 0b
    c4 20
    c6 0f
    ca 0f
    c8 08
    55 90
    d0 a4 a1
    26 02
    e0 d0 00 02 07 0b 1a 31 54 40 29 12 12 12 17
    e1 d0 00 02 07 05 25 2d 44 45 1c 18 16 1c 1d
    21
""")

# Section 9 of its sheet, likewise.
H020A4_INIT = registers("""
    b2 0c 0c 00 33 33
    b7 35
    bb 34
    c0 2c
    c2 01
    c3 13
    c4 20
    c6 0f
    d0 a4 a1
    d6 a1
    e0 d0 0a 10 0c 0c 18 35 43 4d 39 13 13 2d 34
    e1 d0 05 0b 06 05 02 35 43 4d 16 15 15 2e 32
    21
""")

# Its sheet has none. These are published for a Focus module that is reported to match it.
WF35U_INIT = registers("""
    e0 00 10 14 01 0e 04 33 56 48 03 0c 0b 2b 34 0f
    e1 00 12 18 05 12 06 40 34 57 06 10 0c 3b 3f 0f
    c0 0f 0c
    c1 41
    c5 00 25 80
    b1 a0
    b4 02
    e9 00
    f7 a9 51 2c 82
    21
""")

# Published for any glass on the chip, by MCUFRIEND_kbv.
ILI9488_INIT = registers("""
    c0 10 10
    c1 41
    c5 00 22 80
""")

# Its sheet gives only the timing, which the panel-timing rule checks. Published set-ups
# enable the glass with GPIO0; nothing says that the other three pins are free to drive.
WF52Q_INIT = registers("""
    b8 01 01
    ba 01
""")

# Set-ups for the generic panel's tests, of commands that each chip's datasheet documents.
# They have never lit real glass.
ILI9341_INIT = steps("""
    cf 00 c1 30
    cb 39 2c 00 34 02
    c0 23
    c1 10
    c5 3e 28
    c7 86
    b1 00 18
    b6 0a 82 27
    26 01
""")

ST7735_INIT = steps("""
    b1 01 2c 2d
    b4 03
    c0 62 02 04
    c1 c0
    c2 0d 00
    c5 0e
""")

# F0h unlocks the vendor's commands, in two steps.
ST7796_INIT = steps("""
    f0 c3
    f0 96
    b4 01
    b6 80 02 3b
    c0 80 25
    c1 13
    c5 1c
    e8 40 8a 00 00 25 0a 38 33
""")

ILI9486_INIT = steps("""
    b0 00
    b1 b0 11
    c0 0e 0e
    c1 41 00
    c2 44
""")

# B9h unlocks the vendor's commands.
HX8357D_INIT = steps("""
    b9 ff 83 57
    b0 68
    b6 25
""")

GC9A01_INIT = steps("""
    fe
    ef
    b6 00 00
    c3 13
    c4 13
    c9 22
    e8 34
    35 00
""")

EIGHT_AND_SIXTEEN = "8080-8 8080-16 mmio-8 mmio-16 smi-8 smi-16"
ST7789V_BUSES = f"spi4 spi3 8080-9 8080-18 {EIGHT_AND_SIXTEEN}"
WF35U_BUSES = f"spi3 dpi 8080-18 {EIGHT_AND_SIXTEEN}"


def generic(chip, ram, glass, write_cycle_ns, set_up):
    return Module(chip, glass, f"{ST7789V_BUSES} spi16", write_cycle_ns, has_sdo=True,
                  steps=set_up, ram=ram)


MODULES = {
    "wf0200": Module("st7789v", Glass(240, 320, inverted=True), ST7789V_BUSES, 16,
                     wake_ms=120, init=WF0200_INIT),
    "h020a4": Module("st7789v", Glass(240, 320, inverted=True), f"spi4 spi3 {EIGHT_AND_SIXTEEN}",
                     66, has_sdo=True, wake_ms=120, init=H020A4_INIT),
    "wf35u": Module("ili9488", Glass(320, 480, inverted=True), WF35U_BUSES, 66, init=WF35U_INIT),
    "wf52q": Module("ssd1963", Glass(480, 128), EIGHT_AND_SIXTEEN, syncs=(43, 531, 292),
                    init=WF52Q_INIT),
    "st7789v": Module("st7789v", Glass(240, 320), ST7789V_BUSES, 16, has_sdo=True),
    "ili9488": Module("ili9488", Glass(320, 480), f"spi4 spi16 8080-9 {WF35U_BUSES}", 66,
                      has_sdo=True, init=ILI9488_INIT),
    "ssd1963": Module("ssd1963", Glass(480, 272), f"8080-9 8080-18 {EIGHT_AND_SIXTEEN}"),
    "ili9341": generic("ili9341", (240, 320), Glass(240, 320, bgr=True, mirror_x=True), 100,
                       ILI9341_INIT),
    "st7735": generic("st7735", (132, 162), Glass(128, 160, 2, 1, mirror_x=True, mirror_y=True),
                      66, ST7735_INIT),
    "st7735r": generic("st7735r", (128, 160), Glass(128, 160, mirror_x=True, mirror_y=True), 66,
                       ST7735_INIT),
    "st7796": generic("st7796", (320, 480), Glass(320, 480, bgr=True, mirror_x=True), 66,
                      ST7796_INIT),
    "gc9a01": generic("gc9a01", (240, 240), Glass(240, 240, inverted=True, bgr=True, mirror_x=True),
                      10, GC9A01_INIT),
    "ili9486": generic("ili9486", (320, 480), Glass(320, 480, bgr=True, mirror_x=True), 66,
                       ILI9486_INIT),
    "hx8357d": generic("hx8357d", (320, 480), Glass(320, 480, bgr=True, mirror_x=True), 66,
                       HX8357D_INIT),
    "dcs": generic("dcs", (1024, 1024), Glass(320, 240), 10, ()),
}

ILI9488_4_LINE_CYCLE_NS = 50
# No maker rates a hat's converter. These are the fastest clocks that are reported to work:
# 32 MHz with the 74HC parts, and a quarter of a Pi 4's core clock with the fast hats' own chip.
CONVERTER_CYCLE_NS, FAST_CONVERTER_CYCLE_NS = 31, 8
