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
