# SPDX-License-Identifier: GPL-2.0-only
"""The pixel clock that each Raspberry Pi makes for DPI, cycle by cycle.

The figures are those of clk-bcm2835.c, and of rp1_dpi.c and clk-rp1.c in Raspberry Pi's kernel.
"""
import itertools
import math
from fractions import Fraction

MHZ = 1_000_000
# The crystal and PLLD.
PARENTS = {"bcm2835": (19_200_000, 500 * MHZ), "bcm2836": (19_200_000, 500 * MHZ),
           "bcm2837": (19_200_000, 500 * MHZ), "bcm2711": (54 * MHZ, 750 * MHZ)}
RP1_CRYSTAL = 50 * MHZ


def _divided(parent, divisor):
    """An accumulator counts the parent's cycles, and carries the fraction from edge to edge."""
    edges = [math.floor(divisor * n) for n in range(divisor.denominator + 1)]
    return [Fraction(10**9) * (b - a) / parent for a, b in itertools.pairwise(edges)]


def _bcm2835(parents, hz):
    """Four whole bits and eight of fraction, rounded down. The nearest parent wins."""
    choices = [(parent, Fraction(min(max(parent * 256 // hz, 0x100), 0xfff), 256))
               for parent in parents]
    return _divided(*min(choices, key=lambda choice: abs(choice[0] / choice[1] - hz)))


def _rp1(hz):
    """The video PLL, whose multiplier has 24 bits of fraction, and then two whole dividers."""
    second = next(2**n for n in itertools.count() if hz * 2**n >= 100 * MHZ)
    first = 2 * math.ceil(Fraction(500 * MHZ, hz * second))
    multiplier = Fraction(round(Fraction(hz * second * first * 2**24, RP1_CRYSTAL)), 2**24)
    return _divided(RP1_CRYSTAL * multiplier, Fraction(first * second))


def cycles_ns(soc, hz):
    """The cycles that this SoC repeats when it is asked for hz."""
    return _rp1(hz) if soc == "bcm2712" else _bcm2835(PARENTS[soc], hz)
