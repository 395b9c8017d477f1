# SPDX-License-Identifier: GPL-2.0-only
"""What all forms of init text share: words that know their line, and the steps made of them."""

import codecs
import contextlib
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from tftdrm_overlay.errors import Refusal
from tftdrm_overlay.init import initfile, names
from tftdrm_overlay.init.initfile import Step

# The longest sequence that the driver takes is 330 kB of text, and a real one a few.
MAX_TEXT_SIZE = 512 * 1024
MAX_NESTING = 64

NUMBER = re.compile(r"-?(0x[0-9a-f]{1,16}|0b[01]{1,32}|0o[0-7]{1,16}|0{1,16}|[1-9][0-9]{0,15})",
                    re.I)


class OverLimit(Refusal):
    """Unlike a line that is not understood, this ends the reading at once."""


class Word(NamedTuple):
    file: Path
    line: int
    text: str
    # The line of an #if that may or may not leave this word out
    doubt: int = 0

    def __str__(self) -> str:
        return self.text if len(self.text) <= 60 else f"{self.text[:57]}..."

    def fault(self, cause: str) -> Refusal:
        return Refusal(f"{self.file}:{self.line}: {cause}")

    def check_nesting(self, depth: int) -> None:
        if depth > MAX_NESTING:
            raise OverLimit(self.fault(f"this is nested too deeply; the limit is {MAX_NESTING}"))

    def check_certain(self) -> None:
        if self.doubt:
            raise self._replace(line=self.doubt).fault(
                "#if is not followed; keep only the branch for your panel, or settle its names "
                "with #define and #undef above it")

    def number(self) -> int:
        if NUMBER.fullmatch(self.text):
            return int(self.text, 0)
        if (value := names.value_of(self.text)) is not None:
            return value
        digits = re.fullmatch(r"([0-9a-f]{1,2})h?", self.text, re.I)
        hint = f"if it is hexadecimal, write 0x{digits[1]}" if digits else "write 0x2c or 44"
        raise self.fault(f"{str(self)!r} is not a number; {hint}")

    def byte(self) -> int:
        if not 0 <= self.number() <= 0xff:
            raise self.fault(f"{self} does not fit a byte; give 0 to 255 (0xff)")
        return self.number()


@dataclass
class Listing:
    """What a file was taken to say: its steps, remarks, and the lines that were not understood."""
    entries: list[Step | str | Refusal] = field(default_factory=list)
    # Whether the file is in a form that takes interpreting, so that its owner should check this
    is_interpreted: bool = False

    @property
    def steps(self) -> list[Step]:
        return [entry for entry in self.entries if isinstance(entry, Step)]

    @property
    def faults(self) -> list[str]:
        return list(dict.fromkeys(str(each) for each in self.entries if isinstance(each, Refusal)))

    @contextlib.contextmanager
    def noting_faults(self) -> Iterator[None]:
        try:
            yield
        except OverLimit:
            raise
        except Refusal as fault:
            self.entries.append(fault.with_traceback(None))

    def __str__(self) -> str:
        """In our own form, which compiles once each line with a question mark is replaced."""
        lines: list[str] = []
        for entry in self.entries:
            line = str(entry) if isinstance(entry, Step) else \
                f"# {entry}" if isinstance(entry, str) else f"? {entry}"
            if isinstance(entry, Step) or lines[-1:] != [line]:
                lines.append(line)
        return "\n".join(lines)


def read_bytes(file: Path) -> bytes:
    with file.open("rb") as stream:
        data = stream.read(MAX_TEXT_SIZE + 1)
    if len(data) > MAX_TEXT_SIZE:
        raise OverLimit(f"{file} is too large for an init sequence; the limit is "
                        f"{MAX_TEXT_SIZE // 1024} KiB")
    return data


def decode(data: bytes) -> str:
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
    text = re.sub("[\ufeff\u200b\x1a]", "", text)
    return re.sub("\r+\n?", lambda ends: "\n" if "\n" in ends[0] else "\n" * len(ends[0]), text)


def split(file: Path, text: str, first_line: int, separators: str) -> list[Word]:
    word = re.compile(rf"[^\s{separators}]+")
    return [Word(file, number, each) for number, line in enumerate(text.split("\n"), first_line)
            for each in word.findall(line)]


def command(mark: Word, words: list[Word]) -> Step:
    if not words:
        raise mark.fault("the command's code is missing")
    if len(words) > 256:
        raise mark.fault(f"the command has {len(words) - 1} parameters; the limit is 255")
    return Step(words[0].byte(), bytes(word.byte() for word in words[1:]))


def foreign_command(mark: Word, words: list[Word]) -> Step:
    """From a form that has delays of its own."""
    if (step := command(mark, words)).is_pause:
        raise mark.fault("in an init file, command 0 with one value is a delay; remove it")
    return step


def delay(mark: Word, words: list[Word]) -> list[Step]:
    if len(words) != 1 or not 0 <= words[0].number() <= initfile.MAX_PAUSES_MS:
        raise mark.fault(f"a delay takes one number, 0 to {initfile.MAX_PAUSES_MS} milliseconds")
    return initfile.pause(words[0].number())
