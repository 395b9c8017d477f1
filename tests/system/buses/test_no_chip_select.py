# SPDX-License-Identifier: GPL-2.0-only
"""Glass whose chip select is tied low, in mode 3, on the SPI hosts of real SoCs.

Such a chip counts bits from its reset on, so the clock must idle high before the reset ends.
"""
import pytest

from board import Board, Spec, SpiHost, pictures
from board.profiles import PROFILES
from system.exercise import each

SPECS = [Spec(f"{profile}_{bus}", "st7789v", bus, unwired="cs",
              host=SpiHost(f"{profile}_{bus}_spi", profile=profile),
              props={"spi-cpol": True, "spi-cpha": True, "write-only": True})
         for profile in PROFILES if profile != "ideal" for bus in ("spi4", "spi3")]


@pytest.fixture(scope="module")
def board():
    with Board(SPECS) as board:
        yield board


@each(SPECS)
def test_the_first_message_is_in_step(board, name):
    panel = board[name]
    image = pictures.noise(*panel.size)
    with panel.bound(), panel.client() as kms:
        kms.show(image)
        panel.assert_shows(image)
    panel.model.assert_clean()
