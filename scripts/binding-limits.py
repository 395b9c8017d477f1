#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Boil the bindings down to the limits that tftdrm-overlay holds a panel's node against.

    binding-limits.py BINDING.yaml... >limits.json

A schema becomes a list of cases in which a node breaks it. A case is a list of tests that are all
true of the node, the last being of the property at fault. A test is true if `holds` says rightly
whether the property is there, with one of the `choices` or within the `span` if it has such.

Only what a parameter can change is kept: not the kernel's own bindings, nor the types of
properties, nor the length of any list but one of GPIOs.
"""

import itertools
import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import yaml  # type: ignore

IGNORED = {"$id", "$schema", "title", "maintainers", "description", "examples", "select", "type",
           "default", "deprecated", "additionalProperties", "unevaluatedProperties", "then", "else"}


class Test(NamedTuple):
    prop: str
    holds: bool = True
    choices: tuple[int | str, ...] | None = None
    span: tuple[int, int | None] | None = None

    def opposite(self) -> "Test":
        return self._replace(holds=not self.holds)


Cases = list[tuple[Test, ...]]


def all_of(*parts: Cases) -> Cases:
    """The cases in which one of each part's holds, less those that cannot be."""
    joined = (sum(cases, ()) for cases in itertools.product(*parts))
    return list(dict.fromkeys(case for case in joined
                              if not any(test.opposite() in case for test in case)))


def none_of(cases: Cases) -> Cases:
    ways_out: list[Cases] = [[(test.opposite(),) for test in case] for case in cases]
    return all_of(*ways_out)


class Bindings:
    def __init__(self, files: list[Path]) -> None:
        loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
        self.schemas = {file.name: yaml.load(file.read_bytes(), loader) for file in sorted(files)}

    def breaches(self, schema: Any, path: str = "") -> Cases:
        """`path` names the property or child node that the schema is for."""
        if isinstance(schema, bool):
            return [] if schema else [()]
        return [case for keyword in schema if keyword not in IGNORED
                for case in self._of_keyword(schema, keyword, path)]

    def _if_there(self, name: str, schema: Any, path: str) -> Cases:
        return all_of([(Test(name),)], self.breaches(schema, path))

    def _of_keyword(self, schema: Any, keyword: str, path: str) -> Cases:
        rule, inside = schema[keyword], f"{path}/" if path else ""
        match keyword:
            case "const" | "enum":
                return [(Test(path, False, tuple(rule) if keyword == "enum" else (rule,)),)]
            case "minimum" | "maximum":
                span = schema.get("minimum", 0), schema.get("maximum")
                return [(Test(path, False, span=span),)]
            case "minItems" | "maxItems":
                span = schema.get("minItems", 0), schema.get("maxItems")
                return [(Test(path, False, span=span),)] if path.endswith("gpios") else []
            case "required":
                return [(Test(inside + name, False),) for name in rule]
            case "properties":
                return [case for name, part in rule.items()
                        for case in self._if_there(inside + name, part, inside + name)]
            case "dependencies" | "dependentRequired" | "dependentSchemas":
                return [case for name, part in rule.items() for case in self._if_there(
                    inside + name, {"required": part} if isinstance(part, list) else part, path)]
            case "$ref":
                return self.breaches(self.schemas.get(rule.rstrip("#"), True), path)
            case "allOf" | "items" | "contains":
                return [case for part in (rule if isinstance(rule, list) else [rule])
                        for case in self.breaches(part, path)]
            case "anyOf" | "oneOf":
                return all_of(*(self.breaches(part, path) for part in rule))
            case "not":
                return none_of(self.breaches(rule, path))
            case "if":
                unmet = self.breaches(rule, path)
                return all_of(none_of(unmet), self.breaches(schema.get("then", True), path)) + \
                    all_of(unmet, self.breaches(schema.get("else", True), path))
        sys.exit(f"binding-limits.py: teach it the keyword '{keyword}', which a binding now uses")

    def selected(self, schema: Any) -> Cases:
        """The cases in which a node is one of this binding's."""
        compatible = schema.get("properties", {}).get("compatible", False)
        usual = {"required": ["compatible"], "properties": {"compatible": compatible}}
        return none_of(self.breaches(schema.get("select", usual)))


def rules_in(schema: Any) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each name with its rule, however deep it lies."""
    for name, part in schema.items() if isinstance(schema, dict) else enumerate(schema):
        if isinstance(part, dict):
            yield str(name), part
        if isinstance(part, dict | list):
            yield from rules_in(part)


def main(files: list[Path]) -> None:
    bindings = Bindings(files)
    choices: dict[str, dict[int | str, None]] = {}
    defaults = {}
    for name, rule in rules_in(bindings.schemas):
        if "enum" in rule:
            choices.setdefault(name, {}).update(dict.fromkeys(rule["enum"]))
        if "default" in rule:
            defaults[name] = rule["default"]
    json.dump({
        "panels": [{"selected": selected, "refused": list(dict.fromkeys(bindings.breaches(schema)))}
                   for schema in bindings.schemas.values()
                   if (selected := bindings.selected(schema))],
        "choices": {name: list(values) for name, values in choices.items()},
        "defaults": defaults,
    }, sys.stdout)


if __name__ == "__main__":
    main([Path(name) for name in sys.argv[1:]])
