# SPDX-License-Identifier: GPL-2.0-only
"""Each of the debug kernel's checks is on, and its report fails a test."""

import pytest

from board import Board, KernelFault
from debug.support import DEBUG, HERE, scan_for_leaks

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def board():
    with Board([], module_dirs=[HERE / "canary"], available=["canary"], **DEBUG) as board:
        yield board


@pytest.mark.parametrize("fault, report", [
    # First, since a report from KASAN switches lockdep off.
    ("lock-inversion", "possible circular locking dependency"),
    ("use-after-free", "KASAN: slab-use-after-free"),
    ("long-shift", "UBSAN: shift-out-of-bounds"),
    ("atomic-sleep", "sleeping function called from invalid context"),
    ("dma", "DMA-API"),
])
def test_fault_is_reported(board, fault, report):
    with pytest.raises(KernelFault, match=report):
        board.run(f"rmmod canary; modprobe canary fault={fault}")


def test_leak_is_reported(board):
    board.run("rmmod canary; modprobe canary fault=leak")
    with pytest.raises(KernelFault, match="suspected memory leak"):
        scan_for_leaks(board)
