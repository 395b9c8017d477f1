# SPDX-License-Identifier: GPL-2.0-only
"""Init sequences as arrays, in the layouts that the common libraries have."""

import re
from collections import deque
from typing import NamedTuple

from tftdrm_overlay.errors import Refusal
from tftdrm_overlay.init import initfile, lists, words
from tftdrm_overlay.init.initfile import Step
from tftdrm_overlay.init.source import tokens
from tftdrm_overlay.init.source.constants import Constants
from tftdrm_overlay.init.source.tokens import Group, Item
from tftdrm_overlay.init.words import OverLimit, Word

# In a command's length: a delay follows the command.
WAITS = 0x80
DELAY_MARK = re.compile(r"\w*DELAY8?")
# Arduino_GFX's operations: whether a command comes first, and how many bytes follow, if that is
# not stated.
OPERATIONS = {"BEGIN_WRITE": (False, 0), "END_WRITE": (False, 0), "WRITE_COMMAND_8": (True, 0),
              "WRITE_C8_D8": (True, 1), "WRITE_C8_D16": (True, 2), "WRITE_C8_BYTES": (True, None),
              "WRITE_DATA_8": (False, 1), "WRITE_DATA_16": (False, 2), "WRITE_BYTES": (False, None)}
ROW_WAIT_MS, LAST_ROW = 100, 0xff
TABLE_NAME = re.compile(r"init|cmd|command|seq|reg_?val|operations", re.I)
FEWEST_ITEMS = 6


class Layout(NamedTuple):
    """Each entry is a command, its length and its parameters. Libraries differ in the rest."""
    name: str
    is_counted: bool = False
    end: tuple[int, ...] = ()
    # What WAITS means: "byte" if a time follows, "fixed", or "length" if the length is the time
    wait: str = ""


LAYOUTS = (
    Layout("Adafruit's ST77xx library", is_counted=True, wait="byte"),
    Layout("Adafruit's ILI9341 library", end=(0,), wait="fixed"),
    Layout("Adafruit's HX8357 library", end=(0,), wait="length"),
    Layout("LovyanGFX", end=(0xff, 0xff), wait="byte"),
    Layout("MCUFRIEND_kbv and LCDWIKI"),
)
FIXED_WAIT_MS, LENGTH_UNIT_MS, LONGEST_WAIT_MS, NO_COMMAND = 150, 5, 500, 0xff


class Entries:
    """An array's values, to be taken one by one. A delay's mark stays a name."""

    def __init__(self, values: list[Word]) -> None:
        self.rest, self.last = deque(values), values[0]
        # For each command, whether it starts a line
        self.starts: list[tuple[Word, bool]] = []
        self.lengths_add_up = False

    def take(self) -> Word:
        if not self.rest:
            raise self.last.fault("the table ends inside a command; check the lengths above")
        self.last = self.rest.popleft()
        return self.last

    def take_command(self) -> Word:
        line = self.last.line if self.starts else 0
        word = self.take()
        self.starts.append((word, word.line != line))
        return word

    def are(self, values: tuple[int, ...]) -> bool:
        return len(self.rest) == len(values) and values == tuple(map(Word.number, self.rest))

    def check_lines(self) -> None:
        """A wrong length can go unnoticed by the arithmetic, but not by the lines."""
        astray = [word for word, starts_line in self.starts if not starts_line]
        if astray and 3 * len(astray) < len(self.starts):
            raise astray[0].fault("by the lengths above, a command starts in the middle of this "
                                  "line; check them")


def _entry(entries: Entries, layout: Layout) -> list[Step]:
    code = entries.take_command()
    if not layout.wait and DELAY_MARK.fullmatch(code.text):
        return words.delay(code, [entries.take()])
    length = entries.take().byte()
    waits, length = length & WAITS, length & ~WAITS
    if not code.byte() or (waits and not layout.wait):
        raise code.fault("this is no command with its length; check the lengths above")
    if waits and layout.wait == "length":
        return [*[Step(code.byte())] * (code.byte() != NO_COMMAND),
                *initfile.pause(length * LENGTH_UNIT_MS)]

    steps = [words.command(code, [code, *(entries.take() for _ in range(length))])]
    if waits and layout.wait == "fixed":
        steps += initfile.pause(FIXED_WAIT_MS)
    elif waits:
        time_ms = entries.take().byte()
        steps += initfile.pause(LONGEST_WAIT_MS if time_ms == 0xff else time_ms)
    return steps


