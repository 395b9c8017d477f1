# SPDX-License-Identifier: GPL-2.0-only
"""status, enable --add, --version and the completion."""

import subprocess

import pytest

from board.cache import TOP
from install.systems import armbian
from install.test_make import VERSION

SECOND = "h020a4 spi4 spi0-1 reset-gpio=17 backlight-gpio=13"
TOOL = TOP / "tools/tftdrm-overlay"


def boot(installer):
    """/run starts empty, and then the service runs."""
    installer.put("run/tftdrm-overlay.booted", "").unlink()
    installer("copy")


def reboot_is_due(installer):
    verdict = installer("status").splitlines()[-1]
    assert verdict.startswith(("A reboot is due", "No reboot is due"))
    return verdict.startswith("A")


@pytest.fixture(params=["pi", "armbian"])
def running(request, installer):
    if request.param == "armbian":
        armbian(installer.root, b"")
    else:
        installer.on_a_pi()
        installer.put("proc/device-tree/compatible", "brcm,bcm2711\0")
    boot(installer)
    return installer


def test_a_reboot_is_due_while_the_set_up_differs_from_the_booted_one(running):
    assert "No panel is enabled" in running("status") and not reboot_is_due(running)
    running("enable ili9341 rotation=90")
    assert "1. tftdrm-dcs-spi4 firmware-name=tftdrm/ili9341.bin" in running("status")
    assert reboot_is_due(running)

    boot(running)
    assert not reboot_is_due(running)
    running("amend rotation=180")
    assert reboot_is_due(running)
    running("amend rotation=90")
    assert not reboot_is_due(running)
    running("disable")
    assert reboot_is_due(running)


def test_a_changed_init_file_or_a_new_version_needs_a_reboot_too(running):
    running("enable ili9341")
    boot(running)
    running.put("sys/module/tftdrm/version", "0.0.1\n")
    assert reboot_is_due(running)
    running.put("sys/module/tftdrm/version", f"{VERSION}\n")
    assert not reboot_is_due(running)
    (running.root / "lib/firmware/tftdrm/ili9341.bin").unlink()
    assert "ili9341.bin is missing" in running("status") and reboot_is_due(running)


def test_a_second_panel_is_added_amended_and_disabled(installer):
    config = installer.on_a_pi("[pi4]\na=1")
    installer("enable wf0200 spi4")
    output = installer(f"enable --add {SECOND}")
    assert "warning" not in output and "takes the place" not in output
    installer("amend --only 2 rotation=90")
    assert installer("status").splitlines()[1:] == [
        "  1. tftdrm-wf0200-spi4",
        "  2. tftdrm-h020a4-spi4 spi0-1 reset-gpio=17 backlight-gpio=13 rotation=90",
        "This system is not running, so all takes effect when it boots."]
    installer("disable")
    assert config.read_bytes() == b"[pi4]\na=1"


@pytest.mark.parametrize("second, cause", [
    ("wf0200 spi4", "same chip select"), ("h020a4 spi4 spi0-1", "GPIO 27|GPIO 18")])
def test_a_second_panel_needs_its_own_pins(installer, second, cause):
    installer.on_a_pi()
    installer("enable wf0200 spi4")
    refusal = installer.refusal(f"enable --add {second}")
    assert any(word in refusal for word in cause.split("|"))


def test_armbian_takes_one_panel(installer):
    armbian(installer.root, b"")
    installer("enable --add wf0200 spi4")
    assert "one panel" in installer.refusal("enable --add h020a4 spi4")


def test_the_version_is_that_of_dkms_conf():
    assert subprocess.check_output([TOOL / "main.py", "--version"], text=True) == \
        f"tftdrm-overlay {VERSION}\n"


@pytest.mark.parametrize("line, expected", [
    ("d", "decompile disable"), ("--v", "--version"), ("enable --a", "--add"),
    ("enable --force wf0", "wf0200"), ("enable pitft2", "pitft22 pitft24rv2 pitft28-capacitive "
                                       "pitft28-resistive"),
    ("enable wf35u d", "dpi"), ("enable ili9341 spi", "spi16 spi3 spi4"),
    ("enable --board rock", "rockchip"), ("compile no", "notes.txt"), ("status ", "")])
def test_completion(built, tmp_path, line, expected):
    (tmp_path / "notes.txt").touch()
    script = """source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
                _tftdrm_overlay "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
                echo "${COMPREPLY[@]}" """
    output = subprocess.check_output(
        ["bash", "-c", script, TOOL / "completion.bash", TOOL / "main.py", "--overlays",
         built / "overlays", *line.split(" ")], cwd=tmp_path, text=True)
    assert output.split() == expected.split()
