# SPDX-License-Identifier: GPL-2.0-only
"""The generic panel: the same glass as under panel-mipi-dbi, on controllers that it knows not."""
import dataclasses
import random

import numpy as np
import pytest

from bench import workloads
from board import Board, Spec, pictures
from board.described import compiled, timing
from models import MODULES, Glass
from system.exercise import (ROTATIONS, assert_exact, complaints, driven, refusal,
                             show_frame_and_windows)
from system.playback import play, slow, slow_but
from system.sweep import SMALLEST, assert_console_and_clients_are_exact

ST7735_TINY = Glass(80, 160, x=26, y=1, inverted=True, bgr=True)
ST7735_SQUARE = Glass(128, 128, x=2, y=31, bgr=True, mirror_x=True, mirror_y=True)
# Controller, glass, bus, and the turn that the init file gives.
USUAL = {
    "ili9341": ("ili9341", None, "spi4", 0),
    "ili9341_90": ("ili9341", None, "spi4", 90),
    "ili9341_180": ("ili9341", None, "spi3", 180),
    "st7735": ("st7735", None, "spi4", 0),
    "st7735_270": ("st7735", None, "spi3", 270),
    "st7735_tiny_90": ("st7735", ST7735_TINY, "spi4", 90),
    "st7735_square": ("st7735", ST7735_SQUARE, "spi4", 0),
    "st7796": ("st7796", None, "spi4", 0),
    "st7796_270": ("st7796", None, "spi4", 270),
    "gc9a01": ("gc9a01", None, "spi4", 0),
    "gc9a01_180": ("gc9a01", None, "spi4", 180),
}


def with_ram_height(spec):
    return dataclasses.replace(spec, props={"ram-height": spec.module.ram[1]})


def under_mainline(spec):
    """Its driver takes a logical 0 to mean "in reset", and the file's name from compatible."""
    name = f"{spec.name}_theirs"
    return dataclasses.replace(
        spec, name=name, gpio=None, host=None, compatible=[name, "panel-mipi-dbi-spi"], props={
            "write-only": True, "reset-gpios": f"<&{name}_gpio 27 0>", "width-mm": 30,
            "height-mm": 40, "format": spec.props.get("format")})


COMPARED = [with_ram_height(Spec(name, chip, bus, turn, file_turn=turn, glass=glass))
            for name, (chip, glass, bus, turn) in USUAL.items()]
# Mainline sends blue first, so these files have the opposite colour order to the glass.
COMPARED += [
    Spec(f"blue_first_{pixel_format}", "dcs", "spi4", glass=Glass(64, 96),
         firmware=compiled("11", "00 78", f"3a {pixel_format}", "36 08", "29"),
         props={"format": '"b6x2g6x2r6x2"', "ram-height": 1024}) for pixel_format in ("66", "77")]

SMALL = Glass(48, 40, x=3, y=5, mirror_y=True)
BUSES = [Spec(bus.replace("-", "_").replace("8080", "gpio"), "ili9341", bus, 90, glass=SMALL)
         for bus in MODULES["ili9341"].buses.split()]
TURNED = [Spec(f"turned_{turn}_{rotation}", "st7735", "spi4", rotation, file_turn=turn,
               glass=ST7735_TINY) for turn, rotation in [(0, 270), (90, 0), (90, 180), (270, 90)]]
LARGE = [Spec("wide", "dcs", "spi4", glass=Glass(800, 480)),
         Spec("tall", "dcs", "spi4", glass=Glass(480, 800)),
         Spec("tall_90", "dcs", "spi4", 90, file_turn=90, glass=Glass(480, 800)),
         Spec("largest", "dcs", "spi4", 270, glass=Glass(1024, 1024))]
WITH_TE = [Spec(name, chip, "spi4", rotation, file_turn=turn, glass=glass,
                wired="reset backlight te", props={"spi-max-frequency": 62_500_000, **props})
           for name, chip, glass, turn, rotation, props in [
               ("te_ili9341", "ili9341", None, 90, 90, {}),
               ("te_reversed", "ili9341", Glass(200, 240, x=8, y=30), 270, 0, {}),
               ("te_known_ram", "ili9341", Glass(200, 240, y=30), 180, 180, {"ram-height": 320}),
               ("te_st7735", "st7735", None, 0, 0, {}),
               ("te_st7735_turned", "st7735", ST7735_TINY, 90, 0, {"ram-height": 162}),
               ("te_gc9a01", "gc9a01", None, 180, 270, {})]]
