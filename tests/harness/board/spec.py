# SPDX-License-Identifier: GPL-2.0-only
"""One panel on the board: what it is, how it is wired, and what its node says."""
from dataclasses import dataclass, field
from pathlib import Path

from models import Glass, Panel
from models.catalog import MODULES
from models.native import CHIPS

from . import described
from .parts import SIMPLE_BUS, Gpio, Pwm, Smi, SpiHost, Supply, node
from .touchscreen import Touch, Touchscreen

COMPATIBLES = {
    "wf0200": "winstar,wf0200btyajdnn0",
    "h020a4": "hotdisplay,tft-h020a4qvist6n40",
    "wf35u": "winstar,wf35utyaidnn0",
    "wf52q": "winstar,wf52qtzbsdbn0",
    "st7789v": "sitronix,st7789v-dbi",
    "ili9488": "ilitek,ili9488-dbi",
    "ssd1963": "solomon,ssd1963",
    "dcs": "panel-mipi-dcs",
}

# Where the Raspberry Pi overlays expect each signal; TE, LR and UD take lines that are left.
DATA_PINS = (12, 13, 16, 19, 20, 21, 22, 23, 24, 26, 17, 7, 8, 9, 10, 11, 2, 3)
PINS = {"reset": 27, "dc": 25, "backlight": 18, "cs": 4, "rd": 5, "wr": 6, "te": 14, "lr": 0,
        "ud": 1, **{f"db{bit}": pin for bit, pin in enumerate(DATA_PINS)}}
SMI_PINS = {**PINS, "backlight": 26}
ACTIVE_LOW = ("reset", "cs", "rd", "wr")

# In the order of the module's enum pin.
SOCKET_PINS = ["reset", "power", "io", "backlight", "lr", "ud", "cs", "dc", "wr", "rd", "te",
               *(f"db{bit}" for bit in range(len(DATA_PINS)))]

HAT_HZ = 16_000_000

# A hole in the address map of QEMU's virt machine; each channel gets a page of it.
MEMORY_BUS = 0x0c000000
# Where a Pi's peripherals are, as its DMA engines see them
PI_BUS, PI_BUS_SIZE, SMI_DREQ = 0x7e000000, 0x1000000, 4


