# SPDX-License-Identifier: GPL-2.0-only
"""A modelled panel: feed it the board's trace, then ask what the glass shows."""
import collections
import contextlib
import ctypes
import dataclasses
import math
import operator
import weakref
from typing import NamedTuple

import numpy as np
from PIL import Image

from . import native
from .catalog import (CONVERTER_CYCLE_NS, FAST_CONVERTER_CYCLE_NS, ILI9488_4_LINE_CYCLE_NS,
                      MODULES, RULES)
from .pictures import assert_same_picture, on_the_wire

KEPT_PER_RULE = 50
FOREVER = 2**63 - 1


class Violation(NamedTuple):
    rule: str
    time_ns: int
    detail: str


class Command(NamedTuple):
    time_ns: int
    code: int
    params: bytes
    pixels: int


class Event(NamedTuple):
    time_ns: int
    name: str
    level: int


class Refresh(NamedTuple):
    end_ns: int
    picture: np.ndarray


class Counters(NamedTuple):
    bytes: int
    pixels: int
    windows: int
    commands: int
    reads: int
    busy_ns: int
    resets: int

    def __sub__(self, earlier):
        return Counters(*map(operator.sub, self, earlier))


class Dpi(NamedTuple):
    """The ILI9488's RGB interface, from 3Ah, B0h, B5h and B6h."""
    enabled: bool
    bypass: bool
    sync_mode: bool
    bits: int
    vsync_high: bool
    hsync_high: bool
    falling_edge: bool
    de_low: bool
    vfp: int
    vbp: int
    hfp: int
    hbp: int


def state_flag(name):
    return property(lambda self: bool(getattr(self._state(), name)))


