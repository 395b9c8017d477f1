# SPDX-License-Identifier: GPL-2.0-only
"""The chips and modules of catalog/panels.yaml. Each stands for parameters of one overlay."""

import difflib
import functools
import re
from dataclasses import dataclass
from typing import Any

from tftdrm_overlay import amend
from tftdrm_overlay.errors import Refusal, warn
from tftdrm_overlay.init import shipped
from tftdrm_overlay.otherboard import Board
from tftdrm_overlay.tree import overrides
from tftdrm_overlay.tree.fdt import Node

# The PANEL of the overlays that they use
GENERIC = "dcs"
SERIAL_BUSES = ("spi4", "spi3")
# The signals that a module cannot do without, and the switch that says otherwise
OWN_PINS = {"dc-gpio": None, "reset-gpio": "no-reset", "backlight-gpio": "no-backlight"}
MOST_SUGGESTIONS = 12


@dataclass(frozen=True)
class Panel:
    """An entry, with what a module takes from its chip. panels.yaml explains the fields."""
    name: str
    sold_as: list[str]
    aliases: list[str]
    source: str
    chip: str
    bus: str
    init: str
    note: str
    screen: list[str]
    serial: list[str]
    wiring: list[str]
    touch: list[str]

    @property
    def is_chip(self) -> bool:
        return self.name == self.chip

    @property
    def names(self) -> list[str]:
        """A board often has only the rest of the shop's name on it, without the brand."""
        return [self.name, *self.aliases, *self.sold_as,
                *(re.sub("^[A-Za-z]+ ", "", name) for name in self.sold_as)]


def _panel(name: str, entry: dict[str, Any], chips: dict[str, Any]) -> Panel:
    chip = entry.get("chip", name)

    def words(field: str) -> list[str]:
        return f"{chips[chip].get(field, '')} {entry.get(field, '')}".split()

    return Panel(name, entry["sold-as"], entry.get("aliases", []), entry["source"], chip,
                 entry["bus"], entry.get("init", chips[chip].get("init", chip)),
                 entry.get("note", ""), words("screen"), words("serial"), words("wiring"),
                 words("touch"))


@functools.cache
def catalogue() -> list[Panel]:
    try:
        import yaml  # type: ignore
    except ImportError:
        raise Refusal("Python's yaml module is missing; install python3-yaml") from None
    entries = yaml.load((shipped.CATALOG / "panels.yaml").read_bytes(),
                        getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    return [_panel(name, entry, entries["chips"])
            for name, entry in (entries["chips"] | entries["modules"]).items()]


def _plain(name: str) -> str:
    """Shops and people differ in case, spaces and punctuation."""
    return re.sub("[^a-z0-9]", "", name.lower())


def _suggestions(given: str, others: list[str]) -> list[str]:
    """Those with every word of `given` in a name, or whose name starts it, or spelt alike."""
    meanings = {_plain(name): panel.name for panel in catalogue() for name in panel.names}
    meanings |= {name: name for name in others}
    words = [_plain(word) for word in given.split()]
    names = [name for name in meanings if any(words) and all(word in name for word in words)] or \
        [name for name in meanings if _plain(given).startswith(name)] or \
        difflib.get_close_matches(_plain(given), meanings, n=5)
    return list(dict.fromkeys(meanings[name] for name in names))[:MOST_SUGGESTIONS]


def find(given: str, others: list[str]) -> Panel | None:
    """Nothing for one of `others`, which have overlays of their own."""
    if given.lower() in others:
        return None
    for panel in catalogue():
        if _plain(given) in map(_plain, panel.names):
            return panel
    likely = _suggestions(given, others)
    hint = f"try {' '.join(likely)}, or " if likely else ""
    raise Refusal(f"no PANEL '{given}'; {hint}see them all in docs/panels/by-name.md, or after "
                  "installing with: tftdrm-overlay list")


def _values(parameters: list[str]) -> dict[str, str]:
    """Each parameter by its name. The last one counts."""
    return {parameter.partition("=")[0]: parameter for parameter in parameters}


def _number(parameters: list[str], name: str) -> int:
    """0 if it is missing, or so wrong that a later check refuses it."""
    found = re.fullmatch(r".*=([0-9]{1,9})", _values(parameters).get(name, ""))
    return int(found[1]) if found else 0


def _wiring_elsewhere(panel: Panel, given: list[str], board: Board) -> list[str]:
    """A Raspberry Pi's GPIO numbers hold on another board only as places on a like header."""
    wiring, named = _values(panel.wiring + panel.touch), _values(given)
    moved, missing = [], []
    for name, parameter in wiring.items():
        if name == "spi0-1":
            moved.append(board.fact("touch-spi") if board.fact("header") else "")
        elif not re.fullmatch(r".*-gpio|(touch-)?spi\d-\d", name):
            moved.append(parameter)
        elif name.endswith("-gpio") and (pin := board.at_place_of(int(parameter.split("=")[1]))):
            moved.append(f"{name}={pin}")
        elif name in OWN_PINS and name not in named and OWN_PINS[name] not in named:
            missing.append(parameter)
    if missing:
        raise Refusal(f"the pins of {panel.name} are known only for a Raspberry Pi, where it has "
                      f"{' '.join(missing)}; give these parameters with the names that this board "
                      "has for the same pins")
    return moved


def _warn_of_width(panel: Panel, given: list[str]) -> None:
    """The catalogue's init files leave the screen upright, whatever size is given."""
    chip = next(each for each in catalogue() if each.name == panel.chip)
    columns = _number(chip.screen, "width") + 2 * _number(chip.screen, "x-offset")
    if _number(given, "width") > columns and "firmware-name" not in _values(given):
        warn(f"the {chip.name} has only {columns} columns; give width= and height= of the upright "
             "screen, and turn it with rotation=90")


def parameters(panel: Panel, bus: str, menu: Node, given: list[str],
               board: Board | None) -> list[str]:
    """The entry's parameters as far as the overlay `menu` has them, and then the user's.

    `board` is nothing on a Raspberry Pi.
    """
    _warn_of_width(panel, given)
    wiring = _wiring_elsewhere(panel, given, board) if board else panel.wiring + panel.touch
    own = _values([f"firmware-name={shipped.firmware_name(panel.init)}", *panel.screen,
                   *(panel.serial if bus in SERIAL_BUSES else []), *wiring])
    known = overrides.names(menu)
    return amend.merged(menu, [each for name, each in own.items() if name in known], given)


def listing() -> str:
    lines = []
    for title, is_chip in ("Chips", True), ("Modules", False):
        lines += ["", f"{title}: PANEL, the BUS unless you give one, and the names in shops"]
        for panel in catalogue():
            if panel.is_chip == is_chip:
                first, *others = panel.sold_as + [alias.upper() for alias in panel.aliases]
                lines.append(f"  {panel.name:21}{panel.bus:7}{first}")
                lines += [f"{'':30}{name}" for name in others]
    return "\n".join([*lines, "", "The settings of these chips and modules come from published "
                                  "sources, and none has been tried on a real screen."])
