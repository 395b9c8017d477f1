# SPDX-License-Identifier: GPL-2.0-only
"""Turns what happens on a panel's pins into the trace that its model reads.

QEMU's log lacks the guest's time, so times are made up, and so long that no delay is too short.
"""
import numpy as np

from board import trace

SPI_CHIP_SELECTS = (8, 7)
PAUSE_NS, STROBE_PHASE_NS = 200_000_000, 5000
# A record's cycles must end within 32 bits of nanoseconds.
CYCLES_PER_RECORD = 65536


class Socket:
    """The slow pins. activity grows with all that the panel hears."""

    def __init__(self, spec, **more_lines):
        lines = {**{signal: line for signal, (_, line) in spec.wires.items()}, **more_lines}
        self._masks = {signal: 1 << line for signal, line in lines.items()}
        self._slow = {self._masks[signal]: pin for signal, pin in trace.PINS.items()
                      if signal in lines}
        self._slow_mask = sum(self._slow)
        self._cs, self._dc = self._masks.get("cs", 0), self._masks.get("dc", 0)
        self.watched, self.pulled_up = self._slow_mask, self._masks.get("reset", 0)
        self.activity, self._now, self._unread = 0, 0, bytearray()

    def pins_changed(self, before, levels, outputs):
        for mask, pin in self._slow.items():
            if (before ^ levels) & mask:
                self.pause()
                self._record(trace.PIN, trace.PIN_BODY.pack(pin, bool(levels & mask)), PAUSE_NS)

    def pause(self):
        """Marks a point at which the driver may have waited."""
        self._flush()
        self._now += PAUSE_NS

    def shifted(self, levels, word, clocking):
        """clocking: (the word's bits, the clock in Hz, the SPI mode)."""

    def _flush(self):
        """Records the words that were gathered."""

    def _record(self, kind, body, lasts_ns):
        self._unread += trace.record(self._now, kind, body)
        self._now += lasts_ns
        self.activity += 1

    def take(self):
        """The records since they were last taken."""
        self._flush()
        records, self._unread = self._unread, bytearray()
        return records


class SerialSocket(Socket):
    def __init__(self, spec):
        tied = "cs" in spec.unwired.split()
        super().__init__(spec, **{} if tied else {"cs": SPI_CHIP_SELECTS[spec.cs]})
        self._words, self._clocking, self._dc_level = [], None, 0

    def shifted(self, levels, word, clocking):
        if levels & self._cs:
            return
        if clocking != self._clocking or levels & self._dc != self._dc_level:
            self._flush()
            self._clocking, self._dc_level = clocking, levels & self._dc
        self._words.append(word)
        self.activity += 1

    def _flush(self):
        if not self._words:
            return
        bits, hz, mode = self._clocking
        words = np.array(self._words, "u1" if bits <= 8 else "<u2" if bits <= 16 else "<u4")
        lasts_ns = hz and len(words) * bits * 10**9 // hz
        head = trace.SPI_HEAD.pack(self._now + lasts_ns, hz, bits, mode,
                                   trace.SPI_DC * bool(self._dc_level), 0)
        self._record(trace.SPI, head + words.tobytes(), lasts_ns)
        self._words.clear()


class ParallelSocket(Socket):
    def __init__(self, spec):
        super().__init__(spec)
        self._wr, self._rd = self._masks["wr"], self._masks.get("rd", 0)
        self._data = [self._masks[f"db{bit}"] for bit in range(spec.data_lines)]
        self.watched |= self._wr | self._rd
        self._latched = []

    def pins_changed(self, before, levels, outputs):
        """A line that moves together with the strobe has no set-up time: the old level counts."""
        risen = 0 if before & self._cs else levels & ~before
        if risen & self._wr:
            if not before & self._dc:
                self.pause()
            self._latched.append(before)
            self.activity += 1
            if len(self._latched) == CYCLES_PER_RECORD:
                self._flush()
        elif risen & self._rd:
            self._flush()
            # Nothing answers.
            self._record_cycles([trace.CYCLE_READ | trace.CYCLE_FORCED |
                                 trace.CYCLE_HOST_DRIVES * bool(outputs & sum(self._data))])
        if (before ^ levels) & self._slow_mask:
            super().pins_changed(before, levels, outputs)

    def _flush(self):
        if not self._latched:
            return
        levels = np.array(self._latched, np.int64)
        self._record_cycles(trace.CYCLE_DC * (levels & self._dc != 0) + sum(
            (levels & mask != 0).astype(np.int64) << bit for bit, mask in enumerate(self._data)))
        self._latched.clear()

    def _record_cycles(self, bits):
        falls = (2 * np.arange(len(bits)) + 1) * STROBE_PHASE_NS
        cycles = np.column_stack([bits, falls, falls + STROBE_PHASE_NS]).astype("<u4")
        self._record(trace.CYCLES, cycles.tobytes(), 2 * len(bits) * STROBE_PHASE_NS)
