# SPDX-License-Identifier: GPL-2.0-only
"""Where each signal is: on a Pi by the overlays, and on a module by the table on its page."""

import re

from devicetree import trees

DOCS = trees.TOP / "docs"
# The header pins of GPIO 0 to 27.
HEADER = [27, 28, 3, 5, 7, 29, 31, 26, 24, 21, 19, 23, 32, 33, 8, 10, 36, 11, 12, 35, 38, 40, 15,
          16, 18, 22, 37, 13]
SMI_SIGNALS = ["DC", "RD", "WR", *(f"DB{bit}" for bit in range(16))]
DPI_SIGNALS = ["PCLK", "DE", "VSYNC", "HSYNC",
               *(f"{colour}{bit}" for colour in "BGR" for bit in range(6))]


def _gpios(root, node):
    """{signal: GPIO} by the names of a node's properties."""
    found = {}
    for name in node.props:
        if name.endswith("-gpios"):
            for bit, (_, line, _) in enumerate(trees.gpios(root, node, name)):
                signal = f"DB{bit}" if name == "data-gpios" else name.removesuffix("-gpios").upper()
                found[signal] = line
    return found


def _bus_pins(root, device):
    if device.parent is not root.labelled("spi0"):
        return _gpios(root, device.parent)
    miso, mosi, clock = root.labelled("spi0_pins").cells("brcm,pins")
    select = root.labelled("spi0_cs_pins").cells("brcm,pins")[device.cell("reg")]
    return {"SCK": clock, "MOSI": mosi, "MISO": miso, "CS": select}


def _group(root, node):
    return root.by_phandle(node.cell("pinctrl-0")).cells("brcm,pins")


def on_the_pi(panel, bus, parameters=()):
    """{signal: GPIO}. A touch chip's signals begin with T_."""
    root = trees.merged("raspberrypi", panel, bus, parameters)
    nodes = [node for node in root.walk() if node.enabled and not node.path.startswith("/__")]
    (display,) = (node for node in nodes if "backlight" in node.props)

    pins = _bus_pins(root, display) | _gpios(root, display)
    pins["BL"] = root.by_phandle(display.cell("backlight")).cells("gpios")[1]
    if bus.startswith("smi"):
        pins |= zip(SMI_SIGNALS, _group(root, display))
    if bus == "dpi":
        pins |= zip(DPI_SIGNALS, _group(root, root.labelled("dpi")), strict=True)
    if bus == "spi16":
        del pins["MISO"]
    for touch in (node for node in nodes if "touchscreen-size-x" in node.props):
        pins |= {f"T_{signal}": gpio for signal, gpio in _bus_pins(root, touch).items()}
        pins["T_IRQ"] = touch.cell("interrupts")
    return pins


def tables(text):
    """Each Markdown table, as a list of {heading: cell}."""
    for table in re.findall(r"(?m)(?:^\|.*\n)+", text):
        head, _, *rows = ([cell.strip() for cell in line.split("|")[1:-1]]
                          for line in table.splitlines())
        yield [dict(zip(head, row, strict=True)) for row in rows]


def _spelt_out(cell):
    """The members of a range such as DB0-DB7 or 28-21, or else the cell alone."""
    found = re.fullmatch(r"([A-Z]*)(\d+)-\1(\d+)", cell)
    if not found:
        return [cell]
    first, last = int(found[2]), int(found[3])
    step = 1 if first < last else -1
    return [f"{found[1]}{number}" for number in range(first, last + step, step)]


def on_the_module(panel, bus):
    """(pin, name, what it is connected to). A range of signals is given one by one."""
    for table in tables((DOCS / "panels" / f"{panel}.md").read_text()):
        for row in table:
            if not {"Pin", "Name", f"`{bus}`"} <= set(row):
                continue
            targets = _spelt_out(row[f"`{bus}`"])
            if len(targets) == 1:
                yield row["Pin"], row["Name"], targets[0]
            else:
                yield from zip(_spelt_out(row["Pin"]), _spelt_out(row["Name"]), targets,
                               strict=True)
