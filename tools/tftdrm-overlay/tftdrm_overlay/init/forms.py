# SPDX-License-Identifier: GPL-2.0-only
"""Tell which form an init sequence has, and read it in that."""

import re
from dataclasses import dataclass
from pathlib import Path

from tftdrm_overlay.errors import Refusal
from tftdrm_overlay.init import initfile, inittext, lists, olddrivers, words
from tftdrm_overlay.init.initfile import Step
from tftdrm_overlay.init.olddrivers import Screen
from tftdrm_overlay.init.source import dts, program
from tftdrm_overlay.init.words import Listing, Word
from tftdrm_overlay.tree import fdt
from tftdrm_overlay.tree.fdt import Node

OUR_FORM = re.compile(r"\s*(command|delay)\b(?![ \t]*[(=])|\s*\?", re.I)
SIGNS_OF_SOURCE = re.compile(r"[({]|\A\s*\w+\s*,")
FAULTS_SHOWN = 10


@dataclass
class Sequence:
    """A file's steps. One from a device tree also has its node, and what its driver makes of it."""
    file: Path
    listing: Listing
    node: Node | None = None
    screen: Screen | None = None

    def check(self) -> list[Step]:
        """The steps, unless some lines were not understood."""
        if faults := self.listing.faults:
            more = len(faults) - FAULTS_SHOWN
            raise Refusal("\n".join([*faults[:FAULTS_SHOWN], *[f"and {more} more"] * (more > 0)]))
        if all(step.is_pause for step in self.listing.steps) and \
                (self.listing.is_interpreted or not self.listing.steps):
            raise Refusal(f"{self.file} holds no command; init-files.md shows the forms that are "
                          "read")
        return self.listing.steps


def _of_node(file: Path, node: Node) -> Sequence:
    driver, name = olddrivers.driver_of(node), (node.strings("compatible") or ["its driver"])[0]
    if not driver and "init" not in node.props:
        raise Refusal(f"{file} has no init list, and what {name} sends is not known; give that "
                      "driver's source or its init file")
    # Pasted nodes often lack it, and all else can be read without it.
    node.props.setdefault("buswidth", fdt.pack([8]))
    try:
        if driver:
            screen = olddrivers.screen_of(node, driver)
            remark = f"All that {driver.name} sends for this node"
        else:
            screen = Screen(olddrivers.fbtft_bus(node), olddrivers.listed_steps(node), (0, 0))
            remark = f"Only the init list: what {name} adds for rotate, bgr and gamma is not known"
    except Refusal as refusal:
        raise Refusal(f"{file}: {refusal}") from None
    usage = " ".join([f"For the bus {screen.bus}", *screen.parameters])
    listing = Listing([remark, usage, *screen.notes, *screen.steps], is_interpreted=True)
    return Sequence(file, listing, node, screen)


def _of_overlay(file: Path, data: bytes) -> Sequence:
    nodes = [node for node in fdt.load(data).walk() if dts.MARKS & node.props.keys() and
             not re.search("/__(local_fixups|overrides|dormant)__", node.path)]
    if len(nodes) != 1 or "compatible" not in nodes[0].props:
        raise Refusal(f"{file} does not describe one display by itself; if config.txt loads it, "
                      "use: tftdrm-overlay migrate")
    return _of_node(file, nodes[0])


def read(file: Path) -> Sequence:
    data = words.read_bytes(file)
    if data.startswith(initfile.MAGIC):
        return Sequence(file, Listing([*initfile.decode(data, file)]))
    if data.startswith(fdt.pack([fdt.MAGIC])):
        return _of_overlay(file, data)

    text = words.decode(data)
    plain = inittext.COMMENT.sub(" ", text)
    if not OUR_FORM.match(plain):
        _check_brackets(file, text)
        if dts.SIGNS.search(plain) and not re.search(r"\.compatible\s*=", plain):
            return _of_node(file, dts.read(file, text))
        if SIGNS_OF_SOURCE.search(plain) and not lists.is_in(plain):
            return Sequence(file, program.read(file, text, plain))
    return Sequence(file, Listing([*inittext.parse(file, text)]))


def _check_brackets(file: Path, text: str) -> None:
    """Much sooner than the parsers would find it"""
    plain, depth = inittext.without_comments(file, text), 0
    for found in re.finditer(r"[({\[]|([)}\]])", plain):
        depth += -1 if found[1] else 1
        if depth > words.MAX_NESTING:
            Word(file, plain.count("\n", 0, found.start()) + 1, "").check_nesting(depth)
