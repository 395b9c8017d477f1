# SPDX-License-Identifier: GPL-2.0-only
"""Looking at a panel changes nothing, and a screenshot has what it shows."""
import json

import numpy as np
import pytest
from PIL import Image

from board import Board, Spec, pictures
from board.vexpress import Vexpress
from models import Glass, on_the_wire
from system.accounts import ACCOUNTS, TFTTEST_AS_NOBODY

LOOKS = ["tfttest list", "tfttest doctor --report", "tfttest screenshot /share/shot.png"]
NO_PERMISSION = 4


@pytest.fixture(scope="module", params=["6.12", *(pytest.param(kernel, marks=pytest.mark.slow)
                                                  for kernel in ("6.1", "7.3"))])
def board(request):
    specs = [Spec(name, "st7789v", "spi4", 90, glass=Glass(40, 63))
             for name in ("console", "other")]
    with Board(specs, kernel=request.param, files=ACCOUNTS) as board:
        board["console"].bind()
        yield board


@pytest.fixture
def other(board):
    with board["other"].bound() as panel:
        yield panel


def saved(board):
    return np.asarray(Image.open(board.share / "shot.png"))


def screenshot(panel):
    panel.board.run(f"tfttest screenshot -d {panel.device} /share/shot.png")
    return saved(panel.board)


def test_looking_sends_nothing_to_a_blanked_panel_or_an_unused_one(board, other):
    console = board["console"]
    console.blank()
    console.settle()
    before = [(panel.model.counters(), len(panel.model.events)) for panel in board]
    for command in [*LOOKS, f"true <{console.card}"]:
        board.run(command, check=False)
    listed = json.loads(board.run("tfttest list --json"))["devices"]
    refusal = board.run("tfttest screenshot /share/shot.png", check=False)
    board.sleep(0.5)

    assert [(panel.model.counters(), len(panel.model.events)) for panel in board] == before
    assert [round(device["connectors"][0]["refresh_hz"]) for device in listed] == [59, 59]
    assert refusal.status == 1 and "is off" in refusal
    console.blank(False)
    assert console.model.lit


@pytest.mark.parametrize("name", ["console", "other"])
def test_a_panel_that_was_off_goes_off_for_good_after_a_pattern(board, other, name):
    panel, image = board[name], pictures.noise(*other.size)
    if name == "console":
        panel.blank()
    seen = len(panel.model.events)
    board.run(f"tfttest pattern -t 0 -d {panel.device}; sleep 1")
    assert [each.level for each in panel.model.events[seen:] if each.name == "backlight"] == [1, 0]

    if name == "console":
        panel.blank(False)
    panel.fb_write(image)
    board.sleep(1)
    panel.assert_shows(image)


def test_what_was_drawn_on_fbdev_comes_back_after_a_program(other):
    image = pictures.noise(*other.size)
    with other.client() as kms:
        kms.show(~image)
        other.fb_write(image)
        other.assert_shows(~image)
    other.assert_shows(image)


@pytest.mark.parametrize("format, options", [
    ("xrgb8888", {}), ("argb8888", {"pitch": 512}), ("rgb565", {"pan": (5, 3)})])
def test_a_screenshot_has_a_running_programs_picture(other, format, options):
    (x, y), (width, height) = options.get("pan", (0, 0)), other.size
    image = pictures.noise(width + x, height + y)
    with other.client() as kms:
        kms.show(image, format, **options)
        shown = image[y:, x:]
        assert np.array_equal(screenshot(other),
                              on_the_wire(shown, "r5g6b5") if format == "rgb565" else shown)
        kms.show(~image, format, **options)
        other.assert_shows(~shown)


def test_a_screenshot_of_moving_pictures_is_one_of_them(board, other):
    images = [pictures.noise(*other.size, seed) for seed in range(2)]
    with other.client() as kms:
        buffers = [kms.buffer(images[0]), kms.buffer(images[1])]
        kms.flip(buffers[0])
        with kms.start_flipping(buffers * 100) as flipping:
            shot = screenshot(other)
            assert any(np.array_equal(shot, image) for image in images)
            assert flipping.running


def test_a_report_can_have_a_screenshot_of_the_console(board):
    console = board["console"]
    board.run("echo Hello >/dev/tty1; usleep 200000")
    report = board.run(f"tfttest doctor -d {console.device} --report --screenshot /share/shot.png")
    assert "Screenshot: /share/shot.png" in report and report.endswith("```\n")
    assert saved(board).any()
    console.assert_shows(saved(board))


def test_only_root_takes_a_screenshot(board):
    board.run(f"chmod 666 {board['console'].card}")
    refusal = board.run(f"{TFTTEST_AS_NOBODY} screenshot /tmp/shot.png", check=False)
    assert refusal.status == NO_PERMISSION and "sudo" in refusal


@pytest.mark.slow
def test_the_same_holds_behind_a_socs_display_controller():
    def backlight():
        return [level for _, line, level in board.line_changes("gpio") if line == 18]

    with Vexpress("wf35u", ["rotate=90"]) as board:
        with board.start("tfttest pattern --save /share/card.png") as job:
            job.wait_for("Showing ")
            board.run("tfttest screenshot /share/shot.png")
        assert np.array_equal(saved(board), Image.open(board.share / "card.png"))

        board.run("echo 4 >/sys/class/graphics/fb0/blank")
        before = backlight()
        for command in LOOKS:
            board.run(command, check=False)
        connector, = json.loads(board.run("tfttest list --json"))["devices"][0]["connectors"]
        assert [connector[key] for key in ("width", "height", "refresh_hz")] == [320, 480, None]
        assert backlight() == before and before[-1] == 0

        board.run("tfttest pattern -t 0; sleep 1")
        assert len(backlight()) > len(before) and backlight()[-1] == 0
