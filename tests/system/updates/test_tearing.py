# SPDX-License-Identifier: GPL-2.0-only
"""With TE wired, no refresh mixes two frames. The model judges from its scan position."""
import numpy as np
import pytest

from bench import workloads
from board import Board, Spec, SpiHost
from models import Glass
from system.playback import events_per_second, play, rare_request, slow_but

FRAMES = 7
SMALL_TIMING = """panel-timing {
    clock-frequency = <1000000>;
    hactive = <160>; hfront-porch = <10>; hsync-len = <10>; hback-porch = <20>;
    vactive = <96>; vfront-porch = <2>; vsync-len = <2>; vback-porch = <4>;
};"""


def spec(name, panel="wf0200", bus="spi4", hz=None, rate=None, wired="te", **options):
    props = {"spi-max-frequency": hz, "refresh-rate-hz": rate}
    return Spec(name, panel, bus, wired=f"reset backlight {wired}",
                props={key: value for key, value in props.items() if value}, **options)


# On each of these a whole frame fits in one period plus the time that the scan takes.
FAST_ENOUGH = [
    *(spec(f"turned{rotation}", hz=62_500_000, rotation=rotation)
      for rotation in (0, 90, 180, 270)),
    spec("three_line", bus="spi3", hz=62_500_000, rotation=90),
    spec("barely", hz=40_000_000),
    spec("slowed", hz=30_000_000, rate=39),
    spec("outruns_scan", hz=200_000_000, rotation=270),
    spec("ili9488", "ili9488", hz=150_000_000, rotation=90),
    spec("ssd1963", "ssd1963", "8080-16", rotation=180, glass=Glass(160, 96),
         children=SMALL_TIMING),
]
RATES = {39: 39.0, 50: 49.6, 75: 73.8, 116: 116.3}
OTHERS = [
    # A host that rounded this clock down would be too slow for half a screen too.
    spec("too_slow", hz=30_000_000, host=SpiHost("exact_spi", profile="ideal")),
    spec("no_te", hz=62_500_000, wired=""),
    *(spec(f"rate{rate}", rate=rate, wired="") for rate in (*RATES, 38, 117)),
]


@pytest.fixture(scope="module")
def board():
    with Board(FAST_ENOUGH + OTHERS) as board:
        yield board


def bands(width, height, count):
    """Updates of many sizes and places, small after large and large after small."""
    rng = np.random.default_rng(7)
    frames = [workloads.backdrop(width, height)]
    for first, last in [(0, 1), (0, .02), (.98, 1), (.5, 1), (0, .6), (.4, .45), (.1, .9)] * 2:
        frame = frames[-1].copy()
        # Across the picture and then along it, so that one of them follows the scan.
        area = (frame if len(frames) <= 7 else frame.swapaxes(0, 1))
        area = area[int(first * len(area)):int(last * len(area))]
        area[:] = rng.integers(0, 256, area.shape)
        frames.append(frame)
    return frames


@pytest.mark.parametrize("name", slow_but(FAST_ENOUGH, "turned90"))
def test_no_refresh_mixes_two_frames(board, name):
    panel = board[name]
    with panel.bound(), panel.client() as kms:
        torn = {workload.__name__: play(panel, kms, workload(*panel.size, FRAMES)).torn
                for workload in (workloads.scroll, workloads.noise, workloads.sprites, bands)}
    assert not any(torn.values()), torn
    # The board has no parallel bus that outruns a scan, so overclocked SPI stands in.
    panel.model.assert_clean(allow=["pixel-clock"] if name in ("outruns_scan", "ili9488") else [])


@pytest.mark.parametrize("name", ["too_slow", "no_te"])
def test_the_model_sees_tearing_where_nothing_prevents_it(board, name):
    panel = board[name]
    with panel.bound(), panel.client() as kms:
        assert play(panel, kms, workloads.noise(*panel.size, FRAMES)).torn


def test_half_a_screen_does_not_tear_where_a_whole_one_would(board):
    panel = board["too_slow"]
    with panel.bound(), panel.client() as kms:
        assert not play(panel, kms, workloads.video(*panel.size, FRAMES)).torn


@pytest.mark.parametrize("name", ["turned0", "slowed"])
def test_small_updates_come_at_every_te_edge(board, name):
    panel = board[name]
    with panel.bound(), panel.client() as kms:
        flips = play(panel, kms, workloads.sprites(*panel.size, 12)).flips
        period = 1e9 / panel.model.refresh_hz
    assert np.diff([flip.event_ns for flip in flips]) == pytest.approx(period, rel=0.005)


def test_a_broken_te_wire_gives_one_warning_and_no_hang(board):
    panel = board["turned90"]
    frames = workloads.scroll(*panel.size, FRAMES)
    with panel.bound(), panel.client() as kms:
        assert not play(panel, kms, frames).torn
        logged = len(panel.log)
        board.control(panel.spec.name, "te_broken", 1)
        try:
            play(panel, kms, frames)
            flips = play(panel, kms, workloads.sprites(*panel.size, 12)).flips
        finally:
            board.control(panel.spec.name, "te_broken", 0)
        assert events_per_second(flips) == pytest.approx(panel.model.refresh_hz, rel=0.05)
        warning, = panel.log[logged:]
        assert "TE" in warning or "te-gpios" in warning
    panel.model.assert_clean()


@pytest.mark.parametrize("wait", ["vblank", "vsync"])
def test_waiting_for_vblank_outlives_the_te_wire_at_the_slowest_rate(board, wait):
    panel = board["slowed"]
    with panel.bound():
        device = panel.card if wait == "vblank" else panel.fb
        try:
            for broken in (0, 1):
                panel.control("te_broken", broken)
                assert rare_request(board, wait, device) == 0
        finally:
            panel.control("te_broken", 0)


@pytest.mark.parametrize("asked, nearest", RATES.items())
def test_refresh_rate_sets_the_chip_the_mode_and_the_pace(board, asked, nearest):
    panel = board[f"rate{asked}"]
    with panel.bound(), panel.client() as kms:
        flips = play(panel, kms, workloads.sprites(*panel.size, 12)).flips
        assert panel.model.refresh_hz == pytest.approx(nearest, abs=0.1)
        assert kms.mode.refresh_hz == pytest.approx(nearest, rel=0.01)
        assert events_per_second(flips) == pytest.approx(nearest, rel=0.01)
    panel.model.assert_clean()


@pytest.mark.parametrize("rate", [38, 117])
def test_a_refresh_rate_out_of_range_is_refused(board, rate):
    panel = board[f"rate{rate}"]
    assert not panel.try_bind()
    assert any("refresh-rate-hz" in line and "39" in line and "116" in line for line in panel.log)
