# SPDX-License-Identifier: GPL-2.0-only
"""Build another board's overlay with parameters, which U-Boot does not have.

The parameters are those of the Raspberry Pi's overlay for the same panel and bus. What they change
in its panel's node is changed in the board's, with the pins named as the board's SoC names them.
"""

import re
from pathlib import Path

from tftdrm_overlay import catalog
from tftdrm_overlay.errors import Refusal
from tftdrm_overlay.tree import fdt, merge, overrides, pins
from tftdrm_overlay.tree.fdt import Node
from tftdrm_overlay.tree.pins import BANK_LINES

PI_ONLY = re.compile(r"spi\d-\d|backlight-(pwm|def).*|keep-.*|no-(dma|miso)|gpio-write-ns")
NOT_ON_A_MEMORY_BUS = ("cs-gpio", "no-cs")
# Added to a given pin's number, it tells that from the Raspberry Pi's defaults.
GIVEN = 0x1000
# The settings of an AM335x's pad: receiver on, and pulled down or up.
PULLED_DOWN, PULLED_UP = 0x20, 0x30


def menu_for(overlays: Path, name: str) -> Node:
    """The overlay that defines the parameters. Of a Pi's buses, SMI is most like a memory bus."""
    path = overlays / catalog.PI / f"{name.replace('-mmio-', '-smi-')}.dtbo"
    if not path.exists():
        return Node("")
    menu = fdt.load(path)
    for parameter in overrides.names(menu):
        if PI_ONLY.fullmatch(parameter) or "-mmio-" in name and parameter in NOT_ON_A_MEMORY_BUS:
            del menu.table("__overrides__").props[parameter]
    return menu


