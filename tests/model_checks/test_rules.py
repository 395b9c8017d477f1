# SPDX-License-Identifier: GPL-2.0-only
"""Each rule is broken on purpose, from a start that breaks none."""
import numpy as np
import pytest

from models import RULES
from models.host import SPI_DC_MOVED, Host

BREACHES = []


def breaks(rule, name="h020a4", bus="spi4", running=True):
    def register(act):
        BREACHES.append(pytest.param(rule, name, bus, running, act, id=f"{rule}-{act.__name__}"))
        return act
    return register


@breaks("reset-pulse")
def short_pulse(host):
    host.reset(low_ms=0.009)


@breaks("reset-delay")
def command_after_4_ms(host):
    host.reset(wait_ms=4.9).send("21")


@breaks("reset-delay")
def command_during_reset(host):
    host.pin("reset", 0).send("21")


@breaks("reset-delay")
def wake_after_119_ms(host):
    host.reset(wait_ms=119).send("11")


@breaks("reset-delay", "wf35u", "spi3")
def wake_soon_after_soft_reset(host):
    host.send("01").wait(119).send("11")


@breaks("reset-delay", "wf52q", "8080-8")
def command_soon_after_soft_reset(host):
    host.send("01").wait(4.9).send("f0 00")


@breaks("reset-delay", running=False)
def command_soon_after_power(host):
    host.pin("power", 1).pin("io", 1).wait(4.9).send("21")


@breaks("sleep-delay")
def command_soon_after_sleep(host):
    host.send("10").wait(4.9).send("21")


@breaks("sleep-delay")
def sleep_soon_after_wake(host):
    host.reset().send("11").wait(119).send("10")


@breaks("sleep-delay", "wf35u", "spi3")
def wake_soon_after_sleep(host):
    host.send("10").wait(119).send("11")


@breaks("write-clock")
def h020a4_at_16_mhz(host):
    host.hz = 16_000_000
    host.send("21")


@breaks("write-clock", "wf35u", "spi3")
def wf35u_at_16_mhz(host):
    host.hz = 16_000_000
    host.send("21")


@breaks("pixel-clock", "wf0200")
def wf0200_at_63_mhz(host):
    host.hz = 63_000_000
    host.send("2c 00 00")


@breaks("read-clock")
def read_at_7_mhz(host):
    host.read(0x0a, "9c", hz=7_000_000)


@breaks("spi-mode")
def mode_1(host):
    host.mode = 1
    host.send("21")


@breaks("partial-word", "ili9486", "spi16")
def one_byte_to_a_hat(host):
    host.transfer(np.array([0x21]), 8, 0, host.hz).pin("cs", 1)


@breaks("unreadable", "ili9486", "spi16")
def read_from_a_hat(host):
    host.read(0x2c, "00 00")


@breaks("dc-moved")
def another_panel_takes_dc(host):
    host.transfer(np.array([0x21]), 8, SPI_DC_MOVED, host.hz)


@breaks("strobe", bus="8080-8")
def write_low_for_14_ns(host):
    host.low_ns = 14
    host.send("21")


@breaks("strobe", bus="8080-8")
def write_cycle_of_65_ns(host):
    host.low_ns, host.high_ns = 30, 35
    host.send("36 00")


@breaks("strobe", "wf52q", "8080-8")
def read_low_for_79_ns(host):
    host.low_ns = 79
    host.read(0x0a, "1c")


@breaks("window")
def past_the_ram(host):
    host.send("2a 00 00 00 f0", "2c 00 00")


@breaks("window")
def reversed_rows(host):
    host.send("2b 00 02 00 01", "2c 00 00")


@breaks("window")
def portrait_window_when_turned(host):
    host.send("36 60", "2c 00 00")


@breaks("window-overrun")
def two_pixels_for_one(host):
    host.window(0, 0, 1, 1).send("2c 00 00 00 00")


@breaks("parameter-count")
def too_few(host):
    host.send("35", "21")


@breaks("parameter-count")
def too_many(host):
    host.send("36 00 00")


@breaks("parameter-count", bus="spi3")
def pixels_after_padding(host):
    host.send("2c 00 00", "00").data([0, 0])


@breaks("unknown-command", "wf52q", "8080-8")
def ssd1963_lacks_3a(host):
    host.send("3a 60")


@breaks("format", "wf35u", "spi3")
def rgb565_on_ili9488_spi(host):
    host.send("3a 55", "2c 00 00")


@breaks("format", "wf35u", "8080-18")
def rgb565_on_18_wires(host):
    host.send("3a 55", "2c 00")


@breaks("format", "wf0200", "8080-9")
def rgb444_on_9_wires(host):
    host.send("3a 53", "2c 00 00 00")


@breaks("format", "wf52q", "8080-8")
def rgb565_on_8_wires(host):
    host.send("f0 03", "2c 00 00")


@breaks("format")
def low_byte_first_on_spi(host):
    host.send("b0 00 f8", "2c 00 00")


@breaks("partial-pixel", "wf35u", "8080-16")
def odd_count_of_packed_pixels(host):
    host.send("3a 66", "2c 00 00", "00")


@breaks("scroll-area")
def areas_short_of_the_ram(host):
    host.send("33 00 00 00 f0 00 00")


@breaks("scroll-area")
def start_in_the_fixed_area(host):
    host.send("33 00 10 01 30 00 00", "37 00 08")


