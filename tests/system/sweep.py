# SPDX-License-Identifier: GPL-2.0-only
"""Seeded panels of any size, offset, format and rotation, for a run with the console on."""
import random

from board import Spec, pictures
from board.rgb import timing
from models import Glass

RAM = {"st7789v": (240, 320), "ili9488": (320, 480), "ssd1963": (200, 120)}
WIRINGS = [("st7789v", "spi4", "r5g6b5"), ("st7789v", "spi3", "r6x2g6x2b6x2"),
           ("st7789v", "spi4", "r4g4b4"), ("st7789v", "8080-8", "r5g6b5"),
           ("ili9488", "spi4", "r6x2g6x2b6x2"), ("ili9488", "spi3", "x2r1g1b1r1g1b1"),
           ("ili9488", "8080-16", "r5g6b5"), ("ssd1963", "8080-16", "r5g6b5"),
           ("ssd1963", "8080-8", "r8g8b8")]
# The console's font must fit.
SMALLEST = 17


def random_spec(seed, largest):
    """Seeds that follow each other take each wiring and rotation in turn."""
    dice = random.Random(seed)
    chip, bus, format = WIRINGS[seed % len(WIRINGS)]
    width, height = (dice.randint(SMALLEST, min(ram, largest)) for ram in RAM[chip])
    if chip == "ssd1963":
        glass, children = Glass(width, height), ssd1963_timing(Glass(width, height))
    else:
        glass, children = Glass(width, height, x=dice.randint(0, RAM[chip][0] - width),
                                y=dice.randint(0, RAM[chip][1] - height)), ""
    return Spec(f"seed{seed}", chip, bus, seed % 4 * 90, format, glass=glass, children=children)


def ssd1963_timing(glass):
    """A panel-timing that refreshes small glass at 60 Hz."""
    return timing(60 * (glass.width + 45) * (glass.height + 14), (glass.width, 2, 41, 2),
                  (glass.height, 2, 10, 2))


def assert_console_and_clients_are_exact(panel):
    with panel.bound():
        # White cells in every row and column, the last ones too, and then a scroll.
        panel.board.run(r"""set -- $(stty -F /dev/tty1 size)
                            printf "\033c\033[7m%$(($1 * $2))s\033[0m\n#" >/dev/tty1""")
        console = panel.fb_picture()
        assert console.any() and int(panel.attribute("graphics/*/stride")) % 4 == 0
        panel.assert_shows(console)

        with panel.client() as kms:
            for seed, format in enumerate(("rgb565", "xrgb8888")):
                image = pictures.noise(*panel.size, seed)
                kms.show(image, format)
                panel.assert_shows(pictures.unpack(pictures.pack(image, format), format))
        panel.assert_shows(panel.fb_picture())
    # An odd number of pixels can end in half a word.
    panel.model.assert_clean(allow=["window-overrun"] * (panel.size[0] * panel.size[1] % 2))
