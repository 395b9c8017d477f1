# SPDX-License-Identifier: GPL-2.0-only
"""A card with device trees for a Pi 3, 4 and 5, each with its model's ways, and a few overlays."""

import functools

from board import dtparam
from board.tree import compile_overlay
from devicetree import trees

COMMON = """/dts-v1/;
#include "raspberrypi.dts"
/ {
    aliases { serial0 = &console; };
    __overrides__ { spi = <&spi0>, "status"; i2c_arm = <&i2c1>, "status"; };
};
&gpio { uart3_pins: uart3 { }; };
&soc { uart3: serial-3 { status = "disabled"; pinctrl-0 = <&uart3_pins>; }; };
&spi0 { status = "disabled"; cs-gpios = <&gpio 8 1>, <&gpio 7 1>; };
&spi1 { status = "disabled"; };
&i2c1 { status = "disabled"; };
console: &{/soc/serial} { };
"""
# Up to the Pi 4 the firmware fills in the console's pins. A Pi 5 names its pins, in subnodes too.
MODELS = {
    "bcm2710-rpi-3-b": '&uart_pins { brcm,pins; };',
    "bcm2711-rpi-4-b": """/ { compatible = "brcm,bcm2711"; };
        &uart_pins { brcm,pins; }; &uart3_pins { brcm,pins = <4 5>; };""",
    "bcm2712-rpi-5-b": """/ { compatible = "brcm,bcm2712";
            __overrides__ { uart0 = <&console>, "status"; }; };
        &console { status = "disabled"; };
        &uart_pins { /delete-property/ brcm,pins;
            txd { pins = "gpio14"; }; rxd { pins = "gpio15"; }; };
        &spi0_pins { /delete-property/ brcm,pins; pins = "gpio9", "gpio10", "gpio11"; };
        &uart3_pins { pins = "gpio6", "gpio26"; };""",
}
OVERLAY_MAP = """/dts-v1/; / {
    uart3 { bcm2711; bcm2712 = "uart3-pi5"; };
    old-lamp { renamed = "lamp,pin=25"; };
    gone { deprecated = "use lamp"; };
};"""
OVERLAYS = {
    "uart3": '&uart3 { status = "okay"; };',
    "uart3-pi5": '&uart3 { status = "okay"; };',
    "lamp": """&{/} { lamp: lamp { gpios = <&gpio 17 0>; }; };
        / { __overrides__ { pin = <&lamp>, "gpios:4"; }; };""",
    "hog": "&gpio { hog { gpio-hog; gpios = <27 0>; }; };",
    "group": "&gpio { lamp_pins: lamp { brcm,pins = <25>; }; }; / { __exports__ { lamp_pins; }; };",
    "private-group": "&gpio { lamp_pins: lamp { brcm,pins = <25>; }; };",
    "user": "&{/} { user { pinctrl-0 = <&lamp_pins>; }; };",
}


def as_from_an_old_dtc(blob):
    """With linux,phandle, local fixups in one list, and a path in place of the label gpio."""
    root = dtparam.load(blob)
    places = [f"{node.path}:{prop}:{offset}"
              for node, prop, offset in dtparam.installer("tree.merge").inward_references(root)]
    root.child("__local_fixups__").remove()
    root.ensure("__local_fixups__").set_strings("fixup", *places)
    fixups = root.child("__fixups__").props
    fixups["/soc/gpio"] = fixups.pop("gpio")
    for node in root.walk():
        if "phandle" in node.props:
            node.props["linux,phandle"] = node.props.pop("phandle")
    return dtparam.dump(root)


@functools.cache
def card():
    """By their names on the boot partition."""
    folder = trees.TOP / "tests/devicetree"
    files = {f"{name}.dtb": trees.compile_tree(COMMON + text, folder)
             for name, text in MODELS.items()}
    files |= {f"overlays/{name}.dtbo": compile_overlay(text) for name, text in OVERLAYS.items()}
    return files | {
        "overlays/overlay_map.dtb": trees.compile_tree(OVERLAY_MAP),
        "overlays/vendor-overlay.dtb": as_from_an_old_dtc(files["overlays/lamp.dtbo"]),
        "overlays/damaged.dtbo": files["overlays/lamp.dtbo"][:100],
    }


def on_a_card(installer, text, model):
    config = installer.on_a_pi(text, model)
    for name, data in card().items():
        installer.put(f"boot/firmware/{name}", data)
    return config
