# SPDX-License-Identifier: GPL-2.0-only
"""8080 by whole-port writes on a Raspberry Pi's GPIOs, where writes land late and bunched."""
import pytest

from board import Board, Gpio, KernelFault, Spec, pictures
from board.ports import PORTS
from models import Glass
from system.exercise import complaints, cost, driven, each, show_frame_and_windows

# Small, since each register write is an abort.
GLASS = Glass(24, 16)
WINDOWS = [(5, 7, 7, 1)]
QUICK = [("pi3", "ili9488", 16), ("pi4", "ssd1963", 8), ("pi5", "st7789v", 8)]
# The register that sets lines, from the start of the port's range
SET = {"pi3": 0x1c, "pi4": 0x1c, "pi5": 0x2000}


def on_port(name, pi, chip="st7789v", lines=8, **more):
    return Spec(name, chip, f"8080-{lines}", gpio=Gpio(f"{name}_gpio", pi), glass=GLASS, **more)


CASES = {f"{pi}_{chip}_{lines}": (pi, chip, lines)
         for pi in PORTS
         for chip, widths in (("st7789v", (8, 9, 16, 18)), ("ili9488", (8, 16)),
                              ("ssd1963", (8, 16)))
         for lines in widths}
# The slowest crystal makes the longest cycles before the PLL runs.
SLOW_CRYSTALS = [on_port(f"{pi}_slow_crystal", pi, "ssd1963", 16, model={"crystal_hz": 2_500_000},
                         props={"solomon,crystal-hz": 2_500_000}) for pi in PORTS]
OTHER_CHIP = Gpio("other_chip", "pi3")
FALLBACKS = [
    *(on_port(f"{pi}_turned_off", pi, props={"gpiolib-only": True}) for pi in PORTS),
    on_port("split_data", "pi4", pins={"db3": (OTHER_CHIP, 19)}),
    on_port("split_wr", "pi3", pins={"wr": (OTHER_CHIP, 6)}),
]
PULSED = [on_port(f"{pi}_pulsed", pi, unwired="cs") for pi in PORTS]


@pytest.fixture(scope="module")
def board():
    with Board([*(on_port(name, *case) for name, case in CASES.items()), *SLOW_CRYSTALS,
                *FALLBACKS, *PULSED]) as board:
        yield board


def port_control(panel, name, value=None):
    return panel.board.control(panel.spec.gpio.label, name, value)


@pytest.mark.parametrize("name", [
    *(pytest.param(name, marks=[] if case in QUICK else [pytest.mark.slow])
      for name, case in CASES.items()),
    *(pytest.param(spec.name, marks=pytest.mark.slow) for spec in SLOW_CRYSTALS)])
def test_words_go_by_the_port_exactly_and_with_no_strobe_too_short(board, name):
    panel = board[name]
    with driven(panel) as kms:
        show_frame_and_windows(panel, kms, WINDOWS)
        # Where no data line moves, only the driver's padding fills the cycle.
        white = pictures.solid(*panel.size, 255)
        port_control(panel, "calls", 0)
        port_control(panel, "writes", 0)
        sent = cost(panel, lambda: kms.show(white))
        panel.assert_shows(white, settle=False)
        assert port_control(panel, "calls") < sent.pixels < port_control(panel, "writes")
        assert panel.attribute("panel_answer") == "ok"
    assert complaints(panel) == []


@each(FALLBACKS)
def test_the_port_is_left_alone_if_the_tree_says_so_or_the_lines_are_on_two_chips(board, name):
    panel = board[name]
    with driven(panel) as kms:
        show_frame_and_windows(panel, kms, windows=[])
    assert port_control(panel, "writes") == board.control(OTHER_CHIP.label, "writes") == 0


@pytest.mark.parametrize("pi, bunches", [("pi3", False), ("pi4", True), ("pi5", True)])
def test_a_pulse_that_a_delay_times_is_caught_unless_it_is_read_back(board, pi, bunches):
    """On RD, since two of a Pi 5's writes are far enough apart for WR. Other rules break too."""
    panel = board[f"{pi}_pulsed"]

    def is_too_short(delay_ns, reads_back):
        port_control(panel, "pulse_ns", delay_ns)
        port_control(panel, "pulse_reads_back", reads_back)
        panel.model.clear_violations()
        port_control(panel, "pulse", panel.spec.wires["rd"][1])
        return "strobe" in panel.model.rules_broken()

    with panel.bound():
        panel.settle()
        panel.model.assert_clean()
        assert is_too_short(100, reads_back=False) == bunches
        assert not is_too_short(100, reads_back=True)


@pytest.mark.parametrize("pi", ["pi3", "pi5"])
def test_a_write_to_a_line_that_is_not_the_panels_is_flagged(board, pi):
    panel = board[f"{pi}_pulsed"]
    wr, backlight = (1 << panel.spec.wires[signal][1] for signal in ("wr", "backlight"))
    with panel.bound():
        port_control(panel, "poke", SET[pi] << 32 | wr)
        with pytest.raises(KernelFault, match=f"lines {backlight:#x}, which no panel"):
            port_control(panel, "poke", SET[pi] << 32 | wr | backlight)
    with pytest.raises(KernelFault, match=f"lines {wr:#x}, which no panel"):
        port_control(panel, "poke", SET[pi] << 32 | wr)
