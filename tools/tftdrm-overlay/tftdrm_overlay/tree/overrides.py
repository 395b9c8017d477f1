# SPDX-License-Identifier: GPL-2.0-only
"""A tree's parameters, as the Raspberry Pi's firmware reads them from __overrides__."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from tftdrm_overlay.tree.fdt import Node, TreeError

TRUTH = {"y": 1, "yes": 1, "on": 1, "true": 1, "n": 0, "no": 0, "off": 0, "false": 0}
WORDS = {**TRUTH, "down": 1, "up": 2}
STATUSES = {**TRUTH, "enable": 1, "1": 1, "0": 0}
INTEGER_SIZES = {".": 1, ";": 2, ":": 4, "#": 8}

# A phandle; a property, its kind and an offset; and "=" before a literal or "{" before a table
TARGET = re.compile(r"(.{4})([^.;:#?!\[={\0]*)([.;:#?!\[]?)([0-9]{0,9})[^={\0]*([={\0])", re.S)
STRING, CELL = re.compile(r"([^\0]*)\0?"), re.compile(r"\0(.{4})", re.S)
# A key, and perhaps its value: a cell after the string's end, or a string with or without quotes
ENTRY = re.compile(r"([^=,}\0]*)(?:=\0(.{4})|(?:='([^'\0]*)'|=([^,}\0]*))?,?)", re.S)
ESCAPE = re.compile(r"\\([0-3][0-7]{2}|[0-7]{1,2}|x[0-9a-fA-F]{2}|[abfnrtv\\'\"])")


class Target(NamedTuple):
    """One effect of a parameter. Without a phandle, `prop` lists fragments to switch.

    A `table` maps the given value; its key "" is the default, and None passes the value on.
    """
    phandle: int
    prop: str
    kind: str = ""
    offset: int = 0
    literal: str | None = None
    table: dict[str, str | None] | None = None


def number(text: str) -> int:
    if text in WORDS:
        return WORDS[text]
    if not re.fullmatch(r"0[xX][0-9a-fA-F]+|0[0-7]*|[1-9][0-9]*", text):
        raise TreeError(f"'{text}' is not a number")
    if len(text) > 32:
        raise TreeError(f"{text[:32]}... is too large")
    return int(text, 8 if text.isdigit() and text[0] == "0" else 0)


def names(overlay: Node) -> list[str]:
    return sorted(overlay.table("__overrides__").props)


def _cell(text: str) -> int:
    return int.from_bytes(text.encode("latin-1"), "big")


def _match(pattern: re.Pattern[str], data: str, at: int) -> re.Match[str]:
    if not (found := pattern.match(data, at)):
        raise TreeError("a parameter in __overrides__ is damaged")
    return found


def _literal(data: str, at: int, kind: str) -> tuple[str, int]:
    """It follows "=", or else the string's end: as a cell, or as another string."""
    if data[at:at + 1] == "\0" and kind not in ("", "["):
        found = _match(CELL, data, at)
        return str(_cell(found[1])), found.end()
    found = _match(STRING, data, at + (data[at:at + 1] == "\0" and not kind))
    return found[1], found.end()


def _table(data: str, at: int) -> tuple[dict[str, str | None], int]:
    table: dict[str, str | None] = {}
    while data[at:at + 1] not in "}\0":
        found = _match(ENTRY, data, at)
        key, cell, quoted, plain = found.groups()
        table.setdefault(key, str(_cell(cell)) if cell else plain if quoted is None else quoted)
        at = found.end()
    return table, _match(STRING, data, at).end()


def targets(overlay: Node, name: str) -> Iterator[Target]:
    if name not in overlay.table("__overrides__").props:
        raise TreeError(f"no parameter {name}; there are: {' '.join(names(overlay))}")
    data, at = overlay.table("__overrides__").props[name].decode("latin-1"), 0
    while at < len(data):
        if data.startswith("\0" * 4, at):
            found = _match(STRING, data, at + 4)
            target, at = Target(0, found[1]), found.end()
        else:
            found = _match(TARGET, data, at)
            phandle, prop, kind, offset, source = found.groups()
            target, at = Target(_cell(phandle), prop, kind, int(offset or 0)), found.end()
            if source == "=":
                literal, at = _literal(data, at, kind)
                target = target._replace(literal=literal)
            elif source == "{":
                table, at = _table(data, at)
                target = target._replace(table=table)
        yield target


def ignores_value(overlay: Node, name: str) -> bool:
    return all(target.literal is not None if target.phandle else not re.search("[=!]", target.prop)
               for target in targets(overlay, name))


def joined(node: Node, name: str, value: bytes) -> bytes:
    """The firmware appends to bootargs, and replaces any other property."""
    old = node.props.get(name, b"")[:-1] if name == "bootargs" else b""
    return old + b" " + value if old else value


def _value_for(target: Target, given: str) -> str:
    if target.table is None:
        return given if target.literal is None else target.literal
    if given not in target.table and "" not in target.table:
        raise TreeError(f"'{given}' is none of {', '.join(target.table)}")
    value = target.table.get(given, target.table.get(""))
    return given if value is None else value


def _unescaped(text: str) -> bytes:
    return ESCAPE.sub(lambda found: found[0].encode().decode("unicode_escape"),
                      text).encode("latin-1", "replace")


def _switch_fragments(overlay: Node, switches: str, value: str) -> None:
    try:
        is_on = bool(number(value))
    except TreeError:
        is_on = bool(value)
    for sign, index in re.findall(r"([-+=!])([0-9]+)", switches):
        active = sign == "+" if sign in "+-" else is_on == (sign == "=")
        old, new = ("__dormant__", "__overlay__") if active else ("__overlay__", "__dormant__")
        fragment = overlay.child(f"fragment-{index}") or overlay.find(f"/fragment@{index}")
        if body := fragment.child(old):
            body.name = new


def _assign(node: Node, target: Target, value: str) -> None:
    name, kind = target.prop, target.kind
    if kind in INTEGER_SIZES:
        if name != "reg" or name in node.props:
            node.patch(name, target.offset, number(value), INTEGER_SIZES[kind])
        if name == "reg" and target.offset == 0:
            node.name = re.sub("@.*", f"@{number(value):x}", node.name)
    elif kind in ("?", "!"):
        is_present = bool(number(value)) == (kind == "?")
        node.props.pop(name, None)
        if is_present:
            node.props[name] = b""
    elif kind == "[":
        node.props[name] = bytes(int(pair, 16) for pair in re.findall("[0-9a-fA-F]{2}", value))
    elif name == "name":
        node.name = value
    elif name == "status" and value in STATUSES:
        node.set_strings(name, "okay" if STATUSES[value] else "disabled")
    else:
        node.props[name] = joined(node, name, _unescaped(value) + b"\0")


def apply(tree: Node, parameter: str, origin: str = "") -> None:
    """`parameter` is "name=value" or "name"."""
    name, has_value, given = parameter.partition("=")
    given = given if has_value else "true"
    for target in targets(tree, name):
        if not target.phandle:
            _switch_fragments(tree, target.prop, given)
        elif node := tree.by_phandle(target.phandle):
            _assign(node, target, _value_for(target, given))
            node.credit(origin, target.prop)
