# SPDX-License-Identifier: GPL-2.0-only
"""The drawings, and the tables that stand between "<!-- generated: NAME -->" and "<!-- end -->"."""

import re

from manual import drawings, pins
from manual.pins import DOCS, HEADER
from tftdrm_overlay import panels

DRAWN = [("wf0200", "spi4"), ("h020a4", "spi4"), ("wf35u", "spi3"), ("wf35u", "dpi"),
         ("wf52q", "8080-8"), ("wf102", "dpi")]
# The header pins that the drawings take power from
POWER = {"3.3 V": 1, "5 V": 2, "GND": 6}
# What the common red breakout boards print beside their pins
BREAKOUT = {"SCK": "SCK", "MOSI": "SDI (MOSI)", "CS": "CS", "DC": "DC", "RESET": "RESET",
            "BL": "LED", "T_SCK": "T_CLK", "T_MOSI": "T_DIN", "T_MISO": "T_DO", "T_CS": "T_CS",
            "T_IRQ": "T_IRQ"}


def module_drawing(panel, bus):
    connected = {}
    for pin, name, target in pins.on_the_module(panel, bus):
        connected.setdefault(target, []).append(f"{name} ({pin})")

    labels = {}
    for signal, gpio in pins.on_the_pi(panel, bus).items():
        if signal in connected:
            (labels[HEADER[gpio]],) = connected.pop(signal)
        elif signal == "BL":
            labels[HEADER[gpio]] = "The backlight circuit's input"
        elif bus == "dpi":
            labels[HEADER[gpio]] = f"The timing controller's {signal}"
    labels |= {pin: f"See \"{rail}\" below" for rail, pin in POWER.items() if rail in connected}
    notes = [f"{target}: {', '.join(connected[target])}"
             for target in [*POWER, "Open"] if target in connected]
    return drawings.header(f"{panel.upper()} on {bus}, with the module's pin numbers in brackets",
                           labels, notes)


def breakout_drawing():
    gpios = pins.on_the_pi(panels.GENERIC, "spi4", ["touch=xpt2046"])
    labels = {POWER["3.3 V"]: "VCC", POWER["GND"]: "GND"}
    for signal, name in BREAKOUT.items():
        pin = HEADER[gpios[signal]]
        labels[pin] = f"{labels[pin]} and {name}" if pin in labels else name
    return drawings.header("An SPI breakout board with an XPT2046 touch chip", labels, [
        "Leave SDO (MISO) unconnected. A board without touch has no T_ pins.",
        "Connect LED like this only if the board has a transistor for its backlight."])


def table(head, rows):
    return "".join(f"| {' | '.join(row)} |\n" for row in [head, ["---"] * len(head), *rows])


def pin_table(columns):
    """`columns` is {heading: {signal: GPIO}}."""
    signals = dict.fromkeys(signal for gpios in columns.values() for signal in gpios)
    rows = [[signal, *(f"GPIO {gpios[signal]} ({HEADER[gpios[signal]]})" if signal in gpios else ""
                       for gpios in columns.values())]
            for signal in sorted(signals, key=lambda signal: signal.startswith("DB"))]
    return table(["Signal", *(f"`{heading}`" for heading in columns)], rows)


def bus_table(*buses):
    return pin_table({bus: pins.on_the_pi(panels.GENERIC, bus) for bus in buses})


def dpi_table():
    return pin_table({" ".join([panel, *option]): pins.on_the_pi(panel, "dpi", option)
                      for panel in ("wf35u", "wf102") for option in ([], ["rgb666-unpadded"])})


def settings(panel):
    words = panel.screen + panel.serial + panel.wiring + panel.touch
    return dict(word.split("=") for word in words if "=" in word)


def module_table():
    rows = []
    for panel in panels.catalogue():
        if not panel.is_chip:
            has = settings(panel)
            names = ", ".join(panel.sold_as + [alias.upper() for alias in panel.aliases])
            rows.append([f"`{panel.name}`", names, panel.chip.upper(),
                         f"{has['width']}x{has['height']}", has.get("touch", "").upper(),
                         f"`{panel.bus}`", has.get("rotation", "0")])
    return table(["`PANEL`", "Sold as", "Chip", "Screen", "Touch", "`BUS`", "`rotation`"], rows)


def chip_table():
    rows = []
    for panel in panels.catalogue():
        if panel.is_chip:
            has = settings(panel)
            rows.append([f"`{panel.name}`", ", ".join(panel.sold_as),
                         f"{has['width']}x{has['height']}", f"{int(has['speed']) / 1e6:g} MHz",
                         panel.note])
    return table(["`PANEL`", "Sold as", "Screen", "Clock", "Note"], rows)


def with_tables(page, tables):
    text = page.read_text()
    for name, content in tables.items():
        text, count = re.subn(f"(?s)(<!-- generated: {name} -->\n).*?(<!-- end -->)",
                              lambda found: f"{found[1]}\n{content}\n{found[2]}", text)
        assert count == 1, f"{page} has no place for the table {name}"
    return text


def files():
    """{path: what it should hold}"""
    images, wiring, by_name = DOCS / "images", DOCS / "wiring.md", DOCS / "panels/by-name.md"
    return {
        **{images / f"wiring-{panel}-{bus}.svg": module_drawing(panel, bus)
           for panel, bus in DRAWN},
        images / "wiring-breakout.svg": breakout_drawing(),
        images / "backlight.svg": drawings.backlight(pins.on_the_pi("wf0200", "spi4")["BL"]),
        wiring: with_tables(wiring, {
            "spi": bus_table("spi4", "spi3", "spi16"),
            "8080": bus_table("8080-8", "8080-9", "8080-16", "8080-18", "smi-8", "smi-16"),
            "dpi": dpi_table()}),
        by_name: with_tables(by_name, {"modules": module_table(), "chips": chip_table()})}
