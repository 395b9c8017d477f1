# SPDX-License-Identifier: GPL-2.0-only
"""The values of a source file's names, and of expressions made of them."""

import operator
import re
from collections import ChainMap, deque
from collections.abc import Callable
from typing import Any, NamedTuple

from tftdrm_overlay.errors import Refusal
from tftdrm_overlay.init import names
from tftdrm_overlay.init.source import tokens
from tftdrm_overlay.init.source.tokens import Group, Item
from tftdrm_overlay.init.words import OverLimit, Word

Number = int | float
# A variable holds a number or an array, or None if only the running program knows.
Variables = ChainMap[str, Number | Group | None]

# From the loosest to the tightest
PRECEDENCE = ["|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %"]
LEVELS = {sign: level for level, signs in enumerate(PRECEDENCE) for sign in signs.split()}


def _shift_left(value: int, bits: int) -> int:
    return value << min(bits, 64)


BINARY: dict[str, Callable[[Any, Any], Number]] = {
    "|": operator.or_, "^": operator.xor, "&": operator.and_, "==": operator.eq, "!=": operator.ne,
    "<": operator.lt, ">": operator.gt, "<=": operator.le, ">=": operator.ge,
    "<<": _shift_left, ">>": operator.rshift, "+": operator.add,
    "-": operator.sub, "*": operator.mul, "/": operator.floordiv, "%": operator.mod,
}
UNARY: dict[str, Callable[[Any], Number]] = {
    "-": operator.neg, "+": operator.pos, "~": operator.invert, "!": operator.not_}
FUNCTIONS: dict[str, Callable[[Any], Number]] = {
    "BIT": lambda bit: _shift_left(1, bit), "const": operator.pos, "pdMS_TO_TICKS": operator.pos}
TYPE = re.compile(r"void|static|extern|inline|const|struct|unsigned|char|byte|bool|int|U?BYTE|"
                  r"U?WORD|[us](8|16|32)|u?int\d+_t")
BYTE_TYPE = re.compile(r"char|byte|U?BYTE|u8|uint8_t")
LARGEST = 1 << 48


class Macro(NamedTuple):
    """Without a body, it has more than one definition."""
    parameters: list[str] | None
    body: list[Item] | None


