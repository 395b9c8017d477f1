# SPDX-License-Identifier: GPL-2.0-only
"""Find the init sequence in a piece of C or Python, or in a whole file of it."""

import re
from collections.abc import Iterator
from pathlib import Path

from tftdrm_overlay.init import lists
from tftdrm_overlay.init.source import calls, statements, tables, tokens
from tftdrm_overlay.init.source.constants import Constants
from tftdrm_overlay.init.source.follower import Follower
from tftdrm_overlay.init.source.preprocessor import Preprocessor
from tftdrm_overlay.init.source.statements import Kind, Statement
from tftdrm_overlay.init.source.tokens import Group, Item
from tftdrm_overlay.init.words import MAX_NESTING, Listing, Word

SIGNS_OF_PYTHON = re.compile(r"^[ \t]*(def \w+\(|self\.\w+\(.*\)[ \t]*$)", re.M)
SIGNS_OF_C = re.compile(r"[;{]|,[ \t]*$|//|/\*|#define", re.M)
SETS_UP = re.compile(r"init|begin|enable|prepare|setup|power_?on", re.I)
# A function that sets a window, turns the picture or sleeps has fewer different commands.
FEWEST_COMMANDS = 5
# The statements outside all functions
TOP = "the top of the file"


def _parse(file: Path, text: str, plain: str) -> tuple[Constants, list[Statement]]:
    if SIGNS_OF_PYTHON.search(text) or ("(" in plain and not SIGNS_OF_C.search(text)):
        constants = Constants(is_python=True)
        scanned = tokens.scan(file, f"\n{text}", tokens.PYTHON, first_line=0)
        constants.spend(Word(file, 1, ""), len(scanned), 0)
        return constants, statements.of_python(tokens.group(scanned))

    constants = Constants()
    items = Preprocessor(constants).read(file, text)
    texts = tokens.texts(items)
    is_bare_table = "," in texts and not {"=", ";"}.intersection(texts[:-1]) and \
        (texts[0] == "{" or "{" not in texts)
    is_bare_braces = texts in (["{"], ["{", ";"]) and isinstance(items[0], Group) and \
        ";" not in tokens.texts(items[0].items)
    if is_bare_table or is_bare_braces:
        start = tokens.first_word(items[0])
        array: Item = items[0] if is_bare_braces else \
            Group(start._replace(text="{"), items[:-1] if texts[-1] == ";" else items)
        items = [start._replace(text="init"), start._replace(text="="), array]
    return constants, statements.of_c(items)


def _functions_in(block: list[Statement]) -> Iterator[Statement]:
    for statement in block:
        if statement.kind is Kind.FUNCTION and tokens.texts(statement.head[1:2]) == ["("]:
            yield statement
        elif statement.kind is Kind.BLOCK:
            yield from _functions_in(statement.body)


class Program:
    """A file's functions and tables, and what each function sends by itself."""

    def __init__(self, file: Path, constants: Constants, top: list[Statement]) -> None:
        self.constants, self.top = constants, top
        self.surveys = {TOP: Follower(constants, {})}
        self.surveys[TOP].follow(top)
        self.starts = {TOP: top[0].start if top else Word(file, 1, "")}
        self.functions: dict[str, Statement] = {}
        for function in _functions_in(top):
            name = calls.short_name(function.head[0].text)
            # A class may have several of one name, and a file several classes.
            name = f"{name} of line {function.start.line}" if name in self.functions else name
            self.functions[name], self.starts[name] = function, function.start
            self.surveys[name] = Follower(constants, {})
            self.surveys[name].follow_function(function, [])

        self.senders = {name: survey for name, survey in self.surveys.items()
                        if survey.sent.commands or survey.sent.has_table}
        self.callers: dict[str, list[str]] = {}
        for name, survey in self.surveys.items():
            for called in survey.called:
                self.callers.setdefault(called, []).append(name)

    def loose_tables(self) -> list[tuple[Word, Group]]:
        """Those that no call names, since a loop walks through them."""
        sent = {opener for survey in self.surveys.values() for opener in survey.sent.arrays}
        arrays = [(name, array) for survey in self.surveys.values() for name, array in survey.arrays
                  if array.opener not in sent]
        return [(name, array) for name, array in arrays
                if tables.is_table(name.text, array, self.constants, fewest_steps=3)] or \
            ([] if self.senders else arrays)

    def outermost(self, name: str) -> str:
        """The set-up may go on in a function that calls this one."""
        for _ in range(MAX_NESTING):
            callers = [caller for caller in self.callers.get(name, [])[:MAX_NESTING]
                       if caller != name and (caller == TOP or SETS_UP.search(caller))]
            if len(callers) != 1 or not self._sends_more(callers[0], name):
                break
            name = callers[0]
        return name

    def _sends_more(self, caller: str, called: str) -> bool:
        return caller in self.senders or any(other != called and other in self.senders
                                             for other in self.surveys[caller].called)

    def set_ups(self, has_table: bool) -> list[str]:
        large = [name for name, survey in self.senders.items()
                 if len(survey.sent.commands) >= FEWEST_COMMANDS or survey.sent.has_table]
        seeds = large or ([] if has_table else list(self.senders))
        found = list(dict.fromkeys(map(self.outermost, seeds)))
        return [name for name in found if name == TOP or SETS_UP.search(name)] or found

    def follow(self, name: str) -> Follower:
        # A function that resets the panel or prints is followed only if it sends something.
        follower = Follower(self.constants, {
            each: function for each, function in self.functions.items()
            if each in self.senders or not calls.is_aside(each, "")})
        if name == TOP:
            follower.follow(self.top)
        else:
            follower.sent.listing.entries.append(f"The function {name} of line "
                                                 f"{self.starts[name].line}")
            follower.follow_function(self.functions[name], [])
        return follower


def read(file: Path, text: str, plain: str) -> Listing:
    """`plain` is the text without its comments."""
    program = Program(file, *_parse(file, text, plain))
    top = program.surveys[TOP]
    if top.sent.has_table or not top.called.isdisjoint(program.senders):
        loose, set_ups = [], [TOP]
    else:
        loose = program.loose_tables()
        set_ups = program.set_ups(has_table=bool(loose))
    starts = sorted([*(name for name, _ in loose), *(program.starts[name] for name in set_ups)])
    if len(starts) > 1:
        raise starts[1].fault(f"{lists.FURTHER_LIST}, or end the file with calls such as "
                              "send(TABLE); or FUNCTION(); that name those to send")

    if loose:
        follower = Follower(program.constants, {})
        follower.sent.add_table(*loose[0])
    else:
        follower = program.follow(set_ups[0] if set_ups else TOP)
    listing = follower.sent.finish()
    listing.entries += [f"Not read: {name}, of line {program.starts[name].line}, which also sends "
                        "commands" for name in program.senders
                        if name not in set_ups and name not in follower.called]
    return listing
