# SPDX-License-Identifier: GPL-2.0-only
"""The 8080 bus on GPIO chips of each kind, and the WF52Q's clocks and pins."""
import numpy as np
import pytest

from board import Board, Gpio, Spec, pictures
from board.probes import calls_to
from models import Glass
from system.exercise import assert_exact, complaints, cost, driven, show_frame_and_windows

# D/C and CS around a window's three commands, and the cycles of those.
WINDOW_CALLS = 200
CRYSTALS = (2_500_000, 6_500_000, 10_000_000)
SMALL = Glass(24, 20)

NATIVE, EXPANDER = Gpio("native", "multiple"), Gpio("expander", "sleeping")
SPECS = [
    # Write-only, so that no health poll adds to the calls that are counted.
    Spec("several_8", "wf0200", "8080-8", unwired="rd", gpio=Gpio("several_8_gpio", "multiple")),
    Spec("several_18", "wf0200", "8080-18", unwired="rd", gpio=Gpio("several_18_gpio", "multiple")),
    Spec("single", "wf0200", "8080-16", unwired="rd"),
    Spec("scattered", "wf0200", "8080-8", gpio=NATIVE,
         pins={"db1": (EXPANDER, 7), "db2": (EXPANDER, 0), "db5": (EXPANDER, 3), "db7": 31}),
    Spec("expander_only", "st7789v", "8080-8", gpio=Gpio("alone", "sleeping"), glass=Glass(41, 33)),
    Spec("direct", "st7789v", "8080-8", glass=SMALL),
    Spec("indirect", "st7789v", "8080-8", glass=SMALL, props={"gpiolib-only": True}),
    # GPIO_ACTIVE_LOW | GPIO_OPEN_DRAIN
    Spec("open_drain", "st7789v", "8080-8", glass=SMALL,
         props={"wr-gpios": "<&open_drain_gpio 6 7>"}),
    Spec("no_rd", "h020a4", "8080-16", unwired="rd"),
    Spec("no_cs", "wf0200", "8080-9", unwired="cs"),
    Spec("ili9488", "wf35u", "8080-18"),
    Spec("bar", "wf52q", "8080-16", wired="reset backlight lr ud"),
    *(Spec(f"crystal_{hz}", "wf52q", "8080-16", props={"solomon,crystal-hz": hz},
           model={"crystal_hz": hz}) for hz in CRYSTALS),
    Spec("wrong_guess", "wf52q", "8080-16", model={"start_line": 88}),
    Spec("corrected", "wf52q", "8080-16", model={"start_line": 88},
         props={"solomon,start-line": 72}),
]


@pytest.fixture(scope="module")
def board():
    with Board(SPECS, cmdline="watchdog_thresh=1") as board:
        yield board


def calls_for(panel, kms, image):
    """The GPIO chip's calls for a change from the image's opposite, in every pixel."""
    kms.show(~image)
    panel.settle()
    panel.board.control(panel.spec.gpio.label, "calls", 0)
    sent = cost(panel, lambda: kms.show(image))
    assert sent.pixels == image.size // 3
    panel.assert_shows(image)
    return panel.board.control(panel.spec.gpio.label, "calls")


@pytest.mark.parametrize("name, words_per_pixel", [("several_8", 2), ("several_18", 1)])
def test_two_calls_a_word_where_a_chip_sets_several_lines(board, name, words_per_pixel):
    panel = board[name]
    with driven(panel) as kms:
        calls = calls_for(panel, kms, pictures.noise(*panel.size))
    assert calls <= 2 * words_per_pixel * 240 * 320 + WINDOW_CALLS


def test_only_lines_that_change_are_touched_elsewhere(board):
    panel = board["single"]
    image = pictures.noise(*panel.size)
    words = pictures.pack(image, "rgb565").ravel()
    changes = np.unpackbits((words[1:] ^ words[:-1]).view(np.uint8)).sum()
    with driven(panel) as kms:
        calls = calls_for(panel, kms, image)
    assert 0 <= calls - changes - 2 * len(words) <= WINDOW_CALLS


@pytest.mark.parametrize("name", ["scattered", "expander_only"])
def test_lines_on_an_expander_that_sleeps(board, name):
    assert_exact(board[name])
    assert board.control("expander" if name == "scattered" else "alone", "calls") > 1000


@pytest.mark.parametrize("name, through_gpiolib", [
    ("direct", False), ("indirect", True), ("open_drain", True)])
def test_gpiolib_is_passed_by_only_where_that_is_allowed(board, name, through_gpiolib):
    panel = board[name]
    with calls_to(board, "gpiod_set_array_value_cansleep") as calls, panel.bound():
        panel.settle()
    assert bool(calls) == through_gpiolib


def test_the_picture_is_exact_through_gpiolib(board):
    assert_exact(board["indirect"], windows=[(1, 2, 3, 5)])


def test_other_tasks_run_during_a_frame(board):
    panel = board["ili9488"]
    with driven(panel) as kms:
        buffers = [kms.buffer(pictures.noise(*panel.size, seed)) for seed in range(3)]
        kms.flip(buffers[0])
        began = board.now_ns
        with board.start(f"while usleep 1000; do echo >{panel.controls}/mark; done"):
            kms.flip(buffers[1:])
            panel.settle()
    writes = [each.time_ns for each in panel.model.commands
              if each.pixels and each.time_ns > began]
    frame_ns = writes[1] - writes[0]
    ticks = [time for time, _ in panel.marks if writes[0] < time < writes[1]]
    assert frame_ns > 40e6 and max(np.diff([writes[0], *ticks, writes[1]])) < 20e6


@pytest.mark.parametrize("name, answer", [
    ("no_rd", "unreadable"), ("no_cs", "ok"), ("ili9488", "ok"), ("bar", "ok")])
def test_the_id_is_read_where_rd_is_wired(board, name, answer):
    panel = board[name]
    with driven(panel) as kms:
        show_frame_and_windows(panel, kms)
        assert panel.attribute("panel_answer") == answer
    assert complaints(panel) == []


def test_wf52q_holds_lr_and_ud_high(board):
    panel = board["bar"]
    with driven(panel) as kms:
        show_frame_and_windows(panel, kms, windows=[])
        lines = board.run(f"grep -A32 {panel.spec.gpio.label} /sys/kernel/debug/gpio")
    for pin in "lr", "ud":
        line = next(line for line in lines.splitlines() if f"|{pin} " in line)
        assert "out hi" in line


@pytest.mark.parametrize("hz", CRYSTALS)
def test_wf52q_clocks_follow_the_crystal(board, hz):
    panel = board[f"crystal_{hz}"]
    with driven(panel) as kms:
        show_frame_and_windows(panel, kms, windows=[])
        assert panel.model.refresh_hz == pytest.approx(60, rel=0.01)


def test_wf52q_start_line_corrects_a_wrong_guess(board):
    panel = board["wrong_guess"]
    image = pictures.noise(*panel.size)
    with driven(panel) as kms:
        kms.show(image)
        # Too small a value cuts the top off and leaves a black band at the bottom.
        panel.assert_shows(np.vstack([image[4:], pictures.solid(480, 4, 0)]))
    assert_exact(board["corrected"], windows=[])