OTHERS = [
    Spec("bare_file", "st7735", "spi4", glass=Glass(132, 162), firmware=compiled("01", "c5 0e")),
    Spec("by_overlay", "ili9341", "spi4", 90, file_turn=90, overlay=[]),
    Spec("write_only", "gc9a01", "spi4", props={"write-only": True, "repaint-interval-ms": 300}),
    Spec("fast_strobes", "ili9341", "8080-8", glass=SMALL, props={
        "write-cycle-ns": 66, "write-pulse-ns": 15, "read-cycle-ns": 180}),
    Spec("stated_rate", "ili9341", "spi4", props={"refresh-rate-hz": 79}),
    Spec("stated_clock", "ili9341", "spi4", children=timing(240, 320, clock=240 * 320 * 79)),
    Spec("spi_clock", "ili9341", "spi4", children=timing(240, 320, clock=32_000_000)),
]


def random_spec(seed):
    """Any glass anywhere in the RAM, under any address mode, with or without TE and ram-height."""
    dice = random.Random(seed)
    chip = ("ili9341", "st7735", "st7796", "gc9a01")[seed % 4]
    columns, rows = MODULES[chip].ram
    width, height = dice.randint(SMALLEST, 120), dice.randint(SMALLEST, 120)
    glass = Glass(width, height, dice.randint(0, columns - width), dice.randint(0, rows - height),
                  **{flag: dice.random() < 0.5
                     for flag in ("inverted", "bgr", "mirror_x", "mirror_y")})
    spec = Spec(f"seed{seed}", chip, dice.choice(["spi4", "spi3"]), dice.choice(ROTATIONS),
                file_turn=dice.choice(ROTATIONS), glass=glass,
                wired="reset backlight" + " te" * (seed % 3 == 0))
    return with_ram_height(spec) if seed % 5 else spec


SWEEP = [random_spec(seed) for seed in range(30)]


def wrongly(bus="spi4", **arguments):
    return {"panel": "dcs", "bus": bus, **arguments}


# A node, and what its refusal must say.
REFUSED = {
    "too_wide": (wrongly(children=timing(1025, 480)), "hactive 1025", "largest size", "1024"),
    "too_tall": (wrongly(children=timing(480, 1000, y=25)), "vactive 1000", "1024"),
    "no_width": (wrongly(children=timing(0, 480)), "hactive 0", "1 to 1024"),
    "no_timing": (wrongly(children="not-a-panel-timing { };"), "panel-timing is missing"),
    "no_file": (wrongly(props={"firmware-name": None}), "firmware-name is missing"),
    "file_by_compatible": (wrongly(compatible=["mine", "panel-mipi-dcs"],
                                   props={"firmware-name": None}), '"mine.bin"'),
    "short_ram": (wrongly(props={"ram-height": 200}), "ram-height is 200", "240 to 1024"),
    "long_pulse": (wrongly("8080-8", props={"write-pulse-ns": 200}), "write-pulse-ns", "1 to 199"),
    "no_rate": (wrongly(props={"refresh-rate-hz": 0}), "refresh-rate-hz", "20 to 200"),
}


@pytest.fixture(scope="module")
def board():
    specs = [*COMPARED, *map(under_mainline, COMPARED), *BUSES, *TURNED, *LARGE, *WITH_TE, *SWEEP,
             *OTHERS, *(Spec(name, **arguments) for name, (arguments, *_) in REFUSED.items())]
    with Board(specs, modules=["panel-mipi-dbi"]) as board:
        yield board


def scrolled(size):
    page = pictures.noise(size[0], size[1] + 60, 1)
    return [page[top:top + size[1]] for top in (0, 16, 53, 41)]


def glass_after_each(panel, updates):
    seen = []
    with panel.bound(), panel.client() as kms:
        assert kms.mode[:2] == panel.size
        for image, damage in updates:
            kms.show(image, damage=damage)
            panel.assert_shows(image)
            seen.append(panel.model.picture())
    return seen


