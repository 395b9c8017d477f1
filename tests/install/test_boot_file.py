# SPDX-License-Identifier: GPL-2.0-only
"""tftdrm-overlay on the files that users really have."""

import resource
import subprocess
import sys

import pytest

from board.dtparam import TOP
from install.systems import EDITED_CONFIG, armbian, files, raspberry_pi

MARK = b"# tftdrm-overlay added the next line"
OURS = b"dtoverlay=tftdrm-wf0200-spi4"


def settings(config):
    return [line for line in config.read_bytes().splitlines() if line[:1] not in b"#"]


@pytest.mark.parametrize("text", [
    EDITED_CONFIG, b"", b"\n", b"a=1\n", b"a=1", b"a=1\r\n", b"a=1\nb=2\r\nc=3\n\n\n",
    b"\xef\xbb\xbf[pi5]\r\na=1\r\n", b"[all]\n", b"#" + OURS + b"\n", b"[all]\na=1\n  [none]\n",
    b"a=1\r\nb=2\r"])
def test_enabling_twice_and_removing_restores_every_byte(installer, tmp_path, text):
    config = raspberry_pi(tmp_path, text)
    before = files(tmp_path)
    installer("enable wf35u spi3 rotation=180")
    installer("enable wf0200 spi4")

    lines = [line.strip(b" \xef\xbb\xbf") for line in settings(config)]
    assert [line for line in lines if b"tftdrm" in line] == lines[-1:] == [OURS]
    assert [line for line in lines if line.startswith(b"[")][-1:] in ([], [b"[all]"])
    assert config.read_bytes().startswith(text)
    assert config.with_name("config.txt.tftdrm-backup").read_bytes() == text
    assert (config.parent / "overlays/tftdrm-wf0200-spi4.dtbo").exists()

    installer("remove")
    assert files(tmp_path) == before


def test_one_marked_line_is_added_with_the_files_line_ends(installer, tmp_path):
    config = raspberry_pi(tmp_path, b"[all]\r\n")
    installer("enable wf0200 spi4 rotation=90,cpol te-gpio=24")
    assert config.read_bytes() == \
        b"[all]\r\n" + MARK + b"\r\n" + OURS + b",rotation=90,cpol,te-gpio=24\r\n"


def test_edits_made_in_between_survive_and_keep_their_meaning(installer, tmp_path):
    config = raspberry_pi(tmp_path)
    installer("enable wf0200 spi4")
    config.write_bytes(b"first=1\r\n" + config.read_bytes().replace(OURS, b"#" + OURS + b",cpol")
                       + b"last=1\r\n")
    assert "config.txt.tftdrm-backup" in installer("remove")
    assert config.read_bytes() == b"first=1\r\n" + EDITED_CONFIG + b"\r\n[all]\r\nlast=1\r\n"
    assert config.with_name("config.txt.tftdrm-backup").read_bytes() == EDITED_CONFIG


def test_a_mark_whose_line_was_deleted_takes_no_other_line(installer, tmp_path):
    config = raspberry_pi(tmp_path, MARK + b"\ndtparam=audio=on\n" + MARK + b"\narm_boost=1\n")
    installer("disable")
    assert config.read_bytes() == b"dtparam=audio=on\narm_boost=1\n"


def test_parameters_beyond_the_firmwares_line_length_continue_below(installer, tmp_path):
    config = raspberry_pi(tmp_path, b"")
    parameters = [f"db{line}-gpio={line + 7}" for line in range(16)] + ["no-backlight"]
    installer("enable wf0200 8080-16 " + " ".join(parameters))
    lines = settings(config)
    assert len(lines) == 3 and max(map(len, lines)) <= 98
    assert b",".join(lines).replace(b"dtparam=", b"").decode().split(",")[1:] == parameters
    installer("disable")
    assert config.read_bytes() == b""


def test_the_users_dtparam_line_is_not_handed_to_another_overlay(installer, tmp_path):
    config = raspberry_pi(tmp_path, b"dtoverlay=ads7846,cs=1,penirq=17\n")
    installer("enable wf0200 spi4")
    config.write_bytes(config.read_bytes() + b"dtparam=audio=on\n")
    installer("enable wf0200 spi4 rotation=90")
    config.write_bytes(config.read_bytes() + b"dtparam=speed=40000000\n")
    message = "'dtparam=speed=40000000' in config.txt is for the panel"
    assert message in installer.refusal("enable wf0200 spi4")
    assert message in installer("disable")


