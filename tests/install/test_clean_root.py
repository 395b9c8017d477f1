# SPDX-License-Identifier: GPL-2.0-only
"""From a fresh system to a picture, by git and by the packages, and through kernel upgrades."""

import re
import shutil

import pytest

from board.dtparam import TOP
from install.cleanroot import MODULES, CleanRoot, assert_picture, output
from install.systems import EDITED_CONFIG

pytestmark = pytest.mark.slow


@pytest.fixture
def root(tmp_path):
    yield CleanRoot(tmp_path / "root")
    shutil.rmtree(tmp_path / "root")


def test_a_clone_installs_shows_a_picture_and_uninstalls(root):
    output("git", "clone", "-q", "--bare", TOP, root.path / "srv/tftdrm.git")
    root.run("git clone -q file:///srv/tftdrm.git /home/tftdrm")
    make = "make -C /home/tftdrm"
    assert "install linux-headers-6.99" in root.run(f"{make} install KVER=6.99", succeeds=False)

    install = f"{make} install KVER={root.release} PANEL=wf0200 BUS=spi4"
    root.run(install)
    assert "Building module" not in root.run(f"{install} PARAMS=rotation=90")
    assert root.run("git -C /home/tftdrm status --short --ignored") == ""
    assert "tfttest" in root.run("tfttest --version")

    broken = root.run(f"echo '#error' >>/home/tftdrm/drivers/bus/bus.c; {install}", succeeds=False)
    assert "the installed one stays" in broken
    assert_picture(root, "wf0200", "spi4", 90)

    root.run(f"{make} uninstall")
    assert root.config.read_bytes() == EDITED_CONFIG
    assert root.traces() == ""


def install_packages(root, packages, *names):
    for name in names:
        shutil.copy(packages[name], root.path / "tmp")
    root.apt("update")
    root.apt("install /tmp/*.deb")


def test_the_packages_install_show_a_picture_and_purge(root, packages):
    install_packages(root, packages, "tftdrm-dkms", "tftdrm-tools")
    root.run("tftdrm-overlay enable wf52q 8080-16 rotation=180")
    assert_picture(root, "wf52q", "8080-16", 180)

    root.apt("purge tftdrm-dkms tftdrm-tools")
    assert root.config.read_bytes() == EDITED_CONFIG
    assert root.traces() == ""


def test_dkms_follows_a_kernel_upgrade_and_declines_unfit_kernels_without_breaking_apt(
        root, packages):
    install_packages(root, packages, "tftdrm-dkms")
    architecture = root.run("dpkg --print-architecture").strip()

    root.apt(f"install linux-headers-{architecture}")
    (upgrade,) = (root.path / "usr/lib/modules").glob(f"*[0-9]-{architecture}")
    assert len(root.modules(upgrade.name)) == MODULES

    # Debian's kernel for virtual machines has no DRM.
    assert root.apt(f"install linux-headers-cloud-{architecture}").count("lacks CONFIG_DRM;") == 1

    # A future kernel, in which a function that we call has changed.
    with open(root.add_headers("9.9.0") / "include/generated/autoconf.h", "a") as header:
        header.write("#define drm_dev_register(device, flags, more) 0\n")
    package = root.path / "tmp/future/DEBIAN"
    package.mkdir(parents=True)
    (package / "control").write_text("Package: linux-headers-9.9.0\nVersion: 1\nMaintainer: -\n"
                                     "Architecture: all\nDescription: a future kernel\n")
    (package / "postinst").write_text(
        "#!/bin/sh\nexec run-parts --exit-on-error --arg=9.9.0 /etc/kernel/header_postinst.d\n")
    (package / "postinst").chmod(0o755)
    root.run("dpkg-deb --build /tmp/future")
    log = re.search(r"does not compile .*see (\S+)\)", root.apt("install /tmp/future.deb"))[1]
    assert "drm_dev_register" in root.run(f"cat {log}")

    assert root.run("dpkg --audit") == ""
    assert root.run("dkms status").count(": installed") == 2
