# SPDX-License-Identifier: GPL-2.0-only
"""Plays workloads on one panel of a running board, and takes the figures."""
import collections
import json
import re
import shlex
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from board import pictures
from board.probes import MOUNT_TRACING, TRACING
from board.spec import SOCKET_PINS

from .bounds import Bounds, frame_bounds
from .rigs import FBTFT, MOTION, OURS, PEER
from .workloads import REGIONS, WORKLOADS, block

AWKWARD_FRAMES = 39
# The peer sends every frame whole, so a few tell as much as many.
PEER_MOTION_FRAMES = 6
# Longer than the two frames that may still be due on the slowest wire.
DRAIN_MS = 700
IDLE_SECONDS = 10
MAPPED_SECONDS = 3
GET_SCANLINE = 0x45
CS_LINE = SOCKET_PINS.index("cs")
PLAYER = Path(__file__).with_name("play.c")


@dataclass
class Figures:
    frames: int
    shown: int
    rate: float
    bytes: float
    windows: float
    refresh_hz: float
    cpu_ms: float = 0
    # On 8080, were each cycle as short as the chip allows
    limit: float = 0
    bounds: Bounds = None
    # The largest update in whole frames, and the worst in the plain sender's bytes
    largest: float = 0
    over_plain: float = 0
    # With interlacing, the updates' time from the last frame's first field to the exact picture
    settling: float = 0
    # The refreshes that mixed two frames, and the part of the time that went on 45h
    torn: int = 0
    scan_share: float = 0


