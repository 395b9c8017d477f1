# SPDX-License-Identifier: GPL-2.0-only
"""Hold a panel's node against dt-bindings/, as far as a parameter can make it break them."""

import functools
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from tftdrm_overlay.errors import Refusal, one_of
from tftdrm_overlay.tree import pins
from tftdrm_overlay.tree.fdt import Node

HERE = Path(__file__).resolve().parents[2]
# Installed, they lie beside the package; in a checkout, at the top.
FOLDER = next((path for path in (HERE / "dt-bindings", HERE.parent.parent / "dt-bindings")
               if path.is_dir()), HERE / "dt-bindings")

# A child node, a property's items, or nothing.
Value = Node | list[Any] | None


class Fault(NamedTuple):
    prop: str
    remedy: str = ""


@functools.cache
def _schemas() -> dict[str, Any]:
    try:
        import yaml  # type: ignore
    except ImportError:
        raise Refusal("Python's yaml module is missing; install python3-yaml") from None
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    schemas = {path.name: yaml.load(path.read_bytes(), loader)
               for path in sorted(FOLDER.glob("*.yaml"))}
    if not schemas:
        raise Refusal(f"the bindings are missing from {FOLDER}; install again")
    return schemas


def _value(node: Node, name: str) -> Value:
    if name not in node.props:
        return node.child(name)
    if name.endswith("gpios"):
        return list(pins.gpios(node, name))
    if re.fullmatch(rb"([ -~]+\0)+", node.props[name]) and \
            re.search("name|^compatible$|^format$", name):
        return node.strings(name)
    return node.cells(name)


def _item_faults(schema: Any, items: list[Any], name: str) -> Iterator[Fault]:
    if isinstance(schema.get("items"), dict):
        yield from _item_faults(schema["items"], items, name)
    choices = [schema["const"]] if "const" in schema else schema.get("enum")
    if choices and any(item not in choices for item in items):
        yield Fault(name)
    if "contains" in schema and not any(_holds(schema["contains"], [item]) for item in items):
        yield Fault(name)
    if name.endswith("gpios") and \
            not schema.get("minItems", 0) <= len(items) <= schema.get("maxItems", len(items)):
        yield Fault(name)

    low, high = schema.get("minimum", 0), schema.get("maximum")
    if (low or high) and any(not low <= item <= (high or item) for item in items):
        yield Fault(name, f"use {low} to {high}" if low and high else
                    f"use at most {high}" if high else f"use at least {low}")


def _node_faults(schema: Any, node: Node) -> Iterator[Fault]:
    for name, rule in schema.get("properties", {}).items():
        if (value := _value(node, name)) is not None:
            yield from _faults(rule, value, name)
    rules = {**schema.get("dependencies", {}), **schema.get("dependentSchemas", {})}
    for name, rule in rules.items():
        if name in node.props:
            yield from _faults({"required": rule} if isinstance(rule, list) else rule, node)
    for name in schema.get("required", []):
        if _value(node, name) is None:
            yield Fault(name, "it is required")


def _faults(schema: Any, value: Value, name: str = "") -> Iterator[Fault]:
    """References to the kernel's bindings are not followed: a board does not have them."""
    if not isinstance(schema, dict):
        yield from [] if schema else [Fault(name, "leave it out")]
        return
    parts = [*schema.get("allOf", []), _schemas().get(schema.get("$ref", "").rstrip("#"), True)]
    if "if" in schema:
        parts.append(schema.get("then" if _holds(schema["if"], value, name) else "else", True))
    for part in parts:
        yield from _faults(part, value, name)

    options = schema.get("anyOf") or schema.get("oneOf") or [True]
    if not any(_holds(option, value, name) for option in options) or \
            _holds(schema.get("not", False), value, name):
        yield Fault(name)
    yield from _node_faults(schema, value) if isinstance(value, Node) else \
        _item_faults(schema, value or [], name)


def _holds(schema: Any, value: Value, name: str = "") -> bool:
    return not any(True for _ in _faults(schema, value, name))


def _rules_for(schema: Any, prop: str) -> Iterator[Any]:
    for key, part in schema.items() if isinstance(schema, dict) else enumerate(schema):
        if key == prop and isinstance(part, dict):
            yield part
        elif isinstance(part, dict | list):
            yield from _rules_for(part, prop)


def _with_working_choices(schema: Any, node: Node, fault: Fault) -> Fault:
    """Several rules can bear on one property, so try each choice against all."""
    choices = dict.fromkeys(choice for rule in _rules_for(_schemas(), fault.prop)
                            for choice in rule.get("enum", []))
    if fault.remedy or fault.prop not in node.props:
        return fault._replace(remedy=fault.remedy or
                              (f"use {one_of(choices)}" if choices else "leave it out"))
    trial, working = node.draft(), []
    for choice in choices:
        if isinstance(choice, str):
            trial.set_strings(fault.prop, choice)
        else:
            trial.patch(fault.prop, 0, choice)
        if all(other.prop != fault.prop for other in _faults(schema, trial)):
            working.append(f"{choice:#x}" if fault.prop == "bus-format" else choice)
    return fault._replace(remedy=f"use {one_of(working)}" if working else "leave it out")


def _schema_of(node: Node) -> Any:
    for schema in _schemas().values():
        compatible = schema.get("properties", {}).get("compatible", False)
        by_compatible = {"required": ["compatible"], "properties": {"compatible": compatible}}
        if _holds(schema.get("select", by_compatible), node):
            return schema
    return None


def default(prop: str) -> int:
    return int(next(rule["default"] for rule in _rules_for(_schemas(), prop) if "default" in rule))


def is_panel(node: Node) -> bool:
    return bool(_schema_of(node))


def faults(node: Node) -> list[Fault]:
    schema = _schema_of(node)
    return [_with_working_choices(schema, node, fault) for fault in _faults(schema, node)]
