# SPDX-License-Identifier: GPL-2.0-only
"""Refuse, on any board, a panel that its driver would refuse."""

import contextlib
import re
from dataclasses import dataclass

from tftdrm_overlay import touch
from tftdrm_overlay.check.limits import Limits, values_of
from tftdrm_overlay.errors import Refusal, warn
from tftdrm_overlay.init import initfile
from tftdrm_overlay.tree import overrides
from tftdrm_overlay.tree.fdt import OURS, Node

# Overlays that are likely to be for the same panel.
RIVALS = re.compile(r"tftdrm-|fbtft|mipi-dbi|(mini)?pitft|piscreen|waveshare(?!-can)|tft35|hy28|"
                    r"vc4-kms-dpi|adafruit(18|-st)|gc9a01|rpi-display|sainsmart|tinylcd|mz61581")
AXES = (("hactive", "hback-porch"), ("vactive", "vback-porch"))
# A lower clock can only be a slip of the unit.
SLOWEST_SPI_HZ = 100_000
FAR = 0xffffffff
# By the low bits of 3Ah: the bits of red in the formats that it takes
PIXEL_FORMATS = {1: "1", 3: "4", 5: "5", 6: "6", 7: "68"}


@dataclass
class Request:
    """An overlay with its parameters. `menu` is the overlay that defines those."""
    name: str
    parameters: list[str]
    menu: Node
    limits: Limits

    def given_for(self, *props: str) -> str:
        """The parameters that set these properties, or else the first property's name."""
        return ",".join(
            parameter for parameter in self.parameters
            if any(target.prop in props for target in
                   overrides.targets(self.menu, parameter.partition("=")[0]))) or props[0]


def panel_in(tree: Node, request: Request) -> Node:
    for node in tree.walk():
        if node.origin == OURS and request.limits.is_panel(node):
            return node
    raise Refusal(f"{request.name} leaves no panel of this release in the tree; remove any other "
                  "overlay for the same screen, or install again")


def _check_size(request: Request, panel: Node, landscape: bool) -> None:
    """The limits are for the upright RAM. The glass's far edges must lie within it."""
    timing = panel.table("panel-timing")
    for (size, offset), (limited, _) in zip(AXES, AXES[::-1] if landscape else AXES):
        # A size of 0 is the RAM's, which leaves no room for an offset.
        edge = timing.cell(offset) + (timing.cell(size) or FAR * bool(timing.cell(offset)))
        upright = values_of(panel)
        upright.pop("firmware-name", None)
        upright["panel-timing"], upright[f"panel-timing/{limited}"] = [], [edge]
        for fault in request.limits.faults(upright):
            if fault.prop == limited:
                raise Refusal(f"{request.given_for(size, offset)} does not fit the RAM of "
                              f"{request.name}{', as the init file turns it' * landscape}; for "
                              f"the size and its offset together, {fault.remedy}")


def _check_format(panel: Node, in_file: int) -> None:
    if in_file & 7 not in PIXEL_FORMATS:
        raise Refusal(f"3Ah = {in_file:02x} in the init file is no format; use 55 or 66")
    for name in panel.strings("format"):
        if name.partition("r")[2][0] not in PIXEL_FORMATS[in_file & 7]:
            raise Refusal(f"format={name} disagrees with 3Ah = {in_file:02x} in the init file; "
                          "leave format out, or change the file")


def _check_ram_height(request: Request, panel: Node, landscape: bool) -> None:
    rows = sum(map(panel.table("panel-timing").cell, AXES[not landscape]))
    if panel.cell("ram-height", rows) < rows:
        raise Refusal(f"{request.given_for('ram-height')} is less than the screen needs; use at "
                      f"least {rows}")


def _check_clock(request: Request, panel: Node) -> None:
    if (hertz := panel.cell("spi-max-frequency", SLOWEST_SPI_HZ)) < SLOWEST_SPI_HZ:
        raise Refusal(f"{request.given_for('spi-max-frequency')} asks for an SPI clock of {hertz} "
                      f"Hz; the unit is Hz, so use at least {SLOWEST_SPI_HZ}, and for 32 MHz "
                      "speed=32000000")


def _check_strobe(request: Request, panel: Node) -> None:
    cycle_ns = panel.cell("write-cycle-ns", request.limits.defaults["write-cycle-ns"])
    if panel.cell("write-pulse-ns") >= cycle_ns:
        raise Refusal(f"{request.given_for('write-pulse-ns')} must be less than write-cycle-ns, "
                      f"which is {cycle_ns}")


def _check_glass(request: Request, panel: Node, landscape: bool) -> None:
    _check_size(request, panel, landscape)
    _check_ram_height(request, panel, landscape)


def _has_pwm_backlight(panel: Node) -> bool:
    light = panel.root.by_phandle(panel.cell("backlight"))
    return light is not None and "pwms" in light.props


def check_panel(request: Request, panel: Node, firmware: initfile.Firmware) -> None:
    """The limits can neither compare two properties nor read the init file."""
    _check_clock(request, panel)
    for fault in request.limits.faults(values_of(panel)):
        raise Refusal(f"{request.given_for(fault.prop)} does not work for {request.name}; "
                      f"{fault.remedy}")
    _check_strobe(request, panel)
    touch.check(request.menu, request.parameters)
    if "keep-boot-picture" in panel.props and _has_pwm_backlight(panel):
        warn("the kernel switches a PWM backlight off until the first frame, which hides the boot "
             "picture; use backlight-gpio= with keep-boot-picture")

    names = panel.strings("firmware-name")
    steps = firmware.read(names[0]) if names else []
    mode = initfile.last_value(steps or [], initfile.ADDRESS_MODE) or 0
    landscape = bool(mode & initfile.LANDSCAPE)
    # Where the glass has a video timing, 3Ah is not the format, nor a back porch an offset.
    if "x-offset" not in overrides.names(request.menu):
        if landscape:
            raise Refusal(f"36h = {mode:02x} in the init file is landscape, which {request.name} "
                          "lacks; clear bit 5 and use rotation")
        return

    if (in_file := initfile.last_value(steps or [], initfile.PIXEL_FORMAT)) is not None:
        _check_format(panel, in_file)
    # A file that is yet to come may turn the glass either way.
    if steps is None:
        with contextlib.suppress(Refusal):
            return _check_glass(request, panel, landscape=True)
    _check_glass(request, panel, landscape)
