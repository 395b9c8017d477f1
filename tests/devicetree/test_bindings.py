# SPDX-License-Identifier: GPL-2.0-only
"""The bindings pass dt-schema, cover the drivers, and reject what the drivers refuse."""

import re

import pytest
import yaml

from board import build, dtparam
from devicetree import schema, trees

WF0200, H020A4 = "winstar,wf0200btyajdnn0", "hotdisplay,tft-h020a4qvist6n40"
WF35U, WF52Q = "winstar,wf35utyaidnn0", "winstar,wf52qtzbsdbn0"
SPI3 = "reg = <0>; spi-max-frequency = <1000000>;"
SPI4 = SPI3 + "dc-gpios = <&gpio 0 0>;"
FILE = 'firmware-name = "panel.bin";'
MEMORY = 'reg = <0>, <2>; reg-names = "command", "data";'
# The drivers recognise these GPIO blocks but do not bind them: the bindings are the kernel's.
HOSTS_GPIO = {"brcm,bcm2835-gpio", "brcm,bcm2711-gpio", "raspberrypi,rp1-gpio"}


def gpio_bus(lines, strobe="wr-gpios = <&gpio 1 1>;"):
    data = ", ".join(f"<&gpio {2 + line} 0>" for line in range(lines))
    return f"dc-gpios = <&gpio 0 0>; data-gpios = {data}; {strobe}"


def size(width, height):
    return f"""panel-timing {{ hactive = <{width}>; vactive = <{height}>; clock-frequency = <0>;
        hfront-porch = <0>; hsync-len = <0>; hback-porch = <0>;
        vfront-porch = <0>; vsync-len = <0>; vback-porch = <0>; }};"""


# Compatible, properties, and a word of the complaint; None for a good node.
NODES = {
    "4-line": (WF0200, SPI4, None),
    "r6g6b6 on 9 lines": (WF0200, gpio_bus(9) + 'format = "r6g6b6";', None),
    "RGB111 on SPI": (WF35U, SPI3 + 'format = "x2r1g1b1r1g1b1";', None),
    "a memory bus": (WF52Q, MEMORY + "bus-width = <16>;", None),
    "a shift register": ("ilitek,ili9488-dbi", SPI4 + 'bus-width = <16>; format = "r5g6b5";', None),
    "an 8-bit shift register": ("ilitek,ili9488-dbi", SPI4 + "bus-width = <8>;", "bus-width"),
    "a shift register in mode 3": ("ilitek,ili9488-dbi", SPI4 + "bus-width = <16>; spi-cpol;",
                                   "False schema"),
    "an ST7789V behind a shift register": (WF0200, SPI4 + "bus-width = <16>;", "reg-names"),
    "no bus": (WF0200, "", "'reg' is a required"),
    "an unknown property": (WF0200, SPI4 + "rotate = <90>;", "rotate"),
    "a slanted rotation": (WF0200, SPI4 + "rotation = <45>;", "rotation"),
    "12 data lines": (WF0200, gpio_bus(12), "data-gpios"),
    "no write strobe": (WF0200, gpio_bus(8, strobe=""), "wr-gpios"),
    "a strobe on SPI": (WF0200, SPI4 + "wr-gpios = <&gpio 1 1>;", "False schema"),
    "a clock on 8080": (WF0200, gpio_bus(8) + "spi-max-frequency = <1000>;", "False schema"),
    "r6g6b6 on 8 lines": (WF0200, gpio_bus(8) + 'format = "r6g6b6";', "format"),
    "RGB444 on 9 lines": (WF0200, gpio_bus(9) + 'format = "r4g4b4";', "format"),
    "RGB888 on an ST7789V": (WF0200, SPI4 + 'format = "r8g8b8";', "format"),
    "too low a refresh rate": (WF0200, SPI4 + "refresh-rate-hz = <30>;", "refresh-rate-hz"),
    "too short a repaint": (WF0200, SPI4 + "repaint-interval-ms = <5>;", "repaint-interval-ms"),
    "a 9-line memory bus": (WF0200, MEMORY + "bus-width = <9>;", "bus-width"),
    "unnamed addresses": (WF0200, "reg = <0>, <2>; bus-width = <8>;", "reg-names"),
    "an H020A4 on 18 lines": (H020A4, gpio_bus(18), "data-gpios"),
    "TE on an H020A4": (H020A4, SPI4 + "te-gpios = <&gpio 1 0>;", "False schema"),
    "a WF35U on 4-line SPI": (WF35U, SPI4, "dc-gpios"),
    "a WF35U on 9 lines": (WF35U, gpio_bus(9), "data-gpios"),
    "RGB565 to a WF35U on SPI": (WF35U, SPI3 + 'format = "r5g6b5";', "format"),
    "RGB565 to a WF35U on 18 lines": (WF35U, gpio_bus(18) + 'format = "r5g6b5";', "format"),
    "a WF52Q on SPI": (WF52Q, SPI4, "data-gpios"),
    "RGB565 to a WF52Q on 8 lines": (WF52Q, gpio_bus(8) + 'format = "r5g6b5";', "format"),
    "a crystal in kHz": (WF52Q, gpio_bus(8) + "solomon,crystal-hz = <10000>;", "crystal-hz"),
    "a DCS panel without a file": ("panel-mipi-dcs", SPI4 + size(320, 240), "firmware-name"),
    "a DCS panel without a size": ("panel-mipi-dcs", SPI4 + FILE, "panel-timing"),
    "too large a DCS panel": ("panel-mipi-dcs", SPI4 + FILE + size(1025, 240), "1024"),
    "a landscape size without a file": (WF0200, SPI4 + size(320, 240), "hactive"),
    "a landscape size with a file": (WF0200, SPI4 + FILE + size(320, 240), None),
    "an SSD1963 without timing": ("solomon,ssd1963", gpio_bus(8), "panel-timing"),
}


