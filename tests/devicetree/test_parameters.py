# SPDX-License-Identifier: GPL-2.0-only
"""The parameters of the Raspberry Pi's overlays for command-mode panels."""

import pytest

from board import dtparam
from devicetree import test_touch, trees

SPI, PARALLEL = ("st7789v", "spi4"), ("wf0200", "8080-18")
SSD1963, WF52Q = ("ssd1963", "8080-16"), ("wf52q", "8080-8")
DCS, DCS_8080 = ("dcs", "spi4"), ("dcs", "8080-8")
GONE, PRESENT = None, []


def same_name(overlay, *names):
    return [(overlay, name, {name: PRESENT}) for name in names]


# Overlay, parameters, and the properties that they change. A GPIO or PWM lacks its phandle here.
CASES = [
    (SPI, "speed=40000000", {"spi-max-frequency": [40000000]}),
    (SPI, "cpol,cpha", {"spi-cpol": PRESENT, "spi-cpha": PRESENT}),
    (SPI, "write-only=off", {"write-only": GONE}),
    (SPI, "spi-3wire", {"spi-3wire": PRESENT, "write-only": GONE}),
    (SPI, "reset-gpio=17,dc-gpio=22", {"reset-gpios": [17, 1], "dc-gpios": [22, 0]}),
    (SPI, "no-miso,te-gpio=9", {"spi0_pins/brcm,pins": [10, 11]}),
    (SPI, "no-reset", {"reset-gpios": GONE}),
    (SPI, "no-reset,reset-gpio=17", {"reset-gpios": [17, 1]}),
    (SPI, "te-gpio=24", {"te-gpios": [24, 0]}),
    (SPI, "rotation=90", {"rotation": [90]}),
    (SPI, "rotate=270", {"rotation": [270]}),
    (SPI, "format=r4g4b4", {"format": "r4g4b4"}),
    (SPI, "firmware-name=glass.bin", {"firmware-name": "glass.bin"}),
    (SPI, "width-mm=23,height-mm=24", {"width-mm": [23], "height-mm": [24]}),
    (SPI, "refresh-rate-hz=40", {"refresh-rate-hz": [40]}),
    (SPI, "repaint-interval-ms=500", {"repaint-interval-ms": [500]}),
    *same_name(SPI, "keep-boot-picture", "keep-last-picture"),
    *same_name(SPI, "invert-colors", "swap-red-blue", "flip-horizontal", "flip-vertical",
               "no-hardware-scroll", "interlace", "dither", "scan-sync"),
    (SPI, "scaled-width=480,scaled-height=640", {"scaled-width": [480], "scaled-height": [640]}),
    (SPI, "width=170,x-offset=35", {"timing/hactive": [170], "timing/hback-porch": [35],
                                    "timing/vactive": [0]}),
    (SPI, "height=240,y-offset=80", {"timing/vactive": [240], "timing/vback-porch": [80],
                                     "timing/hactive": [0]}),
    (("ili9488", "spi4"), "height=320", {"timing/vactive": [320], "timing/hactive": [0]}),
    (SPI, "clock-frequency=4608000", {"timing/clock-frequency": [4608000]}),
    (DCS, "height=170", {"timing/hactive": [320], "timing/vactive": [170],
                         "firmware-name": "panel.bin", "spi-max-frequency": [32000000]}),
    (DCS, "ram-height=320,refresh-rate-hz=79,clock-frequency=1",
     {"ram-height": [320], "refresh-rate-hz": [79], "timing/clock-frequency": [1]}),
    (DCS, "backlight-pwm=0", {"light/compatible": "pwm-backlight"}),
    (SPI, "backlight-pwm=off", {"light/compatible": "gpio-backlight"}),
    (DCS_8080, "write-cycle-ns=66,write-pulse-ns=15,read-cycle-ns=450",
     {"write-cycle-ns": [66], "write-pulse-ns": [15], "read-cycle-ns": [450]}),
    (SPI, "backlight-gpio=13,backlight-active-low", {"light/gpios": [13, 1]}),
    (SPI, "backlight-gpio=13,backlight-name=backlight-lcd", {"light/name": "backlight-lcd"}),
    (SPI, "no-backlight", {"backlight": GONE}),
    (SPI, "backlight-pwm", {"light/compatible": "pwm-backlight", "light/gpios": GONE,
                            "pins/brcm,pins": [18], "pins/brcm,function": [2]}),
    (SPI, "backlight-pwm,backlight-pwm-chan=1,backlight-pwm-gpio=13,backlight-pwm-func=4,"
          "backlight-def-brightness=8,backlight-active-low",
     {"light/pwms": [1, 200000, 1], "light/default-brightness-level": [8],
      "pins/brcm,pins": [13], "pins/brcm,function": [4]}),
    *same_name(PARALLEL, "write-only", "gpiolib-only"),
    (PARALLEL, "gpio-write-ns=20", {"gpio-write-ns": [20]}),
    (("wf0200", "smi-8"), "no-dma", {"dmas": GONE, "dma-names": GONE}),
    (PARALLEL, "no-cs,no-rd,cs-gpio=5,rd-gpio=4", {"cs-gpios": [5, 1], "rd-gpios": [4, 1]}),
    (PARALLEL, "no-cs,no-rd", {"cs-gpios": GONE, "rd-gpios": GONE}),
    (PARALLEL, "cs-gpio=6,rd-gpio=25,wr-gpio=5,dc-gpio=4",
     {"cs-gpios": [6, 1], "rd-gpios": [25, 1], "wr-gpios": [5, 1], "dc-gpios": [4, 0]}),
    (PARALLEL, ",".join(f"db{n}-gpio={28 + n}" for n in range(18)) + ",keep-spi,keep-i2c",
     {"data-gpios": [cell for n in range(18) for cell in (28 + n, 0)],
      "spi0/status": GONE, "i2c1/status": GONE}),
    (WF52Q, "start-line=72,crystal-hz=8000000,panel-data-width=18,lr-gpio=17,ud-gpio=26",
     {"solomon,start-line": [72], "solomon,crystal-hz": [8000000],
      "solomon,panel-data-width": [18], "lr-gpios": [17, 0], "ud-gpios": [26, 0]}),
    (SSD1963, "pwm-frequency-hz=500", {"solomon,pwm-frequency-hz": [500], "backlight": GONE}),
    (SSD1963, "backlight-gpio=18", {"light/gpios": [18, 0]}),
    (SSD1963, "clock-frequency=30000000,width=800,hfp=40,hsync=48,hbp=41,height=480,vfp=13,"
              "vsync=3,vbp=29,hsync-active=1,vsync-active=0,pixelclk-active=0",
     {f"timing/{name}": [value] for name, value in {
         "clock-frequency": 30000000, "hactive": 800, "hfront-porch": 40, "hsync-len": 48,
         "hback-porch": 41, "vactive": 480, "vfront-porch": 13, "vsync-len": 3,
         "vback-porch": 29, "hsync-active": 1, "vsync-active": 0, "pixelclk-active": 0}.items()}),
]
each_case = pytest.mark.parametrize("overlay, parameters, expected", CASES,
                                    ids=[case[1][:40] for case in CASES])


