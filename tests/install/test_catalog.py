# SPDX-License-Identifier: GPL-2.0-only
"""Chips and modules by name. tests/system/panels/test_catalog.py shows their pictures."""

import re

import pytest

from board import dtparam
from board.products import PRODUCTS
from install.installer import PI4, our_line
from install.systems import armbian, files
from tftdrm_overlay import panels
from tftdrm_overlay.init import initfile, inittext

CATALOGUE = panels.catalogue()
INIT_TEXTS = sorted((dtparam.TOP / "catalog/init").glob("*.txt"))


def enabled(installer, arguments):
    config = installer.on_a_pi(model=PI4)
    assert "warning" not in installer(f"enable {arguments}")
    return our_line(config)


@pytest.mark.parametrize("panel", CATALOGUE, ids=lambda panel: panel.name)
def test_it_is_enabled_by_its_name_alone_with_all_that_its_entry_says(installer, panel):
    overlay, parameters = enabled(installer, panel.name)
    assert overlay == f"tftdrm-dcs-{PRODUCTS[panel.name].bus}"
    assert set(panel.wiring + panel.touch) <= set(parameters)
    assert set(re.findall(r"([-\w]+)=", " ".join(panel.screen))) <= \
        {parameter.partition("=")[0] for parameter in parameters}
    assert list(files(installer.root / "lib/firmware")) == [f"tftdrm/{panel.init}.bin"]


def test_every_entry_has_a_model_and_a_line_in_the_docs_and_in_the_list(installer):
    assert [panel.name for panel in CATALOGUE] == list(PRODUCTS)
    page, listing = (dtparam.TOP / "docs/panels/by-name.md").read_text(), installer("list")
    for panel in CATALOGUE:
        assert f"`{panel.name}`" in page
        assert all(name.lower() in listing.lower() for name in panel.names)
    assert "published sources" in listing


def test_every_name_leads_to_its_own_entry():
    for panel in CATALOGUE:
        assert {panels.find(name, []).name for name in panel.names} == {panel.name}


def test_every_init_file_is_used_and_leaves_format_and_rotation_to_parameters():
    assert {path.stem for path in INIT_TEXTS} == {panel.init for panel in CATALOGUE}
    for steps in map(inittext.read, INIT_TEXTS):
        assert initfile.last_value(steps, initfile.PIXEL_FORMAT) is None
        assert not initfile.last_value(steps, initfile.ADDRESS_MODE) & initfile.LANDSCAPE


@pytest.mark.parametrize("arguments, bus, present, absent", [
    ("ili9341 spi4", "spi4", "width=240 height=320 ram-height=320", ""),
    ("ILI9341 cpol cpha", "spi4", "cpol cpha", ""),
    ("ili9341 SPI3", "spi3", "width=240", ""),
    ("waveshare35a touch=xpt2046", "spi16", "minx=294", ""),
    ("waveshare35a touch=gt911 sizey=480", "spi16", "sizey=480", "minx=294 sizex=3802 miny=300"),
    ("ili9341 spi0-1", "spi4", "spi0-1", ""),
    ("ili9341 --force spi3", "spi3", "speed=10000000", ""),
    ("ili9341 8080-8", "8080-8", "width=240", "speed=10000000"),
    ("ili9486", "spi4", "format=r6x2g6x2b6x2", ""),
    ("ili9486 spi16", "spi16", "ram-height=480", "format=r6x2g6x2b6x2"),
    ("mpi3501", "spi16", "firmware-name=tftdrm/tft35a.bin", ""),
    ("'waveshare 3.5inch RPi LCD (A)' '' ''", "spi16", "rotation=270", ""),
    ("waveshare35a rotate=180,speed=20000000", "spi16", "rotate=180 speed=20000000",
     "rotation=270 speed=16000000"),
    ("waveshare35a spi4 touch=off", "spi4", "dc-gpio=24 touch=off", "touch=xpt2046"),
    ("minipitft13 no-reset=off", "spi4", "height=240", "no-reset height=320"),
    ("pitft28-resistive touch=off", "spi4", "backlight-stmpe", ""),
])
def test_the_users_words_overrule_the_entry(installer, arguments, bus, present, absent):
    overlay, parameters = enabled(installer, arguments)
    assert overlay == f"tftdrm-dcs-{bus}"
    assert set(present.split()) <= set(parameters) and not set(absent.split()) & set(parameters)


@pytest.mark.parametrize("arguments, overlay, parameters", [
    ("WF0200 SPI4", "wf0200-spi4", []), ("ILI9488 spi16", "ili9488-spi16", []),
    ("wf102", "wf102-dpi", []), ("WF102 rotation=180", "wf102-dpi", ["rotation=180"])])
def test_a_panel_with_overlays_of_its_own_is_named_as_freely(installer, arguments, overlay,
                                                             parameters):
    config = installer.on_a_pi("dtoverlay=vc4-kms-v3d\n", PI4)
    installer(f"enable {arguments}")
    assert our_line(config) == (f"tftdrm-{overlay}", parameters)


def test_a_chip_that_is_given_its_size_on_its_side_gets_a_warning(installer):
    installer.on_a_pi()
    assert "only 240 columns" in installer("enable ili9341 width=320 height=240")
    assert "warning" not in installer("enable st7735 width=130")


def test_a_chips_init_text_is_found_by_its_bare_name(installer, tmp_path_factory, monkeypatch):
    monkeypatch.chdir(folder := tmp_path_factory.mktemp("home"))
    installer.on_a_pi()
    command = "enable --init ili9341.txt dcs spi4 width=240,height=320,ram-height=320"
    installed = installer.root / "lib/firmware/ili9341.bin"
    assert "tftdrm's own" in installer(command)
    assert inittext.read(installed) == inittext.read(dtparam.TOP / "catalog/init/ili9341.txt")

    (folder / "ili9341.txt").write_text("command 0x29")
    installer(command)
    assert inittext.read(installed) == [initfile.Step(0x29)]