def _in_layout(entries: Entries, layout: Layout) -> list[Step]:
    count = entries.take() if layout.is_counted else None
    steps = []
    while not entries.are(layout.end):
        steps += _entry(entries, layout)
    entries.lengths_add_up = True
    if count and count.number() != len(entries.starts):
        raise count.fault(f"the table says that it has {count} commands, but it has "
                          f"{len(entries.starts)}")
    entries.check_lines()
    return steps


def _by_lengths(values: list[Word]) -> tuple[str, list[Step]]:
    """Of the layouts that fit, all must give the same commands."""
    fits, failures = [], []
    for layout in LAYOUTS:
        entries = Entries(values)
        try:
            fits.append((layout.name, _in_layout(entries, layout)))
        except Refusal as fault:
            # The layout that came closest has the most telling fault.
            aligned = sum(starts_line for _, starts_line in entries.starts)
            failures.append(((entries.lengths_add_up, aligned), fault))
    if not fits:
        raise max(failures, key=lambda failure: failure[0])[1]
    if len({tuple(step for step in steps if not step.is_pause) for _, steps in fits}) > 1:
        raise values[0].fault(f"this table can be read as in {fits[0][0]} or as in {fits[-1][0]}; "
                              "write it as 'command' and 'delay' lines")
    return fits[0]


def _by_operations(values: list[Word]) -> list[Step]:
    entries = Entries(values)
    parts: list[list[Word]] = []
    while entries.rest:
        operation = entries.take()
        if operation.text == "DELAY":
            parts.append([operation, entries.take()])
            continue
        if operation.text not in OPERATIONS:
            raise operation.fault(f"an operation such as WRITE_C8_D8 belongs here, not {operation}")
        is_command, length = OPERATIONS[operation.text]
        if is_command:
            parts.append([entries.take()])
        data = [entries.take() for _ in range(entries.take().byte() if length is None else length)]
        if data and not parts:
            raise operation.fault("these data follow no command")
        if data:
            parts[-1] += data

    steps = []
    for first, *rest in parts:
        steps += words.delay(first, rest) if first.text == "DELAY" else \
            [words.foreign_command(first, [first, *rest])]
    return steps


def _by_rows(rows: list[list[Item]], where: Word, constants: Constants) -> list[Step]:
    """{command, {parameters}, length}, perhaps with a delay at the end."""
    steps = []
    for row in rows:
        here = tokens.first_word(row[0]) if row else where
        group = constants.array(row)
        fields = tokens.split(group.items) if group else []
        data = constants.array(fields[1]) if len(fields) in (3, 4) else None
        if not data and not (len(fields) == 4 and tokens.texts(fields[1]) == ["NULL"]):
            raise here.fault("a row is {command, {parameters}, length}, and may end with a delay")
        code, length, *wait = (constants.word(each, here) for each in (fields[0], *fields[2:]))
        if length.byte() == LAST_ROW:
            break
        listed = tokens.split(data.items) if data else []
        parameters = [constants.word(each, here) for each in listed]
        count = length.byte() & ~WAITS
        if count > len(parameters):
            raise here.fault(f"the length is {count}, but {len(parameters)} parameters are given")
        steps.append(words.foreign_command(here, [code, *parameters[:count]]))
        if length.byte() & WAITS:
            steps += initfile.pause(ROW_WAIT_MS)
        if wait and wait[0].number():
            steps += words.delay(here, wait)
    return steps


def read(array: Group, constants: Constants) -> tuple[str, list[Step]]:
    """Whose layout the array has, and its steps."""
    constants.spend(array.opener, len(array.items), 0)
    elements = tokens.split(array.items)
    if not elements:
        raise array.opener.fault("the table is empty")
    if tokens.texts(elements[0]) == ["{"]:
        return "ESP-IDF", _by_rows(elements, array.opener, constants)

    has_operations = any(item.text in OPERATIONS for item in array.items)
    values = []
    for element in elements:
        first = tokens.first_word(element[0]) if element else array.opener
        first.check_certain()
        is_mark = first.text in (*OPERATIONS, "DELAY") if has_operations else \
            first.text.startswith("TFTLCD_") and DELAY_MARK.fullmatch(first.text)
        values.append(first if is_mark else constants.word(element, array.opener))
    if has_operations:
        return "Arduino_GFX", _by_operations(values)
    if lists.BARE_START.match(values[0].text):
        return "fbtft", lists.read(values)
    return _by_lengths(values)


def is_table(name: str, array: Group, constants: Constants, fewest_steps: int) -> bool:
    """One that cannot be read still counts if its name says so, and will then be refused."""
    if TABLE_NAME.search(name) and "." not in tokens.texts(array.items) and \
            len(array.items) > FEWEST_ITEMS:
        return True
    try:
        return len(read(array, constants)[1]) >= fewest_steps
    except OverLimit:
        raise
    except Refusal:
        return False
