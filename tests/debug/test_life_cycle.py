# SPDX-License-Identifier: GPL-2.0-only
"""Devices, modules and clients come and go, at the worst moments."""

import pytest

from board import Board
from debug.script import Script
from debug.support import (DEBUG, NAMES, assert_off, assert_works, checked, driver_of,
                           new_picture, one_of_each, scribbling, slow)

AUTOPROBE = "/sys/bus/spi/drivers_autoprobe /sys/bus/platform/drivers_autoprobe"
SOME_SLOW = [NAMES[0], *map(slow, NAMES[1:])]


@pytest.mark.parametrize("name, times", [("spi4", 3), *(slow(name, 50) for name in NAMES)])
def test_rebind(board, name, times):
    script = Script(board[name])
    for _ in range(times):
        script.bind()
        script.expect_to_work()
        script.unbind()
        script.expect_off()
    script.run()


def unbind_under_a_client(board, panel):
    panel.bind()
    with scribbling(board, panel) as job:
        panel.unbind()
        job.wait_for("unplugged")
        assert_off(panel)
        # The old device is still open while its successor runs.
        with panel.bound():
            assert_works(panel)


@pytest.mark.parametrize("name", SOME_SLOW)
def test_unbind_during_flips_and_mapped_writes(board, name):
    unbind_under_a_client(board, board[name])


@pytest.mark.slow
def test_unbind_races_with_a_client_on_a_second_cpu():
    with checked(Board(one_of_each(), cpus=2, icount=False, **DEBUG)) as board:
        for panel in board:
            unbind_under_a_client(board, panel)


@pytest.mark.parametrize("name", SOME_SLOW)
def test_rmmod_during_flips_and_mapped_writes(board, name):
    panel = board[name]
    driver = driver_of(panel)
    drivers = "tftdrm-st7789v tftdrm-ili9488 tftdrm-ssd1963 tftdrm-dcs tftdrm-wf102"
    panel.bind()
    with scribbling(board, panel) as job:
        board.run(f"rmmod {driver}")
        job.wait_for("unplugged")
        assert_off(panel)
        board.run(f"rmmod {drivers.replace(driver, '')}")
        assert board.run("rmmod tftdrm", check=False).status != 0, "open files need its code"
    board.run(f"""set -e; rmmod tftdrm
                  echo 0 | tee {AUTOPROBE}; modprobe -a {drivers}; echo 1 | tee {AUTOPROBE}""")
    with panel.bound():
        assert_works(panel)


@pytest.mark.parametrize("times", [1, slow(5)])
def test_overlay_is_removed_under_a_client(board, times):
    panel = board["plugged"]
    # A label would add a property to the base tree, which the kernel cannot free again.
    source = panel.node_source.replace("plugged: ", "")
    for _ in range(times):
        overlay = board.apply_overlay(source)
        assert_works(panel)
        with scribbling(board, panel) as job:
            board.remove_overlay(overlay)
            job.wait_for("unplugged")
            assert_off(panel)


@pytest.mark.parametrize("name", SOME_SLOW)
def test_console_returns_after_a_client_is_killed(board, name):
    panel = board[name]
    with panel.bound():
        console = new_picture(panel)
        for delay_ms in (0, 9):
            with scribbling(board, panel) as job:
                board.sleep(delay_ms / 1000)
                job.stop("KILL")
            panel.fb_draw(console, 0, 0)
            panel.assert_shows(console)
            assert_works(panel)


def assert_both_keep_their_pictures(board, first, second):
    """One panel streams frames while the other is painted."""
    for busy, painted in ((first, second), (second, first)):
        image = new_picture(painted)
        with painted.client() as kms, scribbling(board, busy):
            kms.show(image)
            board.sleep(0.2)
            # A shared D/C never comes to rest.
            painted.assert_shows(image, settle=False)
        assert_works(busy)


@pytest.mark.slow
@pytest.mark.parametrize("first, second", [("left", "right"), ("right", "left")])
def test_shared_dc_outlives_either_panel(board, first, second):
    first, second = board[first], board[second]
    board["left"].bind()
    board["right"].bind()
    assert_both_keep_their_pictures(board, first, second)
    first.unbind()
    assert_works(second)
    first.bind()
    second.unbind()
    assert_works(first)


@pytest.mark.slow
def test_two_different_modules_at_once(board):
    with board["wf0200"].bound(), board["wf35u"].bound():
        assert_both_keep_their_pictures(board, board["wf0200"], board["wf35u"])


def test_a_buffer_that_is_lent_to_another_device_outlives_its_own(board):
    lender, borrower = board["spi4"].bind(), board["spi3"].bind()
    image = new_picture(lender)
    with lender.client() as kms:
        buffer = kms.buffer(image)
        kms.lend(buffer, borrower.card)
        kms.flip(buffer)
        kms.dirty(buffer)
        lender.assert_shows(image)
        lender.unbind()
    assert_works(borrower)
