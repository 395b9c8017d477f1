# SPDX-License-Identifier: GPL-2.0-only
"""C's #define, #include and #if.

A name that the file does not define may come from a makefile. So an #if that depends on one is not
guessed: the words of its branches are kept and marked, and refused if the sequence needs them.
"""

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from tftdrm_overlay.errors import Refusal
from tftdrm_overlay.init import words
from tftdrm_overlay.init.source import tokens
from tftdrm_overlay.init.source.constants import Constants, Macro
from tftdrm_overlay.init.source.tokens import Group, Item
from tftdrm_overlay.init.words import OverLimit, Word

WITH_PARAMETERS = re.compile(r"#[ \t]*define[ \t]+(\w+)\(")


@dataclass
class Branch:
    """Whether an #if's present branch counts, and whether it or an earlier one did."""
    start: Word
    counts: bool | None = False
    taken: bool | None = False

    def go_on(self, condition: bool | None) -> None:
        if self.taken or condition is False:
            self.counts = False
        else:
            self.counts = None if self.taken is None else condition
            self.taken = condition


class Preprocessor:
    def __init__(self, constants: Constants) -> None:
        self.constants = constants
        self.is_defined: dict[str, bool | None] = {}
        self.headers: set[Path] = set()
        self.bytes_left = words.MAX_TEXT_SIZE

    def read(self, file: Path, text: str) -> list[Item]:
        return tokens.group(self._words(file, text, 0))

    def _words(self, file: Path, text: str, depth: int) -> Iterator[Word]:
        scanned = tokens.scan(file, text, tokens.C)
        self.constants.spend(Word(file, 1, ""), len(scanned), depth)
        lines = [list(line) for is_end, line in
                 itertools.groupby(scanned, lambda word: word.text == "\n") if not is_end]
        takes_parameters = set(WITH_PARAMETERS.findall(text))
        branches: list[Branch] = []
        for index, line in enumerate(lines):
            first, rest = line[0], line[1:]
            if first.text in ("#if", "#ifdef", "#ifndef"):
                branches.append(Branch(first))
                first.check_nesting(len(branches))
            if first.text in ("#if", "#ifdef", "#ifndef", "#elif", "#else", "#endif"):
                if not branches:
                    raise first.fault(f"this {first} has no #if; keep only the branch for your "
                                      "panel")
                if first.text == "#endif":
                    branches.pop()
                else:
                    following = lines[index + 1] if index + 1 < len(lines) else []
                    branches[-1].go_on(self._condition(first, rest, following))
                continue
            if any(branch.counts is False for branch in branches):
                continue

            doubt = next((branch.start.line for branch in branches if branch.counts is None), 0)
            rest = [word._replace(doubt=doubt) for word in rest] if doubt else rest
            if first.text == "#define" and rest:
                self._define(rest, rest[0].text in takes_parameters)
            elif first.text == "#undef" and rest:
                self.is_defined[rest[0].text] = None if doubt else False
            elif first.text == "#include":
                self._include(rest, depth + 1)
            else:
                yield from (first._replace(doubt=doubt), *rest)

    def _condition(self, directive: Word, rest: list[Word], following: list[Word]) -> bool | None:
        if directive.text == "#else":
            return True
        if directive.text in ("#if", "#elif"):
            return self.constants.truth(self._without_defined(tokens.group(rest)), directive)
        name = rest[0].text if rest else ""
        defined = self.is_defined.get(name)
        # A header's guard, or a default value
        defines_it = [word.text for word in following[:2]] == ["#define", name]
        if directive.text == "#ifndef" and defines_it:
            return not defined
        return None if defined is None else defined == (directive.text == "#ifdef")

    def _without_defined(self, items: list[Item]) -> list[Item]:
        result: list[Item] = []
        for item in items:
            if result and isinstance(last := result[-1], Word) and last.text == "defined":
                defined = self.is_defined.get(tokens.quote([item]).text.strip("()"))
                result[-1] = last._replace(text="unknown" if defined is None else str(int(defined)))
            elif isinstance(item, Group):
                result.append(Group(item.opener, self._without_defined(item.items)))
            else:
                result.append(item)
        return result

    def _define(self, line: list[Word], takes_parameters: bool) -> None:
        name, *rest = line
        self.is_defined[name.text] = None if name.doubt else True
        try:
            body = tokens.group(rest)
        except OverLimit:
            raise
        except Refusal:
            return  # Half of a statement, and so no constant
        parameters = None
        if takes_parameters and body and isinstance(listed := body[0], Group):
            parameters, body = tokens.texts(listed.items)[::2], body[1:]

        macro = self.constants.macros.setdefault(name.text, Macro(parameters, body))
        if not (macro.body and body and tokens.quote(macro.body).text.lower() ==
                tokens.quote(body).text.lower()):
            self.constants.macros[name.text] = Macro(parameters, None)

    def _include(self, rest: list[Word], depth: int) -> None:
        """Only a header that lies beside the file is read, and only for its #define lines."""
        found = re.fullmatch(r'"([-\w.]+\.h)"', rest[0].text) if rest else None
        if not found or rest[0].doubt:
            return
        header = rest[0].file.with_name(found[1])
        if header in self.headers or not header.is_file():
            return
        self.headers.add(header)
        rest[0].check_nesting(depth)
        data = words.read_bytes(header)
        self.bytes_left -= len(data)
        if self.bytes_left < 0:
            raise OverLimit(rest[0].fault("the headers are too large; the limit is "
                                          f"{words.MAX_TEXT_SIZE // 1024} KiB in all"))
        for _ in self._words(header, words.decode(data), depth):
            pass
