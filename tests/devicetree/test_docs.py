# SPDX-License-Identifier: GPL-2.0-only
"""The wiring tables and the list of parameters say what the overlays do."""

import re

import pytest

from board import dtparam
from devicetree import trees
from models.catalog import WF35U_INIT

DOCS = trees.TOP / "docs"
COMMAND_MODE = [case[1:] for case in trees.shipped()
                if case[0] == "raspberrypi" and case[2] != "dpi"]
# The header pins of GPIO 0 to 27.
HEADER = [27, 28, 3, 5, 7, 29, 31, 26, 24, 21, 19, 23, 32, 33, 8, 10, 36, 11, 12, 35, 38, 40, 15,
          16, 18, 22, 37, 13]
SPI0 = {"cs": 8, "miso": 9, "mosi": 10, "clock": 11}
# What each of the datasheets' signals is on SPI and on 8080.
ROLES = {
    "CS": ("cs", "cs"), "CSX": ("cs", "cs"), "RESET": ("reset", "reset"),
    "RESX": ("reset", "reset"), "SDA": ("mosi", None), "SDO": ("miso", None),
    "SCL": ("clock", None), "DCX(SCL)": ("clock", "dc"), "RS": ("clock", "dc"),
    "WR(SCL)": ("clock", "wr"), "WRX(D/CX)": ("dc", "wr"), "WR": ("dc", "wr"),
    "D/C": ("dc", "dc"), "RD": (None, "rd"), "RDX": (None, "rd"),
    "BL_E": (None, "backlight"),
}
# IM2, IM1 and IM0, from section 9 of each datasheet.
STRAPS = {
    "wf0200": {"spi4": "110", "spi3": "101", "8080-8": "000", "8080-9": "010", "8080-16": "001",
               "8080-18": "011"},
    "wf35u": {"spi3": "101", "8080-8": "011", "8080-16": "010", "8080-18": "000"},
}


def page(panel):
    path = DOCS / "panels" / f"{panel}.md"
    return (path if path.exists() else path.with_name("other-glass.md")).read_text()


def column(text, heading):
    """{signal: cell} from the one table that has a Signal column and this one."""
    tables = [[[cell.strip() for cell in line.split("|")[1:-1]] for line in table.splitlines()]
              for table in re.findall(r"(?m)(?:^\|.*\n)+", text)]
    ((head, _, *rows),) = (rows for rows in tables if {"Signal", f"`{heading}`"} <= set(rows[0]))
    return {row[head.index("Signal")]: row[head.index(f"`{heading}`")] for row in rows}


def pins_in_overlay(panel, bus):
    root = trees.merged("raspberrypi", panel, bus)
    node = trees.panel_of(root)
    pins = dict(SPI0) if node.parent is root.labelled("spi0") else {}
    for name in node.props:
        if name.endswith("-gpios"):
            for index, (_, line, _) in enumerate(trees.gpios(root, node, name)):
                pins[f"DB{index}" if name == "data-gpios" else name[:-6]] = line
    if "backlight" in node.props:
        pins["backlight"] = root.by_phandle(node.cells("backlight")[0]).cells("gpios")[1]
    return pins


@pytest.mark.parametrize("panel, bus", [case for case in COMMAND_MODE if "smi" in case[1]])
def test_the_smi_wiring_table_agrees_with_the_overlay(panel, bus):
    root = trees.merged("raspberrypi", panel, bus)
    node, text = trees.panel_of(root), (DOCS / "pi-8080.md").read_text()
    documented = {signal: re.fullmatch(r"GPIO (\d+) \((\d+)\)", cell)
                  for signal, cell in column(text, bus).items() if cell.startswith("GPIO")}
    assert all(HEADER[int(found[1])] == int(found[2]) for found in documented.values())

    muxed = root.by_phandle(node.cells("pinctrl-0")[0]).cells("brcm,pins")
    signals = ["D/C", "RD", "WR", *(f"DB{line}" for line in range(node.cells("bus-width")[0]))]
    pins = {"backlight": 26, **pins_in_overlay(panel, bus)}
    assert {signal: int(found[1]) for signal, found in documented.items()} == {
        **dict(zip(signals, muxed, strict=True)),
        "CS": pins["cs"], "RESET": pins["reset"], "Backlight": pins["backlight"]}


@pytest.mark.parametrize("panel, bus", [case for case in COMMAND_MODE if "smi" not in case[1]])
def test_the_wiring_table_agrees_with_the_overlay(panel, bus):
    documented = {}
    for signal, cell in column(page(panel), bus).items():
        if found := re.fullmatch(r"GPIO (\d+) \((\d+)\)", cell):
            role = ROLES[signal][bus.startswith("8080")] if signal in ROLES else signal
            documented[role] = int(found[1])

    pins = pins_in_overlay(panel, bus)
    if "miso" not in documented:
        pins.pop("miso", None)
    if "backlight" in pins and "backlight" not in documented:
        assert f"GPIO {pins.pop('backlight')} (" in page(panel)
    assert documented == pins
    for gpio, header_pin in re.findall(r"GPIO (\d+) \((\d+)\)", page(panel)):
        assert HEADER[int(gpio)] == int(header_pin)


@pytest.mark.parametrize("panel, bus", [(panel, bus) for panel in STRAPS for bus in STRAPS[panel]])
def test_the_straps_are_the_datasheets(panel, bus):
    cells = column(page(panel), bus)
    levels = "".join({"GND": "0", "3.3 V": "1"}[cells[f"IM{bit}"]] for bit in (2, 1, 0))
    assert levels == STRAPS[panel][bus]


@pytest.mark.parametrize("panel, bus", [(panel, bus) for panel, bus in COMMAND_MODE
                                        if panel in ("wf0200", "h020a4", "wf35u") and "spi" in bus])
def test_rd_is_high_on_spi_so_that_a_chip_strapped_for_8080_drives_nothing(panel, bus):
    cells = column(page(panel), bus)
    assert cells.get("RD", cells.get("RDX")) == "3.3 V"


def test_no_input_of_the_wf35u_is_left_open():
    assert not re.search(r"\| Open \|", page("wf35u"))


def test_the_init_file_to_start_from_is_the_wf35us_sequence():
    steps = [bytes(int(word, 16) for word in line.split())
             for line in re.findall(r"(?m)^command (.*)", page("wf35u-dpi"))]
    assert {step[0]: step[1:] for step in steps} == {**WF35U_INIT, 0x36: b"\x48"}


@pytest.mark.parametrize("board", trees.MAINLINE_TREES)
def test_the_other_boards_header_pins_agree_with_their_sources(board):
    source = (trees.TOP / "overlays" / board / "pins.dtsi").read_text()
    cells = column((DOCS / "device-tree.md").read_text(), board)
    assert cells.pop("SPI data, clock, CS").split(", ") == \
        list(re.search(r"MOSI (\S+), clock (\S+), CS (\S+)", source).groups())
    documented = {signal: pin for signals, pins in cells.items() if pins
                  for signal, pin in zip(signals.split(", "), pins.split(", "), strict=True)}
    assert documented == dict(re.findall(r"#define PIN_(\w+).*/\* (\S+) \*/", source))


def test_the_documented_parameters_are_those_that_exist():
    text = (DOCS / "overlays.md").read_text() + \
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