def fields(frames):
    """Each frame's alternate rows or columns, singly or in pairs, among the frame before's."""
    return [np.where(lines // stripe % 2 == parity, new, old)
            for lines in np.indices((*frames[0].shape[:2], 1))[:2]
            for stripe in (1, 2) for parity in (0, 1)
            for old, new in zip(frames, frames[1:])]


def field_arrivals(sightings, count):
    """When the glass first held each frame but the first, whole or as one of its fields()."""
    first = {(index - 1) % count: time for time, index in reversed(sightings) if index}
    return [first.get(frame) for frame in range(count)]


def scan_share(panel, start_ns, end_ns):
    """The part of this time for which the chip was selected to answer 45h."""
    edges = [time for time, line, _ in panel.board.line_changes(panel.name) if line == CS_LINE]
    after = np.searchsorted(edges, [
        command.time_ns for command in panel.model.commands
        if command.code == GET_SCANLINE and start_ns <= command.time_ns <= end_ns])
    return sum(edges[at] - edges[at - 1] for at in after) / (end_ns - start_ns)


def show_cursor(board, shown):
    """A program that draws on the console's fbdev hides the cursor first."""
    board.run(rf"printf '\033[?25{'h' if shown else 'l'}' >/dev/tty1")


class Player:
    """Runs play.c on a bound panel."""

    def __init__(self, board, rig, driver):
        self.board, self.rig, self.driver = board, rig, driver
        self.panel = board[rig.label(driver)]
        self.on_fbdev = driver == FBTFT or (driver, rig.peer) == (PEER, "fbtft")
        self.program = board.compile(PLAYER)

    def frames(self, workload):
        count = AWKWARD_FRAMES if workload == "awkward" else self.rig.frames
        if self.driver == PEER and workload in MOTION:
            count = PEER_MOTION_FRAMES
        props = dict(self.rig.altered_by)
        size = (props["scaled-width"], props["scaled-height"]) if "scaled-width" in props else None
        return WORKLOADS[workload](*size or self.panel.size, count + 1)

    def put(self, frames, format):
        return self.board.put("frames", b"".join(pictures.pack(frame, format).tobytes()
                                                 for frame in frames))

    def run(self, frames, *steps):
        """Shows frame 0 and takes the steps. Returns the numbers that each mark printed."""
        path = self.put(frames, "rgb565" if self.on_fbdev else "xrgb8888")
        if self.on_fbdev:
            start = [f"fbdev={self.panel.fb}", f"load={path}", "write=0"]
        else:
            # Mainline sends its first frame before it has set the panel up, so flip it again.
            start = [f"card={self.panel.card}", f"load={path}", "buffers", "modeset=0", "flip=0"]
        output = self.board.run(shlex.join([self.program, *start, f"sleep={DRAIN_MS}", *steps]))
        return {name: [int(number) for number in numbers]
                for name, *numbers in map(str.split, output.splitlines())}

    def play(self, frames, drawing_ms=0):
        action = "write" if self.on_fbdev else "flip"
        return self.run(frames, f"drawing={drawing_ms}", "mark=start",
                        f"{action}=1-{len(frames) - 1}",
                        f"sleep={DRAIN_MS}", "mark=end", "sleep=50", "mark=again",
                        f"sleep={DRAIN_MS}", "mark=idle")

    def watch_altered(self, workload):
        """The model cannot know such frames, so flip events count, and the last must be close."""
        frames, model = self.frames(workload), self.panel.model
        count = len(frames) - 1
        with model.paused():
            marks = self.play(frames)
            self.panel.model.wait_until(marks["start"][0])
            before, refresh_hz = model.counters(), model.refresh_hz
            model.wait_until(marks["end"][0])
            spent = model.counters() - before
            shown = np.rot90(model.picture(), self.rig.rotation // 90)
        model.assert_clean()
        assert abs(shown - pictures.scaled_to_fit(frames[-1], *self.panel.size)).max() <= 255 / 15
        rate = (count - 1) * 1e9 / (marks["events"][1] - marks["events"][0])
        return Figures(count, 1, rate, spent.bytes / count, spent.windows / count, refresh_hz)

    def watch(self, workload, drawing_ms=0):
        """The pass with the wire logged: what the glass showed, when, and for how many bytes."""
        if self.rig.altered_by:
            return self.watch_altered(workload)
        frames, model, rotation = self.frames(workload), self.panel.model, self.rig.rotation
        interlaced, count = self.rig.option == "interlace", len(frames) - 1
        with model.paused():
            marks = self.play(frames, drawing_ms)
            self.panel.model.wait_until(marks["start"][0])
            model.assert_shows(frames[0], rotation)
            model.watch(frames + (fields(frames) if interlaced else []), rotation)
            before, logged, refresh_hz = model.counters(), len(model.commands), model.refresh_hz
            model.wait_until(marks["end"][0])
            model.assert_shows(frames[-1], rotation)
            spent, exact = model.counters() - before, model.shown_at()[1:count + 1]
            commands, torn = model.commands[logged:], len(model.torn_refreshes())
        if self.driver == OURS:
            model.assert_clean()

        arrivals = field_arrivals(model.sightings(), count) if interlaced else exact
        times = [time for time in arrivals if time is not None]
        if workload == "unchanged":
            rate = (count - 1) * 1e9 / (marks["events"][1] - marks["events"][0])
        else:
            # The first flip comes at any point of a refresh, and the rest after a vblank.
            rate = 1e9 / np.diff(times[1:]).mean()
        figures = Figures(count, len(times), rate, spent.bytes / count, spent.windows / count,
                          refresh_hz, limit=count * 1e9 / max(spent.busy_ns, 1), torn=torn)
        if self.rig.option == "scan-sync":
            figures.scan_share = scan_share(self.panel, marks["start"][0], times[-1])
        if interlaced:
            figures.settling = (exact[-1] - times[-1]) * rate / 1e9
        elif self.driver == OURS and self.rig.hz:
            self.weigh(figures, frames, REGIONS.get(workload), self.sizes(commands, times))
        return figures

    def sizes(self, commands, arrivals):
        """The bytes that led up to each arrival, without padding."""
        wire = self.rig.wire
        words = np.bincount(
            np.searchsorted(arrivals, [command.time_ns for command in commands]),
            [1 + len(command.params) + wire.pixel_words * command.pixels for command in commands],
            minlength=len(arrivals))
        return words[:len(arrivals)] * wire.word_bytes

    def weigh(self, figures, frames, region, sizes):
        """Holds the bytes against what the pictures call for."""
        wire, (width, height) = self.rig.wire, self.panel.size
        each = frame_bounds(frames, region, self.rig.rotation, wire)
        figures.bounds = Bounds(*np.mean(each, axis=0))
        figures.largest = max(sizes) / (width * height * wire.pixel_words * wire.word_bytes)
        figures.over_plain = max(size / max(bound.plain, 1) for size, bound in
                                 [*zip(sizes, each), (figures.bytes, figures.bounds)])

    def time(self, workload, figures):
        """The pass without logging, for the CPU time."""
        marks = self.play(self.frames(workload))
        # An idle stretch as long as the wait for the wire cancels that wait's cost.
        busy = marks["end"][1] - marks["start"][1] - (marks["idle"][1] - marks["again"][1])
        figures.cpu_ms = busy / 1e6 / figures.frames
        if self.rig.on_gpios:
            # On GPIOs the CPU is the wire, and logging would slow it.
            figures.rate = min(1000 / figures.cpu_ms, figures.refresh_hz) * (
                figures.shown / figures.frames)

    def idle(self):
        """Bytes and CPU microseconds a second, for the whole guest, with a still picture."""
        model = self.panel.model
        with model.paused():
            marks = self.run(self.frames("unchanged")[:1], "mark=start",
                             f"sleep={IDLE_SECONDS * 1000}", "mark=end")
            self.panel.model.wait_until(marks["start"][0])
            before = model.counters()
            model.wait_until(marks["end"][0])
            spent = model.counters() - before
        return {"bytes": spent.bytes / IDLE_SECONDS, "pixels": spent.pixels,
                "cpu_us": (marks["end"][1] - marks["start"][1]) / 1e3 / IDLE_SECONDS}

    def dirty_ms(self, count):
        """How long so many DirtyFB calls of 8x8 pixels keep their caller."""
        nanoseconds, = self.run(self.frames("noise")[:1], f"dirty={count}")["dirty"]
        return nanoseconds / 1e6

    def mapped_rate(self):
        """The frames a second that reach the glass, of the 60 drawn through a mapping of fbdev."""
        frames = block(*self.panel.size, 1 + 60 * MAPPED_SECONDS)
        path = self.put(frames, "rgb565")
        start = [self.program, f"fbdev={self.panel.fb}", f"load={path}"]
        show_cursor(self.board, False)
        self.board.run(shlex.join([*start, "paint=0", f"sleep={DRAIN_MS}"]))
        self.panel.model.watch(frames)
        self.board.run(shlex.join([*start, f"paint=1-{len(frames) - 1}", f"sleep={DRAIN_MS}"]))
        self.panel.assert_shows(frames[-1])
        times = [time for time in self.panel.model.shown_at()[1:] if time is not None]
        return 1e9 / np.diff(times).mean()

    def memory(self):
        """The driver's buffers, and each function that allocates once a frame or more."""
        frames = self.frames("dashboard")
        self.board.run(f"{MOUNT_TRACING}; "
                       f"cd {TRACING}; echo 0 >tracing_on; echo 8192 >buffer_size_kb; echo >trace; "
                       "echo kmem:kmalloc kmem:kmem_cache_alloc >set_event")
        self.run(frames, f"run=echo 1 >{TRACING}/tracing_on", f"flip=1-{10 * len(frames)}",
                 f"run=echo 0 >{TRACING}/tracing_on")
        sites = self.board.run(f"cd {TRACING}; grep -o 'call_site=[^=]*' trace; echo >set_event")
        counts = collections.Counter(re.findall(r"call_site=([\w.]+)\S*(?: \[(\w+)\])?", sites))
        return {"buffer_bytes": self.panel.statistics()["buffer_bytes"],
                "allocations": [[function, module, count / (10 * len(frames))]
                                for (function, module), count in sorted(counts.items())
                                if count >= 5 * len(frames)]}

    def tfttest(self, workload, count=60):
        """Rate and bytes a frame by `tfttest bench`, then by the model. For 4-line RGB565."""
        width, height = self.panel.size
        # With noise in fbdev, its return at the end is one window whatever the workload.
        show_cursor(self.board, False)
        self.board.run(f"head -c {2 * width * height} /dev/urandom >{self.panel.fb}")
        self.panel.settle()
        logged = len(self.panel.model.commands)
        output = self.board.run(f"tfttest bench {workload} -d {self.panel.card} --frames {count} "
                                "--json 2>/dev/null")
        told, = json.loads(output)["workloads"]
        self.panel.settle()
        updates, previous = [], 0
        for command in self.panel.model.commands[logged:]:
            if command.code in (0x2a, 0x2b, 0x2c, 0x37, 0x3c):
                # The windows of one small update follow each other closely.
                if command.time_ns - previous > 8e6:
                    updates.append([command.time_ns, 0])
                updates[-1][1] += 1 + len(command.params) + 2 * command.pixels
                previous = command.time_ns
        # The last update is the return of fbdev's picture.
        starts, sizes = zip(*updates[-count - 1:-1])
        return {"rate": [told["frames_per_second"], (count - 1) * 1e9 / (starts[-1] - starts[0])],
                "bytes": [told["bytes_per_frame"], sum(sizes) / count]}
