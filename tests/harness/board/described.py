# SPDX-License-Identifier: GPL-2.0-only
"""Describe modelled glass as panel-mipi-dbi wants it: by an init file and a panel-timing."""
from .parts import node

HEADER = b"MIPI DBI" + bytes(7) + b"\x01"
MY, MX, MV, BGR = 0x80, 0x40, 0x20, 0x08
TURNS = {0: 0, 90: MV | MX, 180: MX | MY, 270: MV | MY}


def compiled(*steps):
    """An init file. Each step is a command and its parameters, in hex; 00 is a delay."""
    return HEADER + b"".join(bytes([step[0], len(step) - 1]) + step[1:]
                             for step in map(bytes.fromhex, steps))


def timing(width, height, x=0, y=0, clock=0):
    return node("panel-timing", {
        "hactive": width, "vactive": height, "hback-porch": x, "vback-porch": y,
        "clock-frequency": clock,
        **dict.fromkeys(["hfront-porch", "hsync-len", "vfront-porch", "vsync-len"], 0)})


def address_mode(glass, turn):
    return TURNS[turn] ^ MX * glass.mirror_x ^ MY * glass.mirror_y ^ BGR * glass.bgr


def init_file(module, glass, turn=0, pixel_format=0x55):
    """As such files are written in the field, with their own reset, wake and display-on."""
    return compiled("01", "00 96", *module.steps, f"3a {pixel_format:02x}",
                    f"36 {address_mode(glass, turn):02x}", "21" if glass.inverted else "20",
                    "11", "00 78", "29", "00 14")


def place(module, glass, turn=0):
    """Width, height and offsets along that file's axes."""
    mode, (columns, rows) = address_mode(glass, turn), module.ram
    x = columns - glass.x - glass.width if mode & MX else glass.x
    y = rows - glass.y - glass.height if mode & MY else glass.y
    return (glass.height, glass.width, y, x) if mode & MV else (glass.width, glass.height, x, y)
