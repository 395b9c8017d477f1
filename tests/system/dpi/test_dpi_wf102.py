# SPDX-License-Identifier: GPL-2.0-only
"""The WF102A's rails, scan pins and modes, and the properties that both RGB modules have."""
import functools

import pytest

from board import rgb
from board.rgb import RAILS, Wf102

timing = functools.partial(rgb.timing, 30_000_000, (800, 20, 30, 50), (480, 7, 3, 30))
FOLLOWS = {"winstar,tcon-follows-scan": True}
UP = "+vcc +vgl +avdd +vgh +vcom +gamma +clock +backlight"
DOWN = "-backlight -clock -gamma -vcom -vgh -avdd -vgl -vcc"

ORIENTATIONS = {0: rgb.NORMAL, 90: rgb.RIGHT_UP, 180: rgb.BOTTOM_UP, 270: rgb.LEFT_UP}

# The node's properties and panel-timing, and what the refusal must say.
REFUSED = {
    "zero_clock": ({}, timing(clock_frequency=0), "clock-frequency is 0;", "10000000 to 45000000"),
    "fast_clock": ({}, timing(clock_frequency=45_000_001), "is 45000001;", "to 45000000"),
    "zero_hfront": ({}, timing(hfront_porch=0), "hfront-porch is 0;", "1 to 1024"),
    "zero_hsync": ({}, timing(hsync_len=0), "hsync-len is 0;", "1 to 1024"),
    "zero_hback": ({}, timing(hback_porch=0), "hback-porch is 0;", "1 to 1024"),
    "zero_vfront": ({}, timing(vfront_porch=0), "vfront-porch is 0;", "1 to 130"),
    "zero_vsync": ({}, timing(vsync_len=0), "vsync-len is 0;", "1 to 130"),
    "zero_vback": ({}, timing(vback_porch=0), "vback-porch is 0;", "1 to 130"),
    "wrapping": ({}, timing(hback_porch=2**32 - 1), "hback-porch is 4294967295;", "1 to 1024"),
    "short_line": ({}, timing(hfront_porch=1, hsync_len=2, hback_porch=4), "is 807;", "808 to"),
    "short_frame": ({}, timing(vback_porch=21), "is 511;", "512 to 610"),
    "long_frame": ({}, timing(vback_porch=121), "is 611;", "512 to 610"),
    "other_size": ({}, timing(hactive=1024), "hactive is 1024;", "only 800"),
    "no_sync": ({}, timing(vsync_len=None), "vsync-len is missing", "<value>"),
    "interlaced": ({}, timing(interlaced=True), "interlaced", "remove"),
    "two_edges": ({}, timing(syncclk_active=1), "syncclk-active", "pixelclk-active"),
    "rgb565": ({"bus-format": 0x1017}, "", "bus-format is 0x1017", "0x1015"),
    "tilted": ({"rotation": 45}, "", "rotation is 45", "0, 90, 180 or 270"),
    "no_pins": (FOLLOWS, "", "winstar,tcon-follows-scan", "ud-gpios and rl-gpios"),
}


@pytest.fixture(scope="module", params=["6.12", *(
    pytest.param(kernel, marks=pytest.mark.slow) for kernel in ("6.1", "7.3", "debug"))])
def panels(request):
    modules = [
        Wf102("plain"),
        *(Wf102(name, rails=RAILS) for name in ("ordered", "failing", "unbound")),
        Wf102("sparse", rails=("avdd", "vcom")),
        Wf102("pins", {"rotation": 180}, rails=("vcc", "vgl"), scan_pins=True),
        *(Wf102(f"follows{rotation}", {"rotation": rotation, **FOLLOWS}, scan_pins=True)
          for rotation in ORIENTATIONS),
        Wf102("custom", {"bus-format": 0x1015, "width-mm": 200, "height-mm": 120},
              timing(clock_frequency="<1 45000000 50000000>", hsync_active=1, de_active=0,
                     pixelclk_active=1)),
        Wf102("ignored", {"rotation": 90}, host={"ignores-orientation": True}),
        Wf102("unasked", host={"no-modes": True}),
        Wf102("asked_late", host={"modes-after-ms": 500}),
        Wf102("portless", port=False),
        *(Wf102(name, *case[:2]) for name, case in REFUSED.items()),
    ]
    with rgb.boot(modules, kernel=request.param):
        yield {module.name: module for module in modules}


def bound(panel):
    """Some backlights light as they probe; the panel's driver must leave it off."""
    assert not panel.bind().steps().endswith("+backlight")
    return panel


