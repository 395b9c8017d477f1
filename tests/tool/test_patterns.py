# SPDX-License-Identifier: GPL-2.0-only
"""tfttest pattern: each shows what its name says, at any size."""

import numpy as np
import pytest

SIZES = [(240, 320), (480, 128), (171, 319)]
COLORS = {"white": (255, 255, 255), "yellow": (255, 255, 0), "cyan": (0, 255, 255),
          "green": (0, 255, 0), "magenta": (255, 0, 255), "red": (255, 0, 0),
          "blue": (0, 0, 255), "black": (0, 0, 0)}


def colors_in(area):
    return set(map(tuple, area.reshape(-1, 3)))


def runs(row):
    return [tuple(pixel) for x, pixel in enumerate(row) if not x or (pixel != row[x - 1]).any()]


@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("name", ["border", "card"])
def test_border_is_one_pixel_wide_and_whole(tool, name, size):
    picture = tool.paint(size, "pattern", name)
    for turns in range(4):
        side = np.rot90(picture, turns)
        assert (side[0] == 255).all()
        assert not side[1, 1:-1].any()


@pytest.mark.parametrize("size", SIZES)
def test_each_corner_has_its_own_label(tool, size):
    picture = tool.paint(size, "pattern", "border")
    corners = {"red": picture[1:30, 1:30], "green": picture[1:30, -30:-1],
               "cyan": picture[-30:-1, 1:30], "yellow": picture[-30:-1, -30:-1]}
    for name, corner in corners.items():
        assert colors_in(corner) == {COLORS["black"], COLORS[name]}


@pytest.mark.parametrize("size", SIZES)
def test_bars_are_in_television_order(tool, size):
    assert runs(tool.paint(size, "pattern", "bars")[0]) == list(COLORS.values())


def test_gradients_have_every_level(tool):
    picture = tool.paint((256, 4), "pattern", "gradient")
    for row, name in zip(picture, ["red", "green", "blue", "white"]):
        assert np.array_equal(row, np.outer(range(256), COLORS[name]) // 255)


def test_grey_levels_are_even(tool):
    assert runs(tool.paint(SIZES[0], "pattern", "grey")[0]) == [(17 * n,) * 3 for n in range(16)]


@pytest.mark.parametrize("name, side", [("chess", 8), ("pixels", 1)])
def test_chessboards(tool, name, side):
    y, x, _ = np.indices((35, 51, 3))
    assert np.array_equal(tool.paint((51, 35), "pattern", name),
                          np.where((x // side + y // side) % 2, 0, 255))


@pytest.mark.parametrize("name", ["white", "black", "red", "green", "blue"])
def test_plain_colours(tool, name):
    assert colors_in(tool.paint((9, 7), "pattern", name)) == {COLORS[name]}


def test_noise_is_varied_and_repeats(tool):
    picture = tool.paint((64, 64), "pattern", "noise")
    assert len(colors_in(picture)) > 4000
    assert np.array_equal(picture, tool.paint((64, 64), "pattern", "noise"))


@pytest.mark.parametrize("size", [(1, 1), (2, 900), (900, 2), (7, 25), (8192, 26)])
def test_odd_screens_are_painted_within_bounds(tool, size):
    for name in ["card", "border", "bars", "gradient", "grey", "chess", "noise"]:
        assert tool.paint(size, "pattern", name).shape == (size[1], size[0], 3)
