# SPDX-License-Identifier: GPL-2.0-only
"""With scan-sync, the driver finds the scan through 45h: no tearing, and a vblank locked to it."""
import contextlib

import numpy as np
import pytest

from bench import workloads
from bench.measure import GET_SCANLINE, scan_share
from board import Board, Spec, SpiHost
from system.exercise import complaints, driven
from system.playback import events_per_second, play, slow, slow_but

FRAMES = 12
# In the order of the board's enum count.
COUNTS = ("runs", "in pairs", "glitches", "stuck", "absent", "garbage", "backwards", "never wraps")
WORKING = {"oscillator_ppm": 1_000_000, "scan_count": 0, "scan_dummy_clocks": 1,
           "scan_zero_line": 12}


def spec(name, panel, bus, props=(), **options):
    return Spec(name, panel, bus, props={"scan-sync": True, **dict(props)}, **options)


SDA = {"spi-3wire": True}
READABLE = [
    spec("h020a4", "h020a4", "spi4"),
    spec("h020a4_3line", "h020a4", "spi3", rotation=90),
    spec("h020a4_sda", "h020a4", "spi4", SDA, rotation=180),
    spec("h020a4_pi", "h020a4", "spi4", host=SpiHost("pi_spi", profile="pi4"), rotation=270),
    spec("h020a4_imx", "h020a4", "spi4", host=SpiHost("imx_spi", profile="imx")),
    spec("h020a4_8080", "h020a4", "8080-8"),
    spec("wf35u", "wf35u", "spi3", SDA),
    spec("wf35u_8080", "wf35u", "8080-16", rotation=90),
    spec("wf35u_smi", "wf35u", "smi-8"),
    spec("wf52q", "wf52q", "8080-16"),
    spec("wf52q_smi", "wf52q", "smi-8", rotation=180),
]
OTHERS = [
    spec("fast", "wf0200", "spi4", SDA),
    spec("mapped", "wf52q", "mmio-16"),
    spec("write_only", "h020a4", "spi4", {"write-only": True}),
    spec("no_rd", "wf52q", "8080-16", unwired="rd"),
    spec("with_pin", "wf0200", "spi4", SDA, wired="reset backlight te"),
    Spec("unasked", "h020a4", "spi4"),
]


@pytest.fixture(scope="module")
def board():
    with Board(READABLE + OTHERS) as board:
        yield board


@contextlib.contextmanager
def following(panel, warnings=0, **controls):
    """Drives a panel whose chip differs by these controls. The driver warns so many times."""
    panel.board.run("\n".join(f"echo {value} >{panel.controls}/{name}"
                              for name, value in {**WORKING, **controls}.items()))
    logged = len(complaints(panel))
    with driven(panel) as kms:
        yield kms
    said = complaints(panel)[logged:]
    assert len(said) == warnings and all("scan-sync" in line for line in said), said


def torn(panel, kms, workload, frames=FRAMES):
    return play(panel, kms, workload(*panel.size, frames)).torn


def readings(panel):
    return [each.time_ns for each in panel.model.commands if each.code == GET_SCANLINE]


def share_of_the_wire(panel, flips):
    """The part of these flips' time for which the chip was selected to answer 45h."""
    share = scan_share(panel, flips[0].submit_ns, flips[-1].done_ns)
    assert share
    return share


@pytest.mark.parametrize("name", slow_but(READABLE, "h020a4", "wf35u"))
@pytest.mark.parametrize("ppm", [900_000, 1_100_000])
def test_no_refresh_mixes_two_frames(board, name, ppm):
    panel = board[name]
    with following(panel, oscillator_ppm=ppm) as kms:
        for workload in (workloads.sprites, workloads.dashboard):
            played = play(panel, kms, workload(*panel.size, FRAMES))
            assert not played.torn, workload.__name__
            assert share_of_the_wire(panel, played.flips) < 0.02
        assert panel.attribute("scan_sync") == "ok"


@pytest.mark.parametrize("name, ppm", [
    ("h020a4", 1_100_000),
    *(pytest.param(*case, marks=pytest.mark.slow) for case in [
        ("h020a4", 900_000), ("h020a4_sda", 1_100_000), ("h020a4_8080", 1_100_000),
        ("wf35u", 900_000), ("wf35u", 1_100_000), ("wf52q", 900_000), ("wf52q", 1_100_000)])])
