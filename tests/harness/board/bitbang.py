# SPDX-License-Identifier: GPL-2.0-only
"""Turns the logged lines of a bit-banged SPI bus into a trace for a panel model."""
from .trace import PIN, PIN_BODY, PINS, SPI, SPI_HEAD, record


def _transfer(edges):
    """edges: (time_ns, SDA's level) at each rise of the clock. Its rate is that of the fastest."""
    times, levels = zip(*edges)
    if len(levels) % 8:
        raise ValueError(f"{len(levels)} clocks are no whole number of bytes")
    data = int("".join(map(str, levels)), 2).to_bytes(len(levels) // 8, "big")
    hz = 10**9 // min(later - earlier for earlier, later in zip(times, times[1:]))
    return record(times[0], SPI, SPI_HEAD.pack(times[-1], hz, 8, 0, 0, 0) + data)


def trace_of(changes, **lines):
    """changes: from Board.line_changes(). lines: the numbers of sda, scl, cs, reset, backlight."""
    names = {line: name for name, line in lines.items()}
    # A logged chip's lines start low.
    records = [record(0, PIN, PIN_BODY.pack(pin, 0)) for pin in PINS.values()]
    edges, sda = [], 0
    for time_ns, line, level in changes:
        name = names.get(line)
        if name == "sda":
            sda = level
        elif name == "scl" and level:
            edges.append((time_ns, sda))
        elif name in PINS:
            if edges:
                records.append(_transfer(edges))
                edges = []
            records.append(record(time_ns, PIN, PIN_BODY.pack(PINS[name], level)))
    return b"".join(records)
