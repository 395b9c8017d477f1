# SPDX-License-Identifier: GPL-2.0-only
"""A panel beside a busy neighbour on its SPI bus: another panel, or a device of another kind."""
from pathlib import Path

import numpy as np
import pytest

from bench import workloads
from board import Board, Gpio, Spec, SpiHost, pictures
from system.playback import slow

PROFILES = ["pi4", slow("pi5")]


def pair(profile):
    """They share D/C on a Pi 4, and have one each on a Pi 5."""
    shared = {"host": SpiHost(f"{profile}_spi", profile=profile), "gpio": Gpio(f"{profile}_gpio")}
    return [Spec(f"{profile}_sprites", "wf0200", "spi4", **shared),
            Spec(f"{profile}_video", "wf0200", "spi4", cs=1, **shared,
                 pins={"reset": 17, "backlight": 13, "dc": 25 if profile == "pi4" else 24})]


def others(profile):
    """A touch controller, and a device that holds the bus for 3.3 ms with 4,096 bytes."""
    return f"""&{profile}_spi {{
        touch@2 {{ compatible = "rohm,dh2228fv"; reg = <2>; spi-max-frequency = <2000000>; }};
        busy@3 {{ compatible = "rohm,dh2228fv"; reg = <3>; spi-max-frequency = <10000000>; }};
    }};"""


@pytest.fixture(scope="module")
def board():
    three_line = Spec("three_line", "wf0200", "spi3", host=SpiHost("three_spi", profile="pi4"))
    with Board([*pair("pi4"), *pair("pi5"), three_line],
               dts="".join(map(others, ["pi4", "pi5", "three"]))) as board:
        yield board


def neighbour(panel, chip_select, arguments):
    program = panel.board.compile(Path(__file__).with_name("spi_neighbour.c"))
    # From a copy, since reading the share lets the guest's clock leap.
    panel.board.run(f"cp {program} /tmp")
    return f"/tmp/spi_neighbour /dev/spidev{panel.device[3:-1]}{chip_select} {arguments}"


def twenty_sprites(count):
    frames = [workloads.backdrop(240, 320).copy() for _ in range(count)]
    for step, frame in enumerate(frames):
        for index in range(20):
            x, y = 8 + index % 4 * 58 + 2 * step, 6 + index // 4 * 62 + index % 4 * 5 + step
            frame[y:y + 12, x:x + 12] = pictures.noise(12, 12, index)
    return frames


def update_ms(kms, buffers):
    """Once the bus is what holds flips up, each waits for the update before it."""
    return np.diff([flip.done_ns for flip in kms.flip(buffers)])[1:] / 1e6


class Scene:
    def __init__(self, kms):
        self.sprite_frames = twenty_sprites(4)
        self.sprites = [kms.buffer(frame) for frame in self.sprite_frames] * 3
        self.whole = [kms.buffer(frame) for frame in workloads.noise(240, 320, 2)] * 4
        kms.flip(self.sprites)


@pytest.mark.parametrize("profile", PROFILES)
def test_beside_another_panels_video_sprites_keep_the_refresh_rate(board, profile):
    panel, other = board[f"{profile}_sprites"], board[f"{profile}_video"]
    touch = neighbour(panel, 2, 150)
    video = workloads.noise(240, 320, 2)
    with panel.bound(), other.bound(), panel.client() as kms, other.client() as player:
        scene, buffers = Scene(kms), [player.buffer(frame) for frame in video]
        player.flip(buffers)
        playing = player.start_flipping(buffers * 25)
        sprites_ms = update_ms(kms, scene.sprites)
        whole_ms = update_ms(kms, scene.whole)
        flipping = kms.start_flipping(scene.whole + scene.sprites)
        touch_us = int(board.run(touch))
        assert flipping.wait() == playing.wait() == 0
        panel.assert_shows(scene.sprite_frames[-1])
        other.assert_shows(video[-1])
    # Alone, a whole frame takes 20 to 25 ms.
    assert sprites_ms.max() < 35 < whole_ms.min() and sprites_ms.mean() < 18
    assert 500 < touch_us < 5000
    panel.model.assert_clean()
    other.model.assert_clean()


@pytest.mark.parametrize("profile", PROFILES)
def test_beside_another_busy_device_windows_are_few_until_it_stops(board, profile):
    panel = board[f"{profile}_sprites"]

    def windows_a_frame():
        panel.settle()
        before = panel.statistics()["windows"]
        kms.flip(scene.sprites)
        panel.settle()
        return (panel.statistics()["windows"] - before) / len(scene.sprites)

    with panel.bound(), panel.client() as kms:
        scene = Scene(kms)
        assert windows_a_frame() > 10
        with board.start("exec " + neighbour(panel, 3, "99000 4096")):
            whole_ms = update_ms(kms, scene.whole)
            sprites_ms = update_ms(kms, scene.sprites)
            assert windows_a_frame() < 6
        kms.flip(scene.sprites * 2)
        assert windows_a_frame() > 10
        panel.assert_shows(scene.sprite_frames[-1])
    assert 30 < whole_ms.min() and whole_ms.max() < 100
    assert sprites_ms.max() <= whole_ms.max()
    panel.model.assert_clean()


def test_an_update_that_a_busy_device_surprises_gives_its_windows_up(board):
    """All of its windows would take as long as three whole frames."""
    panel = board["pi5_sprites"]
    with panel.bound(), panel.client() as kms:
        scene = Scene(kms)
        with board.start("exec " + neighbour(panel, 3, "99000 4096")):
            board.sleep(0.1)
            sprites_ms = np.diff([flip.done_ns for flip in kms.flip(scene.sprites[:4])]) / 1e6
            panel.assert_shows(scene.sprite_frames[-1])
            whole_ms = update_ms(kms, scene.whole)
        assert panel.statistics()["errors"] == 0
    assert sprites_ms.max() < 2 * whole_ms.mean()
    panel.model.assert_clean()


@pytest.mark.slow
def test_on_3_lines_a_busy_device_does_not_make_frames_ever_slower(board):
    panel = board["three_line"]
    with panel.bound(), panel.client() as kms:
        scene = Scene(kms)
        with board.start("exec " + neighbour(panel, 3, "99000 4096")):
            whole_ms = update_ms(kms, scene.whole * 3)
    # Alone, a frame takes 22 ms.
    assert 40 < whole_ms.mean() and whole_ms.max() < 100
    panel.model.assert_clean()
