# SPDX-License-Identifier: GPL-2.0-only
"""Pictures as HxWx3 arrays: what a wire format leaves of them, and comparing them."""
import os
import re
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image


def load_picture(source):
    """Takes an array, a PIL image or a file's path."""
    if isinstance(source, (str, os.PathLike)):
        source = Image.open(source)
    if isinstance(source, Image.Image):
        source = source.convert("RGB")
    return np.asarray(source, dtype=np.uint8)[:, :, :3]


def widened(bits):
    """For each 8-bit level: its top bits, repeated to fill 8 again."""
    levels = np.arange(256) >> (8 - bits) << (8 - bits)
    while bits < 8:
        levels |= levels >> bits
        bits *= 2
    return levels.astype(np.uint8)


def on_the_wire(source, format):
    """The picture cut to the depth of a format, spelled as in the device tree."""
    picture = load_picture(source)
    depth = dict(re.findall(r"([rgb])(\d)", format))
    return np.dstack([widened(int(depth[name]))[picture[:, :, channel]]
                      for channel, name in enumerate("rgb")])


def assert_same_picture(shown, expected):
    shown, expected = load_picture(shown), load_picture(expected)
    if shown.shape != expected.shape:
        raise AssertionError(f"the picture is {shown.shape[1]}x{shown.shape[0]}, "
                             f"not {expected.shape[1]}x{expected.shape[0]}")
    rows, columns = np.nonzero((shown != expected).any(axis=2))
    if not len(rows):
        return
    folder = Path(tempfile.mkdtemp(prefix="tftdrm-mismatch-"))
    Image.fromarray(shown).save(folder / "shown.png")
    Image.fromarray(expected).save(folder / "expected.png")
    y, x = rows[0], columns[0]
    raise AssertionError(
        f"{len(rows)} pixels differ in columns {columns.min()}..{columns.max()}, rows "
        f"{y}..{rows.max()}; ({x}, {y}) is {bytes(shown[y, x]).hex()}, not "
        f"{bytes(expected[y, x]).hex()}; both pictures are in {folder}")
