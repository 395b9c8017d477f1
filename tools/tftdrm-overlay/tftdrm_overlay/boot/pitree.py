# SPDX-License-Identifier: GPL-2.0-only
"""The tree that a Raspberry Pi's firmware builds from the boot partition and config.txt."""

import contextlib
import itertools
import re
from pathlib import Path

from tftdrm_overlay.boot.configtxt import Config, Entry
from tftdrm_overlay.boot.pisketch import PiSketch
from tftdrm_overlay.tree import fdt, merge, overrides, pins
from tftdrm_overlay.tree.fdt import Node, TreeError

# How a model's name starts, after "Raspberry Pi", and how the name of its tree ends. The commoner
# models come first.
TREES = {
    "4": "4-b", "5": "5-b", "3": "3-b", "3 Model B Plus": "3-b-plus", "3 Model A Plus": "3-b-plus",
    "Zero 2 W": "zero-2-w", "Zero 2": "zero-2", "Zero W": "zero-w", "Zero": "zero", "2": "2-b",
    "400": "400", "500": "500", "Model B Plus": "b-plus", "Model A Plus": "b-plus", "Model": "b",
    "Compute Module 4": "cm4", "Compute Module 4S": "cm4s", "Compute Module 5": "cm5-cm5io",
    "Compute Module 5 Lite": "cm5l-cm5io", "Compute Module 3": "cm3", "Compute Module 0": "cm0",
    "Compute Module": "cm",
}
SOCS = ("bcm2708", "bcm2709", "bcm2710", "bcm2711", "bcm2712")
SERIAL_CONSOLE = (14, 15)


class MissingOverlay(TreeError):
    """config.txt names an overlay that is not on the card."""


def _trees_on(config: Config) -> dict[str, Path]:
    """By model. The trees for later steppings of a SoC have the same pins."""
    found: dict[str, Path] = {}
    prefixes = config.system_prefixes()
    for (model, end), prefix, soc in itertools.product(TREES.items(), prefixes, SOCS):
        if (file := Path(f"{prefix}{soc}-rpi-{end}.dtb")).is_file():
            found.setdefault(f"Raspberry Pi {model}", file)
    return found


def likely_models(config: Config) -> list[str]:
    """The model that is running. For a card in another machine, one of each kind that it boots."""
    if config.model or config.last("device_tree"):
        return [config.model]
    kinds: dict[str, str] = {}
    for model, file in _trees_on(config).items():
        kinds.setdefault(_kind([file.name]), model)
    return list(kinds.values()) or [""]


def _kind(names: list[str]) -> str:
    """As overlay_map.dtb calls it."""
    found = re.search("bcm271[12]", " ".join(names))
    return found[0] if found else "bcm2835"


def tree_file(config: Config) -> Path | None:
    if (line := config.last("device_tree")) and line.value:
        files = (Path(prefix + line.value.lstrip("/")) for prefix in config.system_prefixes())
        return next((file for file in files if file.is_file()), None)
    trees, model = _trees_on(config), config.model or likely_models(config)[0]
    named = [f"Raspberry Pi {name}" for name in TREES
             if f"{model} ".startswith(f"Raspberry Pi {name} ")]
    return trees.get(max(named, key=len, default=""))


class PiTree:
    """It starts as the model's own tree, or as a sketch if the card has none."""

    def __init__(self, config: Config) -> None:
        self.config, self.prefix = config, config.overlay_prefixes()[0]
        file = tree_file(config)
        self.root = fdt.load(file) if file else PiSketch(config.is_model("pi5"))
        self.is_sketch = not file
        self.kind = _kind(self.root.strings("compatible"))

    def locate(self, name: str) -> tuple[Path, list[str]]:
        """An overlay's file, and the parameters that overlay_map.dtb adds."""
        parameters: list[str] = []
        map_file = Path(f"{self.prefix}overlay_map.dtb")
        if map_file.is_file() and (entry := fdt.load(map_file).child(name)):
            if self.kind in entry.props or "renamed" in entry.props:
                mapped = entry.strings(self.kind if self.kind in entry.props else "renamed")
                name, *parameters = ("".join(mapped) or name).split(",")
            elif "deprecated" in entry.props:
                raise TreeError(f"{name} is withdrawn ({''.join(entry.strings('deprecated'))})")
            elif self.config.model or not self.is_sketch:
                raise TreeError(f"{name} is not for this model")
        # The second is how overlays were named until 2016.
        for file in Path(f"{self.prefix}{name}.dtbo"), Path(f"{self.prefix}{name}-overlay.dtb"):
            if file.is_file():
                return file, parameters
        raise MissingOverlay(f"there is no {self.prefix}{name}.dtbo")

    def set_parameters(self, entry: Entry, overlay: Node | None = None) -> None:
        """Those that the overlay lacks go to the base. The firmware skips one that is wrong."""
        own = overlay.table("__overrides__").props if overlay else {}
        for line in filter(lambda line: line.applies, entry.lines):
            for name, parameter in zip(line.names, line.parameters):
                with contextlib.suppress(TreeError):
                    if overlay and name in own:
                        overrides.apply(overlay, parameter)
                    elif name in self.root.table("__overrides__").props:
                        overrides.apply(self.root, parameter, str(line))

    def add(self, entry: Entry, file: Path | None = None) -> None:
        """Apply an entry of config.txt. After a TreeError, the tree is as the firmware's then."""
        origin = str(entry.lines[0]) if entry.name else ""
        if not entry.name or isinstance(self.root, PiSketch) and \
                self.root.imitate(entry.name, entry.parameters, origin):
            return self.set_parameters(entry)
        try:
            file, parameters = (file, []) if file else self.locate(entry.name)
            overlay = fdt.load(file)
            merge.link(self.root, overlay)
            for parameter in parameters:
                overrides.apply(overlay, parameter)
        except (TreeError, OSError):
            self.set_parameters(entry)
            raise
        self.set_parameters(entry, overlay)
        merge.attach(self.root, overlay, origin, exports_only=True)

    def add_serial_console(self) -> None:
        """Last of all, the firmware gives the first serial port its pins, if that is wanted."""
        try:
            port = self.root.find("serial0")
        except TreeError:
            return
        groups, line = pins.groups_of(port), self.config.last("enable_uart")
        # The full UART is on by default, and the mini UART off.
        is_default = port.enabled and bool(groups) and "arm,pl011" in port.strings("compatible")
        if not (line.value not in ("0", "") if line else is_default):
            return
        port.set_strings("status", "okay")
        port.credit(str(line) if line else "", "status")
        if not any(map(pins.pins_of, groups)):
            if not line:
                port.origin = "the serial console (enable_uart=0 in config.txt stops it)"
            group = merge.label(self.root.labelled("gpio").ensure("serial-console"))
            group.props["brcm,pins"] = fdt.pack(SERIAL_CONSOLE)
            port.props["pinctrl-0"] = fdt.pack([group.phandle])


def tree_with(config: Config, entry: Entry) -> Node:
    """The tree once the firmware has come to the end of this entry.

    The nodes that the entry has made or changed have its first line as their origin.
    """
    tree, entries = PiTree(config), config.entries()
    for earlier in entries[:entries.index(entry)]:
        with contextlib.suppress(TreeError, OSError):
            tree.add(earlier)
    origins = {node: node.origin for node in tree.root.walk()}
    for node in origins:
        node.origin = ""
    tree.add(entry)
    for node, origin in origins.items():
        node.origin = node.origin or origin
    return tree.root
