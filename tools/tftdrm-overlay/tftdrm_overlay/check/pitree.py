# SPDX-License-Identifier: GPL-2.0-only
"""The tree that a Raspberry Pi would boot with, as far as its 40-pin header goes.

The models' own trees differ in how they name pins, and a card moves between models. So the base is
a sketch of what they share, and the overlays in config.txt are applied to that.
"""

import contextlib
import re
from pathlib import Path

from tftdrm_overlay.boot.configtxt import Config, Entry, Line
from tftdrm_overlay.check.checks import OURS
from tftdrm_overlay.tree import fdt, merge, overrides
from tftdrm_overlay.tree.fdt import Node

# Each interface's labels and pins. MISO and the chip selects come on top.
INTERFACES = {
    ("spi0",): (10, 11), ("spi1",): (20, 21), ("spi2",): (41, 42),
    ("i2c0", "i2c_vc"): (0, 1), ("i2c1", "i2c_arm"): (2, 3), ("serial",): (14, 15),
    ("i2s", "i2s_clk_producer", "i2s_clk_consumer"): (18, 19, 20, 21),
}
MISO = {"spi0": 9, "spi1": 19, "spi2": 40}
CHIP_SELECTS: dict[str, tuple[int, ...]] = {
    "spi0": (8, 7), "spi1": (18, 17, 16), "spi2": (43, 44, 45),
}
SPI_OVERLAY = re.compile(r"(spi[0-2])-([0-3])cs(-pi5)?")
# A Pi 5 has its SPI2 on the header: MOSI and clock, MISO, the chip selects.
PI5_SPI2 = (2, 3), 1, (0, 24)
DPI_PINS = {
    "dpi_18bit_gpio0": [*range(22)],
    "dpi_18bit_cpadhi_gpio0": [*range(10), *range(12, 18), *range(20, 26)],
    "dpi_16bit_cpadhi_gpio0": [*range(9), *range(12, 18), *range(20, 25)],
}
# The base tree's parameters, and the interface that each switches
SWITCHES = {"spi": "spi0", "i2c": "i2c1", "i2c_arm": "i2c1", "i2c1": "i2c1", "i2c_vc": "i2c0",
            "i2c0": "i2c0", "i2s": "i2s"}


class PiTree:
    def __init__(self, config: Config) -> None:
        self.root = Node("")
        self.chip_selects = {host: 0 for host in CHIP_SELECTS}
        self.miso = dict(MISO)
        self.gpio = merge.label(self.root, self.root.ensure("gpio"), "gpio")
        self.gpio.patch("#gpio-cells", 0, 2)
        self.root.ensure("chosen")
        for name, pins in DPI_PINS.items():
            self._add_group(name, pins)
        for labels, lines in INTERFACES.items():
            node = merge.label(self.root, self.root.ensure(labels[0]), *labels)
            node.set_strings("status", "disabled")
            node.patch("pinctrl-0", 0, self._add_group(f"{node.name}_pins", list(lines)))
            self.root.ensure("aliases").set_strings(node.name, node.path)
        for host in CHIP_SELECTS:
            for index in range(3):
                spidev = self.root.labelled(host).ensure(f"spidev@{index}")
                merge.label(self.root, spidev, *[f"spidev{index}"] * (host == "spi0"))
        self._set_chip_selects("spi0", CHIP_SELECTS["spi0"], {})
        if line := config.last("enable_uart"):
            self._switch("serial", line.value, line)

    def _add_group(self, name: str, pins: list[int]) -> int:
        group = merge.label(self.root, self.gpio.ensure(name), name)
        group.props["brcm,pins"] = fdt.pack(pins)
        return group.cell("phandle")

    def _switch(self, label: str, value: str, line: Line) -> None:
        with contextlib.suppress(fdt.TreeError):
            node = self.root.labelled(label)
            node.set_strings("status", "okay" if overrides.number(value) else "disabled")
            node.origin = node.origin if node.origin == OURS else str(line)

    def _set_chip_selects(self, host: str, usual: tuple[int, ...], given: dict[str, str]) -> None:
        self.chip_selects[host] = max(len(usual), 1)
        lines = [given.get(f"cs{index}_pin", "") for index in range(len(usual))]
        self.root.labelled(host).props["cs-gpios"] = fdt.pack(
            cell for line, default in zip(lines, usual)
            for cell in (self.gpio.cell("phandle"), int(line) if line.isdecimal() else default, 1))

    def _add_host(self, entry: Entry, host: str, count: int, is_pi5: bool) -> None:
        given = dict(each.partition("=")[::2] for each in entry.parameters)
        selects = CHIP_SELECTS[host]
        if is_pi5 and host == "spi2":
            lines, self.miso[host], selects = PI5_SPI2
            self._add_group("spi2_pins", list(lines))
        if "no_miso" in given:
            self.miso.pop(host, None)
        self._set_chip_selects(host, selects[:count], given)
        self._switch(host, "on", entry.lines[0])

    def add_ours(self, overlay: Node, parameters: list[str]) -> None:
        merge.add_stand_ins(self.root, overlay)
        merge.apply(self.root, overlay, parameters, OURS)

    def add(self, entry: Entry, file: Path | None) -> None:
        """Another's overlay counts as far as it can be understood."""
        own_names: list[str] = []
        if spi := SPI_OVERLAY.fullmatch(entry.name):
            self._add_host(entry, spi[1], int(spi[2]), bool(spi[3]))
        elif file:
            with contextlib.suppress(fdt.TreeError, LookupError, ValueError):
                overlay = fdt.load(file)
                own_names = overrides.names(overlay)
                merge.add_stand_ins(self.root, overlay)
                merge.apply(self.root, overlay, [each for each in entry.parameters
                                                 if each.partition("=")[0] in own_names],
                            str(entry.lines[0]))

        for line in entry.lines:
            for name, _, value in (each.partition("=") for each in line.parameters):
                if line.applies and line.key == "dtparam" and name in SWITCHES.keys() - own_names:
                    self._switch(SWITCHES[name], value or "on", line)

    def finish(self) -> Node:
        """Many boards have D/C on MISO, which is free while no device on the host reads."""
        for name, line in self.miso.items():
            host = self.root.labelled(name)
            devices = [child for child in host.children
                       if child.enabled and "compatible" in child.props]
            if not devices or not all("write-only" in device.props for device in devices):
                host.props["pinctrl-0"] += fdt.pack([self._add_group(f"{name}_miso", [line])])
        return self.root
