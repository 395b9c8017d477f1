# SPDX-License-Identifier: GPL-2.0-only
"""Literal words from the datasheets' figures go in; the glass must show the right dots."""
import numpy as np
import pytest

from models import Glass, Panel, load_picture, on_the_wire
from models.host import Host

COLOURS = np.array([[[0xa5, 0x3c, 0xe9], [0x12, 0xc7, 0x6b]]], np.uint8)
WHITE = "ff ff"


def lit(panel):
    """The (x, y) of each dot that is not black."""
    return [(x, y) for y, x in np.argwhere(panel.picture().any(axis=2)).tolist()]


@pytest.mark.parametrize("name, bus, setting, format, words", [
    ("wf0200", "spi4", ["3a 55"], "r5g6b5", "a1 fd 16 2d"),
    ("wf0200", "spi3", ["3a 55"], "r5g6b5", "a1 fd 16 2d"),
    ("wf0200", "spi4", ["3a 66"], "r6x2g6x2b6x2", "a5 3c e9 12 c7 6b"),
    ("wf0200", "spi4", ["3a 53"], "r4g4b4", "a3 e1 c6"),
    ("wf0200", "8080-8", ["3a 55", "b0 00 f8"], "r5g6b5", "fd a1 2d 16"),
    ("wf0200", "8080-9", ["3a 55"], "r5g6b5", "1a1 1fd 16 2d"),
    ("wf0200", "8080-9", ["3a 66"], "r6g6b6", "149 1fa 026 05a"),
    ("wf0200", "8080-9", ["3a 66", "b0 00 f1"], "r6x2g6x2b6x2", "a4 3c e8 10 c4 68"),
    ("wf0200", "8080-16", ["3a 53"], "r4g4b4", "a3e 1c6"),
    ("wf0200", "mmio-16", ["3a 55"], "r5g6b5", "a1fd 162d"),
    ("wf0200", "8080-16", ["3a 66"], "r6x2g6x2b6x2", "a43c e810 c468"),
    ("wf0200", "8080-16", ["3a 66", "b0 00 f1"], "r6x2g6x2b6x2", "a43c e800 10c4 6800"),
    ("wf0200", "8080-16", ["3a 66", "b0 00 f2"], "r6x2g6x2b6x2", "a4fe 8000 1316 8000"),
    ("wf0200", "8080-16", ["3a 66", "b0 00 f3"], "r6x2g6x2b6x2", "2 93fa 0 4c5a"),
    ("wf0200", "8080-18", ["3a 66"], "r6g6b6", "293fa 04c5a"),
    ("wf35u", "spi3", ["3a 61"], "x2r1g1b1r1g1b1", "2a"),
    ("wf35u", "spi3", ["3a 66"], "r6x2g6x2b6x2", "a4 3c e8 10 c4 68"),
    ("wf35u", "mmio-8", ["3a 55"], "r5g6b5", "a1 fd 16 2d"),
    ("wf35u", "8080-16", ["3a 66"], "r6x2g6x2b6x2", "a43c e810 c468"),
    ("wf35u", "8080-18", ["3a 66"], "r6g6b6", "293fa 04c5a"),
    ("ssd1963", "8080-8", ["f0 00"], "r8g8b8", "a5 3c e9 12 c7 6b"),
    ("ssd1963", "8080-16", ["f0 02"], "r8g8b8", "a53c e912 c76b"),
    ("ssd1963", "8080-16", ["f0 03"], "r5g6b5", "a1fd 162d"),
])
def test_packing(name, bus, setting, format, words):
    host = Host(name, bus).start().send(*setting)
    host.window(3, 5, 2, 1).send("2c").data([int(word, 16) for word in words.split()]).send("00")
    assert host.panel.format == format
    assert lit(host.panel) == [(3, 5), (4, 5)]
    assert (host.panel.picture()[5:6, 3:5] == on_the_wire(COLOURS, format)).all()
    host.panel.assert_clean()


