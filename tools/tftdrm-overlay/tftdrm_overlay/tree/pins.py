# SPDX-License-Identifier: GPL-2.0-only
"""Which nodes of a tree take which pins."""

import functools
import re
from collections.abc import Iterator
from typing import NamedTuple

from tftdrm_overlay.tree.fdt import Node, TreeError

BANK_LINES = 32
AM335X_GPIO_MODE = 7
GPIO_PROPERTY = re.compile(r"(?!(.*[-,])?nr-gpios)(.*[-,])?gpios?")
# A real board has some hundreds.
MAX_CLAIMS = 100_000


class Pin(NamedTuple):
    """Allwinner's controller has several banks, whose lines are counted through."""
    chip: Node
    line: int


class Claim(NamedTuple):
    pin: Pin
    node: Node
    prop: str
    position: int = 0


def _pin(chip: Node, specifier: list[int]) -> Pin:
    """From a line and its flags, perhaps after a bank."""
    return Pin(chip, specifier[0] * BANK_LINES + specifier[1] if len(specifier) == 3 else
               specifier[0])


def entries(node: Node, name: str) -> Iterator[Pin | None]:
    """Each entry of a property that lists GPIOs; None for one that is left empty."""
    cells, at = node.cells(name), 0
    hogged = node.parent if "gpio-hog" in node.props else None
    while at < len(cells):
        chip = hogged or node.by_phandle(cells[at])
        start, size = at + (not hogged), chip.cell("#gpio-cells", 2) if chip else 0
        at = max(start + size, at + 1)
        yield _pin(chip, cells[start:at]) if chip and size >= 2 and at <= len(cells) else None


def gpios(node: Node, name: str) -> Iterator[Pin]:
    return filter(None, entries(node, name))


@functools.lru_cache(maxsize=1)
def am335x_pads(root: Node) -> dict[int, Pin]:
    """The GPIO on the pad at each offset."""
    banks = [node for node in root.walk()
             if "gpio-ranges" in node.props and "ti,omap4-gpio" in node.strings("compatible")]
    return {4 * (first + step): Pin(bank, line + step) for bank in banks
            for line, first, count in zip(*(bank.cells("gpio-ranges")[at::4] for at in (1, 2, 3)))
            for step in range(min(count, BANK_LINES))}


def _pins_in(group: Node, chip: Node) -> Iterator[Pin]:
    """A Pi's group has either spelling. An overlay may add brcm,pins to a Pi 5's, and that wins."""
    if "brcm,pins" in group.props:
        yield from (Pin(chip, line) for line in group.cells("brcm,pins"))
        return
    for name in group.strings("pins"):
        if found := re.fullmatch(r"gpio([0-9]{1,3})", name):
            yield Pin(chip, int(found[1]))
        elif found := re.fullmatch(r"P([A-N])([0-9]{1,2})", name):
            bank = ord(found[1]) - ord("L" if found[1] >= "L" else "A")
            yield Pin(chip, bank * BANK_LINES + int(found[2]))

    cells = group.cells("rockchip,pins")
    for bank, line in zip(cells[::4], cells[1::4]):
        if f"gpio{bank}" in group.root.table("__symbols__").props:
            yield Pin(group.root.labelled(f"gpio{bank}"), line)

    if cells := group.cells("pinctrl-single,pins"):
        pads, size = am335x_pads(group.root), 1 + chip.cell("#pinctrl-cells", 1)
        # Whoever has a pad as a GPIO claims it by its own property.
        yield from (pads[pad] for pad, mode in zip(cells[::size], cells[size - 1::size])
                    if pad in pads and mode & 7 != AM335X_GPIO_MODE)

    for part in group.children:
        yield from _pins_in(part, chip)


def groups_of(node: Node) -> list[Node]:
    return list(dict.fromkeys(filter(None, map(node.by_phandle, node.cells("pinctrl-0")))))


def pins_of(group: Node) -> list[Pin]:
    return list(dict.fromkeys(_pins_in(group, group.parent or group)))


def _interrupt_pin(node: Node) -> Pin | None:
    parent, *specifier = node.cells("interrupts-extended") or \
        [node.cell("interrupt-parent"), *node.cells("interrupts")]
    chip = node.by_phandle(parent)
    size = chip.cell("#gpio-cells") if chip else 0
    return _pin(chip, specifier[:size]) if chip and 2 <= size <= len(specifier) else None


def _claims_of(node: Node, grouped: dict[Node, list[Pin]]) -> Iterator[Claim]:
    """A node may name one pin as a GPIO, as its interrupt and in its group."""
    named = [Claim(pin, node, name, position)
             for name in filter(GPIO_PROPERTY.fullmatch, node.props)
             for position, pin in enumerate(gpios(node, name))]
    interrupt = _interrupt_pin(node)
    if interrupt and not any(claim.pin == interrupt and claim.prop != "reset-gpios"
                             for claim in named):
        named.append(Claim(interrupt, node, "interrupts"))
    yield from named

    # A panel's group is its bus, whose pins cannot be its GPIOs too.
    seen = set() if node.name.startswith("display") else {claim.pin for claim in named}
    for group in groups_of(node):
        if group not in grouped:
            grouped[group] = pins_of(group)
        yield from (Claim(pin, node, "pinctrl-0") for pin in grouped[group] if pin not in seen)
        seen.update(grouped[group])


def claims(root: Node) -> list[Claim]:
    found: list[Claim] = []
    grouped: dict[Node, list[Pin]] = {}
    tops = [top for top in root.children if not top.name.startswith(("__", "aliases"))]
    for node in (node for top in tops for node in top.walk() if node.enabled):
        found += _claims_of(node, grouped)
        if len(found) > MAX_CLAIMS:
            raise TreeError(f"the tree names more pins than the limit of {MAX_CLAIMS}")
    return found
