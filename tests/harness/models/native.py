# SPDX-License-Identifier: GPL-2.0-only
"""Builds the C core once for each version of its source, and binds it."""
import ctypes as c
import functools
import hashlib
import os
import subprocess
from pathlib import Path

CORE = Path(__file__).parent / "core"
TRACE_HEADER = Path(__file__).parents[1] / "board/module/trace.h"
MAX_PARAMS = 64
CHIPS = ("st7789v", "ili9488", "ssd1963", "ili9341", "st7735", "st7796", "gc9a01", "dcs",
         "ili9486", "hx8357d", "st7735r")
BUSES = ("spi4", "spi3", "8080", "mmio", "spi16")
PINS = ("reset", "power", "io", "backlight", "lr", "ud")


def fields(kind, names):
    return [(name, kind) for name in names.split()]


class Config(c.Structure):
    _fields_ = fields(c.c_int, """
        chip bus bus_width width height x y inverted bgr mirror_x mirror_y write_cycle_ns has_sdo
        wired crystal_hz start_line start_column total_lines total_columns areas_wait late_latch
        tolerant""")


class Counters(c.Structure):
    _fields_ = fields(c.c_int64, "bits pixels windows commands reads busy_ns resets")


class Command(c.Structure):
    _fields_ = [("time", c.c_int64), *fields(c.c_int, "code count pixels"),
                ("params", c.c_uint8 * MAX_PARAMS)]


class Sighting(c.Structure):
    _fields_ = [("time", c.c_int64), ("hash", c.c_uint64)]


class Sightings(c.Structure):
    _fields_ = [("at", c.POINTER(Sighting)), ("count", c.c_size_t)]

    def pairs(self):
        return [(each.time, each.hash) for each in self.at[:self.count]]


class State(c.Structure):
    _fields_ = [*fields(c.c_int, "powered awake on inverted lit te_on scroll_start"),
                ("refresh_hz", c.c_double), ("format", c.c_char_p), ("counters", Counters),
                ("log", c.POINTER(Command)), ("logged", c.c_size_t),
                *fields(Sightings, "held refreshes")]


OnViolation = c.CFUNCTYPE(None, c.c_char_p, c.c_int64, c.c_char_p)
OnPin = c.CFUNCTYPE(None, c.c_int, c.c_int64, c.c_int)
OnRefresh = c.CFUNCTYPE(None, c.c_int64, c.c_void_p)

PROTOTYPES = {
    "panel_new": (c.c_void_p, c.POINTER(Config), OnViolation, OnPin),
    "panel_free": (None, c.c_void_p),
    "panel_state": (None, c.c_void_p, c.POINTER(State)),
    "panel_register": (c.c_int, c.c_void_p, c.c_int, c.c_char_p),
    "panel_render": (None, c.c_void_p, c.c_void_p),
    "scan_hash": (c.c_uint64, c.c_void_p, c.c_void_p),
    "scan_watch": (None, c.c_void_p, c.c_void_p, c.c_size_t),
    "scan_film": (None, c.c_void_p, c.c_void_p),
    "scan_wait": (None, c.c_void_p, c.c_int64),
    "trace_feed": (c.c_size_t, c.c_void_p, c.c_char_p, c.c_size_t, c.c_int64),
}


def build():
    digest = hashlib.sha256()
    for source in [*sorted(CORE.glob("*.[ch]")), TRACE_HEADER]:
        digest.update(source.read_bytes())
    cache = Path(os.environ.get("TFTDRM_CACHE") or Path.home() / ".cache/tftdrm") / "models"
    path = cache / f"{digest.hexdigest()[:16]}.so"
    if not path.exists():
        cache.mkdir(parents=True, exist_ok=True)
        scratch = path.with_suffix(f".{os.getpid()}")
        subprocess.run(["gcc", "-O2", "-flto", "-Wall", "-fPIC", "-fno-semantic-interposition",
                        "-shared", "-o", scratch, *sorted(CORE.glob("*.c")), "-lm"], check=True)
        scratch.rename(path)
    return path


@functools.cache
def library():
    core = c.CDLL(str(build()))
    for name, (result, *arguments) in PROTOTYPES.items():
        function = getattr(core, name)
        function.restype, function.argtypes = result, arguments
    return core
