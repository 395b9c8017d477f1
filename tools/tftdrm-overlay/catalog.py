# SPDX-License-Identifier: GPL-2.0-only
"""The built overlays: which there are, which board each is for, and what parameters it takes."""

import difflib
import re
import subprocess
from pathlib import Path

from bootfile import Refusal

NUMBER = re.compile(r"0x[0-9a-fA-F]+|0|[1-9][0-9]*")
TRUTH = ("on", "off", "yes", "no", "y", "n", "true", "false")


def fdtget(*arguments: str | Path) -> list[str]:
    """The words that fdtget prints; none if the node or property is missing."""
    try:
        return subprocess.run(["fdtget", *arguments], capture_output=True, text=True,
                              check=False).stdout.split()
    except FileNotFoundError:
        raise Refusal("fdtget is missing; install device-tree-compiler") from None


def buses_by_panel(folder: Path) -> dict[str, list[str]]:
    buses: dict[str, list[str]] = {}
    for path in sorted(folder.glob("tftdrm-*.dtbo"), key=lambda path: (len(path.name), path)):
        _, panel, bus = path.stem.split("-", 2)
        buses.setdefault(panel, []).append(bus)
    return dict(sorted(buses.items()))


def boards(overlays: Path) -> list[str]:
    return sorted({path.parent.name for path in overlays.glob("*/tftdrm-*.dtbo")})


def board_of(overlays: Path, root: Path) -> str:
    """The board that is running. Another's overlay would drive the wrong pins."""
    identity = root / "proc/device-tree/compatible"
    names = identity.read_text().split("\0") if identity.exists() else []
    for board in boards(overlays):
        example = next((overlays / board).glob("tftdrm-*.dtbo"))
        if set(names) & set(fdtget("-ts", example, "/", "compatible")):
            return board
    raise Refusal(f"there are no overlays for this board ({names[0] if names else 'unknown'}); "
                  "adapt one as device-tree.md describes, or if its pins are the same, name one "
                  f"with --board (make: BOARD=): {' '.join(boards(overlays))}")


def choose(overlays: Path, board: str, panel: str, bus: str) -> Path:
    buses = buses_by_panel(overlays / board)
    if not buses:
        raise Refusal(f"no board '{board}'; choose from: {' '.join(boards(overlays))}")
    if panel not in buses:
        raise Refusal(f"no PANEL '{panel}' for {board}; choose from: {' '.join(buses)}")
    if bus not in buses[panel]:
        raise Refusal(f"no BUS '{bus}' for {panel} on {board}; choose from: "
                      f"{' '.join(buses[panel])}")
    return overlays / board / f"tftdrm-{panel}-{bus}.dtbo"


def check_parameter(overlay: Path, parameter: str) -> None:
    """At boot a bad parameter is skipped with no more than a line in the firmware's log."""
    name, has_value, value = parameter.partition("=")
    known = sorted(fdtget("-p", overlay, "/__overrides__"))
    if not known:
        raise Refusal(f"{overlay.parent.name} overlays take no parameters; edit the source, as "
                      "device-tree.md describes")
    if name not in known:
        likely = difflib.get_close_matches(name, known) or known
        raise Refusal(f"{overlay.stem} has no parameter '{name}'; try: {' '.join(likely)}")

    # A target reads "property:offset" for a number and "property?" or "property!" for a switch.
    targets = bytes(map(int, fdtget("-tbu", overlay, "/__overrides__", name)))
    if re.search(rb"(?:[a-z]:\d+|[a-z][?!]|[=!]\d+[=!]\d+)\0", targets) and has_value \
            and not NUMBER.fullmatch(value) and value not in TRUTH:
        raise Refusal(f"{parameter}: give a whole number without a unit, or on or off")
    if has_value and not re.fullmatch(r"[!-~]+", value):
        raise Refusal(f"{name} has an empty value, or one that is not plain ASCII")
    if not has_value and re.search(r"-(gpio|hz|mm|ms)$|^(speed|rotat|format|firmware)", name):
        raise Refusal(f"{name} needs a value: {name}=...")
