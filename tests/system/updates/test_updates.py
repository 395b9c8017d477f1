# SPDX-License-Identifier: GPL-2.0-only
"""What an update costs and when it comes, however a desktop lays out its buffers."""
import errno
from pathlib import Path

import pytest

from bench import workloads
from board import Board, Spec, pictures
from system.playback import events_per_second, play, rare_request, slow_but

SPECS = [
    Spec("fast", "wf0200", "spi4"),
    Spec("turned", "wf0200", "spi3", rotation=90),
    Spec("slow", "h020a4", "spi4", rotation=180),
    Spec("wf35u", "wf35u", "spi3", rotation=270),
    Spec("wf52q", "wf52q", "8080-16"),
]
ON_SPI = [each for each in SPECS if each.on_spi]
EACH_PANEL = slow_but(SPECS, "turned")
TOUCH_CONTROLLERS = "".join(f"""
    &{each.host.label} {{
        touch@1 {{ compatible = "rohm,dh2228fv"; reg = <1>; spi-max-frequency = <2000000>; }};
    }};""" for each in ON_SPI)


@pytest.fixture(scope="module")
def board():
    with Board(SPECS, dts=TOUCH_CONTROLLERS) as board:
        yield board


@pytest.fixture
def panel(board, name):
    panel = board[name].bind()
    yield panel
    board.run(f"echo {panel.device} >{panel.sysfs}/driver/unbind", timeout=60)
    panel.model.assert_clean()


@pytest.mark.parametrize("name", slow_but(ON_SPI, "fast"))
def test_a_neighbour_on_the_bus_waits_under_5_ms(board, panel):
    program = board.compile(Path(__file__).parents[1] / "buses/spi_neighbour.c")
    frames = workloads.noise(*panel.size, 4)
    with panel.client() as kms:
        kms.show(frames[-1])
        buffers = [kms.buffer(frame) for frame in frames]
        panel.settle()
        panel.model.watch(frames, panel.spec.rotation)
        flipping = kms.start_flipping(buffers * 10)
        longest_us = int(board.run(f"{program} /dev/spidev{panel.device[3:-1]}1 600"))
        assert flipping.wait() == 0
        panel.assert_shows(frames[-1])
    # A wait of over 0.5 ms shows that it did meet a frame.
    assert 500 < longest_us < 5000
    assert len(panel.model.sightings()) == 1 + 10 * len(frames)


def corners(width, height):
    return [(0, 0, 1, 1), (width - 1, height - 1, 1, 1)]


@pytest.mark.parametrize("name", EACH_PANEL)
@pytest.mark.parametrize("way", ["damage", "dirty", "flip"])
def test_two_far_pixels_cost_under_200_bytes(panel, way):
    picture, clips = pictures.noise(*panel.size, 1), corners(*panel.size)
    changed = pictures.inverted_in(picture, *clips)
    with panel.client() as kms:
        kms.show(picture)
        buffer = kms.buffer(picture)
        kms.flip([buffer])
        panel.assert_shows(picture)
        before = panel.model.counters()
        if way == "dirty":
            kms.draw(buffer, changed, 0, 0)
            kms.dirty(buffer, clips)
        else:
            kms.show(changed, damage=clips if way == "damage" else ())
        panel.assert_shows(changed)
        assert (panel.model.counters() - before).bytes < 200


@pytest.mark.parametrize("name", EACH_PANEL)
def test_two_far_pixels_through_fbdev_cost_under_200_bytes(board, panel):
    picture = pictures.noise(*panel.size, 1)
    changed = pictures.inverted_in(picture, *corners(*panel.size))
    panel.fb_draw(picture, 0, 0)
    board.sleep(0.5)
    panel.assert_shows(picture)
    before = panel.model.counters()
    panel.fb_draw(changed, 0, 0)
    board.sleep(0.5)
    panel.assert_shows(changed)
    assert (panel.model.counters() - before).bytes < 200


@pytest.mark.parametrize("name", EACH_PANEL)
def test_an_unchanged_screen_flips_at_the_true_refresh_rate(panel):
    with panel.client() as kms:
        play(panel, kms, workloads.unchanged(*panel.size, 2))
        before = panel.model.counters()
        flips = kms.flip([kms.buffer(workloads.unchanged(*panel.size, 1)[0])] * 60)
        assert (panel.model.counters() - before).pixels == 0
        assert kms.mode.refresh_hz == pytest.approx(panel.model.refresh_hz, rel=0.01)
        assert events_per_second(flips) == pytest.approx(kms.mode.refresh_hz, rel=0.01)


@pytest.mark.parametrize("name", EACH_PANEL)
def test_alpha_padding_and_panning_are_shown_correctly(panel):
    width, height = panel.size
    desktop = pictures.noise(width + 51, height + 37, 2)
    with panel.client() as kms:
        # A primary plane has nothing behind it, so alpha changes nothing.
        translucent = pictures.noise(width, height, 3)
        kms.show(translucent, format="argb8888")
        panel.assert_shows(translucent)

        padded = pictures.noise(width, height, 4)
        kms.show(padded, pitch=4 * width + 52)
        panel.assert_shows(padded)

        for x, y in (0, 0), (51, 37), (51, 20), (1, 20):
            kms.show(desktop, pan=(x, y))
            panel.assert_shows(desktop[y:y + height, x:x + width])

        # Clips are in the framebuffer's coordinates, and may reach past what is shown.
        desktop[10:30, 0:9] ^= 0xff
        kms.show(desktop, pan=(1, 20), damage=[(0, 10, 9, 20)])
        panel.assert_shows(desktop[20:20 + height, 1:1 + width])


@pytest.mark.parametrize("name", ["fast"])
def test_a_stereo_mode_is_refused(board, panel):
    assert rare_request(board, "stereo", panel.card) == errno.EINVAL
