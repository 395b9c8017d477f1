# SPDX-License-Identifier: GPL-2.0-only
"""Planes, modes and the gamma table, as clients expect them."""
import errno
import struct

import numpy as np
import pytest

from board import Board, Spec, pictures
from models import Glass
from system.exercise import cost, driven, each

SPECS = [Spec("upright", "st7789v", "spi4", glass=Glass(135, 100, x=52, y=40)),
         Spec("turned", "st7789v", "spi4", 90, glass=Glass(100, 135)),
         Spec("deep", "ili9488", "spi4", 180, glass=Glass(135, 100))]
LEVELS = np.arange(256)


@pytest.fixture(scope="module")
def board():
    with Board(SPECS) as board:
        yield board


def placed(image, x, y, size):
    """The image with its corner at (x, y), on black."""
    margin = 400
    canvas = pictures.solid(size[0] + 2 * margin, size[1] + 2 * margin, 0)
    canvas[margin + y:, margin + x:][:image.shape[0], :image.shape[1]] = image
    return canvas[margin:-margin, margin:-margin]


@each(SPECS)
def test_a_small_plane_lies_anywhere_on_black(board, name):
    panel = board[name]
    image = pictures.noise(*panel.size)
    with driven(panel) as kms:
        buffer = kms.buffer(image)
        kms.flip(buffer)
        for x, y in (0, 0), (31, 17), (-9, -40), (120, 90), (-7, 80), (200, 0), (5, 5):
            kms.commit(plane={"CRTC_X": x, "CRTC_Y": y, "CRTC_W": 61, "CRTC_H": 47,
                              "SRC_X": 3 << 16, "SRC_Y": 2 << 16,
                              "SRC_W": 61 << 16, "SRC_H": 47 << 16})
            panel.assert_shows(placed(image[2:49, 3:64], x, y, panel.size))

            # Damage is in the framebuffer's coordinates.
            image = pictures.inverted_in(image, (10, 40, 80, 5))
            kms.draw(buffer, image)
            kms.dirty(buffer, [(10, 40, 80, 5)])
            panel.assert_shows(placed(image[2:49, 3:64], x, y, panel.size))


@pytest.mark.parametrize("axis", ["CRTC_X", "CRTC_Y"])
@pytest.mark.parametrize("place", [-2**31, -2**31 + 1, 2**31 - 1000])
def test_a_plane_at_the_end_of_the_range_is_off_the_glass(board, axis, place):
    panel = board["turned"]
    with driven(panel) as kms:
        kms.show(pictures.noise(600, 600))
        kms.commit(plane={axis: place, "CRTC_W": 600, "CRTC_H": 600,
                          "SRC_W": 600 << 16, "SRC_H": 600 << 16})
        panel.assert_shows(pictures.solid(*panel.size, 0))


def test_a_crtc_without_a_plane_is_lit_and_black(board):
    panel = board["upright"]
    with driven(panel) as kms:
        kms.show(pictures.noise(*panel.size))
        spent = cost(panel, lambda: kms.commit(plane={"FB_ID": 0, "CRTC_ID": 0}))
        panel.assert_shows(pictures.solid(*panel.size, 0))
        assert panel.model.lit and spent.resets == 0

        kms.commit(crtc={"ACTIVE": 0})
        kms.commit(crtc={"ACTIVE": 1})
        panel.assert_shows(pictures.solid(*panel.size, 0))
        assert panel.model.lit


def test_a_plane_may_stay_on_a_disabled_crtc(board):
    panel = board["upright"]
    image = pictures.noise(*panel.size)
    with driven(panel) as kms:
        buffer = kms.buffer(image)
        kms.flip(buffer)
        kms.commit(crtc={"ACTIVE": 0, "MODE_ID": 0}, connector={"CRTC_ID": 0})
        assert cost(panel, lambda: kms.dirty(buffer)).bytes == 0 and not panel.model.lit


def modeline(width, height, clock_khz, vtotal=125, vscan=0):
    """A struct drm_mode_modeinfo, with 200 clocks to a line."""
    return struct.pack("<I10H3I32s", clock_khz, width, width + 8, width + 16, 200, 0,
                       height, height + 3, height + 9, vtotal, vscan, 0, 0, 0, b"own")


