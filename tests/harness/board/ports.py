# SPDX-License-Identifier: GPL-2.0-only
"""The GPIO ports of Raspberry Pis. tests/harness/README.md describes each row."""
from typing import NamedTuple

# The upper half of the hole in QEMU's virt machine, and each port's share of it
FIRST_ADDRESS, SPACING = 0x0d000000, 0x30000
# What Raspberry Pi's kernels have made each of gpiolib's writes take on a Pi 5 since July 2024
PADDED_CALL_PS = 200_000


class Port(NamedTuple):
    compatible: str
    reg_sizes: tuple
    write_ps: int
    late_ns: int
    read_ns: int

    def reg(self, index):
        first = FIRST_ADDRESS + index * SPACING
        return ", ".join(f"<0 {first + number * 0x10000:#x} 0 {size:#x}>"
                         for number, size in enumerate(self.reg_sizes))


# write_ps is half a period of the fastest square wave that has been published: 65.8, 131 and
# 20 MHz. late_ns and read_ns are guesses.
PORTS = {
    "pi3": Port("brcm,bcm2835-gpio", (0xb4,), 7599, 0, 60),
    "pi4": Port("brcm,bcm2711-gpio", (0xb4,), 3817, 500, 60),
    "pi5": Port("raspberrypi,rp1-gpio", (0xc000,) * 3, 25_000, 2000, 1000),
}
