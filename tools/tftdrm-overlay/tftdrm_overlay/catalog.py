# SPDX-License-Identifier: GPL-2.0-only
"""The built overlays: which there are, which board each is for, and what parameters it takes."""

import difflib
import re
from pathlib import Path

from tftdrm_overlay.errors import Refusal
from tftdrm_overlay.tree import fdt, overrides

PI = "raspberrypi"
# Without a leading zero, which the firmware takes for octal.
NUMBER = re.compile(r"0x[0-9a-fA-F]+|0|[1-9][0-9]*")


def buses_by_panel(folder: Path) -> dict[str, list[str]]:
    buses: dict[str, list[str]] = {}
    for path in sorted(folder.glob("tftdrm-*.dtbo"), key=lambda path: (len(path.name), path)):
        _, panel, bus = path.stem.split("-", 2)
        buses.setdefault(panel, []).append(bus)
    return dict(sorted(buses.items()))


def boards(overlays: Path) -> list[str]:
    return sorted({path.parent.name for path in overlays.glob("*/tftdrm-*.dtbo")})


def panels(overlays: Path) -> list[str]:
    return sorted({panel for board in boards(overlays)
                   for panel in buses_by_panel(overlays / board)})


def board_of(overlays: Path, names: list[str]) -> str:
    """The board with one of these compatibles. Another's overlay would drive the wrong pins."""
    for board in boards(overlays):
        example = next((overlays / board).glob("tftdrm-*.dtbo"))
        if set(names) & set(fdt.load(example).strings("compatible")):
            return board
    raise Refusal(f"there are no overlays for this board ({names[0] if names else 'unknown'}); "
                  "adapt one as other-boards.md describes, or if its pins are the same, name one "
                  f"with --board (make: BOARD=): {' '.join(boards(overlays))}")


def choose(overlays: Path, board: str, panel: str, bus: str, title: str = "") -> Path:
    """`title` is what the user called the panel. One that has only one bus needs no `bus`."""
    buses = buses_by_panel(overlays / board)
    if not buses:
        raise Refusal(f"no board '{board}'; choose from: {' '.join(boards(overlays))}")
    if panel not in buses:
        raise Refusal(f"no PANEL '{panel}' for {board}; choose from: {' '.join(buses)}")
    if not bus and len(buses[panel]) == 1:
        bus = buses[panel][0]
    if bus not in buses[panel]:
        given = f"'{bus}'" if bus else "is given"
        raise Refusal(f"no BUS {given} for {title or panel} on {board}; choose from: "
                      f"{' '.join(buses[panel])}")
    return overlays / board / f"tftdrm-{panel}-{bus}.dtbo"


def without_cancelled(overlay: fdt.Node, parameters: list[str]) -> list[str]:
    """A parameter such as no-reset ignores its value, so to be off it must be left out."""
    kept: list[str] = []
    for parameter in parameters:
        name, _, value = parameter.partition("=")
        # The users of mipi-dbi-spi write this for "on".
        is_off = (value == "0" or overrides.TRUTH.get(value) == 0) and \
            parameter != "backlight-pwm=0"
        if is_off and name in overrides.names(overlay) and overrides.ignores_value(overlay, name):
            kept = [other for other in kept if other.partition("=")[0] != name]
        else:
            kept.append(parameter)
    return kept


def check_parameter(overlay: fdt.Node, title: str, parameter: str) -> None:
    """At boot a bad parameter is skipped with no more than a line in the firmware's log."""
    name, has_value, value = parameter.partition("=")
    known = overrides.names(overlay)
    if name not in known:
        likely = difflib.get_close_matches(name, known) or known
        raise Refusal(f"{title} has no parameter '{name}'; try: {' '.join(likely)}")

    targets = [target for target in overrides.targets(overlay, name) if not target.literal]
    kinds = {target.kind if target.phandle else "?" for target in targets}
    is_number = any(target.kind in overrides.INTEGER_SIZES and not target.table
                    for target in targets)
    # A polarity is a number to the overlay, and a switch to its user.
    is_switch = kinds <= {"?", "!"} or "-active" in name
    if not has_value:
        if not is_switch:
            raise Refusal(f"{name} needs a value: {name}=...")
    elif not re.fullmatch(r"[!-~]+", value):
        raise Refusal(f"{name} has an empty value, or one that is not plain ASCII")
    elif is_switch:
        if value not in overrides.TRUTH and not NUMBER.fullmatch(value):
            raise Refusal(f"{parameter}: give on or off")
    elif is_number and not NUMBER.fullmatch(value):
        raise Refusal(f"{parameter}: give a whole number without a unit or a leading zero")
