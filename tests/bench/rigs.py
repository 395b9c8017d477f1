# SPDX-License-Identifier: GPL-2.0-only
"""The panels and wires that the benchmark measures, and what it plays on each."""
from dataclasses import dataclass, replace

from board import Gpio, Spec, SpiHost, Touch
from board.products import installed
from models import MODULES, Glass

from . import peers
from .bounds import Wire
from .workloads import PROGRAMS, REGIONS

OURS, PEER, FBTFT = "ours", "peer", "fbtft"
BASIC = ("noise", "unchanged", "sprites", "dashboard")
SYNTHETIC = (*BASIC, "scroll", "video")
BRIEF = ("noise", "dashboard")
MOTION = ("list", "gtk", "terminal", "chart", "scroll", "video", "scatter", "lines")


@dataclass(frozen=True)
class Rig:
    name: str
    title: str
    panel: str
    bus: str
    workloads: tuple
    hz: int = 0
    rotation: int = 0
    gpio: str = "single"
    glass: Glass = None
    frames: int = 30
    host: str = "ideal"
    reached_hz: int = 0
    # "interlace", "scan-sync" or "dcs"; and the same rig without it, whose peer stands for both
    option: str = None
    base: "Rig" = None
    oscillator_ppm: int = 0
    # A hat with an XPT2046, as the installer sets it up under this name
    product: str = None
    # (name, value) of properties that scale or dither, so that no frame arrives as it was drawn
    altered_by: tuple = ()
    # The last release can drive it
    released: bool = True

    @property
    def on_gpios(self):
        return self.bus.startswith("8080")

    @property
    def peer(self):
        if self.altered_by:
            return None
        if self.on_gpios:
            return None if self.glass else "fbtft"
        if self.product:
            return peers.HAT_DRIVER
        return "panel-mipi-dbi" if self.hz else None

    @property
    def wire(self):
        if self.bus == "spi16":
            return Wire("r5g6b5", 1, 2)
        depth = ("r6g6b6", 3) if (self.panel, self.bus) == ("wf35u", "spi3") else ("r5g6b5", 2)
        return Wire(*depth, 9 / 8 if self.bus == "spi3" else 1)

    def variant(self, suffix, title, **changes):
        return replace(self, name=f"{self.name}-{suffix}", title=f"{self.title}, {title}",
                       **changes)

    def with_option(self, option, title, workloads, **changes):
        return self.variant(option, title, option=option, base=self, workloads=workloads, **changes)

    def moves_across_scan(self, workload):
        return workload in REGIONS and not REGIONS[workload].along_scan(self.rotation)

    def label(self, driver):
        return f"{self.name}-{driver}".replace("-", "_")

    def spec(self, driver):
        """Returns the panel's Spec, and the files that the guest needs for it."""
        label = self.label(driver)
        host = SpiHost(f"{label}_spi", profile=self.host)
        if self.product and driver == PEER:
            return peers.hat(label, self.product), {}
        if self.product:
            return installed(label, self.product, self.rotation, touch=Touch())
        if driver == FBTFT:
            return peers.fbtft_on_spi(label, self.hz), {}
        if driver == PEER and self.hz:
            return peers.mipi_dbi(label, self.panel, self.bus, self.hz, self.rotation, host)
        if driver == PEER:
            return peers.fbtft(label, self.gpio), {}
        if self.hz:
            return self.our_spi_spec(label, host), {}
        if not self.on_gpios:
            return Spec(label, self.panel, self.bus), {}
        return Spec(label, self.panel, self.bus, glass=self.glass, unwired="rd",
                    gpio=Gpio(f"{label}_gpio", kind=self.gpio)), {}

    def our_spi_spec(self, label, host):
        # The H020A4 has an SDO pin, so its figures include the health poll.
        props = {"spi-max-frequency": self.hz, "write-only": self.panel != "h020a4" or None,
                 **dict(self.altered_by)}
        if self.option == "dcs" or MODULES[self.panel].ram:
            return Spec(label, self.panel, self.bus, self.rotation, host=host,
                        compatible="panel-mipi-dcs",
                        firmware=peers.init_file(self.panel, self.rotation),
                        children=peers.timing(self.panel, self.rotation),
                        props={**props, "rotation": None,
                               "ram-height": MODULES[self.panel].glass.height})
        if self.option:
            props[self.option] = True
        if self.option == "scan-sync" and props["write-only"]:
            props.update({"write-only": None, "spi-3wire": True})
        return Spec(label, self.panel, self.bus, self.rotation, format=props.pop("format", None),
                    props=props, host=host)

    def wire_limit(self):
        """Whole frames a second, were the wire to carry nothing but pixels, without a pause."""
        glass, wire = MODULES[self.panel].glass, self.wire
        size = glass.width * glass.height * wire.pixel_words * wire.word_bytes
        return (self.reached_hz or self.hz) / 8 / size


SCALE = [Rig(f"scale-{width}", f"SSD1963, {width}x{height}, 16 GPIOs", "ssd1963", "8080-16",
             ("noise", "unchanged"), gpio="multiple", glass=Glass(width, height), frames=3)
         for width, height in ((200, 120), (400, 240), (800, 480))]

