# SPDX-License-Identifier: GPL-2.0-only
"""The host's end of guest/kmsclient. Images are HxWx3 arrays; clips are (x, y, width, height)."""
import itertools
import os
from typing import NamedTuple

from . import pictures

FOURCC = {"rgb565": b"RG16", "xrgb8888": b"XR24", "argb8888": b"AR24"}


class Mode(NamedTuple):
    width: int
    height: int
    width_mm: int
    height_mm: int
    clock_khz: int
    htotal: int
    vtotal: int

    @property
    def refresh_hz(self):
        return self.clock_khz * 1000 / (self.htotal * self.vtotal)


class Buffer(NamedTuple):
    number: int
    format: str


class Flip(NamedTuple):
    """When the commit was made, the time in its event, and when the event was read."""
    submit_ns: int
    event_ns: int
    done_ns: int


class Vblank(NamedTuple):
    """Its number, the time that the kernel gives it, and when the wait for it ended."""
    sequence: int
    time_ns: int
    done_ns: int


def words(*items):
    return " ".join(map(str, items))


class Client:
    """A DRM master in the guest. A call that the kernel refuses raises OSError."""

    def __init__(self, board, card=None, mode=0):
        self._board, self._socket = board, board.unique("/run/kms")
        self._numbers, self._shown = itertools.count(), None
        self._pending, self._files = [], []
        self.pid = int(board.run(f"kmsclient serve {self._socket}"))
        if card:
            self.mode = Mode(*self._send(f"open {card} {mode}")[0])

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.kill()

    def kill(self):
        """Ends the client without warning, and waits until its files are closed."""
        if self.pid:
            self._board.run(f"kill -KILL {self.pid}\n"
                            f"while [ -e /proc/{self.pid} ]; do usleep 2000; done")
        self.pid = None

    def _command(self, orders):
        orders, self._pending = [*self._pending, *orders], []
        return "\n".join([f"kmsclient send {self._socket} <<END", *orders, "END"])

    def _send(self, *orders):
        output = self._board.run(self._command(orders))
        while self._files:
            self._files.pop().unlink()
        lines = [line.split() for line in output.splitlines()]
        if lines[-1:] != [["end"]]:
            raise AssertionError(f"the client died: {output}")
        for first, *rest in lines:
            if first == "failed":
                raise OSError(int(rest[0]), f"{words(*rest[1:])}: {os.strerror(int(rest[0]))}")
        return [[int(word) for word in line] for line in lines[:-1]]

    def _patch(self, format, image, x, y):
        name, pixels = self._board.unique("frame"), pictures.pack(image, format)
        self._files.append(self._board.share / name)
        return words(self._board.put(name, pixels.tobytes()), x * pixels.itemsize, y,
                     pixels[0].nbytes, len(pixels))

    def _prepare(self, image, format, pitch, exporter):
        height, width = image.shape[:2]
        buffer = Buffer(next(self._numbers), format)
        self._pending += [
            words("buffer", buffer.number, int.from_bytes(FOURCC[format], "little"), width, height,
                  pitch or 0, exporter or ""),
            words("draw", buffer.number, self._patch(format, image, 0, 0))]
        return buffer

    def buffer(self, image, format="xrgb8888", pitch=None, exporter=None):
        """A framebuffer of the image's size. exporter: another card, which allocates it."""
        buffer = self._prepare(image, format, pitch, exporter)
        self._send()
        return buffer

    def draw(self, buffer, image, x=0, y=0):
        self._send(words("draw", buffer.number, self._patch(buffer.format, image, x, y)))

    def lend(self, buffer, importer=None):
        """Exports the buffer, and has another card import it, as Mesa has a GPU do."""
        self._send(words("lend", buffer.number, importer or ""))

    def free(self, buffer):
        self._send(f"free {buffer.number}")

    @staticmethod
    def _flips(buffers, damage, pan):
        return [words("flip", buffer.number, *pan, *itertools.chain(*damage))
                for buffer in ([buffers] if isinstance(buffers, Buffer) else buffers)]

    def flip(self, buffers, damage=(), pan=(0, 0), draw_ms=0):
        """Flips to each buffer, draw_ms after the last flip's event. The first sets a mode."""
        pause = [f"nap {draw_ms * 1000}"] if draw_ms else []
        return [Flip(*times) for times in self._send(*(
            order for flip in self._flips(buffers, damage, pan) for order in (*pause, flip)))]

    def start_flipping(self, buffers, damage=(), pan=(0, 0)):
        """As flip(), in the background. Returns the Job, whose output has a line for each flip."""
        return self._board.start(self._command(self._flips(buffers, damage, pan)))

    def show(self, image, format="xrgb8888", damage=(), pitch=None, pan=(0, 0), exporter=None):
        """Flips to a new buffer with this image, and frees that of the last call."""
        buffer = self._prepare(image, format, pitch, exporter)
        stale, self._shown = self._shown, buffer
        return Flip(*self._send(*self._flips(buffer, damage, pan),
                                *([f"free {stale.number}"] if stale else []))[0])

    def dirty(self, buffer, clips=()):
        self._send(words("dirty", buffer.number, *itertools.chain(*clips)))

    def dirty_each(self, buffer, clips):
        """One DirtyFB call for each clip. Returns how many nanoseconds they took together."""
        (start,), (end,) = self._send(
            "time", *(words("dirty", buffer.number, *clip) for clip in clips), "time")
        return end - start

    def commit(self, **objects):
        """A blocking commit, as in commit(crtc={"ACTIVE": 0}). Bytes become a blob."""
        self._send(*(
            words("blob", kind, name, self._board.put(self._board.unique("blob"), value))
            if isinstance(value, bytes) else words("set", kind, name, value)
            for kind, properties in objects.items() for name, value in properties.items()),
            "commit")

    def vblanks(self, count, order="vblank"):
        """Waits for so many, one by one. order: "vblank", or "sequence" for the newer ioctls."""
        return [Vblank(*each) for each in self._send(*[f"{order} 1"] * count)]

    def dpms(self, on):
        self._send(f"dpms {int(on)}")

    def fb_draw(self, device, format, image, x, y):
        self._send(words("fbdraw", device, self._patch(format, image, x, y)))

    def fb_vsyncs(self, device, count):
        """The times at which so many FBIO_WAITFORVSYNC calls returned."""
        return [time for time, in self._send(*[f"fbvsync {device}"] * count)]

    def fb_ask(self, device, bits, pages, shown=0):
        """Asks for a depth and a number of pages, pans to one, and returns what it got of both."""
        return tuple(self._send(words("fbask", device, bits, pages, shown))[0])
