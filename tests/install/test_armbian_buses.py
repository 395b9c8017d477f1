# SPDX-License-Identifier: GPL-2.0-only
"""SPI controllers, chip selects and touch chips on Armbian, applied by libfdt as in U-Boot."""

import re

import pytest

from board import dtparam
from board.tree import compile_overlay
from devicetree import trees
from install.systems import files
from install.uboot import ENV, booted, on_armbian

ZERO3 = "allwinner-h616"
# By board: the touch chip's interrupt, its SPI controller with the chip select, and its I2C bus
TOUCH = {
    "allwinner": ("PA1", "spi0", 1, "PA21", "i2c0"),
    "allwinner-h5": ("PA1", "spi1", 1, "PA21", "i2c0"),
    ZERO3: ("PC6", "spi1", 2, "PC10", "i2c3"),
    "allwinner-zero2w": ("PH2", "spi1", 1, "PH9", "i2c1"),
    "rockchip": ("gpio4:18", "spi2", 1, "gpio4:30", "i2c7"),
    "beaglebone": ("gpio0:15", "spi0", 1, "gpio0:14", "i2c2"),
}


def name(chip, line):
    return f"P{chr(65 + line // 32)}{line % 32}" if chip.label == "pio" else f"{chip.label}:{line}"


def named(node, prop):
    return [name(chip, line) for chip, line, _ in trees.gpios(node.root, node, prop)]


def interrupt(node):
    *bank, line, _ = node.cells("interrupts")
    return name(node.by_phandle(node.cell("interrupt-parent")), 32 * sum(bank) + line)


def chip_select(node):
    """Its controller and number, and its GPIO unless it is on the controller's own pin."""
    cells = node.parent.cells("cs-gpios")
    gpios, found = iter(named(node.parent, "cs-gpios") if cells else []), []
    while cells:
        found.append(next(gpios) if cells[0] else None)
        cells = cells[1 + node.by_phandle(cells[0]).cell("#gpio-cells") if cells[0] else 1:]
    return node.parent.label, node.cell("reg"), (found + [None] * 3)[node.cell("reg")]


def groups(node):
    return [node.by_phandle(phandle) for phandle in node.cells("pinctrl-0")]


def touchscreen(root):
    (node,) = (node for node in root.walk() if node.name.startswith("touchscreen@"))
    assert trees.is_enabled(node)
    return node


def no_new_clash(root, board):
    return trees.clashes(root).keys() == trees.clashes(dtparam.load(trees.base(board))).keys()


@pytest.mark.parametrize("board, parameters, place", [
    ("allwinner", "spi0-1", ("spi0", 1, "PA21")),
    ("allwinner-h5", "spi1-1", ("spi1", 1, "PA21")),
    ("allwinner-h5", "", ("spi1", 0, None)),
    (ZERO3, "", ("spi1", 1, "PH9")),
    (ZERO3, "spi1-0 dc-gpio=PH4 reset-gpio=PH3", ("spi1", 0, "PH5")),
    (ZERO3, "cs-gpio=PC14", ("spi1", 1, "PC14")),
    ("allwinner-zero2w", "spi1-1", ("spi1", 1, "PH9")),
    ("rockchip", "spi1-1", ("spi1", 1, "gpio4:28")),
    ("beaglebone", "spi0-1", ("spi0", 1, "gpio0:14"))])
def test_the_panel_is_on_the_chip_select_that_is_named(installer, board, parameters, place):
    on_armbian(installer, board)
    assert installer(f"enable wf0200 spi4 {parameters}").startswith("Enabled")
    root, panel = booted(installer)
    assert chip_select(panel) == place and panel.name == f"display@{place[1]}"
    assert trees.is_enabled(panel) and groups(panel.parent) and no_new_clash(root, board)
    assert [node.name for node in panel.parent.children if not trees.is_enabled(node)] in (
        [f"spidev@{place[1]}"], [f"channel@{place[1]}"])

    base = dtparam.load(trees.base(board))
    assert {node.path for node in base.walk()
            if root.find(node.path).enabled and not node.enabled} == {panel.parent.path} - \
        {node.path for node in base.walk() if node.enabled}


