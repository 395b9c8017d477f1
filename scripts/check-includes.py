#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0-only
"""Refuse includes that go against a table of layers, and circles between source files.

Usage: check-includes.py TABLE

The table names its trees from the current folder; layers.txt shows the form.
"""

import functools
import graphlib
import os
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

INCLUDE = re.compile(r'\s*#\s*include\s*(["<])([^">]+)')
COMMENT_OR_STRING = re.compile(r'/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\\n])*"', re.DOTALL)
# In the kernel's style a function or variable that other files can use starts in the first column.
GLOBAL = re.compile(r"^(?!static|typedef)[a-z][\w *]*[ *]\n?(\w+)(?:\[\w*\])?(?:\(| =|;)", re.M)
NAME = re.compile(r"(?<![.\w])(?<!->)\w+")


@dataclass
class Need:
    """An include, or the use of a name that no include leads to."""
    source: Path
    line: int
    name: str
    target: Path | None  # None if the tree has no such file

    def __str__(self) -> str:
        return f"{self.source}:{self.line}: {self.name}"


@dataclass
class Tree:
    root: Path
    depths: dict[str, int]  # of each folder; the top layer's is 0

    def sources(self) -> list[Path]:
        return sorted(self.root.rglob("*.[ch]"))

    def folder_of(self, path: Path) -> str:
        first, *rest = path.relative_to(self.root).parts
        return first if rest else "."

    def find(self, name: str, folders: list[Path]) -> Path | None:
        paths = (Path(os.path.normpath(folder / name)) for folder in folders)
        return next((path for path in paths if path.is_file() and self.root in path.parents), None)

    def includes(self) -> Iterator[Need]:
        """All but the system's headers, looked up as by a compiler that has -I on the root."""
        for source in self.sources():
            for line, text in enumerate(source.read_text().splitlines(), 1):
                if match := INCLUDE.match(text):
                    quoted, name = match[1] == '"', match[2]
                    target = self.find(name, [source.parent] * quoted + [self.root])
                    if quoted or target:
                        yield Need(source, line, name, target)

    @functools.cached_property
    def code(self) -> dict[Path, str]:
        """Each source without its comments and strings, line for line."""
        return {source: COMMENT_OR_STRING.sub(lambda match: "\n" * match[0].count("\n"),
                                              source.read_text()) for source in self.sources()}

    def globals_in(self, suffix: str) -> dict[str, Path]:
        return {name: source for source, code in self.code.items() if source.suffix == suffix
                for name in GLOBAL.findall(code)}

    @functools.cached_property
    def shared_headers(self) -> set[Path]:
        """Those that declare what a source of another name defines."""
        headers = self.globals_in(".h")
        return {headers[name] for name, source in self.globals_in(".c").items()
                if name in headers and headers[name] != source.with_suffix(".h")}

    def unit_of(self, path: Path) -> Path:
        """foo.c and foo.h count as one, or two files could call each other through clean ones."""
        return path if path in self.shared_headers else path.with_suffix("")

    def borrowed_names(self) -> Iterator[Need]:
        """Uses of what a shared header declares, whose include does not tell the file."""
        headers = self.globals_in(".h")
        owners = {name: source for name, source in self.globals_in(".c").items()
                  if headers.get(name) in self.shared_headers}
        for source, code in self.code.items():
            for line, text in enumerate(code.splitlines() if source.suffix == ".c" else [], 1):
                for name in filter(owners.__contains__, NAME.findall(text)):
                    yield Need(source, line, name, owners[name])

    def needs(self) -> list[Need]:
        return [*self.includes(), *self.borrowed_names()]


def read_table(table: Path) -> Iterator[Tree]:
    for line in table.read_text().splitlines():
        root, _, layers = line.partition("#")[0].strip().partition(":")
        if root:
            yield Tree(Path(root), {folder: depth for depth, layer in enumerate(layers.split(">"))
                                    for folder in layer.split()})


def table_faults(tree: Tree) -> Iterator[str]:
    folders = set(map(tree.folder_of, tree.sources()))
    for folder in sorted(folders - set(tree.depths)):
        yield f"{tree.root / folder}: has sources but no layer"
    for folder in sorted(set(tree.depths) - folders):
        yield f"{tree.root / folder}: has a layer but no sources"


def direction_faults(tree: Tree) -> Iterator[str]:
    for need in tree.needs():
        if not need.target:
            yield f"{need} is not in {tree.root}"
            continue
        own, other = tree.folder_of(need.source), tree.folder_of(need.target)
        if own == other or not {own, other} <= set(tree.depths):
            continue
        if tree.depths[other] < tree.depths[own]:
            yield f"{need} points upwards, from {own} to {other}"
        elif tree.depths[other] == tree.depths[own]:
            yield f"{need} points sideways, from {own} to {other}"


def circles(tree: Tree) -> Iterator[str]:
    needs: dict[Path, dict[Path, Need]] = {}
    for need in tree.needs():
        unit = tree.unit_of(need.source)
        if need.target and (other := tree.unit_of(need.target)) != unit:
            needs.setdefault(unit, {}).setdefault(other, need)

    while True:
        try:
            graphlib.TopologicalSorter(needs).prepare()
            return
        except graphlib.CycleError as error:
            units = error.args[1][::-1]
        steps = [str(needs[unit][other]) for unit, other in zip(units, units[1:])]
        yield "\n    ".join([f"{tree.root}: these lines make a circle:", *steps])
        # Opening it lets the next one show.
        del needs[units[0]][units[1]]


def main() -> int:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    faults = [fault for tree in read_table(Path(sys.argv[1]))
              for check in (table_faults, direction_faults, circles) for fault in check(tree)]
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
