# SPDX-License-Identifier: GPL-2.0-only
"""The RGB modules and touch, from their shipped overlays, behind mainline's pl111."""
import json
import re

import numpy as np
import pytest

from board import bitbang
from board.parts import Supply
from board.rgb import assert_set_up_by_the_rules
from board.vexpress import TOUCH, Vexpress
from models import Panel, assert_same_picture
from models.pictures import load_picture

WIDTH, HEIGHT = 800, 480
RIGHT, BOTTOM = WIDTH - 1, HEIGHT - 1
# Clockwise from the top left.
CORNERS = [(0, 0), (RIGHT, 0), (RIGHT, BOTTOM), (0, BOTTOM)]
FIRST_FINGER_COLOUR = (255, 0, 0)
UD_PIN, RL_PIN = 19, 26


@pytest.fixture(scope="module")
def wf102():
    with Vexpress("wf102", ["rotate=90"]) as board:
        yield board


@pytest.fixture(scope="module")
def wf35u():
    with Vexpress("wf35u") as board:
        yield board


class TouchClient:
    """tfttest touch, which reports where on its upright picture the fingers are."""

    def __init__(self, board):
        self.board, self._seen = board, 1
        self._job = board.start("tfttest touch --json 2>/dev/null")
        ready = json.loads(self._job.wait_for("ready"))
        self.size = ready["width"], ready["height"]

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.board.touch({})
        self._job.stop()

    def touch(self, fingers):
        """The events that this state of the sensor causes, as (event, finger, x, y)."""
        self.board.touch(fingers)
        self.board.sleep(0.2)
        lines = self._job.output.splitlines()
        events, self._seen = map(json.loads, lines[self._seen:]), len(lines)
        return [(each["event"], each["finger"], each["x"], each["y"]) for each in events]