@pytest.mark.slow
@pytest.mark.parametrize("name", [spec.name for spec in COMPARED])
def test_the_glass_is_the_same_as_under_mainline(board, name):
    ours, theirs = board[name], board[f"{name}_theirs"]
    updates = [(image, []) for image in scrolled(ours.size)]
    for window in (1, 2, 3, 5), (ours.size[0] - 7, 0, 7, ours.size[1]):
        updates.append((pictures.inverted_in(updates[-1][0], window), [window]))

    assert np.array_equal(glass_after_each(ours, updates), glass_after_each(theirs, updates))
    ours.model.assert_clean()
    assert complaints(ours) == []
    assert any(each.code == 0x37 for each in ours.model.commands) == (ours.spec.rotation % 180 == 0)


@pytest.mark.parametrize("name", slow_but(BUSES, "spi3", "gpio_8"))
def test_every_bus_gives_an_exact_picture(board, name):
    panel = board[name]
    with driven(panel) as kms:
        show_frame_and_windows(panel, kms, windows=[(1, 2, 3, 5)])
        assert panel.attribute("panel_answer") == ("unreadable" if name == "spi16" else "ok")


@pytest.mark.parametrize("name", slow_but(TURNED, "turned_90_180"))
def test_rotation_turns_from_the_file(board, name):
    assert_exact(board[name], windows=[(1, 2, 3, 5)])


@pytest.mark.parametrize("name", slow_but(SWEEP, "seed3"))
def test_any_glass_has_a_console(board, name):
    assert_console_and_clients_are_exact(board[name])


@pytest.mark.parametrize("name", slow_but(LARGE, "tall"))
def test_the_largest_sizes(board, name):
    width, height = board[name].size
    assert_exact(board[name], windows=[(width - 3, height - 5, 3, 5)])


@pytest.mark.parametrize("name", slow_but(WITH_TE, "te_st7735"))
def test_with_te_no_refresh_mixes_two_frames(board, name):
    panel = board[name]
    with driven(panel, allow=["pixel-clock"]) as kms:
        assert [play(panel, kms, workload(*panel.size, 7)).torn
                for workload in (workloads.noise, workloads.sprites)] == [0, 0]
    assert complaints(panel) == []


def test_nothing_but_the_file_and_the_standard_is_sent_and_no_sooner_than_a_slow_chip_hears(board):
    panel = board["bare_file"]
    with driven(panel) as kms:
        play(panel, kms, scrolled(panel.size))
    assert {each.code for each in panel.model.commands} == {
        0x01, 0xc5, 0x0a, 0x10, 0x11, 0x28, 0x29, 0x2a, 0x2b, 0x2c, 0x36, 0x3a}


def test_the_overlays_defaults_are_the_stock_overlays(board):
    panel = board["by_overlay"]
    assert panel.size == (320, 240)
    assert_exact(panel, windows=[], allow=["pixel-clock"])
    assert complaints(panel) == []


@pytest.mark.parametrize("name", [slow("st7735"), "write_only"])
def test_a_panel_that_reset_itself_is_repaired(board, name):
    panel = board[name]
    frames = scrolled(panel.size)
    with panel.bound(), panel.client() as kms:
        for frame in frames:
            kms.show(frame)
        panel.control("upset", 1)
        board.run("sleep 2")
        panel.assert_shows(frames[-1], settle=name != "write_only")


@pytest.mark.slow
def test_8080_timing_can_be_given(board):
    def asked_hz(panel):
        with driven(panel) as kms:
            show_frame_and_windows(panel, kms, windows=[])
            return int(panel.attribute("wire/requested_hz"))

    assert [asked_hz(board[name]) for name in ("gpio_8", "fast_strobes")] == [
        pytest.approx(1e9 / cycle_ns, rel=0.001) for cycle_ns in (200, 66)]


@pytest.mark.parametrize("name, rate, warnings", [
    ("ili9341", 60, 0), ("stated_rate", 79, 0), ("stated_clock", 79, 0), ("spi_clock", 60, 1)])
def test_the_mode_has_the_stated_rate(board, name, rate, warnings):
    panel = board[name]
    with driven(panel) as kms:
        assert kms.mode.refresh_hz == pytest.approx(rate, rel=0.001)
    assert [line.split()[0] for line in complaints(panel)] == ["clock-frequency"] * warnings


@pytest.mark.parametrize("name", REFUSED)
def test_an_impossible_node_is_refused_by_name(board, name):
    line = refusal(board[name])
    assert all(words in line for words in REFUSED[name][1:]), line
