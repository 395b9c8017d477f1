# SPDX-License-Identifier: GPL-2.0-only
"""Real SoCs in QEMU, with the kernel's own SPI and GPIO drivers. See tests/harness/README.md."""
from .board import SocBoard
from .catalog import SOCS

__all__ = ["SOCS", "SocBoard"]
