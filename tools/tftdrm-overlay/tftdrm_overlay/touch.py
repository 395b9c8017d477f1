# SPDX-License-Identifier: GPL-2.0-only
"""What an overlay cannot do for touch: refuse mistakes, compute ranges, and tell libinput."""

import contextlib
import re
from pathlib import Path

from tftdrm_overlay import catalog, otherboard
from tftdrm_overlay.boot import bootfile
from tftdrm_overlay.boot.loaders import Armbian, Loader, RaspberryPi
from tftdrm_overlay.errors import Refusal, one_of, warn
from tftdrm_overlay.tree import fdt, merge, overrides
from tftdrm_overlay.tree.fdt import Node

CHIPS = ("xpt2046", "ft6236", "gt911", "stmpe610", "tsc2007")
# What holds for one chip only, unlike the pins and the directions of the axes
OF_ONE_CHIP = ("minx", "miny", "sizex", "sizey", "touch-speed", "touch-address", "touch-ohms",
               "touch-pressure-min", "touch-pressure-max")
# The most that ads7846 accepts
XPT2046_FASTEST_HZ = 3_250_000
# Vendors go down to 50 kHz. Far less can only be a slip of the unit.
SLOWEST_HZ = 10_000
I2C_ADDRESSES = range(0x08, 0x78)
# No chip's coordinates have more bits.
LARGEST_SIZE = 1 << 12

RULE = "etc/udev/rules.d/99-tftdrm-touch.rules"
RULE_HEAD = "# tftdrm-overlay makes this from the overlay's parameters. Change them with amend.\n"
# Where vendors' scripts and calibration tools leave a correction of their own
CALIBRATIONS = {
    "etc/udev/rules.d/*.rules": r"LIBINPUT_CALIBRATION_MATRIX",
    "etc/X11/xorg.conf.d/*.conf": r'Option\s+"(Calibration|TransformationMatrix|SwapAxes)',
}


class Touchscreen:
    """What an overlay's parameters make of its touchscreen, with the rotation worked in."""

    def __init__(self, menu: Node, parameters: list[str]) -> None:
        overlay = fdt.load(fdt.dump(menu))
        given = dict(parameter.partition("=")[::2] for parameter in parameters)
        self.chip = given.get("touch", "off") if "touch-speed" in overrides.names(menu) else "off"
        self.node = Node("")
        if self.chip not in CHIPS:
            return

        # A parameter may rename a fragment, after which the labels inside it lead nowhere.
        self.node, axes = overlay.labelled(self.chip), overlay.labelled("touch_axes")
        panel, in_pixels = overlay.labelled("panel"), overlay.labelled("ft6236")
        for parameter in parameters:
            # The firmware skips what it cannot read, and other boards' pins have names.
            with contextlib.suppress(fdt.TreeError):
                overrides.apply(overlay, parameter)
        # Until the axes are merged into it, the FT6236's size is the screen's.
        screen = [in_pixels.cell(f"touchscreen-size-{axis}") for axis in "xy"]
        scaled = [panel.cell("scaled-width"), panel.cell("scaled-height")]
        merge.merge_inward(overlay)
        self.node.props |= axes.props

        # Both are pixels along the chip's X and Y.
        swapped = "touchscreen-swapped-x-y" in self.node.props
        turned = panel.cell("rotation") in (90, 270)
        self.screen = dict(zip("yx" if swapped != turned else "xy", screen))
        self.scaled = dict(zip("yx" if swapped else "xy", scaled))

    def values(self, axis: str) -> range:
        usual = self.screen[axis] if self.chip == "gt911" else LARGEST_SIZE
        return range(self.node.cell(f"touchscreen-min-{axis}"),
                     self.node.cell(f"touchscreen-size-{axis}", usual))

    def picture_ranges(self) -> dict[str, range]:
        """The part of the range that a scaled picture covers, on the axis that has black bars."""
        if self.chip not in CHIPS or not all(self.scaled.values()):
            return {}
        scale = min(self.screen[axis] / self.scaled[axis] for axis in "xy")
        ranges = {}
        for axis in "xy":
            whole = self.values(axis)
            covered = self.scaled[axis] * scale / (self.screen[axis] or 1)
            if bar := round(len(whole) * (1 - covered) / 2):
                ranges[axis] = range(whole.start + bar, whole.stop - bar)
        return ranges

    def _scale_and_offset(self, axis: str) -> tuple[float, float]:
        values = self.values(axis) or range(LARGEST_SIZE)
        if f"touchscreen-inverted-{axis}" in self.node.props:
            return -LARGEST_SIZE / len(values), values.stop / len(values)
        return LARGEST_SIZE / len(values), -values.start / len(values)

    def matrix(self) -> str:
        """What the input core would do, for libinput, whose axes run from 0 to 1."""
        (x_scale, x_offset), (y_scale, y_offset) = map(self._scale_and_offset, "xy")
        rows = [(x_scale, 0, x_offset), (0, y_scale, y_offset)]
        if "touchscreen-swapped-x-y" in self.node.props:
            rows.reverse()
        return " ".join(f"{number:.6g}" for row in rows for number in row)


