# SPDX-License-Identifier: GPL-2.0-only
"""Every module on every bus, in every format, at every rotation."""
import pytest

from board import Board, Gpio, Spec
from models import Glass
from system.exercise import ROTATIONS, assert_exact, driven, each, show_frame_and_windows

RGB111, RGB444, RGB565, RGB888 = "x2r1g1b1r1g1b1", "r4g4b4", "r5g6b5", "r8g8b8"
RGB666, RGB666_UNPADDED = "r6x2g6x2b6x2", "r6g6b6"


def on(buses, *formats):
    return dict.fromkeys(buses.split(), formats)


# The first format is the default: the fastest of 16 bits or more, and of two such the deeper.
ST7789V = on("spi4 spi3 8080-8 8080-16 mmio-8 mmio-16", RGB565, RGB666, RGB444)
OFFERED = {
    "wf0200": {**ST7789V, **on("8080-9", RGB666_UNPADDED, RGB565),
               **on("8080-18", RGB666_UNPADDED, RGB565, RGB444)},
    "h020a4": ST7789V,
    "wf35u": {**on("spi3", RGB666, RGB111), **on("8080-18", RGB666_UNPADDED),
              **on("8080-8 8080-16 mmio-8 mmio-16", RGB565, RGB666)},
    "wf52q": {**on("8080-8 mmio-8", RGB888), **on("8080-16 mmio-16", RGB565, RGB888)},
}
COMBINATIONS = [(panel, bus, format) for panel, buses in OFFERED.items()
                for bus, formats in buses.items() for format in formats]


def make_spec(panel, bus, format, rotation):
    name = f"{panel}_{bus}_{format}_{rotation}".replace("-", "_")
    gpio = Gpio(f"{name}_gpio", "multiple" if rotation % 180 else "single")
    return Spec(name, panel, bus, rotation, gpio=gpio,
                format=None if format == OFFERED[panel][bus][0] else format)


def cases(quick):
    """The quick ones take one rotation, and on 8080, which is slow to emulate, fewer formats."""
    for index, (panel, bus, format) in enumerate(COMBINATIONS):
        is_cheap = "spi" in bus or "8080" in bus and (
            format == OFFERED[panel][bus][0] or (panel, bus) == ("wf0200", "8080-16"))
        for rotation in ROTATIONS:
            if quick == (rotation == ROTATIONS[index % 4] and is_cheap):
                yield make_spec(panel, bus, format, rotation), format


QUICK, REST = list(cases(quick=True)), list(cases(quick=False))
SMALL_ON_MEMORY_BUS = [
    Spec("st7789v_8", "st7789v", "mmio-8", 90, glass=Glass(42, 33)),
    Spec("st7789v_16", "st7789v", "mmio-16", 180, RGB666, glass=Glass(42, 33)),
    Spec("ili9488_16", "ili9488", "mmio-16", 270, RGB666, glass=Glass(42, 33)),
    Spec("ssd1963_16", "ssd1963", "mmio-16", 0, RGB888, glass=Glass(42, 33)),
]


@pytest.fixture(scope="module")
def board():
    with Board([spec for spec, _ in QUICK] + SMALL_ON_MEMORY_BUS) as board:
        yield board


@pytest.fixture(scope="module")
def full_board():
    with Board([spec for spec, _ in REST]) as board:
        yield board


def check_module(panel, format):
    with driven(panel) as kms:
        show_frame_and_windows(panel, kms)
        assert panel.model.format == format
    panel.model.assert_module_init()


def by_name(cases):
    return pytest.mark.parametrize("name, format", [
        pytest.param(spec.name, format, id=spec.name) for spec, format in cases])


@by_name(QUICK)
def test_full_frame_and_odd_windows(board, name, format):
    check_module(board[name], format)


@pytest.mark.slow
@by_name(REST)
def test_full_frame_and_odd_windows_of_the_other_cases(full_board, name, format):
    check_module(full_board[name], format)


@each(SMALL_ON_MEMORY_BUS)
def test_small_glass_on_a_memory_bus(board, name):
    assert_exact(board[name])
