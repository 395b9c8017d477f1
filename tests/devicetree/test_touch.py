# SPDX-License-Identifier: GPL-2.0-only
"""The touch nodes of the Raspberry Pi's overlays."""

import itertools

import pytest

from board import dtparam
from devicetree import trees

SPI = ("wf0200", "spi4")
CHIPS = {"xpt2046": "ti,ads7846", "stmpe610": "st,stmpe610", "ft6236": "focaltech,ft6236",
         "gt911": "goodix,gt911", "tsc2007": "ti,tsc2007"}
AXES = ("invx", "invy", "swapxy")
SHEETS = [[name for name, on in zip(AXES, bits) if on]
          for bits in itertools.product((0, 1), repeat=3)]
# Where a rotation shows the point (x, y) of the unturned picture, both from 0 to 1.
TURNED = {0: lambda x, y: (x, y), 90: lambda x, y: (y, 1 - x),
          180: lambda x, y: (1 - x, 1 - y), 270: lambda x, y: (1 - y, x)}


def half(number):
    return number.to_bytes(2, "big")


# Parameters, the chip's place, and properties of its node or ("../") its bus.
CASES = [
    ("touch=xpt2046", "spi-0/touchscreen@1",
     {"spi-max-frequency": [2000000], "interrupts": [17, 2], "pendown-gpio": [17, 1],
      "ti,x-plate-ohms": half(60), "ti,pressure-max": half(255), "touchscreen-min-x": [268]}),
    ("touch-int-gpio=22,touch-speed=50000,touch-ohms=400,touch-pressure-min=2,"
     "touch-pressure-max=900,touch-keep-vref-on,touch-settle-us=150,touch-debounce-max=10,"
     "touch-debounce-tol=5,touch-debounce-rep=1,touch=xpt2046", "spi-0/touchscreen@1",
     {"spi-max-frequency": [50000], "interrupts": [22, 2], "pendown-gpio": [22, 1],
      "ti,x-plate-ohms": half(400), "ti,pressure-min": half(2), "ti,pressure-max": half(900),
      "ti,keep-vref-on": b"", "ti,settle-delay-usec": half(150), "ti,debounce-max": half(10),
      "ti,debounce-tol": half(5), "ti,debounce-rep": half(1)}),
    ("minx=1,miny=2,touch=xpt2046,sizex=3000,sizey=4000", "spi-0/touchscreen@1",
     {"touchscreen-min-x": [1], "touchscreen-min-y": [2], "touchscreen-size-x": [3000],
      "touchscreen-size-y": [4000]}),
    ("picture-minx=500,picture-sizex=2500,picture-miny=9,picture-sizey=99,minx=1,touch=xpt2046",
     "spi-0/touchscreen@1", {"touchscreen-min-x": [500], "touchscreen-size-x": [2500],
                             "touchscreen-min-y": [9], "touchscreen-size-y": [99]}),
    *((f"touch=xpt2046,touch-spi{bus}-{cs},{'spi0-1' if bus + cs == 0 else 'spi0-0'}",
       f"spi-{bus}/touchscreen@{cs}", {"reg": [cs]})
      for bus in range(3) for cs in range(3) if (bus, cs) != (0, 2)),
    ("touch-sck-gpio=5,touch-mosi-gpio=6,touch=xpt2046,touch-miso-gpio=12,touch-cs-gpio=13",
     "spi@touch/touchscreen@0", {"reg": [0], "../sck-gpios": [5, 0], "../mosi-gpios": [6, 0],
                                 "../miso-gpios": [12, 0], "../cs-gpios": [13, 1]}),
    ("touch=stmpe610,touch-int-gpio=24,backlight-stmpe", "spi-0/touchscreen@1",
     {"spi-max-frequency": [500000], "interrupts": [24, 2]}),
    ("touch=ft6236,touch-reset-gpio=23", "i2c/touchscreen@38",
     {"reset-gpios": [23, 1], "touchscreen-size-x": [240], "touchscreen-size-y": [320]}),
    ("touch=ft6236,sizey=300,width=170,height=280", "i2c/touchscreen@38",
     {"touchscreen-size-x": [170], "touchscreen-size-y": [300]}),
    ("sda-gpio=5,touch=ft6236,scl-gpio=6", "i2c-touch/touchscreen@38",
     {"../sda-gpios": [5, 6], "../scl-gpios": [6, 6]}),
    ("touch=gt911,touch-int-gpio=4,touch-reset-gpio=17,touch-address=0x14", "i2c/touchscreen@14",
     {"reg": [0x14], "interrupts": [4, 2], "irq-gpios": [4, 0], "reset-gpios": [17, 0]}),
    ("touch=tsc2007,touch-int-gpio=24,touch-ohms=300,touch-pressure-max=4000",
     "i2c/touchscreen@48", {"gpios": [24, 1], "ti,x-plate-ohms": [300], "ti,max-rt": [4000]}),
]
TRIED = {*AXES, *(parameter.split("=")[0] for case in CASES for parameter in case[0].split(","))}


def merged(parameters, overlay=SPI):
    return trees.merged("raspberrypi", *overlay, parameters)


def chips_in(root):
    return [node for node in root.walk() if node.name.startswith("touchscreen@")]


def sheet_of(root):
    (chip,) = chips_in(root)
    return chip.child("touchscreen") or chip


def assert_pin_group(root, chip):
    group = root.by_phandle(chip.cell("pinctrl-0"))
    assert group.parent is root.labelled("gpio") and chip.strings("pinctrl-names") == ["default"]
    assert group.cells("brcm,pins") == chip.cells("interrupts")[:1]
    assert group.cells("brcm,function") == [0]