# What the hosts of real SoCs make of 62.5 MHz. The i.MX's pauses between 16-bit words count too.
SOCS = [Rig(host, f"WF0200, 4-line, {title}, {mhz} MHz", "wf0200", "spi4", workloads, 62_500_000,
            host=host, reached_hz=mhz * 10**6)
        for host, title, mhz, workloads in (
            ("pi4", "Pi 4", 62.5, SYNTHETIC), ("pi5", "Pi 5", 50, SYNTHETIC),
            ("pi3", "Pi 3", 50, BRIEF), ("allwinner", "Allwinner", 60, BRIEF),
            ("rockchip", "Rockchip", 50, BRIEF), ("imx", "i.MX", 48, BRIEF),
            ("am335x", "AM335x", 48, BRIEF))]

# The last release breaks a rule of the SMI model's, and so cannot be measured there.
SMI = [Rig(f"smi-{panel}-{lines}", f"{panel.upper()}, {lines} wires", panel, f"smi-{lines}",
           ("noise",), frames=12, released=False)
       for panel, lines in (("wf0200", 8), ("wf52q", 8), ("wf52q", 16), ("wf35u", 16))]

H020A4 = Rig("h020a4", "H020A4, 4-line, 15 MHz", "h020a4", "spi4", (*BASIC, *PROGRAMS, *MOTION),
             15_000_000)
WF35U = Rig("wf35u", "WF35U, 3-line, 15 MHz", "wf35u", "spi3", (*BASIC, *MOTION), 15_000_000)
SLOW_WIRES = [each for rig in (H020A4, WF35U) for each in (
    rig, rig.variant("90", "landscape", rotation=90, workloads=("sprites", "dashboard", *MOTION)))]
INTERLACED = [rig.with_option("interlace", "interlaced", ("video",)) for rig in SLOW_WIRES]
SYNCED = [rig.with_option("scan-sync", f"oscillator {percent:+}%",
                          ("sprites", "dashboard", "list", *["chart"] * bool(rig.rotation)),
                          oscillator_ppm=10_000 * (100 + percent))
          for rig, percent in zip(SLOW_WIRES, (10, -10, -10, 10))]
# The same chip and wire, but the driver knows only the peer's init file and the RAM's height.
GENERIC = [rig.with_option("dcs", "as `dcs`", workloads) for rig, workloads in zip(SLOW_WIRES, (
    ("noise", "sprites", "dashboard", "list", "scroll", "video"), ("dashboard", "chart")))]

HAT = Rig("hat", "Waveshare 3.5-inch hat, `spi16`, 16 MHz", "ili9486", "spi16",
          ("noise", "sprites", "dashboard", "list"), 16_000_000, product="waveshare35a",
          released=False)

VGA = ("scaled-width", 640), ("scaled-height", 480)
SCALED = [Rig(f"scaled-{size.split('x')[0]}", f"640x480 scaled to {size}, 4-line, {mhz} MHz", panel,
              "spi4", BASIC, int(mhz * 10**6), rotation=90, frames=12, released=False,
              altered_by=VGA)
          for size, panel, mhz in (("320x240", "wf0200", 62.5), ("480x320", "ili9488", 20))]
DITHERED = [H020A4.variant(suffix, title, base=H020A4, workloads=workloads, released=False,
                           altered_by=(("dither", True), *props))
            for suffix, title, workloads, props in (
                ("dither", "dithered", ("noise", "unchanged"), ()),
                ("dither-444", "dithered to RGB444", ("video",), [("format", "r4g4b4")]))]

RIGS = {rig.name: rig for rig in [
    Rig("gpio-single", "WF0200, 8 GPIOs, one line a call", "wf0200", "8080-8", ("noise",),
        frames=3),
    Rig("gpio-multiple", "WF0200, 8 GPIOs, several lines a call", "wf0200", "8080-8", ("noise",),
        gpio="multiple", frames=3),
    Rig("spi4", "WF0200, 4-line, 62.5 MHz", "wf0200", "spi4", (*SYNTHETIC, *PROGRAMS, "awkward"),
        62_500_000),
    *(Rig(f"spi4-{turn}", f"WF0200, 4-line, 62.5 MHz, rotation {turn}", "wf0200", "spi4", SYNTHETIC,
          62_500_000, rotation=turn) for turn in (90, 180, 270)),
    Rig("spi3", "WF0200, 3-line, 62.5 MHz", "wf0200", "spi3", (*SYNTHETIC, "awkward"), 62_500_000),
    *SLOW_WIRES,
    *INTERLACED,
    *SYNCED,
    *GENERIC,
    Rig("ili9341", "ILI9341 as `dcs`, 4-line, 10 MHz", "ili9341", "spi4",
        ("noise", "sprites", "dashboard", "scroll", "list"), 10_000_000),
    HAT,
    *SCALED,
    *DITHERED,
    *SOCS,
    Rig("pi4-h020a4", "H020A4, 4-line, Pi 4, 14.7 MHz", "h020a4", "spi4", BRIEF, 15_000_000,
        host="pi4"),
    *SCALE,
    *SMI,
]}
