# SPDX-License-Identifier: GPL-2.0-only
"""Which nodes our drivers take, and how they refuse impossible ones."""
import pytest

from board import Board, Spec
from board.spec import COMPATIBLES
from models import Glass
from models.catalog import MODULES
from system.exercise import refusal

SMALL = Glass(64, 48)


def wrongly(panel, bus, **arguments):
    """The models refuse impossible buses too, so a chip that has them all listens instead."""
    return {"panel": "st7789v", "bus": bus, "compatible": COMPATIBLES[panel], **arguments}


def on_a_hat(panel="ili9488", **arguments):
    return {**wrongly(panel, "spi16", **arguments), "panel": "ili9488"}


# A node; then the property that the message must name, and what would work.
REFUSED = {
    "rgb565_on_ili9488_spi": (wrongly("wf35u", "spi3", format="r5g6b5"), "format", "r6x2g6x2b6x2"),
    "rgb565_on_ili9488_18": (wrongly("wf35u", "8080-18", format="r5g6b5"), "format", "r6g6b6"),
    "rgb565_on_ssd1963_8": (wrongly("wf52q", "8080-8", format="r5g6b5"), "format", "r8g8b8"),
    "rgb444_on_9": (wrongly("wf0200", "8080-9", format="r4g4b4"), "format", "r5g6b5"),
    "unknown_format": (wrongly("wf0200", "spi4", format="rgb565"), "format", "r5g6b5"),
    "wf35u_on_4_lines": (wrongly("wf35u", "spi4"), "dc-gpios", "3-line"),
    "wf35u_on_9": (wrongly("wf35u", "8080-9"), "data-gpios", "16"),
    "h020a4_on_18": (wrongly("h020a4", "8080-18"), "data-gpios", "16"),
    "wf52q_on_spi": (wrongly("wf52q", "spi4"), "SPI", "data-gpios"),
    "wf52q_on_9": (wrongly("wf52q", "8080-9"), "data-gpios", "16"),
    "wf35u_on_a_hat": (on_a_hat("wf35u"), "bus-width", "3-line"),
    "st7789v_on_a_hat": (on_a_hat("st7789v"), "bus-width", "4-line"),
    "rgb111_on_a_hat": (on_a_hat(format="x2r1g1b1r1g1b1"), "format", "r5g6b5"),
    "hat_without_dc": (on_a_hat(props={"dc-gpios": None}), "dc-gpios", "missing"),
    "hat_in_mode_1": (on_a_hat(props={"spi-cpha": True}), "mode 0", "remove spi-cpol and"),
    "hat_in_mode_3": (on_a_hat(props={"spi-cpol": True, "spi-cpha": True}), "mode 0",
                      "remove spi-cpol and"),
    "wide_spi": (on_a_hat(props={"bus-width": 18}), "bus-width is 18", "use 16"),
    "clock_in_mhz": (wrongly("wf0200", "spi4", props={"spi-max-frequency": 32}),
                     "spi-max-frequency is 32 Hz", "in Hz, as in 32000000"),
    "clock_in_khz": (wrongly("wf35u", "spi3", props={"spi-max-frequency": 99_999}),
                     "spi-max-frequency is 99999 Hz", "in Hz, as in 32000000"),
    "two_data_lines": (wrongly("wf0200", "8080-8", props={
        "data-gpios": "<&gpio 1 0>, <&gpio 2 0>"}), "data-gpios", "8, 9, 16 or 18"),
    "no_wr": (wrongly("wf0200", "8080-8", props={"wr-gpios": None}), "wr-gpios", "missing"),
    "no_dc": (wrongly("wf0200", "8080-8", props={"dc-gpios": None}), "dc-gpios", "missing"),
    "no_bus": (wrongly("wf0200", "8080-8", props={"data-gpios": None}), "data-gpios", "reg"),
    "wide_memory_bus": (wrongly("wf0200", "mmio-16", props={"bus-width": 32}), "bus-width",
                        "8 or 16"),
    "unnamed_ports": (wrongly("wf0200", "mmio-8", props={"reg-names": None}), "reg-names",
                      "command"),
    "slanted": (wrongly("wf0200", "spi4", rotation=45), "rotation", "0, 90, 180 or 270"),
    "past_the_columns": (wrongly("st7789v", "spi4", glass=Glass(170, 320, x=71), model={
        "glass": SMALL}), "hback-porch", "240"),
    "past_the_rows": (wrongly("st7789v", "spi4", glass=Glass(240, 240, y=81), model={
        "glass": SMALL}), "vback-porch", "320"),
    "no_timing": (wrongly("ssd1963", "8080-8"), "panel-timing", "datasheet"),
    "fast_crystal": (wrongly("wf52q", "8080-8", props={"solomon,crystal-hz": 99_000_000}),
                     "solomon,crystal-hz", "2500000 to"),
    "late_start": (wrongly("wf52q", "8080-8", props={"solomon,start-line": 200}),
                   "solomon,start-line", "0 to 144"),
}


@pytest.fixture(scope="module")
def board():
    with Board([Spec(name, **arguments) for name, (arguments, *_) in REFUSED.items()]) as board:
        yield board


@pytest.mark.parametrize("name", REFUSED)
def test_an_impossible_node_is_refused_with_a_remedy(board, name):
    _, culprit, remedy = REFUSED[name]
    line = refusal(board[name])
    assert culprit in line and remedy in line


THEIRS = ["sitronix,st7789v", "jasonic,jt240mhqs-hwt-ek-e3", "panel-mipi-dbi-spi"]
MAINLINE = ["panel-sitronix-st7789v", "fb_st7789v", "panel-mipi-dbi"]


@pytest.mark.slow
def test_a_cold_boot_loads_our_driver_for_our_nodes_and_no_others():
    ours = [Spec(f"{panel}_{bus[:4]}", panel, bus) for panel in COMPATIBLES
            for bus in ("spi3", "8080-16") if bus in MODULES[panel].buses.split()]
    theirs = [Spec(f"theirs_{index}", "st7789v", "spi4", compatible=compatible)
              for index, compatible in enumerate(THEIRS)]

    with Board(ours + theirs, available=MAINLINE, coldplug=True) as board:
        loaded = board.run("cut -d' ' -f1 /proc/modules").split()
        assert {"panel_sitronix_st7789v", "panel_mipi_dbi"} <= set(loaded)
        for spec in ours:
            panel, driver = board[spec.name], f"tftdrm-{spec.module.chip}"
            assert panel.driver == driver
            assert board.modules_for(panel.attribute("modalias")) == {driver}
        for spec in theirs:
            panel = board[spec.name]
            claimed = board.modules_for(panel.attribute("modalias")) | {panel.driver or ""}
            assert not any(name.startswith("tftdrm") for name in claimed)
