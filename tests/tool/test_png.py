# SPDX-License-Identifier: GPL-2.0-only
"""tfttest show: every kind of PNG, damaged ones, and scaling."""

import io
import random
import struct
import subprocess
import zlib

import numpy as np
import pytest
from PIL import Image

BAD_FILE = 6
GREY, RGB, PALETTE, GREY_ALPHA, RGBA = 0, 2, 3, 4, 6
CHANNELS = {GREY: 1, RGB: 3, PALETTE: 1, GREY_ALPHA: 2, RGBA: 4}
# All that the PNG standard allows.
KINDS = [(GREY, depth) for depth in (1, 2, 4, 8, 16)] + \
        [(PALETTE, depth) for depth in (1, 2, 4, 8)] + \
        [(kind, depth) for kind in (RGB, GREY_ALPHA, RGBA) for depth in (8, 16)]
# First column, first row, and the steps between columns and rows.
ADAM7 = [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2),
         (0, 1, 1, 2)]
SIZE = (37, 21)


def chunk(name, data):
    return struct.pack(">I", len(data)) + name + data + struct.pack(">I", zlib.crc32(name + data))


def header(width, height, kind, depth, interlaced=False):
    fields = struct.pack(">IIBBBBB", width, height, depth, kind, 0, 0, interlaced)
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", fields)


def encode(samples, kind, depth, interlaced=False, extra=b""):
    """Pillow cannot write most of these kinds."""
    rows = b""
    for left, top, across, down in ADAM7 if interlaced else [(0, 0, 1, 1)]:
        for row in samples[top::down, left::across]:
            bits = row.reshape(-1, 1) >> np.arange(depth - 1, -1, -1) & 1
            if row.size:
                rows += b"\0" + np.packbits(bits).tobytes()
    height, width = samples.shape[:2]
    return (header(width, height, kind, depth, interlaced) + extra +
            chunk(b"IDAT", zlib.compress(rows)) + chunk(b"IEND", b""))


def noise(size, channels=3, depth=8):
    return np.random.default_rng(1).integers(1 << depth, size=(size[1], size[0], channels))


def over_black(rgba):
    return np.rint(rgba[..., :3] * (rgba[..., 3:] / 255)).astype(int)


def pillow_decode(data):
    image = Image.open(io.BytesIO(data))
    if image.mode.startswith("I"):
        return np.dstack([np.rint(np.asarray(image) / 257)] * 3)
    return over_black(np.asarray(image.convert("RGBA")).astype(int))


def show(tool, data, size=SIZE, *options):
    (tool.folder / "in.png").write_bytes(data)
    return tool.paint(size, "show", "in.png", *options)


@pytest.mark.parametrize("interlaced", [False, True])
@pytest.mark.parametrize("kind, depth", KINDS)
def test_every_kind_matches_another_decoder(tool, kind, depth, interlaced):
    palette = chunk(b"PLTE", random.Random(2).randbytes(3 << depth)) if kind == PALETTE else b""
    samples = noise(SIZE, CHANNELS[kind], depth)
    if depth == 16:
        # Pillow truncates where we round; on these values both agree.
        samples = (samples >> 8) * 257
    data = encode(samples, kind, depth, interlaced, palette)
    assert np.array_equal(show(tool, data), pillow_decode(data))


def test_sixteen_bits_are_rounded_from_both_bytes(tool):
    samples = noise(SIZE, depth=16)
    assert np.array_equal(show(tool, encode(samples, RGB, 16)), np.rint(samples / 257))


@pytest.mark.parametrize("kind", [GREY, RGB, PALETTE])
def test_transparency_chunk_gives_black(tool, kind):
    samples = noise(SIZE, CHANNELS[kind])
    samples[3, 5] = 200
    extra = chunk(b"tRNS", b"\0\xc8" * CHANNELS[kind])
    if kind == PALETTE:
        extra = chunk(b"PLTE", b"\xff\x80\x40" * 256) + chunk(b"tRNS", bytes(range(200, -1, -1)))
    data = encode(samples, kind, 8, extra=extra)
    painted = show(tool, data)
    assert not painted[3, 5].any()
    assert np.array_equal(painted, pillow_decode(data))