@pytest.fixture(scope="module")
def complaints(schemas):
    """Of the other chips, Linux 6.12 has no binding that dt-schema accepts."""
    roots = {case[0]: merged(case[0]) for case in CASES if case[1].startswith("i2c")
             and "tsc2007" not in case[0]}
    return schemas.complaints({parameters: (root, chips_in(root))
                               for parameters, root in roots.items()})


@pytest.mark.parametrize("parameters, place, expected", CASES, ids=[case[0][:50] for case in CASES])
def test_parameters_give_a_valid_node(parameters, place, expected, complaints):
    root = merged(parameters)
    (chip,) = chips_in(root)
    assert chip.path.endswith(f"/{place}") and chip.parent.strings("status") == ["okay"]
    for path, value in expected.items():
        node, name = chip.parent if "/" in path else chip, path.removeprefix("../")
        if "gpio" in name:
            assert list(trees.gpios(root, node, name)) == [(root.labelled("gpio"), *value)]
        else:
            assert (node.props[name] if isinstance(value, bytes) else node.cells(name)) == value
    assert [other for other in chip.parent.children
            if other.enabled and other.cells("reg") == chip.cells("reg")] == [chip]
    assert_pin_group(root, chip)
    assert not complaints.get(parameters)


@pytest.mark.parametrize("bus", ["spi3", "8080-8", "8080-9", "8080-16", "8080-18", "smi-8",
                                 "smi-16"])
def test_each_chip_finds_free_pins_beside_each_bus(bus):
    for name, compatible in CHIPS.items():
        root = merged(f"touch={name}", ("wf0200", bus))
        (chip,) = chips_in(root)
        assert chip.enabled and chip.strings("compatible") == [compatible]
        assert_pin_group(root, chip)
        # The base has I2C1 and the serial console on. 18 bits leave too few pins for SPI.
        clashes = {line for (_, line), users in trees.clashes(root).items()
                   if not any(user.endswith(("i2c1_pins", "uart_pins")) for user in users)}
        on_spi = name in ("xpt2046", "stmpe610")
        assert clashes == ({2, 3} if bus == "8080-18" and on_spi else set())


def reported(node, x, y):
    """What the input core makes of a raw position."""
    x = 1 - x if "touchscreen-inverted-x" in node.props else x
    y = 1 - y if "touchscreen-inverted-y" in node.props else y
    return (y, x) if "touchscreen-swapped-x-y" in node.props else (x, y)


@pytest.mark.parametrize("sheet", SHEETS, ids="+".join)
def test_any_sheet_follows_the_rotation_in_any_order(sheet):
    chips = itertools.cycle(("xpt2046", "stmpe610", "ft6236", "gt911", "xpt2046"))
    upright = sheet_of(merged(["touch=xpt2046", *sheet]))
    assert [f"touchscreen-{name}" in upright.props for name in
            ("inverted-x", "inverted-y", "swapped-x-y")] == [name in sheet for name in AXES]
    for degrees, turned in TURNED.items():
        parameters = [f"touch={next(chips)}", *sheet, f"rotation={degrees}"]
        undone = ["rotate=90", *AXES, *(f"{name}=off" for name in AXES)]
        for order in parameters, undone + parameters[::-1]:
            assert reported(sheet_of(merged(order)), 0.125, 0.25) == \
                turned(*reported(upright, 0.125, 0.25)), order


def test_a_tsc2007_is_left_to_libinput():
    chip = sheet_of(merged("touch=tsc2007,rotation=90,invx,minx=100"))
    assert not [name for name in chip.props if name.startswith("touchscreen-")]


@pytest.mark.parametrize("overlay", [SPI, ("wf0200", "8080-18")], ids="-".join)
def test_off_leaves_nothing_behind(overlay):
    def without_phandles(root):
        return {node.path: sorted(node.props) for node in root.walk()}

    assert without_phandles(merged("touch=xpt2046,invx,touch=gt911,touch=off", overlay)) == \
        without_phandles(merged("", overlay))


@pytest.mark.parametrize("touch", ["stmpe610", "off"])
def test_the_stmpes_backlight_needs_neither_its_touchscreen_nor_its_driver(touch):
    root = merged(f"backlight-stmpe,touch=stmpe610,touch-int-gpio=24,touch={touch}")
    (chip,), (light,) = chips_in(root), (node for node in root.walk() if "backlight" in node.name)
    assert bool(chip.child("touchscreen")) == (touch != "off")
    assert list(trees.gpios(root, light, "gpios")) == [(chip.child("gpio"), 2, 0)]
    assert "default-on" in light.props and "phandle" not in light.props
    assert "backlight" not in trees.panel_of(root).props
    assert not root.labelled("spidev1").enabled
    assert_pin_group(root, chip)


def test_two_panels_keep_their_own_touchscreens():
    overlay = trees.overlay("raspberrypi", *SPI)
    tree = dtparam.apply(trees.base("raspberrypi"), overlay, "touch=ft6236")
    root = dtparam.load(dtparam.apply(tree, overlay, "spi0-1,touch=gt911,touch-int-gpio=4"))
    assert len(chips_in(root)) == 2
    for chip in chips_in(root):
        assert_pin_group(root, chip)


@pytest.mark.parametrize("parameters", ["", "touch-int-gpio=19"])
def test_the_wf102as_interrupt_has_a_pin_group(parameters):
    root = merged(parameters, ("wf102", "dpi"))
    assert_pin_group(root, sheet_of(root))


@pytest.mark.parametrize("parameter", ["touch=off", "disable-touch"])
def test_the_wf102as_touch_goes_with_its_pin_group(parameter):
    assert not [node for node in merged(parameter, ("wf102", "dpi")).walk() if "touch" in node.name]
