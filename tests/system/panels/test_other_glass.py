# SPDX-License-Identifier: GPL-2.0-only
"""Other glass on the same chips, put right from the device tree alone."""
import pytest

from board import Board, Spec, pictures
from board.parts import node
from models import Glass
from system.exercise import ROTATIONS, assert_exact, driven, each, show_frame_and_windows

PROPERTIES = {"inverted": "invert-colors", "bgr": "swap-red-blue", "mirror_x": "flip-horizontal",
              "mirror_y": "flip-vertical"}
SET_PWM_CONF = 0xbe


def quirky(panel, bus, quirks, rotation):
    quirks = quirks.split()
    return Spec(f"{panel}_{'_'.join(quirks)}_{rotation}", panel, bus, rotation,
                glass=Glass(96, 64, **dict.fromkeys(quirks, True)),
                props={PROPERTIES[quirk]: True for quirk in quirks})


QUIRKY = [
    *(quirky("st7789v", "spi4", quirks, rotation) for rotation in ROTATIONS
      for quirks in ("inverted", "bgr", "inverted bgr")),
    *(quirky("ili9488", "spi4", "inverted bgr", rotation) for rotation in ROTATIONS),
    quirky("ssd1963", "8080-16", "inverted bgr", 90),
    quirky("st7789v", "spi4", "mirror_x", 90),
    quirky("st7789v", "spi4", "mirror_y", 270),
]
OFFSET = [Spec(f"{name}_{rotation}", panel, "spi4", rotation, glass=glass)
          for name, panel, glass in [("square", "st7789v", Glass(240, 240)),
                                     ("narrow", "st7789v", Glass(170, 320, x=35)),
                                     ("odd", "st7789v", Glass(135, 240, x=52, y=40)),
                                     ("lower", "ili9488", Glass(300, 320, x=3, y=160))]
          for rotation in ROTATIONS]
PLAIN = [Spec("st7789v", "st7789v", "spi3"), Spec("ili9488", "ili9488", "spi4"),
         Spec("ili9488_rgb111", "ili9488", "spi4", format="x2r1g1b1r1g1b1")]
WVGA = {"clock-frequency": 30_000_000, "hactive": 800, "hfront-porch": 40, "hsync-len": 48,
        "hback-porch": 40, "vactive": 480, "vfront-porch": 13, "vsync-len": 3, "vback-porch": 29}
ODD = [Spec("odd_444", "st7789v", "spi4", format="r4g4b4", glass=Glass(41, 33)),
       Spec("odd_111", "ili9488", "spi3", format="x2r1g1b1r1g1b1", glass=Glass(41, 33)),
       Spec("odd_666", "ili9488", "8080-16", format="r6x2g6x2b6x2", glass=Glass(41, 33)),
       Spec("odd_888", "ssd1963", "8080-16", format="r8g8b8", glass=Glass(41, 33))]
OTHERS = [
    Spec("wvga", "ssd1963", "8080-16", 180, glass=Glass(800, 480),
         children=node("panel-timing", WVGA), props={"width-mm": 154, "height-mm": 86}),
    Spec("own_pwm", "ssd1963", "8080-8", glass=Glass(96, 64), wired="reset",
         props={"solomon,pwm-frequency-hz": 500}),
]


@pytest.fixture(scope="module")
def board():
    with Board(QUIRKY + OFFSET + PLAIN + ODD + OTHERS) as board:
        yield board


@each(QUIRKY)
def test_inverted_bgr_and_mirrored_glass(board, name):
    assert_exact(board[name], windows=[(1, 2, 3, 5)])


@each(OFFSET)
def test_a_border_is_whole_on_offset_glass(board, name):
    panel = board[name]
    border = pictures.solid(*panel.size, 255)
    border[1:-1, 1:-1] = 0
    with driven(panel) as kms:
        show_frame_and_windows(panel, kms, windows=[(1, 2, 3, 5)])
        kms.show(border)
        panel.assert_shows(border)


@each(PLAIN)
def test_the_defaults_give_a_picture(board, name):
    assert_exact(board[name])
    board[name].model.assert_module_init()


@each(ODD)
def test_an_odd_number_of_pixels_where_two_share_a_word(board, name):
    """No window can be widened, so the last word ends in a pixel that wraps or is dropped."""
    panel = board[name]
    assert_exact(panel, allow=["window-overrun"])
    assert max(command.pixels for command in panel.model.commands) == 41 * 33 + 1


def test_ssd1963_takes_any_timing(board):
    panel = board["wvga"]
    with driven(panel) as kms:
        show_frame_and_windows(panel, kms)
        assert (kms.mode.width_mm, kms.mode.height_mm) == (154, 86)
        for rate in kms.mode.refresh_hz, panel.model.refresh_hz:
            assert rate == pytest.approx(30e6 / (928 * 525), rel=0.001)


def test_ssd1963_pwm_is_a_backlight(board):
    panel = board["own_pwm"]

    def pwm():
        prescale, duty, control = panel.model.register(SET_PWM_CONF)[:3]
        multiplier, divider = panel.model.register(0xe2)[:2]
        hz = 10e6 * (multiplier + 1) / (divider + 1) / 65536 / (prescale + 1)
        return duty * (control & 1), hz

    with driven(panel) as kms:
        show_frame_and_windows(panel, kms, windows=[])
        assert pwm() == (255, pytest.approx(500, rel=0.1))
        board.run(f"echo 77 >/sys/class/backlight/{panel.device}/brightness")
        assert pwm()[0] == 77

        kms.dpms(False)
        last = [each for each in panel.model.commands if each.code == SET_PWM_CONF][-1]
        assert last.params[1] * (last.params[2] & 1) == 0
        kms.dpms(True)
        assert pwm()[0] == 77
