# SPDX-License-Identifier: GPL-2.0-only
"""Turn the calls that send or wait into steps."""

import math
import re

from tftdrm_overlay.errors import Refusal
from tftdrm_overlay.init import words
from tftdrm_overlay.init.initfile import Step
from tftdrm_overlay.init.source import calls, tables, tokens
from tftdrm_overlay.init.source.calls import Call
from tftdrm_overlay.init.source.constants import Constants
from tftdrm_overlay.init.source.tokens import Group, Item
from tftdrm_overlay.init.words import Listing, Word

# A number or a constant's name, as opposed to a parameter that a helper passes on
FIXED_COMMAND = re.compile(r"^\d|[A-Z]{3}")


def check_certain(call: Call, doubt: Word | None) -> None:
    call.function.check_certain()
    if doubt:
        raise doubt.fault("what is sent here depends on a condition or a loop; keep only the calls "
                          "for your panel")


class Recorder:
    def __init__(self, constants: Constants) -> None:
        self.constants = constants
        self.listing = Listing(is_interpreted=True)
        # What is sent, even if it was not understood. An array is known by its first bracket.
        self.commands: set[str] = set()
        self.arrays: set[Word] = set()
        self.has_table = False
        # The entry to which data are added
        self._open_command: int | None = None
        # By function, its calls with parameters, and whether the first one counts the others
        self._counted: dict[str, list[tuple[Word, bool]]] = {}

    def add_table(self, name: Word, array: Group) -> None:
        self.arrays.add(array.opener)
        self.has_table, self._open_command = True, None
        with self.listing.noting_faults():
            layout, steps = tables.read(array, self.constants)
            self.listing.entries.append(f"The table {name} of line {array.opener.line}, read as "
                                        f"in {layout}")
            self.listing.entries += steps

    def add_delay(self, call: Call, unit_ms: float) -> None:
        """One that may or may not happen is kept, since waiting does no harm."""
        time = self.constants.value(self._without_handle(call)[0], call.function)
        time_ms = call.function._replace(text=str(math.ceil(round(time * unit_ms, 6))))
        self.listing.entries += words.delay(call.function, [time_ms])

    def add_sending(self, call: Call, doubt: Word | None) -> None:
        if (code := calls.standard_command(call.name)) is not None:
            self._add_command(call, [[call.function._replace(text=hex(code))], *call.arguments[1:]],
                              doubt)
        elif calls.sends_command(call.name):
            self._add_command(call, self._without_handle(call), doubt)
        else:
            check_certain(call, doubt)
            self._add_data(call, self._bytes(call, self._without_handle(call)))

    def finish(self) -> Listing:
        for uses in self._counted.values():
            if len(uses) > 2 and all(counts for _, counts in uses):
                self.listing.entries.append(uses[0][0].fault(
                    f"{uses[0][0]} seems to take the number of parameters before them; remove "
                    "that number from each call"))
        return self.listing

    def _without_handle(self, call: Call) -> list[list[Item]]:
        first, *rest = call.arguments
        word = first[0] if first else None
        is_handle = isinstance(word, Word) and calls.HANDLE.match(word.text) and \
            not self.constants.array([word]) and self.constants.known([word], word) is None
        return rest if is_handle and rest else call.arguments

    def _bytes(self, call: Call, arguments: list[list[Item]]) -> list[Word]:
        """Numbers, and at the end perhaps an array and its length."""
        values = []
        for index, argument in enumerate(arguments):
            array = self.constants.array(argument)
            if not array and tokens.texts(argument) != ["NULL"]:
                values.append(self.constants.word(argument, call.function))
                continue
            elements = []
            if array:
                self.arrays.add(array.opener)
                elements = [self.constants.word(each, array.opener)
                            for each in tokens.split(array.items)]
            lengths = [self.constants.word(each, call.function).number()
                       for each in arguments[index + 1:]] or [len(elements)]
            if len(lengths) > 1 or not 0 <= lengths[0] <= len(elements):
                raise call.function.fault("only its length may follow an array, and this one has "
                                          f"{len(elements)} values")
            return values + elements[:lengths[0]]
        return values

    def _add_command(self, call: Call, arguments: list[list[Item]], doubt: Word | None) -> None:
        self._open_command = None
        self.commands.update(filter(FIXED_COMMAND.search, tokens.texts(arguments[0][:1])))
        check_certain(call, doubt)
        step = words.foreign_command(call.function, self._bytes(call, arguments))
        self._open_command = len(self.listing.entries)
        self.listing.entries.append(step)
        if step.parameters:
            self._counted.setdefault(call.name, []).append(
                (call.function, step.parameters[0] == len(step.parameters) - 1))

    def _add_data(self, call: Call, values: list[Word]) -> None:
        entries, index = self.listing.entries, self._open_command
        if index is None or not isinstance(step := entries[index], Step):
            # Those of a command that has been refused
            if entries and isinstance(entries[-1], Refusal):
                return
            raise call.function.fault("these data follow no command")

        if not calls.sends_wide_data(call.name):
            data = bytes(value.byte() for value in values)
        elif step.command in calls.WITH_WIDE_PARAMETERS:
            data = b"".join((value.number() & 0xffff).to_bytes(2, "big") for value in values)
        else:
            raise call.function.fault(f"{call.name} may send one byte or two; write each byte of "
                                      "the parameter as a call of its own")
        step = Step(step.command, step.parameters + data)
        if len(step.parameters) > 255 or step.is_pause:
            raise call.function.fault("an init file cannot hold this command with these parameters")
        entries[index] = step
