# SPDX-License-Identifier: GPL-2.0-only
"""tfttest and the libdrm example, on the emulated board."""

import json
import re
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from board import Board, Spec, pictures
from system.accounts import ACCOUNTS, TFTTEST_AS_NOBODY, VIDEO_GROUP

TOP = Path(__file__).resolve().parents[3]
FAILED, NO_DEVICE, NO_PERMISSION, BUSY, BAD_FILE = 1, 3, 4, 5, 6
SIGINT_EXIT = 130
WORKLOADS = ["noise", "static", "sprites", "dashboard", "scroll", "video"]
SLEEP_IN = 0x10
SPI_HZ = 62_500_000


@pytest.fixture(scope="module")
def board():
    specs = [Spec("panel", "wf0200", "spi4", props={"spi-max-frequency": SPI_HZ}),
             Spec("turned", "wf0200", "spi4", rotation=90)]
    with Board(specs, modules=["vgem", "evdev", "uinput"], available=["vkms"],
               files=ACCOUNTS) as board:
        yield board


@pytest.fixture
def panel(board):
    """With a known picture in the console's framebuffer, which tfttest must put back."""
    panel = board["panel"]
    with panel.bound():
        pixels = pictures.pack(before(panel), "rgb565").tobytes()
        board.run(f"cat {board.put('before', pixels)} > {panel.fb}")
        panel.assert_shows(before(panel))
        yield panel
        panel.model.assert_clean()


def before(panel):
    return pictures.noise(*panel.size, 1)


def saved(board):
    return np.asarray(Image.open(board.share / "saved.png"))


def start(board, arguments):
    job = board.start(f"tfttest {arguments}")
    job.wait_for("Showing ")
    return job


def refused(board, command, status):
    output = board.run(command, check=False)
    assert output.status == status, output
    assert output.startswith("tfttest: ") and len(output.splitlines()) == 1
    return output


@pytest.mark.parametrize("form", ["xrgb8888", "argb8888", "rgb565"])
def test_picture_is_complete_when_announced(board, panel, form):
    image = pictures.noise(*panel.size, 2)
    Image.fromarray(image).save(board.share / "in.png")
    job = start(board, f"show /share/in.png -f {form} --save /share/saved.png")
    panel.model.assert_shows(image)
    panel.model.assert_shows(saved(board))
    assert job.stop() == 0


@pytest.mark.parametrize("signal", ["INT", "TERM", "HUP"])
def test_signal_restores_the_screen(board, panel, signal):
    # While the card is open elsewhere, older kernels do not bring the console back themselves.
    job = start(board, "pattern --save /share/saved.png")
    holder = board.start(f"sleep 1000 < {panel.card}")
    panel.assert_shows(saved(board))
    assert job.stop(signal) == 0
    panel.assert_shows(before(panel))
    holder.stop()


def test_time_runs_out(board, panel):
    started = board.now_ns
    board.run("tfttest pattern -t 1.5")
    assert 1.5e9 < board.now_ns - started < 2.5e9
    panel.assert_shows(before(panel))


def test_display_that_was_off_is_off_again(board):
    panel = board["panel"]
    panel.bind().blank()
    assert not panel.model.lit
    job = start(board, "pattern")
    assert panel.model.lit
    seen = len(panel.model.commands), len(panel.model.events)
    assert job.stop("INT") == 0
    assert SLEEP_IN in [each.code for each in panel.model.commands[seen[0]:]]
    assert panel.model.events[seen[1]][1:] == ("backlight", 0) and not panel.model.lit
    panel.unbind()


