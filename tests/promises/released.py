# SPDX-License-Identifier: GPL-2.0-only
"""Reading released.yaml."""

from fnmatch import fnmatchcase
from pathlib import Path

import yaml

RELEASED = yaml.safe_load(Path(__file__).with_suffix(".yaml").read_text())

# (board, panel, bus)
OVERLAYS = [(board, panel, bus)
            for board, wired in RELEASED["overlays"]["boards"].items()
            for panel, buses in RELEASED["overlays"]["panels"].items()
            for bus in buses.split() if bus in wired.split()]


def entries_for(name, table):
    """The values whose keys have a pattern that matches."""
    return [value for patterns, value in table.items()
            if any(fnmatchcase(name, pattern) for pattern in patterns.split())]


def words_for(name, table):
    return {word for words in entries_for(name, table) for word in words.split()}


def parameters(board, panel, bus):
    if board != "raspberrypi":
        return set()
    return words_for(f"{panel}-{bus}", RELEASED["overlays"]["parameters"])


def pins(board, panel, bus):
    """{signal: its pins}. Later entries lengthen a data bus."""
    signals = {}
    for entry in entries_for(f"{panel}-{bus}", RELEASED["overlays"]["pins"][board]):
        for signal, words in entry.items():
            signals.setdefault(signal, []).extend(words.split())
    return signals
