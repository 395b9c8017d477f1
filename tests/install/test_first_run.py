# SPDX-License-Identifier: GPL-2.0-only
"""What a newcomer is told and given: by the first "make test", and by a kernel without headers."""

import os
import subprocess

import pytest

from board import build
from board.cache import TOP, call
from install.disk import write


def script(name, *arguments, tools=None, **variables):
    """Its status and output. The folder "tools" comes first in its PATH."""
    path = f"{tools}:" * bool(tools) + os.environ["PATH"]
    result = subprocess.run([TOP / "scripts" / name, *arguments], env={"PATH": path, **variables},
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    return result.returncode, result.stdout


def test_the_plan_comes_before_the_first_download_and_leaves_out_what_is_done(tmp_path):
    write(tmp_path, {"kernels/6.1/.recipe": ""})
    status, output = script("prepare-tests.sh", TFTDRM_CACHE=tmp_path,
                            TFTDRM_MIRROR="file:/nowhere", TFTDRM_SECURITY_MIRROR="file:/nor-here")
    plan, _, rest = output.partition(f"goes into {tmp_path}")
    assert "Linux 6.12 and" in plan and "debug kernel" in plan and "Linux 6.1 and" not in plan
    assert status == 1 and "check the network" in rest


def test_a_long_step_reports_its_progress(tmp_path):
    step = f""". {TOP}/scripts/lib/cache.sh
        sleep() {{ command sleep 0.01; }}
        work() {{ until [ -s {tmp_path}/log ]; do sleep; done; }}
        cached "$CACHE/step" recipe work 2>{tmp_path}/log"""
    subprocess.run(["bash", "-ec", step], env={**os.environ, "TFTDRM_CACHE": tmp_path},
                   check=True, timeout=60)
    assert "step: 1 MB after" in (tmp_path / "log").read_text()


@pytest.mark.parametrize("kernel", ["7.3", "7.3-arm64"])
def test_make_test_refuses_the_backports(kernel):
    assert b"TFTDRM_STABLE_ONLY=1" in call("make", "-C", TOP, "--dry-run", "test")
    status, output = script("kernel.sh", kernel, HOME="/nowhere", TFTDRM_STABLE_ONLY="1")
    assert status == 1 and "mark this test slow" in output


@pytest.mark.parametrize("headers, chosen", [
    ("7.3.2+deb13-arm64 7.3.11+deb13-arm64 7.3.12+deb13-rt-arm64", "7.3.11+deb13-arm64"),
    ("", "7.5.1+deb13-arm64"),
], ids=["kept for a while", "dropped"])
def test_once_the_backports_move_on_another_kernel_stands_in(headers, chosen):
    output = call("bash", "-euc", f"""set -o pipefail
        . {TOP}/scripts/lib/cache.sh; . {TOP}/scripts/kernels/common.sh
        apt_open() {{ APT_SUITE=$1; }}
        apt_dependency() {{ echo linux-image-7.5.1+deb13-arm64; }}
        apt_field() {{ :; }}
        private() {{ for release in {headers}; do echo linux-headers-$release; done; }}
        SERIES=7.3; choose_kernel trixie-backports arm64 arm64; echo $RELEASE""")
    assert output.decode().strip() == chosen


def test_guest_programs_take_nothing_from_the_cross_compilers_own_c_library(tmp_path):
    root = build.development_root()
    flags = script("sysroot-flags.sh", root, build.GUEST_CC)[1].splitlines()
    linked = call(build.GUEST_CC, *flags, "-Wl,--trace", "-MD", "-o", tmp_path / "agent",
                  "-D_GNU_SOURCE", TOP / "tests/harness/board/guest/agent.c").decode()
    used = map(os.path.realpath, (linked + (tmp_path / "agent.d").read_text()).split())
    assert f"{root}/usr/include/stdio.h" in (tmp_path / "agent.d").read_text()
    assert [path for path in used if path.startswith("/usr/arm-linux-gnueabihf/")] == []


@pytest.mark.parametrize("bits, soc, installed, advice", [
    (32, "bcm2711", "6.12.1+rpt-rpi-v7l", "64-bit edition of the system; or add arm_64bit=0"),
    (32, "bcm2837", "6.12.1+rpt-rpi-v7", "64-bit edition of the system; or add arm_64bit=0"),
    (32, "bcm2837", "6.1.21-v7+", "64-bit edition of the system; or add arm_64bit=0"),
    # These would not boot with arm_64bit=0.
    (32, "bcm2711", "6.12.1+rpt-rpi-v7", "64-bit edition of the system\n"),
    (32, "bcm2712", "6.12.1+rpt-rpi-v7l", "64-bit edition of the system\n"),
    (64, "bcm2711", "6.12.1+rpt-rpi-2712", "install linux-headers-6.12.1+rpt-rpi-v8"),
])
def test_a_64_bit_kernel_without_headers_gets_advice_that_works(
        tmp_path, bits, soc, installed, advice):
    write(tmp_path, {"bin/getconf": f"#!/bin/sh\necho {bits}\n",
                     "proc/device-tree/compatible": f"raspberrypi,model\0brcm,{soc}\0",
                     f"lib/modules/{installed}/build/Makefile": ""})
    status, output = script("check-kernel.sh", tmp_path / "lib/modules/6.12.1+rpt-rpi-v8/build",
                            tools=tmp_path / "bin")
    assert status == 1 and advice in output
    assert ("linux-headers" in output) == (bits == 64)
