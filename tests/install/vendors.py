# SPDX-License-Identifier: GPL-2.0-only
"""Overlays for other drivers, made up in the manners in which vendors write theirs."""

from board import dtparam
from board.parts import node
from board.spec import DATA_PINS, PINS
from board.tree import compile_overlay

HAT_PINS = {"reset-gpios": "<&gpio 25 1>", "dc-gpios": "<&gpio 24 0>"}
DRM_PINS = {**HAT_PINS, "reset-gpios": "<&gpio 25 0>"}
FBTFT = {**HAT_PINS, "buswidth": 8, "fps": 30, "rotate": "<0>", "debug": "<0>"}
# With the slips of such lists: a parameter after 21h, a stray command, and a 36h of its own.
HAT_LIST = ("<0x10000b0 0x00 0x1000011 0x20000ff 0x100003a 0x55 0x1000036 0x28 0x1000020 0x00 "
            "0x10000c2 0x33 0x10000a7 0x10000c5 0x00 0x1e 0x80 0x1000029 0x100002c>")
HAT = {**FBTFT, "regwidth": 16, "bgr": "<0>", "txbuflen": 32768, "init": HAT_LIST}

XPT2046 = {"compatible": '"ti,ads7846"', "reg": 1, "spi-max-frequency": 2_000_000,
           "interrupts": "<17 2>", "interrupt-parent": "<&gpio>", "pendown-gpio": "<&gpio 17 1>",
           "ti,x-plate-ohms": "/bits/ 16 <60>", "ti,pressure-max": "/bits/ 16 <255>"}
FT6236 = {"compatible": '"focaltech,ft6236"', "reg": 0x38, "interrupt-parent": "<&gpio>",
          "interrupts": "<17 2>", "touchscreen-size-x": 240, "touchscreen-size-y": 320}
STMPE610 = node("&spi0", {}, node("ts@1", {
    "compatible": '"st,stmpe610"', "reg": 1, "spi-max-frequency": 500_000,
    "interrupts": "<23 2>", "interrupt-parent": "<&gpio>"},
    node("stmpe_touchscreen", {"compatible": '"st,stmpe-ts"', "touchscreen-inverted-y": True}) +
    node("stmpe_gpio", {"compatible": '"st,stmpe-gpio"', "#gpio-cells": 2}, label="expander")))


def backlight(gpio, parent="/", name="backlight"):
    return node(f"&{{{parent}}}", {}, node(
        name, {"compatible": '"gpio-backlight"', "gpios": gpio, "default-on": True}, label="light"))


def on_spi(properties, name="ts@1"):
    return node("&spi0", {"status": '"okay"'}, node("spidev@1", {"status": '"disabled"'}) +
                node(name, properties, label="ts"))


def on_i2c(properties):
    return node("&i2c1", {"status": '"okay"'}, node("ts@38", properties, label="ts"))


def source(compatible, properties, more="", children="", host="spi0"):
    display = {"compatible": compatible if '"' in compatible else f'"{compatible}"', "reg": "<0>",
               "spi-max-frequency": 16_000_000, "pinctrl-names": '"default"',
               "pinctrl-0": "<&lcd_pins>", **properties}
    return "".join([
        "/dts-v1/;\n/plugin/;\n",
        node("&gpio", {}, node("lcd_pins", {"brcm,pins": "<25 24>", "brcm,function": "<1 1>"},
                               label="lcd_pins")),
        node(f"&{host}", {"status": '"okay"'}, node("spidev@0", {"status": '"disabled"'}) +
             node("lcd@0", display, children, label="lcd")), more,
        node("/", {}, node("__overrides__", {
            "speed": '<&lcd>, "spi-max-frequency:0"', "fps": '<&lcd>, "fps:0"',
            "rotate": '<&lcd>, "rotate:0", <&lcd>, "rotation:0"'}))])


def overlay(*arguments, **options):
    return compile_overlay(source(*arguments, **options))


def on_gpios(compatible, properties):
    """fbtft on an 8080 bus of 8 lines"""
    data = ", ".join(f"<&gpio {line} 0>" for line in DATA_PINS[:8])
    return compile_overlay(node("&{/}", {}, node("lcd", {
        "compatible": f'"{compatible}"', **properties, "db-gpios": data,
        "wr-gpios": f"<&gpio {PINS['wr']} 1>", "cs-gpios": f"<&gpio {PINS['cs']} 1>"})))


def touch_overlay():
    """Like Raspberry Pi's ads7846"""
    return compile_overlay(on_spi({
        **XPT2046, "interrupts": "<255 2>", "pendown-gpio": "<&gpio 255 1>",
        "ti,x-plate-ohms": "/bits/ 16 <400>"}, "ads7846@1") + node("/", {}, node("__overrides__", {
            "penirq": '<&ts>, "interrupts:0", <&ts>, "pendown-gpio:4"',
            "swapxy": '<&ts>, "ti,swap-xy?"', "xohms": '<&ts>, "ti,x-plate-ohms;0"',
            "xmin": '<&ts>, "ti,x-min;0"', "xmax": '<&ts>, "ti,x-max;0"'})))


def aged(blob):
    """As Raspberry Pi's dtc of 2015 wrote it: with two names for a phandle, 0xdeadbeef for a
    reference to the base, and one list of all references to the overlay's own nodes."""
    root = dtparam.load(blob)
    for each in root.walk():
        if each.phandle:
            each.props["linux,phandle"] = each.props["phandle"]
    for label in (fixups := root.table("__fixups__")).props:
        for path, name, offset in (place.split(":") for place in fixups.strings(label)):
            root.find(path).patch(name, int(offset), 0xdeadbeef)
    local = root.table("__local_fixups__")
    places = [f"{each.path.removeprefix(local.path)}:{name}:{offset}"
              for each in local.walk() for name in each.props for offset in each.cells(name)]
    local.children.clear()
    local.set_strings("fixup", *places)
    return dtparam.dump(root)
