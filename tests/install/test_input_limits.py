# SPDX-License-Identifier: GPL-2.0-only
"""Trees and boot files that are huge, deep or damaged get a short refusal and no traceback."""

import os
import random
import struct
import tracemalloc

import pytest

from board import dtparam
from board.tree import compile_overlay
from devicetree import trees
from install.installer import PI4
from install.picards import card, on_a_card
from install.uboot import ENV, on_armbian
from tftdrm_overlay import cli
from tftdrm_overlay.errors import Refusal
from tftdrm_overlay.tree import fdt, merge, overrides, pins

BASE = "boot/firmware/bcm2711-rpi-4-b.dtb"
OPEN, CLOSE = struct.pack(">I4s", 1, b"n"), struct.pack(">I", 2)
ODD_NUMBERS = (0, 1, 2, 3, 4, 9, 0x7f, 0xffff, 0x7fffffff, 0xffffffff)


def flattened(body, names=b"p\0"):
    header = fdt.MAGIC, 0, fdt.HEADER.size, fdt.HEADER.size + len(body), 0, 17, 16, 0, 0, 0
    return fdt.HEADER.pack(*header) + body + names


def short_refusal(installer, arguments):
    tracemalloc.start()
    try:
        output = installer(arguments, status=1).replace(str(installer.root), "")
        assert tracemalloc.get_traced_memory()[1] < 50e6
    finally:
        tracemalloc.stop()
    assert output.count("\n") == 1 and len(output) < 200
    return output


@pytest.mark.parametrize("blob, limit", [
    (flattened(OPEN * 3000 + CLOSE * 3000), 64),
    (flattened(OPEN + struct.pack(">3I", 3, 0, 0) + CLOSE, b"p" * 5000 + b"\0"), 255)],
    ids=["deep", "long name"])
def test_a_tree_past_a_limit_is_refused(installer, blob, limit):
    on_a_card(installer, "", PI4)
    installer.put(BASE, blob)
    assert f"limit of {limit}" in short_refusal(installer, "enable wf0200 spi4")


@pytest.mark.parametrize("name, limit", [
    (BASE, 1048576), ("boot/firmware/config.txt", 262144), ("boot/firmware/more.txt", 262144),
    ("boot/armbianEnv.txt", 262144), ("boot/dtb/vendor/board.dtb", 1048576)])
def test_a_file_of_4_gb_is_not_read(installer, name, limit):
    if "firmware" in name:
        on_a_card(installer, "include more.txt\n", PI4)
    else:
        on_armbian(installer, "allwinner", ENV + b"fdtfile=board.dtb\n")
    os.truncate(installer.put(name, ""), 4 << 30)
    assert f"limit of {limit}" in short_refusal(installer, "enable wf0200 spi4")


@pytest.mark.parametrize("text, limit", [
    ("dtoverlay=lamp\n" * 101, "dtoverlay lines than the limit of 100"),
    ("".join(f"[f{count}]\n" for count in range(20000)), "limit of 64"),
    ("".join(f"os_prefix={count}/\n" for count in range(5000)), "limit of 8"),
    ("include 0.txt\n", "included files than the limit of 64")],
    ids=["overlays", "filters", "prefixes", "includes"])
def test_a_config_txt_past_a_limit_is_refused(installer, text, limit):
    on_a_card(installer, text, PI4)
    for count in range(70):
        installer.put(f"boot/firmware/{count}.txt", f"include {count + 1}.txt\n")
    assert limit in short_refusal(installer, "enable wf0200 spi4")


def test_a_fleets_config_txt_is_within_the_limits(installer):
    on_a_card(installer, "".join(f"[0x{serial:08x}]\nhdmi_mode=4\n" for serial in range(500)), PI4)
    assert installer("enable wf0200 spi4").startswith("Enabled")


@pytest.mark.parametrize("source, message", [
    ('&{/} { a: a { }; }; / { __overrides__ { x = <&a>, "p:900000000"; }; };', "limit of 65536"),
    ("/ { fragment@0 { target = <&a>; __overlay__ { a: a { }; }; }; };", "targets itself"),
    ('&{/aliases} { a = "a"; }; / { fragment@9 { target-path = "a"; __overlay__ { }; }; };',
     "no node a")], ids=["offset", "itself", "alias"])
def test_an_overlay_cannot_make_a_tree_without_end(source, message):
    overlay = dtparam.load(compile_overlay(source))
    with pytest.raises(Refusal, match=message):
        merge.apply(dtparam.load(trees.base("raspberrypi")), overlay,
                    [f"{name}=1" for name in overrides.names(overlay)])


