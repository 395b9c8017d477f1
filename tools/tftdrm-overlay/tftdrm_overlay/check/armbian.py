# SPDX-License-Identifier: GPL-2.0-only
"""Build an overlay for an Armbian system, and hold it against the tree that U-Boot will load."""

import re
from pathlib import Path

from tftdrm_overlay import otherboard
from tftdrm_overlay.boot.loaders import Armbian
from tftdrm_overlay.check import checks, wiring
from tftdrm_overlay.errors import Refusal, warn
from tftdrm_overlay.init.initfile import Firmware
from tftdrm_overlay.tree import fdt, merge, pins
from tftdrm_overlay.tree.fdt import OURS, Node
from tftdrm_overlay.tree.pins import BANK_LINES, Pin


def _base_file(loader: Armbian) -> Path | None:
    """Where armbianEnv.txt names no tree, U-Boot takes the one for the board that is running."""
    folder = loader.config.with_name("dtb")
    for name in loader.words(loader.config.read_bytes(), "fdtfile"):
        return next((path for path in (folder / name, *folder.glob(f"*/{name}")) if path.is_file()),
                    None)
    identity = "".join(f"{name}\0" for name in loader.running("compatible")).encode()
    return next((path for path in sorted(folder.rglob("*.dtb"))
                 if identity and identity in path.read_bytes()
                 and fdt.load(path).props.get("compatible") == identity), None)


def _base(loader: Armbian) -> Node | None:
    file = _base_file(loader)
    base = fdt.load(file) if file else None
    if base and not base.child("__symbols__"):
        raise Refusal(f"{file} has no symbols, so U-Boot cannot apply an overlay to it; use a "
                      "tree that is built with dtc -@")
    return base


def build(loader: Armbian, file: Path, parameters: list[str]) -> bytes:
    if not parameters:
        return file.read_bytes()
    overlay = otherboard.Overlay(file)
    overlay.set_parameters(otherboard.menu_for(file.parent.parent, file.stem), file.stem,
                           parameters, _base(loader) if overlay.pads else None)
    return fdt.dump(overlay.root)


def _add_others(loader: Armbian, tree: Node, ours: str) -> None:
    """Another's overlay counts as far as it can be understood."""
    text = loader.without_ours(loader.config)
    prefix = "".join(loader.words(text, "overlay_prefix"))
    files = {f"{name} in overlays=": file for name in loader.words(text, "overlays")
             for stem in (name, f"{prefix}-{name}")
             for file in loader.config.with_name("dtb").rglob(f"{stem}.dtbo")}
    files |= {f"{name} in user_overlays=": loader.places(name)[0]
              for name in loader.words(text, loader.KEY) if name != ours}
    for origin, file in files.items():
        try:
            merge.apply(tree, fdt.load(file), origin=origin)
        except (fdt.TreeError, OSError) as error:
            warn(f"the pins of {origin} are not checked: {error}")


def warn_of_rivals(loader: Armbian) -> None:
    text = loader.without_ours(loader.config)
    for name in loader.words(text, loader.KEY) + loader.words(text, "overlays"):
        if checks.RIVALS.match(name) or "spidev" in name:
            warn(f"{loader.config} also enables {name}; remove that unless it is for another "
                 "device")


def check(loader: Armbian, file: Path, data: bytes, parameters: list[str],
          firmware: Firmware) -> None:
    """Without the board's tree, only the overlay's own pins are known."""
    overlay, notation, tree = fdt.load(data), otherboard.Overlay(file), _base(loader)
    if tree:
        _add_others(loader, tree, file.stem)
    else:
        tree = merge.Sketch("")
        if notation.is_allwinner:
            tree.labelled("pio").patch("#gpio-cells", 0, 3)
    merge.apply(tree, overlay, origin=OURS)

    symbols = tree.table("__symbols__")
    banks = {tree.labelled(label): int(label[4:])
             for label in filter(re.compile(r"gpio\d").fullmatch, symbols.props)}

    def name_of(pin: Pin) -> str:
        return notation.pin_name(banks.get(pin.chip, 0) * BANK_LINES + pin.line)

    # It may have been meant as a Raspberry Pi's GPIO, or as a pin of the header.
    for parameter in filter(re.compile(r".*-gpio=\d+").fullmatch, parameters):
        warn(f"on this board {parameter} is {notation.pin_name(notation.pin_number(parameter))}")

    menu = otherboard.menu_for(file.parent.parent, file.stem)
    panel = checks.panel_in(tree)
    checks.check_panel(checks.Request(file.stem, parameters, menu), panel, firmware)
    wiring.check_addresses(tree)
    wiring.check_pins(pins.claims(tree), name_of)