@pytest.mark.parametrize("hz", [30, 60, 75])
def test_a_clients_own_modeline_works_without_a_reset(board, hz):
    panel = board["upright"]
    first, second = (pictures.noise(*panel.size, seed) for seed in (1, 2))
    with driven(panel) as kms:
        kms.show(first)
        spent = cost(panel, lambda: kms.commit(crtc={"MODE_ID": modeline(*panel.size, 25 * hz)}))
        assert (spent.resets, spent.pixels) == (0, 0)
        kms.show(second)
        panel.assert_shows(second)
        times = [vblank.time_ns for vblank in kms.vblanks(4)]
        assert np.diff(times) == pytest.approx(1e9 / hz, rel=0.002)


@pytest.mark.parametrize("timing", [
    (135, 100, 1), (135, 100, 1_500_000), (135, 100, 500_000), (135, 100, 2**31 - 1),
    (136, 100, 1500),
    # 60 Hz, but its 65,536 lines are none to the vblank code.
    (135, 100, 786_432, 512, 128)], ids=str)
def test_an_absurd_clock_or_another_size_is_refused(board, timing):
    panel = board["upright"]
    image = pictures.noise(*panel.size)
    with driven(panel) as kms:
        kms.show(image)
        with pytest.raises(OSError) as refused:
            kms.commit(crtc={"MODE_ID": modeline(*timing)})
        assert refused.value.errno == errno.EINVAL
        panel.assert_shows(image)


def lut(red, green, blue):
    return (np.column_stack([red, green, blue, red]) << 8).astype("<u2").tobytes()


@each(SPECS)
@pytest.mark.parametrize("format", ["xrgb8888", "rgb565"])
def test_the_gamma_table_applies_until_it_is_unset(board, name, format):
    panel = board[name]
    tables = 255 - LEVELS, LEVELS // 2, LEVELS * 7 % 256
    image = pictures.unpack(pictures.pack(pictures.noise(*panel.size), format), format)

    def corrected(image):
        return np.dstack([table[image[:, :, i]] for i, table in enumerate(tables)]).astype(np.uint8)

    with driven(panel) as kms:
        buffer = kms.buffer(image, format)
        kms.flip(buffer)
        assert cost(panel, lambda: kms.commit(crtc={"GAMMA_LUT": lut(*[LEVELS] * 3)})).pixels == 0

        kms.commit(crtc={"GAMMA_LUT": lut(*tables)})
        panel.assert_shows(corrected(image))

        image = pictures.inverted_in(image, (7, 9, 33, 20))
        kms.draw(buffer, image)
        kms.dirty(buffer, [(7, 9, 33, 20)])
        panel.assert_shows(corrected(image))

        kms.commit(crtc={"GAMMA_LUT": 0})
        panel.assert_shows(image)


def test_a_gamma_table_of_another_size_is_refused(board):
    panel = board["upright"]
    with driven(panel) as kms:
        kms.show(pictures.noise(*panel.size))
        with pytest.raises(OSError) as refused:
            kms.commit(crtc={"GAMMA_LUT": lut(*[LEVELS[:255]] * 3)})
    assert refused.value.errno == errno.EINVAL


def checksums(text):
    """(frame, checksum) for each line of the CRC source."""
    lines = text.replace("\0", "").splitlines()
    return [tuple(int(word, 16) for word in line.split()) for line in lines]


def test_the_crc_follows_the_picture_at_every_vblank(board):
    panel = board["turned"]
    first = pictures.noise(135, 100)
    second = pictures.inverted_in(first, (7, 9, 1, 1))
    with driven(panel) as kms:
        data = f"/sys/kernel/debug/dri/{panel.card.rpartition('card')[2]}/crtc-0/crc/data"
        seen = []
        for image, format in (first, "xrgb8888"), (second, "xrgb8888"), (first, "rgb565"):
            kms.show(image, format)
            frames, values = zip(*checksums(board.run(f"head -n 4 {data}")))
            assert frames == tuple(range(frames[0], frames[0] + 4)) and len(set(values)) == 1
            seen.append(values[0])
        assert seen[0] == seen[2] != seen[1]

        with board.start(f"exec cat {data}") as reader:
            board.sleep(0.1)
            kms.dpms(False)
            before = len(checksums(reader.output))
            kms.dpms(True)
            board.sleep(0.1)
            assert checksums(reader.output)[before + 2][1] == seen[0]
