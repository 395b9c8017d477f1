# SPDX-License-Identifier: GPL-2.0-only
"""Build another board's overlay with parameters, which U-Boot does not have.

The parameters are those of the Raspberry Pi's overlay for the same panel and bus. What they change
in a Pi's tree is changed in the board's overlay, with the pins as the board's SoC has them.
"""

import re
from pathlib import Path

from tftdrm_overlay import catalog
from tftdrm_overlay.boot.pisketch import PiSketch
from tftdrm_overlay.errors import Refusal
from tftdrm_overlay.otherboard.board import Board
from tftdrm_overlay.otherboard.buses import Buses
from tftdrm_overlay.tree import fdt, merge, overrides, pins
from tftdrm_overlay.tree.draft import Cell, Draft
from tftdrm_overlay.tree.fdt import Node

PI_ONLY = re.compile(r"backlight-(pwm|def).*|keep-(spi|i2c)|no-dma|no-miso|gpio-write-ns")
NOT_ON_A_MEMORY_BUS = ("cs-gpio", "no-cs")
TOUCH_SPI_LINES = ("touch-sck-gpio", "touch-mosi-gpio", "touch-miso-gpio", "touch-cs-gpio")
TOUCH_I2C_LINES = ("sda-gpio", "scl-gpio")
# Added to a given pin's number, it tells that from the Raspberry Pi's defaults.
GIVEN = 0x1000
# These refer to other nodes of the Pi's tree.
NOT_CARRIED = ("phandle", "backlight", "pinctrl-0", "pinctrl-names", "interrupt-parent")
# The settings of an AM335x's pad: receiver on, and pulled down or up.
PULLED_DOWN, PULLED_UP = 0x20, 0x30


def _pi_overlay(overlays: Path, name: str) -> Path:
    """Of a Pi's buses, SMI is most like a memory bus."""
    return overlays / catalog.PI / f"{name.replace('-mmio-', '-smi-')}.dtbo"


def menu_for(overlays: Path, name: str) -> Node:
    """The Pi's overlay, with the parameters that the other boards have."""
    path = _pi_overlay(overlays, name)
    if not path.exists():
        return Node("")
    menu = fdt.load(path)
    table = menu.table("__overrides__").props
    for parameter in list(table):
        if PI_ONLY.fullmatch(parameter) or "-mmio-" in name and parameter in NOT_ON_A_MEMORY_BUS:
            del table[parameter]
    # On SPI any GPIO can be the chip select, which a Pi leaves to another overlay.
    if "spi0-0" in table:
        table["cs-gpio"] = b""
    return menu


def _on_a_pi(file: Path, parameters: list[str]) -> Node:
    """The SPI controllers and their chip selects are the board's own, so those are left out."""
    tree, overlay = PiSketch(is_pi5=False), fdt.load(_pi_overlay(file.parent.parent, file.stem))
    tried = [each for each in parameters if each.partition("=")[0] in overrides.names(overlay)
             and not re.match(r"(touch-)?spi\d-\d", each)]
    merge.apply(tree, overlay, tried, fdt.OURS)
    return tree


