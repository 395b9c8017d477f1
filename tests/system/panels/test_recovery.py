# SPDX-License-Identifier: GPL-2.0-only
"""Whatever goes wrong on the wire or in the chip, the glass ends up right."""
import contextlib

import pytest

from bench import workloads
from board import Board, Spec, pictures
from board.board import CONTROLS
from board.described import compiled
from system.playback import events_per_second, play, slow, slow_but

ANSWERS = 256
READS = {"write-only": None}
READS_ON_SDA = {**READS, "spi-3wire": True}
READABLE = [
    Spec("sdo", "h020a4", "spi4", props=READS),
    Spec("sda", "wf0200", "spi3", props=READS_ON_SDA, rotation=90),
    Spec("ili9488", "wf35u", "spi3", props=READS_ON_SDA),
    Spec("ssd1963", "wf52q", "8080-16"),
    Spec("no_reset_pin", "h020a4", "8080-8", wired="backlight"),
]
SPECS = READABLE + [
    Spec("spi4", "wf0200", "spi4", props={"write-only": True}),
    Spec("spi3", "wf0200", "spi3", props={"write-only": True}),
    Spec("repaints", "wf0200", "spi4", props={"write-only": True, "repaint-interval-ms": 500}),
    Spec("repaints_corrected", "st7789v", "spi4", firmware=compiled("36 08", "21", "11"),
         props={"write-only": True, "repaint-interval-ms": 500, "swap-red-blue": True,
                "invert-colors": True}),
    Spec("unwired", "h020a4", "spi4", props=READS),
    Spec("active_high", "h020a4", "spi4", pins={"reset": 27},
         props={**READS, "reset-gpios": "<&active_high_gpio 27 0>"}),
]


@pytest.fixture(scope="module")
def board():
    with Board(SPECS) as board:
        yield board


@contextlib.contextmanager
def showing(panel):
    """Yields a client and the picture that it shows. No rule may be broken meanwhile."""
    picture = pictures.noise(*panel.size, 1)
    panel.model.clear_violations()
    with panel.bound(), panel.client() as kms:
        kms.show(picture)
        panel.assert_shows(picture)
        yield kms, picture
    panel.model.assert_clean()


@contextlib.contextmanager
def failing_every(panel, nth):
    panel.board.control(panel.spec.host.label, "fail_every", nth)
    try:
        yield
    finally:
        panel.board.control(panel.spec.host.label, "fail_every", 0)


def host_count(panel, name):
    return panel.board.control(panel.spec.host.label, name)


@pytest.mark.parametrize("name", ["spi4", slow("spi3")])
def test_whichever_transfer_fails_the_lost_area_is_repainted(board, name):
    panel = board[name]
    with showing(panel) as (kms, _):
        for workload in (workloads.sprites, workloads.scroll, workloads.noise):
            frames = workload(*panel.size, 9)
            kms.show(frames[0])
            panel.settle()
            errors = panel.statistics()["errors"]
            for nth, frame in enumerate(frames[1:], 1):
                board.control(panel.spec.host.label, "fail_at", nth)
                kms.show(frame)
                board.sleep(0.5)
                board.control(panel.spec.host.label, "fail_at", 0)
                panel.assert_shows(frame)
            assert panel.statistics()["errors"] > errors


@pytest.mark.parametrize("name", ["spi4", slow("spi3")])
@pytest.mark.parametrize("workload", [workloads.noise, workloads.dashboard])
def test_with_every_50th_transfer_failing_flips_stay_paced_and_the_log_short(board, name, workload):
    panel = board[name]
    frames = workload(*panel.size, 8)
    with showing(panel) as (kms, _), failing_every(panel, 50):
        logged, failures = len(panel.log), host_count(panel, "failures")
        # On 3-line SPI, all of a dashboard's windows go in one transfer or two.
        rounds = 75 if (name, workload) == ("spi3", workloads.dashboard) else 15
        flips = kms.flip([kms.buffer(frame) for frame in frames] * rounds)
        board.sleep(1)
        panel.assert_shows(frames[-1])
        failures = host_count(panel, "failures") - failures
        # The SPI core logs each failure itself, and no driver can stop it.
        own = [line for line in panel.log[logged:] if "SPI transfer failed" not in line]
        assert failures > 10 and len(own) <= 5
        assert 20 < events_per_second(flips) < panel.model.refresh_hz * 1.01


def test_a_dead_bus_hangs_no_client_and_is_tried_slowly(board):
    panel = board["spi4"]
    frames = workloads.noise(*panel.size, 3)
    with showing(panel) as (kms, _):
        logged = len(panel.log)
        with failing_every(panel, 1):
            flips = kms.flip([kms.buffer(frame) for frame in frames] * 20)
            assert 20 < events_per_second(flips) < panel.model.refresh_hz * 1.01
            transfers = host_count(panel, "transfers")
            board.sleep(10)
            assert 0 < host_count(panel, "transfers") - transfers < 200
        # With the SPI core's lines, which only fewer attempts can hold down.
        assert 0 < len(panel.log) - logged <= 40
        board.sleep(2)
        panel.assert_shows(frames[-1])


def test_a_panel_enabled_on_a_dead_bus_comes_up_when_the_bus_does(board):
    panel = board["spi4"]
    with showing(panel) as (kms, picture):
        kms.dpms(False)
        with failing_every(panel, 1):
            kms.dpms(True)
            board.sleep(1)
            assert not panel.model.lit
        board.sleep(3)
        panel.assert_shows(picture)
        assert panel.model.lit


