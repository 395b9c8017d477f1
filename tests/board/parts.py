# SPDX-License-Identifier: GPL-2.0-only
"""The board's hosts. Each has a label, which names its node and its folder of controls."""
from dataclasses import dataclass


def node(name, properties, children="", label=None):
    """Device-tree source. Values: True, an int, source text; None and False leave it out."""
    def line(key, value):
        if value is True:
            return f"{key};"
        return f"{key} = {f'<{value}>' if isinstance(value, int) else value};"

    lines = [line(key, value) for key, value in properties.items()
             if value is not None and value is not False]
    return "\n".join([f"{label + ': ' if label else ''}{name} {{", *lines, children, "};\n"])


@dataclass(frozen=True)
class Gpio:
    """32 lines. kind: "single" sets one a call, "multiple" several, "sleeping" is an expander."""
    label: str
    kind: str = "single"
    log: bool = False

    def properties(self):
        if self.kind not in ("single", "multiple", "sleeping"):
            raise ValueError(f"no GPIO chip of kind {self.kind}")
        return {"compatible": '"tftdrm-test,gpio"', "gpio-controller": True, "#gpio-cells": 2,
                "interrupt-controller": self.kind != "sleeping", "#interrupt-cells": 2,
                "sets-several": self.kind == "multiple", "sleeps": self.kind == "sleeping"}


@dataclass(frozen=True)
class SpiHost:
    """Four chip selects. max_transfer is in bytes, 0 for no limit."""
    label: str
    word_bits: tuple = (8,)
    max_transfer: int = 0
    log = False

    def properties(self):
        return {"compatible": '"tftdrm-test,spi"', "#address-cells": 1, "#size-cells": 0,
                "word-mask": sum(1 << bits - 1 for bits in self.word_bits),
                "max-transfer": self.max_transfer}


@dataclass(frozen=True)
class Supply:
    """A regulator, whose output is its line 0."""
    label: str
    log: bool = True

    def properties(self):
        return {"compatible": '"tftdrm-test,supply"', "regulator-name": f'"{self.label}"'}


@dataclass(frozen=True)
class Pwm:
    """Two channels. A late one is absent until Board.probe(label)."""
    label: str
    late: bool = False
    log: bool = False

    def properties(self):
        return {"compatible": '"tftdrm-test,pwm"', "#pwm-cells": 3, "late": self.late}
