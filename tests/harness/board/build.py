# SPDX-License-Identifier: GPL-2.0-only
"""Kernels, modules and programs for the guest, built on first use."""
import functools
import os
import shutil
import subprocess
import sys
from pathlib import Path

from .cache import CACHE, TOP, cached, call, read_sources, write_sources

# Guest programs are for armhf, which the arm64 kernels run too.
GUEST_CC = "arm-linux-gnueabihf-gcc"
KBUILD_SOURCES = ("Kbuild", "*.c", "*.h", "*.mk")
# Where progress goes too, while pytest captures stderr.
terminal = None


def _script(name, *arguments):
    """The folder that one of scripts/ prints. Its progress goes to our stderr."""
    command = [TOP / "scripts" / name, *arguments]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                          text=True) as script:
        for line in script.stderr:
            for stream in filter(None, (sys.stderr, terminal)):
                print(line, end="", file=stream, flush=True)
        folder = script.stdout.read().strip()
    if script.returncode:
        raise subprocess.CalledProcessError(script.returncode, command)
    return Path(folder)


class Kernel:
    """One of scripts/kernel.sh's kernels."""

    def __init__(self, name, mainline_drivers):
        self.name, self.folder = name, _script("kernel.sh", name, *mainline_drivers)
        settings = dict(line.split("=") for line in (self.folder / "env").read_text().split())
        self.arch, self.release = settings["ARCH"], settings["RELEASE"]
        self.cross_compile = settings["CROSS_COMPILE"]
        self.modules = self.folder / "modules/lib/modules" / self.release
        self.identity = (self.release, (self.folder / "env").stat().st_mtime_ns)

    def build(self, name, sources):
        """The folder with the modules that these sources make."""
        name = f"{name}-{self.name}"

        def make(folder):
            work = CACHE / "board/work" / name
            write_sources(work, sources)
            call("make", "-sk", f"-j{os.cpu_count()}", "-C", self.folder / "build", f"M={work}",
                 f"ARCH={self.arch}", f"CROSS_COMPILE={self.cross_compile}", "modules")
            for line in (work / "modules.order").read_text().split():
                shutil.copy(work / Path(line).with_suffix(".ko"), folder)

        return cached(name, (self.identity, sources), make)

    def build_drivers(self):
        return self.build("drivers", read_sources(
            TOP, "Kbuild", "dkms.conf", *(f"drivers/**/{pattern}" for pattern in KBUILD_SOURCES)))

    def build_folder(self, folder):
        folder = Path(folder).resolve()
        return self.build(folder.name, read_sources(folder, *KBUILD_SOURCES))


@functools.cache
def kernel(name, *mainline_drivers):
    return Kernel(name, mainline_drivers)


@functools.cache
def recent_qemu():
    """The folder of QEMU 10 or later."""
    return _script("qemu.sh")


@functools.cache
def dt_schema():
    """The folder of dt-validate and its fellows."""
    return _script("dt-schema.sh")


@functools.cache
def sysroot(name, *packages, suite="bookworm"):
    """A folder with these armhf packages and all that they depend on."""
    return _script("sysroot.sh", f"--suite={suite}", "armhf", name, *packages)


def development_root():
    return sysroot("tfttest", "libdrm-dev", "libpng-dev", "libevdev-dev")


def busybox():
    return sysroot("busybox", "busybox-static") / "bin/busybox"


def program(source, libraries=()):
    """A static program from one C file, or from a folder's. libraries: "drm", "m", ..."""
    source = Path(source).resolve()
    sources = (read_sources(source, "*.[ch]") if source.is_dir() else
               read_sources(source.parent, source.name, "*.h"))
    root = development_root()

    def make(folder):
        write_sources(folder, sources)
        flags = call(TOP / "scripts/sysroot-flags.sh", root, GUEST_CC).decode().splitlines()
        call(GUEST_CC, *flags, "-s", "-O2", "-Wall", "-D_GNU_SOURCE",
             "-D_FILE_OFFSET_BITS=64", f"-I{root}/usr/include/libdrm",
             f"-I{root}/usr/include/libevdev-1.0", "-o", folder / source.stem,
             *folder.glob("*.c"), *(f"-l{name.removeprefix('lib')}" for name in libraries))

    return cached(f"program-{source.stem}", (sources, tuple(libraries)), make) / source.stem


def tfttest():
    sources = read_sources(TOP, "tools/tfttest/**/*.[ch]", "tools/tfttest/**/*.awk",
                           "dt-bindings/*.yaml", "mk/tfttest.mk", "dkms.conf",
                           "scripts/sysroot-flags.sh")
    root = development_root()

    def make(folder):
        write_sources(folder, sources)
        call("make", "-C", folder, "-f", "mk/tfttest.mk", "tfttest", "O=build", f"CC={GUEST_CC}",
             f"SYSROOT={root}", "CFLAGS=-O2", "LDFLAGS=-s")

    return cached("tfttest", sources, make) / "build/tfttest"