def test_nor_two_frames_of_a_dragged_list(board, name, ppm):
    panel = board[name]
    with following(panel, oscillator_ppm=ppm) as kms:
        played = play(panel, kms, workloads.dragged_list(*panel.size, 2 * FRAMES))
        assert not played.torn
        assert share_of_the_wire(panel, played.flips) < 0.02


def test_the_same_frames_tear_without_it(board):
    with driven(board["unasked"]) as kms:
        board["unasked"].control("oscillator_ppm", 1_100_000)
        assert torn(board["unasked"], kms, workloads.dashboard)
        assert board["unasked"].attribute("scan_sync") == "off"
    assert not readings(board["unasked"])


@pytest.mark.parametrize("controls", [
    {"scan_dummy_clocks": 0, "scan_zero_line": 0},
    {"scan_dummy_clocks": 8, "scan_zero_line": 24},
    {"scan_dummy_clocks": 9, "scan_count": COUNTS.index("in pairs")},
    slow({"scan_dummy_clocks": 16, "oscillator_ppm": 750_000}),
    slow({"scan_dummy_clocks": 2, "oscillator_ppm": 1_150_000}),
], ids=str)
def test_any_framing_and_any_line_0_will_do(board, controls):
    """A whole frame on this wire keeps close behind the scan, so a few lines' error would show."""
    with following(board["fast"], **controls) as kms:
        assert not torn(board["fast"], kms, workloads.noise, 5)


@pytest.mark.slow
@pytest.mark.parametrize("zero_line", [0, 24])
def test_a_flip_at_any_point_of_the_refresh_is_safe(board, zero_line):
    panel = board["fast"]
    frames = [workloads.backdrop(*panel.size) for _ in range(2)]
    frames[1][:2] = frames[1][100:102] = 255
    with following(panel, scan_zero_line=zero_line) as kms:
        buffers = [kms.buffer(frame) for frame in frames]
        kms.flip(buffers[0])
        panel.settle()
        panel.model.watch(frames)
        for draw_ms in range(18):
            kms.flip(buffers[::-1] * 2, draw_ms=draw_ms)
        panel.assert_shows(frames[0])
        assert len(panel.model.sightings()) > 70 and not panel.model.torn_refreshes()


def lines_into_blanking(panel, kms, count):
    """Where in the model's refresh each of so many vblanks lies."""
    panel.model.watch([panel.model.picture()], format="r8g8b8")
    sequence, times, _ = np.array(kms.vblanks(count)).T
    assert set(np.diff(sequence)) == {1}
    panel.model.wait_until(panel.board.now_ns)
    starts, period = np.array(panel.model.refreshes())[:, 0], 1e9 / panel.model.refresh_hz
    assert np.diff(times) == pytest.approx(period, rel=0.01)
    return ((times - starts[-1]) / period % 1) * 344


@pytest.mark.parametrize("ppm", [900_000, slow(1_100_000)])
def test_the_vblank_is_the_glasss(board, ppm):
    panel = board["h020a4"]
    with following(panel, oscillator_ppm=ppm) as kms:
        flips = play(panel, kms, workloads.sprites(*panel.size, FRAMES)).flips
        assert events_per_second(flips) == pytest.approx(59.33 * ppm / 1e6, rel=0.005)
        lines = lines_into_blanking(panel, kms, 120)
        assert 0 < lines.min() and lines.max() < 24


def test_a_drifting_oscillator_and_odd_answers_are_ridden_out(board):
    panel = board["h020a4"]
    frames = workloads.dashboard(*panel.size, 2)
    with following(panel, scan_count=COUNTS.index("glitches")) as kms:
        buffers = [kms.buffer(frame) for frame in frames]
        kms.flip(buffers)
        panel.settle()
        panel.model.watch(frames)
        warming = board.start(f"""for ppm in $(seq 1000000 1000 1020000); do
            echo $ppm >{panel.controls}/oscillator_ppm; usleep 100000; done""")
        flips = kms.flip(buffers * 70)
        warming.wait()
        panel.assert_shows(frames[1])
        assert panel.model.refresh_hz == pytest.approx(59.33 * 1.02, rel=0.001)
        assert len(panel.model.sightings()) > 140 and not panel.model.torn_refreshes()
        assert share_of_the_wire(panel, flips) < 0.02


