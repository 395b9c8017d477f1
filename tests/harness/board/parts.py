# SPDX-License-Identifier: GPL-2.0-only
"""The board's hosts. Each has a label, which names its node and its folder of controls."""
import os
from dataclasses import dataclass

from .ports import PADDED_CALL_PS, PORTS
from .profiles import PROFILES

CONTROLS = "/sys/kernel/debug/board"
SIMPLE_BUS = {"compatible": '"simple-bus"', "#address-cells": 1, "#size-cells": 1}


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
    """32 lines. kind: "single" sets one a call, "multiple" several, "sleeping" is an expander.

    "fast" sets one a call and can outrun a panel. It makes the whole board's CPU faster.
    "pi3", "pi4" and "pi5" have that Pi's registers too. padded slows gpiolib's writes to them,
    and an anonymous one's node does not say whose they are.
    """
    label: str
    kind: str = "single"
    log: bool = False
    padded: bool = False
    anonymous: bool = False

    def _port_properties(self):
        port = PORTS[self.kind]
        passes_for = "" if self.anonymous else f', "{port.compatible}"'
        return {"compatible": f'"tftdrm-test,gpio"{passes_for}',
                "write-ps": port.write_ps, "late-ns": port.late_ns, "read-ns": port.read_ns,
                "call-ps": PADDED_CALL_PS if self.padded else port.write_ps}

    def properties(self):
        if self.kind not in ("single", "multiple", "sleeping", "fast", *PORTS):
            raise ValueError(f"no GPIO chip of kind {self.kind}")
        return {"compatible": '"tftdrm-test,gpio"', "gpio-controller": True, "#gpio-cells": 2,
                "interrupt-controller": self.kind != "sleeping", "#interrupt-cells": 2,
                "sets-several": self.kind == "multiple", "sleeps": self.kind == "sleeping",
                "fast": self.kind == "fast",
                **(self._port_properties() if self.kind in PORTS else {})}


@dataclass(frozen=True)
class Smi:
    """A Pi's secondary memory interface, its clock and its DMA channel. reg is a bus address."""
    label: str
    dma: bool = True
    reg: int = 0x7e600000
    log = False

    def properties(self):
        return {"compatible": '"tftdrm-test,smi"', "#clock-cells": 0, "#dma-cells": 1}


@dataclass(frozen=True)
class SpiHost:
    """Four chip selects. word_bits and max_transfer (0 for no limit) overrule the profile's."""
    label: str
    word_bits: tuple = None
    max_transfer: int = None
    profile: str = None
    dma: bool = True
    log = False

    @property
    def facts(self):
        """The Profile that this host follows."""
        name = self.profile or os.environ.get("TFTDRM_HOST") or "ideal"
        if name not in PROFILES:
            raise ValueError(f"no SPI host profile {name}; choose from {' '.join(PROFILES)}")
        own = {"word_bits": self.word_bits, "max_transfer": self.max_transfer,
               "dma_from": None if self.dma else 0}
        return PROFILES[name]._replace(
            **{fact: value for fact, value in own.items() if value is not None})

    def properties(self):
        """A host with DMA says so, as a real one's node does; it is its own DMA controller."""
        return {"compatible": '"tftdrm-test,spi"', "#address-cells": 1, "#size-cells": 0,
                "#dma-cells": 0, "dmas": self.dma and f"<&{self.label}>",
                **self.facts.properties()}


@dataclass(frozen=True)
class I2cHost:
    """As on a Pi, it is off until a node or an overlay wants it."""
    label: str
    log = False

    def properties(self):
        return {"compatible": '"tftdrm-test,i2c"', "#address-cells": 1, "#size-cells": 0,
                "status": '"disabled"'}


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
