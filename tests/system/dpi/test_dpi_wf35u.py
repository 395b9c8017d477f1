# SPDX-License-Identifier: GPL-2.0-only
"""The WF35U in DPI mode, against the ILI9488 model."""
import functools
import itertools

import pytest

from board import rgb
from board.described import compiled
from board.rgb import Wf35u, assert_set_up_by_the_rules

timing = functools.partial(rgb.timing, 13_200_000, (320, 72, 8, 40), (480, 8, 2, 8))
BYPASS, SYNC_MODE = {"ilitek,bypass-ram": True}, {"ilitek,sync-mode": True}
SLEEP_IN, SLEEP_OUT = 0x10, 0x11
SLEEP_CHANGE_NS = 120e6

# Bits, SYNC mode, bypass
MODES = {f"mode{index}": mode for index, mode in
         enumerate(itertools.product((16, 18), (False, True), (False, True)))}
BUS_FORMATS = {16: 0x1017, 18: 0x1009}

# For each signal, the value that is not the default.
INVERTED = {"hsync_active": 1, "vsync_active": 1, "de_active": 0, "pixelclk_active": 1}

# Inside the datasheet's table for RAM, and outside that for bypassing it.
TIGHT = timing(clock_frequency=10_000_000, hfront_porch=3, hsync_len=3, hback_porch=4,
               vfront_porch=2, vsync_len=1, vback_porch=3)

# Sync and back porch together are more than the chip counts.
LATE = timing(clock_frequency=19_000_000, hfront_porch=10, hsync_len=100, hback_porch=192)

FIXES = dict.fromkeys(["invert-colors", "swap-red-blue", "flip-horizontal", "flip-vertical"], True)

# The node's properties, its init file, and the registers that the chip must end up with.
FILES = {
    "own_vcom": ({}, ["c5 00 3a 80", "36 48", "21"],
                 ["c5 00 3a 80", "36 48", "3a 66", "b5 08 0a 48 30", "b6 30 02 3b"]),
    "own_porches": (SYNC_MODE, ["b5 08 08 48 28", "b0 02", "3a 60", "21"],
                    ["b5 08 08 48 28", "b0 02", "3a 60", "b6 70 02 3b", "36 00"]),
    "own_reset": (SYNC_MODE, ["01", "00 78", "b5 08 08 48 28", "21", "11", "00 78", "29"],
                  ["b5 08 08 48 28", "3a 66", "b6 70 02 3b"]),
    "own_scan": (FIXES, ["b6 32 22", "36 08", "21", "20"], ["b6 32 42 3b", "36 00"]),
}

# The same, with what the refusal must say.
BAD_FILES = {
    "file_for_mcu": ({}, ["b6 02 02 3b"], "B6h = 02", "remove B6h"),
    "file_for_de": (SYNC_MODE, ["b6 30"], "ilitek,sync-mode", "use 70"),
    "file_for_565": ({}, ["3a 55"], "3Ah = 55", "use 66"),
    "file_turns": ({}, ["36 28"], "36h = 28", "use rotation"),
    "file_empty": ({}, [], "file_empty.bin is empty", "add commands"),
}

# The node's properties and panel-timing, and what the refusal must say.
REFUSED = {
    "zero_clock": ({}, timing(clock_frequency=0), "clock-frequency is 0;", "13147200 to 14520000"),
    "zero_hfront": ({}, timing(hfront_porch=0), "hfront-porch is 0;", "3 to 255"),
    "zero_hsync": ({}, timing(hsync_len=0), "hsync-len is 0;", "3 to 39"),
    "zero_hback": ({}, timing(hback_porch=0), "hback-porch is 0;", "4 to 192"),
    "zero_vfront": ({}, timing(vfront_porch=0), "vfront-porch is 0;", "2 to 28"),
    "zero_vsync": ({}, timing(vsync_len=0), "vsync-len is 0;", "1 to 7"),
    "zero_vback": ({}, timing(vback_porch=0), "vback-porch is 0;", "2 to 28"),
    "fast_lines": ({}, timing(clock_frequency=14_520_001), "is 14520001;", "to 14520000"),
    "long_blank": ({}, timing(vfront_porch=22), "is 512;", "to 511"),
    "long_lines": ({}, timing(hfront_porch=255, hback_porch=192), "is 775;", "to 669"),
    "tight_bypass": (BYPASS, TIGHT, "hfront-porch is 3;", "70 to 255"),
    "bypass_back": (BYPASS, timing(hback_porch=19), "hback-porch is 19;", "20 to 192"),
    "odd_format": ({"bus-format": 0x100e}, "", "bus-format is 0x100e", "0x1017"),
    "wire_format": ({"format": '"r5g6b5"'}, "", "format is for command mode", "remove"),
    "four_lines": ({"dc-gpios": "<&gpio 25 0>"}, "", "dc-gpios is for command mode", "remove"),
    "other_glass": ({"compatible": '"ilitek,ili9488-dbi"'}, "", "port", "winstar,wf35utyaidnn0"),
}


