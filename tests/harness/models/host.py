# SPDX-License-Identifier: GPL-2.0-only
"""A scripted host that writes the board's trace format, for testing the models themselves."""
import struct

import numpy as np

from .panel import Panel

PIN, SPI, CYCLES, TE, UPSET = range(1, 6)
PINS = ("reset", "power", "io", "backlight", "lr", "ud", "cs")
SPI_DC, SPI_READ, SPI_HOST_DRIVES, SPI_DC_MOVED = 1, 2, 4, 0x20
CYCLE_DC, CYCLE_READ, CYCLE_HOST_DRIVES = 1 << 24, 1 << 25, 1 << 26


class Host:
    """Its methods chain. Commands are hex text: the code, then its bytes."""

    def __init__(self, name, bus, **options):
        self.panel = Panel(name, bus, wired=PINS, **options)
        self.serial = bus.startswith(("spi", "dpi"))
        self.trace = bytearray()
        self.now, self.hz, self.mode = 1_000_000_000, 10_000_000, 0
        self.low_ns = self.high_ns = 200

    def record(self, kind, body=b"", lasts_ns=0):
        record = struct.pack("<QIHH", self.now, len(body), kind, 0) + body + bytes(-len(body) % 8)
        self.trace += record
        self.panel.feed(record)
        self.now += lasts_ns
        return self

    def wait(self, ms):
        self.now += round(ms * 1e6)
        return self

    def pin(self, name, level):
        return self.record(PIN, struct.pack("<II", PINS.index(name), level))

    def te(self):
        return self.record(TE)

    def upset(self):
        return self.record(UPSET)

    def transfer(self, words, bits, flags, hz):
        lasts_ns = len(words) * bits * 10**9 // hz
        head = struct.pack("<QIBBH", self.now + lasts_ns, hz, bits, self.mode, flags)
        kind = "u1" if bits <= 8 else "<u2" if bits <= 16 else "<u4"
        return self.record(SPI, head + words.astype(kind).tobytes(), lasts_ns)

    def cycles(self, words):
        period = self.low_ns + self.high_ns
        rises = np.arange(1, len(words) + 1) * period
        table = np.column_stack([words, rises - self.low_ns, rises]).astype("<u4")
        return self.record(CYCLES, table.tobytes(), len(words) * period)

    def data(self, words, dc=1):
        words = np.array(words, int)
        if not self.serial:
            return self.cycles(words | dc * CYCLE_DC)
        if self.panel.bus == "spi4":
            return self.transfer(words, 8, dc * SPI_DC, self.hz)
        if self.panel.bus == "spi16":
            return self.transfer(words, 16, dc * SPI_DC, self.hz)
        return self.transfer(words | dc << 8, 9, 0, self.hz)

    def send(self, *commands):
        for code, *params in map(bytes.fromhex, commands):
            self.data([code], dc=0).data(params)
        return self

    def read(self, code, answer, hz=5_000_000, release=None):
        """By default the host lets go of its data lines, unless the answer comes on SDO."""
        if release is None:
            release = not (self.serial and self.panel.module.has_sdo)
        words = np.array(list(bytes.fromhex(answer)), int)
        self.data([code], dc=0)
        if self.serial:
            self.transfer(words, 8, SPI_READ | (0 if release else SPI_HOST_DRIVES), hz)
        else:
            self.cycles(words | CYCLE_DC | CYCLE_READ | (0 if release else CYCLE_HOST_DRIVES))
        return self.pin("cs", 1).pin("cs", 0)

    def window(self, x, y, width, height):
        return self.send(f"2a {x:04x} {x + width - 1:04x}", f"2b {y:04x} {y + height - 1:04x}")

    def reset(self, low_ms=1, wait_ms=120):
        return self.pin("reset", 0).wait(low_ms).pin("reset", 1).wait(wait_ms)

    def power_up(self):
        return self.pin("power", 1).pin("io", 1).reset()

    def set_up(self):
        """Leaves the display off, in the bus's smallest format of 16 bits or more."""
        panel, chip = self.panel, self.panel.module.chip
        if chip == "ssd1963":
            self.send("e2 1d 02 54", "e0 01").wait(0.1).send("e0 03", "01").wait(5)
            return self.send("e6 01 7e f9", "b0 20 00 01 df 01 0f 00", "b4 02 12 00 2b 03 00 00 00",
                             "b6 01 23 00 10 03 00 00", "f0 03" if "16" in panel.bus else "f0 00",
                             "2a 00 00 01 df", "2b 00 00 01 0f")
        self.send("11").wait(120).send("3a 55", "21" if panel.glass.inverted else "20")
        self.send(f"36 {(0x48 if chip == 'ili9488' else 0) ^ 8 * panel.glass.bgr:02x}")
        return self if panel.format else self.send("3a 66")

    def start(self):
        """Brings the panel up black, breaking no rule."""
        self.power_up().set_up()
        columns, rows = (int.from_bytes(self.panel.register(code)[2:], "big") + 1
                         for code in (0x2a, 0x2b))
        if self.panel.format == "r5g6b5":
            words = 1 if self.panel.bus[-2:] in ("16", "18") else 2
        else:
            words = 1 if self.panel.bus.endswith("18") else 3
        return self.send("2c").data(np.zeros(columns * rows * words)).send("29")
