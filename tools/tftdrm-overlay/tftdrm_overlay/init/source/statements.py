# SPDX-License-Identifier: GPL-2.0-only
"""The statements of C and of Python, as far as they tell what is run and in which order."""

import enum
from collections import deque
from dataclasses import dataclass, field

from tftdrm_overlay.init.source import tokens
from tftdrm_overlay.init.source.tokens import Group, Item
from tftdrm_overlay.init.words import Word

Kind = enum.Enum("Kind", "PLAIN BLOCK IF REPEAT FUNCTION ENUM")
PYTHON_KINDS = {"def": Kind.FUNCTION, "if": Kind.IF, "elif": Kind.IF, "else": Kind.BLOCK,
                "class": Kind.BLOCK, "with": Kind.BLOCK, "try": Kind.BLOCK, "finally": Kind.BLOCK,
                "for": Kind.REPEAT, "while": Kind.REPEAT, "except": Kind.REPEAT}


@dataclass
class Statement:
    """A REPEAT's body is run any number of times. A FUNCTION's head is its name and parameters."""
    kind: Kind
    start: Word
    head: list[Item] = field(default_factory=list)
    body: list["Statement"] = field(default_factory=list)
    otherwise: list["Statement"] = field(default_factory=list)


def of_c(items: list[Item], depth: int = 0) -> list[Statement]:
    rest, statements = deque(items), []
    while rest:
        statements += _next_of_c(rest, depth)
    return statements


def _skip_labels(rest: deque[Item]) -> None:
    while len(rest) > 1 and (rest[0].text == "case" or rest[1].text == ":"):
        while rest and rest.popleft().text != ":":
            pass


def _next_of_c(rest: deque[Item], depth: int) -> list[Statement]:
    """One statement, or none at the end."""
    _skip_labels(rest)
    if not rest:
        return []
    start = tokens.first_word(rest[0])
    start.check_nesting(depth)
    if start.text not in ("if", "for", "while", "switch", "do"):
        return [_simple_of_c(start, rest, depth)]

    rest.popleft()
    statement = Statement(Kind.IF if start.text == "if" else Kind.REPEAT, start)
    if rest and rest[0].text == "(":
        statement.head = [rest.popleft()]
    statement.body = _next_of_c(rest, depth + 1)
    if start.text == "if" and rest and rest[0].text == "else":
        rest.popleft()
        statement.otherwise = _next_of_c(rest, depth + 1)
    return [statement]


def _simple_of_c(start: Word, rest: deque[Item], depth: int) -> Statement:
    """Up to a semicolon, or to the end of the body of a function or a class."""
    head: list[Item] = []
    takes_braces = False
    while rest and (item := rest.popleft()).text != ";":
        if isinstance(item, Group) and item.text == "{" and not takes_braces:
            if "enum" in tokens.texts(head[:2]) and head[-1].text != "(":
                return Statement(Kind.ENUM, start, item.items)
            body = of_c(item.items, depth + 1)
            # A constructor's list of initialisers follows a colon.
            declared = tokens.split(head, ":")[0] if head else []
            brackets = [index for index, each in enumerate(declared) if index and each.text == "("]
            if not brackets:
                # In a class, what looks like a call declares a method.
                if start.text in ("class", "struct"):
                    body = [each for each in body
                            if each.kind is not Kind.PLAIN or "=" in tokens.texts(each.head)]
                return Statement(Kind.BLOCK, start, [], body)
            return Statement(Kind.FUNCTION, start, declared[brackets[-1] - 1:][:2], body)
        takes_braces |= item.text in ("=", "return")
        head.append(item)
    return Statement(Kind.PLAIN, start, head)


def _lines_of_python(items: list[Item]) -> list[tuple[int, list[Item]]]:
    lines: list[tuple[int, list[Item]]] = [(0, [])]
    for item in items:
        if item.text.startswith("\n"):
            lines.append((len(item.text[1:].expandtabs()), []))
        else:
            lines[-1][1].append(item)
    return [line for line in lines if line[1]]


def of_python(items: list[Item]) -> list[Statement]:
    top: list[Statement] = []
    # The blocks that the next line may continue, each with the indentation of its first line
    blocks: list[tuple[int, Statement]] = []
    for indent, line in _lines_of_python(items):
        start, before = tokens.first_word(line[0]), None
        while blocks and blocks[-1][0] >= indent:
            ended = blocks.pop()
            before = before or (ended[1] if ended[0] == indent else None)
        siblings = blocks[-1][1].body if blocks else top

        if start.text in PYTHON_KINDS and ":" in (texts := tokens.texts(line)):
            head, line = line[1:texts.index(":")], line[texts.index(":") + 1:]
            statement = Statement(PYTHON_KINDS[start.text], start)
            if statement.kind in (Kind.IF, Kind.FUNCTION):
                statement.head = head
            if start.text in ("elif", "else") and before and before.kind is Kind.IF:
                siblings = before.otherwise
            siblings.append(statement)
            blocks.append((indent, statement))
            start.check_nesting(len(blocks))
            siblings = statement.body
        siblings += [Statement(Kind.PLAIN, start, part) for part in tokens.split(line, ";")]
    return top
