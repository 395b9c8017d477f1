# SPDX-License-Identifier: GPL-2.0-only
"""Mainline's drivers on the emulated board: the benchmark's peers, and the models' proof."""
from board import Gpio, Spec, Touch, described
from board.products import PRODUCTS
from board.spec import DATA_PINS, PINS
from models import MODULES

MODULES_NEEDED = ["panel-mipi-dbi", "fb_st7789v"]
HAT_DRIVER = "ili9486"
# Maps the console to a framebuffer that never exists, so that it draws on no panel.
NO_CONSOLE = "fbcon=map:9"

# In panel-mipi-dbi's RGB666 the blue byte goes first, so the WF35U's 36h = 48 loses its BGR bit.
FORMATS = {"st7789v": ("r5g6b5", 0x55, 0x00), "ili9488": ("b6x2g6x2r6x2", 0x66, 0x40)}


def init_file(panel, rotation):
    """The module's set-up in panel-mipi-dbi's format, where a NOP's parameter is a delay."""
    module = MODULES[panel]
    if module.ram:
        return described.init_file(module, module.glass, rotation)
    _, pixel_format, address_mode = FORMATS[module.chip]
    commands = [(0x00, [120]), (0x11, []), (0x00, [120]), *module.init.items(),
                (0x3a, [pixel_format]), (0x36, [address_mode ^ described.TURNS[rotation]]),
                (0x29, [])]
    return described.HEADER + b"".join(
        bytes([code, len(params), *params]) for code, params in commands)


def timing(panel, rotation):
    """The init file turns the picture, so panel-timing describes it upright."""
    glass = MODULES[panel].glass
    size = (glass.height, glass.width) if rotation % 180 else (glass.width, glass.height)
    return described.timing(*size)


def mipi_dbi(name, panel, bus, hz, rotation=0, host=None):
    """Returns the panel's Spec, and the files that the guest needs for it."""
    compatible = f"tftdrm-test,{panel}-{rotation}"
    format, *_ = FORMATS.get(MODULES[panel].chip, [None])
    spec = Spec(name, panel, bus, rotation=rotation, children=timing(panel, rotation), host=host,
                compatible=[compatible, "panel-mipi-dbi-spi"], props={
                    "spi-max-frequency": hz, "write-only": True, "width-mm": 30, "height-mm": 40,
                    "format": format and f'"{format}"',
                    # This driver takes a logical 0 to mean "in reset".
                    "reset-gpios": f"<&{name}_gpio {PINS['reset']} 0>"})
    return spec, {f"/lib/firmware/{compatible}.bin": init_file(panel, rotation)}


def hat(name, product):
    """tiny/ili9486 on a 3.5-inch hat. It calls the hat's portrait picture a rotation of 90."""
    return Spec(name, "ili9486", "spi16", glass=PRODUCTS[product].glass, wired="reset",
                compatible="waveshare,rpi-lcd-35", touch=Touch(),
                props={"rotation": 90, "reset-gpios": f"<&{name}_gpio {PINS['reset']} 0>"})


def fbtft(name, kind="single", gpio=None, glass=None):
    """fb_st7789v on a WF0200 with 8 GPIOs."""
    data = ", ".join(f"<&{name}_gpio {pin} 0>" for pin in DATA_PINS[:8])
    return Spec(name, "wf0200", "8080-8", compatible="sitronix,st7789v", wired="reset",
                unwired="rd", gpio=gpio or Gpio(f"{name}_gpio", kind=kind), glass=glass,
                props={"buswidth": 8, "db-gpios": data, "data-gpios": None,
                       "height": glass and glass.height})


def fbtft_on_spi(name, hz):
    """The same on 4-line SPI, at the frame rate that Raspberry Pi's overlay gives it."""
    return Spec(name, "wf0200", "spi4", compatible="sitronix,st7789v", wired="reset",
                props={"buswidth": 8, "spi-max-frequency": hz, "fps": 30})


def reload_fbtft(board):
    """fbtft keeps the data lines' last levels in a static variable, for all of its panels."""
    switches = "/sys/bus/platform/drivers_autoprobe /sys/bus/spi/drivers_autoprobe"
    board.run(f"rmmod fb_st7789v fbtft; echo 0 | tee {switches}; modprobe fb_st7789v;"
              f" echo 1 | tee {switches}")
