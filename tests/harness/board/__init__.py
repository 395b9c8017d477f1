# SPDX-License-Identifier: GPL-2.0-only
"""The emulated board: a real kernel in QEMU, with modelled panels. See docs/board.md."""
from .board import Board, CommandFailed, KernelFault
from .parts import Gpio, Pwm, Smi, SpiHost, Supply
from .spec import Spec

__all__ = ["Board", "CommandFailed", "Gpio", "KernelFault", "Pwm", "Smi", "Spec", "SpiHost",
           "Supply"]
