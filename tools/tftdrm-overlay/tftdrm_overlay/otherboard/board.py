# SPDX-License-Identifier: GPL-2.0-only
"""What a board's overlay tells of the board. overlays/common/board.dtsi explains the properties."""

import re

from tftdrm_overlay.errors import Refusal, one_of
from tftdrm_overlay.tree.draft import Cell
from tftdrm_overlay.tree.fdt import Node
from tftdrm_overlay.tree.pins import BANK_LINES, Pin

# Where a Raspberry Pi has each GPIO on its header
PI_HEADER = (27, 28, 3, 5, 7, 29, 31, 26, 24, 21, 19, 23, 32, 33, 8, 10, 36, 11, 12, 35, 38, 40, 15,
             16, 18, 22, 37, 13)


class Board:
    """A pin's number counts the lines through the banks, as Linux has long done."""

    def __init__(self, overlay: Node) -> None:
        self.facts = overlay.table("tftdrm-board")
        self.is_allwinner = "pio" in overlay.table("__fixups__").props
        self.has_pads = "tftdrm_pins" in overlay.table("__symbols__").props
        self.banks = self.facts.cells("gpio-banks") or [BANK_LINES] * 9

    def fact(self, name: str) -> str:
        return " ".join(self.facts.strings(name))

    def pin_name(self, number: int) -> str:
        bank, line = divmod(number, BANK_LINES)
        if self.is_allwinner:
            return f"P{chr(ord('A') + bank % 26)}{line}"
        if self.has_pads:
            return f"GPIO{bank}_{line}"
        return f"GPIO{bank}_{'ABCD'[line // 8]}{line % 8}"

    def pin_number(self, parameter: str) -> int:
        """Of a pin's name or number, which may follow a parameter's name."""
        numbers = {spelling: number for bank, lines in enumerate(self.banks)
                   for number in range(bank * BANK_LINES, bank * BANK_LINES + lines)
                   for spelling in (self.pin_name(number), str(number))}
        value = re.sub(r"(?<!\d)0+(?=\d)", "", parameter.split("=", 1)[-1].upper())
        if value not in numbers:
            spans = (f"{self.pin_name(bank * BANK_LINES)} to "
                     f"{self.pin_name(bank * BANK_LINES + lines - 1)}"
                     for bank, lines in enumerate(self.banks) if lines)
            raise Refusal(f"{parameter}: this board has no such pin; use {', '.join(spans)}")
        return numbers[value]

    def specifier(self, number: int) -> list[Cell]:
        """The controller and the line, to which a GPIO or an interrupt adds its flags."""
        bank, line = divmod(number, BANK_LINES)
        return ["pio", bank, line] if self.is_allwinner else [f"gpio{bank}", line]

    def number_of(self, pin: Pin) -> int:
        """Of a pin in the board's own tree."""
        labels = pin.chip.root.table("__symbols__")
        bank = next((bank for bank in range(len(self.banks))
                     if labels.strings(f"gpio{bank}") == [pin.chip.path]), 0)
        return bank * BANK_LINES + pin.line

    def check_interrupt(self, number: int) -> None:
        banks, name = self.facts.strings("interrupt-banks"), self.pin_name(number)
        if banks and not name.startswith(tuple(banks)):
            raise Refusal(f"{name} cannot raise an interrupt; for touch-int-gpio use a pin of "
                          f"{one_of(banks)}")

    def at_place_of(self, gpio: int) -> str | None:
        """The pin that this board's header has where a Raspberry Pi's has that GPIO."""
        header = dict(entry.split("=") for entry in self.fact("header").split())
        return header.get(str(PI_HEADER[gpio]))
