# SPDX-License-Identifier: GPL-2.0-only
"""What the tests of updates ask of a panel: runs of frames, and rare requests."""
from pathlib import Path
from typing import NamedTuple

import pytest


class Playback(NamedTuple):
    flips: list
    bytes_per_frame: float
    torn: int


def slow(value):
    return pytest.param(value, marks=pytest.mark.slow)


def slow_but(specs, *quick):
    """The panels' names as test parameters. Only the quick ones run in every test run."""
    return [each.name if each.name in quick else slow(each.name) for each in specs]


def play(panel, kms, frames):
    """Shows the first frame, flips through the rest, and checks that the glass held each."""
    buffers = [kms.buffer(frame) for frame in frames[1:]]
    kms.show(frames[0])
    panel.assert_shows(frames[0])
    model = panel.model
    before = model.counters()
    model.watch(frames, panel.spec.rotation)

    flips = kms.flip(buffers)
    panel.assert_shows(frames[-1])
    model.wait_until(panel.board.now_ns + 100_000_000)
    missed = [index for index, time in enumerate(model.shown_at()) if time is None]
    assert not missed, f"the glass never held frames {missed}"
    return Playback(flips, (model.counters() - before).bytes / len(buffers),
                    len(model.torn_refreshes()))


def rare_request(board, request, device):
    """The errno, or 0, of one of the requests in rare_requests.c."""
    program = board.compile(Path(__file__).with_name("rare_requests.c"), ["drm"])
    return int(board.run(f"{program} {request} {device}"))


def events_per_second(flips):
    """Leaves out the first flip, which finds the wire idle."""
    return (len(flips) - 2) * 1e9 / (flips[-1].done_ns - flips[1].done_ns)
