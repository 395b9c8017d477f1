# SPDX-License-Identifier: GPL-2.0-only
"""doctor names the cause first for each broken set-up, and finds nothing in a healthy one.

Many share a board, each with hosts of its own, and one run of doctor covers them.
"""
import functools
import re
from typing import Callable, NamedTuple

import pytest

from board import Gpio, Smi, Spec, SpiHost, Touch, rgb
from board.described import compiled, timing
from board.parts import node
from board.rgb import Wf35u, Wf102
from models import Glass
from system.dpi import test_dpi_wf35u, test_dpi_wf102
from system.panels import test_binding
from system.panels.test_init_files import GLASS_TIMING, PLL_START
from system.updates.test_scan_sync import COUNTS

SMALL = Glass(32, 24)
DCS = {"compatible": "panel-mipi-dcs", "firmware": compiled("11", "3a 55")}
SCAN_SYNC = {"scan-sync": True}


class Case(NamedTuple):
    """cause and remedy are patterns. spoil comes before the panel is first lit, upset after."""
    subject: object
    cause: str = ""
    remedy: str = ""
    spoil: Callable = None
    upset: Callable = None
    others: str = ""  # nodes for the root


def small(name, bus="spi4", panel="st7789v", props=None, **spec):
    return Spec(name, panel, bus, props=props or {}, **{"glass": SMALL, **spec})


def ssd1963(name, *steps, height=64, **spec):
    return Spec(name, "ssd1963", "8080-16", glass=Glass(96, height), firmware=compiled(*steps),
                **spec)


def on_host(control, value):
    return lambda panel: panel.board.control(panel.spec.host.label, control, value)


def on_panel(control, value=1):
    return lambda panel: panel.control(control, value)


def break_supply(label):
    """The board fails one enable at a time, and the driver tries again."""
    return lambda panel: panel.board.start(
        f"while echo 1 >/sys/kernel/debug/board/{label}/fail_at; do usleep 10000; done")


def export_line(panel):
    panel.board.run(f"""cd /sys/class/gpio
        base=$(cat /sys/devices/platform/{panel.spec.gpio.label}/gpio/gpiochip*/base)
        echo $((base + 27)) >export""")


def switch_on(module):
    module.switch(True)


