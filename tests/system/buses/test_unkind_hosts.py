# SPDX-License-Identifier: GPL-2.0-only
"""The drivers measure their SPI host, and go by what they find."""
import json

import numpy as np
import pytest

from bench import workloads
from board import Board, Spec, SpiHost, pictures
from system.exercise import driven
from system.playback import play

MHZ = 10**6


def on_host(name, profile, wired="", **host):
    return Spec(name, "wf0200", "spi4", wired=f"reset backlight {wired}",
                host=SpiHost(f"{name}_spi", profile=profile, **host))


@pytest.fixture(scope="module")
def board():
    with Board([*(on_host(name, name) for name in ("pi4", "pi5", "rockchip", "imx", "am335x")),
                on_host("with_te", "pi4", "te"), on_host("polled", "am335x", dma=False)]) as board:
        yield board


def wire_of(panel):
    listed, = json.loads(panel.board.run(f"tfttest list -d {panel.card} --json"))["devices"]
    return listed["wire"]


def flip_noise(panel, kms, count=3):
    return play(panel, kms, workloads.noise(*panel.size, count + 1))


# On the i.MX, 8-bit words would give 40 MHz.
@pytest.mark.parametrize("name, mhz, cost_us", [
    ("pi4", 62.5, 10), ("pi5", 50, 20), ("rockchip", 50, 25), ("imx", 48, 24), ("am335x", 48, 50)])
def test_the_rate_and_the_cost_of_a_transfer_are_measured(board, name, mhz, cost_us):
    panel = board[name]
    with driven(panel) as kms:
        flip_noise(panel, kms)
        wire = wire_of(panel)
        listed = board.run(f"tfttest list -d {panel.card}")
    requested = min(62.5, panel.spec.host.facts.fastest_mhz or 62.5)
    assert wire["requested_hz"] == pytest.approx(requested * MHZ, rel=1e-4)
    assert f"MHz of {requested:.1f} requested" in listed
    assert 0.97 * mhz * MHZ < wire["measured_hz"] <= mhz * MHZ
    assert cost_us <= wire["transfer_ns"] / 1000 < cost_us + 15


@pytest.fixture
def core_clock(board):
    """Sets a share of the input clock of the host with TE, as a Pi's firmware does, unreported."""
    full = board.control("with_te_spi", "input_hz")
    yield lambda share: board.control("with_te_spi", "input_hz", full * share)
    board.control("with_te_spi", "input_hz", full)


def test_video_does_not_tear_after_the_clock_has_changed(board, core_clock):
    panel = board["with_te"]
    frames = workloads.video(*panel.size, 12)
    with driven(panel) as kms:
        for share in 1, 0.5, 1:
            core_clock(share)
            play(panel, kms, frames[:3])
            assert wire_of(panel)["measured_hz"] == pytest.approx(62.5 * MHZ * share, rel=0.03)
            assert not play(panel, kms, frames).torn


def test_doctor_names_a_slow_wire_and_the_remedy(board, core_clock):
    panel = board["with_te"]
    core_clock(0.4)
    with panel.bound():
        output = board.run(f"tfttest doctor -d {panel.card}")
    assert "note  speed: the bus runs at 24." in output and "core_freq_min" in output


@pytest.mark.slow
def test_other_work_runs_while_a_host_polls(board):
    panel = board["polled"]
    with driven(panel) as kms:
        buffers = [kms.buffer(frame) for frame in workloads.noise(*panel.size, 3)]
        kms.flip(buffers)
        with board.start(f"while :; do echo >{panel.controls}/mark; done"):
            flips = kms.flip(buffers * 4)
        panel.assert_shows(workloads.noise(*panel.size, 3)[-1])
    times = [time for time, _ in panel.marks if flips[0].done_ns < time < flips[-1].done_ns]
    gaps = np.diff([flips[0].done_ns, *times, flips[-1].done_ns])
    # A frame takes 26 ms, and a real-time thread would keep the CPU for all of it.
    assert gaps.max() < 15e6 and gaps[gaps < 1e6].sum() > 0.3 * gaps.sum()


@pytest.mark.parametrize("name, real_time", [("pi5", True), ("polled", False)])
def test_threads_are_real_time_only_on_a_host_that_sleeps(board, name, real_time):
    panel = board[name]
    with driven(panel) as kms:
        kms.show(pictures.noise(*panel.size))
        for thread in panel.device.partition(".")[0], f"tftdrm/{panel.device}":
            policy = board.run(f"grep -hsF '({thread})' /proc/[0-9]*/stat; true").split()[40]
            assert (policy != "0") == real_time, thread
