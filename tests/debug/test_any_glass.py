# SPDX-License-Identifier: GPL-2.0-only
"""The console and clients on seeded glass, where KASAN sees any overrun."""

import pytest

from board import Board
from debug.support import DEBUG, checked, slow
from system.sweep import assert_console_and_clients_are_exact, random_spec


@pytest.mark.parametrize("seeds", [range(100, 104), slow(range(104, 140))], ids=["few", "many"])
def test_any_glass_has_a_console(seeds):
    with checked(Board([random_spec(seed, largest=70) for seed in seeds], **DEBUG)) as board:
        for panel in board:
            assert_console_and_clients_are_exact(panel)
