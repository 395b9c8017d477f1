# SPDX-License-Identifier: GPL-2.0-only
"""Init sequences as text: "command" and "delay" lines, or one of fbtft's two kinds of list."""

import codecs
import itertools
import re
from pathlib import Path
from typing import NamedTuple

from tftdrm_overlay.errors import Refusal
from tftdrm_overlay.init import initfile
from tftdrm_overlay.init.initfile import Step

# fbtft's marks: flags in a device tree's cells, and negative numbers elsewhere.
CELL_COMMAND, CELL_DELAY = 1 << 24, 1 << 25
COMMAND, DELAY, END = -1, -2, -3

COMMENT = re.compile(r"#.*|//.*|/\*(?s:.*?)\*/")
CONDITIONAL = re.compile(r"^[ \t]*#[ \t]*if(n?def)?\b(?s:.*)^[ \t]*#[ \t]*endif\b", re.M)
LIST_START = re.compile(r"(?<![-\w])init\s*=|\[\w*\]\s*=\s*\{", re.I)
FURTHER_LIST = "this is a further init list; keep only the one for your panel"
NUMBER = re.compile(r"-?(0x[0-9a-f]+|0b[01]+|0o[0-7]+|0+|[1-9][0-9]*)", re.I)


class Word(NamedTuple):
    file: Path
    line: int
    text: str

    def fault(self, cause: str) -> Refusal:
        return Refusal(f"{self.file}:{self.line}: {cause}")

    def number(self) -> int:
        if NUMBER.fullmatch(self.text):
            return int(self.text, 0)
        digits = re.fullmatch(r"([0-9a-f]{1,2})h?", self.text, re.I)
        hint = f"if it is hexadecimal, write 0x{digits[1]}" if digits else "write 0x2c or 44"
        raise self.fault(f"{self.text!r} is not a number; {hint}")

    def byte(self) -> int:
        if not 0 <= self.number() <= 0xff:
            raise self.fault(f"{self.text} does not fit a byte; give 0 to 255 (0xff)")
        return self.number()


def _decode(data: bytes) -> str:
    """Only comments and spaces can lie outside ASCII, so an unknown code page does no harm."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        text = data.decode("utf-32", "replace")
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = data.decode("utf-16", "replace")
    elif 0 in data[:2]:
        text = data.decode("utf-16-le" if data[0] else "utf-16-be", "replace")
    else:
        try:
            text = data.decode()
        except UnicodeDecodeError:
            text = data.removeprefix(codecs.BOM_UTF8).decode("latin-1")
    return re.sub("\r*\n|\r", "\n", re.sub("[\ufeff\u200b\x1a]", "", text))


def _words(file: Path, text: str, first_line: int, separators: str) -> list[Word]:
    return [Word(file, number, word) for number, line in enumerate(text.split("\n"), first_line)
            for word in re.findall(rf"[^\s{separators}]+", line)]


def _command(mark: Word, words: list[Word]) -> Step:
    if not words:
        raise mark.fault("the command's code is missing")
    if len(words) > 256:
        raise mark.fault(f"the command has {len(words) - 1} parameters; the limit is 255")
    return Step(words[0].byte(), bytes(word.byte() for word in words[1:]))


def _delay(mark: Word, words: list[Word]) -> list[Step]:
    """A step waits for 255 ms at most."""
    if len(words) != 1 or not 0 <= (total := words[0].number()) <= initfile.MAX_PAUSES_MS:
        raise mark.fault(f"a delay takes one number, 0 to {initfile.MAX_PAUSES_MS} milliseconds")
    return [Step(initfile.NOP, bytes([min(total - done, 255)]))
            for done in range(0, total or 1, 255)]


def _read_lines(words: list[Word]) -> list[Step]:
    steps = []
    for _, (keyword, *values) in itertools.groupby(words, lambda word: word.line):
        if keyword.text.lower() == "command":
            steps.append(_command(keyword, values))
        elif keyword.text.lower() == "delay":
            steps += _delay(keyword, values)
        else:
            raise keyword.fault(f"a line starts with 'command' or 'delay', not {keyword.text!r}")
    return steps


def _group_list(words: list[Word]) -> list[tuple[int, Word, list[Word]]]:
    """Each mark's meaning, the mark, and its values. A cell is both a mark and a value."""
    groups: list[tuple[int, Word, list[Word]]] = []
    for index, word in enumerate(words):
        flags, value = word.number() & ~0xffff, word._replace(text=hex(word.number() & 0xffff))
        if word.number() == END:
            for later in words[index + 1:]:
                if later.text in (str(COMMAND), str(DELAY)):
                    raise later.fault(FURTHER_LIST)
            return groups
        if word.number() in (COMMAND, DELAY):
            groups.append((word.number(), word, []))
        elif flags in (CELL_COMMAND, CELL_DELAY):
            groups.append((COMMAND if flags == CELL_COMMAND else DELAY, word, [value]))
        elif groups and not flags:
            groups[-1][2].append(word)
        else:
            raise word.fault(f"{word.text} is neither a command's mark (-1, 0x1000000) nor a "
                             "delay's (-2, 0x2000000)")
    if words and words[0].number() < 0:
        raise words[-1].fault("the list does not end with -3; is it cut short?")
    return groups


def _read_list(words: list[Word]) -> list[Step]:
    steps = []
    for meaning, mark, values in _group_list(words):
        if meaning == DELAY:
            steps += _delay(mark, values)
            continue
        steps.append(_command(mark, values))
        if steps[-1].is_pause:
            raise mark.fault("in an init file, command 0 with one value is a delay; remove it")
    return steps


def _find_list(file: Path, text: str) -> list[Word] | None:
    """The words of a list that stands alone, or in a device tree, C array or modprobe line."""
    starts = [found.end() for found in LIST_START.finditer(text)]
    if not starts and not re.match(r"[\s<{]*(-[12]|0x0?[12]00....)\b", text, re.I):
        return None
    start = starts[-1] if starts else 0
    here = Word(file, text.count("\n", 0, start) + 1, "")
    if len(starts) > 1:
        raise here.fault(FURTHER_LIST)
    body, _, rest = text[start:].partition(";")
    for word in [] if starts else _words(file, rest, here.line + body.count("\n"), ";}"):
        raise word.fault("the list has ended with ';' before this; remove one or the other")
    if body.count("<") > body.count(">"):
        raise here.fault("the list does not end with '>'; is it cut short?")
    return _words(file, body, here.line, r',<>{}"\\')


def _read_text(file: Path, data: bytes) -> list[Step]:
    text = _decode(data)
    if found := CONDITIONAL.search(text):
        raise Word(file, text.count("\n", 0, found.start()) + 1, "").fault(
            "#if is not followed; keep only the branch for your panel, without #if and #endif")
    text = COMMENT.sub(lambda comment: " " + "\n" * comment[0].count("\n"), text)
    words = _find_list(file, text)
    return _read_lines(_words(file, text, 1, ",")) if words is None else _read_list(words)


def read(file: Path) -> list[Step]:
    """The steps of a file in any form, the binary one too."""
    data = file.read_bytes()
    is_binary = data.startswith(initfile.MAGIC)
    if steps := initfile.decode(data, file) if is_binary else _read_text(file, data):
        return steps
    raise Refusal(f"{file} holds no command")


def show(steps: list[Step]) -> str:
    return "\n".join(f"delay {step.parameters[0]}" if step.is_pause else
                     "command" + "".join(f" {byte:#04x}" for byte in (step.command, *step[1]))
                     for step in steps)
