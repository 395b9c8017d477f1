# SPDX-License-Identifier: GPL-2.0-only
"""Source text as words, grouped by their brackets."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple, Union

from tftdrm_overlay.init.words import OverLimit, Word

# Reading this many takes under a second. The largest files of libraries have 40,000.
MAX_WORDS = 100_000

CLOSERS = {"(": ")", "[": "]", "{": "}"}
NAME = re.compile(r"[A-Za-z_]\w*(?:(?:\.|->|::)[A-Za-z_]\w*){0,16}")
# An unclosed string ends with its line, and an unclosed comment with the file, so that no text
# is searched twice.
STRING = r"""b?"[^"\\\n]*(?:\\[\s\S][^"\\\n]*)*"?|b?'[^'\\\n]*(?:\\[\s\S][^'\\\n]*)*'?"""
BLOCK_COMMENT = r"/\*(?s:.*?)(?:\*/|\Z)"
WORD = rf"{STRING}|{NAME.pattern}|\.?\d[\w.]*|<<=?|>>=?|&&|\|\||\+\+|--|[-+*/%&|^<>=!]=|[^\s\\]"
DIRECTIVES = "define|undef|include|ifdef|ifndef|if|elif|else|endif"

# A device tree's #size-cells is a word. Any other # that is no directive starts a comment.
C = re.compile(rf"(?P<comment>{BLOCK_COMMENT}|//.*)|^[ \t]*(?P<directive>#[ \t]*(?:{DIRECTIVES})\b)"
               rf"|(?P<word>#[-\w]+(?=[ \t]*=)|(?!#)(?:{WORD}))|#.*|(?P<end>\n)|\\\n", re.M)
PYTHON = re.compile(r"""(?P<comment>#.*|\"\"\"(?s:.*?)(?:\"\"\"|\Z)|'''(?s:.*?)(?:'''|\Z))"""
                    rf"|(?P<word>{WORD})|(?P<end>\n[ \t]*)|\\\n")


class Group(NamedTuple):
    opener: Word
    items: list["Item"]

    @property
    def text(self) -> str:
        return self.opener.text


Item = Union[Word, Group]


def scan(file: Path, text: str, language: re.Pattern[str],
         first_line: int = 1) -> list[Word]:
    """A line's end is a word too, which in Python has the next line's indentation."""
    line, words = first_line, []
    for found in language.finditer(text):
        if found.lastgroup == "directive":
            words.append(Word(file, line, "".join(found[0].split())))
        elif found.lastgroup in ("word", "end"):
            words.append(Word(file, line, found[0]))
        line += found[0].count("\n")
        if len(words) > MAX_WORDS:
            raise OverLimit(f"{file} is too long a program; the limit is {MAX_WORDS} words, signs "
                            "and lines")
    return words


def group(words: Iterable[Word]) -> list[Item]:
    """Line ends are kept only outside all brackets."""
    top: list[Item] = []
    unclosed: list[Group] = []
    for word in words:
        items = unclosed[-1].items if unclosed else top
        if word.text in CLOSERS:
            unclosed.append(Group(word, []))
            items.append(unclosed[-1])
            word.check_nesting(len(unclosed))
        elif word.text in CLOSERS.values():
            if not unclosed or CLOSERS[unclosed.pop().text] != word.text:
                raise word.fault(f"this '{word}' closes nothing; is the text whole?")
        elif not (unclosed and word.text.startswith("\n")):
            items.append(word)
    if unclosed:
        raise unclosed[-1].opener.fault(f"this '{unclosed[-1].text}' is never closed; is the "
                                        "text cut short?")
    return top


def first_word(item: Item) -> Word:
    return item.opener if isinstance(item, Group) else item


def all_words(items: list[Item]) -> Iterator[Word]:
    for item in items:
        yield first_word(item)
        if isinstance(item, Group):
            yield from all_words(item.items)
            yield item.opener._replace(text=CLOSERS[item.text])


def texts(items: list[Item]) -> list[str]:
    return [item.text for item in items]


def quote(items: list[Item]) -> Word:
    """As one word, for a message."""
    return first_word(items[0])._replace(text="".join(word.text for word in all_words(items)))


def split(items: list[Item], separator: str = ",") -> list[list[Item]]:
    """Without an empty part at the end."""
    parts: list[list[Item]] = [[]]
    for item in items:
        if item.text == separator:
            parts.append([])
        else:
            parts[-1].append(item)
    return parts if parts[-1] else parts[:-1]
