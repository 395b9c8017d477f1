# SPDX-License-Identifier: GPL-2.0-only
"""Cross builds, and the commands that Buildroot and Yocto run. Neither of those is run itself."""

import copy
import hashlib
import lzma
import os
import re
import shutil
import subprocess

import pytest

from board import Board, Spec, build
from board.cache import TOP
from install.test_make import VERSION

RECIPES = TOP / "packaging/meta-tftdrm/recipes-kernel/tftdrm"
MODULES = {f"tftdrm{name}.ko"
           for name in ("", "-dcs", "-ili9488", "-ssd1963", "-st7789v", "-wf102")}
E_MACHINE, ARM, AARCH64 = 18, 40, 183
# What Buildroot defines for a package, and the steps that it runs
BUILDROOT = """
include $(BR2_EXTERNAL_TFTDRM_PATH)/external.mk
$(BUILD)/.stamp:
\t$(TFTDRM_BUILD_CMDS)
\t$(MAKE) -C $(LINUX_DIR) $(LINUX_MAKE_FLAGS) PWD=$(@D)/. M=$(@D)/. modules
\t$(TFTDRM_INSTALL_TARGET_CMDS)
\t$(MAKE) -C $(LINUX_DIR) $(LINUX_MAKE_FLAGS) PWD=$(@D)/. M=$(@D)/. modules_install
"""


