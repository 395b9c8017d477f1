# SPDX-License-Identifier: GPL-2.0-only
"""The board's device tree: the machine's own, our hosts and sockets, the panels, overlays."""
from . import dtparam
from .cache import call
from .parts import SIMPLE_BUS, Gpio, Pwm, SpiHost, node
from .ports import PORTS
from .spec import COMPATIBLES

# What the Raspberry Pi overlays refer to. A Spec or an overlay may use them as it likes.
PI_PARTS = (Gpio("gpio"), Pwm("pwm"), SpiHost("spi0"), SpiHost("spi1"), SpiHost("spi2"))
SPIDEV = '"rohm,dh2228fv"'


def compile_source(source):
    return call("dtc", "-q", "-@", "-I", "dts", "-O", "dtb", "-", input=source.encode())


def compile_overlay(source):
    return compile_source(source if "/plugin/" in source else f"/dts-v1/;\n/plugin/;\n{source}")


class Tree:
    """Gathers the parts, and gives each panel and each logged part a channel of the trace."""

    def __init__(self, specs, parts):
        self.specs = specs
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

    def _spidevs(self):
        """As on a Pi, spidev holds each chip select that is not ours from the start."""
        taken = {(spec.host.label, spec.cs) for spec in self.specs
                 if spec.on_spi and spec.node and spec.overlay is None}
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
            node("board-i2c", {"status": '"disabled"'}, label="i2c1"),
            node("displays", SIMPLE_BUS, label="displays"),
            node("memory-bus", {**SIMPLE_BUS, "ranges": f"<0 {cells}0 0x10000000>"},
                 label="memory_bus"),
            node("sockets", {}, "".join(spec.socket_source() for spec in self.specs)),
            *(node(label, {**part.properties(), "channel": self.channels.get(label),
                           "reg": self._regs.get(label)}, label=label)
              for label, part in self.parts.items()),
            *(spec.backlight_source() + spec.bus_source() for spec in self.specs),
        ]
        return "\n".join([
            machine.tree_source(), node("/", {}, "".join(children)), self._spidevs(),
            *(spec.node_source() for spec in self.specs if spec.node and spec.overlay is None),
            extra])

    def blob(self, machine, extra, overlays):
        blob = compile_source(self.source(machine, extra))
        for spec in self.specs:
            if spec.overlay is not None:
                blob = self._with_shipped_overlay(blob, spec)
        for overlay, parameters in overlays:
            blob = dtparam.apply(blob, overlay, parameters)
        return blob

    def _with_shipped_overlay(self, blob, spec):
        """While it is applied, the Pi's labels stand for the panel's own hosts."""
        root = dtparam.load(blob)
        symbols = root.child("__symbols__").props
        own = {"gpio": spec.gpio.label, "pwm": spec.pwm.label, "spi0": spec.host.label,
               "spidev0": f"{spec.host.label}_spidev0"}
        original, before = dict(symbols), {each.path for each in root.walk()}
        symbols.update({label: symbols[ours] for label, ours in own.items() if ours in symbols})

        overlay = spec.overlay_file or dtparam.shipped(spec.driven_as, spec.bus)
        root = dtparam.load(dtparam.apply(dtparam.dump(root), overlay, spec.overlay_parameters))
        added = [each for each in root.walk() if each.path not in before]
        for each in added:
            if each.parent is root:
                each.name = f"{spec.name}-{each.name}"
        display = next(each for each in added
                       if COMPATIBLES[spec.driven_as] in each.strings("compatible"))
        self.paths[spec.name] = display.path
        root.child("__symbols__").props = {**original, spec.name: display.path.encode() + b"\0"}
        return dtparam.dump(root)
