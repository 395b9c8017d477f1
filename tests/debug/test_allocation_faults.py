# SPDX-License-Identifier: GPL-2.0-only
"""Fail each allocation of probe and of enable in turn."""

import errno
import itertools

import pytest

from debug.script import Script
from debug.support import NAMES, new_picture, slow

BATCH = 10


def fail_in_turn(panel, write_round, step):
    """Fails allocation 1, 1 + step, ... until there are no more. Returns the attempts that hit."""
    hits = []
    for first in itertools.count(1, BATCH * step):
        script = Script(panel)
        for nth in range(first, first + BATCH * step, step):
            write_round(script, nth)
        attempts = script.run()
        assert not any(attempt.errno for attempt in attempts if not attempt.hit)
        hits += [attempt for attempt in attempts if attempt.hit]
        if not any(attempt.hit for attempt in attempts[-2:]):
            assert errno.ENOMEM in [attempt.errno for attempt in hits]
            return hits


@pytest.mark.parametrize("name, fbdev, step", [
    ("spi4", True, 47), slow("spi4", True, 1), *(slow(name, False, 1) for name in NAMES[1:])])
def test_probe_fails_cleanly_or_works(board, name, fbdev, step, record_property):
    def write_round(script, nth):
        script.use_fbdev(fbdev)
        script.attempt(nth, script.bind)
        script.expect_to_work()
        script.unbind()
        script.done()
        script.expect_off()

    record_property("allocations", len(fail_in_turn(board[name], write_round, step)))


@pytest.mark.parametrize("name, step", [("spi4", 3), *(slow(name, 1) for name in NAMES)])
def test_enable_fails_cleanly_or_works(board, name, step, record_property):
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

    record_property("allocations", len(fail_in_turn(panel, write_round, step)))