def with_picture_ranges(menu: Node, parameters: list[str]) -> list[str]:
    """The sheet's own ranges stay among the parameters, for when the scaled size changes."""
    parameters = [each for each in parameters if not each.startswith("picture-")]
    for axis, values in Touchscreen(menu, parameters).picture_ranges().items():
        parameters += [f"picture-min{axis}={values.start}", f"picture-size{axis}={values.stop}"]
    return parameters


def outdated_by(old: list[str], changes: list[str]) -> tuple[str, ...]:
    """The parameters that must go if `changes` put one chip in the place of another."""
    before, after = ({chip for chip in CHIPS if f"touch={chip}" in each} for each in (old, changes))
    return OF_ONE_CHIP if before and after and before != after else ()


def check(menu: Node, parameters: list[str]) -> None:
    screen = Touchscreen(menu, parameters)
    if screen.chip == "off":
        return
    if screen.chip not in CHIPS:
        raise Refusal(f"there is no touch chip '{screen.chip}'; for touch= use "
                      f"{one_of([*CHIPS, 'off'])}")
    for axis in "xy":
        values = screen.values(axis)
        if not values:
            raise Refusal(f"min{axis} is {values.start} and size{axis} {values.stop}, which "
                          f"leaves no range; size{axis} is the highest value plus 1")

    speed_hz = screen.node.cell("spi-max-frequency", SLOWEST_HZ)
    if speed_hz < SLOWEST_HZ:
        raise Refusal(f"touch-speed={speed_hz} is too slow; the unit is Hz, so use at least "
                      f"{SLOWEST_HZ}, and for 2 MHz touch-speed=2000000")
    if screen.chip == "xpt2046":
        if speed_hz > XPT2046_FASTEST_HZ:
            raise Refusal(f"touch-speed does not suit an XPT2046; use at most {XPT2046_FASTEST_HZ}")
        if "backlight-stmpe" in parameters:
            raise Refusal("backlight-stmpe needs an STMPE610 on the chip select that "
                          "touch=xpt2046 takes; give backlight-stmpe=off, or another touch chip")
    elif screen.chip != "stmpe610" and screen.node.cell("reg") not in I2C_ADDRESSES:
        raise Refusal("touch-address is no I2C address of 7 bits; use 0x08 to 0x77")


def _enabled(loader: Loader, overlays: Path) -> list[Touchscreen]:
    if isinstance(loader, Armbian):
        name, parameters = loader.enabled()
        return [Touchscreen(otherboard.menu_for(overlays, name), parameters)] if name else []
    entries = loader.read().entries() if isinstance(loader, RaspberryPi) else []
    return [Touchscreen(fdt.load(file), entry.parameters) for entry in entries
            if (file := overlays / catalog.PI / f"{entry.name}.dtbo").is_file()]


def remove_rule(root: Path) -> None:
    if (root / RULE).exists():
        (root / RULE).unlink()


def renew_rule(loader: Loader, overlays: Path) -> None:
    """Bring the udev rule into step with the boot configuration as it is on disk."""
    rules = [f'SUBSYSTEM=="input", KERNEL=="event*", ATTRS{{name}}=="TSC2007 Touchscreen", '
             f'ATTRS{{phys}}=="*-{screen.node.cell("reg"):04x}/input0", '
             f'ENV{{LIBINPUT_CALIBRATION_MATRIX}}="{screen.matrix()}"\n'
             for screen in _enabled(loader, overlays) if screen.chip == "tsc2007"]
    if rules:
        bootfile.write(loader.root / RULE, (RULE_HEAD + "".join(rules)).encode())
    else:
        remove_rule(loader.root)


def warn_of_calibrations(loader: Loader, overlays: Path) -> None:
    if not any(screen.chip in CHIPS for screen in _enabled(loader, overlays)):
        return
    for pattern, setting in CALIBRATIONS.items():
        for file in sorted(loader.root.glob(pattern)):
            if file != loader.root / RULE and file.is_file() and \
                    re.search(rf"(?m)^[^#\n]*{setting}", file.read_text("latin-1")):
                warn(f"{file} also turns or scales touches; if they land in the wrong place on "
                     "the desktop, remove that setting")
