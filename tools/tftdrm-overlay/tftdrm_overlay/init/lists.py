# SPDX-License-Identifier: GPL-2.0-only
"""fbtft's two kinds of init list: a device tree's cells, and a driver's negative marks."""

import re
from pathlib import Path

from tftdrm_overlay.init import words
from tftdrm_overlay.init.initfile import Step
from tftdrm_overlay.init.words import Word

CELL_COMMAND, CELL_DELAY = 1 << 24, 1 << 25
COMMAND, DELAY, END = -1, -2, -3

NAMED_START = re.compile(r"(?<![-\w])init\s*=(?=[\s\"\\]*[-<])", re.I)
BARE_START = re.compile(r"[\s<{]*(-[12]|0x0?[12]00....)\b", re.I)
FURTHER_LIST = "this is a further init list; keep only the one for your panel"


def _group(values: list[Word]) -> list[tuple[int, Word, list[Word]]]:
    """Each mark's meaning, the mark, and its values. A cell is both a mark and a value."""
    groups: list[tuple[int, Word, list[Word]]] = []
    for index, word in enumerate(values):
        number = word.number()
        flags = number & ~0xffff
        if number == END:
            for later in values[index + 1:]:
                if later.text in (str(COMMAND), str(DELAY)):
                    raise later.fault(FURTHER_LIST)
            return groups
        if number in (COMMAND, DELAY):
            groups.append((number, word, []))
        elif flags in (CELL_COMMAND, CELL_DELAY):
            groups.append((COMMAND if flags == CELL_COMMAND else DELAY, word,
                           [word._replace(text=hex(number & 0xffff))]))
        elif groups and not flags:
            groups[-1][2].append(word)
        else:
            raise word.fault(f"{word} is neither a command's mark (-1, 0x1000000) nor a "
                             "delay's (-2, 0x2000000)")
    if values and values[0].number() < 0:
        raise values[-1].fault("the list does not end with -3; is it cut short?")
    return groups


def read(values: list[Word]) -> list[Step]:
    steps = []
    for meaning, mark, operands in _group(values):
        if meaning == DELAY:
            steps += words.delay(mark, operands)
        else:
            steps.append(words.foreign_command(mark, operands))
    return steps


def is_in(text: str) -> bool:
    return bool(BARE_START.match(text) or NAMED_START.search(text))


def find(file: Path, text: str) -> list[Word]:
    """The words of a list that stands alone, or as init= in a node or a modprobe line."""
    starts = [found.end() for found in NAMED_START.finditer(text)]
    start = starts[-1] if starts else 0
    here = Word(file, text.count("\n", 0, start) + 1, "")
    if len(starts) > 1:
        raise here.fault(FURTHER_LIST)
    body, _, rest = text[start:].partition(";")
    for word in [] if starts else words.split(file, rest, here.line + body.count("\n"), ";}"):
        raise word.fault("the list has ended with ';' before this; remove one or the other")
    if body.count("<") > body.count(">"):
        raise here.fault("the list does not end with '>'; is it cut short?")
    return words.split(file, body, here.line, r',<>{}"\\')
