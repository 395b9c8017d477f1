# SPDX-License-Identifier: GPL-2.0-only
"""The emulated board: a real kernel in QEMU, with modelled panels. See tests/harness/README.md."""
from .board import Board, CommandFailed, KernelFault
from .parts import Gpio, I2cHost, Pwm, Smi, SpiHost, Supply
from .spec import Spec
from .touchscreen import Touch

__all__ = ["Board", "CommandFailed", "Gpio", "I2cHost", "KernelFault", "Pwm", "Smi", "Spec",
           "SpiHost", "Supply", "Touch"]
