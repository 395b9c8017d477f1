# SPDX-License-Identifier: GPL-2.0-only
"""The panels and checks that the tests on the debug kernel share."""

import contextlib
import itertools
from pathlib import Path

import pytest

from board import KernelFault, Spec, pictures
from models import Glass
from system.sweep import ssd1963_timing

HERE = Path(__file__).parent
# One CPU, since two would only take turns on the instruction-count clock.
DEBUG = {"kernel": "debug", "memory": 384}
KMEMLEAK = "/sys/kernel/debug/kmemleak"
# Small glass keeps thousands of frames affordable under KASAN.
SMALL = Glass(32, 48)
TINY = Glass(16, 10)
INIT_FILE = b"MIPI DBI" + bytes(7) + bytes.fromhex("01  11 00  00 01 78  3a 01 55  29 00")
# A transfer that fails half-way breaks these rules, whatever the driver does.
TORN_TRANSFER = ("parameter-count", "partial-pixel")
# Seeded glass that shares the one boot. The console of 104 ends in half a 64-bit word.
QUICK_SEEDS = (100, 101, 102, 104)

seeds = itertools.count()


def slow(*values):
    return pytest.param(*values, marks=pytest.mark.slow)


def one_of_each():
    """Every controller and kind of bus, and between them every optional resource."""
    return [
        Spec("spi4", "st7789v", "spi4", glass=SMALL, firmware=INIT_FILE,
             wired="reset backlight te power io"),
        Spec("spi3", "ili9488", "spi3", glass=SMALL, rotation=90, wired="reset pwm power"),
        Spec("lines", "ssd1963", "8080-16", glass=TINY, rotation=180, format="r8g8b8",
             children=ssd1963_timing(TINY), wired="reset backlight power lr ud"),
        Spec("mmio", "st7789v", "mmio-16", glass=TINY, rotation=270, wired="reset backlight io"),
    ]


NAMES = [spec.name for spec in one_of_each()]


def scan_for_leaks(board):
    """kmemleak reports what is 5 s old and has not changed between two scans."""
    board.sleep(6)
    try:
        board.run(f"echo scan >{KMEMLEAK}; echo scan >{KMEMLEAK}")
    except KernelFault as fault:
        raise KernelFault(f"{fault}\n{board.run(f'cat {KMEMLEAK}')}") from None
    assert board.run(f"cat {KMEMLEAK}") == ""


@contextlib.contextmanager
def checked(board):
    """A board that must end with no leak, and with its checks still running."""
    with board:
        yield board
        scan_for_leaks(board)
        # Both switch themselves off when they run out of room.
        assert board.run("grep debug_locks: /proc/lockdep_stats").split() == ["debug_locks:", "1"]
        assert board.run("cat /sys/kernel/debug/dma-api/disabled").strip() == "N"


@contextlib.contextmanager
def scribbling(board, panel):
    program = board.compile(HERE / "scribble.c", ["libdrm"])
    with board.start(f"exec {program} {panel.card} {panel.fb}") as job:
        job.wait_for("flipping")
        yield job


def driver_of(panel):
    return f"tftdrm-{panel.spec.module.chip}"


def new_picture(panel):
    return pictures.noise(*panel.size, next(seeds))


def assert_works(panel):
    """A new client's picture is exact and lit, and no rule has been broken so far."""
    image = new_picture(panel)
    with panel.client() as kms:
        kms.show(image)
        panel.assert_shows(image)
        assert panel.model.lit
    panel.model.assert_clean()


def is_off(model, spec):
    has_supply = bool({"power", "io"} & set(spec.wires))
    return not (model.lit or model.awake or has_supply and model.powered)


def assert_off(panel):
    assert is_off(panel.model, panel.spec)
