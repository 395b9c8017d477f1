# SPDX-License-Identifier: GPL-2.0-only
"""What the commands that change the boot configuration have in common."""

import contextlib
from argparse import Namespace
from collections.abc import Iterator

from tftdrm_overlay.boot import bootfile
from tftdrm_overlay.boot.loaders import Edits, Loader
from tftdrm_overlay.errors import Refusal, warn
from tftdrm_overlay.tree.fdt import TreeError


@contextlib.contextmanager
def unless_forced(args: Namespace) -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        if not args.force:
            # A fault in a tree is told in one line.
            gap = ". " if isinstance(refusal, TreeError) else "\n"
            hint = "If you know better, add --force (make: FORCE=1)."
            raise Refusal(f"{refusal}{gap}{hint}") from None
        warn(str(refusal))


def put_overlay(loader: Loader, name: str, data: bytes) -> None:
    for place in loader.places(name):
        bootfile.write(place, data)


def save(edits: Edits) -> None:
    for path, text in edits.items():
        bootfile.save(path, text)
