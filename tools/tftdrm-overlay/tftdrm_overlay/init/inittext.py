# SPDX-License-Identifier: GPL-2.0-only
"""The plain forms of init text: our own lines of "command" and "delay", and fbtft's lists."""

import itertools
import re
from pathlib import Path

from tftdrm_overlay.errors import Refusal
from tftdrm_overlay.init import initfile, lists, words
from tftdrm_overlay.init.initfile import Step
from tftdrm_overlay.init.words import Word

COMMENT = re.compile(r"#.*|//.*|/\*(?s:.*?)(?:\*/|\Z)")
IF, END_IF = (re.compile(rf"^[ \t]*#[ \t]*{name}\b", re.M) for name in ("if(n?def)?", "endif"))


def without_comments(file: Path, text: str) -> str:
    def blank(comment: re.Match[str]) -> str:
        if comment[0].startswith("/*") and not comment[0][2:].endswith("*/"):
            raise Word(file, text.count("\n", 0, comment.start()) + 1, "").fault(
                "this comment is never closed; end it with */")
        return " " + "\n" * comment[0].count("\n")

    return COMMENT.sub(blank, text)


def _read_lines(values: list[Word]) -> list[Step]:
    steps = []
    for _, (keyword, *operands) in itertools.groupby(values, lambda word: word.line):
        if keyword.text.lower() == "command":
            steps.append(words.command(keyword, operands))
        elif keyword.text.lower() == "delay":
            steps += words.delay(keyword, operands)
        else:
            raise keyword.fault(f"a line starts with 'command' or 'delay', not {str(keyword)!r}")
    return steps


def parse(file: Path, text: str) -> list[Step]:
    """Our own form, or a list of fbtft's by itself."""
    if (found := IF.search(text)) and END_IF.search(text, found.end()):
        raise Word(file, text.count("\n", 0, found.start()) + 1, "").fault(
            "#if is not followed; keep only the branch for your panel, without #if and #endif")
    plain = without_comments(file, text)
    if lists.is_in(plain):
        return lists.read(lists.find(file, plain))
    return _read_lines(words.split(file, plain, 1, ","))


def read(file: Path) -> list[Step]:
    """The steps of a file in one of these forms, or in the binary one."""
    data = words.read_bytes(file)
    is_binary = data.startswith(initfile.MAGIC)
    if steps := initfile.decode(data, file) if is_binary else parse(file, words.decode(data)):
        return steps
    raise Refusal(f"{file} holds no command")
