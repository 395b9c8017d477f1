# SPDX-License-Identifier: GPL-2.0-only
"""Noise on a Raspberry Pi's GPIO port. Each write is an abort, so a band stands for the frame."""
import dataclasses
from typing import NamedTuple

from board import Gpio, Spec, pictures
from board.ports import PORTS
from models import MODULES

from . import peers
from .rigs import FBTFT, SMI, Rig

PORT, LINES = "port", "lines"
BAND_PIXELS = 1920


class PortFigures(NamedTuple):
    rate: float
    cpu_ms: float


class PortRig(NamedTuple):
    """smi: the same panel and wires on SMI, which shows what a frame costs apart from the bus."""
    pi: str
    smi: Rig
    workloads = ("noise",)
    released = False

    @property
    def name(self):
        return self.smi.name.replace("smi", self.pi)

    @property
    def title(self):
        return f"{self.smi.title}, a Pi {self.pi[-1]}'s port"

    @property
    def ways(self):
        return (PORT, LINES, FBTFT) if self.smi.panel == "wf0200" else (PORT, LINES)

    @property
    def glass(self):
        return MODULES[self.smi.panel].glass

    def label(self, way):
        return f"{self.name}-{way}".replace("-", "_")

    def spec(self, way):
        label = self.label(way)
        band = dataclasses.replace(self.glass, height=BAND_PIXELS // self.glass.width)
        gpio = Gpio(f"{label}_gpio", self.pi, padded=self.pi == "pi5", anonymous=way == LINES)
        if way == FBTFT:
            return peers.fbtft(label, gpio=gpio, glass=band)
        return Spec(label, MODULES[self.smi.panel].chip, self.smi.bus.replace("smi", "8080"),
                    glass=dataclasses.replace(band, inverted=False), unwired="rd", gpio=gpio)


PORT_RIGS = {rig.name: rig for rig in (PortRig(pi, smi) for smi in SMI for pi in PORTS)
             if rig.smi.panel != "wf35u"}


def driving_ns(panel, show, image):
    """How long the CPU works the port to show the image, which must arrive."""
    panel.settle()
    panel.board.control(".", "driving_ns", 0)
    show(image)
    panel.assert_shows(image)
    return panel.board.control(".", "driving_ns")


def time_ours(panel, rows):
    """From the whole band and half of it, so that the window's commands count only once."""
    width, band = panel.size
    first, second, third = (pictures.noise(width, band, seed) for seed in range(3))
    second[band // 2:] = first[band // 2:]
    with panel.bound(), panel.client() as kms:
        kms.show(first)
        # In this order each moves the window, so that both take the same commands.
        half, whole = (driving_ns(panel, kms.show, image) for image in (second, third))
    # On an anonymous port the driver cannot know that its delays make no pulses.
    panel.model.assert_clean(allow=["strobe", "slow-bus"] * panel.spec.gpio.anonymous)
    return whole + (whole - half) * (rows - band) / (band // 2)


def time_fbtft(panel, rows):
    peers.reload_fbtft(panel.board)
    with panel.bound():
        return driving_ns(panel, panel.fb_write, pictures.noise(*panel.size)) * rows / panel.size[1]


def measure(board, rig, way, on_smi):
    """on_smi: the Figures of rig.smi."""
    panel = board[rig.label(way)]
    if way == FBTFT:
        cpu_ms = time_fbtft(panel, rig.glass.height) / 1e6
    else:
        cpu_ms = time_ours(panel, rig.glass.height) / 1e6 + on_smi.cpu_ms
    return PortFigures(min(1000 / cpu_ms, on_smi.refresh_hz), cpu_ms)
