# SPDX-License-Identifier: GPL-2.0-only
"""Read the display's node out of device tree source, without the files that it includes."""

import re
from collections.abc import Iterator
from pathlib import Path

from tftdrm_overlay.errors import Refusal
from tftdrm_overlay.init import lists
from tftdrm_overlay.init.source import tokens
from tftdrm_overlay.init.source.constants import Constants
from tftdrm_overlay.init.source.preprocessor import Preprocessor
from tftdrm_overlay.init.source.tokens import Group, Item
from tftdrm_overlay.init.words import OverLimit, Word
from tftdrm_overlay.tree import fdt
from tftdrm_overlay.tree.fdt import Node

SIGNS = re.compile(r'(?<![-\w])(compatible\s*=\s*"|(regwidth|rotate|bgr)\s*=\s*<|bgr\s*;)')
# A node with one of these is a display's.
MARKS = {"init", "buswidth", "dc-gpios", "dc-gpio"}
ESSENTIAL = {"compatible", "init", "gamma", "bgr", "rotate", "rotation", "width", "height",
             "buswidth", "regwidth", "startbyte"}
# A stand-in for the phandle of the board's own GPIO controller
GPIO = 0xffffffff

Properties = dict[str, list[Item]]


def _nodes(items: list[Item]) -> Iterator[tuple[Word, Properties]]:
    """Each property's items are its name and its value."""
    properties: Properties = {}
    for statement in filter(None, tokens.split(items, ";")):
        if isinstance(body := statement[-1], Group) and body.text == "{":
            if statement[0].text not in ("__overrides__", "__dormant__"):
                yield from _nodes(body.items)
        elif statement[0].text != "=":
            properties[tokens.quote(tokens.split(statement, "=")[0]).text] = statement
    if properties:
        yield tokens.first_word(items[0]), properties


def _cells(value: list[Item], constants: Constants) -> list[Word]:
    terms: list[list[Item]] = []
    for before, item in zip([None, *value], value):
        is_argument = before and item.text == "(" and tokens.NAME.fullmatch(before.text) and \
            before.text in constants.macros and constants.macros[before.text].parameters
        if is_argument or (before and before.text == "&"):
            terms[-1].append(item)
        elif item.text not in ("<", ">", ","):
            terms.append([item])

    cells = []
    for term in terms:
        first = tokens.first_word(term[0])
        if first.text == "&":
            cells.append(first._replace(text=str(GPIO if term[-1].text == "gpio" else 0)))
        else:
            cells.append(constants.word(term, first))
    return cells


def _value(name: str, statement: list[Item], constants: Constants) -> bytes:
    for word in tokens.all_words(statement):
        word.check_certain()
    texts = tokens.texts(statement)
    value = statement[texts.index("=") + 1:] if "=" in texts else []
    if not value or value[0].text != "<":
        strings = [item.text.strip('"').replace("\\n", "\n") for item in value
                   if item.text.startswith('"')]
        return "".join(f"{string}\0" for string in strings).encode("latin-1", "replace")
    if value[-1].text != ">":
        raise tokens.first_word(value[0]).fault("the list does not end with '>'; is it cut short?")
    cells = _cells(value, constants)
    if name == "init":
        lists.read(cells)  # For the line of any fault
    return fdt.pack(cell.number() & 0xffffffff for cell in cells)


def read(file: Path, text: str) -> Node:
    constants = Constants()
    found = [(start, properties)
             for start, properties in _nodes(Preprocessor(constants).read(file, text))
             if MARKS & properties.keys()]
    listed = [node for node in found if "init" in node[1]] or found
    if not listed:
        raise Word(file, 1, "").fault("no node here has init, buswidth or dc-gpios, as a display's "
                                      "would")
    if len(listed) > 1:
        raise listed[1][0].fault(lists.FURTHER_LIST)

    node = Node("display")
    for name, statement in listed[0][1].items():
        try:
            node.props[name] = _value(name, statement, constants)
        except Refusal as fault:
            # A pin of another board, say, whose name is in a header
            if name in ESSENTIAL or isinstance(fault, OverLimit):
                raise
            node.props[name] = b""
    return node
