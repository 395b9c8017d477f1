# SPDX-License-Identifier: GPL-2.0-only
"""The console and clients on seeded glass, where KASAN sees any overrun."""

import pytest

from board import Board
from debug.support import DEBUG, QUICK_SEEDS, checked
from system.sweep import assert_console_and_clients_are_exact, random_spec


@pytest.mark.parametrize("seed", QUICK_SEEDS)
def test_any_glass_has_a_console(board, seed):
    assert_console_and_clients_are_exact(board[f"seed{seed}"])


@pytest.mark.slow
def test_more_glass_has_a_console():
    specs = [random_spec(seed, largest=70) for seed in range(103, 127)]
    with checked(Board(specs, **DEBUG)) as board:
        for panel in board:
            assert_console_and_clients_are_exact(panel)