@pytest.fixture(scope="module", params=["6.12", *(
    pytest.param(kernel, marks=pytest.mark.slow) for kernel in ("6.1", "7.3", "debug"))])
def panels(request):
    modules = [
        *(Wf35u(name, {"bus-format": BUS_FORMATS[bits], "ilitek,sync-mode": sync,
                       "ilitek,bypass-ram": bypass})
          for name, (bits, sync, bypass) in MODES.items()),
        *(Wf35u(name, {}, timing(**{name: value})) for name, value in INVERTED.items()),
        *(Wf35u(name) for name in ("plain", "cycled", "faulty", "unbound")),
        Wf35u("bare", wired="backlight"),
        Wf35u("tight", {"ilitek,sync-mode": True, "rotation": 270}, TIGHT),
        Wf35u("late", SYNC_MODE, LATE),
        Wf35u("fixed", FIXES),
        *(Wf35u(name, properties, firmware=compiled(*steps))
          for name, (properties, steps, *_) in (FILES | BAD_FILES).items()),
        Wf35u("file_bypasses", {}, TIGHT, firmware=compiled("b6 b0")),
        *(Wf35u(name, *case[:2]) for name, case in REFUSED.items()),
    ]
    with rgb.boot(modules, kernel=request.param):
        yield {module.name: module for module in modules}


def lit(panel):
    panel.bind()
    assert not panel.model.lit
    panel.switch(True)
    assert panel.model.awake and panel.model.display_on and panel.model.lit
    assert_set_up_by_the_rules(panel.model)
    return panel


def times_of(panel, code):
    return [command.time_ns for command in panel.model.commands if command.code == code]


def assert_clock_covers_waking_hours(panel, count):
    clock = [time_ns for time_ns, line, _ in panel.board.line_changes(panel.pins.label)
             if line == rgb.CLOCK]
    spells = list(zip(clock[::2], times_of(panel, SLEEP_OUT), times_of(panel, SLEEP_IN),
                      clock[1::2]))
    assert len(spells) == count
    for started, woke, slept, stopped in spells:
        assert started < woke < slept <= stopped - SLEEP_CHANGE_NS
    assert_set_up_by_the_rules(panel.model)


@pytest.mark.parametrize("name", MODES)
def test_registers_of_each_mode(panels, name):
    bits, sync, bypass = MODES[name]
    panel = lit(panels[name])
    state = panel.model.dpi
    assert (state.enabled, state.bits, state.sync_mode, state.bypass) == (True, bits, sync, bypass)
    assert panel.description["bus_format"] == BUS_FORMATS[bits]
    assert panel.model.inverted
    panel.model.assert_module_init()


def test_the_default_timing_lies_inside_both_tables(panels):
    description = panels["plain"].bind().description
    [mode] = description["modes"]
    (hactive, hfp, hsync, hbp), (vactive, vfp, vsync, vbp) = (
        (edges[0], *(b - a for a, b in zip(edges, edges[1:]))) for edges in (mode["h"], mode["v"]))
    line_hz = mode["khz"] * 1000 / mode["h"][3]

    assert (hactive, vactive, description["mm"]) == (320, 480, [49, 73])
    assert 3 <= hsync < hbp and 20 <= hbp <= 192 and 70 <= hfp <= 255
    assert 1 <= vsync < vbp and min(vbp, vfp) >= 2 and vsync + vbp + vfp < 32
    assert 12_000 <= mode["khz"] <= 20_000
    assert line_hz <= 33_000 and 60 <= line_hz / mode["v"][3] <= 70