def assert_shows_pattern(board, size, rotation=0):
    with board.start("tfttest pattern --save /share/saved.png") as job:
        job.wait_for("Showing ")
        screen = board.screendump()
    assert screen.shape[1::-1] == size
    assert_same_picture(screen, np.rot90(load_picture(board.share / "saved.png"), -rotation // 90))


def marker_is_at(board, x, y):
    """Whether the cross of the first finger's marker reaches inwards from this corner."""
    screen = board.screendump()
    return (screen[[y, y, abs(y - 20)], [x, abs(x - 20), x]] == FIRST_FINGER_COLOUR).all()


def assert_corners_land(board, rotation, sensed=lambda x, y: (x, y)):
    """sensed: what the sensor reports for a finger on the pixel that is scanned out at x, y."""
    with TouchClient(board) as client:
        right, bottom = client.size[0] - 1, client.size[1] - 1
        upright = [(0, 0), (right, 0), (right, bottom), (0, bottom)]
        for index, (x, y) in enumerate(CORNERS):
            corner = upright[(index - rotation // 90) % 4]
            assert not marker_is_at(board, x, y)
            assert client.touch({0: sensed(x, y)}) == [("down", 0, *corner)]
            assert marker_is_at(board, x, y)
            assert client.touch({}) == [("up", 0, *corner)]


def levels(board):
    return {line: level for _, line, level in board.line_changes("gpio")}


def test_wf102_shows_the_pattern_turned_by_its_orientation(wf102):
    assert_shows_pattern(wf102, (WIDTH, HEIGHT), 90)


def test_wf102_is_described_to_clients(wf102):
    [device] = json.loads(wf102.run("tfttest list --json"))["devices"]
    [connector] = device["connectors"]
    assert device["driver"] == "pl111"
    wanted = {"width": 800, "height": 480, "refresh_hz": 60, "width_mm": 222, "height_mm": 132,
              "rotation": 90}
    assert {name: connector[name] for name in wanted} == wanted


def test_touched_corners_land_on_what_the_turned_picture_shows_there(wf102):
    assert_corners_land(wf102, 90)


def test_five_fingers_arrive_move_and_lift_one_by_one(wf102):
    def upright(event, fingers):
        return [(event, finger, y, RIGHT - x) for finger, (x, y) in fingers.items()]

    fingers = {finger: (100 + 150 * finger, 50 + 90 * finger) for finger in range(5)}
    moved = {finger: (x + 7, y - 9) for finger, (x, y) in fingers.items()}
    with TouchClient(wf102) as client:
        assert client.touch(fingers) == upright("down", fingers)
        assert client.touch(moved) == upright("move", moved)
        for finger in (1, 4, 0, 3, 2):
            lifted = {finger: moved.pop(finger)}
            assert client.touch(moved) == upright("up", lifted)


def test_tracking_resumes_after_a_failed_i2c_read(wf102):
    with TouchClient(wf102) as client:
        assert client.touch({0: (RIGHT, 10)}) == [("down", 0, 10, 0)]
        wf102.fail_touch_reads(1)
        assert client.touch({0: (RIGHT, 20)}) == []
        assert any("Unable to fetch data" in line for line in wf102.log)
        assert client.touch({0: (RIGHT, 30)}) == [("move", 0, 30, 0)]
        assert client.touch({}) == [("up", 0, 30, 0)]


def test_a_lost_release_keeps_the_finger_down_until_the_next_tap(wf102):
    """A limit of mainline's driver, which docs/panels/wf102.md describes."""
    with TouchClient(wf102) as client:
        client.touch({0: (RIGHT, 10)})
        wf102.fail_touch_reads(1)
        assert client.touch({}) == []
        assert client.touch({}) == []
        assert client.touch({0: (RIGHT, 40)}) == [("move", 0, 40, 0)]
        assert client.touch({}) == [("up", 0, 40, 0)]


@pytest.mark.parametrize("name", ["wf102", "wf35u"])
def test_doctor_finds_no_fault(request, name):
    findings = request.getfixturevalue(name).run("tfttest doctor")
    assert "ok    DRM device" in findings and "Remedy" not in findings
    assert bool(re.search("(ok|note) +touch: ", findings)) == (name == "wf102")


def test_touch_works_although_the_chip_is_silent_at_first(wf102):
    """The model starts anew, and this time its driver is there to ask at once."""
    wf102.run(f"cd {TOUCH}/driver; echo i2c-touch >unbind; echo i2c-touch >bind; sleep 1")
    assert_corners_land(wf102, 90)


def test_doctor_brings_back_a_touch_chip_that_was_silent_for_longer(wf102):
    wf102.run("rmmod edt_ft5x06")
    assert "FAULT touch: edt-ft5x06 is not loaded" in wf102.run("tfttest doctor", check=False)
    wf102.fail_touch_reads(100)
    wf102.run("modprobe edt_ft5x06; sleep 1")
    wf102.fail_touch_reads(0)
    findings = wf102.run("tfttest doctor", check=False)
    assert findings.status == 1 and re.search("FAULT touch: .* did not answer", findings)
    wf102.run(re.search("Remedy: run '(.*?)'", findings)[1].replace("sudo ", "") + "; sleep 1")
    assert_corners_land(wf102, 90)


@pytest.mark.slow
def test_nothing_is_announced_on_a_panel_without_power():
    with Vexpress("wf102", parts=[Supply("rail")],
                  overlay="&{/panel} { avdd-supply = <&rail>; };") as board:
        board.control("rail", "fail_at", 1)
        board.run("echo 4 >/sys/class/graphics/fb0/blank")
        output = board.run("tfttest pattern -t 0", check=False)
        assert output.status == 1 and "supply fails" in output and "Showing" not in output

        board.control("rail", "fail_at", 1)
        board.run("cd /sys/class/graphics/fb0; echo 4 >blank; echo 0 >blank")
        assert "FAULT transfers: its supply" in board.run("tfttest doctor", check=False)


def test_wf35u_shows_the_pattern(wf35u):
    assert_shows_pattern(wf35u, (320, 480))


def test_wf35u_is_set_up_over_spi_gpio(wf35u):
    model = Panel("wf35u", "dpi", wired={"reset", "backlight", "cs"})
    model.feed(bitbang.trace_of(wf35u.line_changes("gpio"), sda=10, scl=11, cs=26, reset=27,
                                backlight=18))
    assert model.awake and model.display_on and model.lit
    assert model.dpi == (True, False, False, 18, False, False, False, False, 8, 10, 72, 48)
    assert_set_up_by_the_rules(model)


@pytest.mark.slow
@pytest.mark.parametrize("rotation", [0, 180, 270])
def test_picture_and_touches_at_the_other_rotations(rotation):
    with Vexpress("wf102", [f"rotate={rotation}"]) as board:
        assert_shows_pattern(board, (WIDTH, HEIGHT), rotation)
        assert_corners_land(board, rotation)


@pytest.mark.slow
@pytest.mark.parametrize("parameters, sensed", [
    ("", lambda x, y: (RIGHT - x, BOTTOM - y)),
    ("invx", lambda x, y: (x, BOTTOM - y)),
])
def test_a_reversed_scan_turns_nothing_twice(parameters, sensed):
    """The glass shows the first pixel scanned out in its bottom right corner."""
    with Vexpress("wf102", f"rotate=180,reverse-scan,{parameters}") as board:
        assert (levels(board).get(UD_PIN), levels(board).get(RL_PIN, 0)) == (1, 0)
        assert_shows_pattern(board, (WIDTH, HEIGHT))
        assert_corners_land(board, 0, sensed)


@pytest.mark.slow
def test_swap_and_invert_put_a_turned_sensor_right():
    with Vexpress("wf102", "rotate=90,swapxy,invy,sizex=480,sizey=800") as board:
        assert_corners_land(board, 90, lambda x, y: (y, RIGHT - x))


@pytest.mark.slow
def test_the_picture_returns_after_the_panel_driver_is_reloaded():
    with Vexpress("wf102") as board:
        board.run("rmmod tftdrm_wf102; [ ! -e /sys/class/drm/card0 ]")
        board.run("modprobe tftdrm_wf102; echo 10020000.clcd >/sys/bus/amba/drivers_probe")
        board.wait_for_path("/sys/class/graphics/fb?")
        assert_shows_pattern(board, (WIDTH, HEIGHT))
