# SPDX-License-Identifier: GPL-2.0-only
"""Turns the logged lines of a bit-banged SPI bus into a trace for a panel model."""
import struct

from .trace import PIN, RECORD

SPI = 2
SPI_HEAD = struct.Struct("<QIBBH")
TRACE_PINS = {"reset": 0, "backlight": 3, "cs": 6}


def _record(time_ns, kind, body):
    return RECORD.pack(time_ns, len(body), kind, 0) + body + bytes(-len(body) % 8)


def _transfer(edges):
    """edges: (time_ns, SDA's level) at each rise of the clock. Its rate is that of the fastest."""
    times, levels = zip(*edges)
    if len(levels) % 8:
        raise ValueError(f"{len(levels)} clocks are no whole number of bytes")
    data = int("".join(map(str, levels)), 2).to_bytes(len(levels) // 8, "big")
    hz = 10**9 // min(later - earlier for earlier, later in zip(times, times[1:]))
    return _record(times[0], SPI, SPI_HEAD.pack(times[-1], hz, 8, 0, 0) + data)


def trace_of(changes, **lines):
    """changes: from Board.line_changes(). lines: the numbers of sda, scl, cs, reset, backlight."""
    names = {line: name for name, line in lines.items()}
    # A logged chip's lines start low.
    records = [_record(0, PIN, struct.pack("<II", pin, 0)) for pin in TRACE_PINS.values()]
    edges, sda = [], 0
    for time_ns, line, level in changes:
        name = names.get(line)
        if name == "sda":
            sda = level
        elif name == "scl" and level:
            edges.append((time_ns, sda))
        elif name in TRACE_PINS:
            if edges:
                records.append(_transfer(edges))
                edges = []
            records.append(_record(time_ns, PIN, struct.pack("<II", TRACE_PINS[name], level)))
    return b"".join(records)
