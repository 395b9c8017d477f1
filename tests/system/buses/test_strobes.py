# SPDX-License-Identifier: GPL-2.0-only
"""8080 timing on a GPIO chip so fast that only the driver's waits keep it."""
import pytest

from board import Board, Gpio, Spec, pictures
from models import Glass
from system.exercise import each, show_frame_and_windows


def on_fast_chip(name, panel, bus, **more):
    # Small glass, since each wait is spun through.
    return Spec(name, panel, bus, gpio=Gpio(f"{name}_gpio", "fast"), glass=Glass(64, 48), **more)


PANELS = [on_fast_chip("st7789v", "st7789v", "8080-8"),
          on_fast_chip("ili9488", "ili9488", "8080-16"),
          on_fast_chip("ssd1963", "ssd1963", "8080-16")]
ALWAYS_SELECTED = on_fast_chip("pulsed", "ssd1963", "8080-8", unwired="cs rd")


@pytest.fixture(scope="module")
def board():
    with Board([*PANELS, ALWAYS_SELECTED]) as board:
        yield board


def test_a_pulse_without_a_wait_is_too_short_for_the_fastest_chip(board):
    panel = board["pulsed"]
    chip, line = panel.spec.wires["wr"]
    with panel.bound():
        panel.settle()
        panel.model.assert_clean()
        board.control(chip.label, "pulse", line)
        assert "strobe" in panel.model.rules_broken()


@each(PANELS)
def test_no_strobe_is_too_short(board, name):
    panel = board[name]
    with panel.bound(), panel.client() as kms:
        show_frame_and_windows(panel, kms, [(5, 7, 7, 1)])
        # Where no data line moves, only the waits fill the cycle.
        white = pictures.solid(*panel.size, 255)
        kms.show(white)
        panel.assert_shows(white)
        assert panel.attribute("panel_answer") == "ok"
    panel.model.assert_clean()


def frame_ns(counter_hz):
    """How long a frame's pixels take, on a chip whose calls alone are too quick."""
    spec = Spec("panel", "st7789v", "8080-8", gpio=Gpio("gpio", "multiple"), glass=Glass(64, 48),
                unwired="rd")
    with Board([spec], counter_hz=counter_hz) as board, board["panel"].bound() as panel:
        times = []
        with panel.client() as kms:
            for seed in range(3):
                image = pictures.noise(*panel.size, seed)
                panel.model.watch([image])
                kms.show(image)
                panel.assert_shows(image)
                times.append(panel.model.shown_at()[0] - panel.model.commands[-1].time_ns)
        # Other work on the one CPU can only lengthen a frame, and often does the first.
        return min(times)


@pytest.mark.slow
def test_a_clock_source_of_1_mhz_does_not_slow_the_strobes():
    assert frame_ns(1_000_000) == pytest.approx(frame_ns(None), rel=0.02)