@breaks("pll-range", "wf52q", "8080-8")
def system_clock_of_120_mhz(host):
    host.reset().send("e2 23 02 54", "e0 01")


@breaks("pll-range", "wf52q", "8080-8")
def vco_of_200_mhz(host):
    host.reset().send("e2 13 01 54", "e0 01")


@breaks("pll-lock", "wf52q", "8080-8")
def selected_at_once(host):
    host.reset().send("e2 1d 02 54", "e0 01").wait(0.09).send("e0 03")


@breaks("slow-bus", "wf52q", "8080-8")
def fast_strobes_on_the_crystal(host):
    host.reset()
    host.low_ns = host.high_ns = 90
    host.send("e2 1d 02 54")


@breaks("slow-bus", "wf52q", "mmio-16")
def fast_memory_bus_on_the_crystal(host):
    host.reset()
    host.low_ns = host.high_ns = 90
    host.send("e2 1d 02 54")


@breaks("panel-timing", "wf52q", "8080-8")
def line_of_525(host):
    host.send("b4 02 0c 00 2b 03 00 00 00", "29")


@breaks("panel-timing", "ssd1963", "8080-8")
def data_past_the_frame(host):
    host.send("b6 01 23 00 30 03 00 00", "29")


@breaks("contention", "wf0200")
def read_without_releasing_sda(host):
    host.read(0x0a, "9c", release=False)


@breaks("contention", "wf35u", "spi3")
def ili9488_answers_on_a_driven_sda(host):
    host.send("b0 80").read(0x0a, "9c", release=False)


@breaks("contention", bus="8080-8")
def read_with_the_data_lines_driven(host):
    host.read(0x0a, "00 9c", release=False)


@breaks("contention", "wf52q", "8080-16")
def eight_bit_pixels_on_16_wires(host):
    host.send("f0 00")


@breaks("stale-backlight")
def lit_after_a_part_of_a_frame(host):
    host.reset().set_up().send("2c 00 00", "29").pin("backlight", 1)


@breaks("stale-backlight")
def display_on_behind_a_lit_backlight(host):
    host.pin("backlight", 1).reset().set_up().send("29")


@breaks("power-off-awake")
def supply_cut_while_running(host):
    host.pin("power", 0)


@breaks("power-off-awake")
def supply_cut_soon_after_reset(host):
    host.pin("reset", 0).wait(119).pin("io", 0)


@breaks("unpowered", running=False)
def one_supply_of_two(host):
    host.pin("io", 1).wait(200).send("21")


@breaks("wrong-answer")
def asleep_while_running(host):
    host.read(0x0a, "08")


@breaks("wrong-answer", "wf52q", "8080-8")
def another_chips_id(host):
    host.read(0xa1, "01 57 62")


@breaks("wrong-answer", "wf0200")
def te_at_another_rate(host):
    host.send("35 00").te().wait(16).te()


@pytest.mark.parametrize("rule, name, bus, running, act", BREACHES)
def test_breach_is_reported_under_its_rule_alone(rule, name, bus, running, act):
    host = Host(name, bus)
    if running:
        host.start()
    host.panel.assert_clean()
    act(host)
    assert host.panel.rules_broken() == {rule}
    with pytest.raises(AssertionError, match=rule):
        host.panel.assert_clean()


def test_every_rule_has_a_breach():
    assert {breach.values[0] for breach in BREACHES} == set(RULES)


def test_the_limits_themselves_are_allowed():
    host = Host("wf0200", "spi4").start()
    host.hz = 62_500_000
    host.reset(low_ms=0.01, wait_ms=5).send("21").wait(115).send("11").wait(120).send("10")
    host.read(0x00, "", hz=6_666_666).wait(5).pin("power", 0)
    host.panel.assert_clean()


@pytest.mark.parametrize("name, bus, code, answer", [
    ("h020a4", "spi4", 0x0a, "9c"),
    ("h020a4", "spi4", 0x04, "42 c2 a9 00"),
    ("wf0200", "spi3", 0xdc, "52"),
    ("wf0200", "8080-8", 0x04, "ff 85 85 52"),
    ("wf35u", "8080-16", 0xd3, "ff 00 94 88"),
    ("wf52q", "8080-8", 0xa1, "01 57 61 01 ff"),
    ("wf52q", "mmio-16", 0x0a, "1c"),
])
def test_right_answers_pass(name, bus, code, answer):
    host = Host(name, bus).start().read(code, answer)
    host.panel.assert_clean()
    assert host.panel.counters().reads


def test_an_upset_loses_the_picture_and_is_not_held_against_the_driver():
    host = Host("h020a4", "spi4").start()
    host.upset().window(0, 0, 1, 1).send("2c 00 00", "21")
    assert not host.panel.awake and host.panel.format == "r6x2g6x2b6x2"
    host.panel.assert_clean()
    host.reset().send("35", "21")
    assert host.panel.rules_broken() == {"parameter-count"}


def test_module_init_is_compared_with_the_sheet():
    host = Host("h020a4", "spi4").start()
    for code, values in host.panel.module.init.items():
        host.send(f"{code:02x}{values.hex()}")
    host.panel.assert_module_init()
    host.send("bb 30")
    with pytest.raises(AssertionError, match="BBh: 30; the sheet says 34"):
        host.panel.assert_module_init()
