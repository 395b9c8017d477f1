# SPDX-License-Identifier: GPL-2.0-only
"""Hold a panel's node against the limits that scripts/binding-limits.py takes from its binding."""

import json
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from tftdrm_overlay.errors import Refusal, one_of
from tftdrm_overlay.tree import pins
from tftdrm_overlay.tree.fdt import Node

# By property, such as "panel-timing/hactive": its strings, its cells, or the number of its GPIOs
Values = dict[str, Sequence[int | str]]
STRINGS = re.compile("compatible|format|.*-names?")


class Fault(NamedTuple):
    prop: str
    remedy: str


class Test(NamedTuple):
    prop: str
    holds: bool
    choices: list[int | str] | None
    span: tuple[int, int | None] | None

    def is_true_of(self, values: Values) -> bool:
        if self.prop not in values:
            return not self.holds
        items = values[self.prop]
        if self.choices:
            return self.holds == any(item in self.choices for item in items)
        low, high = self.span or (0, None)
        return self.holds == all(isinstance(item, str) or low <= item <= (high or item)
                                 for item in items)


def values_of(node: Node) -> Values:
    values: Values = {child.name: [] for child in node.children}
    for prefix, part in ("", node), ("panel-timing/", node.table("panel-timing")):
        for name in part.props:
            if name.endswith("gpios"):
                values[prefix + name] = [len(list(pins.gpios(part, name)))]
            elif STRINGS.fullmatch(name):
                values[prefix + name] = part.strings(name)
            else:
                values[prefix + name] = part.cells(name)
    return values


def _true_cases(cases: list[list[Test]], values: Values) -> list[list[Test]]:
    return [case for case in cases if all(test.is_true_of(values) for test in case)]


class Limits:
    def __init__(self, overlays: Path) -> None:
        file = overlays / "limits.json"
        try:
            table = json.loads(file.read_bytes())
            self._panels = [{key: [[Test(*test) for test in case] for case in panel[key]]
                             for key in ("selected", "refused")} for panel in table["panels"]]
            self._choices: Values = table["choices"]
            self.defaults: dict[str, int] = table["defaults"]
        except (FileNotFoundError, ValueError, LookupError, TypeError, RecursionError):
            raise Refusal(f"{file} is missing or damaged; install again") from None

    def _refused(self, values: Values) -> list[list[Test]]:
        """The cases of the node's binding. One that is no panel has none."""
        return next((panel["refused"] for panel in self._panels
                     if _true_cases(panel["selected"], values)), [])

    def is_panel(self, node: Node) -> bool:
        return bool(self._refused(values_of(node)))

    def _failed(self, values: Values) -> list[Test]:
        return [case[-1] for case in _true_cases(self._refused(values), values)]

    def _remedy(self, failed: Test, values: Values) -> str:
        if failed.prop not in values:
            return "it is required"
        if failed.span and not failed.prop.endswith("gpios"):
            low, high = failed.span
            return f"use {low} to {high}" if low and high else \
                f"use at most {high}" if high else f"use at least {low}"

        # Several limits can bear on one property, so try each choice against all.
        working = []
        for choice in self._choices.get(failed.prop, []):
            trial = dict(values)
            trial[failed.prop] = [choice]
            if all(test.prop != failed.prop for test in self._failed(trial)):
                working.append(f"{choice:#x}" if failed.prop == "bus-format" else choice)
        return f"use {one_of(working)}" if working else "leave it out"

    def faults(self, values: Values) -> list[Fault]:
        return [Fault(test.prop.rpartition("/")[2], self._remedy(test, values))
                for test in self._failed(values)]