def run(*command, status=0, cwd=None, **environment):
    """Whatever the make that runs these tests was told."""
    result = subprocess.run(command, env={"PATH": os.environ["PATH"], **environment}, cwd=cwd,
                            text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    assert result.returncode == status, result.stdout
    return result.stdout


def checkout(folder, *paths):
    """A copy without anything built, since kbuild writes beside the source."""
    names = run("git", "-C", TOP, "ls-files", "-co", "--exclude-standard", "--", *paths, ":!tests")
    for name in filter(lambda name: (TOP / name).exists(), names.splitlines()):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(TOP / name, folder / name)
    return folder


def for_kbuild(kernel):
    return f"ARCH={kernel.arch}", f"CROSS_COMPILE={kernel.cross_compile}"


def assert_modules(root, kernel, machine):
    modules = list((root / "lib/modules" / kernel.release).rglob("*.ko*"))
    assert {path.name.removesuffix(".xz") for path in modules} == MODULES
    for path in modules:
        data = lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes()
        assert data[E_MACHINE] == machine and f"version={VERSION}\0".encode() in data


def assert_tools(root, prefix):
    assert (root / prefix / "bin/tfttest").read_bytes()[E_MACHINE] == ARM
    assert (root / "lib/firmware/tftdrm/ili9341.bin").read_bytes().startswith(b"MIPI DBI")


@pytest.mark.parametrize("arguments, remedy", [
    ("CROSS_COMPILE=arm-linux-gnueabihf- KDIR=/kernel install", "needs DESTDIR"),
    ("CROSS_COMPILE=arm-linux-gnueabihf- DESTDIR=root install", "and KDIR"),
    ("CROSS_COMPILE=arm-linux-gnueabihf- PKG_CONFIG=false tfttest", "SYSROOT"),
    ("modules_install", "run make first")])
def test_what_cannot_be_built_for_the_target_is_refused(tmp_path, arguments, remedy):
    checkout(tmp_path, "Makefile", "dkms.conf", "mk", "scripts", "drivers", "tools", "dt-bindings")
    assert remedy in run("make", *arguments.split(), status=2, cwd=tmp_path)
    assert not (tmp_path / "root").exists()


@pytest.mark.parametrize("kernel, output", [("KDIR", ""), ("KERNEL_SRC", "/out")])
def test_kbuild_gets_o_only_with_kernel_src(kernel, output):
    plan = run("make", "-n", f"{kernel}=/kernel", "O=/out", cwd=TOP)
    assert f"make -C /kernel M={TOP} O={output} modules" in plan


def test_the_recipes_know_the_licence():
    assert hashlib.md5((TOP / "LICENSE").read_bytes()).hexdigest() in \
        (RECIPES / "tftdrm.inc").read_text()


@pytest.mark.slow
def test_a_cross_install_holds_the_targets_modules_and_tools(tmp_path):
    kernel, source, root = build.kernel("6.12"), checkout(tmp_path / "source"), tmp_path / "root"
    install = ("make", *for_kbuild(kernel), f"KDIR={kernel.folder}/build", f"DESTDIR={root}",
               "CFLAGS=-O0", "install")
    # The PC's own tfttest is lying there already.
    run("make", "CFLAGS=-O0", "tfttest", cwd=source)
    shutil.copy(source / "build/tfttest", tmp_path)
    run(*install, f"SYSROOT={build.development_root()}", cwd=source)
    assert_modules(root, kernel, ARM)
    assert_tools(root, "usr/local")
    assert "not for the modules' processor" in run(
        "scripts/install/check-cross.sh", "tftdrm.ko", tmp_path / "tfttest", status=1, cwd=source)

    run("make", f"DESTDIR={root}", "uninstall", cwd=source)
    assert not list(root.rglob("tftdrm*.ko*"))


@pytest.mark.slow
def test_buildroots_commands(tmp_path):
    kernel, source, root = build.kernel("6.12"), checkout(tmp_path / "source"), tmp_path / "root"
    (tmp_path / "Makefile").write_text(BUILDROOT)
    run("make", cwd=tmp_path, BUILD=str(source), TARGET_DIR=str(root),
        BR2_EXTERNAL_TFTDRM_PATH=str(TOP / "packaging/buildroot"), BR2_PACKAGE_TFTDRM_TFTTEST="y",
        TARGET_CONFIGURE_OPTS=f"CC={build.GUEST_CC} CFLAGS=-O0 SYSROOT={build.development_root()}",
        LINUX_DIR=f"{kernel.folder}/build",
        LINUX_MAKE_FLAGS=f"{' '.join(for_kbuild(kernel))} INSTALL_MOD_PATH={root} DEPMOD=true")
    assert_modules(root, kernel, ARM)
    assert_tools(root, "usr")


def unpack(recipe, folder):
    """Only what the recipe's SRC_URI names."""
    text = (RECIPES / "tftdrm.inc").read_text() + (RECIPES / recipe).read_text()
    return checkout(folder, *re.findall(r"file://(\S+);subdir", text)), text


@pytest.mark.slow
def test_yoctos_commands(tmp_path):
    kernel, root = build.kernel("debug"), tmp_path / "root"
    source, _ = unpack("tftdrm.bb", tmp_path / "modules")
    environment = dict(setting.split("=") for setting in for_kbuild(kernel))
    module_class = ("make", f"KERNEL_SRC={kernel.folder}/source", f"O={kernel.folder}/build",
                    f"CC={kernel.cross_compile}gcc", f"LD={kernel.cross_compile}ld")
    run(*module_class, f"KERNEL_VERSION={kernel.release}", cwd=source, **environment)
    run(*module_class, "DEPMOD=echo", f"MODLIB={root}/lib/modules/{kernel.release}",
        "modules_install", cwd=source, **environment)
    assert_modules(root, kernel, AARCH64)

    source, text = unpack("tftdrm-tools.bb", tmp_path / "tools")
    tasks = text[text.index("do_compile()"):]
    run("sh", "-ec", f'oe_runmake() {{ make "$@"; }}\n{tasks}\ndo_compile\ndo_install', cwd=source,
        D=str(root), prefix="/usr", nonarch_base_libdir="/lib", CC=build.GUEST_CC, CFLAGS="-O0",
        SYSROOT=str(build.development_root()))
    assert_tools(root, "usr")


def kernel_with_the_drivers(folder):
    """The debug kernel's objects are reused, so its source is changed only in a namespace."""
    kernel, tiny = copy.copy(build.kernel("debug")), "drivers/gpu/drm/tiny"
    source = (kernel.folder / "source").resolve()
    (folder / "new" / tiny).parent.mkdir(parents=True)
    run("cp", "-a", source / tiny, folder / "new" / tiny)
    run("cp", "-a", kernel.folder / "build", folder / "objects")
    for _ in range(2):
        run(TOP / "scripts/add-to-kernel.sh", folder / "new")

    run("unshare", "--map-root-user", "--mount", "sh", "-ec", f"""
        mount --bind new/{tiny} {source}/{tiny}
        {source}/scripts/config --file objects/.config --enable TFTDRM
        make -s -j{os.cpu_count()} -C {source} O={folder}/objects {' '.join(for_kbuild(kernel))} \
            olddefconfig Image""", cwd=folder)
    (folder / "image").symlink_to("objects/arch/arm64/boot/Image")
    (folder / "build").symlink_to(kernel.folder / "build")
    kernel.folder = folder
    return kernel


@pytest.mark.slow
def test_a_kernel_with_the_drivers_built_in_boots_to_a_console_on_the_panel(tmp_path, monkeypatch):
    kernel = kernel_with_the_drivers(tmp_path)
    built_in = (tmp_path / "objects/modules.builtin").read_text()
    assert MODULES <= set(re.findall(r"[^/\s]+\.ko", built_in))

    monkeypatch.setattr(build, "kernel", lambda *_: kernel)
    specs = [Spec("first", "wf0200", "spi4"), Spec("with_a_file", "st7735", "spi4")]
    with Board(specs, drivers=False, coldplug=True) as board:
        assert "tftdrm" not in board.run("cat /proc/modules").replace("tftdrm_board", "")
        assert [panel.driver for panel in board] == ["tftdrm-st7789v", "tftdrm-dcs"]
        assert board.run("cat /sys/module/tftdrm/version").strip() == VERSION

        board.run("echo built in >/dev/tty1")
        console = next(panel for panel in board if panel.fb == "/dev/fb0")
        assert console.fb_picture().any()
        console.assert_shows(console.fb_picture())