@pytest.mark.parametrize("degrees", [90, 180, 270])
def test_rotate_turns_clockwise(board, panel, degrees):
    job = start(board, f"pattern --rotate {degrees} --save /share/saved.png")
    panel.assert_shows(np.rot90(saved(board), -degrees // 90))
    job.stop()


def test_list_and_the_names_of_a_device(board, panel):
    with board["turned"].bound():
        turned = board["turned"]
        devices = {entry["device"]: entry
                   for entry in json.loads(board.run("tfttest list --json"))["devices"]}
        assert [path for path in devices if devices[path]["default"]] == [panel.card]
        assert [(entry["connectors"], entry["counters"]) for entry in devices.values()
                if entry["driver"] == "vgem"] == [([], None)]
        connector, = devices[turned.card]["connectors"]
        assert (connector["width"], connector["height"], connector["rotation"]) == (320, 240, 0)
        assert connector["refresh_hz"] == pytest.approx(turned.model.refresh_hz, rel=0.01)
        assert (connector["width_mm"], connector["height_mm"]) == (41, 31)
        assert devices[panel.card]["counters"]["bytes"] > 320 * 240 * 2

        card = Path(turned.card).name
        for name in [turned.card, card, card.removeprefix("card"), turned.device]:
            lines = board.run(f"tfttest list -d {name}").splitlines()
            assert lines[0] == f"{turned.card}: tftdrm on {turned.device}"
            assert "connected, 320x240 at" in lines[1]
            # Looking does not switch it on, so nothing has been sent and no clock measured.
            assert lines[2:] == ["  sent: 0 frames, 0 windows, 0 bytes, 0 errors"]
        assert "  wire: " in board.run(f"tfttest list -d {panel.card}")
        assert board.run("tfttest list -d tftdrm").startswith(panel.card)


def test_errors_leave_the_screen_alone(board, panel):
    assert "no DRM device 'card9'" in refused(board, "tfttest pattern -d card9", NO_DEVICE)
    assert "drives no display" in refused(board, "tfttest pattern -d vgem", NO_DEVICE)
    assert "no connected DP-1" in refused(board, "tfttest pattern -c DP-1", NO_DEVICE)
    assert "no touchscreen" in refused(board, "tfttest touch", NO_DEVICE)
    assert "not a PNG" in refused(board, "tfttest show /proc/version", BAD_FILE)
    assert "cannot write" in refused(board, "tfttest pattern --save /no/a.png", BAD_FILE)
    board.run(f"chown 0:{VIDEO_GROUP} {panel.card}; chmod 660 {panel.card}")
    assert "usermod -aG video" in refused(board, f"{TFTTEST_AS_NOBODY} pattern", NO_PERMISSION)
    panel.assert_shows(before(panel))


def test_other_master_is_named_and_left_alone(board, panel):
    with panel.client() as kms:
        image = pictures.noise(*panel.size, 3)
        kms.show(image)
        pid = board.run("pidof kmsclient").strip()
        assert f": kmsclient (pid {pid}) is DRM master" in refused(board, "tfttest bench", BUSY)
        board.run(f"chmod 666 {panel.card}")
        assert "another program is" in refused(board, f"{TFTTEST_AS_NOBODY} pattern", BUSY)
        assert "240x320" in board.run("tfttest list")
        panel.assert_shows(image)


def test_device_removed_during_bench(board):
    panel = board["panel"]
    panel.bind()
    job = board.start("tfttest bench sprites -t 100")
    job.wait_for("Measuring")
    board.sleep(0.2)
    panel.unbind()
    assert job.wait() == NO_DEVICE
    assert "has been removed" in job.output


@pytest.mark.parametrize("command", ["pattern -t 0", "bench static --frames 2 --json"])
def test_nothing_is_announced_on_a_dead_bus(board, command):
    host = board["turned"].spec.host.label
    with board["turned"].bound() as panel:
        board.control(host, "fail_every", 1)
        output = board.run(f"tfttest {command}", check=False)
        board.control(host, "fail_every", 0)
        assert output.status == FAILED and "because the panel's bus fails" in output
        assert "Showing" not in output and "{" not in output

        # The driver's next try is up to 1.5 s away.
        job = start(board, "pattern --save /share/saved.png")
        panel.assert_shows(saved(board), settle=False)
        assert job.stop() == 0


def test_bench_fails_if_the_bus_dies_meanwhile(board):
    host = board["turned"].spec.host.label
    with board["turned"].bound():
        job = board.start("tfttest bench sprites -t 0.5 --json")
        job.wait_for("Measuring")
        board.sleep(0.3)
        board.control(host, "fail_every", 1)
        status = job.wait()
        board.control(host, "fail_every", 0)
    assert status == FAILED and "{" not in job.output


def test_on_a_bus_that_drops_transfers_the_announcement_waits_for_the_picture(board):
    host = board["turned"].spec.host.label
    with board["turned"].bound() as panel:
        board.control(host, "fail_every", 7)
        job = start(board, "pattern noise --save /share/saved.png")
        panel.assert_shows(saved(board), settle=False)
        assert panel.statistics()["errors"] and job.stop() == 0
        board.control(host, "fail_every", 0)


def test_interrupted_bench_prints_no_json(board, panel):
    job = board.start("tfttest bench noise -t 100 --json")
    job.wait_for("Measuring")
    board.sleep(0.2)
    assert job.stop("INT") == SIGINT_EXIT
    assert "{" not in job.output
    panel.assert_shows(before(panel))


def bench(board, arguments):
    return json.loads(board.run(f"tfttest bench --json {arguments} 2>/dev/null"))


def test_bench_json(board, panel):
    report = bench(board, "--frames 10")
    documented = re.findall(r"```json\n(.*?)```", (TOP / "docs/tfttest.md").read_text(), re.S)
    example = json.loads(documented[1])
    assert report.keys() == example.keys()
    assert (report["driver"], report["width"], report["height"]) == ("tftdrm", 240, 320)

    results = {result["name"]: result for result in report["workloads"]}
    assert list(results) == WORKLOADS
    for result in results.values():
        assert result.keys() == example["workloads"][0].keys()
        assert (result["frames"], result["errors"]) == (10, 0)
        assert result["frames_per_second"] <= report["refresh_hz"] * 1.01
        latency = result["latency_ms"]
        assert 0 < latency["p50"] <= latency["p90"] <= latency["p99"] <= latency["max"]

    full = 240 * 320 * 2
    assert results["noise"]["bytes_per_frame"] == pytest.approx(full, rel=0.001)
    assert 0.9 < results["noise"]["frames_per_second"] * full * 8 / SPI_HZ <= 1
    assert results["video"]["bytes_per_frame"] == pytest.approx(full / 2, rel=0.01)
    assert results["static"]["windows_per_frame"] == 0
    assert 0 < results["sprites"]["bytes_per_frame"] < 0.03 * full
    assert results["sprites"]["frames_per_second"] == pytest.approx(report["refresh_hz"], rel=0.02)


def test_bench_table(board, panel):
    row = board.run("tfttest bench static -t 0.2").splitlines()[-1].split()
    assert row[0] == "static" and len(row) == 9
    assert float(row[1]) == pytest.approx(panel.model.refresh_hz, rel=0.02)


@pytest.mark.parametrize("rotation", [0, 90])
def test_damage_clips_cover_every_change(board, panel, rotation):
    """The driver would send less for a clip that missed something."""
    for workload in ["sprites", "dashboard", "video"]:
        command = f"tfttest bench {workload} --frames 5 --rotate {rotation} --json 2>/dev/null"
        plain, clipped = (json.loads(board.run(f"{command} {damage}"))["workloads"][0]
                          for damage in ["", "--damage"])
        assert clipped["bytes_per_frame"] == pytest.approx(plain["bytes_per_frame"], rel=0.02)


def test_works_on_another_driver(board):
    board.run("modprobe vkms")
    report = bench(board, "-d vkms sprites --frames 3")
    # The tree's panels are not bound, and this display must not be taken for one of them.
    output = refused(board, "tfttest pattern -t 0.1", NO_DEVICE)
    board.run("rmmod vkms")
    assert "the panel has no DRM device" in output
    assert (report["driver"], report["connector"]) == ("vkms", "Virtual-1")
    assert report["workloads"][0]["bytes_per_frame"] is None


def test_paints_a_file_while_the_panel_is_not_up(board):
    board.run("tfttest pattern --size 32x24 --save /share/saved.png")
    card = saved(board)
    assert card.shape[:2] == (24, 32)
    board.run("tfttest show /share/saved.png --size 32x24 --save /share/saved.png")
    assert np.array_equal(saved(board), card)


def test_single_touch_screen_with_its_own_range(board, panel):
    program = board.compile(Path(__file__).with_name("resistive_touchscreen.c"))
    board.run("mkfifo /tmp/reports")
    screen = board.start(f"{program} <> /tmp/reports")
    screen.wait_for("Ready")
    job = start(board, "touch --json --rotate 90 --save /share/saved.png")
    board.run(r"printf '1 0 0\n0 0 0\n1 4095 4095\n1 1024 2048\n' > /tmp/reports")
    board.sleep(0.2)
    panel.settle()
    glass = panel.model.picture()
    assert tuple(glass[160, 60]) == (255, 0, 0)

    # More than the kernel queues, while tfttest cannot read: the release must still arrive.
    board.run("kill -STOP $(pidof tfttest); (seq -f '1 %g 9' 999; echo 0 9 9) > /tmp/reports")
    board.sleep(0.2)
    board.run("kill -CONT $(pidof tfttest)")
    board.sleep(0.2)
    screen.stop()
    assert job.wait() == NO_DEVICE
    events = [(event["event"], event["x"], event["y"]) for event in
              map(json.loads, re.findall(r'\{.*"finger".*\}', job.output))]
    assert events[:4] == [("down", 0, 239), ("up", 0, 239), ("down", 319, 0), ("move", 160, 179)]
    assert events[-1][0] == "up"


def test_example(board, panel):
    program = board.compile(TOP / "examples" / "minimal.c", ["libdrm"])
    board.run("mkfifo /tmp/keys")
    job = board.start(f"{program} {panel.card} <> /tmp/keys")
    job.wait_for("Press Enter")
    expected = np.full((320, 240, 3), (0, 0, 255), np.uint8)
    expected[-32:, -32:] = (255, 255, 0)
    panel.assert_shows(expected)
    board.run("echo > /tmp/keys")
    assert job.wait() == 0
    panel.assert_shows(before(panel))