def test_gamma_and_a_bad_colour_profile_change_nothing(tool):
    extra = chunk(b"gAMA", struct.pack(">I", 100000)) + chunk(b"iCCP", b"name\0\0rubbish")
    assert np.array_equal(show(tool, encode(noise(SIZE), RGB, 8, extra=extra)), noise(SIZE))


def test_rgb565_is_cut_and_widened(tool):
    samples = np.array([[[0xff, 0xff, 0xff], [0x07, 0x03, 0x07], [0x8f, 0x47, 0x37]]])
    painted = show(tool, encode(samples, RGB, 8), (3, 1), "--format", "rgb565")
    assert painted.tolist() == [[[0xff, 0xff, 0xff], [0, 0, 0], [0x8c, 0x45, 0x31]]]


def area_mean(samples, width, height):
    """Blow the image up to a size that both divide, then average blocks."""
    rows, columns = samples.shape[:2]
    large = samples.repeat(height, axis=0).repeat(width, axis=1)
    sums = large.reshape(height, rows, width, columns, 3).sum(axis=(1, 3))
    return (sums + rows * columns // 2) // (rows * columns)


@pytest.mark.parametrize("source, fit, scaled, corner", [
    ((60, 20), "contain", (24, 8), (0, 12)),
    ((3, 8), "contain", (12, 32), (6, 0)),
    ((500, 1), "contain", (24, 1), (0, 15)),
    ((1, 1), "contain", (24, 24), (0, 4)),
    ((50, 40), "cover", (40, 32), (-8, 0)),
    ((6, 20), "cover", (24, 80), (0, -24)),
    ((37, 21), "stretch", (24, 32), (0, 0)),
    ((40, 10), "none", (40, 10), (-8, 11)),
])
def test_fit(tool, source, fit, scaled, corner):
    expected = Image.new("RGB", (24, 32))
    expected.paste(Image.fromarray(area_mean(noise(source), *scaled).astype(np.uint8)), corner)
    painted = show(tool, encode(noise(source), RGB, 8), (24, 32), "--fit", fit)
    assert np.array_equal(painted, np.asarray(expected))


def test_cover_with_an_extreme_shape_does_not_overflow(tool):
    data = encode(np.full((1, 1000000, 1), 1), GREY, 1)
    assert (show(tool, data, (4, 8192), "--fit", "cover") == 255).all()


GOOD = encode(noise(SIZE), RGB, 8)
TEXT = chunk(b"zTXt", b"Comment\0\0" + zlib.compress(bytes(7_000_000)))
DAMAGED = {
    "empty": (b"", "is empty"),
    "text": (b"not a picture\n", "is not a PNG"),
    "jpeg": (b"\xff\xd8\xff\xe0\0\x10JFIF\0", "is not a PNG"),
    "short-header": (GOOD[:20], "cut short"),
    "short-data": (GOOD[:1000], "cut short"),
    "no-end": (GOOD[:-12], "cut short"),
    "changed-byte": (GOOD[:500] + bytes([GOOD[500] ^ 1]) + GOOD[501:], "is damaged"),
    "no-width": (header(0, 5, RGB, 8) + GOOD[33:], "is damaged"),
    "no-palette": (encode(noise(SIZE, 1), PALETTE, 8), "is damaged"),
    "too-few-rows": (header(37, 99, RGB, 8) + GOOD[33:], "is damaged"),
    "huge": (header(70000, 70000, RGB, 8) + GOOD[33:], "70000x70000, over 64 megapixels"),
    "long": (header(1_000_001, 1, RGB, 8) + GOOD[33:], "over 1000000 pixels on a side"),
    "tall": (header(1, 2**31 - 1, RGB, 8) + GOOD[33:], "over 64 megapixels"),
    "endless-chunk": (GOOD[:33] + b"\xff\xff\xff\xf4tEXt", "is damaged"),
    "surplus": (header(1, 1, GREY, 8) + chunk(b"IDAT", zlib.compress(bytes(100_000), 0)) +
                GOOD[-12:], "over 64 kB after the last pixel"),
    "much-text": (GOOD[:33] + TEXT * 501 + GOOD[33:], "over 500 text chunks"),
    # Found before the pixels, which would be too few, are unpacked.
    "late-text": (header(8000, 8000, RGB, 8) + GOOD[33:-12] + chunk(b"tEXt", b"a\0b") * 501,
                  "over 500 text chunks"),
}


@pytest.mark.parametrize("name", DAMAGED)
def test_damaged_file_is_refused_before_any_device_is_touched(tool, name):
    data, words = DAMAGED[name]
    (tool.folder / "in.png").write_bytes(data)
    tool.refuses(BAD_FILE, words, "show", "in.png", "--device", "./absent")


def test_a_long_last_row_is_no_surplus(tool):
    samples = noise((30_000, 1))
    painted = show(tool, encode(samples, RGB, 8), (8000, 1), "--fit", "none")
    assert np.array_equal(painted, samples[:, 11_000:19_000])


def test_a_huge_file_is_refused(tool):
    with open(tool.folder / "in.png", "wb") as file:
        file.write(GOOD)
        file.truncate(5 << 30)
    tool.refuses(BAD_FILE, "over 1024 MB", "show", "in.png", "--device", "./absent")


def test_text_within_the_limit_is_not_unpacked(tool):
    """Unpacked, it would be 3.5 GB; the sanitizer stops the program at its first megabyte."""
    (tool.folder / "in.png").write_bytes(GOOD[:33] + TEXT * 500 + GOOD[33:])
    subprocess.run([tool.path, "show", "in.png", "--size", "37x21", "--save", "out.png"],
                   cwd=tool.folder, env={"ASAN_OPTIONS": "max_allocation_size_mb=1"}, check=True)
    assert np.array_equal(Image.open(tool.folder / "out.png"), noise(SIZE))


def test_a_pipe_is_read_as_it_comes(tool):
    subprocess.run([tool.path, "show", "/dev/stdin", "--size", "37x21", "--save", "out.png"],
                   cwd=tool.folder, input=GOOD[:33] + TEXT + GOOD[33:], check=True)
    assert np.array_equal(Image.open(tool.folder / "out.png"), noise(SIZE))


def test_unreadable_file(tool):
    tool.refuses(BAD_FILE, "gone.png: No such file", "show", "gone.png", "-d", "./absent")
    tool.refuses(BAD_FILE, "Is a directory", "show", ".", "-d", "./absent")


def test_bad_input_leaves_the_saved_file_alone(tool):
    (tool.folder / "old.png").write_bytes(GOOD)
    tool.refuses(BAD_FILE, "gone.png", "show", "gone.png", "--size", "9x9", "--save", "old.png")
    assert (tool.folder / "old.png").read_bytes() == GOOD


def test_random_headers_give_a_picture_or_one_line(tool):
    """The checksums are right, so that the mismatch reaches the decoder."""
    chance = random.Random(3)
    codes = set()
    for _ in range(40):
        kind, depth = chance.choice(KINDS)
        rows = bytes(chance.choices(range(5), k=chance.randrange(2000)))
        (tool.folder / "in.png").write_bytes(
            header(chance.randint(1, 30), chance.randint(1, 30), kind, depth, chance.random() < .5)
            + chunk(b"PLTE", chance.randbytes(3 * chance.randrange(3)))
            + chunk(b"tRNS", chance.randbytes(chance.randrange(8)))
            + chunk(b"IDAT", zlib.compress(rows)) + chunk(b"IEND", b""))
        result = tool.run("show", "in.png", "--size", "16x16", "--save", "out.png")
        assert (result.returncode, result.stderr.count("\n")) in [(0, 0), (BAD_FILE, 1)]
        codes.add(result.returncode)
    assert codes == {0, BAD_FILE}
