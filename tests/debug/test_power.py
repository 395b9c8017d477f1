# SPDX-License-Identifier: GPL-2.0-only
"""DPMS, suspend, shutdown and a late backlight.

The models' rules judge the delays, and whether the backlight ever shows stale memory.
"""

import pytest

from board import Board
from debug.script import Script
from debug.support import (DEBUG, NAMES, assert_off, assert_works, new_picture, one_of_each,
                           scan_for_leaks, slow)


@pytest.mark.parametrize("name, times", [
    ("spi4", 10), slow("spi4", 100), *(slow(name, 20) for name in NAMES[1:])])
def test_dpms_never_lights_stale_memory(board, name, times):
    script = Script(board[name])
    script.bind()
    with script.client():
        buffer = script.buffer(new_picture(script.panel))
        script.flip(buffer)
        for _ in range(times):
            script.dpms(False)
            script.expect_off()
            image = new_picture(script.panel)
            script.draw(buffer, image)
            script.dpms(True)
            script.expect_picture(image)
    script.run()


def test_panel_binds_and_lights_when_its_pwm_comes_late(board):
    panel = board["late"]
    assert not panel.try_bind()
    board.sleep(10)
    assert not panel.driver and not panel.model.lit

    board.probe(panel.spec.pwm.label)
    board.sleep(2)
    assert panel.driver and panel.model.lit and panel.model.display_on
    assert_works(panel)
    panel.unbind()


def assert_was_off(panel, since_ns):
    events = [event for event in panel.model.events if event.time_ns > since_ns]
    dark, lit = [event for event in events if event.name == "backlight"]
    assert (dark.level, lit.level) == (0, 1)
    assert lit.time_ns - dark.time_ns > 1e9
    assert any(event.name in ("power", "io") and not event.level for event in events)


@pytest.mark.slow
def test_suspend_and_shutdown_switch_off_and_resume_restores():
    """On a board of its own, since the host's files are out of reach after a resume."""
    with Board(one_of_each(), **DEBUG) as board:
        shown = [(panel, new_picture(panel)) for panel in board]
        for panel, image in shown:
            panel.bind().client().show(image)
            panel.assert_shows(image)

        for _ in range(3):
            start = board.now_ns
            # QEMU has no sleep state: suspend every device, wait, and resume them.
            board.run("""set -e; echo 1 >/sys/module/suspend/parameters/pm_test_delay
                         echo devices >/sys/power/pm_test; echo freeze >/sys/power/state""")
            for panel, image in shown:
                panel.assert_shows(image)
                assert_was_off(panel, start)

        scan_for_leaks(board)
        board.poweroff()
        for panel in board:
            assert_off(panel)
            panel.model.assert_clean()
