# SPDX-License-Identifier: GPL-2.0-only
"""SPI hosts with their limits, clocks, and reads."""
import numpy as np
import pytest

from board import Board, Spec, SpiHost, pictures
from system.exercise import assert_exact, complaints, driven, each, show_frame_and_windows
from system.playback import slow_but

WIDE_WORDS = (8, 9, 16)
MODE_3 = {"spi-cpol": True, "spi-cpha": True}
RGB666 = "r6x2g6x2b6x2"


def on_host(name, panel, bus, format=None, **host):
    return Spec(name, panel, bus, format=format, host=SpiHost(f"{name}_spi", **host))


SMALL_TRANSFERS = [
    on_host("small_565", "wf0200", "spi4", max_transfer=4096),
    on_host("small_666", "wf0200", "spi4", RGB666, max_transfer=4096),
    on_host("small_3line_565", "wf0200", "spi3", max_transfer=4096),
    on_host("small_3line_666", "wf35u", "spi3", max_transfer=4096),
    on_host("tiny_3line", "h020a4", "spi3", max_transfer=64),
]
THREE_LINE = [
    on_host("bytes_565", "wf0200", "spi3"),
    on_host("words_565", "wf0200", "spi3", word_bits=WIDE_WORDS),
    on_host("bytes_666", "wf35u", "spi3"),
    on_host("words_666", "h020a4", "spi3", RGB666, word_bits=WIDE_WORDS),
]
NO_CHIP_SELECT = [Spec(f"no_cs_{bus}", "st7789v", bus, unwired="cs",
                       props={**MODE_3, "write-only": True}) for bus in ("spi4", "spi3")]
READABLE = [
    Spec("sdo", "h020a4", "spi4"),
    Spec("sdo_3line", "h020a4", "spi3"),
    Spec("sda", "wf0200", "spi4", props={"spi-3wire": True}),
    Spec("sda_ili9488", "wf35u", "spi3", props={"spi-3wire": True}),
    Spec("sdo_ili9488", "ili9488", "spi4"),
]
OTHERS = [
    on_host("words_4line", "wf0200", "spi4", word_bits=WIDE_WORDS),
    Spec("write_only", "h020a4", "spi4", props={"write-only": True}),
    Spec("overclocked", "h020a4", "spi4", props={"spi-max-frequency": 40_000_000},
         host=SpiHost("exact_spi", profile="ideal")),
    Spec("unclocked", "h020a4", "spi3", props={"spi-max-frequency": None},
         host=SpiHost("exact_spi", profile="ideal"), cs=1),
    *(Spec(f"stuck_{level:02x}", "h020a4", "spi4") for level in (0x00, 0xff, 0x9c)),
]


@pytest.fixture(scope="module")
def board():
    with Board(SMALL_TRANSFERS + THREE_LINE + NO_CHIP_SELECT + READABLE + OTHERS) as board:
        yield board


@pytest.mark.parametrize("name", slow_but(SMALL_TRANSFERS, "small_565", "small_3line_666"))
def test_a_host_with_small_transfers(board, name):
    assert_exact(board[name])


@each(THREE_LINE)
def test_short_updates_on_3_lines_leave_no_stray_pixel(board, name):
    assert_exact(board[name], [(3 + count, 2 * count, count, 1) for count in range(1, 18)])


def test_4_lines_on_a_host_with_wide_words(board):
    assert_exact(board["words_4line"])


@each(NO_CHIP_SELECT)
def test_without_chip_select_mode_3_is_kept(board, name):
    assert_exact(board[name])
    assert board[name].spi_modes == {3}


def test_an_rgb565_client_on_the_ili9488_gets_full_white(board):
    panel = board["sdo_ili9488"]
    image = pictures.noise(*panel.size)
    image[:40] = 255
    with driven(panel) as kms:
        kms.show(image, "rgb565")
        panel.assert_shows(pictures.unpack(pictures.pack(image, "rgb565"), "rgb565"))
        assert panel.model.format == RGB666
        assert np.all(panel.model.picture()[:40] == 255)


def test_a_clock_above_the_rating_is_used_for_pixels_only_with_one_warning(board):
    panel = board["overclocked"]
    assert_exact(panel, allow=["pixel-clock"])
    assert "40000000 Hz" in panel.model.violations[0].detail
    warning, = complaints(panel)
    assert "spi-max-frequency" in warning and "rated" in warning


def test_without_a_clock_the_rating_is_used(board):
    panel = board["unclocked"]
    assert_exact(panel)
    counters = panel.model.counters()
    assert counters.bytes * 8e9 / counters.busy_ns == pytest.approx(15.15e6, rel=0.02)


@each(READABLE)
def test_a_readable_panel_is_identified(board, name):
    panel = board[name]
    # Another panel takes the console, so that this one starts dark.
    with board["write_only"].bound(), driven(panel) as kms:
        assert panel.attribute("panel_answer") == "unknown"
        show_frame_and_windows(panel, kms)
        assert panel.attribute("panel_answer") == "ok"
    assert panel.model.counters().reads > 0
    assert complaints(panel) == []


@pytest.mark.parametrize("name", ["write_only", "bytes_565", "bytes_666"])
def test_nothing_is_read_where_two_outputs_would_fight(board, name):
    panel = board[name]
    with driven(panel) as kms:
        kms.show(pictures.noise(*panel.size))
        board.sleep(3)
        assert panel.attribute("panel_answer") == "unreadable"
    assert panel.model.counters().reads == 0


@pytest.mark.parametrize("level, answer, words", [
    (0x00, "none", "no answer"), (0xff, "none", "no answer"), (0x9c, "wrong-id", "ID is 9c 9c 9c")])
def test_a_bad_answer_gives_one_warning_and_the_panel_is_still_driven(board, level, answer, words):
    panel = board[f"stuck_{level:02x}"]
    panel.control("stuck_at", level)
    with driven(panel) as kms:
        show_frame_and_windows(panel, kms)
        board.sleep(3)
        assert panel.attribute("panel_answer") == answer
    warning, = complaints(panel)
    assert words in warning
