# SPDX-License-Identifier: GPL-2.0-only
"""Init files in panel-mipi-dbi's format: good ones work unchanged, bad ones are named."""
import numpy as np
import pytest

from board import Board, Spec, pictures
from board.described import HEADER, compiled, timing
from models import Glass
from system.exercise import (ROTATIONS, assert_exact, complaints, driven, each, refusal,
                             show_frame_and_windows)


def init_file(madctl=0x00, colmod=0x55):
    """As such files are written in the field, with their own reset, wake and display-on."""
    return compiled("01", "00 96", "11", "00 ff", f"3a {colmod:02x}", f"36 {madctl:02x}", "bb 19",
                    "21", "13", "29", "00 0a")


IPS = Glass(240, 320, inverted=True)
# 36h = 60 puts the origin in the top right corner. The glass's 53 spare columns come first.
STRIP, STRIP_TIMING = Glass(135, 240, x=52, y=40, inverted=True), timing(240, 135, 40, 53)


def landscape(name, rotation, **arguments):
    return Spec(name, "st7789v", "spi4", rotation, glass=STRIP, children=STRIP_TIMING,
                firmware=init_file(madctl=0x60), **arguments)


GOOD = [
    Spec("portrait", "st7789v", "spi4", glass=IPS, firmware=init_file()),
    Spec("deep", "st7789v", "spi3", 90, glass=IPS, firmware=init_file(colmod=0x66)),
    Spec("own_vcom", "ili9488", "spi4", firmware=compiled("c5 00 12 80", "36 48")),
    Spec("own_gpios", "wf52q", "8080-16", firmware=compiled("b8 00 00")),
    *(landscape(f"landscape_{rotation}", rotation) for rotation in ROTATIONS),
    landscape("landscape_te", 90, wired="reset backlight te"),
    landscape("mainline", 0, compatible=["landscape_0", "panel-mipi-dbi-spi"],
              props={"write-only": True, "reset-gpios": "<&mainline_gpio 27 0>", "width-mm": 25,
                     "height-mm": 15}),
]
# A chip with 565 on SPI stands in for a clone.
GOOD += [Spec(name, "st7789v", "spi4", compatible="ilitek,ili9488-dbi", format=format,
              glass=Glass(48, 40, inverted=True), firmware=init_file())
         for name, format in [("clone", None), ("clone_named", "r5g6b5")]]
GOOD += [Spec("one_size", "st7789v", "spi4", 90, file_turn=90, firmware=init_file(madctl=0x60),
              glass=Glass(170, 320, x=35, inverted=True), overlay=["height=170", "y-offset=35"])]
GOOD += [Spec(name, "st7789v", "spi4", glass=Glass(240, 240), wired=f"reset backlight {te}",
              firmware=compiled("c0 2e", "36 80"))
         for name, te in [("exchanged", ""), ("exchanged_te", "te")]]
GOOD += [Spec("upside_down", "wf52q", "8080-16", firmware=compiled("36 01"),
              props={"scan-sync": True})]

# 96x64 glass in totals of 400x200, as sample code sets it up; and the rate that each gives.
GLASS_TIMING = ["b0 20 00 00 5f 00 3f 00", "b4 01 8f 00 2b 03 00 00 00", "b6 00 c7 00 10 03 00 00"]
PLL_START = ["e0 01", "00 0a", "e0 03", "00 0a", "01", "00 64"]
CLOCKED = {
    "own_clocks": (["e2 1e 02 54", *PLL_START, "e6 00 9f ff", *GLASS_TIMING, "11", "29"], 50.46),
    "overclocked": (["e2 23 02 54", *PLL_START, "e6 00 9f ff", *GLASS_TIMING], 58.59),
    "own_pll": (["e2 1e 02 54", *PLL_START], 60),
    "own_pixel_clock": (["e6 00 0f ff"], 35.52),
    "own_reset": (["01", "00 0a"], 60),
    "own_totals": ([GLASS_TIMING[2]], 23.4),
}
GOOD += [Spec(name, "ssd1963", "8080-16", glass=Glass(96, 64), firmware=compiled(*steps))
         for name, (steps, _) in CLOCKED.items()]
GOOD += [Spec("own_size", "ssd1963", "8080-16", glass=Glass(96, 48),
              firmware=compiled(*GLASS_TIMING, "e6 00 9f ff"))]
FAULTS = {
    "missing": (None, "is missing"),
    "empty": (b"", "is empty"),
    "header_only": (HEADER, "is empty"),
    "short_header": (HEADER[:6], "cut short"),
    "short_command": (init_file()[:-1], "cut short"),
    "text": (b"command 0x11\ndelay 120\n", "is text"),
    "version": (HEADER[:-1] + b"\x02\x11\x00", "version"),
    "huge": (HEADER + b"\x13\x00" * 40_000, "too large"),
}
BAD = [
    *(Spec(name, "st7789v", "spi4", firmware=content, props={"firmware-name": f'"{name}.bin"'})
      for name, (content, _) in FAULTS.items()),
    Spec("disagrees", "st7789v", "spi4", format="r4g4b4", firmware=init_file()),
    Spec("impossible", "ili9488", "spi4", firmware=init_file(colmod=0x22)),
    Spec("crawling", "wf52q", "8080-16", firmware=compiled("e6 00 00 10")),
    Spec("short_lines", "wf52q", "8080-16", firmware=compiled("b4 00 10 00 2b 03 00 00 00")),
]


