# SPDX-License-Identifier: GPL-2.0-only
"""tfttest doctor, where a test changes the whole board. test_doctor_table.py has the rest."""

import re

import pytest

from board import Board, Spec, pictures
from models import Glass
from system.accounts import ACCOUNTS, TFTTEST_AS_NOBODY, VIDEO_GROUP

WF0200 = 'compatible = "winstar,wf0200btyajdnn0"; spi-max-frequency = <1000000>;'
SPI_BUS = "#address-cells = <1>; #size-cells = <0>;"
NODES = f"""
    &spi0 {{ behind-spidev@0 {{ {WF0200} reg = <0>; }}; }};
    &spi1 {{ no-such-select@9 {{ {WF0200} reg = <9>; }}; }};
    &spi2 {{
        turned-off@2 {{ {WF0200} reg = <2>; status = "disabled"; }};
        mainline@3 {{ compatible = "acme,lcd", "panel-mipi-dbi-spi"; reg = <3>; }};
    }};
    / {{
        bus-off {{ {SPI_BUS} status = "disabled"; on-bus-off@0 {{ {WF0200} reg = <0>; }}; }};
        bus-unknown {{ {SPI_BUS} compatible = "acme,spi"; orphan@0 {{ {WF0200} reg = <0>; }}; }};
    }};
"""
SPECS = [
    Spec("healthy", "st7789v", "spi4", wired="reset backlight te"),
    Spec("blind", "wf0200", "spi4", props={"write-only": True}),
    Spec("reversed", "h020a4", "spi4", props={"reset-gpios": "<&reversed_gpio 27 0>"}),
    Spec("tilted", "wf0200", "spi4", props={"rotation": 45}),
    Spec("waiting", "wf0200", "spi4", wired="reset pwm", late_pwm=True),
    Spec("second", "st7789v", "spi4", compatible=["acme,lcd", "panel-mipi-dcs"]),
    Spec("bar", "ssd1963", "8080-16", wired="reset", glass=Glass(96, 64)),
]


@pytest.fixture(scope="module")
def board():
    with Board(SPECS, dts=NODES, files=ACCOUNTS) as board:
        yield board


def fault(board, name, program="tfttest"):
    """The fault and its remedy, which must be the end of the output."""
    output = board.run(f"{program} doctor {name and '-d'} {name}", check=False)
    assert output.status == 1, output
    found = re.search(r"^  FAULT (.*)\n +Remedy: (.+)\n\Z", output, re.MULTILINE)
    assert found and output.count("FAULT") == 1, output
    return found.groups()


def healthy(board, name):
    output = board.run(f"tfttest doctor -d {name}")
    assert "No fault found" in output
    return output


def test_healthy_panel(board):
    with board["healthy"].bound() as panel:
        panel.settle()
        checks = re.findall(r"^  ok +(.+?):", healthy(board, panel.card), re.MULTILINE)
    assert checks == ["overlay", "chip select", "device", "module", "driver", "reset", "transfers",
                      "DRM device", "answer", "speed", "backlight", "permissions", "DRM master"]


def test_what_cannot_be_checked_is_a_note(board):
    with board["blind"].bound() as panel:
        assert "note  answer: write-only" in healthy(board, panel.device)
    # The console lights only the first of the two.
    with board["blind"].bound(), board["healthy"].bound() as panel:
        output = healthy(board, panel.device)
    assert "note  answer: not asked yet" in output
    assert "note  backlight: off, as the display is" in output


@pytest.mark.slow
def test_no_overlay():
    with Board() as board:
        cause, remedy = fault(board, "")
        assert cause == "overlay: the device tree has no tftdrm panel" and "PANEL=" in remedy
        output = board.run("tfttest pattern", check=False)
        assert output.status == 3 and "tfttest doctor" in output


@pytest.mark.parametrize("name, cause, remedy", [
    ("turned-off@2", r"overlay: .*turned-off@2 is disabled", '"okay"'),
    ("spi2.3", r"overlay: .* another driver, as panel-mipi-dbi-spi", "replace"),
    ("behind-spidev@0", r"chip select: spi0.0 is held by spidev", "disable the node spidev@0"),
    ("on-bus-off@0", r"device: its bus, /bus-off, is disabled", "dtparam=spi=on"),
    ("orphan@0", r"device: its bus, /bus-unknown, is without a driver", "load that driver"),
    ("no-such-select@9", r"device: the kernel made no device", "chip select"),
])
def test_fault_in_the_device_tree(board, name, cause, remedy):
    found = fault(board, name)
    assert re.match(cause, found[0]) and remedy in found[1]


def test_spidev_through_driver_override(board):
    panel = board["blind"]
    board.run(f"echo spidev > {panel.sysfs}/driver_override")
    with panel.bound():
        assert "held by spidev, through driver_override" in fault(board, panel.device)[0]
    board.run(f"echo > {panel.sysfs}/driver_override")


