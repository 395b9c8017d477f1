# SPDX-License-Identifier: GPL-2.0-only
"""Overlays with parameters for the boards that U-Boot starts."""

from tftdrm_overlay.otherboard.board import Board
from tftdrm_overlay.otherboard.overlay import build, menu_for

__all__ = ["Board", "build", "menu_for"]
