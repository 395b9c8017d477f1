# SPDX-License-Identifier: GPL-2.0-only
"""Change some parameters of a tftdrm overlay in config.txt, and keep the others."""

from tftdrm_overlay import catalog, touch
from tftdrm_overlay.boot import bootfile
from tftdrm_overlay.boot.configtxt import Config, Entry
from tftdrm_overlay.boot.loaders import Edits, RaspberryPi
from tftdrm_overlay.errors import Refusal
from tftdrm_overlay.tree.fdt import Node

ALIASES = {"rotate": "rotation"}


def _name(parameter: str) -> str:
    name = parameter.partition("=")[0]
    return ALIASES.get(name, name)


def merged(menu: Node, old: list[str], changes: list[str]) -> list[str]:
    outdated = {*map(_name, changes), *touch.outdated_by(old, changes)}
    kept = [each for each in old if _name(each) not in outdated]
    return touch.with_picture_ranges(menu, kept + catalog.without_cancelled(menu, changes))


def choose(config: Config, only: str | None) -> Entry:
    ours = [entry for entry in config.entries() if entry.name.startswith("tftdrm-")]
    if not ours:
        raise Refusal(f"{config.files[0]} enables no tftdrm overlay; use: tftdrm-overlay enable")
    chosen = ours if only is None else \
        [entry for number, entry in enumerate(ours, 1) if only == str(number)]
    if len(chosen) != 1:
        raise Refusal("say which overlay is meant:" + "".join(
            f"\n  --only {number} for {entry.lines[0]}" for number, entry in enumerate(ours, 1)))
    return chosen[0]


def edits(menu: Node, entry: Entry, changes: list[str]) -> Edits:
    """In place. A line of the user's own stays as a comment, for disable to put back."""
    first, *others = entry.lines
    own = [line for line in others
           if line.is_marked and (line.file, line.filters) == (first.file, first.filters)]
    for line in others:
        for name in set(map(_name, changes)) & set(map(_name, line.parameters)):
            if line.applies and line not in own:
                raise Refusal(f"{line} would override {name}; remove it from that line")

    old = [parameter for line in (first, *own) for parameter in line.parameters]
    new = RaspberryPi.lines_for(entry.name, merged(menu, old, changes))
    bom, text = bootfile.split_bom(bootfile.read(first.file))
    lines, end = text.splitlines(keepends=True), bootfile.line_end(text)
    for line in reversed(own):
        del lines[line.index - 1:line.index + 1]
    if not first.is_marked:
        return {first.file: bootfile.replace(bom + b"".join(lines), {first.index: new})}
    lines[first.index] = bootfile.append(new[0].encode("latin-1") + end, new[1:], end)
    return {first.file: bom + b"".join(lines)}