@pytest.mark.parametrize("name", INVERTED)
def test_host_and_chip_get_the_same_polarities(panels, name):
    panel = lit(panels[name])
    hsync_high, vsync_high, de_low, falling_edge = (each == name for each in INVERTED)
    state, description = panel.model.dpi, panel.description

    assert (state.hsync_high, state.vsync_high, state.de_low, state.falling_edge) == (
        hsync_high, vsync_high, de_low, falling_edge)
    assert description["modes"][0]["flags"] == (
        (rgb.PHSYNC if hsync_high else rgb.NHSYNC) | (rgb.PVSYNC if vsync_high else rgb.NVSYNC))
    assert description["bus_flags"] == (
        (rgb.DE_LOW if de_low else rgb.DE_HIGH) |
        (rgb.DRIVE_POSEDGE if falling_edge else rgb.DRIVE_NEGEDGE))


def test_sync_mode_gets_back_porches_that_include_the_syncs(panels):
    panel = lit(panels["tight"])
    state, description = panel.model.dpi, panel.description
    assert (state.hfp, state.hbp, state.vfp, state.vbp) == (3, 3 + 4, 2, 1 + 3)
    assert description["modes"][0]["h"] == [320, 323, 326, 330]
    assert description["modes"][0]["v"] == [480, 482, 483, 486]
    assert description["orientation"] == rgb.LEFT_UP


def test_a_back_porch_that_the_chip_cannot_count_is_cut_short_with_a_warning(panels):
    panel = lit(panels["late"])
    assert panel.model.dpi.hbp == 192
    assert any("is 292" in line and "192 at most" in line for line in panel.log)


@pytest.mark.parametrize("name", FILES)
def test_an_init_file_owns_its_registers_and_the_driver_sets_the_rest(panels, name):
    model = lit(panels[name]).model
    for register in map(bytes.fromhex, FILES[name][2]):
        assert model.register(register[0])[:len(register) - 1] == register[1:]
    assert model.inverted and model.dpi.enabled
    assert 0xe0 not in [command.code for command in model.commands], "the built-in gamma was sent"


@pytest.mark.parametrize("name", BAD_FILES)
def test_an_init_file_that_cannot_work_on_dpi_is_refused(panels, name):
    fault, remedy = BAD_FILES[name][2:]
    refusal = panels[name].refusal()
    assert "firmware-name" in refusal and fault in refusal and remedy in refusal


def test_a_file_that_bypasses_the_ram_gets_that_table_of_limits(panels):
    assert "70 to 255" in panels["file_bypasses"].refusal()


def test_inversion_colour_order_and_mirroring_can_be_put_right(panels):
    model = lit(panels["fixed"]).model
    assert not model.inverted
    assert model.register(0x36) == b"\x40"
    assert model.register(0xb6) == b"\x30\x62\x3b"


@pytest.mark.parametrize("name", ["cycled", "bare"])
def test_the_pixel_clock_runs_from_before_sleep_out_until_after_sleep_in(panels, name):
    panel = lit(panels[name])
    for on in (False, True, False):
        panel.switch(on)
        assert (panel.model.awake, panel.model.lit) == (on, on)
    assert_clock_covers_waking_hours(panel, 2)
    assert panel.model.powered == (name == "bare")


def test_unbinding_a_lit_panel_puts_it_to_sleep_first(panels):
    panel = lit(panels["unbound"])
    panel.unbind()
    assert_clock_covers_waking_hours(panel, 1)
    assert not panel.model.powered and not panel.model.lit


def test_failures_leave_it_dark_and_unpowered_and_can_be_retried(panels):
    panel = panels["faulty"].bind()
    board = panel.board

    def assert_off(complaint):
        assert not panel.model.powered and not panel.model.lit
        assert any(complaint in line for line in panel.log)

    board.control("faulty_power", "fail_at", 1)
    panel.switch(True)
    assert_off("cannot power")
    panel.switch(False)

    board.control("faulty_spi", "fail_every", 1)
    panel.switch(True)
    assert_off("cannot set up")
    panel.switch(False)

    board.control("faulty_spi", "fail_every", 0)
    panel.switch(True)
    assert panel.model.lit and panel.model.dpi.enabled

    board.control("faulty_spi", "fail_every", 1)
    panel.switch(False)
    assert_off("cannot put the panel to sleep")

    board.control("faulty_spi", "fail_every", 0)
    panel.switch(True)
    assert panel.model.lit and panel.model.display_on


@pytest.mark.parametrize("name", REFUSED)
def test_a_bad_node_is_refused_naming_the_value_and_its_limit(panels, name):
    fault, remedy = REFUSED[name][2:]
    refusal = panels[name].refusal()
    assert fault in refusal and remedy in refusal
