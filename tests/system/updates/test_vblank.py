# SPDX-License-Identifier: GPL-2.0-only
"""Every panel has a vblank, which paces flips but never holds up the wire or DirtyFB."""
import numpy as np
import pytest

from bench import workloads
from board import Board, Spec, pictures
from board.client import Client
from system.exercise import driven
from system.playback import slow

FRAME_BITS = 240 * 320 * 16
TIMER_AND_TE = pytest.mark.parametrize("name", ["timer", "te"])


def specs():
    return [Spec("timer", "wf0200", "spi4", props={"write-only": True}),
            Spec("te", "wf0200", "spi4", wired="reset backlight te", props={"write-only": True}),
            Spec("slow", "h020a4", "spi4", 90)]


# 7.3 has a timer of its own.
@pytest.fixture(scope="module", params=["6.12", slow("6.1"), slow("7.3")])
def board(request):
    with Board(specs(), kernel=request.param) as board:
        yield board


@TIMER_AND_TE
@pytest.mark.parametrize("ioctls", ["vblank", "sequence"])
def test_vblanks_come_at_the_modes_rate(board, name, ioctls):
    with driven(board[name]) as kms:
        sequence, time_ns, done_ns = np.array(kms.vblanks(12, ioctls)).T
    assert set(np.diff(sequence)) == {1}
    assert np.diff(time_ns) == pytest.approx(1e9 / kms.mode.refresh_hz, rel=0.002)
    assert ((done_ns >= time_ns) & (done_ns < time_ns + 1e6)).all()


@TIMER_AND_TE
def test_fbdev_waits_for_vsync(board, name):
    panel = board[name]
    with panel.bound(), Client(board) as client:
        times = client.fb_vsyncs(panel.fb, 12)
        assert np.diff(times) == pytest.approx(1e9 / panel.model.refresh_hz, rel=0.01)


@TIMER_AND_TE
@pytest.mark.parametrize("workload", [workloads.sprites, workloads.noise])
def test_a_flip_bears_the_time_of_a_vblank_that_followed_it(board, name, workload):
    with driven(board[name]) as kms:
        flips = kms.flip([kms.buffer(frame) for frame in workload(240, 320, 4)] * 3)
    assert all(flip.submit_ns < flip.event_ns <= flip.done_ns for flip in flips)
    periods = np.diff([flip.event_ns for flip in flips]) * kms.mode.refresh_hz / 1e9
    assert periods == pytest.approx(np.maximum(periods.round(), 1), abs=0.01)


@pytest.mark.parametrize("draw_ms", [0, 5, 10])
def test_the_wire_never_waits_for_a_vblank(board, draw_ms):
    panel = board["timer"]
    frames = workloads.noise(240, 320, 3)
    with driven(panel) as kms:
        buffers = [kms.buffer(frame) for frame in frames]
        panel.model.watch(frames)
        kms.flip(buffers * 8, draw_ms=draw_ms)
        panel.settle()
        times = [time for time, _ in panel.model.sightings()]
    assert len(times) == 24
    assert FRAME_BITS / 62.5e6 / np.diff(times[2:]).mean() * 1e9 >= 0.98


def interrupts_a_second(panel):
    """All of the guest's, or with TE only the panel's: the board's own timer makes the pulses."""
    line = panel.device if panel.name == "te" else "arch_timer"
    total = f"awk '/{line}/ {{ sum += $2 }} END {{ print sum }}' /proc/interrupts"
    before, after = panel.board.run(f"{total}; sleep 4; {total}").split()
    return (int(after) - int(before)) / 4


@TIMER_AND_TE
def test_the_vblank_stops_when_nobody_wants_it(board, name):
    panel = board[name]
    with driven(panel) as kms:
        kms.show(pictures.noise(*panel.size))
        kms.vblanks(2)
        board.sleep(6)
        assert interrupts_a_second(panel) < 20
        assert len(kms.vblanks(2)) == 2


@pytest.mark.parametrize("name", ["timer", "te", "slow"])
def test_dirtyfb_does_not_wait_for_the_wire_and_the_glass_ends_on_the_newest(board, name):
    panel = board[name]
    clips = [(index * 19 % 230, index * 7 % 230, 8, 8) for index in range(100)]
    first, second = workloads.noise(*panel.size, 2)
    with driven(panel) as kms:
        buffer = kms.buffer(first)
        kms.flip(buffer)
        panel.settle()
        frames = panel.statistics()["frames"]

        # A whole frame takes the wire, and the small calls come while it is sent.
        kms.draw(buffer, second)
        assert kms.dirty_each(buffer, [(0, 0, *panel.size), *clips]) < 1e9 / kms.mode.refresh_hz
        panel.assert_shows(second)
        assert panel.statistics()["frames"] - frames <= 2

        changed = pictures.inverted_in(second, *clips)
        kms.draw(buffer, changed)
        kms.dirty_each(buffer, clips)
        panel.assert_shows(changed)


def test_dirtyfb_on_a_hidden_buffer_shows_nothing(board):
    panel = board["timer"]
    shown, hidden = workloads.noise(*panel.size, 2)
    with driven(panel) as kms:
        kms.show(shown)
        kms.dirty(kms.buffer(hidden))
        panel.assert_shows(shown)
