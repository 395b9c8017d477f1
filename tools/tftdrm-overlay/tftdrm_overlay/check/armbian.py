# SPDX-License-Identifier: GPL-2.0-only
"""Build an overlay for an Armbian system, and hold it against the tree that U-Boot will load."""

import contextlib
import re
from pathlib import Path

from tftdrm_overlay import otherboard
from tftdrm_overlay.boot import uboottree
from tftdrm_overlay.boot.loaders import Armbian
from tftdrm_overlay.check import checks, wiring
from tftdrm_overlay.check.limits import Limits
from tftdrm_overlay.errors import warn
from tftdrm_overlay.init.initfile import Firmware
from tftdrm_overlay.tree import fdt, merge, pins


def build(loader: Armbian, file: Path, parameters: list[str]) -> bytes:
    """What is wrong with the board's tree is for check() to say, since --force overrules that."""
    base = None
    with contextlib.suppress(fdt.TreeError):
        base, _ = uboottree.load(loader, file.stem)
    return otherboard.build(file, parameters, base)


def warn_of_rivals(loader: Armbian) -> None:
    for name in loader.setting(loader.KEY) + loader.setting("overlays"):
        if checks.RIVALS.match(name) or "spidev" in name:
            warn(f"{loader.config} also enables {name}; remove that unless it is for another "
                 "device")


def check(loader: Armbian, file: Path, data: bytes, parameters: list[str],
          firmware: Firmware) -> None:
    """Without the board's tree, only the overlay's own pins are known."""
    board, (tree, faults) = otherboard.Board(fdt.load(file)), uboottree.load(loader, file.stem)
    for fault in faults:
        warn(fault)
    if not tree:
        tree = merge.Sketch("")
        if board.is_allwinner:
            tree.labelled("pio").patch("#gpio-cells", 0, 3)
    merge.apply(tree, fdt.load(data), origin=fdt.OURS)

    # It may have been meant as a Raspberry Pi's GPIO, or as a pin of the header.
    for parameter in filter(re.compile(r".*-gpio=\d+").fullmatch, parameters):
        warn(f"on this board {parameter} is {board.pin_name(board.pin_number(parameter))}")

    overlays = file.parent.parent
    request = checks.Request(file.stem, parameters, otherboard.menu_for(overlays, file.stem),
                             Limits(overlays))
    checks.check_panel(request, checks.panel_in(tree, request), firmware)
    wiring.check_addresses(tree)
    wiring.check_pins(pins.claims(tree), lambda pin: board.pin_name(board.number_of(pin)))