def test_the_stub_in_the_old_place_is_left_alone(installer, tmp_path):
    config, stub = raspberry_pi(tmp_path), raspberry_pi(tmp_path, b"moved\n", "boot")
    installer("enable wf0200 spi4")
    assert OURS in config.read_bytes() and stub.read_bytes() == b"moved\n"


def test_another_drivers_overlay_is_pointed_out(installer, tmp_path):
    raspberry_pi(tmp_path, b"dtoverlay=mipi-dbi-spi,spi0-0\n#dtoverlay=fbtft\n")
    output = installer("enable wf0200 spi4")
    assert "also enables mipi-dbi-spi" in output and "fbtft" not in output


@pytest.mark.parametrize("arguments, message", [
    ("wf020 spi4", "try wf0200"),
    ("wf35u spi4", "8080-18"),
    ("wf0200 spi4 rotaton=90", "try: rotation"),
    ("wf0200 spi3 dc-gpio=25", "no parameter 'dc-gpio'"),
    ("wf0200 spi4 speed=32MHz", "without a unit"),
    ("wf0200 spi4 te-gpio=GPIO24", "whole number"),
    ("wf0200 spi4 te-gpio", "needs a value"),
    ("wf0200 spi4 format=", "empty value"),
    ("wf0200 spi4 firmware-name=" + "x" * 90, "98 characters"),
    ("--board rockchip wf0200 spi4", "cannot load"),
])
def test_bad_arguments_change_nothing(installer, tmp_path, arguments, message):
    raspberry_pi(tmp_path)
    before = files(tmp_path)
    assert message in installer("enable " + arguments, status=1)
    assert files(tmp_path) == before


def test_a_file_that_the_firmware_cannot_read_is_refused(installer, tmp_path):
    config = raspberry_pi(tmp_path, "a=1\r\n".encode("utf-16"))
    assert "UTF-8" in installer("enable wf0200 spi4", status=1)
    assert config.read_bytes() == "a=1\r\n".encode("utf-16")


def test_a_write_that_fails_leaves_the_file_whole(built, tmp_path):
    text = b"# padding\n" * 2000
    config = raspberry_pi(tmp_path, text)
    result = subprocess.run(
        [sys.executable, "-B", TOP / "tools/tftdrm-overlay/main.py", "--root", tmp_path,
         "--overlays", built / "overlays", "enable", "wf0200", "spi4"], capture_output=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (len(text), len(text))))
    assert result.returncode == 1 and b"Traceback" not in result.stderr
    assert config.read_bytes() == text
    assert not list(config.parent.glob("tftdrm-*"))


def test_an_unknown_system_is_refused(installer):
    assert "by hand" in installer("enable wf0200 spi4", status=1)


@pytest.mark.parametrize("text, line", [
    (b"verbosity=1\n", b"user_overlays=tftdrm-wf0200-spi4"),
    (b"verbosity=1\r\nuser_overlays=rtc fan", b"user_overlays=rtc fan tftdrm-wf0200-spi4"),
    (b"user_overlays=tftdrm-mine\n", b"user_overlays=tftdrm-mine tftdrm-wf0200-spi4")])
def test_armbian_keeps_its_other_overlays(installer, built, tmp_path, text, line):
    config = armbian(tmp_path, text)
    before = files(tmp_path)
    installer("enable h020a4 spi3")
    installer("enable wf0200 spi4")
    assert config.read_bytes().endswith(b"\n" + line + b"\n")
    assert (tmp_path / "boot/overlay-user/tftdrm-wf0200-spi4.dtbo").read_bytes() == \
        (built / "overlays/allwinner/tftdrm-wf0200-spi4.dtbo").read_bytes()
    installer("remove")
    assert files(tmp_path) == before


def test_armbian_keeps_a_name_that_was_added_to_our_line(installer, tmp_path):
    config = armbian(tmp_path, b"verbosity=1\n")
    installer("enable wf0200 spi4")
    config.write_bytes(config.read_bytes().replace(b"spi4\n", b"spi4 rtc\n"))
    installer("disable")
    assert config.read_bytes() == b"verbosity=1\nuser_overlays=rtc\n"


def test_armbian_on_another_board_needs_a_choice_of_pins(installer, tmp_path):
    config = armbian(tmp_path, b"", "friendlyarm,nanopi-m4\0rockchip,rk3399\0")
    assert "friendlyarm,nanopi-m4" in installer("enable wf0200 spi4", status=1)
    installer("enable --board rockchip wf0200 spi4 rotation=90")
    installer("copy")
    assert b"tftdrm-wf0200-spi4" in config.read_bytes()