class _Builder:
    def __init__(self, overlay: Node, base: Node | None) -> None:
        self.board, self.base = Board(overlay), base
        self.draft = Draft(overlay)
        self.buses = Buses(self.draft, self.board, base)
        self.panel = self.draft.labels["panel"]
        self.spidev = self.board.fact("spidev")
        # By parameter, the pins that were given
        self.given: dict[str, int] = {}
        # For each node of the Pi's tree, its counterpart here
        self.copies: dict[Node, Node] = {}

    def _gpios(self, source: Node, prop: str, old: list[Cell]) -> list[Cell]:
        """A pin that was not given stays as in `old`, but its polarity may change."""
        cells: list[Cell] = []
        theirs = source.cells(prop)
        for phandle, line, flags in zip(theirs[::3], theirs[1::3], theirs[2::3]):
            if (chip := source.by_phandle(phandle)) and chip in self.copies:
                cells += [self.copies[chip], line, flags]
            elif line >= GIVEN:
                cells += [*self.board.specifier(line - GIVEN), flags]
            else:
                cells += [*old[len(cells):len(cells) + len(self.board.specifier(0))], flags]
        return cells

    def _carry(self, source: Node, node: Node, before: Node | None = None) -> Node:
        """Do to `node` what the parameters have done to make `source` of `before`."""
        before, self.copies[source] = before or Node(""), node
        for prop in before.props.keys() - source.props.keys() - {*NOT_CARRIED}:
            self.draft.unset(node, prop)
        for prop, value in source.props.items():
            if prop in NOT_CARRIED or value == before.props.get(prop):
                continue
            if pins.GPIO_PROPERTY.fullmatch(prop):
                self.draft.set(node, prop, self._gpios(source, prop, self.draft.get(node, prop)))
            elif prop == "interrupts":
                line, trigger = source.cells(prop)
                self.board.check_interrupt(line - GIVEN)
                chip, *specifier = self.board.specifier(line - GIVEN)
                self.draft.set(node, "interrupt-parent", [chip])
                self.draft.set(node, prop, [*specifier, trigger])
            else:
                node.props[prop] = value
        for child in source.children:
            self._carry(child, node.ensure(child.name), before.child(child.name))
        return node

    def _add_to_root(self, source: Node) -> Node:
        return self._carry(source, self.draft.body_for("/").ensure(source.name))

    def _take_chip_select(self, device: Node, chip_select: str) -> None:
        index = int(chip_select.split("-")[1])
        spidev = (device.parent or device).ensure(f"{self.spidev}@{index}")
        spidev.set_strings("status", "disabled")
        device.name = re.sub("@.*", f"@{index}", device.name)
        for node in spidev, device:
            node.patch("reg", 0, index)

    def seat_panel(self, chip_select: str) -> None:
        body = self.panel.parent
        if not body or not body.parent or "spi-max-frequency" not in self.panel.props:
            return
        self.draft.set(body.parent, "target", [chip_select.split("-")[0]])
        body.table(f"{self.spidev}@{self.panel.cell('reg')}").remove()
        if self.board.facts.children:
            for prop in "cs-gpios", "pinctrl-0", "pinctrl-names":
                self.draft.unset(body, prop)
        self.buses.enable_spi(chip_select, self.given.get("cs-gpio"))
        self._take_chip_select(self.panel, chip_select)

    def set_panel(self, before: Node, after: Node) -> None:
        self._carry(after, self.panel, before)
        light = self.draft.labels.get("tftdrm_backlight")
        wanted = after.by_phandle(after.cell("backlight"))
        if wanted and light:
            usual = before.by_phandle(before.cell("backlight")) or wanted
            self._carry(wanted, light, usual)
            if wanted.name != usual.name:
                light.name = wanted.name
        elif wanted:
            # The chip's own PWM is its default.
            self.draft.set(self.panel, "backlight", [self._add_to_root(wanted)])
        elif light:
            light.set_strings("status", "disabled")
            self.draft.unset(self.panel, "backlight")

    def add_touch(self, chip: Node, chip_select: str) -> None:
        """On GPIOs if their pins were given, and else on one of the board's controllers."""
        is_spi = "spi-max-frequency" in chip.props
        lines = TOUCH_SPI_LINES if is_spi else TOUCH_I2C_LINES
        label = chip_select if is_spi else self.board.fact("touch-i2c")
        # A chip select alone may be a GPIO beside a controller.
        if not label or self.given.keys() & set(lines) - {"touch-cs-gpio"}:
            if not chip.parent or set(lines) - self.given.keys():
                raise Refusal(f"for a touch chip on GPIOs, give all of {', '.join(lines)}")
            self._add_to_root(chip.parent)
        elif is_spi:
            body = self.buses.enable_spi(label, self.given.get("touch-cs-gpio"))
            self._take_chip_select(self._carry(chip, Node(chip.name, body)), label)
        else:
            self._carry(chip, self.buses.enable(label).ensure(chip.name))
        if light := chip.root.child("backlight-stmpe"):
            self._add_to_root(light)

    def select_gpios_on_pads(self) -> None:
        """On the AM335x, requesting a GPIO does not select it on its pad."""
        base = self.base
        offsets = {pin: pad for pad, pin in pins.am335x_pads(base).items()} if base else {}
        if not base or not offsets:
            raise Refusal("to move a pin, the board's device tree must be in /boot/dtb and say "
                          "in gpio-ranges which pad has which GPIO; name it with fdtfile= in "
                          "armbianEnv.txt")
        pads = {}
        for node, prop, index, label in self.draft.references():
            if isinstance(label, str) and re.fullmatch(r"gpio\d", label) and node.enabled:
                line, flags = node.cells("interrupts")[:2] if prop == "interrupt-parent" else \
                    node.cells(prop)[index + 1:index + 3]
                if (pad := offsets.get(pins.Pin(base.labelled(label), line))) is None:
                    raise Refusal(f"{label.upper()}_{line} has no pad; choose another pin")
                # A backlight must be dark until its driver comes.
                pads[pad] = PULLED_DOWN if prop == "gpios" and not flags else PULLED_UP
        group = self.draft.labels["tftdrm_pins"]
        cells = group.cells("pinctrl-single,pins")
        kept = [entry for entry in zip(cells[::3], cells[1::3], cells[2::3])
                if entry[2] != pins.AM335X_GPIO_MODE]
        added = [(pad, pull, pins.AM335X_GPIO_MODE) for pad, pull in pads.items()]
        group.props["pinctrl-single,pins"] = fdt.pack(sum(kept + added, ()))

    def numbered(self, menu: Node, title: str, parameter: str) -> str:
        """The parameter as a Pi takes it."""
        name, has_value, _ = parameter.partition("=")
        if PI_ONLY.fullmatch(name):
            raise Refusal(f"{name} is for the Raspberry Pi only; leave it out")
        if name.endswith("-gpio") and name in overrides.names(menu):
            if not has_value:
                raise Refusal(f"{name} needs a value: {name}=...")
            self.given[name] = self.board.pin_number(parameter)
            return f"{name}={GIVEN + self.given[name]}"
        catalog.check_parameter(menu, title, parameter)
        return parameter