class Constants:
    def __init__(self, is_python: bool = False) -> None:
        self.macros: dict[str, Macro] = {}
        self.variables: Variables = ChainMap()
        self.binary = {**BINARY, "/": operator.truediv} if is_python else BINARY
        self.work_left = tokens.MAX_WORDS

    def spend(self, where: Word, work: int, depth: int) -> None:
        """A word counts when it is read and each time it is used, which bounds the time."""
        where.check_nesting(depth)
        self.work_left -= work
        if self.work_left < 0:
            raise OverLimit(where.fault("with its headers, macros and calls, the program is too "
                                        f"long; the limit is {tokens.MAX_WORDS} words and signs"))

    def value(self, items: list[Item], where: Word, depth: int = 0) -> Number:
        """`where` is blamed if there are no items."""
        if not items:
            raise where.fault("a value is missing")
        self.spend(tokens.first_word(items[0]), len(items), depth)
        rest = deque(items)
        try:
            result = self._expression(rest, 0, depth)
        except (ArithmeticError, IndexError, TypeError, ValueError):
            result = None
        if result is None or rest:
            whole = tokens.quote(items)
            raise whole.fault(f"'{whole}' is not understood; write its value in its place")
        return result

    def known(self, items: list[Item], where: Word, depth: int = 0) -> Number | None:
        try:
            return self.value(items, where, depth)
        except OverLimit:
            raise
        except Refusal:
            return None

    def word(self, items: list[Item], where: Word) -> Word:
        """A whole number, as the word that would have said so plainly."""
        value, first = self.value(items, where), tokens.first_word(items[0])
        if len(items) == 1 and first.text[0].isdigit() and first.text[-1] not in "uUlL":
            return first
        return first._replace(text=str(value + 0))

    def truth(self, items: list[Item], where: Word) -> bool | None:
        """A condition can be settled although some of its terms are unknown."""
        for sign, decisive in ("||", True), ("&&", False):
            if len(terms := tokens.split(items, sign)) > 1:
                truths = [self.truth(term, where) for term in terms]
                return decisive if decisive in truths else None if None in truths else not decisive
        if len(items) == 1 and isinstance(items[0], Group):
            return self.truth(items[0].items, where)
        value = self.known(items, where)
        return None if value is None else bool(value)

    def array(self, items: list[Item]) -> Group | None:
        """One that is named, or written in place: {1, 2}, (uint8_t []){1, 2} or bytes([1, 2])."""
        texts, last = tokens.texts(items), items[-1] if items else None
        if isinstance(last, Word):
            value = self.variables.get(last.text)
            return value if isinstance(value, Group) and len(items) == 1 else None
        if last and texts in (["bytes", "("], ["bytearray", "("]):
            return self.array(last.items)
        return last if texts in (["{"], ["["], ["(", "{"]) else None

    def _expression(self, rest: deque[Item], loosest: int, depth: int) -> Number:
        value = self._operand(rest, depth)
        while rest and (level := LEVELS.get(rest[0].text, -1)) >= loosest:
            sign = rest.popleft().text
            value = self.binary[sign](value, self._expression(rest, level + 1, depth + 1))
            if abs(value) > LARGEST:
                raise OverflowError
        return value

    def _operand(self, rest: deque[Item], depth: int) -> Number:
        item = rest.popleft()
        word = tokens.first_word(item)
        word.check_nesting(depth)
        word.check_certain()
        if isinstance(item, Group):
            return self._bracketed(item, rest, depth + 1)
        if word.text in UNARY:
            return UNARY[word.text](self._operand(rest, depth + 1))
        if not tokens.NAME.fullmatch(word.text):
            if not word.text.lstrip(".")[:1].isdigit():
                raise ValueError
            if re.fullmatch(r"\d{0,9}\.\d{1,9}", word.text):
                return float(word.text)
            return word._replace(text=word.text.rstrip("uUlL")).number()
        if rest and isinstance(arguments := rest[0], Group) and arguments.text == "(":
            rest.popleft()
            return self._call(word, tokens.split(arguments.items), depth + 1)
        return self._name(word, depth + 1)

    def _bracketed(self, group: Group, rest: deque[Item], depth: int) -> Number:
        texts = tokens.texts(group.items)
        if group.text != "(":
            raise ValueError
        if not texts or not all(map(TYPE.fullmatch, texts)):
            return self.value(group.items, group.opener, depth)
        value = int(self._operand(rest, depth))
        return value & 0xff if BYTE_TYPE.fullmatch(texts[-1]) else value

    def _call(self, name: Word, arguments: list[list[Item]], depth: int) -> Number:
        if name.text in ("sizeof", "ARRAY_SIZE", "len") and (array := self.array(arguments[0])):
            self.spend(name, len(array.items), depth)
            return len(tokens.split(array.items))
        values = [self.value(argument, name, depth) for argument in arguments]
        macro = self.macros.get(name.text)
        if not macro and name.text in FUNCTIONS:
            return FUNCTIONS[name.text](*values)
        if not macro or not macro.body or macro.parameters is None:
            raise ValueError
        outer = self.variables
        self.variables = ChainMap(dict(zip(macro.parameters, values, strict=True)), outer.maps[-1])
        try:
            return self.value(macro.body, name, depth)
        finally:
            self.variables = outer

    def _name(self, word: Word, depth: int) -> Number:
        # A constant may be reached through its class or module, as in self.SLPOUT.
        last = re.split(r"\.|::", word.text)[-1]
        name = last if last.isupper() and word.text not in self.variables else word.text
        if name in self.variables:
            if isinstance(value := self.variables[name], (int, float)):
                return value
            raise word.fault(f"{word} is known only when the program runs; write the value for "
                             "your panel in its place")
        if macro := self.macros.get(name):
            if macro.body is None:
                raise word.fault(f"{word} is defined in more than one way; keep only the #define "
                                 "for your panel")
            return self.value(macro.body, word, depth)
        if (standard := names.value_of(name)) is not None:
            return standard
        raise word.fault(f"{word} is not defined here; write its value in its place, or put the "
                         "header that defines it at the top")
