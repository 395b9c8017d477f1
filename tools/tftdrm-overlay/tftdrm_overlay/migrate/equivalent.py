# SPDX-License-Identifier: GPL-2.0-only
"""An overlay of ours that is being put together to do what some nodes of the old set-up did."""

from dataclasses import dataclass, field
from typing import NamedTuple

from tftdrm_overlay.init.olddrivers import cannot_carry
from tftdrm_overlay.migrate.survey import SPI_HOSTS, label_of
from tftdrm_overlay.tree.fdt import Node


@dataclass
class Equivalent:
    bus: str = ""
    parameters: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    init_files: dict[str, bytes] = field(default_factory=dict)
    # The paths of the nodes that it stands for
    carried: set[str] = field(default_factory=set)

    def add(self, name: str, value: object) -> None:
        self.parameters.append(f"{name}={value}")


class Gpio(NamedTuple):
    chip: Node | None
    line: int
    is_active_low: bool


def gpios(node: Node, signal: str) -> list[Gpio]:
    """Linux takes both reset-gpios and reset-gpio. Without a signal, the property is gpios."""
    name = f"{signal}-gpio" if signal else "gpio"
    cells = node.cells(f"{name}s") or node.cells(name)
    return [Gpio(node.root.by_phandle(chip), line, bool(flags & 1))
            for chip, line, flags in zip(cells[::3], cells[1::3], cells[2::3])]


def on_the_header(node: Node, signal: str) -> list[Gpio]:
    """Our overlays know only the Pi's own pins."""
    found = gpios(node, signal)
    for gpio in found:
        if not label_of(gpio.chip, "gpio"):
            raise cannot_carry(f"{signal or 'the'} pin of {node.name}", "it is not one of the Pi's "
                               "own; write a node as configuration.md describes")
    return found


def chip_select_of(node: Node) -> str:
    """As our overlays name it."""
    host, index = label_of(node.parent, *SPI_HOSTS), node.cell("reg")
    if not host or index > (1 if host == "spi0" else 2):
        raise cannot_carry(node.path, "the overlays offer two chip selects on SPI0, and three on "
                           "SPI1 and SPI2; write a node as configuration.md describes")
    return f"{host}-{index}"
