# SPDX-License-Identifier: GPL-2.0-only
"""A panel on a running board: its device in the guest, and its model on the host."""
import contextlib
import re

import numpy as np

from . import pictures
from .client import Client
from .parts import CONTROLS
from .touchscreen import MountedTouchscreen

STRIDE = "graphics/*/stride"


class MountedPanel:
    def __init__(self, board, spec, machine):
        self.board, self.spec, self.name, self.size = board, spec, spec.name, spec.size
        self.controls = f"{CONTROLS}/{spec.name}"
        self.touch = spec.touch and MountedTouchscreen(board, spec.touchscreen)
        self._machine, self._model, self._sysfs = machine, None, None

    # The device

    @property
    def sysfs(self):
        """The folder of the panel's bus device."""
        spec = self.spec
        if not self._sysfs:
            if spec.on_spi:
                pattern = f"{spec.host.label}/spi_master/*/spi*.{spec.cs}"
            elif path := self.board.node_path(spec.name):
                pattern = f"*{path[1:]}"
            elif spec.kind == "mmio":
                pattern = f"memory-bus/*.{spec.name}"
            elif spec.on_smi:
                pattern = f"{spec.name}_soc/*.{spec.name}"
            else:
                pattern = f"displays/displays:{spec.name}"
            self._sysfs = self.board.run(f"ls -d /sys/devices/platform/{pattern}").strip()
        return self._sysfs

    @property
    def device(self):
        return self.sysfs.rpartition("/")[2]

    @property
    def driver(self):
        """The name of the bound driver, or None."""
        link = self.board.run(f"readlink {self.sysfs}/driver", check=False)
        return link.strip().rpartition("/")[2] or None

    @property
    def card(self):
        return "/dev/dri/" + self.board.run(f"cd {self.sysfs}/drm && ls -d card*").strip()

    @property
    def fb(self):
        return "/dev/" + self.board.run(f"ls {self.sysfs}/graphics").strip()

    @property
    def node_source(self):
        return self.spec.node_source()

    def try_bind(self):
        """Probes the device, and tells whether a driver took it.

        The console goes to the first bound panel, and so lights it.
        """
        return not self.board.run(f"""
            echo {self.device} >{self.sysfs}/subsystem/drivers_probe
            [ -e {self.sysfs}/driver ]""", check=False).status

    def bind(self):
        if not self.try_bind():
            raise AssertionError("\n".join([f"no driver took {self.name}:", *self.log]))
        return self

    def unbind(self):
        self.board.run(f"echo {self.device} >{self.sysfs}/driver/unbind")

    @contextlib.contextmanager
    def bound(self):
        self.bind()
        try:
            yield self
        finally:
            self.unbind()

    @property
    def log(self):
        """The kernel's lines about this device."""
        about = re.compile(rf" {re.escape(self.device)}: ")
        return [line for line in self.board.log if about.search(line)]

    def statistics(self):
        lines = self.board.run(f"cd {self.sysfs}/counters && grep . *").split()
        return {name: int(value) for name, value in (line.split(":") for line in lines)}

    def attribute(self, name):
        return self.board.run(f"cat {self.sysfs}/{name}").strip()

    def client(self):
        return Client(self.board, self.card)

    @property
    def fb_format(self):
        return {"16": "rgb565", "32": "xrgb8888"}[self.attribute("graphics/*/bits_per_pixel")]

    def fb_draw(self, image, x=0, y=0):
        """Draws through a mapping of the fbdev device."""
        with Client(self.board) as client:
            client.fb_draw(self.fb, self.fb_format, image, x, y)

    def fb_write(self, image, y=0):
        """Writes whole rows to the fbdev device, with one write()."""
        pixels, stride = pictures.pack(image, self.fb_format), int(self.attribute(STRIDE))
        rows = np.pad(pixels, [(0, 0), (0, stride // pixels.itemsize - pixels.shape[1])])
        path = self.board.put(self.board.unique("rows"), rows.tobytes())
        self.board.run(f"dd status=none if={path} of={self.fb} ibs=4k obs={rows.nbytes} "
                       f"seek={y * stride} oflag=seek_bytes conv=notrunc")

    def blank(self, blanked=True):
        """Switches the display off or on, as an idle console does."""
        self.board.run(f"cd {self.sysfs}/graphics/fb* && echo {4 * blanked} >blank")

    def fb_picture(self):
        """What the fbdev device holds."""
        format, stride = self.fb_format, int(self.attribute(STRIDE))
        self.board.run(f"dd status=none if={self.fb} of=/share/fb.raw bs={stride * self.size[1]}")
        pixels = np.fromfile(self.board.share / "fb.raw", "<u2" if format == "rgb565" else "<u4")
        rows = pixels.reshape(-1, stride // pixels.itemsize)
        return pictures.unpack(rows[:self.size[1], :self.size[0]], format)

    # The glass

    def control(self, name, value=None):
        return self.board.control(self.name, name, value)

    def settle(self, quiet_ms=0):
        """Runs the guest until the panel's pins have been still for a while (200 ms)."""
        self.control("settle", quiet_ms)

    @property
    def model(self):
        """The models.Panel, fed with all that has crossed the wire so far."""
        self._model = self._model or self.spec.new_model()
        self._model.feed(self._machine.ring.take(self.spec.channel))
        return self._model

    def shows(self, image):
        return self.model.shows(image, self.spec.rotation, self.spec.format)

    def assert_shows(self, image, settle=True):
        """The glass holds this upright picture, at the depth of the wire."""
        if settle:
            self.settle()
        self.model.assert_shows(image, self.spec.rotation, self.spec.format)

    def mark(self, text):
        self.board.run(f"echo {text} >{self.controls}/mark")

    @property
    def marks(self):
        """(time_ns, text) of each write to the socket's mark control."""
        return list(self._machine.ring.marks[self.spec.channel])

    @property
    def spi_modes(self):
        """The SPI modes of all transfers so far."""
        return set(self._machine.ring.spi_modes[self.spec.channel])
