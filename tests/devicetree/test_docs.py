# SPDX-License-Identifier: GPL-2.0-only
"""The wiring tables and the list of parameters say what the overlays do."""

import re

import pytest

from board import dtparam
from devicetree import trees
from manual.pins import on_the_module, tables
from models.catalog import WF35U_INIT

DOCS = trees.TOP / "docs"
COMMAND_MODE = [case[1:] for case in trees.shipped()
                if case[0] == "raspberrypi" and case[2] != "dpi"]
# The header pins of GPIO 0 to 27.
HEADER = [27, 28, 3, 5, 7, 29, 31, 26, 24, 21, 19, 23, 32, 33, 8, 10, 36, 11, 12, 35, 38, 40, 15,
          16, 18, 22, 37, 13]
SPI0 = {"CS": 8, "MISO": 9, "MOSI": 10, "SCK": 11}
# What each of the datasheets' pins is on SPI and on 8080.
ROLES = {
    "CS": ("CS", "CS"), "CSX": ("CS", "CS"), "RESET": ("RESET", "RESET"),
    "RESX": ("RESET", "RESET"), "SDA": ("MOSI", None), "SDO": ("MISO", None),
    "DCX": ("SCK", "DC"), "RS": ("SCK", "DC"), "WR/SCL": ("SCK", "WR"), "WRX": ("DC", "WR"),
    "WR": ("DC", "WR"), "D/C": ("DC", "DC"), "RD": (None, "RD"), "RDX": (None, "RD"),
    "BL_E": (None, "BL"),
}
MODULES = [(panel, bus) for panel, bus in COMMAND_MODE
           if panel in ("wf0200", "h020a4", "wf35u", "wf52q") and "smi" not in bus]
# IM2, IM1 and IM0, from section 9 of each datasheet.
STRAPS = {
    "wf0200": {"spi4": "110", "spi3": "101", "8080-8": "000", "8080-9": "010", "8080-16": "001",
               "8080-18": "011"},
    "wf35u": {"spi3": "101", "8080-8": "011", "8080-16": "010", "8080-18": "000"},
}


def page(panel):
    return (DOCS / "panels" / f"{panel}.md").read_text()


def column(name, heading):
    """{signal: cell} from the page's one table that has a Signal column and this one."""
    (rows,) = (rows for rows in tables((DOCS / name).read_text())
               if {"Signal", f"`{heading}`"} <= set(rows[0]))
    return {row["Signal"]: row[f"`{heading}`"] for row in rows if row[f"`{heading}`"]}


def connections(panel, bus):
    return {name: target for _, name, target in on_the_module(panel, bus)}


def pins_in_overlay(panel, bus):
    root = trees.merged("raspberrypi", panel, bus)
    node = trees.panel_of(root)
    pins = dict(SPI0) if node.parent is root.labelled("spi0") else {}
    for name in node.props:
        if name.endswith("-gpios"):
            for index, (_, line, _) in enumerate(trees.gpios(root, node, name)):
                pins[f"DB{index}" if name == "data-gpios" else name[:-6].upper()] = line
    if "backlight" in node.props:
        pins["BL"] = root.by_phandle(node.cells("backlight")[0]).cells("gpios")[1]
    if "smi" in bus:
        muxed = root.by_phandle(node.cells("pinctrl-0")[0]).cells("brcm,pins")
        signals = ["DC", "RD", "WR", *(f"DB{line}" for line in range(node.cells("bus-width")[0]))]
        pins |= zip(signals, muxed, strict=True)
    return pins


@pytest.mark.parametrize("panel, bus", COMMAND_MODE)
def test_the_wiring_table_holds_for_every_panel(panel, bus):
    documented = {}
    for signal, cell in column("wiring.md", bus).items():
        gpio, header_pin = map(int, re.fullmatch(r"GPIO (\d+) \((\d+)\)", cell).groups())
        assert HEADER[gpio] == header_pin
        documented[signal] = gpio

    pins = pins_in_overlay(panel, bus)
    if bus == "spi16":
        del pins["MISO"]
    if panel == "ssd1963":
        del documented["BL"]
    assert documented == pins