@dataclass
class Spec:
    """A panel, its wiring and its node. tests/harness/README.md describes each field."""
    name: str
    panel: str
    bus: str
    rotation: int = 0
    format: str = None
    props: dict = field(default_factory=dict)
    children: str = ""
    compatible: object = None
    glass: Glass = None
    model: dict = field(default_factory=dict)
    wired: str = "reset backlight"
    unwired: str = ""
    pins: dict = field(default_factory=dict)
    gpio: Gpio = None
    host: SpiHost = None
    smi: Smi = None
    cs: int = 0
    late_pwm: bool = False
    firmware: bytes = None
    file_turn: int = 0
    overlay: list = None
    overlay_file: Path = None
    node: bool = True
    touch: Touch = None
    # Given by the board
    channel: int = field(default=0, init=False)

    def __post_init__(self):
        self.module = MODULES[self.panel]
        self.driven_as = "dcs" if self.module.ram else self.panel
        if self.module.ram and self.firmware is None:
            lacks_rgb565 = self.panel == "ili9486" and self.bus in ("spi4", "spi3", "8080-18")
            self.firmware = described.init_file(self.module, self.glass or self.module.glass,
                                                self.file_turn, 0x66 if lacks_rgb565 else 0x55)
        self.kind, _, width = ("spi3" if self.bus == "dpi" else self.bus).partition("-")
        self.data_lines = int(width or 0)
        self.on_spi = self.kind.startswith("spi")
        self.gpio = self.gpio or Gpio(f"{self.name}_gpio")
        self.host = self.host or SpiHost(f"{self.name}_spi")
        self.on_smi = self.kind == "smi"
        self.smi = self.smi or Smi(f"{self.name}_smi")
        self.pwm = Pwm(f"{self.name}_pwm", late=self.late_pwm)
        self.touchscreen = self.touch and Touchscreen(self.touch, self)

    @property
    def size(self):
        """The upright picture's width and height."""
        glass = self.glass or self.module.glass
        return (glass.height, glass.width) if self.rotation % 180 else (glass.width, glass.height)

    @property
    def address(self):
        return MEMORY_BUS + self.channel * 0x1000

    @property
    def wires(self):
        """{signal: (part, line)} for each of the panel's pins that is connected."""
        signals = self.wired.split()
        if self.kind in ("spi4", "spi16"):
            signals += ["dc"]
        if self.on_smi:
            signals += ["cs"]
        if self.kind == "8080":
            signals += ["dc", "wr", "rd", "cs", *(f"db{bit}" for bit in range(self.data_lines))]
        wires = {signal: self._source_of(signal) for signal in signals
                 if signal not in self.unwired.split()}
        if "pwm" in wires:
            wires["backlight"] = wires.pop("pwm")
        return wires

    def _source_of(self, signal):
        if signal in ("power", "io"):
            return Supply(f"{self.name}_{signal}"), 0
        if signal == "pwm":
            return self.pwm, 0
        pin = self.pins.get(signal, (SMI_PINS if self.on_smi else PINS)[signal])
        return pin if isinstance(pin, tuple) else (self.gpio, pin)

    def parts(self):
        return [self.gpio, *[self.host] * self.on_spi, *[self.smi] * self.on_smi,
                *(part for part, _ in self.wires.values()),
                *([self.touchscreen.host] if self.touch else [])]

    def new_model(self):
        wired = {*self.wires, *["cs"] * (self.on_spi and "cs" not in self.unwired.split())}
        return Panel(self.panel, self.bus, **{"glass": self.glass, "wired": wired, **self.model})

    def socket_source(self):
        wires = [f"<&{part.label} {line} {SOCKET_PINS.index(signal)}>"
                 for signal, (part, line) in self.wires.items()]
        return node(self.name, {
            "compatible": '"tftdrm-test,socket"',
            "channel": self.channel,
            "chip": CHIPS.index(self.module.chip),
            "crystal-hz": self.model.get("crystal_hz", 10_000_000),
            "wires": ", ".join(wires) or None,
            "spi-host": self.on_spi and f"<&{self.host.label}>",
            "chip-select": self.cs,
            "frame-bits": {"spi3": 9, "spi16": 16}.get(self.kind, 8),
            "cs-tied": "cs" in self.unwired.split(),
            "has-sdo": self.module.has_sdo,
            "data-lines": self.data_lines,
            "address": self.kind in ("mmio", "smi") and self.address,
            "smi-host": self.on_smi and f"<&{self.smi.label}>",
        })

    def bus_source(self):
        """Each SMI has a bus like the Pi's /soc to itself, so that all can have one address."""
        if not self.on_smi:
            return ""
        start = self.address - (self.smi.reg - PI_BUS)
        return node(f"{self.name}_soc", {
            **SIMPLE_BUS, "ranges": f"<{PI_BUS:#x} 0 {start:#x} {PI_BUS_SIZE:#x}>",
        }, label=f"{self.name}_soc")

    def backlight_source(self):
        if "backlight" not in self.wires or self.overlay is not None:
            return ""
        part, line = self.wires["backlight"]
        if isinstance(part, Pwm):
            properties = {"compatible": '"pwm-backlight"', "pwms": f"<&{part.label} 0 200000 0>",
                          "brightness-levels": "<0 64 128 255>", "default-brightness-level": 3}
        else:
            properties = {"compatible": '"gpio-backlight"', "gpios": self._gpio("backlight")}
        return node(f"{self.name}_backlight", properties, label=f"{self.name}_backlight")

    def _gpio(self, signal):
        part, line = self.wires[signal]
        return f"<&{part.label} {line} {int(signal in ACTIVE_LOW)}>"

    def _wiring_properties(self):
        properties = {}
        for signal, (part, _) in self.wires.items():
            if signal == "backlight":
                properties[signal] = f"<&{self.name}_backlight>"
            elif isinstance(part, Supply):
                properties[f"{signal}-supply"] = f"<&{part.label}>"
            elif not signal.startswith("db"):
                properties[f"{signal}-gpios"] = self._gpio(signal)
        return properties

    def _bus_properties(self):
        if self.kind == "spi16":
            return {"reg": self.cs, "spi-max-frequency": HAT_HZ, "bus-width": 16}
        if self.on_spi:
            rated = {"wf0200": 62_500_000, "ili9341": 10_000_000, "dcs": 100_000_000}.get(
                self.panel, 15_000_000)
            return {"reg": self.cs, "spi-max-frequency": rated}
        if self.kind == "8080":
            return {"data-gpios": ", ".join(self._gpio(f"db{bit}")
                                            for bit in range(self.data_lines))}
        if self.on_smi:
            smi = self.smi
            return {"reg": f"<{smi.reg:#x} 0x100>", "reg-names": '"smi"',
                    "bus-width": self.data_lines, "clocks": f"<&{smi.label}>",
                    "dmas": smi.dma and f"<&{smi.label} {SMI_DREQ}>",
                    "dma-names": smi.dma and '"rx-tx"'}
        return {"reg": f"<{self.address:#x} 2>, <{self.address + 4:#x} 2>",
                "reg-names": '"command", "data"', "bus-width": self.data_lines}

    def _timing_source(self):
        glass = self.glass or self.module.glass
        if "panel-timing" in self.children:
            return ""
        if self.module.ram:
            return described.timing(*described.place(self.module, glass, self.file_turn))
        if self.panel != "ssd1963":
            return described.timing(glass.width, glass.height, glass.x, glass.y) * bool(self.glass)
        across, down = (2, 41, 2), (2, 10, 2)
        return node("panel-timing", {
            "clock-frequency": 60 * (glass.width + sum(across)) * (glass.height + sum(down)),
            "hactive": glass.width, "vactive": glass.height,
            **dict(zip(("hfront-porch", "hsync-len", "hback-porch"), across)),
            **dict(zip(("vfront-porch", "vsync-len", "vback-porch"), down))})

    @property
    def node_rotation(self):
        """What is left of the rotation once the init file has turned the picture."""
        return (self.rotation - self.file_turn) % 360

    @property
    def firmware_name(self):
        return f"{self.name}.bin"

    @property
    def overlay_parameters(self):
        return [*[f"rotation={self.node_rotation}"] * bool(self.node_rotation),
                *[f"format={self.format}"] * bool(self.format),
                *[f"firmware-name={self.firmware_name}"] * (self.firmware is not None),
                *(self.overlay or ())]

    def node_source(self):
        """The panel's node, in a reference to its parent: fit for a tree or for an overlay."""
        compatible = self.compatible or COMPATIBLES[self.driven_as]
        properties = {
            "compatible": ", ".join(f'"{each}"' for each in
                                    ([compatible] if isinstance(compatible, str) else compatible)),
            **self._bus_properties(),
            **self._wiring_properties(),
            "rotation": self.node_rotation or None,
            "format": self.format and f'"{self.format}"',
            "firmware-name": self.firmware is not None and f'"{self.firmware_name}"',
            **self.props,
        }
        if self.on_spi:
            parent, name = f"&{self.host.label}", f"display@{self.cs}"
        elif self.kind == "mmio":
            parent, name = "&memory_bus", f"{self.name}@{self.address:x}"
        elif self.on_smi:
            parent, name = f"&{self.name}_soc", f"{self.name}@{self.smi.reg:x}"
        else:
            parent, name = "&displays", self.name
        return node(parent, {}, node(name, properties, self._timing_source() + self.children,
                                     label=self.name))
