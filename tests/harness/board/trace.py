# SPDX-License-Identifier: GPL-2.0-only
"""Drains the board's ring, which module/trace.h describes, into one trace for each channel."""
import collections
import struct

RECORD = struct.Struct("<QIHH")
PIN, SPI, CYCLES, MARK = 1, 2, 3, 6
PIN_BODY = struct.Struct("<II")
PINS = {"reset": 0, "backlight": 3, "cs": 6}
SPI_HEAD = struct.Struct("<QIBBBB")
SPI_DC = 0x01
CYCLE_DC, CYCLE_READ, CYCLE_HOST_DRIVES, CYCLE_FORCED = (1 << bit for bit in range(24, 28))
SPI_MODE_OFFSET = 13
RING_DATA = 4096
RING_SIZE = 64 << 20


def record(time_ns, kind, body):
    """For a trace that is made on the host."""
    return RECORD.pack(time_ns, len(body), kind, 0) + body + bytes(-len(body) % 8)


class Ring:
    def __init__(self, memory):
        self._words = memory[:12].cast("I")
        self._data = memory[RING_DATA:RING_DATA + RING_SIZE]
        self._unread = collections.defaultdict(bytearray)
        self.marks = collections.defaultdict(list)
        self.pins = collections.defaultdict(list)
        self.spi_modes = collections.defaultdict(set)

    def close(self):
        self._words.release()
        self._data.release()

    def drain(self):
        head, tail, lost = self._words
        if lost:
            raise RuntimeError(f"the trace lost {lost} records: the host fell too far behind")
        start, length = tail % RING_SIZE, (head - tail) % (1 << 32)
        data = bytes(self._data[start:start + length])
        data += self._data[:length - len(data)]
        self._words[1] = head

        view, at = memoryview(data), 0
        while at < length:
            time_ns, size, kind, channel = RECORD.unpack_from(data, at)
            body, end = at + RECORD.size, at + RECORD.size + (size + 7 & ~7)
            self._unread[channel] += view[at:end]
            if kind == PIN:
                self.pins[channel].append((time_ns, *PIN_BODY.unpack_from(data, body)))
            elif kind == SPI:
                self.spi_modes[channel].add(data[body + SPI_MODE_OFFSET])
            elif kind == MARK:
                self.marks[channel].append((time_ns, data[body:body + size].decode().strip()))
            at = end

    def take(self, channel):
        """The channel's records since they were last taken."""
        return self._unread.pop(channel, b"")
