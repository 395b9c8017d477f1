# SPDX-License-Identifier: GPL-2.0-only
"""Carry a display's backlight over, and its name in /sys/class/backlight if that can be kept."""

import re

from tftdrm_overlay.init.olddrivers import cannot_carry
from tftdrm_overlay.migrate import display, stock
from tftdrm_overlay.migrate.equivalent import Equivalent, Gpio, gpios, on_the_header
from tftdrm_overlay.migrate.survey import label_of
from tftdrm_overlay.tree.fdt import Node

KINDS = (["gpio-backlight"], ["pwm-backlight"])
STMPE_LINE = 2
LAST_LEVEL = 15


def is_on_stmpe(light: Node) -> bool:
    return any(gpio.chip and gpio.chip.strings("compatible") == ["st,stmpe-gpio"]
               for gpio in gpios(light, ""))


def find(node: Node, neighbours: list[Node]) -> Node | None:
    """Vendors' overlays often have a backlight that the display's node does not name."""
    named = node.root.by_phandle(node.cell("backlight")) if "backlight" in node.props else None
    if named and not display.is_fbtft(node) and named.strings("compatible") not in KINDS:
        raise cannot_carry(f"the backlight {named.name}", "it is on neither a GPIO nor the PWM")
    return next((each for each in [named, *neighbours]
                 if each and each.strings("compatible") in KINDS), None)


def _add_gpio(result: Equivalent, gpio: Gpio) -> None:
    result.add("backlight-gpio", gpio.line)
    result.parameters += ["backlight-active-low"] * gpio.is_active_low


def _pwm_pin(users: list[Node]) -> tuple[int, int]:
    """Any of these nodes may be the one that selects the pin's function."""
    for user in users:
        for group in filter(None, map(user.root.by_phandle, user.cells("pinctrl-0"))):
            lines, functions = group.cells("brcm,pins"), group.cells("brcm,function")
            for line, function in zip(lines, functions * len(lines) if functions[1:] == [] else
                                      functions):
                if function > 1:
                    return line, function
    raise cannot_carry("the PWM backlight", "its overlay does not say which pin it is on")


def _add_pwm(result: Equivalent, light: Node, node: Node) -> None:
    chip, channel, _, flags = (light.cells("pwms") + [0] * 4)[:4]
    pwm = light.root.by_phandle(chip)
    if not pwm or not label_of(pwm, "pwm", "pwm0") or gpios(light, "enable"):
        raise cannot_carry(f"the backlight {light.name}", "the overlays offer only the Pi's first "
                           "PWM, without an enable pin")
    last = max(len(light.cells("brightness-levels")) - 1, 1)
    level = round(min(light.cell("default-brightness-level", last), last) * LAST_LEVEL / last)
    result.parameters.append("backlight-pwm")
    for (name, default), value in zip(stock.PWM.items(),
                                      (channel, *_pwm_pin([light, node, pwm]), level)):
        if value != default:
            result.add(name, value)
    result.parameters += ["backlight-active-low"] * (flags & 1)
    result.notes.append(f"The brightness levels are 0 to {LAST_LEVEL}, and those between the ends "
                        "lie on another curve than before; check the one that you use.")


def _device_name(light: Node) -> str:
    """Linux names a device without an address after the nodes above it too."""
    return light.path.strip("/").replace("/", ":")


def carry(result: Equivalent, node: Node, light: Node | None, is_alone: bool) -> None:
    """Two panels need two names, so only one that `is_alone` keeps the old one."""
    leds = on_the_header(node, "led") if display.is_fbtft(node) else []
    old_name = _device_name(light) if light else display.driver_name(node)
    new_name = f"backlight-{result.parameters[0] if result.bus.startswith('spi') else '8080'}"
    if light and is_on_stmpe(light):
        if gpios(light, "")[0][1:] != (STMPE_LINE, False):
            raise cannot_carry("the backlight", f"it is not on the STMPE's GPIO {STMPE_LINE}")
        result.parameters.append("backlight-stmpe")
        new_name, is_alone = "backlight-stmpe", False
    elif light and light.strings("compatible") == ["pwm-backlight"]:
        _add_pwm(result, light, node)
    elif light and on_the_header(light, ""):
        _add_gpio(result, on_the_header(light, "")[0])
    elif leds:
        _add_gpio(result, leds[0]._replace(
            is_active_low=leds[0].is_active_low and not display.has_old_polarities(node)))
    else:
        result.parameters.append("no-backlight")
        return

    if light:
        result.carried.add(light.path)
    if is_alone and re.fullmatch(r"[-\w]+", old_name):
        result.add("backlight-name", old_name)
    else:
        result.notes.append(f"For programs: /sys/class/backlight/{old_name} becomes "
                            f"/sys/class/backlight/{new_name}.")
