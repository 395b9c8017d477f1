# SPDX-License-Identifier: GPL-2.0-only
"""What a node has kept from fbtft or panel-mipi-dbi gets one warning, with its replacement."""
import re

import pytest

from board import Board, Spec
from board.described import compiled, timing
from devicetree import trees
from models import Glass
from system.exercise import assert_exact, complaints

PIN = "<&gpio 3 0>"
# A property, its value, and what the warning must offer.
FBTFT = [
    ("rotate", 90, "rotation = <270>"), ("width", 135, "hactive = <135>"),
    ("height", 240, "vactive = <240>"), ("bpp", 16, 'format = "r5g6b5"'),
    ("bgr", True, "swap-red-blue"), ("init", "<0x1000011>", "firmware-name"),
    ("gamma", '"70 2c"', "firmware-name"), ("fps", 30, "remove"), ("txbuflen", 4096, "remove"),
    ("debug", 0, "doctor"), ("buswidth", 8, "with dc-gpios"), ("regwidth", 16, "bus-width"),
    ("startbyte", 0x70, "not supported"), ("backlight", 1, "gpio-backlight"),
    ("led-gpios", PIN, "gpio-backlight"), ("led-gpio", PIN, "gpio-backlight"),
    ("db-gpios", PIN, "data-gpios"), ("latch-gpios", PIN, "data-gpios"),
    ("aux-gpios", PIN, "gpio-hog"), ("cs-gpios", PIN, "SPI controller's cs-gpios"),
    ("rd-gpios", PIN, "high"), ("wr-gpios", PIN, "high"), ("dc-gpio", PIN, "dc-gpios"),
    ("te-gpio", PIN, "te-gpios"),
]
SMALL = Glass(48, 40)
SPECS = [
    Spec("everything", "st7789v", "spi4", glass=SMALL, wired="reset",
         props={name: value for name, value, _ in FBTFT}),
    Spec("nine_bits", "dcs", "spi3", glass=SMALL, props={"buswidth": 9, "rotate": 270}),
    Spec("parallel", "wf0200", "8080-8", props={"buswidth": 8, "db-gpios": PIN,
                                                "data-gpios": None}),
    Spec("mipi_dbi", "st7789v", "spi4", glass=SMALL, firmware=compiled("11"),
         compatible=["mipi_dbi", "sitronix,st7789v-dbi"], props={"firmware-name": None},
         children=timing(48, 40, clock=48 * 40 * 50)),
    Spec("own_name", "wf0200", "spi4", glass=Glass(48, 40, inverted=True),
         compatible=["winstar,wf0200btyajdnn0", "sitronix,st7789v-dbi"]),
    Spec("late", "st7789v", "spi4", glass=SMALL, props={"rotate": 180, "power-supply": "<&gpio>"}),
]


@pytest.fixture(scope="module")
def board():
    with Board(SPECS) as board:
        yield board


def advice(panel):
    """{property: remedy}, of which each must come once."""
    found = [re.fullmatch(r"(\S+).* belongs to \S+ and is ignored; (.*)", line)
             for line in complaints(panel)]
    remedies = dict(each.groups() for each in found if each)
    assert len(remedies) == len(list(filter(None, found)))
    return remedies


def test_each_of_fbtfts_properties_is_explained_and_changes_nothing(board):
    panel = board["everything"]
    assert_exact(panel, windows=[])
    remedies = advice(panel)
    assert len(remedies) == len(FBTFT)
    assert [name for name, _, offer in FBTFT if offer not in remedies[name]] == []


def test_the_list_has_all_that_fbtft_reads():
    source = (trees.kernel_source() / "drivers/staging/fbtft/fbtft-core.c").read_text()
    theirs = {*re.findall(r'property_\w+\(dev, "([-\w]+)"', source),
              *(f"{pin}-gpios" for pin in re.findall(r'one_gpio\(par, "(\w+)"', source))}
    assert theirs - {name for name, *_ in FBTFT} == {"reset-gpios", "dc-gpios"}


def test_the_advice_follows_the_value(board):
    panel = board["nine_bits"]
    assert_exact(panel, windows=[])
    remedies = advice(panel)
    assert "without dc-gpios" in remedies["buswidth"] and "<90>" in remedies["rotate"]


def test_a_refused_node_is_explained_too(board):
    panel = board["parallel"]
    assert not panel.try_bind()
    assert advice(panel) == {"buswidth": "list 8 lines in data-gpios",
                             "db-gpios": "rename it data-gpios"}


def test_panel_mipi_dbis_file_name_and_clock_are_explained(board):
    panel = board["mipi_dbi"]
    assert_exact(panel, windows=[])
    remedies = advice(panel)
    assert 'firmware-name = "mipi_dbi.bin"' in remedies["compatible"]
    assert re.search("50 refreshes.*refresh-rate-hz", remedies["clock-frequency"])


def test_a_node_of_our_own_gets_no_warning(board):
    assert_exact(board["own_name"], windows=[])
    assert complaints(board["own_name"]) == []


def test_a_probe_that_must_wait_does_not_warn_each_time(board):
    panel = board["late"]
    assert not panel.try_bind() and not panel.try_bind()
    assert advice(panel) == {}
