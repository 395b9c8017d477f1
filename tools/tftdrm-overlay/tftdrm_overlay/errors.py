# SPDX-License-Identifier: GPL-2.0-only
"""How the tool says no."""

import contextlib
import io
import sys
from collections.abc import Iterable, Iterator


class Refusal(Exception):
    """Why nothing was changed, and what to do about it."""


def warn(message: str) -> None:
    print(f"tftdrm-overlay: warning: {message}", file=sys.stderr)


@contextlib.contextmanager
def warning_once() -> Iterator[None]:
    """For checks that are made several times over."""
    said = io.StringIO()
    try:
        with contextlib.redirect_stderr(said):
            yield
    finally:
        sys.stderr.writelines(dict.fromkeys(said.getvalue().splitlines(keepends=True)))


def one_of(choices: Iterable[object]) -> str:
    *others, last = map(str, choices)
    return f"{', '.join(others)} or {last}" if others else last
