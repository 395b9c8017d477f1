# SPDX-License-Identifier: GPL-2.0-only
"""Seeded random operations, with the glass checked against what was drawn."""

import random

import numpy as np
import pytest

from board import Board, Spec, SpiHost, pictures
from debug.script import Script
from debug.support import DEBUG, NAMES, SMALL, TORN_TRANSFER, checked, scribbling, slow
from models import on_the_wire

BATCH = 250
FORMATS = ("xrgb8888", "argb8888", "rgb565")
# The rest run into the next operation while their frame is still on its way.
SHARE_CHECKED_AT_ONCE = 0.7
# The other clients let the vblank stop.
SHARE_WITH_WAITERS = 0.6
# A chip that resets by itself takes the rest of the stream for nonsense, under a lit backlight.
AFTER_AN_UPSET = ("reset-delay", "stale-backlight", "format", "window-overrun", *TORN_TRANSFER)


class Soak:
    """A client that does anything at any time, and knows what the panel should show."""

    def __init__(self, panel, seed, card=0):
        self.script, self.spec, self.random = Script(panel, card), panel.spec, random.Random(seed)
        self.width, self.height = panel.size
        self.script.bind()
        self.start_client()

    def noise(self, width, height):
        return pictures.noise(width, height, self.random.getrandbits(32))

    def scribble(self):
        """Changes a few rectangles of the image, and returns them."""
        clips = []
        for _ in range(self.random.randint(1, 4)):
            x, y = self.random.randrange(self.width), self.random.randrange(self.height)
            width = self.random.randint(1, min(self.width - x, self.random.choice((2, 9, 999))))
            height = self.random.randint(1, min(self.height - y, self.random.choice((2, 9, 999))))
            self.image[y:y + height, x:x + width] = self.noise(width, height)
            clips.append((x, y, width, height))
        return clips

    def padded(self):
        """The image as the framebuffer holds it, with a margin all round."""
        if self.format == "rgb565":
            self.image = on_the_wire(self.image, "r5g6b5")
        return np.pad(self.image, [(self.margin, self.margin)] * 2 + [(0, 0)], "wrap")

    def shifted(self, clips):
        return [(x + self.margin, y + self.margin, width, height) for x, y, width, height in clips]

    def flip(self, format=None, damage=(), margin=0):
        """Shows the image from a new framebuffer."""
        self.format, self.margin, stale = format or self.format, margin, self.buffer
        self.buffer = self.script.buffer(self.padded(), self.format)
        self.script.flip(self.buffer, self.shifted(damage), pan=(margin, margin))
        if stale:
            self.script.free(stale)

    def draw_in_place(self):
        clips = self.scribble()
        self.script.draw(self.buffer, self.padded())
        return self.shifted(clips)

    def start_client(self):
        self.script.open()
        if self.random.random() < SHARE_WITH_WAITERS:
            self.script.start_waiters()
        self.buffer = None
        self.new_frame()

    # The operations

    def new_frame(self):
        self.image = self.noise(self.width, self.height)
        self.flip(self.random.choice(FORMATS))

    def same_frame(self):
        self.script.flip(self.buffer, pan=(self.margin, self.margin))

    def sprites(self):
        self.scribble()
        self.flip()

    def damage_clips(self):
        self.flip(damage=self.scribble())

    def dirty_fb(self):
        self.script.dirty(self.buffer, self.draw_in_place())

    def scroll(self):
        rows = self.random.choice((-9, -1, 1, 2, 8))
        self.image = np.roll(self.image, rows, axis=0)
        uncovered = slice(0, rows) if rows > 0 else slice(rows, None)
        self.image[uncovered] = self.noise(self.width, abs(rows))
        self.flip()

    def pan(self):
        self.scribble()
        self.flip(self.random.choice(FORMATS), margin=self.random.randint(1, 7))

    def failed_transfer(self):
        if self.spec.on_spi:
            self.script.control(self.spec.host.label, "fail_at", self.random.randint(1, 12))
            self.script.allowed.update(TORN_TRANSFER)
        self.random.choice((self.sprites, self.scroll, self.new_frame))()

    def raw_window_command(self):
        self.script.add(f"write /sys/kernel/debug/dri/{self.script.card}/command 2a 00 01 00 02")
        self.sprites()

    def wait_for_vblank(self):
        self.script.add(self.random.choice(("vblank", "sequence")), self.random.randint(1, 3))

    def dpms(self):
        self.script.dpms(False)
        self.draw_in_place()
        self.script.dpms(True)

    def reset_then_dpms(self):
        self.script.control(self.spec.name, "upset", 1)
        self.script.allowed.update(AFTER_AN_UPSET)
        self.dpms()

    def restart_client(self):
        self.script.close()
        self.start_client()

    def rebind(self):
        self.script.close()
        self.script.unbind()
        self.script.bind()
        self.start_client()

    def unplug(self):
        self.script.unbind()
        self.script.close()
        self.script.bind()
        self.start_client()

    WEIGHTS = {new_frame: 8, same_frame: 5, sprites: 18, damage_clips: 15, dirty_fb: 15, scroll: 15,
               pan: 6, failed_transfer: 8, raw_window_command: 2, dpms: 3, reset_then_dpms: 1,
               restart_client: 3, rebind: 1, unplug: 1, wait_for_vblank: 6}

    def run(self, count):
        """Returns how many times it checked the glass."""
        script = self.script
        for operation in self.random.choices(list(self.WEIGHTS), self.WEIGHTS.values(), k=count):
            operation(self)
            if self.random.random() < SHARE_CHECKED_AT_ONCE:
                script.expect_picture(self.image)
                script.allowed &= set(TORN_TRANSFER)
        script.expect_picture(self.image)
        script.close()
        script.unbind()
        if self.spec.on_spi:
            script.control(self.spec.host.label, "fail_at", 0)
        script.run()
        return len(script.checks)


@pytest.mark.parametrize("name", [*NAMES, "tall"])
@pytest.mark.parametrize("count", [40, slow(2000)])
def test_glass_always_shows_what_was_drawn(board, name, count, record_property):
    record_property("checks", sum(
        Soak(board[name], seed=f"{name} {count} {start}").run(min(BATCH, count))
        for start in range(0, count, BATCH)))


@pytest.fixture(scope="module", params=[1, 2], ids=["one_cpu", "two_cpus"])
def shared_bus(request):
    host = SpiHost("shared_spi")
    specs = [Spec("neighbour", "ili9488", "spi4", glass=SMALL, host=host, cs=0),
             Spec("timer", "st7789v", "spi4", glass=SMALL, host=host, cs=1),
             Spec("te", "st7789v", "spi4", glass=SMALL, host=host, cs=2,
                  wired="reset backlight te"),
             Spec("scan_sync", "st7789v", "spi4", glass=SMALL, host=host, cs=3,
                  props={"scan-sync": True})]
    # On the instruction-count clock, two CPUs would only take turns.
    with checked(Board(specs, cpus=request.param, icount=request.param == 1, **DEBUG)) as board:
        board["neighbour"].bind()
        yield board


class SoakOnSharedBus(Soak):
    """A failed transfer might be the neighbour's."""
    WEIGHTS = {operation: weight for operation, weight in Soak.WEIGHTS.items()
               if operation is not Soak.failed_transfer}


@pytest.mark.slow
@pytest.mark.parametrize("name", ["timer", "te", "scan_sync"])
def test_every_source_of_vblank_beside_a_busy_neighbour(shared_bus, name, record_property):
    with scribbling(shared_bus, shared_bus["neighbour"]):
        record_property("checks", SoakOnSharedBus(shared_bus[name], seed=name, card=1).run(100))