def halve_clock(panel):
    host = panel.spec.host.label
    panel.board.control(host, "input_hz", panel.board.control(host, "input_hz") // 2)


def touchy(name, chip, irq, **fields):
    """doctor knows an interrupt by its driver and its pin, so each takes a pin of its own."""
    return small(name, touch=Touch(chip, irq=irq, **fields))


def tap(panel):
    panel.touch.tap(5, 5)


def line(name, number, flags=0):
    return f"<&{name}_gpio {number} {flags}>"


def led(name, number):
    return node(f"{name}-leds", {"compatible": '"gpio-leds"'},
                node(name, {"gpios": line(name, number)}))


def driverless(name, **properties):
    return node(name, {"compatible": f'"acme,{name}"', **properties}, label=name)


def refused(subject, cause, **more):
    return Case(subject, f"FAULT driver: refused: .*{cause}", "reboot", **more)


def held(subject, cause, **more):
    return Case(subject, f"FAULT driver: {cause}", "move one of the two to a free pin", **more)


SHARED = {"gpio": Gpio("shared_gpio"), "host": SpiHost("shared_spi")}
HEALTHY = [Case(spec) for spec in [
    *(small(f"on_{bus.replace('-', '_')}", bus) for bus in
      "spi4 spi3 8080-8 8080-9 8080-16 8080-18 mmio-8 mmio-16 smi-8 smi-16".split()),
    small("pi_port", "8080-8", gpio=Gpio("pi_port_gpio", "pi4")),
    small("ili9488", panel="ili9488"),
    small("hat", "spi16", "ili9488"),
    small("own_pwm", "8080-16", "ssd1963", wired="reset", glass=Glass(96, 64)),
    *(small(f"generic_{bus.replace('-', '_')}", bus, **DCS) for bus in ("spi4", "spi3", "8080-8")),
    small("scan_sync", props=SCAN_SYNC),
    small("everything", wired="reset pwm te power io"),
    small("bare", wired="", unwired="cs", props={"spi-cpol": True, "spi-cpha": True}),
    small("sharing_dc", **SHARED),
    small("sharing_dc_too", **SHARED, cs=1, pins={"reset": 17, "backlight": 13}),
    Spec("shipped", "wf0200", "spi4", overlay=[], host=SpiHost("shipped_spi", profile="pi3")),
]]

# The check's line. Only a touch shows that the interrupt comes.
TOUCHED = {chip: Case(touchy(f"touched_{chip}", chip, 1), r"ok +touch: .* [1-9]\d* interrupts",
                      upset=tap) for chip in ("xpt2046", "ft6236", "gt911")}
NO_INTERRUPT = {chip: Case(touchy(f"cut_{chip}", chip, 2, irq_cut=True),
                           "note +touch: .* answers, but no interrupt has come from GPIO 2",
                           upset=tap) for chip in TOUCHED}
BOUND_TOUCH = [*TOUCHED.values(), *NO_INTERRUPT.values()]
HEALTHY += TOUCHED.values()

BROKEN = [
    # Wiring and straps
    Case(small("reset_high", props={"reset-gpios": line("reset_high", 27)}),
         "FAULT reset: reset-gpios is active high", "GPIO_ACTIVE_LOW"),
    Case(small("wr_high", "8080-8", props={"wr-gpios": line("wr_high", 6), "write-only": True}),
         "FAULT polarity: wr-gpios is active high", "GPIO_ACTIVE_LOW"),
    Case(small("dc_low", props={"dc-gpios": line("dc_low", 25, 1)}),
         "FAULT polarity: dc-gpios is active low", "GPIO_ACTIVE_HIGH"),
    Case(small("mode_2", props={"spi-cpol": True, "write-only": True}),
         "FAULT polarity: the SPI mode", "both cpol and cpha"),
    Case(small("miso_high"), "FAULT answer: .* does not answer", "write-only",
         spoil=on_panel("stuck_at", 0xff)),
    Case(small("cable_out"), "FAULT answer: .* does not answer", "check power",
         upset=on_panel("stuck_at", 0)),
    Case(small("impostor", panel="ili9488", compatible="sitronix,st7789v-dbi"),
         "FAULT answer: .* another chip's ID", "overlay for the chip"),
    Case(small("static"), "note  resets: 1;", "cable", upset=on_panel("upset")),
    Case(small("te_off", wired="reset backlight te"), "note  warning: no pulses on te-gpios",
         "TE wire", spoil=on_panel("te_broken")),
    Case(small("no_scan_line", props=SCAN_SYNC), "note  warning: .* no running scan line",
         "remove scan-sync", spoil=on_panel("scan_count", COUNTS.index("stuck"))),
    Case(small("blind_scan", props={**SCAN_SYNC, "write-only": True}),
         "note  warning: scan-sync needs a bus that reads", "remove write-only"),

    # Hosts and supplies
    Case(small("dead_bus"), "FAULT transfers: the SPI bus of /dead_bus_spi fails",
         "bus controller", spoil=on_host("fail_every", 1)),
    Case(small("dying_bus", props={"repaint-interval-ms": 500}),
         "FAULT transfers: the SPI bus .* fails", "bus controller", upset=on_host("fail_every", 1)),
    Case(small("dropping_bus"), r"note  transfers: \d+ failed", "bus controller",
         spoil=on_host("fail_every", 7)),
    Case(small("dead_supply", wired="reset backlight power"),
         "FAULT transfers: its supply cannot be switched on", "chip that provides it",
         spoil=break_supply("dead_supply_power")),
    Case(Wf102("dead_rail", rails=("vcc", "avdd")), "FAULT transfers: its supply .*avdd-supply",
         spoil=lambda module: module.board.control("dead_rail_avdd", "fail_at", 1),
         upset=switch_on),
    Case(Wf35u("dead_set_up"), "FAULT transfers: the SPI bus of /dead_set_up_spi fails",
         spoil=lambda module: module.board.control("dead_set_up_spi", "fail_every", 1),
         upset=switch_on),
    Case(Spec("slow_clock", "wf0200", "spi4", host=SpiHost("slow_clock_spi", profile="pi4")),
         "note  speed: the bus runs at 3", "core_freq_min", spoil=halve_clock),
    Case(small("overclocked", props={"spi-max-frequency": 80_000_000}),
         "note  warning: spi-max-frequency .* above the rated", "lower it"),
    Case(small("no_dma", "smi-8", smi=Smi("no_dma_smi", reg=0x7e601000)),
         "note  warning: SMI's DMA address", "update"),
    Case(small("no_dmas", "smi-8", smi=Smi("no_dmas_smi", dma=False)),
         "note  warning: SMI has no DMA channel", "check dmas"),
    refused(small("no_clocks", "smi-8", props={"clocks": None}), "clocks; set it to SMI's clock"),
    refused(small("bare_port", "8080-8"), "lacks the registers.*gpiolib-only",
            others=node("bare_port_gpio",
                        {"compatible": '"tftdrm-test,gpio", "brcm,bcm2711-gpio"'})),
    refused(small("tiny_host", host=SpiHost("tiny_spi", max_transfer=4)), "moves 4 bytes"),

    # Pins
    held(small("led_on_dc"), "refused: .*GPIO 25 of dc-gpios is held by .*driver leds-gpio",
         others=led("led_on_dc", 25)),
    held(small("led_on_data", "8080-8"), "refused: .*GPIO 21 of data-gpios is held by .*-leds",
         others=led("led_on_data", 21)),
    held(small("led_on_wr", "8080-8"), "refused: .*GPIO 6 of wr-gpios is held by .*-leds",
         others=led("led_on_wr", 6)),
    held(small("led_on_lr", "8080-16", "ssd1963", wired="reset lr", glass=Glass(96, 64)),
         "refused: .*GPIO 0 of lr-gpios is held by .*-leds", others=led("led_on_lr", 0)),
    held(small("te_on_dc", props={"te-gpios": line("te_on_dc", 25)}),
         "refused: .*GPIO 25 of te-gpios is held by its own dc-gpios"),
    held(small("lamp_on_reset", props={"reset-gpios": line("lamp_on_reset", 18, 1)}),
         "refused: .*GPIO 18 of reset-gpios is held by lamp_on_reset_backlight"),
    held(small("exported"), 'refused: .*GPIO 27 of reset-gpios is held by .*"sysfs"',
         spoil=export_line),
    held(small("lamp_taken"),
         "deferred: it waits for lamp_taken_backlight, which is refused: .* held by other-lamp",
         others=node("other-lamp", {"compatible": '"gpio-backlight"',
                                    "gpios": line("lamp_taken", 18)})),
    held(Wf102("scan_pin", {"ud-gpios": "<&scan_pin_pins 1 0>"}),
         "refused: .*GPIO 1 of ud-gpios is held by .*backlight"),
    held(Wf102("mirror_pin", {"rl-gpios": "<&mirror_pin_pins 1 0>"}),
         "refused: .*GPIO 1 of rl-gpios is held by .*backlight"),
    held(small("smi_cs", "smi-8", props={"cs-gpios": line("smi_cs", 30, 1)}),
         "refused: .*GPIO 30 of cs-gpios is held by .*-leds", others=led("smi_cs", 30)),
    Case(small("header_pin", props={"reset-gpios": line("header_pin", 37, 1)}),
         "FAULT driver: .*reset-gpios is GPIO 37, but .* has only 0 to 31", "not a header pin"),
    refused(small("te_on_expander", wired="reset te",
                  pins={"te": (Gpio("expander", "sleeping"), 1)}), "te-gpios cannot interrupt"),

    # What the node waits for, and who else wants it
    Case(small("no_pwm", wired="reset pwm", late_pwm=True),
         "FAULT driver: deferred: .* no_pwm_pwm, which is without a driver", "load that driver"),
    Case(small("lamp_off", props={"backlight": "<&disabled_lamp>"}),
         "FAULT driver: deferred: backlight names /disabled-lamp, which is disabled", "enable",
         others=node("disabled-lamp", {"compatible": '"gpio-backlight"', "status": '"disabled"'},
                     label="disabled_lamp")),
    Case(small("no_pmic", props={"power-supply": "<&pmic>"}),
         "FAULT driver: deferred: .*pmic, which is without a driver", "load that driver",
         others=driverless("pmic")),
    Case(Wf102("no_rail", {"avdd-supply": "<&boost>"}),
         "FAULT driver: deferred: .*boost, which is without a driver", "load that driver",
         others=driverless("boost")),
    Case(Wf102("no_lamp", {"backlight": "<&lamp>"}),
         "FAULT driver: deferred: .*lamp, which is without a driver", "load that driver",
         others=driverless("lamp")),
    Case(small("no_dma_driver", "smi-8", props={"dmas": "<&engine 4>"}),
         "FAULT driver: deferred: .*engine, which is without a driver", "load that driver",
         others=driverless("engine", **{"#dma-cells": 1})),
    Case(small("no_clock_driver", "smi-8", props={"clocks": "<&cprman>"}),
         "FAULT driver: deferred: .*cprman, which is without a driver", "load that driver",
         others=driverless("cprman", **{"#clock-cells": 0})),
    refused(small("fkms", "smi-8"), "firmware KMS uses SMI.*vc4-kms-v3d",
            others=node("kms", {"compatible": '"raspberrypi,rpi-firmware-kms"'})),
    refused(small("smi_taken", "smi-8"), "own driver has SMI.*dtoverlay=smi",
            others=node("smi", {"compatible": '"brcm,bcm2835-smi"'})),
    Case(small("stolen", compatible=["sitronix,st7789v-dbi", "rohm,dh2228fv"]),
         "FAULT driver: bound to spidev", "leave only"),
    Case(Wf102("no_dpi", host={"status": '"disabled"'}),
         "FAULT DRM device: its display controller, /no_dpi-host, is disabled", "vc4-kms-v3d"),
    Case(Wf35u("no_card", test_dpi_wf35u.SYNC_MODE, test_dpi_wf35u.LATE),
         "FAULT DRM device: .* is not part of a DRM device", "load its driver"),
    Case(Wf102("no_vc4", host={"compatible": '"acme,dpi"'}),
         "FAULT DRM device: its display controller, .* is without a driver", "load its driver"),
    Case(Wf102("not_turned", {"rotation": 90}, host={"ignores-orientation": True}),
         "FAULT DRM device: .* is not part of a DRM device", "load its driver"),

    # Init files
    refused(small("no_file", props={"firmware-name": '"absent.bin"'}), "absent.bin is missing"),
    Case(small("late_file", props={"firmware-name": '"late.bin"'}),
         "FAULT driver: refused: .*late.bin is missing.* there now", "update-initramfs",
         upset=lambda panel: panel.board.run("mkdir -p /lib/firmware; >/lib/firmware/late.bin")),
    refused(small("empty_file", firmware=b""), "is empty"),
    refused(small("huge_file", firmware=compiled(*["29"] * 40_000)), "is too large"),
    refused(small("cut_file", firmware=compiled("3a 55")[:-1]), "cut_file.bin"),
    refused(small("two_formats", firmware=compiled("3a 66"), format="r5g6b5"), "disagrees"),
    refused(small("generic_alone", compatible="panel-mipi-dcs"), "firmware-name is missing"),
    refused(small("turned_by_file", "8080-8", "ssd1963", firmware=compiled("36 60")), "of 36h"),
    refused(Wf35u("dpi_landscape", firmware=compiled("36 28")), "36h = 28 .* landscape"),
    refused(Wf35u("dpi_command_mode", firmware=compiled("b6 02")), "selects command mode"),
    refused(Wf35u("dpi_not_sync", {"ilitek,sync-mode": True}, firmware=compiled("b6 30")),
            "B6h = 30 .* disagrees"),
    refused(Wf35u("dpi_two_formats", firmware=compiled("3a 55")), "disagrees with bus-format"),
    refused(small("text_file", firmware=b"command 0x11\n"), "is text"),
    refused(small("no_such_format", firmware=compiled("3a 22")), "3Ah = 22"),
    refused(ssd1963("crawling", "e6 00 00 10"), "the pixel clock comes to"),
    refused(ssd1963("short_lines", "b4 00 10 00 2b 03 00 00 00"), "less than the picture"),
    Case(ssd1963("fast_pll", "e2 23 02 54", *PLL_START, "e6 00 9f ff", *GLASS_TIMING),
         "note  warning: firmware-name: E2h = 23 02", "crystal-hz"),
    Case(ssd1963("own_size", "e6 00 9f ff", *GLASS_TIMING, height=48),
         "note  warning: firmware-name: B0h drives 96x64", "vactive = <64>"),
    Case(small("clone", panel="ili9488", firmware=compiled("3a 55")),
         "note  warning: firmware-name: obeying 3Ah = 55", "use 3Ah = 66"),
    Case(small("turned_axes", wired="reset te", firmware=compiled("c0 6c")),
         "note  warning: .* turns the axes through C0h", "use rotation"),
    Case(ssd1963("reversed_scan", "36 01", wired="reset te"),
         "note  warning: .* reverses the scan through 36h", "flip-vertical"),

    # Touch
    Case(touchy("no_xpt2046", "xpt2046", 3, absent=True), "FAULT touch: .* does not answer", "MISO",
         upset=tap),
    *(Case(touchy(f"no_{chip}", chip, 3, absent=True), "FAULT touch: .* did not answer", "SDA",
           upset=tap) for chip in ("ft6236", "gt911")),
    *(Case(touchy(f"no_irq_{chip}", chip, 4, props={"interrupts": None}),
           "FAULT touch: .* has no interrupt in the device tree", "touch-int-gpio")
      for chip in ("xpt2046", "ft6236")),
    Case(touchy("fast_touch", "xpt2046", 5, props={"spi-max-frequency": 16_000_000}),
         r"FAULT touch: .* refused: f\(sample\)", "reboot"),

    # Another driver's properties
    Case(small("fbtft", props={"rotate": 90}), "note  warning: rotate belongs to fbtft",
         "use rotation = <270>"),
    Case(small("fbtft_lamp", wired="reset", props={"led-gpios": line("fbtft_lamp", 18)}),
         "note  warning: led-gpios belongs to fbtft", "gpio-backlight"),
    Case(small("mipi_dbi", firmware=compiled("11"), props={"firmware-name": None},
               compatible=["mipi_dbi", "sitronix,st7789v-dbi"]),
         "note  warning: compatible .* belongs to panel-mipi-dbi", 'name = "mipi_dbi.bin"'),
    Case(small("wire_clock", children=timing(32, 24, clock=32_000_000), **DCS),
         "note  warning: clock-frequency belongs to panel-mipi-dbi", "set it to 0"),
    refused(small("fbtft_bus", "8080-8", props={"data-gpios": None,
                                                "db-gpios": line("fbtft_bus", 8)}), "data-gpios"),

    # Values
    refused(small("restless", props={"repaint-interval-ms": 5}), "repaint-interval-ms is 5"),
    refused(small("half_scaled", props={"scaled-width": 64}), "scaled-height are 64x0"),
    refused(small("flickering", props={"refresh-rate-hz": 5}), "refresh-rate-hz is 5"),
    refused(small("narrow", "8080-8", "ssd1963", props={"solomon,panel-data-width": 16}),
            "panel-data-width is 16"),
    refused(small("hasty", "8080-8", props={"write-cycle-ns": 5}, **DCS), "write-cycle-ns is 5"),
    refused(Wf102("dpi_slanted", {"rotation": 45}), "rotation is 45"),
    refused(Wf102("no_scan_pins", {"winstar,tcon-follows-scan": True}), "needs both ud-gpios"),
    refused(Wf102("no_port", port=False), "port is missing"),
    refused(Wf102("no_clock", children=rgb.timing(0, (800, 20, 30, 50), (480, 7, 3, 30))),
            "clock-frequency is 0"),
    refused(Wf102("odd_wiring", {"bus-format": 0x1017}), "bus-format is 0x1017"),
    refused(Wf35u("two_modes", {"format": '"r5g6b5"'}), "format is for command mode"),
    refused(small("slow_pwm", "8080-8", "ssd1963", wired="reset",
                  props={"solomon,pwm-frequency-hz": 1}), "pwm-frequency-hz is 1"),
    refused(small("no_gap", "8080-8", gpio=Gpio("no_gap_gpio", "pi4"),
                  props={"gpio-write-ns": 0}), "gpio-write-ns is 0"),
    refused(Wf102("other_size", children=test_dpi_wf102.timing(hactive=1024)), "only 800"),
    refused(Wf102("no_vsync", children=test_dpi_wf102.timing(vsync_len=None)),
            "vsync-len is missing"),
    refused(Wf102("interlaced", children=test_dpi_wf102.timing(interlaced=True)), "no interlaced"),
    refused(Wf35u("dpi_glass", {"compatible": '"ilitek,ili9488-dbi"'}), "port selects DPI"),
    *(refused(Spec(name, **arguments), f"(?=.*{remedy}).*{culprit}")
      for name, (arguments, culprit, remedy) in test_binding.REFUSED.items()),
]

AFTER_THE_FAULT = {"fbtft_bus": "db-gpios belongs to fbtft.*rename it data-gpios",
                   "no_card": "panel-timing: .* shifts the picture",
                   "not_turned": ".* ignores rotation.*panel_orientation"}

# One of each kind is in every run.
QUICK = """on_spi4 on_8080_8 generic_spi4 reset_high miso_high impostor no_scan_line dead_bus
           led_on_dc stolen no_dpi fbtft fbtft_bus touched_xpt2046 cut_xpt2046
           no_xpt2046""".split()
# These spoil every SMI on their board.
ALONE = ["fkms", "smi_taken"]
# The kernel has 32 consoles, and without one a panel goes off when tfttest ends.
PANELS_A_BOARD = 32

CASES = {case.subject.name: case for case in HEALTHY + BROKEN + BOUND_TOUCH}
SLOW = [name for name in CASES if name not in QUICK]
SHARING = [name for name in SLOW if name not in ALONE]
BOARDS = [QUICK, *([name] for name in ALONE),
          *(SHARING[first:first + PANELS_A_BOARD]
            for first in range(0, len(SHARING), PANELS_A_BOARD))]


class Outcome(NamedTuple):
    findings: str
    exit_code: int  # tfttest pattern's, or None if it had no card to draw on


def light(subject):
    if isinstance(subject, rgb.RgbModule):
        subject.probe()
    elif subject.try_bind():
        # tfttest leaves a panel on only if it finds it so.
        subject.board.run(f"echo 0 >{subject.sysfs}/graphics/$(ls {subject.sysfs}/graphics)/blank",
                          check=False)
        return subject.board.run(f"tfttest pattern noise -t 0 -d {subject.device}",
                                 check=False).status
    return None


@functools.cache
def examine_board(number):
    cases = [CASES[name] for name in BOARDS[number]]
    specs = [case.subject for case in cases if isinstance(case.subject, Spec)]
    modules = [case.subject for case in cases if not isinstance(case.subject, Spec)]
    with rgb.boot(modules, specs, node("/", {}, "".join(case.others for case in cases)),
                  modules=["leds_gpio"]) as board:
        subjects = {**{spec.name: board[spec.name] for spec in specs},
                    **{module.name: module for module in modules}}
        exit_codes = {}
        for name in BOARDS[number]:
            if CASES[name].spoil:
                CASES[name].spoil(subjects[name])
            exit_codes[name] = light(subjects[name])
            if CASES[name].upset:
                CASES[name].upset(subjects[name])
        board.sleep(2)

        sections = {text.split()[0]: text + "\n" for text in
                    board.run("tfttest doctor", check=False).split("\n\n")}
        return {name: Outcome(sections[subject.sysfs.rpartition("/")[2]], exit_codes[name])
                for name, subject in subjects.items()}


def examine(name):
    return examine_board(next(i for i, names in enumerate(BOARDS) if name in names))[name]


def each(names):
    return pytest.mark.parametrize("name", [
        pytest.param(name, marks=[pytest.mark.slow] * (name in SLOW)) for name in names])


@each(case.subject.name for case in HEALTHY)
def test_a_healthy_panel_has_no_fault_and_needs_no_remedy(name):
    findings, exit_code = examine(name)
    assert "FAULT" not in findings and "Remedy" not in findings, findings
    assert re.search(r"ok +transfers: [1-9]", findings) and "ok    DRM master" in findings
    assert exit_code == 0


@each(case.subject.name for case in BROKEN)
def test_the_cause_comes_first(name):
    case, findings = CASES[name], examine(name).findings
    first = re.search(r"^  (.*)\n +Remedy: (.*)", findings, re.MULTILINE)
    assert first and re.match(case.cause, first[1]) and re.search(case.remedy, first[2]), findings
    assert findings.count("FAULT") == case.cause.startswith("FAULT"), findings


@each(case.subject.name for case in BOUND_TOUCH)
def test_a_missing_interrupt_is_not_taken_for_a_missing_chip(name):
    findings = examine(name).findings
    assert re.search(CASES[name].cause, findings) and "FAULT" not in findings, findings


def test_a_panel_is_not_blamed_for_anothers_touch_chip():
    assert "touch:" not in examine("on_spi4").findings


@each(["dead_bus", "dead_supply", "dropping_bus"])
def test_pattern_fails_only_where_the_picture_is_not_sent(name):
    assert examine(name).exit_code == name.startswith("dead")


@each(AFTER_THE_FAULT)
def test_a_fault_does_not_hide_the_warnings(name):
    assert re.search(f"FAULT.*note  warning: {AFTER_THE_FAULT[name]}", examine(name).findings,
                     re.DOTALL)