def test_the_h616_gets_the_pins_of_spi1(installer):
    on_armbian(installer, ZERO3)
    installer("enable wf0200 spi4")
    (group,) = groups(booted(installer)[1].parent)
    assert (group.strings("pins"), group.strings("function")) == (["PH6", "PH7", "PH8"], ["spi1"])


@pytest.mark.parametrize("theirs, ours, kept", [
    ("cs-gpios = <&pio 2 15 0>, <&pio 2 14 0>, <&pio 2 8 0>;", "PC14", ["PC15", "PC14", "PC8"]),
    ("cs-gpios = <&pio 2 15 0>;", "PH9", ["PC15", "PH9"]),
    ('pinctrl-names = "default"; pinctrl-0 = <&spi1_pins &cs1>;', None, [])])
def test_chip_selects_that_the_board_has_stay(installer, theirs, ours, kept):
    on_armbian(installer, ZERO3, ENV + b"user_overlays=theirs\n")
    installer.put("boot/overlay-user/theirs.dtbo", compile_overlay(
        f'&pio {{ cs1: cs1 {{ pins = "PH9"; function = "spi1"; }}; }}; &spi1 {{ {theirs} }};'))
    installer("enable wf0200 spi4")
    panel = booted(installer)[1]
    assert chip_select(panel) == ("spi1", 1, ours) and named(panel.parent, "cs-gpios") == kept


def test_rockchips_first_chip_select_leaves_the_controller_beside_a_gpio(installer):
    on_armbian(installer, "rockchip")
    installer("enable wf0200 spi4 touch=xpt2046")
    panel = booted(installer)[1]
    assert chip_select(panel) == ("spi2", 0, "gpio2:12")
    assert [group.name for group in groups(panel.parent)] == ["spi2-clk", "spi2-tx", "spi2-rx"]


@pytest.mark.parametrize("board", TOUCH)
def test_one_parameter_adds_a_touch_chip(installer, board):
    pin, *spi, i2c = TOUCH[board]
    on_armbian(installer, board)
    installer("enable wf0200 spi4 touch=xpt2046")
    root = booted(installer)[0]
    node = touchscreen(root)
    assert chip_select(node) == tuple(spi) and no_new_clash(root, board)
    assert [interrupt(node)] == named(node, "pendown-gpio") == [pin]

    installer("amend touch=gt911")
    node = touchscreen(booted(installer)[0])
    assert (node.parent.label, node.cell("reg"), interrupt(node)) == (i2c, 0x5d, pin)
    assert groups(node.parent) and named(node, "irq-gpios") == [pin]

    installer("amend touch=off")
    assert not [node for node in booted(installer)[0].walk() if "touch" in node.name]


@pytest.mark.parametrize("board, bus, parameters", [
    ("allwinner", "8080-8", "touch=xpt2046,rotation=90,invx,minx=100,touch-speed=1000000"),
    ("rockchip", "8080-8", "touch=xpt2046,rotation=270,swapxy,touch-ohms=100"),
    ("beaglebone", "mmio-8", "touch=ft6236,rotation=180,touch-address=0x39"),
    (ZERO3, "spi3", "touch=stmpe610,backlight-stmpe,rotation=90")])
def test_touch_parameters_mean_what_they_do_on_a_raspberry_pi(installer, board, bus, parameters):
    def description(top):
        return {(node is top or node.name, prop): value for node in top.walk()
                for prop, value in node.props.items()
                if not re.search("gpio$|phandle|pinctrl|interrupt|^reg$", prop)}

    on_armbian(installer, board)
    installer(f"enable wf0200 {bus} {parameters}")
    on_a_pi = trees.merged("raspberrypi", "wf0200", "spi4", parameters)
    assert description(touchscreen(booted(installer)[0])) == description(touchscreen(on_a_pi))


def test_a_touch_chip_on_gpios(installer):
    on_armbian(installer, "allwinner")
    installer("enable wf0200 spi4 touch=ft6236,sda-gpio=PA7,scl-gpio=PA8,touch-int-gpio=PG6,"
              "touch-reset-gpio=PC4")
    node = touchscreen(booted(installer)[0])
    assert named(node.parent, "sda-gpios") + named(node.parent, "scl-gpios") == ["PA7", "PA8"]
    assert (interrupt(node), named(node, "reset-gpios")) == ("PG6", ["PC4"])


