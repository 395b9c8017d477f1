# SPDX-License-Identifier: GPL-2.0-only
"""Models of display controllers with their glass, made from the datasheets."""
from .catalog import MODULES, RULES, Glass
from .panel import Command, Counters, Dpi, Event, Panel, Violation
from .pictures import assert_same_picture, load_picture, on_the_wire

__all__ = [
    "MODULES", "RULES", "Command", "Counters", "Dpi", "Event", "Glass", "Panel", "Violation",
    "assert_same_picture", "load_picture", "on_the_wire",
]
