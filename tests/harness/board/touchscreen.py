# SPDX-License-Identifier: GPL-2.0-only
"""A touchscreen on a panel: how it is built and wired, and a finger to put on it."""
import contextlib
import math
import random
import struct
from dataclasses import dataclass, field
from typing import NamedTuple

from .parts import CONTROLS, I2cHost, node


class Chip(NamedTuple):
    compatible: str
    driver: str
    address: int  # on I2C; or the chip select
    noise: int = 0


CHIPS = {"xpt2046": Chip("ti,ads7846", "ads7846", 1, noise=8),
         "ft6236": Chip("focaltech,ft6236", "edt_ft5x06", 0x38),
         "gt911": Chip("goodix,gt911", "goodix_ts", 0x5d)}

# What the 3.5-inch hats read at the edges of their picture, by their maker's calibration files
HAT_RANGES = (268, 3880), (227, 3936)
FALLING_EDGE = 2

# struct input_event of a 32-bit program, and the codes that it carries
EVENT = struct.Struct("<8xHHi")
SYN_REPORT, BTN_TOUCH, ABS_X, ABS_Y = (0, 0), (1, 0x14a), (3, 0), (3, 1)


@dataclass
class Touch:
    """A touch chip and its sheet. tests/harness/README.md describes each field."""
    chip: str = "xpt2046"
    swapped: bool = False
    mirror_x: bool = False
    mirror_y: bool = False
    ranges: tuple = None
    noise: int = None
    seed: int = 0
    irq: int = 17
    reset: int = None
    address: int = None
    i2c: I2cHost = None
    absent: bool = False
    irq_cut: bool = False
    props: dict = field(default_factory=dict)

    @classmethod
    def with_margins(cls, seed, **fields):
        """An XPT2046 on a sheet whose margins and noise follow the seed."""
        chance = random.Random(seed)
        ranges = tuple((chance.randint(120, 480), chance.randint(3620, 3980)) for _ in "xy")
        return cls(ranges=ranges, seed=seed, **fields)


class Touchscreen:
    """A Touch as it is fitted to one Spec's glass and hosts."""

    def __init__(self, touch, spec):
        self.touch, self.spec, self.chip = touch, spec, CHIPS[touch.chip]
        self.label = f"{spec.name}_touch"
        self.on_spi = touch.chip == "xpt2046"
        self.host = spec.host if self.on_spi else touch.i2c or I2cHost(f"{spec.name}_i2c")
        self.address = self.chip.address if touch.address is None else touch.address
        self.glass = spec.glass or spec.module.glass
        sizes = (self.glass.width, self.glass.height)[::-1 if touch.swapped else 1]
        self.ranges = touch.ranges or (HAT_RANGES if self.on_spi else
                                       tuple((0, size - 1) for size in sizes))

    def on_glass(self, x, y):
        """Where a pixel of the upright picture lies on the glass."""
        right, bottom = self.glass.width - 1, self.glass.height - 1
        return {0: (x, y), 90: (right - y, x), 180: (right - x, bottom - y),
                270: (y, bottom - x)}[self.spec.rotation]

    def reading(self, x, y):
        """What the chip reads, but for noise, at the middle of this pixel of the glass."""
        touch = self.touch
        shares = ((x + 0.5) / self.glass.width, (y + 0.5) / self.glass.height)
        axes = zip(shares[::-1 if touch.swapped else 1], (touch.mirror_x, touch.mirror_y),
                   self.ranges)
        return tuple(math.floor(low + (1 - share if mirror else share) * (high + 1 - low))
                     for share, mirror, (low, high) in axes)

    def _line(self, line, flags=""):
        return line is not None and f"<&{self.spec.gpio.label} {line} {flags}>"

    def socket_source(self):
        touch, ((_, right), (_, bottom)) = self.touch, self.ranges
        return node(self.label, {
            "compatible": '"tftdrm-test,touch"', "chip": f'"{touch.chip}"',
            "host": f"<&{self.host.label}>", "address": self.address,
            "irq-wire": self._line(touch.irq), "reset-wire": self._line(touch.reset),
            "size": f"<{right + 1} {bottom + 1}>", "seed": touch.seed,
            "noise": self.chip.noise if touch.noise is None else touch.noise,
            "absent": touch.absent, "irq-cut": touch.irq_cut})

    def node_source(self):
        """A node that gives the sheet's ranges, and leaves the chip's axes as they are."""
        touch, ((left, right), (top, bottom)) = self.touch, self.ranges
        own = {
            "xpt2046": {"spi-max-frequency": 2_000_000, "pendown-gpio": self._line(touch.irq, 1),
                        "ti,x-plate-ohms": "/bits/ 16 <60>", "ti,pressure-max": "/bits/ 16 <255>"},
            "ft6236": {"reset-gpios": self._line(touch.reset, 1)},
            "gt911": {"irq-gpios": self._line(touch.irq, 0),
                      "reset-gpios": self._line(touch.reset, 0)}}
        return node(f"&{self.host.label}", {"status": '"okay"'}, node(
            f"touchscreen@{self.address:x}", {
                "compatible": f'"{self.chip.compatible}"', "reg": self.address,
                "interrupt-parent": f"<&{self.spec.gpio.label}>",
                "interrupts": f"<{touch.irq} {FALLING_EDGE}>",
                "touchscreen-min-x": left, "touchscreen-size-x": right + 1,
                "touchscreen-min-y": top, "touchscreen-size-y": bottom + 1,
                **own[touch.chip], **touch.props}))


