# SPDX-License-Identifier: GPL-2.0-only
"""What a call does, judged by its name, since each maker names the same few functions anew."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from tftdrm_overlay.init import names
from tftdrm_overlay.init.source import tokens
from tftdrm_overlay.init.source.tokens import Group, Item
from tftdrm_overlay.init.words import Word

# What may follow the telling word, as in CmdWrite, data_out or SendData_8Bit_ST7789
TAIL = r"(_?(write|wr|send|out|tx|spi|lcd|tft|8|bits?|bytes?|[a-z]{2,3}\d{3,5}[a-z]?)){0,4}$"
COMMAND = re.compile(rf"(cmd|command|comm?|(?<![a-z])reg|(write|wr|set)_?reg(ister)?|index|"
                     rf"instruction)(_?(and_?)?data?)?{TAIL}|spi_transfer$|tx_param$|"
                     r"(dcs|generic)_write_seq(_multi)?$|dcs_write$|command_(stack)?buf$")
DATA = re.compile(rf"(data?|para(m|ms|meters?)?){TAIL}")
WIDE_DATA = re.compile(r"data?_?(16_?(bits?)?|word)$")
# The commands whose parameters are 16 bits wide. Any other's may be padded for a 16-bit bus.
WITH_WIDE_PARAMETERS = (0x2a, 0x2b, 0x30, 0x33, 0x37, 0x44)
DELAY = re.compile(r"delay|(^|_)[mufs]?sleep(_range|_ms|_us)?$|^wait(_?[mu]s)?$")
# The first argument of a kernel's or an SDK's function, which says where to send
HANDLE = re.compile(r"&|.*(par|dbi|dsi|ctx|spi|dev|lcd|panel|io|handle|priv|tft|disp|mipi|ili|bus)"
                    r"\w{0,5}$")

DRAWS = re.compile(r"clear|fill|draw|show|flush")
# Words in the names of functions that do what the driver does itself, or nothing to the panel
ASIDE = set("""reset rst res gpio gpiod pin digital cs select unselect deselect transaction mutex
    regulator backlight bl blk led pwm print printf println printk log debug dbg err error warn
    info container""".split())
ASIDE_PHRASES = re.compile(r"(begin|start|end)\w{0,5}write|(spi|module|io)_?init|init_?spi|"
                           r"^(drm_dev|module|define|export|fbtft_register)_|"
                           r"^(spi|serial)\.(begin|set)")
# Whoever moves D/C by hand sends by hand too.
DATA_OR_COMMAND_PIN = {"dc", "dcx", "rs", "cd", "a0"}
KEYWORDS = {"return", "sizeof", "not", "and", "or", "in", "break", "continue", "pass"}


class Call(NamedTuple):
    function: Word
    brackets: Group

    @property
    def name(self) -> str:
        return short_name(self.function.text)

    @property
    def arguments(self) -> list[list[Item]]:
        return tokens.split(self.brackets.items)

    @property
    def whole(self) -> Word:
        return tokens.quote([self.function, self.brackets])

    @property
    def sends(self) -> bool:
        return bool(self.brackets.items) and (sends_command(self.name) or sends_data(self.name) or
                                              standard_command(self.name) is not None)


def is_name(word: Word) -> bool:
    return bool(tokens.NAME.fullmatch(word.text)) and word.text not in KEYWORDS


def outermost(items: list[Item]) -> Iterator[Call]:
    for before, item in zip([None, *items], items):
        if not isinstance(item, Group):
            continue
        if item.text == "(" and isinstance(before, Word) and is_name(before):
            yield Call(before, item)
        else:
            yield from outermost(item.items)


def short_name(name: str) -> str:
    """Without its object or class."""
    return re.split(r"\.|->|::", name)[-1]


def _words_of(name: str) -> set[str]:
    return {word.lower() for word in re.findall(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])", name)}


def sends_command(name: str) -> bool:
    return bool(COMMAND.search(name.lower())) and not re.search("read|init", name.lower())


def sends_data(name: str) -> bool:
    return bool(DATA.search(name.lower()) or sends_wide_data(name)) and \
        not re.search("read|drvdata", name.lower())


def sends_wide_data(name: str) -> bool:
    return bool(WIDE_DATA.search(name.lower()))


def standard_command(name: str) -> int | None:
    """Linux has a function for each of the common ones, such as mipi_dsi_dcs_set_display_on()."""
    found = re.fullmatch(r"mipi_dsi_dcs_(\w+?)(_multi)?", name)
    return names.STANDARD.get(found[1].upper()) if found else None


def delay_unit_ms(name: str) -> float | None:
    """The unit of a function that waits."""
    name = name.lower()
    if not DELAY.search(name):
        return None
    multiple = int(found[1]) if (found := re.search(r"(\d{1,4})_?[mu]?s$", name)) else 1
    if re.search(r"(^|_)(udelay|[uf]sleep)|us$|micro", name):
        return multiple / 1000
    return multiple * (1000 if re.search(r"^s?sleep$|[_\d](s|sec|seconds)$", name) else 1)


def draws(name: str) -> bool:
    return bool(DRAWS.search(name.lower()))


def is_aside(name: str, whole_call: str) -> bool:
    if _words_of(whole_call) & DATA_OR_COMMAND_PIN and "mode" not in name.lower():
        return False
    return draws(name) or bool(_words_of(name) & ASIDE or ASIDE_PHRASES.search(name.lower()))
