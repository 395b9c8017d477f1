# SPDX-License-Identifier: GPL-2.0-only
"""Carry a touch chip's node over, so that it reports the same positions as before."""

import re

from tftdrm_overlay.init.olddrivers import cannot_carry
from tftdrm_overlay.migrate.equivalent import Equivalent, chip_select_of, on_the_header
from tftdrm_overlay.migrate.survey import is_on, label_of
from tftdrm_overlay.tree.fdt import Node

CHIPS = {"xpt2046": "ti,(ads7846|tsc2046|ads7873)", "stmpe610": "st,stmpe610",
         "ft6236": "focaltech,ft6236", "gt911": r"goodix,gt9\d+", "tsc2007": "ti,tsc2007"}
ON_SPI = ("xpt2046", "stmpe610")

SWITCHES = {"touchscreen-inverted-x": "invx", "touchscreen-inverted-y": "invy",
            "touchscreen-swapped-x-y": "swapxy", "ti,swap-xy": "swapxy",
            "ti,keep-vref-on": "touch-keep-vref-on"}
# Of two for one parameter, the drivers go by the later.
NUMBERS = {"ti,x-plate-ohms": "touch-ohms", "ti,pressure-max": "touch-pressure-max",
           "ti,max-rt": "touch-pressure-max", "touchscreen-max-pressure": "touch-pressure-max",
           "ti,pressure-min": "touch-pressure-min",
           "touchscreen-min-pressure": "touch-pressure-min",
           "ti,settle-delay-usec": "touch-settle-us", "ti,debounce-max": "touch-debounce-max",
           "touchscreen-average-samples": "touch-debounce-max",
           "ti,debounce-tol": "touch-debounce-tol", "ti,debounce-rep": "touch-debounce-rep",
           "ti,x-min": "minx", "ti,x-max": "sizex", "ti,y-min": "miny", "ti,y-max": "sizey",
           "touchscreen-min-x": "minx", "touchscreen-size-x": "sizex",
           "touchscreen-min-y": "miny", "touchscreen-size-y": "sizey"}
# The drivers' own defaults, where our overlays have others
DEFAULTS = {"xpt2046": {"touch-ohms": 400, "touch-pressure-max": 0xffff, "minx": 0, "sizex": 4096,
                        "miny": 0, "sizey": 4096},
            "tsc2007": {"touch-pressure-max": 4095}}
# Settings that filter the readings, and for which there is no parameter
UNMATCHED = re.compile(r"touchscreen-fuzz.*|ti,(penirq-recheck|vref|pendown|hsync|poll).*|"
                       r"wakeup-source")


def chip_of(node: Node) -> str:
    return next((chip for chip, pattern in CHIPS.items()
                 if any(re.fullmatch(pattern, name) for name in node.strings("compatible"))), "")


def _interrupt_line(node: Node) -> int:
    chip = node.root.by_phandle(node.cell("interrupt-parent"))
    lines = node.cells("interrupts")[:1] if label_of(chip, "gpio") else []
    lines += [gpio.line for signal in ("irq", "pendown") for gpio in on_the_header(node, signal)]
    # The ads7846 overlay has 255 until it is given penirq.
    if not lines or lines[0] == 255:
        raise cannot_carry(node.name, "it has no interrupt on one of the Pi's pins")
    return lines[0]


def _settings(chip: str, screen: Node) -> list[str]:
    values = dict(DEFAULTS.get(chip, {}))
    for prop, name in NUMBERS.items():
        # The XPT2046's own are 16 bits wide, and its driver takes 0 for none.
        size = 2 if chip == "xpt2046" and prop.startswith("ti,") else 4
        if value := int.from_bytes(screen.props.get(prop, b"")[:size], "big"):
            values[name] = value + (prop in ("ti,x-max", "ti,y-max"))
    return [*(f"{name}={value}" for name, value in values.items()),
            *dict.fromkeys(name for prop, name in SWITCHES.items() if prop in screen.props)]


def carry(node: Node) -> Equivalent:
    """Only its parameters and notes mean anything."""
    chip, screen = chip_of(node), node
    result = Equivalent(carried={each.path for each in node.walk()})
    if chip == "stmpe610":
        screens = [child for child in node.children
                   if is_on(child) and child.strings("compatible") == ["st,stmpe-ts"]]
        screen = screens[0] if screens else Node("")
    result.add("touch", chip if screen.name else "off")
    result.add("touch-int-gpio", _interrupt_line(node))

    if chip in ON_SPI:
        result.parameters.append(f"touch-{chip_select_of(node)}")
        if speed := node.cell("spi-max-frequency"):
            result.add("touch-speed", speed)
    elif label_of(node.parent, "i2c1", "i2c_arm"):
        result.add("touch-address", hex(node.cell("reg")))
        for gpio in on_the_header(node, "reset"):
            result.add("touch-reset-gpio", gpio.line)
    else:
        raise cannot_carry(node.path, "the overlays offer touch chips on I2C1 only")
    result.parameters += _settings(chip, screen)

    result.notes.append("The touchscreen reports the same positions as before, so keep any "
                        "calibration that you have.")
    if unmatched := [*filter(UNMATCHED.fullmatch, screen.props)]:
        result.notes.append(f"The touch chip's {', '.join(unmatched)} will have the default value.")
    return result