def with_bytes_changed(data, chance):
    data = bytearray(data)
    for _ in range(chance.randint(1, 4)):
        at = chance.randrange(len(data) or 1)
        data[at:at + chance.choice((0, 1, 4, 4, 4))] = chance.choice([
            chance.randbytes(1), fdt.pack([chance.choice(ODD_NUMBERS)]), b"",
            data[chance.randrange(len(data) or 1):][:chance.randint(1, 40)]])
    return bytes(data)


def damaged_tree(blob, chance):
    """Mostly still a tree, so that the damage reaches what comes after the parser."""
    if chance.random() < 0.2:
        return with_bytes_changed(blob, chance)
    root = fdt.load(blob)
    places = [(node, name) for node in root.walk() for name in node.props]
    for node, name in chance.sample(places, min(len(places), 1 + len(places) // 40)):
        other, its_name = chance.choice(places)
        node.props[name] = chance.choice([
            b"", with_bytes_changed(node.props[name], chance), other.props[its_name]])
    return fdt.dump(root)


def damaged_text(text, words, chance):
    lines = text.splitlines(keepends=True)
    for _ in range(chance.randint(1, 6)):
        lines.insert(chance.randint(0, len(lines)),
                     b"".join(chance.choices(words, k=chance.randint(1, 4))) + b"\n")
    text = b"".join(lines)
    return with_bytes_changed(text, chance) if chance.random() < 0.3 else text


SEEDS = [pytest.param(range(1), id="quick"),
         pytest.param(range(1, 40), id="long", marks=pytest.mark.slow)]


@pytest.mark.parametrize("seeds", SEEDS)
def test_damaged_trees_merge_or_are_refused(seeds):
    base = card()["bcm2712-rpi-5-b.dtb"]
    overlays = [trees.overlay("raspberrypi", "wf102", "dpi"), card()["overlays/hog.dtbo"],
                card()["overlays/vendor-overlay.dtb"], card()["overlays/group.dtbo"]]
    outcomes = set()
    for chance in map(random.Random, seeds):
        for _ in range(250):
            blobs = [base, chance.choice(overlays)]
            which = chance.randrange(2)
            blobs[which] = damaged_tree(blobs[which], chance)
            try:
                tree, overlay = map(fdt.load, blobs)
                names = overrides.names(overlay)
                merge.apply(tree, overlay, [f"{name}=1" for name in names if chance.random() < 0.3])
                pins.claims(fdt.load(fdt.dump(tree)))
                outcomes.add("merged")
            except Refusal:
                outcomes.add("refused")
    assert outcomes == {"merged", "refused"}


WORDS = [b"dtoverlay=", b"dtparam=", b"tftdrm-wf0200-spi4", b"tftdrm-wf102-dpi", b"lamp", b"vendor",
         b"fbtft,st7789v", b"mipi-dbi-spi", b"spi1-2cs", b",pin=", b",spi1-1", b",touch=gt911",
         b",speed=", b",width=", b",firmware-name=", b"[pi4]", b"[none]", b"[", b"include ", b"..",
         b"/", b"*", b"os_prefix=", b"overlay_prefix=", b"device_tree=", b"enable_uart=", b"=",
         b"user_overlays=", b"overlays=", b"fdtfile=", b" ", b"-1", b"9" * 5000, b"\xb2", b"\xff",
         b"\r", b"# tftdrm-overlay added the next line\n", b"# tftdrm-overlay built it with: "]
COMMANDS = ["enable wf0200 spi4 touch=xpt2046", "enable wf0200 8080-8 --force", "amend rotation=90",
            "amend --force spi0-1", "migrate", "disable"]


@pytest.mark.parametrize("seeds", SEEDS)
@pytest.mark.parametrize("board", ["raspberrypi", "allwinner-h616", "beaglebone"])
def test_no_command_ends_in_a_traceback(installer, board, seeds):
    if board == "raspberrypi":
        config = on_a_card(installer, "dtoverlay=vendor\ndtoverlay=uart3\n", PI4)
    else:
        config = on_armbian(installer, board, ENV + b"fdtfile=board.dtb\n")
    installer("enable wf0200 spi4 rotation=180")
    text = config.read_bytes()
    blobs = {path: path.read_bytes() for path in sorted(config.parent.rglob("*.dtb*"))
             if path.stem != "damaged"}

    statuses = set()
    for chance in map(random.Random, seeds):
        for _ in range(12):
            config.write_bytes(damaged_text(text, WORDS, chance))
            for path, blob in blobs.items():
                path.write_bytes(damaged_tree(blob, chance) if chance.random() < 0.3 else blob)
            statuses.add(cli.main(["--root", str(installer.root), "--overlays",
                                   str(installer.overlays), *chance.choice(COMMANDS).split()]))
    assert 0 in statuses and statuses <= {0, 1}