@pytest.mark.parametrize("name", slow_but(READABLE, "sdo", "sda"))
def test_a_readable_panel_is_restored_within_2_s_of_a_reset(board, name):
    panel = board[name]
    with showing(panel) as (_, picture):
        for phase in (0, 0.3, 0.6):
            board.sleep(phase)
            panel.model.watch([picture], panel.spec.rotation)
            board.run(f"cd {CONTROLS}/{name}; echo upset >mark; echo 1 >upset; usleep 2500000")
            panel.assert_shows(picture)
            _, (restored_ns, _) = panel.model.sightings()
            assert restored_ns - panel.marks[-1][0] < 2e9
        assert panel.statistics()["recoveries"] == 3


@pytest.mark.parametrize("name", ["sdo", slow("sda"), slow("ssd1963")])
def test_a_reset_in_mid_stream_is_mended_while_flips_go_on(board, name):
    panel = board[name]
    frames = workloads.scroll(*panel.size, 10)
    with showing(panel) as (kms, _):
        buffers = [kms.buffer(frame) for frame in frames]
        board.control(name, "upset_after", 20_001)
        kms.flip(buffers * 12)
        assert panel.statistics()["recoveries"] == 1
        panel.assert_shows(frames[-1])


@pytest.mark.parametrize("bytes_later", [60, *map(slow, (12, 50_000, 153_000))])
def test_a_second_reset_during_the_recovery_is_mended_too(board, bytes_later):
    panel = board["sdo"]
    with showing(panel) as (_, picture):
        board.run(f"cd {CONTROLS}/sdo; echo 1 >upset; echo {bytes_later} >upset_after")
        board.sleep(5)
        assert panel.control("upset_after") == 0
        panel.assert_shows(picture)


@pytest.mark.slow
def test_a_cable_that_is_loose_for_a_while_causes_no_reset_loop(board):
    panel = board["sdo"]
    frames = workloads.scroll(*panel.size, 10)
    with showing(panel) as (kms, _):
        buffers = [kms.buffer(frame) for frame in frames]
        try:
            panel.control("stuck_at", 0xff)
            kms.flip(buffers * 20)
            assert panel.statistics()["recoveries"] == 1
        finally:
            panel.control("stuck_at", ANSWERS)
        kms.flip(buffers * 15)
        assert panel.statistics()["recoveries"] == 2
        panel.assert_shows(frames[-1])


def test_off_and_on_mends_a_write_only_panel(board):
    panel = board["spi4"]
    with showing(panel) as (kms, picture):
        board.control("spi4", "upset", 1)
        before = panel.model.counters()
        board.sleep(3)
        assert not panel.model.awake and panel.model.counters() == before
        kms.dpms(False)
        kms.dpms(True)
        panel.assert_shows(picture)


@pytest.mark.parametrize("name", ["repaints", "repaints_corrected"])
def test_periodic_repaint_mends_a_write_only_panel_without_blinking(board, name):
    panel = board[name]
    with showing(panel) as (_, picture):
        before, events = panel.model.counters(), len(panel.model.events)
        sent = len(panel.model.commands)
        panel.model.watch([picture])
        board.sleep(3)
        panel.model.wait_until(board.now_ns)
        assert 4 <= (panel.model.counters() - before).pixels / picture[:, :, 0].size <= 7
        assert not panel.model.torn_refreshes() and len(panel.model.events) == events
        assert len({(each.code, each.params) for each in panel.model.commands[sent:]
                    if each.code in (0x20, 0x21, 0x36)}) <= 2

        board.control(name, "upset", 1)
        board.sleep(1.5)
        panel.assert_shows(picture)


@pytest.mark.parametrize("level", [0x00, 0xff])
def test_an_unwired_miso_causes_no_reset_loop(board, level):
    panel = board["unwired"]
    board.control("unwired", "stuck_at", level)
    with showing(panel) as (_, picture):
        before = panel.model.counters()
        board.sleep(5)
        spent = panel.model.counters() - before
        assert (spent.resets, spent.pixels, panel.statistics()["recoveries"]) == (0, 0, 0)
        panel.assert_shows(picture)


def test_an_idle_panel_costs_only_a_slow_poll(board):
    panel = board["sdo"]
    with showing(panel):
        before = panel.model.counters()
        board.sleep(10)
        spent = panel.model.counters() - before
    assert spent.pixels == 0 and 5 <= spent.reads <= 25 and spent.bytes < 100


@pytest.mark.parametrize("commands", [
    pytest.param(["2a 00 00 00 00", "2b 00 00 00 00", "2c ff ff"], id="pixel"),
    pytest.param(["37 00 20"], id="scroll"),
])
def test_a_raw_command_forces_a_full_flush(board, commands):
    panel = board["spi4"]
    with showing(panel) as (kms, picture):
        for command in commands:
            board.run(f"printf '{command}' > /sys/kernel/debug/dri/{panel.card[13:]}/command")
        assert not panel.model.shows(picture)
        before = panel.model.counters()
        kms.show(picture)
        panel.assert_shows(picture)
        assert (panel.model.counters() - before).pixels == picture[:, :, 0].size
        assert play(panel, kms, [picture, picture]).bytes_per_frame == 0


def test_an_active_high_reset_is_named_as_the_likely_cause(board):
    panel = board["active_high"]
    with panel.bound(), panel.client() as kms:
        kms.show(pictures.noise(*panel.size, 1))
        board.sleep(3)
        assert not panel.model.awake
    hint, = (line for line in panel.log if "reset-gpios" in line)
    assert "GPIO_ACTIVE_LOW" in hint
