# SPDX-License-Identifier: GPL-2.0-only
"""Pictures for clients to show, as HxWx3 arrays."""
import numpy as np


def noise(width, height, seed=0):
    """Every pixel unlike its neighbours, so that none can stand in the wrong place unseen."""
    return np.random.default_rng(seed).integers(0, 256, (height, width, 3), np.uint8)


def solid(width, height, colour):
    return np.full((height, width, 3), colour, np.uint8)


def inverted_in(image, *clips):
    """A copy that differs at any colour depth in each (x, y, width, height), and nowhere else."""
    changed = image.copy()
    for x, y, width, height in clips:
        changed[y:y + height, x:x + width] = ~image[y:y + height, x:x + width]
    return changed


def pack(image, format):
    """An array of a DRM format's pixels. The byte that must be ignored is not constant."""
    red, green, blue = np.moveaxis(np.asarray(image).astype("<u4"), 2, 0)
    if format == "rgb565":
        return (red >> 3 << 11 | green >> 2 << 5 | blue >> 3).astype("<u2")
    return (red ^ blue) << 24 | red << 16 | green << 8 | blue


def unpack(pixels, format):
    """The picture in an array of a DRM format's pixels. Short channels repeat their top bits."""
    if format == "rgb565":
        red, green, blue = pixels >> 11, pixels >> 5 & 0x3f, pixels & 0x1f
        channels = red << 3 | red >> 2, green << 2 | green >> 4, blue << 3 | blue >> 2
    else:
        channels = pixels >> 16, pixels >> 8, pixels
    return np.dstack(channels).astype(np.uint8)


def scaled_to_fit(image, width, height):
    """In floating point: each pixel the mean of its area, centred between black bars."""
    def shares(size):
        edges = np.linspace(0, size, max(round(size * scale), 1) + 1)
        covered = np.clip(edges[:, None] - np.arange(size), 0, 1)
        return np.diff(covered, axis=0) / edges[1]

    scale = min(width / image.shape[1], height / image.shape[0])
    rows, columns = map(shares, image.shape[:2])
    x, y = (width - len(columns)) // 2, (height - len(rows)) // 2
    screen = np.zeros((height, width, 3))
    for channel in range(3):
        screen[y:y + len(rows), x:x + len(columns), channel] = (
            rows @ image[:, :, channel] @ columns.T)
    return screen
