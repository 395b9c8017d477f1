# SPDX-License-Identifier: GPL-2.0-only
"""Scripts for player/: many steps in one guest process, checked against the trace afterwards."""

import contextlib
import itertools
from typing import NamedTuple

from board import pictures
from board.board import CONTROLS
from board.client import FOURCC, Buffer, words
from debug.support import HERE, driver_of, is_off, new_picture

SCAN_SYNC_REST_MS = 600
# On the host's clock a debug kernel is slow, and finding the scan holds an update up for longer.
SCAN_SYNC_REAL_TIME_REST_MS = 2000


class Attempt(NamedTuple):
    nth: int
    hit: bool
    errno: int


def play(board, lines, pixels=b""):
    """Returns the attempts, and (index, time_ns) for each check."""
    output = board.run(words(board.compile(HERE / "player", ["libdrm"]),
                             board.put("script", "\n".join(lines)), board.put("pixels", pixels)),
                       timeout=3600)
    rows = [(kind, *map(int, numbers)) for kind, *numbers in map(str.split, output.splitlines())]
    return ([Attempt(*row[1:]) for row in rows if row[0] == "attempt"],
            [row[1:] for row in rows if row[0] == "check"])


class Script:
    """Steps for a panel, whose card's number is that of the panels that were bound before."""

    def __init__(self, panel, card=0):
        self.panel, self.board, self.card = panel, panel.board, card
        self.driver = f"{panel.sysfs}/subsystem/drivers/{driver_of(panel)}"
        self.lines, self.pixels, self.checks = [], bytearray(), []
        self.numbers = itertools.count()
        self.allowed = set()

    def add(self, *items):
        self.lines.append(words(*items))

    def control(self, label, name, value):
        self.add("write", f"{CONTROLS}/{label}/{name}", value)

    def bind(self):
        self.add("write", f"{self.driver}/bind", self.panel.device)

    def unbind(self):
        self.add("write", f"{self.driver}/unbind", self.panel.device)

    def blank(self):
        """Switches off the display that the console holds."""
        self.add("write", f"/sys/class/graphics/fb{self.card}/blank", 4)

    def attempt(self, nth, step):
        """Fails the nth allocation of a step. If the step fails too, skips on to done()."""
        step()
        self.lines[-1] = words("attempt", nth, self.lines[-1])

    def done(self):
        self.add("done")

    # A client

    def open(self):
        self.lines += ["client", f"open /dev/dri/card{self.card}"]

    def close(self):
        self.add("exit")

    @contextlib.contextmanager
    def client(self):
        self.open()
        yield
        self.close()

    def allocate(self, width, height, format="xrgb8888"):
        buffer = Buffer(next(self.numbers), format)
        self.add("buffer", buffer.number, int.from_bytes(FOURCC[format], "little"), width, height,
                 width * (2 if format == "rgb565" else 4))
        return buffer

    def draw(self, buffer, image):
        pixels = pictures.pack(image, buffer.format)
        self.add("draw", buffer.number, len(self.pixels), pixels[0].nbytes, len(pixels))
        self.pixels += pixels.tobytes()

    def buffer(self, image, format="xrgb8888"):
        buffer = self.allocate(image.shape[1], image.shape[0], format)
        self.draw(buffer, image)
        return buffer

    def flip(self, buffer, damage=(), pan=(0, 0)):
        self.add("flip", buffer.number, *pan, *itertools.chain(*damage))

    def dirty(self, buffer, clips):
        self.add("dirty", buffer.number, *itertools.chain(*clips))

    def free(self, buffer):
        self.add("free", buffer.number)

    def dpms(self, on, wait=True):
        self.add("dpms", int(on), *["nonblock"] * (not wait))

    def start_waiters(self):
        self.add("waiters", f"/dev/fb{self.card}")

    # Checks

    def _expect(self, check):
        self.add("check", len(self.checks))
        self.checks.append((check, set(self.allowed), len(self.lines)))

    def expect_picture(self, image):
        image, spec = image.copy(), self.panel.spec

        def check(model):
            model.assert_shows(image, spec.rotation, spec.format)
            assert model.lit

        # The pins never rest while the scan line is being read.
        if "scan-sync" in spec.props:
            self.add("sleep",
                     SCAN_SYNC_REST_MS if self.board.icount else SCAN_SYNC_REAL_TIME_REST_MS)
        else:
            self.control(self.panel.name, "settle", 0)
        self._expect(check)

    def expect_off(self):
        def check(model):
            assert is_off(model, self.panel.spec)

        self._expect(check)

    def expect_to_work(self):
        """A new client's picture is exact."""
        image = new_picture(self.panel)
        with self.client():
            self.flip(self.buffer(image))
            self.expect_picture(image)

    def run(self):
        """Plays the script and makes its checks. Returns its attempts."""
        model = self.panel.model
        with model.paused():
            attempts, checks = play(self.board, self.lines, self.pixels)
            assert self.panel.model is model, "reading it feeds it the trace"
            for index, time_ns in checks:
                self._check(model, index, time_ns)
        self._check_rules(model, self.allowed)
        return attempts

    @staticmethod
    def _check_rules(model, allowed):
        model.assert_clean(allowed)
        model.clear_violations()

    def _check(self, model, index, time_ns):
        check, allowed, line = self.checks[index]
        model.wait_until(time_ns)
        try:
            check(model)
            self._check_rules(model, allowed)
        except AssertionError as error:
            steps = "\n".join(self.lines[max(line - 25, 0):line])
            raise AssertionError(f"at {time_ns / 1e9:.6f} s, after\n{steps}\n{error}") from error
