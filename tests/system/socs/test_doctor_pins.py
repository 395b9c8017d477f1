# SPDX-License-Identifier: GPL-2.0-only
"""doctor on a Raspberry Pi's own pin controller, where interfaces hold pins too."""
import re

import pytest

from board import Spec
from models import Glass
from soc import SocBoard

pytestmark = pytest.mark.slow


def small(name, bus, parameters=(), **spec):
    return Spec(name, "st7789v", bus, glass=Glass(32, 24),
                overlay=["width=32", "height=24", *parameters], **spec)


def examine(panel):
    panel.try_bind()
    return panel.board.run(f"tfttest doctor -d {panel.device}", check=False)


def test_a_gpio_on_a_pin_of_the_spi_host():
    specs = [small("healthy", "spi4"),
             small("on_miso", "spi4", cs=1, pins={"dc": 24, "reset": 9, "backlight": 13},
                   parameters=["spi0-1", "dc-gpio=24", "reset-gpio=9", "backlight-gpio=13"])]
    with SocBoard("raspi3b", specs) as board:
        assert "No fault found" in examine(board["healthy"])
        assert re.search(r"FAULT pins: GPIO 9 of reset-gpios is also used by \w+\.spi, as alt0",
                         examine(board["on_miso"]))


def test_pins_that_the_spi_host_took_first():
    with SocBoard("raspi3b", [small("panel", "smi-8"), small("other", "spi4")]) as board:
        assert re.search(r"FAULT driver: refused: .*pin gpio\d+ already requested by \w+\.spi\n"
                         " +Remedy: move one", examine(board["panel"]))
