# SPDX-License-Identifier: GPL-2.0-only
"""Each shipped overlay on its board's tree."""

import re

import pytest

from board import dtparam
from devicetree import trees

each_overlay = pytest.mark.parametrize("case", trees.shipped(), ids="-".join)


def added_nodes(root, board):
    known = {node.path for node in dtparam.load(trees.base(board)).walk()}
    return [node for node in root.walk()
            if node.path not in known and "compatible" in node.props and trees.is_enabled(node)]


@pytest.fixture(scope="module")
def roots():
    return {case: trees.merged(*case) for case in trees.shipped()}


@pytest.fixture(scope="module")
def complaints(schemas, roots):
    return schemas.complaints({case: (root, added_nodes(root, case[0]))
                               for case, root in roots.items()})


@each_overlay
def test_it_validates_against_the_bindings(case, roots, complaints):
    assert added_nodes(roots[case], case[0])
    assert complaints[case] == []


@each_overlay
def test_it_uses_no_pin_twice(case, roots):
    # DPI takes the whole header: its pages say to switch SPI, I2C and the serial console off.
    # SMI takes the serial console's pins, and its page says so too.
    expected = {"dpi": ("spi0_", "i2c1_", "uart_"), "smi": ("uart_",)}.get(case[2][:3], ())
    for pin, users in trees.pin_users(roots[case]).items():
        users = [user for user in users if not user.split(":")[1].startswith(expected)]
        if any(re.search("display|backlight|tftdrm|panel|touch|dpi", user) for user in users):
            assert len(users) == 1, pin


def test_a_pin_that_is_used_twice_is_noticed():
    root = trees.merged("raspberrypi", "wf0200", "8080-16", ["keep-spi", "db0-gpio=18"])
    assert sorted(line for _, line in trees.clashes(root)) == [7, 8, 9, 10, 11, 18]


@pytest.mark.parametrize("bus", ["spi4", "spi3", "8080-8"])
def test_the_beaglebone_muxes_each_gpio_that_it_uses(bus, roots):
    root = roots["beaglebone", "wf0200", bus]
    cells = root.find(root.labelled("am33xx_pinmux").path + "/tftdrm-pins").cells(
        "pinctrl-single,pins")
    muxed = {trees.am335x_gpio(root, pad) for pad, mode in zip(cells[::3], cells[2::3])
             if mode == 7}
    assert muxed == {pin[:2] for node in added_nodes(root, "beaglebone") for name in node.props
                     if name.endswith("gpios") for pin in trees.gpios(root, node, name)}


@pytest.mark.parametrize("board", trees.MAINLINE_TREES)
def test_u_boots_library_applies_the_examples_alike(board, tmp_path):
    (tmp_path / "base").write_bytes(trees.base(board))
    for case in trees.shipped():
        if case[:2] == (board, "wf0200"):
            (tmp_path / "overlay").write_bytes(trees.overlay(*case))
            trees.output("fdtoverlay", "-i", "base", "-o", "out", "overlay", cwd=tmp_path)
            theirs, ours = dtparam.load(tmp_path / "out"), trees.merged(*case)
            assert trees.panel_of(theirs).props == trees.panel_of(ours).props
            assert set(dtparam.load(trees.overlay(*case)).strings("compatible")) & \
                set(theirs.strings("compatible"))


def test_spi_is_write_only_and_reset_is_active_low(roots):
    for (_, _, bus), root in roots.items():
        if bus != "dpi":
            node = trees.panel_of(root)
            assert node.cells("reset-gpios")[-1] == 1
            if bus.startswith("spi"):
                assert "write-only" in node.props
                assert ("dc-gpios" in node.props) == (bus != "spi3")
                assert node.cell("bus-width") == 16 * (bus == "spi16")


@pytest.mark.parametrize("parameters, pins", [
    ("", [9, 10, 11]), ("dc-gpio=24", [9, 10, 11]), ("dc-gpio=9", [10, 11]),
    ("dc-gpio=9,dc-gpio=24", [9, 10, 11]), ("no-miso,reset-gpio=9,dc-gpio=24", [10, 11])])
def test_miso_leaves_spi0_when_it_is_wanted_as_a_gpio(parameters, pins):
    root = trees.merged("raspberrypi", "dcs", "spi4", parameters)
    assert root.labelled("spi0_pins").cells("brcm,pins") == pins
    assert trees.clashes(root) == {}


def holders(node):
    return [other.name for other in node.parent.children
            if trees.is_enabled(other) and other.cells("reg") == node.cells("reg")]


@pytest.mark.parametrize("parameter", ["", "spi0-0", "spi0-1", "spi1-0", "spi1-1", "spi1-2",
                                       "spi2-0", "spi2-1", "spi2-2"])
def test_the_overlay_frees_the_chip_select_from_spidev(parameter):
    root = trees.merged("raspberrypi", "wf0200", "spi4", parameter)
    host, chip_select = (parameter or "spi0-0").split("-")
    node = trees.panel_of(root)
    assert node.parent is root.labelled(host)
    assert holders(node) == [f"display@{chip_select}"]
    assert [other.path for other in root.walk() if "spidev" in other.name
            and not trees.is_enabled(other)] == [f"{node.parent.path}/spidev@{chip_select}"]


@pytest.mark.parametrize("board, host, name", [
    ("allwinner", "spi0", "spidev"), ("rockchip", "spi2", "spidev"),
    ("beaglebone", "spi0", "channel")])
def test_the_examples_free_the_chip_select_from_spidev(board, host, name):
    spidev = trees.compile_tree(f"""/dts-v1/; /plugin/;
        &{host} {{ {name}@0 {{ compatible = "spidev"; reg = <0>; status = "okay"; }}; }};""")
    tree = dtparam.apply(trees.base(board), spidev)
    root = dtparam.load(dtparam.apply(tree, trees.overlay(board, "wf0200", "spi4")))
    assert holders(trees.panel_of(root)) == ["display@0"]


def test_each_panel_has_an_overlay_for_each_bus_that_it_offers():
    offered = {"wf0200": "spi4 spi3 8080-8 8080-9 8080-16 8080-18",
               "h020a4": "spi4 spi3 8080-8 8080-16", "wf35u": "spi3 8080-8 8080-16 8080-18 dpi",
               "wf52q": "8080-8 8080-16", "wf102": "dpi"}
    for panel, buses in offered.items():
        assert {case[2] for case in trees.shipped()
                if case[:2] == ("raspberrypi", panel)} == {
            *buses.split(), *(("smi-8", "smi-16") if panel != "wf102" else ())}


def test_the_wf35u_on_dpi_takes_an_init_file(schemas):
    root = trees.merged("raspberrypi", "wf35u", "dpi", "firmware-name=rgb.bin")
    (panel,) = (node for node in root.walk() if node.name == "panel@0")
    assert panel.strings("firmware-name") == ["rgb.bin"]
    assert schemas.complaints({"dpi": (root, list(panel.walk()))})["dpi"] == []
