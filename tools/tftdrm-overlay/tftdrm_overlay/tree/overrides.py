# SPDX-License-Identifier: GPL-2.0-only
"""An overlay's parameters, as the Raspberry Pi's firmware reads them from __overrides__."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from tftdrm_overlay.tree.fdt import Node, TreeError

TRUTH = {"y": 1, "yes": 1, "on": 1, "true": 1, "n": 0, "no": 0, "off": 0, "false": 0}
INTEGER_SIZES = {".": 1, ";": 2, ":": 4, "#": 8}
TARGET = re.compile(r"([^.;:#?!\[={]*)([.;:#?!\[]?)(\d*)([={]?)(.*)", re.S)


class Target(NamedTuple):
    """One effect of a parameter. Without a phandle, `prop` lists fragments to switch."""
    phandle: int
    prop: str
    kind: str = ""
    offset: int = 0
    literal: str | None = None
    table: str | None = None


def number(text: str) -> int:
    if text in TRUTH:
        return TRUTH[text]
    if not re.fullmatch(r"0[xX][0-9a-fA-F]+|0[0-7]*|[1-9][0-9]*", text):
        raise TreeError(f"'{text}' is not a number")
    return int(text, 8 if text.isdigit() and text[0] == "0" else 0)


def names(overlay: Node) -> list[str]:
    return sorted(overlay.table("__overrides__").props)


def targets(overlay: Node, name: str) -> Iterator[Target]:
    """The property holds phandles, each with a string and perhaps literal cells."""
    if name not in names(overlay):
        raise TreeError(f"no parameter {name}; there are: {' '.join(names(overlay))}")
    data = overlay.table("__overrides__").props[name]

    def cell() -> int:
        nonlocal data
        value, data = data[:4], data[4:]
        return int.from_bytes(value, "big")

    def string() -> str:
        nonlocal data
        text, _, data = data.partition(b"\0")
        return text.decode("latin-1")

    while data:
        phandle, text = cell(), string()
        prop, kind, offset, source, rest = TARGET.findall(text)[0]
        target = Target(phandle, prop, kind, int(offset or 0)) if phandle else Target(0, text)
        if phandle and source == "{":
            # An entry that ends a string takes the next cell.
            while data and not rest.endswith("}"):
                rest += f"{cell()},{string()}"
            target = target._replace(table=rest)
        elif phandle and source:
            target = target._replace(literal=rest or (str(cell()) if kind else string()))
        yield target


def ignores_value(overlay: Node, name: str) -> bool:
    return all(target.literal is not None if target.phandle else not re.search("[=!]", target.prop)
               for target in targets(overlay, name))


def _look_up(table: str, key: str) -> str:
    entries = {}
    for entry in re.findall(r"((?:'[^']*'|[^,}])*)[,}]", table.replace(",}", "}")):
        name, assigned, value = entry.partition("=")
        entries[name] = value.strip("'") if assigned else key
    if key not in entries and "" not in entries:
        raise TreeError(f"'{key}' is none of {', '.join(entries)}")
    return str(entries.get(key, entries.get("")))


def _switch_fragments(overlay: Node, switches: str, value: str) -> None:
    for sign, index in re.findall(r"([-+=!])(\d+)", switches):
        active = sign == "+" if sign in "+-" else bool(number(value)) == (sign == "=")
        for body in overlay.find(f"/fragment@{index}").children:
            body.name = "__overlay__" if active else "__dormant__"


def _assign(node: Node, target: Target, value: str) -> None:
    name, kind = target.prop, target.kind
    if kind in INTEGER_SIZES:
        if number(value) >> 8 * INTEGER_SIZES[kind]:
            raise TreeError(f"{value} is too large for {name}")
        if name != "reg" or name in node.props:
            node.patch(name, target.offset, number(value), INTEGER_SIZES[kind])
        if name == "reg" and target.offset == 0:
            node.name = re.sub("@.*", f"@{number(value):x}", node.name)
    elif kind in ("?", "!"):
        node.props.pop(name, None)
        if bool(number(value)) == (kind == "?"):
            node.props[name] = b""
    elif kind == "[":
        node.props[name] = bytes(int(pair, 16) for pair in re.findall("[0-9a-fA-F]{2}", value))
    elif name == "name":
        node.name = value
    elif name == "status" and value not in ("okay", "disabled"):
        node.set_strings(name, "okay" if number(value) else "disabled")
    else:
        node.set_strings(name, value)


def apply(overlay: Node, parameter: str) -> None:
    """`parameter` is "name=value" or "name"."""
    name, has_value, given = parameter.partition("=")
    given = given if has_value else "true"
    for target in targets(overlay, name):
        if not target.phandle:
            _switch_fragments(overlay, target.prop, given)
        elif node := overlay.by_phandle(target.phandle):
            value = _look_up(target.table, given) if target.table else target.literal or given
            _assign(node, target, value)
