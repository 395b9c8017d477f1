# SPDX-License-Identifier: GPL-2.0-only
"""Init files as text: each form, as people save it, gives the same bytes."""

import re

import pytest

from board.described import compiled
from board.dtparam import TOP
from install.installer import our_line

BINARY = compiled("11", "0078", "3a55", "e0d0000a", "00ff", "002d", "29")
TEXT = """\
# Glas für 3,3 V
command 0x11
delay 120

command 0x3a 0x55  # RGB565
command 0xe0 0xd0 0 10
delay 300
command 0x29
"""
CELLS = "0x1000011 0x2000078\n0x100003a 0x55\n0x10000E0 0xD0 0x00 0x0A\n0x200012c 0x1000029"
NUMBERS = "-1,0x11,-2,120,-1,0x3A,0x55,-1,0xE0,0xD0,0,10,-2,300,-1,0x29,-3"
FORMS = {
    "plain": TEXT.encode(),
    "CRLF and a BOM": TEXT.replace("\n", "\r\n").encode("utf-8-sig"),
    "CR": TEXT.replace("\n", "\r").encode(),
    "UTF-16": TEXT.encode("utf-16"),
    "UTF-16 without a BOM": TEXT.encode("utf-16-be"),
    "a code page": TEXT.encode("cp1252"),
    "capitals": TEXT.upper().encode(),
    "tabs and indents": TEXT.replace(" ", "\t").replace("\n", " \n  ").encode(),
    "pasted from a web page": TEXT.replace(" ", "\xa0").rstrip().encode(),
    "commas and C's comments": TEXT.replace("#", "//").replace("0xd0 0 ", "0xd0, 0, ").encode(),
    "a comment that begins with if": f"#if it is negative, add 0x21\n{TEXT}".encode(),
    "cells": CELLS.encode(),
    "a node": f'display@0 {{\n#size-cells = <0>;\ninit = <{CELLS}>; /* on */ bgr; }};'.encode(),
    "numbers": NUMBERS.encode(),
    "a modprobe line": f"options flexfb width=320 init={NUMBERS} height=240".encode(),
    "a C array": f"static const s16 seq[] = {{\n\t/* wake */\n{NUMBERS}\n}};".encode(),
    "binary": BINARY,
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_bytes(installer, form):
    installer(f"compile {installer.put('glass.txt', FORMS[form])}")
    assert (installer.root / "lib/firmware/glass.bin").read_bytes() == BINARY


def test_a_binary_file_is_printed_as_text_that_makes_it_again(installer):
    binary = compiled("01", "0000", "00", "000102", "b0" + "a5" * 255)
    text = installer(f"decompile {installer.put('in.bin', binary)}")
    assert text.startswith("command 0x01\ndelay 0\ncommand 0x00\ncommand 0x00 0x01 0x02\n")
    installer(f"compile {installer.put('in.txt', text)} {installer.root}/out.bin")
    assert (installer.root / "out.bin").read_bytes() == binary


@pytest.mark.parametrize("text, message", [
    ("command 0x11\r\n\r\ncomand 0x29", ":3: .* not 'comand'"),
    ("/* a\nb */\ncommand 0x3a 0x155", ":3: 0x155 does not fit a byte"),
    ("command 3A 55", ":1: '3A' is not a number; .* write 0x3A"),
    ("command 0x36 08", ":1: '08' is not a number"),
    ("command -1", ":1: -1 does not fit"),
    ("command 0x11\ncommand", ":2: the command's code is missing"),
    ("command 0x2d" + " 0" * 256, ":1: .*256 parameters"),
    ("delay 120 ms", ":1: a delay takes one number"),
    ("delay 0.5", ":1: '0.5' is not a number"),
    ("delay 5000\ncommand 0x11", "5120 ms"),
    (("command 0x2d" + " 0" * 255 + "\n") * 256, "the limit is 65536"),
    ("# nothing\n", "no command"),
    ("-1, 0x11,\n-1, 0x29", ":2: the list does not end with -3"),
    ("init = <0x1000011\n0x1000029", ":1: .*cut short"),
    ("init = <0x1000011\n0x3000029>;", ":2: 0x3000029 is neither"),
    ("init = <0x10000e7 0x1590>;", ":1: 0x1590 does not fit a byte"),
    ("init = <0x1000000 0x01>;", ":1: .*is a delay"),
    ("init = <0x1000011>;\ninit = <0x1000029>;", ":2: .*further init list"),
    ("-1,0x11,-3,\n-1,0x29,-3", ":2: .*further init list"),
    ("0x1000011 0x2000078;\n0x1000029;", ":2: .*ended with ';'"),
    ("s[] = {\n#ifdef A\n-1,0x20,\n#else\n-1,0x21,\n#endif\n-3};", ":2: #if is not followed"),
    ("command 0x11\n#if 0\ncommand 0x21\n#endif", ":2: #if is not followed"),
    (BINARY[:-1], "cut short"),
], ids=lambda value: repr(value)[:40])
def test_an_error_gives_the_line_and_the_cause(installer, text, message):
    assert re.search(f"bad.txt.*{message}",
                     installer.refusal(f"compile {installer.put('bad.txt', text)}"))


def test_an_empty_file_is_not_printed_as_nothing(installer):
    assert "no command" in installer.refusal(f"decompile {installer.put('empty.bin', '')}")


def test_no_file_is_lost(installer):
    source = installer.put("lib/firmware/panel.bin", TEXT)
    assert "its own source" in installer.refusal(f"compile {source}")
    assert "panel.bin.tftdrm-backup" in installer(f"compile {installer.put('panel.txt', CELLS)}")
    assert source.read_bytes() == BINARY
    assert source.with_name("panel.bin.tftdrm-backup").read_text() == TEXT


def test_other_firmware_of_the_same_name_is_not_replaced(installer):
    installer.put("lib/firmware/panel.bin", bytes(2 << 20))
    assert "another name" in installer.refusal(f"compile {installer.put('panel.txt', TEXT)}")


def test_enable_installs_the_file_and_names_it(installer):
    config, source = installer.on_a_pi(), installer.put("my glass.txt", TEXT)
    installer.refusal(f"enable --init '{source}' dcs spi4 format=r4g4b4")
    installer(f"enable --init '{source}' dcs spi4 width=128")
    assert our_line(config) == ("tftdrm-dcs-spi4", ["width=128", "firmware-name=my_glass.bin"])
    assert (installer.root / "lib/firmware/my_glass.bin").read_bytes() == BINARY


def test_the_forms_in_the_docs_are_one_sequence(installer):
    section = (TOP / "docs/init-files.md").read_text().partition("## Init files as text")[2]
    forms = re.findall(r"```text\n(.*?)```", section, re.S)
    assert len(forms) == 3
    for form in forms:
        assert installer(f"decompile {installer.put('form', form)}") == \
            "command 0x11\ndelay 120\ncommand 0x3a 0x55\n"
