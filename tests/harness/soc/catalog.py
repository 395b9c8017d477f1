# SPDX-License-Identifier: GPL-2.0-only
"""The machines, by QEMU's names for them. Each has its tree in trees/."""
from typing import NamedTuple

from .bcm2835 import Bcm2835
from .imx import Imx6ul


class Soc(NamedTuple):
    kernel: str
    ram_address: int
    memory_mb: int
    registers: type
    host_modules: tuple
    spi_input_clock: str
    # The guest's names for QEMU's first two serial ports
    agent_port: str
    console: str


SOCS = {
    "raspi3b": Soc("6.12-arm64", 0, 1024, Bcm2835, ("spi_bcm2835",), "vpu", "ttyAMA0", "ttyS1"),
    "mcimx6ul-evk": Soc("6.12", 0x80000000, 512, Imx6ul, ("gpio_mxc", "spi_imx"), "ecspi1",
                        "ttymxc0", "ttymxc1"),
}
