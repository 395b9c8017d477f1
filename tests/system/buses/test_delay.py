# SPDX-License-Identifier: GPL-2.0-only
"""A strobe's wait where CPUs differ in speed. QEMU's cannot, so the loop runs on this PC."""
import ctypes
import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).parent
DRIVERS = HERE.parents[2] / "drivers"
KERNEL_HEADERS = DRIVERS.parent / "tests/unit/include"


@pytest.fixture(scope="module")
def driver(tmp_path_factory):
    folder = tmp_path_factory.mktemp("delay")
    (folder / "linux").mkdir()
    for header in "cpufreq jiffies ktime math64 smp".split():
        (folder / f"linux/{header}.h").touch()
    subprocess.run(["gcc", "-shared", "-fPIC", f"-I{DRIVERS}", f"-I{KERNEL_HEADERS}", f"-I{folder}",
                    "-include", HERE / "two_cpus.h", DRIVERS / "bus/delay.c",
                    "-o", folder / "delay.so"], check=True)
    return ctypes.CDLL(folder / "delay.so")


# The first pair is a guess at an RK3399: two cycles at 1.4 GHz, and one at 1.8 GHz.
@pytest.mark.parametrize("loop_ps", [(1428, 555), (5000, 400), (1000, 1000)])
@pytest.mark.parametrize("wait_ns", [15, 450])
def test_a_wait_is_long_enough_after_a_move_to_a_faster_cpu(driver, loop_ps, wait_ns):
    (ctypes.c_uint32 * 2).in_dll(driver, "loop_ps_on")[:] = loop_ps
    this_cpu = ctypes.c_uint32.in_dll(driver, "this_cpu")
    now_ps = ctypes.c_uint64.in_dll(driver, "now_ps")

    this_cpu.value = 0
    loops = driver.tftdrm_delay_loops(ctypes.create_string_buffer(64), wait_ns)
    this_cpu.value, now_ps.value = 1, 0
    driver.tftdrm_delay_spin(loops)
    assert wait_ns <= now_ps.value / 1000 <= 2.2 * wait_ns