def test_module_not_loaded_or_not_installed(board):
    name = board["bar"].device
    board.run("rmmod tftdrm_ssd1963")
    cause, remedy = fault(board, name)
    assert cause == "module: tftdrm-ssd1963 is installed but not loaded"

    board.run("mv /lib/modules/$(uname -r) /lib/modules/old")
    upgraded = fault(board, name)
    board.run("mv /lib/modules/old /lib/modules/$(uname -r)")
    assert f"not installed for Linux {board.kernel.release}" in upgraded[0]
    assert "dkms" in upgraded[1]

    board.run(re.search(r"'sudo (.*?)'", remedy)[1])
    board["bar"].settle()
    assert re.search(r"ok +backlight: .* is at \d+ of", healthy(board, name))
    board["bar"].unbind()


def test_a_first_compatible_that_loads_no_module(board):
    board.run("rmmod tftdrm_dcs")
    cause, remedy = fault(board, board["second"].device)
    assert cause == "module: tftdrm-dcs is installed but not loaded"
    assert 'put "panel-mipi-dcs" first' in remedy


def test_refusal_is_quoted(board):
    panel = board["tilted"]
    assert fault(board, panel.device)[0] == "driver: not bound"
    assert not panel.try_bind()
    assert re.match(r"driver: refused: .*rotation is 45; use 0", fault(board, panel.device)[0])


def test_deferred_until_the_backlight_appears(board):
    panel = board["waiting"]
    assert not panel.try_bind()
    for program in ["tfttest", TFTTEST_AS_NOBODY]:
        assert re.match(r"driver: deferred: .*backlight.*waiting_pwm, which is without a driver",
                        fault(board, panel.device, program)[0])
    board.probe(panel.spec.pwm.label)
    board.sleep(1)
    healthy(board, panel.device)
    panel.unbind()


@pytest.mark.parametrize("file, value, words", [("brightness", 0, "brightness is 0"),
                                                ("bl_power", 4, "switched off")])
def test_dark_backlight_and_its_remedy(board, file, value, words):
    with board["healthy"].bound() as panel:
        board.run(f"echo {value} > /sys/class/backlight/healthy_backlight/{file}")
        assert not panel.model.lit
        cause, remedy = fault(board, panel.device)
        assert words in cause
        board.run(re.search(r"'(.*)'", remedy)[1].replace("sudo ", ""))
        assert panel.model.lit


def test_permissions(board):
    with board["healthy"].bound() as panel:
        card = panel.card
        assert fault(board, panel.device, TFTTEST_AS_NOBODY) == (
            f"permissions: this user may not open {card}", "use sudo.")
        board.run(f"chown 0:{VIDEO_GROUP} {card}; chmod 660 {card}")
        assert "usermod -aG video" in fault(board, panel.device, TFTTEST_AS_NOBODY)[1]
        board.run(f"rm {card}")
        assert f"{card} is missing" in fault(board, panel.device)[0]


def test_master_is_named_with_and_without_debugfs(board):
    with board["healthy"].bound() as panel, panel.client() as kms:
        assert f"DRM master: kmsclient (pid {kms.pid}) has" in fault(board, panel.device)[0]
        board.run("umount /sys/kernel/debug")
        cause, _ = fault(board, panel.device)
        board.run("mount -t debugfs debugfs /sys/kernel/debug")
        assert f"probably kmsclient (pid {kms.pid})" in cause


def test_a_program_that_draws_on_the_panel_is_no_fault(board):
    with board["healthy"].bound() as panel, panel.client() as kms:
        kms.show(pictures.noise(*panel.size, 1))
        assert f"note  DRM master: kmsclient (pid {kms.pid}) is" in healthy(board, panel.device)


def test_a_broken_te_wire_is_forgotten_with_the_binding(board):
    panel = board["healthy"]
    for broken in (True, False):
        panel.control("te_broken", broken)
        with panel.bound():
            board.run(f"tfttest pattern -t 0 -d {panel.device}")
            assert ("no pulses on te-gpios" in healthy(board, panel.device)) == broken


def test_report_covers_every_panel(board):
    with board["reversed"].bound() as panel:
        report = board.run("tfttest doctor --report", check=False)
        assert report.status == 1
    assert report.startswith("```\n") and report.endswith("```\n")
    assert all(f"\n{each.device} (" in report for each in board)
    assert "turned-off" not in report
    assert f"Kernel: {board.kernel.release}" in report
    assert re.search(r"^Modules:.* tftdrm_st7789v", report, re.MULTILINE)
    assert '  compatible "hotdisplay,tft-h020a4qvist6n40"\n' in report
    assert "  rotation 45\n" in report
    assert f"{panel.device}: reset-gpios is active-high" in report
