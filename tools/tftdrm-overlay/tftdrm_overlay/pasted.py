# SPDX-License-Identifier: GPL-2.0-only
"""Parameters that were pasted from a line for mipi-dbi-spi or fbtft must not change in silence."""

import re

from tftdrm_overlay.errors import Refusal, warn
from tftdrm_overlay.migrate import stock

# The stock overlays' names that ours lack, and what to do
REMEDIES = {
    **{theirs: f"use {ours}" for theirs, ours in stock.FBTFT_PINS.items()},
    **dict.fromkeys(stock.NEEDLESS, "leave it out"),
    **dict.fromkeys([*stock.CHIPS, *stock.DISPLAYS], "PANEL names the controller"),
    "bgr": "use swap-red-blue",
    "buswidth": "BUS is spi4 for 8 and spi3 for 9",
    "gamma": "put it in an init file",
    "compatible": "name the init file with firmware-name=NAME.bin",
}


def refuse_their_names(parameters: list[str]) -> None:
    for name in stock.Given(parameters).values:
        if name in REMEDIES:
            raise Refusal(f"no parameter '{name}', which is another driver's; {REMEDIES[name]}, "
                          "or let 'tftdrm-overlay migrate' translate the whole line")


def warn_of_meanings(overlay: str, parameters: list[str]) -> None:
    """Some of their names are ours too, in another meaning."""
    given = stock.Given(parameters)
    if overlay.endswith("-dpi"):
        return
    if (rotate := given.number("rotate")) in (90, 270):
        warn(f"fbtft counts rotate={rotate} the other way; if it comes from an fbtft line, give "
             f"rotation={360 - rotate}")

    # The generic panel follows mipi-dbi-spi in the rest.
    if "-dcs-" in overlay:
        return
    if not given.number("backlight-pwm", 1):
        warn("backlight-pwm=0 is 'off' here, but 'on' for mipi-dbi-spi; to dim the backlight, "
             "give backlight-pwm alone")
    if re.search("-(ssd1963|wf52q)-", overlay):
        return
    if given.number("clock-frequency"):
        warn(f"{overlay} ignores clock-frequency, by which mipi-dbi-spi states the refresh rate; "
             "PANEL=dcs takes it")
    for name, other in ("width", "height"), ("height", "width"):
        if "firmware-name" in given and other in given and name not in given:
            warn(f"without {name}=, the screen has the whole RAM's {name}; if you mean "
                 f"mipi-dbi-spi's default, give {name}={stock.MIPI_DBI_SIZE[name]}")