def value_of(root, path, like):
    place, _, name = path.rpartition("/")
    panel = trees.panel_of(root)
    node = {"": lambda: panel, "timing": lambda: panel.child("panel-timing"),
            "light": lambda: root.by_phandle(panel.cells("backlight")[0]),
            "pins": lambda: root.by_phandle(root.labelled("pwm").cells("pinctrl-0")[0]),
            }.get(place, lambda: root.labelled(place))()
    if name == "name":
        return node.name
    if name not in node.props:
        return GONE
    if name.endswith("gpios"):
        return [cell for pin in trees.gpios(root, node, name) for cell in pin[1:]]
    return node.strings(name)[0] if isinstance(like, str) else node.cells(name)[name == "pwms":]


@pytest.fixture(scope="module")
def complaints(schemas):
    roots = {parameters: trees.merged("raspberrypi", *overlay, parameters)
             for overlay, parameters, _ in CASES}
    return schemas.complaints({
        parameters: (root, [*trees.panel_of(root).walk(),
                            *(node for node in root.children if "backlight" in node.name)])
        for parameters, root in roots.items()})


@each_case
def test_parameters_give_a_valid_node(overlay, parameters, expected, complaints):
    root = trees.merged("raspberrypi", *overlay, parameters)
    assert {path: value_of(root, path, value) for path, value in expected.items()} == expected
    assert complaints[parameters] == []
    # SMI's fixed pins include the serial console's, which its page says to switch off.
    assert {line for _, line in trees.clashes(root)} == ({14, 15} if "smi" in overlay[1] else set())


def test_every_parameter_has_a_case():
    tried = {parameter.split("=")[0] for case in CASES for parameter in case[1].split(",")}
    offered = {name for board, panel, bus in trees.shipped() if board == "raspberrypi"
               and bus != "dpi" for name in trees.parameters_of(panel, bus)}
    # test_overlays.py has the chip selects.
    assert offered - tried - test_touch.TRIED == {f"spi{bus}-{cs}" for bus in (1, 2)
                                                  for cs in range(3)}


def test_the_stock_overlays_parameter_names_work():
    stock = """spi0-0 spi0-1 spi1-0 speed cpha cpol write-only width height x-offset y-offset
        clock-frequency width-mm height-mm reset-gpio dc-gpio backlight-gpio backlight-pwm
        backlight-pwm-chan backlight-pwm-gpio backlight-pwm-func backlight-def-brightness""".split()
    for panel in "wf0200", "h020a4", "st7789v", "ili9488", "dcs":
        assert set(stock) <= trees.parameters_of(panel, "spi4")


def test_two_panels_keep_their_own_backlights():
    tree = dtparam.apply(trees.base("raspberrypi"), trees.overlay("raspberrypi", *SPI))
    root = dtparam.load(dtparam.apply(tree, trees.overlay("raspberrypi", "wf35u", "spi3"),
                                      "spi0-1,reset-gpio=17,backlight-gpio=13"))
    panels = [root.labelled("spi0").child(f"display@{cs}") for cs in (0, 1)]
    assert [root.by_phandle(panel.cells("backlight")[0]).cells("gpios")[1]
            for panel in panels] == [18, 13]
    assert trees.clashes(root) == {}


@pytest.mark.parametrize("parameter, message", [("rotaton=90", "no parameter rotaton"),
                                                ("speed=fast", "not a number")])
def test_dtparam_refuses_what_the_firmware_would_skip(parameter, message):
    with pytest.raises(dtparam.OverlayError, match=message):
        trees.merged("raspberrypi", *SPI, parameter)
