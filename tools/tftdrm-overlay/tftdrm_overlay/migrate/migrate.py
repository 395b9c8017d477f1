# SPDX-License-Identifier: GPL-2.0-only
"""Find the stock display overlays in config.txt, and the lines of ours that replace them."""

import itertools
from pathlib import Path
from typing import NamedTuple

from tftdrm_overlay import catalog
from tftdrm_overlay.boot import bootfile
from tftdrm_overlay.boot.configtxt import LONGEST_LINE, Config, Entry, Line
from tftdrm_overlay.boot.loaders import Edits, RaspberryPi
from tftdrm_overlay.errors import Refusal
from tftdrm_overlay.init.initfile import Step
from tftdrm_overlay.migrate import stock
from tftdrm_overlay.tree import fdt, overrides


class Move(NamedTuple):
    old: list[Line]
    new: list[str]
    overlay: Path
    equivalent: stock.Equivalent

    def __str__(self) -> str:
        return "\n".join([f"In {self.old[0].file}:", *(f"- {line.text}" for line in self.old),
                          *(f"+ {line}" for line in self.new), *self.equivalent.notes])


def _own_lines(entry: Entry) -> list[Line]:
    """A dtparam line below an overlay can also be for the base tree."""
    known = stock.PARAMETERS[entry.name]
    lines = [line for line in entry.lines if line.overlay or known & set(line.names)]
    for line in lines:
        if len(line.text) > LONGEST_LINE:
            raise Refusal(f"the firmware ignores the end of {line}, '{line.text[LONGEST_LINE:]}'; "
                          "split the line, with dtparam= before the rest")
        if line.filters != lines[0].filters:
            raise Refusal(f"cannot carry over {line}: it is under another [filter] than its "
                          "overlay; give each filter a whole dtoverlay of its own")
        for name in set(line.names) - known:
            raise Refusal(f"cannot carry over {name}, of {line}: it is no known parameter of "
                          f"{entry.name}; remove it, or if it is the base tree's, give it a "
                          "dtparam line of its own")
    return lines


def _check_remaining(config: Config, entry: Entry, move: Move) -> None:
    """The lines that stay come into our overlay's scope, and must mean nothing to either."""
    theirs = Path(f"{config.overlay_prefixes()[0]}{entry.name}.dtbo")
    taken = {name for file in (move.overlay, theirs) if file.exists()
             for name in overrides.names(fdt.load(file))}
    for line in entry.lines:
        for name in taken & set(line.names) if line not in move.old else []:
            raise Refusal(f"cannot carry over {name}, of {line}: it is no known parameter of "
                          f"{entry.name}, and its effect could change; remove it")


def _check_shared_lines(config: Config, entry: Entry) -> None:
    """Where the overlays that follow are filtered out, their dtparam lines come to this one."""
    entries = config.entries()
    for later in itertools.takewhile(
            lambda other: other.lines[0].filters not in ((), entry.lines[0].filters),
            entries[entries.index(entry) + 1:]):
        for line in later.lines:
            if line.filters in ((), entry.lines[0].filters) and \
                    stock.PARAMETERS[entry.name] & set(line.names):
                raise Refusal(f"cannot carry over {line}: on some boards it belongs to "
                              f"{entry.name}, and on others to {later.lines[0]}; move it directly "
                              "below the one that it is meant for")


def moves(config: Config, overlays: Path, init: list[Step] | None) -> list[Move]:
    entries = [entry for entry in config.entries() if entry.name in stock.PARAMETERS]
    if not entries:
        raise Refusal(f"{config.files[0]} has no dtoverlay=mipi-dbi-spi or dtoverlay=fbtft line "
                      "for this board; for another driver, see migrating.md")
    if init and [entry.name for entry in entries].count("fbtft") != 1:
        raise Refusal("--init is for a config.txt with one fbtft line; leave it out, or comment "
                      "out the other lines and migrate one at a time")

    found = []
    for entry in entries:
        _check_shared_lines(config, entry)
        old = _own_lines(entry)
        given = stock.Given([parameter for line in old for parameter in line.parameters])
        ours = stock.from_fbtft(given, init) if entry.name == "fbtft" else \
            stock.from_mipi_dbi(given)
        overlay = catalog.choose(overlays, catalog.PI, ours.panel, ours.bus)
        menu = fdt.load(overlay)
        for parameter in ours.parameters:
            catalog.check_parameter(menu, overlay.stem, parameter)
        found.append(Move(old, RaspberryPi.lines_for(overlay.stem, ours.parameters), overlay, ours))
        _check_remaining(config, entry, found[-1])
    return found


def refuse_second_line(ours: Entry, rivals: list[Entry]) -> None:
    """Two of our overlays on one chip select would merge into one node."""
    for other in rivals:
        if other.name.startswith("tftdrm-") and other.lines[0].filters in (
                (), ours.lines[0].filters):
            raise Refusal(f"{other.lines[0]} has the same chip select; remove it first, if need "
                          "be with: tftdrm-overlay disable")


def edits(found: list[Move]) -> Edits:
    """In place, so that the filters and the order of the overlays stay."""
    replacements: dict[Path, dict[int, list[str]]] = {}
    for move in found:
        for line in move.old:
            replacements.setdefault(line.file, {})[line.index] = move.new if line.overlay else []
    return {path: bootfile.replace(bootfile.read(path), lines)
            for path, lines in replacements.items()}
