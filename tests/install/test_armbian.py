# SPDX-License-Identifier: GPL-2.0-only
"""Parameters on Armbian. libfdt, which U-Boot uses too, applies the result to mainline's trees."""

import re
import shutil

import pytest

from board import dtparam
from board.tree import compile_overlay
from devicetree import trees
from install.systems import files
from install.uboot import ENV, booted, on_armbian


def pins(root, node, name):
    return [(chip.path, line, flags) for chip, line, flags in trees.gpios(root, node, name)]


@pytest.mark.parametrize("board", ["allwinner", "rockchip", "beaglebone"])
@pytest.mark.parametrize("panel, bus, parameters", [
    ("st7789v", "spi4", "rotate=180,speed=40000000,cpol,write-only=off,format=r4g4b4,width=170,"
                        "x-offset=35,invert-colors,refresh-rate-hz=50,interlace"),
    ("dcs", "spi3", "firmware-name=mine.bin,height=160,ram-height=162,spi-3wire"),
    ("ssd1963", "8080-8", "width=800,hfp=40,hsync-active=1,crystal-hz=12000000,gpiolib-only")])
def test_parameters_mean_what_they_do_on_a_raspberry_pi(installer, board, panel, bus, parameters):
    def description(top):
        return {(node is top, name): value for node in top.walk()
                for name, value in node.props.items()
                if not re.search("gpios|phandle|pinctrl|^backlight$", name)}

    on_armbian(installer, board)
    installer(f"enable {panel} {bus} {parameters}")
    assert description(booted(installer)[1]) == \
        description(trees.panel_of(trees.merged("raspberrypi", panel, bus, parameters)))


@pytest.mark.parametrize("board, names, places", [
    ("allwinner", "PA1 pc07 PG7", [("pio", 1), ("pio", 71), ("pio", 199)]),
    ("rockchip", "GPIO4_C2 gpio4_d4 GPIO3_C0", [("gpio4", 18), ("gpio4", 28), ("gpio3", 16)]),
    ("beaglebone", "GPIO1_12 GPIO0_26 GPIO2_1", [("gpio1", 12), ("gpio0", 26), ("gpio2", 1)])])
def test_pins_move(installer, board, names, places):
    on_armbian(installer, board)
    installer("enable wf0200 spi4 no-reset,backlight-active-low "
              "dc-gpio={} te-gpio={} backlight-gpio={}".format(*names.split()))
    root, panel = booted(installer)
    light = root.by_phandle(panel.cells("backlight")[0])
    found = pins(root, panel, "dc-gpios") + pins(root, panel, "te-gpios") + \
        pins(root, light, "gpios")
    assert found == [(root.labelled(label).path, line, flags)
                     for (label, line), flags in zip(places, (0, 0, 1))]
    assert "reset-gpios" not in panel.props
    assert trees.clashes(root).keys() == trees.clashes(dtparam.load(trees.base(board))).keys()

    if board == "beaglebone":
        cells = root.labelled("tftdrm_pins").cells("pinctrl-single,pins")
        assert {pad for pad, mode in zip(cells[::3], cells[2::3]) if mode == 7} == \
            {0x030, 0x028, 0x08c}


def test_a_pin_that_was_switched_off_comes_back_where_it_is_given(installer):
    on_armbian(installer, "allwinner")
    installer("enable wf0200 spi4 no-reset")
    installer("amend reset-gpio=PA7")
    root, panel = booted(installer)
    assert pins(root, panel, "reset-gpios") == [(root.labelled("pio").path, 7, 1)]


def test_one_data_line_moves_and_a_backlight_comes_or_goes(installer):
    on_armbian(installer, "allwinner")
    installer("enable wf0200 8080-8")
    usual = pins(*booted(installer), "data-gpios")

    assert "db3-gpio=71 is PC7" in installer("enable wf0200 8080-8 db3-gpio=71,no-backlight,no-rd")
    root, panel = booted(installer)
    assert pins(root, panel, "data-gpios") == [*usual[:3], (usual[0][0], 71, 0), *usual[4:]]
    assert not {"backlight", "rd-gpios"} & set(panel.props)
    assert not trees.is_enabled(root.labelled("tftdrm_backlight"))

    installer("enable ssd1963 8080-8 backlight-gpio=PA1")
    root, panel = booted(installer)
    assert pins(root, root.by_phandle(panel.cells("backlight")[0]), "gpios")[0][1:] == (1, 0)