def _last_chip_select(parameters: list[str], prefix: str = "") -> str:
    found = (re.match(rf"{prefix}(spi\d-\d)", parameter) for parameter in reversed(parameters))
    return next((each[1] for each in found if each), "")


def _touch_chip(tree: Node) -> Node | None:
    return next((node for node in tree.walk() if node.name.startswith("touchscreen@")), None)


def build(file: Path, parameters: list[str], base: Node | None) -> bytes:
    """`base` is the board's tree with the other overlays, if it is known."""
    overlay, menu = fdt.load(file), menu_for(file.parent.parent, file.stem)
    # An overlay that gives an SPI controller its pins must be fitted to those that it has.
    needs_fitting = any(body.name == "__overlay__" and "pinctrl-0" in body.props
                        for body in overlay.walk())
    if not parameters and not (base and needs_fitting and overrides.names(menu)):
        return file.read_bytes()
    if not overrides.names(menu):
        raise Refusal(f"{file.stem} has no parameters; put the properties in its source")

    builder = _Builder(overlay, base)
    board = builder.board
    numbered = [builder.numbered(menu, file.stem, parameter) for parameter in parameters]
    if _touch_chip(_on_a_pi(file, numbered)) and "touch-int-gpio" not in builder.given:
        if not (usual := board.fact("touch-int-gpio")):
            raise Refusal("name the pin of the touch chip's interrupt with touch-int-gpio=")
        numbered.append(builder.numbered(menu, file.stem, f"touch-int-gpio={usual}"))

    before, after = _on_a_pi(file, []), _on_a_pi(file, numbered)
    builder.set_panel(before.labelled("panel"), after.labelled("panel"))
    builder.seat_panel(_last_chip_select(parameters) or board.fact("panel-spi"))
    if chip := _touch_chip(after):
        builder.add_touch(chip, _last_chip_select(parameters, "touch-") or board.fact("touch-spi"))
    if board.has_pads and (builder.given or _last_chip_select(parameters)):
        builder.select_gpios_on_pads()
    return builder.draft.finish()