@pytest.fixture(scope="module")
def complaints(schemas):
    cases = {}
    for name, (compatible, properties, _) in NODES.items():
        unit = "@0" if "reg =" in properties else ""
        root = dtparam.load(trees.compile_tree(f"""/dts-v1/; / {{
            gpio: gpio {{ #gpio-cells = <2>; }};
            bus {{ #address-cells = <1>; #size-cells = <0>;
                panel: display{unit} {{ compatible = "{compatible}"; {properties} }}; }}; }};"""))
        cases[name] = root, [root.labelled("panel")]
    return schemas.complaints(cases)


@pytest.mark.parametrize("name", NODES)
def test_a_node_is_judged_rightly(name, complaints):
    word = NODES[name][2]
    assert word in "".join(complaints[name]) if word else complaints[name] == []


def test_the_bindings_pass_the_meta_schema(schemas):
    result = schema.run("dt-doc-validate", "-u", schemas.folder, *schemas.ours)
    assert (result.returncode, result.stdout) == (0, "")


def test_the_examples_in_the_bindings_are_valid(schemas):
    cases = {}
    for path in schemas.ours:
        if "examples" in yaml.safe_load(path.read_text()):
            text = trees.output(build.dt_schema() / "dt-extract-example", path, text=True)
            root = dtparam.load(trees.compile_tree(text))
            cases[path.name] = root, [node for node in root.walk() if node.parent
                                      and "compatible" in node.props]
            assert cases[path.name][1]
    assert len(cases) >= 3
    assert schemas.complaints(cases) == {name: [] for name in cases}


def driver_strings(pattern):
    return {found for path in (trees.TOP / "drivers").rglob("*.c")
            for found in re.findall(pattern, path.read_text())}


def test_the_bindings_have_the_drivers_compatibles_and_properties(schemas):
    text = "".join(path.read_text() for path in schemas.folder.rglob("*.yaml"))
    compatibles = driver_strings(r'\.compatible = "([^"]+)"') | {
        f"{vendor},{device}" for device, vendor in driver_strings(r'_ID\("([^"]+)", "(\w+)"')}
    properties = driver_strings(r'device_property_\w+\([^,]+, "([^"]+)"')
    compatibles -= HOSTS_GPIO
    assert len(compatibles) >= 8 and len(properties) >= 15
    assert {name for name in compatibles | properties
            if not re.search(rf"[ \[]{name}(:|\n|,|\])", text)} == set()