class Panel:
    """One module, or other glass on its chip, on one bus.

    Pins that `wired` does not name are tied to their working level. A new 37h waits for the
    next scan. No datasheet says whether 33h and 13h do (`areas_wait`), nor whether a scan begins
    with its blanking or with its first line (`late_latch`).

    A `tolerant` model lists in `slips`, and not in `violations`, what real chips let makers'
    set-ups get away with. By default, those of the chips and the wire that hats have are tolerant.
    """

    def __init__(self, name, bus, glass=None, wired=(), start_line=84, crystal_hz=10_000_000,
                 areas_wait=False, late_latch=False, fast_converter=False, tolerant=None):
        self.name, self.bus, self.module = name, bus, MODULES[name]
        if bus not in self.module.buses.split():
            raise ValueError(f"{name} has no {bus}; it offers {self.module.buses}")
        self.glass = glass or self.module.glass
        self.violations, self.slips, self.events = [], [], []
        self._tally = collections.Counter()
        self._unread, self._until = b"", FOREVER
        self._watched = []
        self._core = native.library()
        self._callbacks = (native.OnViolation(self._violated), native.OnPin(self._pin_changed))
        if tolerant is None:
            tolerant = bus == "spi16" or bool(self.module.ram) and name != "dcs"
        config = self._config(wired, start_line=start_line, crystal_hz=crystal_hz,
                              areas_wait=areas_wait, late_latch=late_latch, tolerant=tolerant,
                              write_cycle_ns=self._write_cycle_ns(fast_converter))
        self._model = self._core.panel_new(config, *self._callbacks)
        weakref.finalize(self, self._core.panel_free, self._model)

    def _write_cycle_ns(self, fast_converter):
        if self.bus == "spi16":
            return FAST_CONVERTER_CYCLE_NS if fast_converter else CONVERTER_CYCLE_NS
        if (self.module.chip, self.bus) == ("ili9488", "spi4"):
            return ILI9488_4_LINE_CYCLE_NS
        return self.module.write_cycle_ns

    def _config(self, wired, **options):
        module = self.module
        kind, _, width = ("spi3" if self.bus == "dpi" else self.bus).partition("-")
        kind = "8080" if kind == "smi" else kind
        if self.glass.height > 1024:
            raise ValueError("no modelled chip drives more than 1024 lines")
        return native.Config(
            chip=native.CHIPS.index(module.chip), bus=native.BUSES.index(kind),
            bus_width=16 if kind == "spi16" else int(width or 8), has_sdo=module.has_sdo,
            wired=sum(1 << bit for bit, pin in enumerate(native.PINS) if pin in wired),
            start_column=module.syncs[0], total_columns=module.syncs[1],
            total_lines=module.syncs[2], **dataclasses.asdict(self.glass), **options)

    def _violated(self, rule, time_ns, detail):
        self._tally[rule] += 1
        if self._tally[rule] <= KEPT_PER_RULE:
            found = self.slips if rule == b"slip" else self.violations
            found.append(Violation(rule.decode(), time_ns, detail.decode()))

    def _pin_changed(self, pin, time_ns, level):
        self.events.append(Event(time_ns, native.PINS[pin], level))

    def _state(self):
        state = native.State()
        self._core.panel_state(self._model, state)
        return state

    def feed(self, data):
        """Takes more of the trace. It may end inside a record."""
        data = self._unread + bytes(data)
        self._unread = data[self._core.trace_feed(self._model, data, len(data), self._until):]

    @contextlib.contextmanager
    def paused(self):
        """Holds back what is fed, so that wait_until() can step through it afterwards."""
        self._until = 0
        try:
            yield self
        finally:
            self._until = FOREVER
            self.feed(b"")

    def wait_until(self, time_ns):
        """Decodes what was held back up to this time, and lets the scan run on to it."""
        if self._until != FOREVER:
            self._until = time_ns
            self.feed(b"")
        self._core.scan_wait(self._model, time_ns)

    # The picture

    def picture(self):
        """What the glass shows from the next scan on, in its own axes.

        While the chip is stopped that is black, or white on lit glass that is normally white.
        """
        picture = np.empty((self.glass.height, self.glass.width, 3), np.uint8)
        self._core.panel_render(self._model, picture.ctypes.data)
        return picture

    def save_png(self, path, rotation=0):
        Image.fromarray(np.rot90(self.picture(), rotation // 90)).save(path)

    def expected(self, image, rotation=0, format=None):
        """What picture() must be when an upright image is shown on the panel as mounted."""
        format = format or self.format
        if not format:
            raise AssertionError("the chip is not set to a format that this bus carries")
        return np.ascontiguousarray(np.rot90(on_the_wire(image, format), -rotation // 90))

    def shows(self, image, rotation=0, format=None):
        return bool(format or self.format) and np.array_equal(
            self.picture(), self.expected(image, rotation, format))

    def assert_shows(self, image, rotation=0, format=None):
        assert_same_picture(self.picture(), self.expected(image, rotation, format))

    # The rules

    def rules_broken(self):
        return {violation.rule for violation in self.violations}

    def assert_clean(self, allow=()):
        if set(allow) - set(RULES):
            raise ValueError(f"no such rule: {set(allow) - set(RULES)}")
        broken = [f"{each.time_ns / 1e9:.6f} {each.rule}: {each.detail}"
                  for each in self.violations if each.rule not in allow]
        if broken:
            raise AssertionError("\n".join([f"{self.name} on {self.bus}:", *broken[:12]]))

    def clear_violations(self):
        self.violations.clear()
        self.slips.clear()
        self._tally.clear()

    def assert_module_init(self, ignore=()):
        """The module's own values were sent, and its wait after 11h was kept."""
        commands = self.commands
        sent = {command.code: command.params for command in commands}
        for code, values in self.module.init.items():
            if code not in ignore and sent.get(code) != values:
                got = sent[code].hex(" ") if code in sent else "never sent"
                raise AssertionError(f"{code:02X}h: {got}; the sheet says {values.hex(' ')}")
        for command, following in zip(commands, commands[1:]):
            waited_ms = (following.time_ns - command.time_ns) / 1e6
            if command.code == 0x11 and waited_ms < self.module.wake_ms:
                raise AssertionError(f"{following.code:02X}h comes {waited_ms:.1f} ms after 11h; "
                                     f"the sheet waits {self.module.wake_ms}")

    # The chip's state

    powered = state_flag("powered")
    awake = state_flag("awake")
    display_on = state_flag("on")
    inverted = state_flag("inverted")
    lit = state_flag("lit")
    te_on = state_flag("te_on")

    @property
    def format(self):
        return (self._state().format or b"").decode() or None

    @property
    def refresh_hz(self):
        return self._state().refresh_hz

    @property
    def scroll_start(self):
        return self._state().scroll_start

    def register(self, code):
        params = ctypes.create_string_buffer(native.MAX_PARAMS)
        length = self._core.panel_register(self._model, code, params)
        return params.raw[:length]

    @property
    def commands(self):
        """Every command so far, except NOPs."""
        state = self._state()
        return [Command(each.time, each.code, bytes(each.params)[:each.count], each.pixels)
                for each in state.log[:state.logged]]

    def counters(self):
        """On the 8080 bus, busy_ns counts each cycle at the datasheet's shortest."""
        counters = self._state().counters
        return Counters(counters.bits // 8,
                        *(getattr(counters, name) for name in Counters._fields[1:]))

    @property
    def dpi(self):
        function, signals = self.register(0xb6)[0], self.register(0xb0)[0]
        return Dpi(function & 0x30 == 0x30, bool(function & 0x80), bool(function & 0x40),
                   {5: 16, 6: 18}.get(self.register(0x3a)[0] >> 4 & 7, 0),
                   *(bool(signals & bit) for bit in (8, 4, 2, 1)), *self.register(0xb5))

    # Frames in time

    def watch(self, images, rotation=0, format=None):
        """Looks out for these frames in all that is fed from now on."""
        pictures = (self.expected(image, rotation, format) for image in images)
        self._watched = [self._hash(picture) for picture in pictures]
        hashes = np.array(self._watched, np.uint64)
        self._core.scan_watch(self._model, hashes.ctypes.data, len(hashes))

    @contextlib.contextmanager
    def filming(self, rotation=0):
        """Gives a list that gains each whole Refresh, upright, as the scan drew it row by row.

        Refreshes that repeat the one before share its picture.
        """
        film, shape = [], (self.glass.height, self.glass.width, 3)
        last = picture = None

        @native.OnRefresh
        def take(end_ns, address):
            nonlocal last, picture
            drawn = ctypes.string_at(address, math.prod(shape))
            if drawn != last:
                last = drawn
                picture = np.rot90(np.frombuffer(drawn, np.uint8).reshape(shape), rotation // 90)
            film.append(Refresh(end_ns, picture))

        self._core.scan_film(self._model, take)
        self.watch([])
        try:
            yield film
        finally:
            self._core.scan_film(self._model, None)

    def _hash(self, picture):
        if picture.shape[:2] != (self.glass.height, self.glass.width):
            raise ValueError("the frame is not the size of the glass")
        return self._core.scan_hash(self._model, picture.ctypes.data)

    def sightings(self):
        """(time_ns, index) for each time that the glass came to hold a watched frame."""
        return self._indexed(self._state().held)

    def refreshes(self):
        """(end_ns, index) of the frame that each refresh showed; None if it showed none whole."""
        return self._indexed(self._state().refreshes)

    def _indexed(self, sightings):
        first = {value: index for index, value in reversed(list(enumerate(self._watched)))}
        return [(time_ns, first.get(value)) for time_ns, value in sightings.pairs()]

    def shown_at(self):
        """When the glass first held each watched frame, in their order; None if it never did."""
        held, times, at = self._state().held.pairs(), [], 0
        for wanted in self._watched:
            found = next((i for i in range(at, len(held)) if held[i][1] == wanted), None)
            times.append(None if found is None else held[found][0])
            at = at if found is None else found
        return times

    def torn_refreshes(self):
        """The end times of the refreshes that mixed frames, once the glass has held one."""
        return [time_ns for time_ns, frame in self.refreshes() if frame is None]