def test_the_beaglebone_selects_the_touch_chips_gpios_on_their_pads(installer):
    on_armbian(installer, "beaglebone")
    installer("enable wf0200 spi4 touch=xpt2046")
    cells = booted(installer)[0].labelled("tftdrm_pins").cells("pinctrl-single,pins")
    assert {0x180, 0x184} <= {pad for pad, mode in zip(cells[::3], cells[2::3]) if mode == 7}


def test_a_hat_sits_on_an_orange_pis_header_as_on_a_raspberry_pis(installer):
    on_armbian(installer, ZERO3)
    installer("enable waveshare35a")
    root, panel = booted(installer)
    assert named(panel, "dc-gpios") + named(panel, "reset-gpios") == ["PC14", "PC7"]
    assert (chip_select(touchscreen(root))[2], interrupt(touchscreen(root))) == ("PC10", "PC6")


@pytest.mark.parametrize("board, parameters, message", [
    ("allwinner", "touch=xpt2046,touch-int-gpio=PA2", "PA2 is wanted for .*touch-int-gpio="),
    ("allwinner", "touch=ft6236,touch-reset-gpio=PA1", "PA1 .*touch-reset-gpio="),
    ("allwinner", "touch=ft6236,touch-int-gpio=PA4", "PA4 .*uart0"),
    ("allwinner", "touch=ft6236,te-gpio=PA11", "PA11 .*the touch chip's bus"),
    ("allwinner", "touch=xpt2046,dc-gpio=PA21", "PA21 is wanted"),
    ("allwinner", "touch=xpt2046,touch-int-gpio=PC7", "PC7 cannot raise an interrupt.* PA or PG"),
    ("allwinner", "touch=xpt2046,spi0-1", "the panel's chip select.*touch-spi"),
    ("allwinner", "touch=ft6236,sda-gpio=PA7", "give all of sda-gpio, scl-gpio"),
    ("allwinner", "spi2-0", "no spi2 .* spi0 or spi1"),
    ("allwinner", "spi1-2", "cs-gpio="),
    ("allwinner", "dc-gpio=PH4", "no such pin"),
    ("allwinner-h5", "spi0-0", "chip select belongs to .*flash"),
    (ZERO3, "te-gpio=PC9", "PC9 .*axp"),
    (ZERO3, "spi1-0,touch=gt911", "PH5 is wanted"),
    ("beaglebone", "spi1-0", "mcasp0")])
def test_what_cannot_work_is_refused(installer, board, parameters, message):
    on_armbian(installer, board)
    assert re.search(message, installer.refusal(f"enable wf0200 spi4 {parameters}"))


def test_an_overlay_may_use_the_label_of_an_earlier_one(installer):
    on_armbian(installer, "allwinner", ENV + b"user_overlays=first second\n")
    installer.put("boot/overlay-user/first.dtbo",
                  compile_overlay('&pio { lamp_pins: lamp { pins = "PA7"; }; };'))
    installer.put("boot/overlay-user/second.dtbo",
                  compile_overlay('&{/} { lamp { pinctrl-0 = <&lamp_pins>; }; };'))
    assert re.search("PA7 .*second in user_overlays=",
                     installer.refusal("enable wf0200 spi4 te-gpio=PA7"))

    installer.put("boot/overlay-user/first.dtbo", "no tree")
    output = installer("enable wf0200 spi4 te-gpio=PA7")
    assert re.search("warning: first .*no device tree.*\n.*warning: second .*lamp_pins", output)


def test_orange_pis_own_systems_have_another_file(installer):
    config = on_armbian(installer, ZERO3, ENV + b"fdtfile=vendor/board.dtb\n")
    config = config.rename(config.with_name("orangepiEnv.txt"))
    before = files(installer.root)
    assert f"in {config}" in installer("enable wf0200 spi4 spi1-1,dc-gpio=PH4")
    installer("amend rotation=90")
    assert "user_overlays=tftdrm-wf0200-spi4\n" in config.read_text()
    assert named(booted(installer)[1], "dc-gpios") == ["PH4"]
    installer("remove")
    assert files(installer.root) == before
