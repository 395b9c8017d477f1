# SPDX-License-Identifier: GPL-2.0-only
"""How the tool says no."""

import sys
from collections.abc import Iterable


class Refusal(Exception):
    """Why nothing was changed, and what to do about it."""


def warn(message: str) -> None:
    print(f"tftdrm-overlay: warning: {message}", file=sys.stderr)


def one_of(choices: Iterable[object]) -> str:
    *others, last = map(str, choices)
    return f"{', '.join(others)} or {last}" if others else last