@pytest.mark.parametrize("panel, bus", MODULES)
def test_a_modules_table_gives_each_signal_to_its_pin(panel, bus):
    wired = {name: target for name, target in connections(panel, bus).items()
             if target not in ("GND", "3.3 V", "5 V", "Open")}
    for name, signal in wired.items():
        assert signal == (name if name.startswith("DB") else ROLES[name][bus.startswith("8080")])

    needed = set(pins_in_overlay(panel, bus))
    if "SDO" not in wired:
        needed.discard("MISO")
    if "BL_E" not in wired:
        assert "wiring.md#the-backlight" in page(panel)
        needed.remove("BL")
    assert sorted(wired.values()) == sorted(needed)


@pytest.mark.parametrize("panel, bus", [(panel, bus) for panel in STRAPS for bus in STRAPS[panel]])
def test_the_straps_are_the_datasheets(panel, bus):
    cells = connections(panel, bus)
    levels = "".join({"GND": "0", "3.3 V": "1"}[cells[f"IM{bit}"]] for bit in (2, 1, 0))
    assert levels == STRAPS[panel][bus]


@pytest.mark.parametrize("panel, bus", [(panel, bus) for panel, bus in COMMAND_MODE
                                        if panel in ("wf0200", "h020a4", "wf35u") and "spi" in bus])
def test_rd_is_high_on_spi_so_that_a_chip_strapped_for_8080_drives_nothing(panel, bus):
    cells = connections(panel, bus)
    assert cells.get("RD", cells.get("RDX")) == "3.3 V"


def test_no_input_of_the_wf35u_is_left_open():
    assert not re.search(r"\| Open \|", page("wf35u"))


def test_the_init_file_to_start_from_is_the_wf35us_sequence():
    steps = [bytes(int(word, 16) for word in line.split())
             for line in re.findall(r"(?m)^command ([^#\n]*)", page("wf35u"))]
    assert {step[0]: step[1:] for step in steps} == {**WF35U_INIT, 0x36: b"\x48"}


@pytest.mark.parametrize("board", trees.MAINLINE_TREES)
def test_the_other_boards_header_pins_agree_with_their_sources(board):
    source = (trees.TOP / "overlays" / board / "pins.dtsi").read_text()
    cells = column("other-boards.md", board)
    assert cells.pop("MOSI, SCK, CS").split(", ") == \
        list(re.search(r"MOSI (\S+), clock (\S+), CS (\S+)", source).groups())
    documented = {signal: pin for signals, pins in cells.items()
                  for signal, pin in zip(signals.split(", "), pins.split(", "), strict=True)}
    assert documented == dict(re.findall(r"#define PIN_(\w+).*/\* (\S+) \*/", source))


def test_the_documented_parameters_are_those_that_exist():
    text = (DOCS / "configuration.md").read_text() + \
        (DOCS / "touch.md").read_text().partition("## Parameters")[2]
    first_cells = re.findall(r"(?m)^\| (`.*?) \|.*\|.*\|$", text)
    documented = set(re.findall(r"`([-\w]+)=?`", " ".join(first_cells)))
    documented |= {f"db{line}-gpio" for line in range(1, 17)}
    assert documented == {name for case in COMMAND_MODE for name in trees.parameters_of(*case)}


def test_the_examples_in_the_docs_apply():
    text = "\n".join(path.read_text() for path in DOCS.rglob("*.md"))
    examples = re.findall(r"(?m)^dtoverlay=tftdrm-(\w+)-([-\w]+)(.*(?:\ndtparam=.*)*)", text)
    examples += re.findall(r"make install PANEL=(\w+) BUS=([-\w]+)(?: PARAMS=(\S+))?", text)
    assert len(examples) > 10
    for panel, bus, parameters in examples:
        names = [] if bus == "dpi" else parameters.replace("\ndtparam=", ",").split(",")
        assert dtparam.apply(trees.base("raspberrypi"), trees.overlay("raspberrypi", panel, bus),
                             names) != trees.base("raspberrypi")
