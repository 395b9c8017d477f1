# SPDX-License-Identifier: GPL-2.0-only
"""The hats' models' proof: mainline's drivers for these modules give exact pictures."""
import pytest

from bench import peers
from board import Board, Spec, pictures
from board.spec import PINS
from models import Glass

pytestmark = pytest.mark.slow

# Mainline's upright picture is the ILI9486 hat's at 36h = E8.
HAT = Spec("hat", "ili9486", "spi16", 270, compatible="waveshare,rpi-lcd-35", wired="reset",
           props={"rotation": None, "reset-gpios": f"<&hat_gpio {PINS['reset']} 0>"})
PITFT = Spec("pitft", "hx8357d", "spi4", compatible="adafruit,yx350hv15", wired="")
BREAKOUT = Spec("breakout", "st7735r", "spi4", compatible="jianda,jd-t18003-t01", wired="reset",
                props={"reset-gpios": f"<&breakout_gpio {PINS['reset']} 0>"})
# A driver that does not know of the converter
PLAIN = Spec("plain", "hx8357d", "spi16", compatible="adafruit,yx350hv15", wired="")


@pytest.fixture(scope="module")
def board():
    with Board([HAT, PITFT, BREAKOUT, PLAIN], modules=["ili9486", "hx8357d", "st7735r"],
               drivers=False, cmdline=peers.NO_CONSOLE) as board:
        yield board


@pytest.mark.parametrize("name", ["hat", "pitft", "breakout"])
def test_the_drm_driver_is_exact(board, name):
    panel = board[name]
    picture = pictures.noise(*panel.size, 1)
    with panel.bound(), panel.client() as kms:
        assert (panel.model.picture() == 255).all()
        kms.show(picture)
        panel.assert_shows(picture)

        # It sends its first frame before it sets the panel up; after that it keeps the rules.
        panel.model.clear_violations()
        kms.show(~picture)
        panel.assert_shows(~picture)
        panel.model.assert_clean()


def test_plain_spi_leaves_a_hat_white(board):
    panel = board["plain"]
    with panel.bound(), panel.client() as kms:
        kms.show(pictures.noise(*panel.size, 1))
        panel.settle()
        assert (panel.model.picture() == 255).all()
        assert "partial-word" in panel.model.rules_broken()


def test_fbtft_is_exact_on_a_hat():
    spec = Spec("hat", "ili9486", "spi16", glass=Glass(320, 480, bgr=True, mirror_y=True),
                compatible="ilitek,ili9486", wired="reset",
                props={"buswidth": 8, "regwidth": 16, "bgr": True})
    picture = pictures.noise(*spec.size, 1)
    with Board([spec], modules=["fb_ili9486"], drivers=False, cmdline=peers.NO_CONSOLE) as board:
        board["hat"].bind().fb_write(picture)
        board["hat"].assert_shows(picture)
