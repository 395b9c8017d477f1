# SPDX-License-Identifier: GPL-2.0-only
"""What all Raspberry Pis have on their 40-pin header, for a card without their device trees."""

import re

from tftdrm_overlay.tree import fdt, merge
from tftdrm_overlay.tree.fdt import Node

# Each interface's labels and pins. An SPI controller's first is MISO; its chip selects come on top.
INTERFACES = {
    ("spi0",): (9, 10, 11), ("spi1",): (19, 20, 21), ("spi2",): (40, 41, 42),
    ("i2c0", "i2c_vc"): (0, 1), ("i2c1", "i2c_arm"): (2, 3), ("serial0",): (14, 15),
    ("i2s", "i2s_clk_producer", "i2s_clk_consumer"): (18, 19, 20, 21),
}
CHIP_SELECTS: dict[str, tuple[int, ...]] = {
    "spi0": (8, 7), "spi1": (18, 17, 16), "spi2": (43, 44, 45),
}
# A Pi 5 has its SPI2 on the header.
PI5_SPI2, PI5_SPI2_CHIP_SELECTS = (1, 2, 3), (0, 24)
SPI_OVERLAY = re.compile(r"(spi[0-2])-([0-3])cs(-pi5)?")
DPI_PINS = {
    "dpi_18bit_gpio0": (*range(22),),
    "dpi_18bit_cpadhi_gpio0": (*range(10), *range(12, 18), *range(20, 26)),
    "dpi_16bit_cpadhi_gpio0": (*range(9), *range(12, 18), *range(20, 25)),
}
# The base tree's parameters, and the interface that each switches
SWITCHES = {"spi": "spi0", "i2c": "i2c1", "i2c_arm": "i2c1", "i2c1": "i2c1", "i2c_vc": "i2c0",
            "i2c0": "i2c0", "i2s": "i2s"}
PI5_SWITCHES = {"uart0": "serial0", "uart0_console": "serial0"}


class PiSketch(merge.Sketch):
    def __init__(self, is_pi5: bool) -> None:
        super().__init__("")
        self.set_strings("compatible", "brcm,bcm2712" if is_pi5 else "brcm,bcm2835")
        self.gpio = merge.label(self.labelled("gpio"))
        self.gpio.patch("#gpio-cells", 0, 2)
        for name, pins in DPI_PINS.items():
            self._set_group(name, pins)
        for labels, pins in INTERFACES.items():
            node = merge.label(self.ensure(labels[0]), *labels)
            node.set_strings("status", "disabled")
            node.patch("pinctrl-0", 0, self._set_group(f"{node.name}_pins", pins).phandle)
            self.ensure("aliases").set_strings(node.name, node.path)
        for index in range(2):
            merge.label(self.find(f"spi0/spidev@{index}"), f"spidev{index}")
        self._set_chip_selects("spi0", CHIP_SELECTS["spi0"])
        for name, label in (SWITCHES | (PI5_SWITCHES if is_pi5 else {})).items():
            self.ensure("__overrides__").props[name] = \
                fdt.pack([self.labelled(label).phandle]) + b"status\0"

    def _set_group(self, name: str, pins: tuple[int, ...]) -> Node:
        group = merge.label(self.gpio.ensure(name), name)
        group.props["brcm,pins"] = fdt.pack(pins)
        return group

    def _set_chip_selects(self, host: str, pins: tuple[int, ...]) -> None:
        self.labelled(host).props["cs-gpios"] = fdt.pack(
            cell for pin in pins for cell in (self.gpio.phandle, pin, 1))

    def imitate(self, name: str, parameters: list[str], origin: str) -> bool:
        """Do what an overlay such as spi1-2cs does, since it leans on a real tree's groups."""
        if not (found := SPI_OVERLAY.fullmatch(name)):
            return False
        host, given = found[1], dict(each.partition("=")[::2] for each in parameters)
        pins, selects = (PI5_SPI2, PI5_SPI2_CHIP_SELECTS) if host == "spi2" and found[3] else \
            (INTERFACES[host, ], CHIP_SELECTS[host])
        self._set_group(f"{host}_pins", pins[1:] if "no_miso" in given else pins)
        moved = [given.get(f"cs{index}_pin", "") for index in range(int(found[2]))]
        self._set_chip_selects(host, tuple(int(pin) if re.fullmatch("[0-9]{1,2}", pin) else usual
                                           for pin, usual in zip(moved, selects)))
        self.labelled(host).set_strings("status", "okay")
        self.labelled(host).credit(origin, "status")
        return True
