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


@pytest.mark.parametrize("name, kind, step", [
    ("spi4", "slab", 23), slow("spi4", "page", 1), *(slow(name, "slab", 1) for name in NAMES)])
def test_probe_fails_cleanly_or_works(board, name, kind, step, record_property):
    def write_round(script, nth):
        script.attempt(nth, script.bind)
        script.expect_to_work()
        script.unbind()
        script.done()
        script.expect_off()

    record_property("allocations", len(fail_in_turn(board[name], kind, write_round, step)))


@pytest.mark.parametrize("name, kind", [
    ("spi4", "slab"), slow("spi4", "page"), *(slow(name, "slab") for name in NAMES[1:])])
def test_enable_fails_cleanly_or_works(board, name, kind, record_property):
    panel = board[name].bind()

    def write_round(script, nth):
        first, second = new_picture(panel), new_picture(panel)
        script.blank()
        script.expect_off()
        with script.client():
            buffer = script.buffer(first)
            script.attempt(nth, lambda: script.flip(buffer))
            script.expect_picture(first)
            script.done()
            script.flip(script.buffer(second))
            script.expect_picture(second)

    record_property("allocations", len(fail_in_turn(panel, kind, write_round)))


@pytest.mark.slow
def test_unbind_fails_to_commit_while_the_panel_is_being_switched_off(board):
    """The commit makes several allocations, so every third is enough."""
    def write_round(script, nth):
        with script.client():
            script.flip(script.buffer(new_picture(script.panel)))
            script.dpms(False, wait=False)
            script.attempt(nth, script.unbind)
            script.expect_off()
            script.done()
        script.add("sleep", 500)
        script.add("write", f"{script.panel.sysfs}/subsystem/drivers_probe", script.panel.device)

    fail_in_turn(board["spi4"].bind(), "slab", write_round, step=3)
    assert any("Disabling all crtc's during unload failed" in line for line in board.log)


@pytest.mark.parametrize("name", ["lines", slow("spi4"), slow("spi3"), slow("mmio")])
def test_set_up_fails_and_the_picture_comes_unasked(board, name, record_property):
    """The part of enable that runs in the driver's own thread."""
    let_fail(board, "slab")
    panel = board[name].bind()
    thread = board.run("grep -ls ^tftdrm/ /proc/[0-9]*/comm", check=False).strip()
    countdown = thread.replace("comm", "fail-nth")

    for nth in itertools.count(1):
        script = Script(panel)
        script.blank()
        script.expect_off()
        script.add("write", countdown, nth)
        script.expect_to_work()
        script.run()
        if int(board.run(f"cat {countdown}; echo 0 >{countdown}")):
            break

    record_property("allocations", nth - 1)
    assert nth > 1