class MountedTouchscreen:
    """A touchscreen on a running board. Positions are pixels, and may have fractions."""

    def __init__(self, board, screen):
        self.board, self.screen, self._fingers = board, screen, {}
        self.controls = f"{CONTROLS}/{screen.label}"

    @property
    def sysfs(self):
        """The folder of the chip's bus device."""
        screen = self.screen
        device = f"spi_master/*/spi*.{screen.address}" if screen.on_spi else "i2c-*/*-00??"
        return self.board.run(f"ls -d /sys/devices/platform/{screen.host.label}/{device}").strip()

    @property
    def evdev(self):
        """Its node under /dev/input, once its driver has made one."""
        pattern = f"{self.sysfs}/input/*/event*"
        path = self.board.run(f"for i in $(seq 100); do [ -e {pattern} ] && break; usleep 20000;"
                              f" done; ls -d {pattern}")
        return f"/dev/input/{path.strip().rpartition('/')[2]}"

    def control(self, name, value=None):
        return self.board.control(self.screen.label, name, value)

    def _update(self, seconds):
        text = " ".join(f"{finger}:{x},{y}" for finger, (x, y) in self._fingers.items())
        self.board.run(f"echo {text} >{self.controls}/fingers && usleep {round(seconds * 1e6)}")

    def press_glass(self, x, y, seconds=0.1, finger=0):
        """Puts a finger on the glass, along the glass's own axes, or moves it there. Then waits."""
        self._fingers[finger] = self.screen.reading(x, y)
        self._update(seconds)

    def press(self, x, y, seconds=0.1, finger=0):
        """The same for a pixel of the upright picture."""
        self.press_glass(*self.screen.on_glass(x, y), seconds, finger)

    def release(self, seconds=0.1, finger=0):
        del self._fingers[finger]
        self._update(seconds)

    def tap(self, x, y, seconds=0.1):
        self.press(x, y, seconds)
        self.release()

    @contextlib.contextmanager
    def recording(self):
        """Gives a list that, after the block, has evdev's (x, y) for each report, or None if up."""
        reports, path = [], self.board.unique("/run/events")
        with self.board.start(f"exec dd status=none bs=4096 if={self.evdev} of={path}"):
            self.board.sleep(0.05)
            yield reports
        self.board.run(f"cp {path} /share/events")
        state = {BTN_TOUCH: 0, ABS_X: 0, ABS_Y: 0}
        for kind, code, value in EVENT.iter_unpack((self.board.share / "events").read_bytes()):
            state[kind, code] = value
            if (kind, code) == SYN_REPORT:
                reports.append((state[ABS_X], state[ABS_Y]) if state[BTN_TOUCH] else None)