def test_a_format_truncates_and_keeps_white():
    assert on_the_wire(COLOURS, "r5g6b5").tobytes().hex() == "a53cef10c76b"
    assert on_the_wire(COLOURS, "x2r1g1b1r1g1b1").tobytes().hex() == "ff00ff00ff00"


@pytest.mark.parametrize("mode, dot", [
    ("00", (2, 1)), ("40", (237, 1)), ("80", (2, 318)), ("c0", (237, 318)), ("20", (1, 2)),
    ("60", (238, 2)), ("a0", (1, 317)), ("10", (2, 1)),
])
def test_st7789v_36h_maps_the_address_space(mode, dot):
    host = Host("wf0200", "spi4").start().send(f"36 {mode}").window(2, 1, 1, 1)
    assert lit(host.send(f"2c {WHITE}").panel) == [dot]


@pytest.mark.parametrize("mode, dots", [
    ("00", [(4, 8), (5, 8)]), ("40", [(5, 8), (6, 8)]), ("80", [(4, 10), (5, 10)]),
    ("20", [(4, 8), (4, 9)]), ("02", [(474, 8), (475, 8)]), ("01", [(4, 263), (5, 263)]),
])
def test_ssd1963_36h_stays_inside_the_window_or_flips_the_scan(mode, dots):
    host = Host("ssd1963", "8080-16").start().send(f"36 {mode}").window(4, 8, 3, 3)
    assert lit(host.send("2c").data([0xffff] * 2).panel) == dots


@pytest.mark.parametrize("glass, setting, colour", [
    (Glass(8, 8), [], "ff0000"),
    (Glass(8, 8), ["21"], "00ffff"),
    (Glass(8, 8), ["36 08"], "0000ff"),
    (Glass(8, 8), ["c0 0c"], "0000ff"),
    (Glass(8, 8, bgr=True), ["36 00"], "0000ff"),
    (Glass(8, 8, inverted=True), ["20"], "00ffff"),
    (Glass(8, 8, inverted=True, bgr=True), ["36 08"], "ff0000"),
    (Glass(8, 8), ["28"], "000000"),
    (Glass(8, 8), ["10"], "000000"),
])
def test_red_on_other_glass(glass, setting, colour):
    host = Host("st7789v", "spi4", glass=glass).start().send(*setting).wait(5).send("2c f8 00")
    assert bytes(host.panel.picture()[0, 0]).hex() == colour


STOPS = {"asleep": lambda host: host.send("10"), "off": lambda host: host.send("28"),
         "in reset": lambda host: host.pin("reset", 0), "upset": Host.upset}


@pytest.mark.parametrize("stop", STOPS)
@pytest.mark.parametrize("name, bus, level", [
    ("ili9486", "spi16", 255), ("ili9341", "spi4", 255), ("wf0200", "spi4", 0),
    ("h020a4", "spi4", 0), ("wf35u", "spi3", 0)])
def test_a_stopped_chip_leaves_lit_glass_white_unless_it_is_normally_black(name, bus, level, stop):
    host = Host(name, bus).start().pin("backlight", 1)
    assert not lit(host.panel)
    assert (STOPS[stop](host).panel.picture() == level).all()
    assert not lit(host.pin("backlight", 0).panel)


def test_a_backlight_without_a_pin_is_always_on():
    panel = Panel("ili9486", "spi16", wired={"reset"})
    assert panel.lit and (panel.picture() == 255).all()


def test_a_film_has_the_white_of_a_stopped_chip():
    host = Host("ili9341", "spi4").start().send("28")
    with host.panel.filming() as film:
        for level in (0, 1, 0):
            host.panel.wait_until(host.pin("backlight", level).wait(50).now)
            assert (film[-1].picture == 255 * level).all()


