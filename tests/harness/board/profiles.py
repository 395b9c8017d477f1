# SPDX-License-Identifier: GPL-2.0-only
"""The SPI hosts of real SoCs, as Linux 6.12 drives them. See tests/harness/README.md."""
from typing import NamedTuple

# A row for each fact and a column for each host. "?" marks a guess, and "-" stands for none.
TABLE = """
                 ideal  pi3     pi4     pi5     allwinner  rockchip     imx     am335x
input_mhz        250    400     500     200     600        200?         60      48
divider          exact  even    even    even    even       even         scaled  whole
fastest_mhz      250    200     250     200     100        50           -       48
reports_clock    yes    yes     yes     yes     yes        -            yes     -
word_bits        8      8       8       4..32?  8          4,8,16       1..32   4..32
max_transfer     -      65532   65532   -       16777214   65535        -       -
cost_us          5      15?     10?     20?     30?        25?          24      50?
dma_from         1      96      96      65?     65         32           64      160
dma_alignment    -      -       -       4       -          -            -       -
polls_under_us   -      30      30      -       -          -            30      any
polls_before_dma -      yes     yes     -       -          -            -       -
pause_clocks     -      1       1       -       -          -            4       -
dma_pause_clocks -      -       -       -       -          -            4       -
polarity         -      before  before  after   after      setup,after  before  setup,before
"""


class Profile(NamedTuple):
    input_mhz: int
    divider: str
    fastest_mhz: int
    reports_clock: bool
    word_bits: tuple
    max_transfer: int
    cost_us: int
    dma_from: int
    dma_alignment: int
    polls_under_us: int
    polls_before_dma: bool
    pause_clocks: int
    dma_pause_clocks: int
    polarity: tuple

    def properties(self):
        """What module/spi_profile.c reads from a host's node."""
        return {
            "input-hz": self.input_mhz * 10**6,
            "divider": f'"{self.divider}"',
            "fastest-hz": self.fastest_mhz * 10**6,
            "reports-clock": self.reports_clock,
            "word-mask": sum(1 << bits - 1 for bits in self.word_bits),
            "max-transfer": self.max_transfer,
            "cost-ns": self.cost_us * 1000,
            "dma-from": self.dma_from,
            "dma-alignment": self.dma_alignment,
            "polls-under-us": self.polls_under_us,
            "polls-before-dma": self.polls_before_dma,
            "pause-clocks": self.pause_clocks,
            "dma-pause-clocks": self.dma_pause_clocks,
            "polarity-at-setup": "setup" in self.polarity,
            "polarity-before-cs": "before" in self.polarity,
            "polarity-after-cs": "after" in self.polarity,
        }


def _value(fact, text):
    kind = Profile.__annotations__[fact]
    if text == "-":
        return kind()
    if text == "any":
        return 2**32 - 1
    if ".." in text:
        least, most = map(int, text.split(".."))
        return tuple(range(least, most + 1))
    if kind is tuple:
        return tuple(int(item) if item.isdigit() else item for item in text.split(","))
    return kind(text)


def _read_table():
    names, *rows = (line.replace("?", "").split() for line in TABLE.strip().splitlines())
    return {name: Profile(**{fact: _value(fact, cells[column]) for fact, *cells in rows})
            for column, name in enumerate(names)}


PROFILES = _read_table()