@pytest.mark.parametrize("name, count", [
    ("h020a4", "stuck"), ("h020a4", "garbage"),
    *(pytest.param(name, count, marks=pytest.mark.slow) for name, count in [
        ("h020a4", "absent"), ("h020a4", "backwards"), ("h020a4", "never wraps"),
        ("wf35u", "garbage"), ("wf35u", "never wraps"),
        ("wf52q", "absent"), ("wf52q", "stuck"), ("wf52q", "garbage")])])
def test_a_useless_count_gives_one_warning_and_a_working_panel(board, name, count):
    panel = board[name]
    frames = workloads.sprites(*panel.size, FRAMES)
    with following(panel, warnings=1, scan_count=COUNTS.index(count)) as kms:
        play(panel, kms, frames)
        assert panel.attribute("scan_sync") == "none"
        flips = kms.flip([kms.buffer(frame) for frame in frames] * 10)
        assert events_per_second(flips) == pytest.approx(kms.mode.refresh_hz, rel=0.05)
        kms.dpms(False)
        kms.dpms(True)
        play(panel, kms, frames[:3])


def test_the_scan_is_found_again_after_a_fault_a_reset_and_a_rest(board):
    panel = board["h020a4"]
    with following(panel, warnings=1) as kms:
        def is_followed():
            return not torn(panel, kms, workloads.dashboard, 6)

        assert is_followed()
        panel.control("scan_count", COUNTS.index("stuck"))
        play(panel, kms, workloads.sprites(*panel.size, 6))
        assert panel.attribute("scan_sync") == "none"
        panel.control("scan_count", COUNTS.index("runs"))
        board.sleep(20)
        assert is_followed()

        board.sleep(12)
        asked = len(readings(panel))
        panel.control("oscillator_ppm", 930_000)
        board.sleep(5)
        assert len(readings(panel)) == asked, "an idle panel is still asked"
        assert is_followed()

        kms.dpms(False)
        kms.dpms(True)
        assert is_followed()


@pytest.mark.slow
def test_it_outlives_failing_transfers_and_a_panel_that_resets_itself(board):
    panel = board["h020a4_3line"]
    with driven(panel) as kms:
        board.control(panel.spec.host.label, "fail_every", 7)
        kms.flip([kms.buffer(frame) for frame in workloads.sprites(*panel.size, FRAMES)])
        board.control(panel.spec.host.label, "fail_every", 0)
        board.sleep(3)
        panel.control("upset", 1)
        board.sleep(20)
        assert panel.statistics()["recoveries"] == 1
        assert not torn(panel, kms, workloads.dashboard)


@pytest.mark.slow
def test_the_scan_is_followed_again_as_soon_as_a_loose_cable_is_back(board):
    panel = board["h020a4"]
    panel.control("scan_count", COUNTS.index("runs"))
    with driven(panel) as kms:
        board.sleep(2)
        assert panel.attribute("scan_sync") == "ok"
        panel.control("stuck_at", 0xff)
        # Long enough for the tries to be 16 s apart.
        kms.vblanks(18 * 60)
        assert panel.attribute("scan_sync") == "none"
        panel.control("stuck_at", 256)
        kms.vblanks(4 * 60)
        assert panel.attribute("scan_sync") == "ok"


@pytest.mark.slow
def test_the_count_is_found_on_a_memory_bus(board):
    """The board's memory bus is too slow to keep ahead of any scan."""
    panel = board["mapped"]
    with following(panel, oscillator_ppm=1_100_000) as kms:
        kms.vblanks(20)
        _, times, _ = np.array(kms.vblanks(20)).T
        assert np.diff(times) == pytest.approx(1e9 / panel.model.refresh_hz, rel=0.01)


@pytest.mark.parametrize("name, remedy", [("write_only", "spi-3wire"), ("no_rd", "RD")])
def test_a_bus_that_cannot_read_gives_one_warning(board, name, remedy):
    panel = board[name]
    with following(panel, warnings=1) as kms:
        play(panel, kms, workloads.sprites(*panel.size, 3))
        assert remedy in complaints(panel)[-1] and panel.attribute("scan_sync") == "off"
    assert not readings(panel)


@pytest.mark.slow
def test_a_te_pin_is_preferred(board):
    panel = board["with_pin"]
    with following(panel, oscillator_ppm=1_100_000) as kms:
        assert not torn(panel, kms, workloads.noise, 5)
    assert not readings(panel)