def test_the_users_init_file_takes_the_place_of_the_entrys(installer):
    source = installer.put("mine.txt", "command 0x36 0x08")
    _, parameters = enabled(installer, f"--init {source} ili9341")
    assert [each for each in parameters if "firmware" in each] == ["firmware-name=mine.bin"]
    assert list(files(installer.root / "lib/firmware")) == ["mine.bin"]


@pytest.mark.parametrize("arguments, advice", [
    ("waveshare35", "try waveshare35a waveshare35b"), ("ili9314", "try ili9341"),
    ("'pitft 3.5'", "try pitft35-resistive,"), ("wf020 spi4", "try wf0200"),
    ("WF52QTLBSDBN0 8080-8", "try wf52q,"), ("mhs32:rotate=90", "try mhs32,"),
    ("wf0200 rotation=90", "no BUS is given"),
    ("'' ''", "tftdrm-overlay list"), ("ili9341 dpi", "no BUS 'dpi' for ili9341"),
    ("ili9341 spi5", "spi16"), ("wf0200", "no BUS"), ("waveshare35a te-gpio=24", "GPIO 24")])
def test_a_slip_is_refused_with_advice(installer, arguments, advice):
    installer.on_a_pi()
    assert advice in installer.refusal(f"enable {arguments}")


@pytest.mark.parametrize("typed, meant", [
    ("'3.5inch RPi LCD (A)'", "waveshare35a"), ("'PiTFT 3.5 resistive'", "pitft35-resistive"),
    ("ili9488 BUS=spi4", "ili9488 spi4"), ("st7789 PARAMS=height=240", "st7789 height=240"),
    ("PANEL=wf0200 PARAMS=rotation=90,dither BUS=spi3", "wf0200 spi3 rotation=90 dither")])
def test_a_name_without_its_brand_and_the_spelling_of_make_are_understood(installer, typed, meant):
    config = installer.on_a_pi(model=PI4)
    installer(f"enable {typed}")
    understood = our_line(config)
    installer("disable")
    installer(f"enable {meant}")
    assert our_line(config) == understood


def test_another_panel_names_the_parameters_that_go(installer):
    installer.on_a_pi()
    assert "no longer" not in installer("enable ili9341 rotation=90")
    installer("amend PARAMS=touch=xpt2046,minx=300")
    assert "no longer apply: firmware-name=tftdrm/ili9341.bin" in \
        (output := installer("enable st7789 rotation=90"))
    assert "touch=xpt2046 minx=300\n" in output and "rotation" not in output


def test_dcs_asks_for_the_size(installer):
    installer.on_a_pi()
    source = installer.put("portrait.txt", "command 0x36 0x48")
    assert "width= and height=" in installer(f"enable --init {source} dcs spi4")
    assert "warning" not in installer(f"enable --init {source} dcs spi4 width=240 height=320")


def test_amend_copy_disable_and_remove_look_after_the_init_files(installer):
    config, folder = installer.on_a_pi(), installer.root / "lib/firmware"
    installer.put("lib/firmware/tftdrm/mine.bin", "the user's")
    before = files(installer.root)
    installer("enable waveshare35b")
    assert "warning" not in installer("amend rotation=90 firmware-name=tftdrm/waveshare35b-v2.bin")
    assert {"rotation=90", "dc-gpio=24"} <= set(our_line(config)[1])
    current = (folder / "tftdrm/waveshare35b-v2.bin").read_bytes()

    installer.put("lib/firmware/tftdrm/waveshare35b-v2.bin", "an earlier release's")
    installer("copy")
    assert (folder / "tftdrm/waveshare35b-v2.bin").read_bytes() == current
    assert len(files(folder)) == len(INIT_TEXTS) + 1

    installer("disable")
    assert config.read_bytes() == b""
    installer("remove")
    assert files(installer.root) == before


def panel_on_armbian(installer, arguments, bus):
    assert "warning" not in installer(f"enable {arguments}")
    file = installer.root / f"boot/overlay-user/tftdrm-dcs-{bus}.dtbo"
    built = file.read_bytes()
    file.unlink()
    installer("copy")
    assert file.read_bytes() == built
    return dtparam.load(built).labelled("panel")


@pytest.mark.parametrize("panel", [panel for panel in CATALOGUE if panel.is_chip],
                         ids=lambda panel: panel.name)
def test_armbian_takes_a_chip_by_name(installer, panel):
    armbian(installer.root, b"")
    node, glass = panel_on_armbian(installer, panel.name, "spi4"), PRODUCTS[panel.name].glass
    timing = node.child("panel-timing")
    assert (timing.cell("hactive"), timing.cell("vactive")) == (glass.width, glass.height)
    assert node.cell("ram-height") == glass.height + 2 * glass.y
    assert (installer.root / "lib/firmware" / node.strings("firmware-name")[0]).exists()


def test_armbian_takes_a_module_with_the_boards_own_pins(installer):
    armbian(installer.root, b"")
    assert "dc-gpio=24 reset-gpio=25" in installer.refusal("enable --board rockchip waveshare35a")
    node = panel_on_armbian(installer, "waveshare35a dc-gpio=PC4 reset-gpio=PA2", "spi16")
    assert (node.cell("bus-width"), node.cell("rotation")) == (16, 270)
    assert node.cells("dc-gpios")[1:3] == [2, 4] and "backlight" not in node.props
