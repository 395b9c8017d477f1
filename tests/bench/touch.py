# SPDX-License-Identifier: GPL-2.0-only
"""How quick touch is where the touch chip shares the panel's SPI bus."""
import re
from typing import NamedTuple

import numpy as np

from board.probes import MOUNT_TRACING, TRACING

from .workloads import noise, square

NOISE_FRAMES = 12
IDLE_SECONDS = 3
# The finger takes steps of so many counts, which are about a step of the square in pixels.
STEPS, STEP_COUNTS = 60, 64
# No multiple of a refresh or of the sampling period, so that the steps meet every phase of both.
STEP_US = 18_500
FINGER_X = 2048

# The touch driver's thread asks for the bus, and the transfer on its chip select begins.
ASKED, BEGUN = "board/asked", "spi/spi_transfer_start"
EVENT = re.compile(r" (\d+\.\d+): (asked|spi_transfer_start):")


class TouchFigures(NamedTuple):
    worst_wait_ms: float
    samples_a_second: float
    # The touch driver sleeps for whole ticks of the kernel's, which limits it on any bus.
    samples_when_idle: float
    median_delay_ms: float


def finger(touch, step=None):
    """A command that puts the finger at a step of its way, or lifts it."""
    place = "" if step is None else f"0:{FINGER_X},{step * STEP_COUNTS + STEP_COUNTS // 2}"
    return f"echo {place} >{touch.controls}/fingers"


def waits_and_rate(trace):
    """How long each sample waited for the bus, and how many came a second."""
    times, names = zip(*EVENT.findall(trace))
    asked, begun = (np.array([float(time) for time, name in zip(times, names) if name == wanted])
                    for wanted in ("asked", "spi_transfer_start"))
    if len(asked) != len(begun):
        raise AssertionError(f"{len(asked)} samples were asked for, and {len(begun)} were taken")
    return begun - asked, 1 / np.diff(begun).mean()


def sample_during_noise(player):
    """The finger is down from after the first frames until the last flip's event."""
    board, touch, frames = player.board, player.panel.touch, noise(*player.panel.size, 3)
    board.run(f"""set -e; {MOUNT_TRACING}; cd {TRACING}; echo >trace; echo 1 >tracing_on
        echo p:{ASKED} spi_sync >kprobe_events
        echo 'comm ~ "irq/*"' >events/{ASKED}/filter
        echo 'chip_select == {touch.screen.address}' >events/{BEGUN}/filter
        echo 1 | tee events/{ASKED}/enable events/{BEGUN}/enable""")
    player.run(frames, "flip=1-2", f"run={finger(touch, STEPS // 2)}",
               f"flip=3-{2 + NOISE_FRAMES}", f"run={finger(touch)}", "sleep=700")
    return waits_and_rate(board.run(
        f"cd {TRACING}; echo >set_event; cat trace; echo >kprobe_events"))


def sample_when_idle(touch):
    touch.press(0, 0)
    before = touch.control("samples")
    touch.board.sleep(IDLE_SECONDS)
    count = touch.control("samples") - before
    touch.release()
    return count / IDLE_SECONDS


def delays(moved_at, shown_at):
    """For each step, the time until the screen shows the square there or further on."""
    return [min(time for time in shown_at[step:] if time is not None) - moved
            for step, moved in enumerate(moved_at)]


def drag(player):
    """The delays, in nanoseconds, while a program keeps a square under a moving finger."""
    panel, frames = player.panel, square(*player.panel.size, STEPS)
    moves = "; ".join(f"echo {step} >{panel.controls}/mark; {finger(panel.touch, step)}; "
                      f"usleep {STEP_US}" for step in range(1, STEPS))
    script = player.board.put("drag", f"{finger(panel.touch, 0)}; usleep 300000; {moves}; "
                                      f"usleep 700000; {finger(panel.touch)}")
    player.board.run(f"cp {script} /run/drag")
    model = panel.model
    with model.paused():
        marks = player.run(frames, "mark=start", "run=(usleep 100000; sh /run/drag) &",
                           f"follow={STEP_COUNTS}:{panel.touch.evdev}", "mark=end")
        panel.model.wait_until(marks["start"][0])
        model.watch(frames, panel.spec.rotation)
        model.wait_until(marks["end"][0])
        model.assert_shows(frames[-1], panel.spec.rotation)
    return delays([time for time, _ in panel.marks[1 - STEPS:]], model.shown_at()[1:])


def measure(player):
    waits, rate = sample_during_noise(player)
    return TouchFigures(max(waits) * 1e3, rate, sample_when_idle(player.panel.touch),
                        np.median(drag(player)) / 1e6)
