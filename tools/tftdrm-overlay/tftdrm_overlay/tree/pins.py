# SPDX-License-Identifier: GPL-2.0-only
"""Which nodes of a tree take which pins."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from tftdrm_overlay.tree.fdt import Node

BANK_LINES = 32
AM335X_GPIO_MODE = 7


class Pin(NamedTuple):
    """Allwinner's controller has several banks, whose lines are counted through."""
    chip: Node
    line: int


class Claim(NamedTuple):
    pin: Pin
    node: Node
    prop: str
    position: int = 0


def root_of(node: Node) -> Node:
    return root_of(node.parent) if node.parent else node


def gpios(node: Node, name: str) -> Iterator[Pin]:
    cells = node.cells(name)
    while cells:
        chip = root_of(node).by_phandle(cells[0])
        size = 1 + chip.cell("#gpio-cells", 2) if chip else 1
        if chip and 3 <= size <= len(cells):
            yield Pin(chip, cells[1] * BANK_LINES + cells[2] if size == 4 else cells[1])
        cells = cells[size:]


def am335x_pads(root: Node) -> dict[int, Pin]:
    """The GPIO on the pad at each offset."""
    banks = [node for node in root.walk()
             if "gpio-ranges" in node.props and "ti,omap4-gpio" in node.strings("compatible")]
    return {4 * (first + step): Pin(bank, line + step) for bank in banks
            for line, first, count in zip(*(bank.cells("gpio-ranges")[at::4] for at in (1, 2, 3)))
            for step in range(count)}


def _pins_of_group(root: Node, group: Node) -> Iterator[Pin]:
    chip = group.parent or root
    if "brcm,pins" in group.props:
        yield from (Pin(chip, line) for line in group.cells("brcm,pins"))
    for bank, line in re.findall(r"\bP([A-N])(\d+)", " ".join(group.strings("pins"))):
        yield Pin(chip, (ord(bank) - ord("L" if bank >= "L" else "A")) * BANK_LINES + int(line))
    if "rockchip,pins" in group.props:
        cells = group.cells("rockchip,pins")
        yield from (Pin(root.labelled(f"gpio{bank}"), line)
                    for bank, line in zip(cells[::4], cells[1::4]))
    if "pinctrl-single,pins" in group.props:
        cells, pads = group.cells("pinctrl-single,pins"), am335x_pads(root)
        size = 1 + chip.cell("#pinctrl-cells", 1)
        # Whoever has a pad as a GPIO claims it by its own property.
        yield from (pads[pad] for pad, mode in zip(cells[::size], cells[size - 1::size])
                    if pad in pads and mode & 7 != AM335X_GPIO_MODE)


def _claims_of(root: Node, node: Node) -> list[Claim]:
    claims = [Claim(pin, node, name, position) for name in node.props
              if re.fullmatch(r"(.*-)?gpios?", name) and not name.endswith("nr-gpios")
              for position, pin in enumerate(gpios(node, name))]
    further = []
    if "interrupts" in node.props and (chip := root.by_phandle(node.cell("interrupt-parent"))):
        if chip.cell("#gpio-cells") == 2:
            further.append(Claim(Pin(chip, node.cell("interrupts")), node, "interrupts"))
    for phandle in node.cells("pinctrl-0") if "pinctrl-0" in node.props else []:
        if group := root.by_phandle(phandle):
            further += [Claim(pin, node, "pinctrl-0") for pin in _pins_of_group(root, group)]
    # Others' nodes often select a pin's function and then name it as a GPIO too.
    own = {claim.pin for claim in claims if not node.name.startswith("display")}
    return claims + list({claim.pin: claim for claim in further if claim.pin not in own}.values())


def claims(root: Node) -> list[Claim]:
    return [claim for node in root.walk()
            if node.enabled and not node.path.startswith(("/__", "/aliases"))
            for claim in _claims_of(root, node)]