@pytest.fixture(scope="module")
def board():
    with Board(GOOD + BAD, modules=["panel-mipi-dbi"]) as board:
        yield board


@pytest.mark.parametrize("name, format", [("portrait", "r5g6b5"), ("deep", "r6x2g6x2b6x2")])
def test_the_file_owns_its_registers(board, name, format):
    panel = board[name]
    with driven(panel) as kms:
        show_frame_and_windows(panel, kms)
        assert panel.model.format == format
    sent = {command.code: command.params for command in panel.model.commands}
    assert sent[0xbb] == b"\x19"


@pytest.mark.parametrize("name, codes, expected", [
    ("own_vcom", (0xc0, 0xc1, 0xc5), [(0xc5, b"\x00\x12\x80")]),
    ("own_gpios", (0xb8, 0xba), [(0xb8, b"\0\0")]),
])
def test_a_file_replaces_the_guessed_registers(board, name, codes, expected):
    panel = board[name]
    with driven(panel) as kms:
        show_frame_and_windows(panel, kms, windows=[])
    assert [(each.code, each.params) for each in panel.model.commands
            if each.code in codes] == expected


def glass_after(panel, image):
    with panel.bound(), panel.client() as kms:
        assert kms.mode[:2] == image.shape[1::-1]
        changed = pictures.inverted_in(image, (1, 2, 3, 5))
        kms.show(changed)
        kms.show(image)
        panel.settle()
        return panel.model.picture()


@each(spec for spec in GOOD if spec.name.startswith("landscape"))
def test_rotation_turns_from_a_landscape_file(board, name):
    panel = board[name]
    image = pictures.noise(*panel.size[::-1])
    expected = panel.model.expected(image, panel.spec.rotation + 90, "r5g6b5")
    assert np.array_equal(glass_after(panel, image), expected)
    panel.model.assert_clean()


def test_a_landscape_file_gives_the_same_picture_as_under_mainline(board):
    image = pictures.noise(240, 135)
    ours = glass_after(board["landscape_0"], image)
    assert ours.any() and np.array_equal(ours, glass_after(board["mainline"], image))


def test_te_changes_no_picture_that_c0h_turns(board):
    image = pictures.noise(240, 240)
    plain = glass_after(board["exchanged"], image)
    assert plain.any() and np.array_equal(plain, glass_after(board["exchanged_te"], image))


@pytest.mark.parametrize("name, words", [("exchanged_te", "C0h"), ("upside_down", "36h")])
def test_a_file_that_defeats_following_the_scan_gets_a_warning(board, name, words):
    with board[name].bound() as panel:
        assert any(f"{words}, so the picture may tear" in line for line in complaints(panel))


def test_a_size_that_is_not_given_follows_a_landscape_file(board):
    assert_exact(board["one_size"], windows=[])


@pytest.mark.parametrize("name", ["clone", "clone_named"])
def test_a_format_that_only_a_clone_has_is_obeyed_with_a_warning(board, name):
    # The stand-in lacks the ILI9488's ID command.
    assert_exact(board[name], windows=[], allow=["unknown-command"])
    assert any("obeying 3Ah = 55" in line and "use 3Ah = 66" in line
               for line in complaints(board[name]))


@pytest.mark.parametrize("name", CLOCKED)
def test_an_ssd1963_file_with_clocks_gives_legal_commands_and_a_true_rate(board, name):
    panel = board[name]
    with driven(panel) as kms:
        show_frame_and_windows(panel, kms, windows=[])
        for rate in kms.mode.refresh_hz, panel.model.refresh_hz:
            assert rate == pytest.approx(CLOCKED[name][1], rel=0.002)
    assert ["E2h = 23 02" in line for line in complaints(panel)] == [True] * (name == "overclocked")


def test_an_ssd1963_file_for_another_size_is_named(board):
    with board["own_size"].bound() as panel:
        (line,) = complaints(panel)
    assert "B0h drives 96x64" in line and "vactive = <64>" in line


@pytest.mark.parametrize("name, culprit", [("crawling", "E6h"), ("short_lines", "B4h")])
def test_an_ssd1963_file_with_impossible_timing_is_refused(board, name, culprit):
    assert culprit in refusal(board[name])


@pytest.mark.parametrize("name", FAULTS)
def test_a_bad_file_is_named_with_its_fault(board, name):
    line = refusal(board[name])
    assert f"{name}.bin" in line and FAULTS[name][1] in line


def test_a_format_that_disagrees_with_the_file_is_refused(board):
    line = refusal(board["disagrees"])
    assert "format r4g4b4" in line and "3Ah" in line and "use r5g6b5" in line


def test_a_file_with_a_format_that_the_bus_lacks_is_refused(board):
    line = refusal(board["impossible"])
    assert "firmware-name" in line and "3Ah = 22" in line and "r6x2g6x2b6x2" in line


def test_the_backlight_waits_for_the_first_frame_though_the_file_turns_the_display_on(board):
    panel = board["portrait"]
    with panel.bound():
        lit = [event.time_ns for event in panel.model.events if event.name == "backlight"][-1]
        frame = [each.time_ns for each in panel.model.commands if each.pixels][-1]
    assert frame < lit
