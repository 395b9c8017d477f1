# SPDX-License-Identifier: GPL-2.0-only
"""DPMS, suspend, shutdown and a late backlight.

The models' rules judge the delays, and whether the backlight ever shows stale memory.
"""

import contextlib

import pytest

from board import Board
from debug.script import Script
from debug.support import NAMES, assert_off, assert_works, new_picture, one_of_each, slow


@contextlib.contextmanager
def showing_on_all(board):
    """Yields each panel with the picture that a client keeps on it."""
    with contextlib.ExitStack() as stack:
        shown = [(board[name], new_picture(board[name])) for name in NAMES]
        for panel, image in shown:
            stack.enter_context(panel.bound())
            stack.enter_context(panel.client()).show(image)
            panel.assert_shows(image)
        yield shown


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


@pytest.mark.parametrize("times", [1, slow(3)])
def test_suspend_switches_off_and_resume_restores(board, times):
    with showing_on_all(board) as shown:
        for _ in range(times):
            start = board.now_ns
            # QEMU has no sleep state: suspend every device, wait, and resume them.
            board.run("""set -e; echo 1 >/sys/module/suspend/parameters/pm_test_delay
                         echo devices >/sys/power/pm_test; echo freeze >/sys/power/state""")
            for panel, image in shown:
                panel.assert_shows(image)
                events = [event for event in panel.model.events if event.time_ns > start]
                dark, lit = [event for event in events if event.name == "backlight"]
                assert (dark.level, lit.level) == (0, 1)
                assert lit.time_ns - dark.time_ns > 1e9
                assert any(event.name in ("power", "io") and not event.level for event in events)
                panel.model.assert_clean()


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


@pytest.mark.parametrize("kernel, command", [("6.12", "poweroff -f"), slow("debug", "reboot -f")])
def test_shutdown_puts_every_panel_to_sleep(kernel, command):
    with Board(one_of_each(), kernel=kernel) as board:
        for panel in board:
            panel.bind().client().show(new_picture(panel))
            assert panel.model.lit
        board.poweroff(command)
        for panel in board:
            assert_off(panel)
            panel.model.assert_clean()
