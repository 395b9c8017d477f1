# SPDX-License-Identifier: GPL-2.0-only
"""Follow a program's statements, as far as its constants settle them."""

from collections import ChainMap

from tftdrm_overlay.init.source import calls, tables, tokens
from tftdrm_overlay.init.source.calls import Call
from tftdrm_overlay.init.source.constants import TYPE, Constants, Number
from tftdrm_overlay.init.source.recorder import Recorder, check_certain
from tftdrm_overlay.init.source.statements import Kind, Statement
from tftdrm_overlay.init.source.tokens import Group, Item
from tftdrm_overlay.init.words import Word

ASSIGNMENTS = {"=", "|=", "&=", "^=", "+=", "-=", "*=", "/=", "%=", "<<=", ">>=", "++", "--"}
# With one of these, a part of a statement may be skipped.
CHOICES = {"?", "&&", "||", "and", "or", "if", "for"}


class Follower:
    """Calls of `functions` are followed. To survey a single function, give none.

    A `doubt` is the if or the loop on which a statement depends.
    """

    def __init__(self, constants: Constants, functions: dict[str, Statement]) -> None:
        self.constants, self.functions = constants, functions
        self.sent = Recorder(constants)
        self.called: set[str] = set()
        # Each array that is declared, with its name
        self.arrays: list[tuple[Word, Group]] = []

    def follow(self, block: list[Statement], doubt: Word | None = None, depth: int = 0) -> bool:
        """Tells whether the block returns."""
        for statement in block:
            self.constants.spend(statement.start, 1 + len(statement.head), depth)
            if statement.kind is Kind.PLAIN:
                self._plain(statement.head, doubt, depth)
                if statement.start.text == "return" and not doubt and not statement.start.doubt:
                    return True
            elif statement.kind is Kind.ENUM:
                self._enum(statement)
            elif statement.kind is Kind.FUNCTION:
                # Within a function, this is a macro for a loop.
                if depth:
                    self.follow(statement.body, statement.start, depth + 1)
            elif self._compound(statement, doubt, depth):
                return True
        return False

    def follow_function(self, function: Statement, arguments: list[list[Item]],
                        doubt: Word | None = None, depth: int = 0) -> None:
        listed = function.head[1].items if isinstance(function.head[1], Group) else []
        parameters = [tokens.split(each, "=")[0][-1].text for each in tokens.split(listed)
                      if each and each[0].text not in ("self", "=")]
        values = [self.constants.array(each) or self.constants.known(each, function.start)
                  for each in arguments]
        outer = self.constants.variables
        self.constants.variables = ChainMap(
            {**dict.fromkeys(parameters), **dict(zip(parameters, values))}, outer.maps[-1])
        try:
            self.follow(function.body, doubt, depth + 1)
        finally:
            self.constants.variables = outer

    def _compound(self, statement: Statement, doubt: Word | None, depth: int) -> bool:
        if statement.kind is Kind.BLOCK:
            # A class, or plain braces at the top of a file, are not within a function.
            return self.follow(statement.body, doubt, depth + bool(depth))
        if statement.kind is Kind.IF:
            self._calls(statement.head, doubt, depth)
            if (truth := self.constants.truth(statement.head, statement.start)) is not None:
                branch = statement.body if truth else statement.otherwise
                return self.follow(branch, doubt, depth + 1)
        self.follow([*statement.body, *statement.otherwise], doubt or statement.start, depth + 1)
        return False

    def _enum(self, statement: Statement) -> None:
        value: Number | None = -1
        for name, *rest in filter(None, tokens.split(statement.head)):
            if rest:
                value = self.constants.known(rest[1:], statement.start)
            elif value is not None:
                value = None if tokens.first_word(name).doubt else value + 1
            self.constants.variables[name.text] = value

    def _plain(self, items: list[Item], doubt: Word | None, depth: int) -> None:
        texts = tokens.texts(items)
        if not items or texts[0] in ("import", "from", "typedef"):
            return
        first, assigns = tokens.first_word(items[0]), not ASSIGNMENTS.isdisjoint(texts)
        declares = bool(TYPE.fullmatch(first.text))
        has_number = any(text[0].isdigit() for text in texts) and first.text != "return"
        if not (assigns or declares) and (has_number or (first.text == "goto" and not doubt)):
            whole = first._replace(text=" ".join(texts))
            self.sent.listing.entries.append(first.fault(f"'{whole}' is not understood; rewrite "
                                                         "or remove it"))
        # A name by itself is a macro, which may do anything.
        if len(items) == 1 and calls.is_name(first):
            items = [first, Group(first._replace(text="("), [])]
        if assigns or not declares:
            self._calls(items, doubt, depth, may_be_unknown=declares)
        for part in tokens.split(items) if assigns else []:
            self._assign(part, doubt)

    def _assign(self, items: list[Item], doubt: Word | None) -> None:
        at = next((index for index, item in enumerate(items) if item.text in ASSIGNMENTS), None)
        if at is None:
            return
        target, sign, source = items[:at] or items[1:], tokens.first_word(items[at]), items[at + 1:]
        indexed = tokens.split(target, "[")
        name = indexed[0][-1] if indexed and indexed[0] else None
        if not isinstance(name, Word):
            return

        array, has_index = self.constants.array(source), "[" in tokens.texts(target)
        if array and isinstance(source[-1], Group):
            self.arrays.append((name, array))
        if sign.text != "=":
            source = [name, sign._replace(text=sign.text[:-1]),
                      Group(sign._replace(text="("), source)]
        if array and (has_index or not doubt):
            self.constants.variables[name.text] = array
        elif doubt or has_index:
            self.constants.variables[name.text] = None
        else:
            self.constants.variables[name.text] = self.constants.known(source, sign)

    def _calls(self, items: list[Item], doubt: Word | None, depth: int,
               may_be_unknown: bool = False) -> None:
        """A function that only gives a new variable its value `may_be_unknown`."""
        if not CHOICES.isdisjoint(tokens.texts(items)):
            doubt = doubt or tokens.first_word(items[0])
        for call in calls.outermost(items):
            self.constants.spend(call.function, len(call.brackets.items), depth)
            self.called.add(call.name)
            with self.sent.listing.noting_faults():
                if not self._known_call(call, doubt, depth) and not may_be_unknown:
                    self._unknown_call(call)

    def _known_call(self, call: Call, doubt: Word | None, depth: int) -> bool:
        arguments = call.arguments
        array = self.constants.array(arguments[0]) if arguments else None
        if call.sends:
            self.sent.add_sending(call, doubt)
        elif arguments and (unit_ms := calls.delay_unit_ms(call.name)):
            self.sent.add_delay(call, unit_ms)
        elif array and call.name not in ("len", "ARRAY_SIZE") and \
                tables.is_table(call.whole.text, array, self.constants, fewest_steps=1):
            self.sent.add_table(tokens.quote(arguments[0]), array)
            check_certain(call, doubt)
        elif call.name in self.functions and not calls.draws(call.name):
            self.follow_function(self.functions[call.name], arguments, doubt, depth)
        elif any(inner.sends for inner in calls.outermost(call.brackets.items)):
            # A macro that checks the result
            self._calls(call.brackets.items, doubt, depth + 1)
        else:
            return False
        return True

    def _unknown_call(self, call: Call) -> None:
        if calls.is_aside(call.function.text, call.whole.text):
            self.sent.listing.entries.append(f"Left out, in line {call.function.line}: "
                                             f"{call.whole}")
            return
        call.function.check_certain()
        raise call.function.fault(f"what '{call.whole}' sends is not known; write that in its "
                                  "place, or remove the line")
