# SPDX-License-Identifier: GPL-2.0-only
"""Run the C tests of the pure code: here under ASan and UBSan, and on both ARMs with NEON."""

import re
import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).parent
DRIVERS = HERE.parents[1] / "drivers"
SOURCES = sorted([*HERE.glob("*.c"), *DRIVERS.glob("pixel/*.c"), *DRIVERS.glob("damage/*.c"),
                  *DRIVERS.glob("scroll/*.c"), DRIVERS / "sync/pacer.c",
                  DRIVERS / "bus/pack.c", DRIVERS / "panel/initfile.c"])
PORTABLE = [path for path in SOURCES if "neon" not in path.name]
FLAGS = ["-std=gnu11", "-Wall", "-Werror", "-g", "-O2", "-fno-strict-aliasing",
         f"-I{DRIVERS}", f"-I{HERE}/include"]
ARM_TARGETS = {
    "arm": (["arm-linux-gnueabihf-gcc", "-mfpu=neon"], "qemu-arm"),
    "arm64": (["aarch64-linux-gnu-gcc"], "qemu-aarch64"),
}


def names_in(sources):
    return [name for path in sources for name in re.findall(r"^TEST\((\w+)\)", path.read_text(),
                                                            re.MULTILINE)]


def build(compiler, sources, folder):
    program = folder / "unit"
    subprocess.run([*compiler, *FLAGS, *sources, "-o", program], check=True)
    return program


def assert_passes(*command):
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr


@pytest.fixture(scope="module")
def sanitized(tmp_path_factory):
    return build(["gcc", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"], PORTABLE,
                 tmp_path_factory.mktemp("unit"))


@pytest.mark.parametrize("name", names_in(PORTABLE))
def test_under_sanitizers(sanitized, name):
    assert_passes(sanitized, name)


@pytest.mark.parametrize("target", ["arm", pytest.param("arm64", marks=pytest.mark.slow)])
def test_on_arm(target, tmp_path):
    compiler, emulator = ARM_TARGETS[target]
    program = build([*compiler, "-static", "-DTFTDRM_NEON"], SOURCES, tmp_path)
    for name in names_in(SOURCES):
        assert_passes(emulator, program, name)
