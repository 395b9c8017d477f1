# SPDX-License-Identifier: GPL-2.0-only
"""Which lines of config.txt belong to an old overlay, and whether they can be taken out safely."""

import itertools

from tftdrm_overlay.boot.configtxt import LONGEST_LINE, Config, Line
from tftdrm_overlay.errors import Refusal
from tftdrm_overlay.migrate import stock
from tftdrm_overlay.migrate.survey import Loaded
from tftdrm_overlay.tree import fdt, overrides
from tftdrm_overlay.tree.fdt import TreeError


def _names(loaded: Loaded) -> set[str]:
    return set(overrides.names(loaded.overlay)) if loaded.overlay else \
        stock.PARAMETERS[loaded.entry.name]


def _check_shared(config: Config, loaded: Loaded) -> None:
    """Where the overlays that follow are filtered out, their dtparam lines come to this one."""
    entries = config.entries()
    for later in itertools.takewhile(
            lambda other: other.lines[0].filters not in ((), loaded.filters),
            entries[entries.index(loaded.entry) + 1:]):
        for line in later.lines:
            if line.filters in ((), loaded.filters) and _names(loaded) & set(line.names):
                raise Refusal(f"cannot carry over {line}: on some boards it belongs to "
                              f"{loaded.entry.name}, and on others to {later.lines[0]}; move it "
                              "directly below the one that it is meant for")


def _ignored(loaded: Loaded, line: Line) -> list[str]:
    """What the firmware makes nothing of. Without the overlay's file, that is not certain."""
    name, end = loaded.entry.name, line.text[LONGEST_LINE:]
    if end and not loaded.overlay:
        raise Refusal(f"the firmware ignores the end of {line}, '{end}'; split the line, with "
                      "dtparam= before the rest")
    ignored = []
    for each, parameter in zip(line.names, line.parameters):
        if each not in _names(loaded) and (each in loaded.base_names or not loaded.overlay):
            raise Refusal(f"cannot carry over {each}, of {line}: it is no known parameter of "
                          f"{name}; remove it, or if it is the base tree's, give it a dtparam line "
                          "of its own")
        try:
            if loaded.overlay:
                overrides.apply(fdt.load(fdt.dump(loaded.overlay)), parameter)
        except TreeError:
            ignored.append(parameter)
    return [*ignored, *[f"{end} (past character {LONGEST_LINE})"] * bool(end)]


def own(config: Config, loaded: Loaded, ours: set[str], notes: list[str]) -> list[Line]:
    """A dtparam line below an overlay can also be for the base tree, and then it stays.

    One that was for neither goes too if it would mean something to `ours`, the new parameters.
    """
    _check_shared(config, loaded)
    taken = _names(loaded) | (ours - loaded.base_names)
    lines = [line for line in loaded.entry.lines if line.overlay or taken & set(line.names)]
    for line in lines:
        if line.filters != loaded.filters:
            raise Refusal(f"cannot carry over {line}: it is under another [filter] than its "
                          "overlay; give each filter a whole dtoverlay of its own")
        if ignored := _ignored(loaded, line):
            notes.append(f"For {loaded.entry.name}, the firmware ignores {' and '.join(ignored)}; "
                         "so does this.")
    return lines
