# SPDX-License-Identifier: GPL-2.0-only
"""SPI in front of a 16-bit shift register, as on the 3.5-inch hats."""
import numpy as np
import pytest

from bench import peers
from board import Board, Spec, SpiHost, pictures
from board.profiles import PROFILES
from board.spec import PINS
from models import Glass
from system.exercise import (assert_exact, complaints, cost, driven, each,
                             show_frame_and_windows)
from system.playback import slow_but

# Odd both ways, and more than two of the driver's transfers.
ODD = Glass(101, 75, x=3, y=5)
TINY = Glass(33, 21)
RGB666 = "r6x2g6x2b6x2"


def hat(name, chip="ili9486", glass=ODD, host=None, **spec):
    return Spec(name, chip, "spi16", glass=glass, host=SpiHost(f"{name}_spi", **host or {}), **spec)


ON_PROFILES = [hat(profile, rotation=index % 4 * 90, host={"profile": profile})
               for index, profile in enumerate(PROFILES)]
# The least limits cut the gamma tables too.
LIMITED = [hat(f"limit_{limit}_{profile}", "ili9488", ODD if limit > 99 else TINY,
               {"profile": profile, "max_transfer": limit}, format=format)
           for limit, profile, format in [(6, "pi4", RGB666), (7, "pi5", None), (33, "imx", None),
                                          (63, "pi5", RGB666), (4095, "rockchip", None)]]
ON_ILI9488 = [hat("ili9488", "ili9488"), hat("ili9488_666", "ili9488", format=RGB666, rotation=90)]
OTHERS = [
    hat("fast", "ili9488", props={"spi-max-frequency": 115_000_000},
        model={"fast_converter": True}),
    hat("unclocked", props={"spi-max-frequency": None}, host={"profile": "ideal"}),
]


@pytest.fixture(scope="module")
def board():
    with Board(ON_PROFILES + LIMITED + ON_ILI9488 + OTHERS) as board:
        yield board


def half_a_word(panel):
    """A frame with an odd number of RGB666 pixels ends in one, which is filled."""
    return ["window-overrun"] * (panel.spec.format == RGB666)


@pytest.mark.parametrize("name", slow_but(ON_PROFILES, "pi4", "pi5", "imx"))
def test_the_console_and_frames_are_exact_on_every_host(board, name):
    panel = board[name]
    with panel.bound():
        board.run(f"echo {name} >/dev/tty1")
        console = panel.fb_picture()
        assert console.any()
        panel.assert_shows(console)
        with panel.client() as kms:
            show_frame_and_windows(panel, kms)
    panel.model.assert_clean()


@pytest.mark.parametrize("name", slow_but(LIMITED, "limit_6_pi4", "limit_7_pi5"))
def test_any_transfer_limit_leaves_whole_words(board, name):
    assert_exact(board[name], [(3, 2, 17, 3)], allow=half_a_word(board[name]))
    assert not board[name].model.slips


@pytest.mark.parametrize("lengths", [
    (1, 2, 3, 15, 16, 17, 32, 33), pytest.param(range(1, 71), marks=pytest.mark.slow)])
def test_short_windows_are_not_taken_for_parameters(board, lengths):
    assert_exact(board["ideal"], [(count % 7, count, count, 1) for count in lengths])


def test_windows_about_as_long_as_a_transfer(board):
    """The first transfer of a window has 2,048 pixels, and at 16 MHz the others have 3,488."""
    assert_exact(board["ideal"], [(0, 0, 89, 23), (1, 1, 64, 32), (2, 2, 50, 41), (0, 3, 82, 25),
                                  (0, 0, 75, 74), (4, 1, 79, 70), (3, 0, 78, 71)])


def test_a_window_takes_22_bytes(board):
    panel = board["ideal"]
    image = pictures.noise(*panel.size)
    with driven(panel) as kms:
        kms.show(image)
        changed = pictures.inverted_in(image, (9, 9, 1, 1))
        assert cost(panel, lambda: kms.show(changed)).bytes == 22 + 2


@each(ON_ILI9488)
def test_the_ili9488_has_the_formats_of_its_16_bit_bus_and_is_never_read(board, name):
    panel = board[name]
    with driven(panel, allow=half_a_word(board[name])) as kms:
        show_frame_and_windows(panel, kms)
        board.sleep(3)
        assert panel.model.format == (panel.spec.format or "r5g6b5")
        assert panel.attribute("panel_answer") == "unreadable"
    assert panel.model.counters().reads == 0


@pytest.mark.parametrize("name, hz", [("fast", 115e6), ("unclocked", 16e6)])
def test_the_clock_is_16_mhz_or_any_other_without_a_warning(board, name, hz):
    panel = board[name]
    with driven(panel) as kms:
        show_frame_and_windows(panel, kms, windows=[])
        fastest = panel.spec.host.facts.fastest_mhz * 1e6 or hz
        assert int(panel.attribute("wire/requested_hz")) == pytest.approx(min(hz, fastest), 1e-4)
    assert complaints(panel) == []


def test_whole_frames_equal_those_of_mainline():
    ours = Spec("ours", "ili9486", "spi16", 270)
    theirs = Spec("theirs", "ili9486", "spi16", 270, compatible="waveshare,rpi-lcd-35",
                  wired="reset",
                  props={"rotation": None, "reset-gpios": f"<&theirs_gpio {PINS['reset']} 0>"})
    image = pictures.noise(*ours.size)
    glass = {}
    with Board([ours, theirs], modules=["ili9486"], cmdline=peers.NO_CONSOLE) as board:
        for panel in board["ours"], board["theirs"]:
            with panel.bound(), panel.client() as kms:
                kms.show(image)
                panel.assert_shows(image)
                glass[panel.driver] = panel.model.picture().copy()
    assert np.array_equal(glass["tftdrm-dcs"], glass["ili9486"])
