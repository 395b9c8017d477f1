#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Draw on a panel with Pillow, at 16 or 32 bits. Usage: pillow.py [DEVICE [PICTURE]]"""

import fcntl
import struct
import sys

from PIL import Image, ImageChops, ImageDraw  # type: ignore

FBIOGET_VSCREENINFO, FBIOGET_FSCREENINFO = 0x4600, 0x4602


def rgb565(image: Image.Image) -> Image.Image:
    """Pillow has no such mode, so the two bytes of each pixel become two bands."""
    red, green, blue = image.split()
    low = ImageChops.add(green.point(lambda v: v << 3 & 0xe0), blue.point(lambda v: v >> 3))
    high = ImageChops.add(red.point(lambda v: v & 0xf8), green.point(lambda v: v >> 5))
    return Image.merge("LA", (low, high))


class Screen:
    def __init__(self, device: str) -> None:
        self.file = open(device, "r+b", buffering=0)
        variable = fcntl.ioctl(self.file, FBIOGET_VSCREENINFO, bytes(160))
        fixed = fcntl.ioctl(self.file, FBIOGET_FSCREENINFO, bytes(80))
        self.width, self.height, *_, self.bits = struct.unpack_from("7I", variable)
        # A row may be longer than its pixels.
        self.row_bytes = struct.unpack_from("16sL4I3HI", fixed)[-1]

    def show(self, image: Image.Image) -> None:
        image = image.convert("RGB").resize((self.width, self.height))
        if self.bits == 16:
            pixels = rgb565(image).tobytes("raw", "LA", self.row_bytes)
        else:
            pixels = image.tobytes("raw", "BGRX", self.row_bytes)
        self.file.seek(0)
        self.file.write(pixels)


def greeting(width: int, height: int) -> Image.Image:
    image = Image.new("RGB", (width, height), "navy")
    draw = ImageDraw.Draw(image)
    draw.ellipse((0, 0, width - 1, height - 1), fill="orange")
    draw.text((width // 2 - 15, height // 2 - 5), "Hello", fill="black")
    return image


if __name__ == "__main__":
    screen = Screen(sys.argv[1] if sys.argv[1:] else "/dev/fb-tftdrm")
    screen.show(Image.open(sys.argv[2]) if sys.argv[2:] else greeting(screen.width, screen.height))
