# SPDX-License-Identifier: GPL-2.0-only
"""Switch on, in another board's overlay, the SPI and I2C controllers that its devices are on."""

import itertools

from tftdrm_overlay.errors import Refusal, one_of
from tftdrm_overlay.otherboard.board import Board
from tftdrm_overlay.tree import pins
from tftdrm_overlay.tree.draft import Cell, Draft
from tftdrm_overlay.tree.fdt import Node

ACTIVE_LOW = 1
# An entry of cs-gpios that leaves the chip select to the controller's own pin
OWN_PIN: list[Cell] = [0]


class Buses:
    """`base` is the board's tree with the other overlays, whose devices must keep working."""

    def __init__(self, draft: Draft, board: Board, base: Node | None) -> None:
        self.draft, self.board, self.base = draft, board, base
        self._chip_selects: dict[str, list[list[Cell]]] = {}

    def _in_base(self, label: str) -> Node:
        return self.base.labelled(label) if self.base else Node(label)

    def _select_pins(self, body: Node, groups: list[str]) -> None:
        body.set_strings("pinctrl-names", "default")
        self.draft.set(body, "pinctrl-0", [self.draft.labels.get(name, name) for name in groups])

    def enable(self, label: str) -> Node:
        """The overlay's part of that controller's node."""
        body = self.draft.body_for(label)
        body.patch("#address-cells", 0, 1)
        body.patch("#size-cells", 0, 0)
        body.set_strings("status", "okay")
        groups = self.board.facts.table(label).strings("pin-groups")
        if groups and not pins.groups_of(self._in_base(label)):
            self._select_pins(body, groups)
        return body

    def _gpios_in_base(self, label: str) -> list[list[Cell]]:
        host = self._in_base(label)
        entries: list[list[Cell]] = []
        cells = iter(host.cells("cs-gpios"))
        for phandle in cells:
            if chip := host.by_phandle(phandle):
                entries.append([chip.label, *itertools.islice(cells, chip.cell("#gpio-cells", 2))])
            else:
                entries.append(OWN_PIN)
        return entries

    def _usual_gpio(self, label: str, index: int) -> int | None:
        """Nothing if the controller drives that pin itself."""
        names = self.board.facts.table(label).strings("chip-selects") or [""]
        if index >= len(names):
            raise Refusal(f"{label}-{index} has no pin on this board; name one with cs-gpio=, or "
                          "for a touch chip with touch-cs-gpio=")
        if not names[index]:
            return None
        number = self.board.pin_number(names[index])
        own = (pin for group in pins.groups_of(self._in_base(label)) for pin in pins.pins_of(group))
        return None if number in map(self.board.number_of, own) else number

    def _gpio(self, number: int) -> list[Cell]:
        return [*self.board.specifier(number), ACTIVE_LOW]

    def enable_spi(self, chip_select: str, gpio: int | None) -> Node:
        """`chip_select` is such as "spi1-0". Without a `gpio`, it keeps the one that it has."""
        label, index = chip_select.split("-")[0], int(chip_select.split("-")[1])
        hosts = [bus.name for bus in self.board.facts.children if "chip-selects" in bus.props]
        if hosts and label not in hosts:
            raise Refusal(f"this board has no {label} to wire to; use {one_of(hosts)}")
        entries = self._chip_selects.setdefault(label, self._gpios_in_base(label))
        if gpio is None and entries[index:index + 1] in ([], [OWN_PIN]):
            gpio = self._usual_gpio(label, index)
        body = self.enable(label)
        if gpio is None:
            return body

        entries += [OWN_PIN] * (index + 1 - len(entries))
        entries[index] = self._gpio(gpio)
        facts = self.board.facts.table(label)
        # Rockchip's controller asserts its first chip select along with any that is a GPIO.
        for first in facts.strings("first-chip-select"):
            if entries[0] == OWN_PIN:
                entries[0] = self._gpio(self.board.pin_number(first))
            self._select_pins(body, facts.strings("other-pin-groups"))
        self.draft.set(body, "cs-gpios", [cell for entry in entries for cell in entry])
        return body