class Overlay:
    def __init__(self, file: Path) -> None:
        self.root = fdt.load(file)
        self.fixups = self.root.table("__fixups__")
        self.is_allwinner = "pio" in self.fixups.props
        self.pads = self.root.table("__symbols__").strings("tftdrm_pins")

    def pin_name(self, number: int) -> str:
        bank, line = divmod(number, BANK_LINES)
        if self.is_allwinner:
            return f"P{chr(ord('A') + bank)}{line}"
        return f"GPIO{bank}_{line}" if self.pads else f"GPIO{bank}_{'ABCD'[line // 8]}{line % 8}"

    def pin_number(self, parameter: str) -> int:
        """Lines are counted through the banks, as Linux has long numbered them."""
        banks = self.root.cells("tftdrm,gpio-banks") if "tftdrm,gpio-banks" in self.root.props \
            else [BANK_LINES] * 9
        numbers = {self.pin_name(number): number for bank, lines in enumerate(banks)
                   for number in range(bank * BANK_LINES, bank * BANK_LINES + lines)}
        value = re.sub(r"(?<=\D)0(?=\d)", "", parameter.partition("=")[2].upper())
        if value.isdigit() and int(value) in numbers.values():
            return int(value)
        if value not in numbers:
            spans = (f"{self.pin_name(bank * BANK_LINES)} to "
                     f"{self.pin_name(bank * BANK_LINES + lines - 1)}"
                     for bank, lines in enumerate(banks) if lines)
            raise Refusal(f"{parameter}: this board has no such pin; use {', '.join(spans)}")
        return numbers[value]

    def _forget_references(self, place: str) -> None:
        for label in list(self.fixups.props):
            kept = [each for each in self.fixups.strings(label) if not f"{each}:".startswith(place)]
            self.fixups.set_strings(label, *kept)
            if not kept:
                del self.fixups.props[label]

    def _set_pin(self, node: Node, prop: str, position: int, number: int, flags: int) -> None:
        bank, line = divmod(number, BANK_LINES)
        label, cells = ("pio", [bank, line]) if self.is_allwinner else (f"gpio{bank}", [line])
        cells = [0xffffffff, *cells, flags]
        start = 4 * len(cells) * position
        for index, cell in enumerate(cells):
            node.patch(prop, start + 4 * index, cell)
        self._forget_references(f"{node.path}:{prop}:{start}:")
        self.fixups.set_strings(label, *self.fixups.strings(label), f"{node.path}:{prop}:{start}")

    def _copy_changes(self, node: Node, before: Node, after: Node) -> None:
        for prop in before.props.keys() - after.props.keys() - {"backlight"}:
            node.props.pop(prop, None)
            self._forget_references(f"{node.path}:{prop}:")
        for prop, value in after.props.items():
            if value == before.props.get(prop) or prop == "backlight":
                continue
            if not prop.endswith("gpios"):
                node.props[prop] = value
                continue
            cells = after.cells(prop)
            for position, (line, flags) in enumerate(zip(cells[1::3], cells[2::3])):
                if line >= GIVEN:
                    self._set_pin(node, prop, position, line - GIVEN, flags)
        for child in after.children:
            self._copy_changes(node.ensure(child.name), before.table(child.name), child)

    def _add_backlight(self) -> Node:
        """For a chip whose own PWM is the default."""
        fragment = self.root.ensure("fragment@100")
        fragment.set_strings("target-path", "/")
        light = merge.label(fragment.ensure("__overlay__").ensure("tftdrm-backlight"))
        light.set_strings("compatible", "gpio-backlight")
        return light

    def _set_backlight(self, wanted: bool, before: Node, after: Node) -> None:
        panel, references = self.root.labelled("panel"), self.root.ensure("__local_fixups__")
        for name in panel.path.split("/")[1:]:
            references = references.ensure(name)
        light = self.root.by_phandle(panel.cell("backlight"))
        if wanted:
            light = light or self._add_backlight()
            panel.patch("backlight", 0, light.cell("phandle"))
            references.patch("backlight", 0, 0)
            self._copy_changes(light, before, after)
            light.props["gpios"] = light.props["gpios"][:-4] + after.props["gpios"][-4:]
        elif light:
            light.set_strings("status", "disabled")
            del panel.props["backlight"], references.props["backlight"]

    def _select_gpios_on_pads(self, base: Node | None) -> None:
        """On the AM335x, requesting a GPIO does not select it on its pad."""
        offsets = {pin: pad for pad, pin in pins.am335x_pads(base).items()} if base else {}
        if not base or not offsets:
            raise Refusal("to move a pin, the board's device tree must be in /boot/dtb and say "
                          "in gpio-ranges which pad has which GPIO; name it with fdtfile= in "
                          "armbianEnv.txt")
        group = self.root.find(self.pads[0])
        cells = group.cells("pinctrl-single,pins")
        pads = [pad for pad in zip(cells[::3], cells[1::3], cells[2::3])
                if pad[2] != pins.AM335X_GPIO_MODE]
        for label in filter(re.compile(r"gpio\d").fullmatch, self.fixups.props):
            for path, prop, at in (place.split(":") for place in self.fixups.strings(label)):
                node = self.root.find(path)
                number = node.cells(prop)[int(at) // 4 + 1]
                pad = offsets.get(pins.Pin(base.labelled(label), number))
                if pad is None:
                    raise Refusal(f"{label.upper()}_{number} has no pad; choose another pin")
                pull = PULLED_DOWN if prop == "gpios" and not node.cells(prop)[-1] else PULLED_UP
                pads += [(pad, pull, pins.AM335X_GPIO_MODE)] * node.enabled
        group.props["pinctrl-single,pins"] = fdt.pack(cell for pad in pads for cell in pad)

    def set_parameters(self, menu: Node, title: str, parameters: list[str],
                       base: Node | None) -> None:
        if not overrides.names(menu):
            raise Refusal(f"{title} has no parameters; put the properties in its source")
        before, after = fdt.load(fdt.dump(menu)), fdt.load(fdt.dump(menu))
        # A parameter may rename a fragment, after which the labels inside it lead nowhere.
        lights = before.labelled("backlight_gpio"), after.labelled("backlight_gpio")
        moves_a_pin = False
        for parameter in parameters:
            name, has_value, _ = parameter.partition("=")
            if PI_ONLY.fullmatch(name):
                raise Refusal(f"{name} is for the Raspberry Pi only; leave it out")
            if name.endswith("-gpio") and has_value and name in overrides.names(menu):
                parameter, moves_a_pin = f"{name}={GIVEN + self.pin_number(parameter)}", True
            catalog.check_parameter(menu, title, parameter)
            overrides.apply(after, parameter)

        merge.merge_inward(before)
        merge.merge_inward(after)
        self._copy_changes(self.root.labelled("panel"), before.labelled("panel"),
                           after.labelled("panel"))
        self._set_backlight("backlight" in after.labelled("panel").props, *lights)
        if self.pads and moves_a_pin:
            self._select_gpios_on_pads(base)