def test_offers_60_hz_first_and_the_datasheets_typical_clock(panels):
    totals = {"h": [800, 840, 968, 1056], "v": [480, 490, 492, 525],
              "flags": rgb.NHSYNC | rgb.NVSYNC}
    assert panels["plain"].bind().description == {
        "bus_format": 0x1009, "bus_flags": rgb.DE_HIGH | rgb.DRIVE_NEGEDGE, "bpc": 6,
        "mm": [222, 132], "orientation": rgb.UNKNOWN,
        "modes": [{"khz": 1056 * 525 * 60 // 1000, "preferred": 1, **totals},
                  {"khz": 40_000, "preferred": 0, **totals}]}


def test_the_device_tree_replaces_timing_bus_format_and_size(panels):
    assert panels["custom"].bind().description == {
        "bus_format": 0x1015, "bus_flags": rgb.DE_LOW | rgb.DRIVE_POSEDGE, "bpc": 6,
        "mm": [200, 120], "orientation": rgb.UNKNOWN,
        "modes": [{"khz": 45_000, "preferred": 1, "h": [800, 820, 850, 900],
                   "v": [480, 487, 490, 520], "flags": rgb.PHSYNC | rgb.NVSYNC}]}


def test_rails_come_up_in_order_and_go_down_in_reverse(panels):
    panel = bound(panels["ordered"])
    panel.switch(True)
    assert panel.steps() == UP
    panel.switch(False)
    assert panel.steps() == DOWN

    panel.switch(True)
    panel.switch(False)
    times = [time_ns for time_ns, name, _ in panel.changes() if name in RAILS]
    assert len(times) == 2 * len(RAILS)
    assert min(later - earlier for earlier, later in zip(times, times[1:])) >= 20e6


def test_each_rail_is_optional(panels):
    panel = bound(panels["sparse"])
    panel.switch(True)
    panel.switch(False)
    assert panel.steps() == "+avdd +vcom +clock +backlight -backlight -clock -vcom -avdd"


def test_a_failed_rail_unwinds_keeps_the_backlight_off_and_can_be_retried(panels):
    panel = bound(panels["failing"])
    for count, rail in enumerate(RAILS):
        panel.board.control(f"failing_{rail}", "fail_at", 1)
        panel.switch(True)
        panel.switch(False)
        assert panel.steps().split() == [*(f"+{each}" for each in RAILS[:count]),
                                         *(f"-{each}" for each in reversed(RAILS[:count])),
                                         "+clock", "-clock"]
        assert any(f"cannot switch {rail}-supply on" in line for line in panel.log)
    panel.switch(True)
    assert panel.steps() == UP


def test_unbinding_a_lit_panel_takes_its_display_controller_down_first(panels):
    panel = bound(panels["unbound"])
    for _ in range(2):
        panel.switch(True)
        assert panel.steps() == UP
        panel.unbind()
        assert panel.steps() == DOWN
        panel.board.run(f"[ ! -e {panel.host}/driver ]")
        panel.bind()


def test_the_scan_stays_normal_unless_the_timing_controller_follows(panels):
    panel = bound(panels["pins"])
    panel.switch(True)
    panel.switch(False)
    assert panel.steps() == "+vcc +rl +vgl +clock +backlight -backlight -clock -vgl -rl -vcc"
    assert panel.description["orientation"] == rgb.BOTTOM_UP


@pytest.mark.parametrize("rotation", ORIENTATIONS)
def test_a_following_timing_controller_lets_the_glass_turn_by_180_only(panels, rotation):
    panel = bound(panels[f"follows{rotation}"])
    panel.switch(True)
    pin, orientation = ("ud", rgb.NORMAL) if rotation == 180 else ("rl", ORIENTATIONS[rotation])
    assert panel.steps() == f"+{pin} +clock +backlight"
    assert panel.description["orientation"] == orientation


@pytest.mark.parametrize("name", REFUSED)
def test_a_bad_node_is_refused_naming_the_value_and_its_limit(panels, name):
    fault, remedy = REFUSED[name][2:]
    refusal = panels[name].refusal()
    assert fault in refusal and remedy in refusal


def test_a_display_controller_that_ignores_the_rotation_is_reported(panels):
    [warning] = panels["ignored"].bind().log
    assert "ignores rotation; boot with video=DPI-" in warning


def test_a_node_without_a_port_is_refused(panels):
    assert "port is missing" in panels["portless"].refusal()


def test_unbinding_takes_a_controller_that_never_asked_for_modes(panels):
    panel = panels["unasked"].bind()
    panel.switch(True)
    panel.unbind()
    assert panel.board.run(f"[ -e {panel.host}/driver ]", check=False).status


def test_unbinding_waits_for_a_controller_that_is_about_to_ask(panels):
    """The second time, since the kernel's own links guard a controller's first probe."""
    panel = panels["asked_late"].bind()
    panel.unbind()
    panel.board.run(f"""set -e
        echo {panel.name} >{panel.sysfs}/subsystem/drivers_probe
        echo {panel.name}-host >{panel.host}/subsystem/drivers_probe &
        until [ -e {panel.host}/driver ]; do usleep 20000; done; usleep 100000
        echo {panel.name} >{panel.sysfs}/driver/unbind
        wait
        [ ! -e {panel.host}/driver ]""")
    panel.bind()
