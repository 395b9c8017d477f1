# SPDX-License-Identifier: GPL-2.0-only
"""The board's device tree: the machine's own, our hosts and sockets, the panels, overlays."""
from . import dtparam
from .cache import call
from .parts import SIMPLE_BUS, Gpio, I2cHost, Pwm, SpiHost, node
from .ports import PORTS
from .spec import COMPATIBLES

# What the Raspberry Pi overlays refer to. A Spec or an overlay may use them as it likes.
PI_PARTS = (Gpio("gpio"), Pwm("pwm"), SpiHost("spi0"), SpiHost("spi1"), SpiHost("spi2"),
            I2cHost("i2c1"))
BUSES_ON_GPIOS = {"spi-gpio", "i2c-gpio"}
SPIDEV = '"rohm,dh2228fv"'


def compile_source(source):
    return call("dtc", "-q", "-@", "-I", "dts", "-O", "dtb", "-", input=source.encode())


def compile_overlay(source):
    return compile_source(source if "/plugin/" in source else f"/dts-v1/;\n/plugin/;\n{source}")


def without_pin_groups(blob):
    """The board's GPIO chips have no pin controller, for which a device would wait for ever."""
    root = dtparam.load(blob)
    groups = {group.props.get("phandle") for chip in root.walk()
              if "tftdrm-test,gpio" in chip.strings("compatible") for group in chip.children}
    for each in root.walk():
        if each.props.get("pinctrl-0", b"")[:4] in groups:
            each.props["pinctrl-0"] = b""
    return dtparam.dump(root)


def replace_bus(bus, host):
    """No touch chip listens to GPIOs, so one of the board's hosts takes over such a bus's nodes."""
    for child in bus.children:
        child.parent = host
    host.children += bus.children
    host.props["status"] = bus.props["status"]
    bus.parent.children.remove(bus)


class Tree:
    """Gathers the parts, and gives each panel and each logged part a channel of the trace."""

    def __init__(self, specs, parts):
        self.specs = specs
        self.touchscreens = [spec.touchscreen for spec in specs if spec.touch]
        self.parts = {part.label: part for part in PI_PARTS}
        chosen = {}
        for part in [*parts, *(part for spec in specs for part in spec.parts())]:
            if chosen.setdefault(part.label, part) != part:
                raise ValueError(f"two different parts are labelled {part.label}")
        self.parts.update(chosen)
        self.has_fast_gpio = any(isinstance(part, Gpio) and part.kind == "fast"
                                 for part in chosen.values())
        ports = [part for part in chosen.values() if isinstance(part, Gpio) and part.kind in PORTS]
        self._regs = {port.label: PORTS[port.kind].reg(index) for index, port in enumerate(ports)}

        names = [spec.name for spec in specs] + [p.label for p in self.parts.values() if p.log]
        self.channels = {name: channel for channel, name in enumerate(names)}
        if len(self.channels) != len(names):
            raise ValueError("two panels have the same name")
        for spec in specs:
            spec.channel = self.channels[spec.name]
        self.paths = {}

    def _own_touchscreens(self):
        """Those whose nodes no overlay makes."""
        return [screen for screen in self.touchscreens
                if screen.spec.node and screen.spec.overlay is None]

    def _spidevs(self):
        """As on a Pi, spidev holds each chip select that is not ours from the start."""
        taken = {(spec.host.label, spec.cs) for spec in self.specs
                 if spec.on_spi and spec.node and spec.overlay is None}
        taken |= {(screen.host.label, screen.address) for screen in self._own_touchscreens()}
        hosts = {"spi0", "spi1", "spi2",
                 *(spec.host.label for spec in self.specs
                   if spec.on_spi and spec.overlay is not None)}
        return "".join(
            node(f"&{host}", {}, node(
                f"spidev@{cs}", {"compatible": SPIDEV, "reg": cs, "spi-max-frequency": 125_000_000,
                                 "status": '"disabled"' if (host, cs) in taken else None},
                label=f"spidev{cs}" if host == "spi0" else f"{host}_spidev{cs}"))
            for host in sorted(hosts) for cs in (0, 1))

    def source(self, machine, extra):
        cells = "0 " * (machine.address_cells - 1)
        trace = node(f"trace@{machine.trace_address:x}", {
            "compatible": '"tftdrm-test,trace"',
            "reg": f"<{cells}{machine.trace_address:#x} {cells}{machine.trace_size:#x}>"})
        children = [
            node("reserved-memory", {"#address-cells": machine.address_cells, "ranges": True,
                                     "#size-cells": machine.address_cells}, trace),
            node("aliases", {f"spi{bus}": f"&spi{bus}" for bus in range(3)}),
            node("chosen", {}),
            node("spi0-pins", {}, label="spi0_pins"),
            node("displays", SIMPLE_BUS, label="displays"),
            node("memory-bus", {**SIMPLE_BUS, "ranges": f"<0 {cells}0 0x10000000>"},
                 label="memory_bus"),
            node("sockets", {}, "".join(each.socket_source()
                                        for each in (*self.specs, *self.touchscreens))),
            *(node(label, {**part.properties(), "channel": self.channels.get(label),
                           "reg": self._regs.get(label)}, label=label)
              for label, part in self.parts.items()),
            *(spec.backlight_source() + spec.bus_source() for spec in self.specs),
        ]
        return "\n".join([
            machine.tree_source(), node("/", {}, "".join(children)), self._spidevs(),
            *(spec.node_source() for spec in self.specs if spec.node and spec.overlay is None),
            *(screen.node_source() for screen in self._own_touchscreens()),
            extra])

    def blob(self, machine, extra, overlays):
        blob = compile_source(self.source(machine, extra))
        for spec in self.specs:
            if spec.overlay is not None:
                blob = self._with_shipped_overlay(blob, spec)
        for overlay, parameters in overlays:
            blob = dtparam.apply(blob, overlay, parameters)
        return without_pin_groups(blob)

    def _with_shipped_overlay(self, blob, spec):
        """While it is applied, the Pi's labels stand for the panel's own hosts."""
        root = dtparam.load(blob)
        symbols = root.child("__symbols__").props
        own = {"gpio": spec.gpio.label, "pwm": spec.pwm.label, "spi0": spec.host.label,
               "spidev0": f"{spec.host.label}_spidev0"}
        if spec.touch and not spec.touchscreen.on_spi:
            own["i2c1"] = spec.touchscreen.host.label
        original, before = dict(symbols), {each.path for each in root.walk()}
        symbols.update({label: symbols[ours] for label, ours in own.items() if ours in symbols})
        aliases = root.child("aliases").props
        original_aliases, aliases["spi0"] = dict(aliases), symbols["spi0"]

        overlay = spec.overlay_file or dtparam.shipped(spec.driven_as, spec.bus)
        root = dtparam.load(dtparam.apply(dtparam.dump(root), overlay, spec.overlay_parameters))
        added = [each for each in root.walk() if each.path not in before]
        for each in added:
            if spec.touch and each.enabled and set(each.strings("compatible")) & BUSES_ON_GPIOS:
                replace_bus(each, root.find(symbols[spec.touchscreen.host.label][:-1].decode()))
            elif each.parent is root:
                each.name = f"{spec.name}-{each.name}"
        display = next(each for each in added
                       if (spec.compatible or COMPATIBLES[spec.driven_as])
                       in each.strings("compatible"))
        self.paths[spec.name] = display.path
        root.child("aliases").props = original_aliases
        root.child("__symbols__").props = {**original, spec.name: display.path.encode() + b"\0"}
        return dtparam.dump(root)
