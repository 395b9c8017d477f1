# SPDX-License-Identifier: GPL-2.0-only
"""The model's sense of time: when a frame arrives, and which refreshes tear."""
import numpy as np
import pytest

from models.host import Host

BLACK, WHITE = (np.full((320, 240, 3), level, np.uint8) for level in (0, 255))
PERIOD_MS = 16.856


def whiten(hz, delay_ms, setting=()):
    """Turns the glass from black to white, starting a while after a TE edge."""
    host = Host("wf0200", "spi4").start().send("35 00", *setting)
    host.panel.watch([BLACK, WHITE])
    host.te().wait(PERIOD_MS).te().wait(delay_ms)
    host.hz = hz
    host.send("2c").data([0xff] * 153600)
    host.panel.wait_until(host.now + 50_000_000)
    return host


@pytest.mark.parametrize("hz, delay_ms, setting, torn", [
    pytest.param(62_500_000, 1.3, [], 0, id="behind the scan"),
    pytest.param(62_500_000, 0, [], 1, id="overtaken by the scan"),
    pytest.param(62_500_000, 15, [], 1, id="started late"),
    pytest.param(40_000_000, 1.3, [], 0, id="just within two periods"),
    pytest.param(36_000_000, 1.3, [], 1, id="just beyond two periods"),
    pytest.param(15_000_000, 1.3, [], 3, id="slow wire"),
    pytest.param(62_500_000, 1.3, ["36 80"], 2, id="written against the scan"),
    pytest.param(62_500_000, 1.3, ["36 90"], 0, id="both reversed"),
])
def test_tearing(hz, delay_ms, setting, torn):
    panel = whiten(hz, delay_ms, setting).panel
    assert len(panel.torn_refreshes()) == torn
    assert panel.refreshes()[-1][1] == 1


def test_a_frame_arrives_with_its_last_pixel():
    host = whiten(62_500_000, 1.3)
    assert host.panel.shown_at()[1] == pytest.approx(host.now, abs=100)


def test_a_frame_with_one_wrong_pixel_never_arrives():
    host = Host("wf0200", "spi4").start()
    host.panel.watch([BLACK, WHITE])
    host.send("2c").data([0xff] * 153599 + [0xfe])
    assert [time is None for time in host.panel.shown_at()] == [False, True]


def test_a_paused_panel_steps_through_time():
    host = Host("wf0200", "spi4").start()
    with host.panel.paused():
        between = host.send("2c").data([0xff] * 153600).wait(1).now
        host.wait(1).send("28")
        assert host.panel.shows(BLACK)
        host.panel.wait_until(between)
        assert host.panel.shows(WHITE)
    assert not host.panel.display_on


@pytest.mark.parametrize("setting, hz", [("c6 0f", 59.3), ("c6 00", 116.3), ("c6 1f", 39.0)])
def test_refresh_rate(setting, hz):
    assert Host("wf0200", "spi4").start().send(setting).panel.refresh_hz == pytest.approx(hz, 0.001)


def dotted(name, bus, **options):
    """A host whose RAM has one white pixel in row 5 and one in row 100."""
    host = Host(name, bus, **options).start()
    for row in (5, 100):
        host.window(0, row, 1, 1).send("2c").data([0xffff])
    return host


def lit_rows(film):
    return [np.flatnonzero(each.picture.any(axis=(1, 2))).tolist() for each in film]


def film_of(host, *steps):
    """The lit rows of three refreshes. Each step is (periods after the first began, command)."""
    period_ms = 1000 / host.panel.refresh_hz
    start = host.te().wait(period_ms).now
    with host.panel.filming() as film:
        host.te()
        for periods, command in steps:
            host.now = start + round(periods * period_ms * 1e6)
            host.send(command)
        host.panel.wait_until(start + round(3.5 * period_ms * 1e6))
    host.panel.assert_clean()
    return lit_rows(film)


@pytest.mark.parametrize("name, lines", [("wf0200", 320), ("wf35u", 480), ("ssd1963", 272)])
def test_a_new_scroll_start_waits_for_the_next_scan(name, lines):
    host = dotted(name, "8080-16").send(f"33 000a {lines - 30:04x} 0014", "37 000a")
    assert film_of(host, (0.1, "37 0014")) == [[5, 100], [5, 90], [5, 90]]


@pytest.mark.parametrize("late_latch, first", [(False, 100), (True, 90)])
def test_a_scroll_start_in_the_blanking_may_go_either_way(late_latch, first):
    host = dotted("wf0200", "8080-16", late_latch=late_latch)
    host.send("33 000a 0136 0000", "37 000a")
    assert film_of(host, (0.03, "37 0014"))[0] == [5, first]


@pytest.mark.parametrize("areas_wait, first", [(False, 90), (True, 80)])
def test_new_scroll_areas_may_act_at_once_or_wait(areas_wait, first):
    host = dotted("wf0200", "8080-16", areas_wait=areas_wait)
    host.send("33 000a 0136 0000", "37 001e")
    assert film_of(host, (0.1, "33 0014 012c 0000"))[:2] == [[5, first], [5, 90]]


def test_new_areas_that_leave_the_start_outside_spoil_the_refresh():
    host = dotted("wf0200", "8080-16").send("37 0000")
    first, second, _ = film_of(host, (0.1, "33 0014 012c 0000"), (0.11, "37 0014"))
    assert (first, second) == ([5, *range(20, 320)], [5, 100])


@pytest.mark.parametrize("setting, rows", [
    ("c0 2c", [5, 90]), ("c0 6c", [5, 90]), ("c0 2d", [229, 314]), ("36 10", [5, 110])])
def test_scrolling_follows_the_refresh_and_not_the_order_of_writes(setting, rows):
    host = dotted("wf0200", "8080-16").send(setting, "33 000a 012c 000a", "37 0014")
    assert film_of(host)[0] == rows
