# SPDX-License-Identifier: GPL-2.0-only
"""Installing into a DESTDIR, and building the packages."""

import re
import subprocess

import pytest

from board.dtparam import TOP
from install.systems import armbian, files, raspberry_pi

VERSION = re.search('PACKAGE_VERSION="(.*)"', (TOP / "dkms.conf").read_text())[1]
HOOK_FOLDERS = ("etc/kernel/", "etc/initramfs/", "etc/sway/", "usr/share/initramfs-tools/",
                "usr/lib/udev/", "usr/lib/systemd/", "usr/share/drirc.d/")


def run(*command, status=0):
    result = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    assert result.returncode == status, result.stdout
    return result.stdout


def make(built, root, *arguments, status=0):
    return run("make", "-C", TOP, f"O={built}", f"DESTDIR={root}", *arguments, status=status)


def test_install_twice_then_uninstall_leaves_a_crlf_config_byte_identical(built, tmp_path):
    root = tmp_path / "SD card"
    config = raspberry_pi(root)
    before = files(root)
    for _ in range(2):
        make(built, root, "install", "PANEL=wf0200", "BUS=spi4", "PARAMS=rotation=90,cpol")
    assert config.read_bytes().count(b"\r\ndtoverlay=tftdrm-wf0200-spi4,rotation=90,cpol\r\n") == 1
    assert (config.parent / "overlays/tftdrm-wf102-dpi.dtbo").exists()
    make(built, root, "uninstall")
    assert files(root) == before


def test_a_module_installs_by_its_name_alone_and_leaves_nothing_behind(built, tmp_path):
    config = raspberry_pi(tmp_path)
    before = files(tmp_path)
    make(built, tmp_path, "install", "PANEL=waveshare35a", "PARAMS=rotation=90")
    assert b"dtoverlay=tftdrm-dcs-spi16," in config.read_bytes()

    run(tmp_path / "usr/local/sbin/tftdrm-overlay", "--root", tmp_path, "enable", "gc9a01")
    assert (tmp_path / "lib/firmware/tftdrm/gc9a01.bin").exists()
    make(built, tmp_path, "uninstall")
    assert files(tmp_path) == before


def test_prefix_moves_all_but_the_dkms_source_and_the_hooks(built, tmp_path):
    make(built, tmp_path, "install", "PREFIX=/opt/tft")
    names = set(files(tmp_path))
    assert all(name.startswith(("opt/tft/", f"usr/src/tftdrm-{VERSION}/", *HOOK_FOLDERS))
               for name in names)
    assert "/opt/tft/sbin/" in (tmp_path / "etc/kernel/postinst.d/zzzz-tftdrm").read_text()
    assert {"opt/tft/share/man/man1/tfttest.1", "opt/tft/share/man/man8/tftdrm-overlay.8",
            "opt/tft/share/bash-completion/completions/tfttest",
            f"usr/src/tftdrm-{VERSION}/dkms.conf"} <= names
    assert VERSION in run(tmp_path / "opt/tft/bin/tfttest", "--version")
    assert VERSION in run(tmp_path / "opt/tft/sbin/tftdrm-overlay", "--version")
    assert {"opt/tft/share/bash-completion/completions/tftdrm-overlay",
            "opt/tft/share/tftdrm/examples/pillow.py"} <= names
    assert "wf52q" in run(tmp_path / "opt/tft/bin/tftdrm-overlay", "list")
    make(built, tmp_path, "uninstall", "PREFIX=/opt/tft")
    assert files(tmp_path) == {}


def test_without_a_panel_the_boot_configuration_stays(built, tmp_path):
    config = raspberry_pi(tmp_path, b"a=1\n")
    make(built, tmp_path, "install")
    assert config.read_bytes() == b"a=1\n"


def test_a_wrong_choice_installs_nothing(built, tmp_path):
    raspberry_pi(tmp_path)
    before = files(tmp_path)
    assert "8080-16" in make(built, tmp_path, "install", "PANEL=wf52q", "BUS=spi4", status=2)
    assert "no BUS" in make(built, tmp_path, "install", "PANEL=wf52q", status=2)
    assert files(tmp_path) == before


def test_the_installed_tool_needs_nothing_of_the_checkout(built, tmp_path):
    armbian(tmp_path, b"")
    source = tmp_path / "glass.txt"
    source.write_text("command 0x36 0x60")
    make(built, tmp_path, "install", "PANEL=st7789v", "BUS=spi4", f"INIT={source}", "FORCE=1",
         "PARAMS=width=320,te-gpio=PA2")
    overlay = tmp_path / "boot/overlay-user/tftdrm-st7789v-spi4.dtbo"
    assert b"glass.bin" in overlay.read_bytes() and (tmp_path / "lib/firmware/glass.bin").exists()

    tool = tmp_path / "usr/local/sbin/tftdrm-overlay", "--root", tmp_path
    assert "180 or 270" in run(*tool, "enable", "wf0200", "spi4", "rotation=45", status=1)
    first = overlay.read_bytes()
    overlay.unlink()
    run(*tool, "copy")
    assert overlay.read_bytes() == first


def test_dkms_installs_every_module_that_kbuild_builds():
    text = "".join(path.read_text() for path in [TOP / "Kbuild", *TOP.glob("drivers/*/Kbuild*")])
    lines = re.findall(r"obj-\S+ \+= (.*)", text.replace("\\\n", ""))
    built = re.findall(r"([-\w]+)\.o", " ".join(lines))
    listed = run("bash", "-c", f'. "{TOP}/dkms.conf"; echo "${{BUILT_MODULE_NAME[@]}}"')
    assert sorted(listed.split()) == sorted(built)


@pytest.mark.slow
def test_the_tools_package_holds_the_init_files(packages):
    assert "./usr/lib/firmware/tftdrm/ili9341.bin" in run("dpkg", "-c", packages["tftdrm-tools"])


@pytest.mark.slow
def test_the_packages_are_lintian_clean(packages):
    assert {"tftdrm-dkms", "tftdrm-tools"} <= set(packages)
    assert packages["tftdrm-dkms"].name == f"tftdrm-dkms_{VERSION}_all.deb"
    changes = next(packages["tftdrm-dkms"].parent.glob("*.changes"))
    findings = re.findall(r"(?m)^[EWIO]: \S+ (\S+)", run("lintian", "--display-info", changes))
    # The service only backs up hooks that work under any init system. Debian 13 has dropped this
    # tag, and takes an override of it for an error.
    assert set(findings) <= {"package-supports-alternative-init-but-no-init.d-script"}


def test_main_screen_is_switched_on_and_uninstalled(built, tmp_path):
    make(built, tmp_path, "install", "MAIN_SCREEN=1")
    assert {"etc/udev/rules.d/72-tftdrm-main-screen.rules", "usr/lib/udev/tftdrm-main-screen",
            "usr/lib/udev/rules.d/60-tftdrm-links.rules",
            "usr/share/drirc.d/50-tftdrm.conf"} <= set(files(tmp_path))
    make(built, tmp_path, "uninstall")
    assert files(tmp_path) == {}