@pytest.mark.parametrize("name", ["st7789v", "ili9488"])
@pytest.mark.parametrize("mirror, dot", [
    ({}, (0, 0)), ({"mirror_x": True}, (169, 0)), ({"mirror_y": True}, (0, 239)),
])
def test_glass_with_offsets(name, mirror, dot):
    host = Host(name, "8080-8", glass=Glass(170, 240, 35, 80, **mirror)).start()
    assert lit(host.window(35, 80, 1, 1).send(f"2c {WHITE}").panel) == [dot]


@pytest.mark.parametrize("start_line, row", [(84, 0), (80, 4)])
def test_wf52q_counts_its_lines_from_vsync(start_line, row):
    host = Host("wf52q", "8080-16", start_line=start_line).start()
    assert lit(host.window(0, 68, 1, 1).send("2c").data([0xffff]).panel) == [(0, row)]
    assert lit(host.pin("lr", 0).pin("ud", 0).panel) == [(479, 127 - row)]
    assert host.panel.refresh_hz == pytest.approx(60.3, abs=0.1)


@pytest.mark.parametrize("mode, rows", [("00", [5, 18, 298, 315]), ("10", [5, 32, 52, 315])])
def test_scrolling_wraps_between_the_fixed_areas(mode, rows):
    host = Host("wf0200", "spi4").start()
    for row in (5, 20, 40, 315):
        host.window(0, row, 1, 1).send(f"2c {WHITE}")
    start = "20" if mode == "00" else "16"
    host.send(f"36 {mode}", "33 00 0a 01 2c 00 0a", f"37 00 {start}")
    assert lit(host.panel) == [(0, row) for row in rows]
    assert lit(host.send("13").panel) == [(0, row) for row in (5, 20, 40, 315)]
    host.panel.assert_clean()


def test_ram_starts_as_garbage_and_outlives_reset_but_not_power():
    host = Host("wf0200", "spi4").power_up().set_up().send("29")
    assert len(np.unique(host.panel.picture())) == 256
    host.start().send(f"2c {WHITE}").reset().set_up().send("29")
    assert lit(host.panel) == [(0, 0)]
    host.pin("power", 0).power_up().set_up().send("29")
    assert len(lit(host.panel)) > 70000


def test_soft_reset_keeps_the_st7789v_format():
    host = Host("wf0200", "spi4").start().send("c6 1f", "01")
    assert (host.panel.format, host.panel.register(0xc6)) == ("r5g6b5", b"\x0f")
    assert host.reset().panel.format == "r6x2g6x2b6x2"


def test_at_90_degrees_the_top_lies_along_the_right_edge(tmp_path):
    image = np.zeros((240, 320, 3), np.uint8)
    image[0, 7] = 255
    panel = Host("wf0200", "spi4").start().window(239, 7, 1, 1).send(f"2c {WHITE}").panel
    panel.assert_shows(image, 90)
    panel.save_png(tmp_path / "upright.png", 90)
    assert (load_picture(tmp_path / "upright.png") == image).all()
    with pytest.raises(AssertionError, match="2 pixels differ"):
        panel.assert_shows(image, 270)


def test_counters_and_log():
    host = Host("wf0200", "spi4").start()
    before = host.panel.counters()
    host.window(1, 2, 2, 1).send(f"2c {WHITE} {WHITE}")
    assert host.panel.counters() - before == (15, 2, 1, 3, 0, 12_000, 0)
    assert [command[1:] for command in host.panel.commands[-2:]] == [
        (0x2b, bytes([0, 2, 0, 2]), 0), (0x2c, b"", 2)]


def test_the_trace_may_be_cut_anywhere():
    host = Host("wf0200", "spi3").start().send(f"2c {WHITE}")
    panel = Panel("wf0200", "spi3")
    for at in range(0, len(host.trace), 1013):
        panel.feed(host.trace[at:at + 1013])
    assert lit(panel) == [(0, 0)]


def test_ili9488_dpi_registers():
    host = Host("wf35u", "dpi").power_up().send("3a 50", "b0 0a", "b6 f0 02 3b", "b5 08 0a 48 30")
    assert host.panel.dpi == (True, True, True, 16, True, False, True, False, 8, 10, 72, 48)
