# SPDX-License-Identifier: GPL-2.0-only
"""Fail each allocation of probe and of enable in turn."""

import errno
import itertools

import pytest

from debug.allocations import let_fail
from debug.script import Script
from debug.support import NAMES, new_picture, slow

BATCH = 10


def fail_in_turn(panel, kind, write_round, step=1):
    """Fails allocation 1, 1 + step, ... until there are no more. Returns the attempts that hit."""
    let_fail(panel.board, kind)
    hits = []
    for first in itertools.count(1, BATCH * step):
        script = Script(panel)
        for nth in range(first, first + BATCH * step, step):
            write_round(script, nth)
        attempts = script.run()
        assert not any(attempt.errno for attempt in attempts if not attempt.hit)
        hits += [attempt for attempt in attempts if attempt.hit]
        if not any(attempt.hit for attempt in attempts[-2:]):
            break

    # A slab that is refused a page usually finds a smaller one, so the step need not fail.
    assert hits and (kind == "page" or errno.ENOMEM in [attempt.errno for attempt in hits])
    return hits


@pytest.mark.parametrize("name, fbdev, kind, step", [
    ("spi4", True, "slab", 23), slow("spi4", True, "slab", 1), slow("spi4", True, "page", 1),
    *(slow(name, False, "slab", 1) for name in NAMES[1:])])
def test_probe_fails_cleanly_or_works(board, name, fbdev, kind, step, record_property):
    def write_round(script, nth):
        script.use_fbdev(fbdev)
        script.attempt(nth, script.bind)
        script.expect_to_work()
        script.unbind()
        script.done()
        script.expect_off()

    record_property("allocations", len(fail_in_turn(board[name], kind, write_round, step)))


@pytest.mark.parametrize("name, kind", [
    ("spi4", "slab"), slow("spi4", "page"), *(slow(name, "slab") for name in NAMES[1:])])
def test_enable_fails_cleanly_or_works(board, name, kind, record_property):
    panel = board[name].bind(fbdev=False)

    def write_round(script, nth):
        first, second = new_picture(panel), new_picture(panel)
        with script.client():
            buffer = script.buffer(first)
            script.attempt(nth, lambda: script.flip(buffer))
            script.expect_picture(first)
            script.done()
            script.flip(script.buffer(second))
            script.expect_picture(second)
        script.expect_off()

    record_property("allocations", len(fail_in_turn(panel, kind, write_round)))


@pytest.mark.parametrize("name", ["lines", slow("spi4"), slow("spi3"), slow("mmio")])
def test_set_up_fails_and_the_picture_comes_unasked(board, name, record_property):
    """The part of enable that runs in the driver's own thread."""
    let_fail(board, "slab")
    panel = board[name].bind(fbdev=False)
    thread = board.run("grep -ls ^tftdrm/ /proc/[0-9]*/comm", check=False).strip()
    countdown = thread.replace("comm", "fail-nth")

    for nth in itertools.count(1):
        script = Script(panel)
        script.add("write", countdown, nth)
        script.expect_to_work()
        script.expect_off()
        script.run()
        if int(board.run(f"cat {countdown}; echo 0 >{countdown}")):
            break

    record_property("allocations", nth - 1)
    assert nth > 1