@pytest.mark.parametrize("board", trees.MAINLINE_TREES)
def test_each_bus_suits_its_board(installer, board):
    on_armbian(installer, board)
    for bus in (case[2] for case in trees.shipped() if case[:2] == (board, "wf0200")):
        assert installer(f"enable wf0200 {bus} rotation=90").startswith("Enabled")
        assert booted(installer)[1].cells("rotation") == [90]


@pytest.mark.parametrize("board, arguments, message", [
    ("allwinner", "wf0200 spi4 rotation=45", "0, 90, 180 or 270"),
    ("allwinner", "wf0200 spi4 rotaton=90", "try: rotation"),
    ("allwinner", "wf35u spi3 format=r5g6b5", "use r6x2"),
    ("allwinner", "wf0200 spi4 te-gpio=PA2", "PA2 is wanted for .* te-gpio="),
    ("allwinner", "wf0200 spi4 te-gpio=PA4", "PA4 .*uart0"),
    ("allwinner", "wf0200 spi4 te-gpio=PC0", "PC0 .*spi0"),
    ("allwinner", "wf0200 spi4 te-gpio=PB1", "no such pin; use PA0 to PA21, PC0"),
    ("allwinner", "wf0200 spi4 backlight-pwm", "Raspberry Pi only"),
    ("rockchip", "wf0200 spi4 te-gpio=PA1", "GPIO0_A0 to GPIO0_D7"),
    ("rockchip", "wf0200 spi4 te-gpio=GPIO4_C4", "GPIO4_C4 .*uart2"),
    ("beaglebone", "wf0200 spi4 te-gpio=GPIO1_21", "GPIO1_21 .*led"),
    ("beaglebone", "wf0200 spi4 te-gpio=GPIO0_2", "GPIO0_2"),
])
def test_what_cannot_work_is_refused(installer, board, arguments, message):
    on_armbian(installer, board)
    assert re.search(message, installer.refusal(f"enable {arguments}"))


def test_other_enabled_overlays_count(installer):
    on_armbian(installer, "allwinner", ENV + b"overlays=i2c0\nfdtfile=vendor/board.dtb\n")
    installer.put("boot/dtb/overlay/soc-i2c0.dtbo", compile_overlay('&i2c0 { status = "okay"; };'))
    assert "i2c0 in overlays=" in installer.refusal("enable wf0200 spi4 te-gpio=PA11")


def test_a_tree_without_symbols_is_refused(installer):
    on_armbian(installer, "allwinner")
    root = dtparam.load(trees.base("allwinner"))
    root.children.remove(root.child("__symbols__"))
    installer.put("boot/dtb/vendor/board.dtb", dtparam.dump(root))
    assert re.search("board.dtb has no symbols.* dtc -@", installer.refusal("enable wf0200 spi4"))


def test_without_the_boards_tree_the_overlays_own_pins_are_checked(installer):
    on_armbian(installer, "allwinner", with_tree=False)
    assert "PA0 is wanted" in installer.refusal("enable wf0200 spi4 te-gpio=PA0")
    assert installer("enable wf0200 spi4 te-gpio=PA1").startswith("Enabled")


def test_a_change_of_parameters_leaves_none_of_the_old(installer):
    on_armbian(installer, "allwinner", ENV.rstrip())
    before = files(installer.root)
    installer("enable wf0200 spi4 rotation=90,cpol")
    installer("enable wf0200 spi4 rotation=180")
    installer("copy")
    panel = booted(installer)[1]
    assert panel.cells("rotation") == [180] and "spi-cpol" not in panel.props

    installer("enable wf0200 spi4")
    installer("copy")
    assert "rotation" not in booted(installer)[1].props
    installer("enable wf0200 spi4 cpol")
    installer("remove")
    assert files(installer.root) == before


def test_an_upgrade_builds_the_new_overlay_with_the_old_parameters(installer, tmp_path_factory):
    on_armbian(installer, "allwinner")
    installer("enable wf0200 spi4 rotation=90,te-gpio=PA1")

    installer.overlays = shutil.copytree(installer.overlays, tmp_path_factory.mktemp("new") / "new")
    file = installer.overlays / "allwinner/tftdrm-wf0200-spi4.dtbo"
    newer = dtparam.load(file)
    newer.labelled("panel").patch("spi-max-frequency", 0, 1234)
    file.write_bytes(dtparam.dump(newer))

    for _ in "replaced", "deleted":
        installer("copy")
        root, panel = booted(installer)
        assert (panel.cell("spi-max-frequency"), panel.cell("rotation")) == (1234, 90)
        assert pins(root, panel, "te-gpios")[0][1] == 1
        shutil.rmtree(installer.root / "boot/overlay-user")
