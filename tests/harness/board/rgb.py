# SPDX-License-Identifier: GPL-2.0-only
"""Many RGB modules on one board, each behind a display controller that makes no pixels."""
import json
from pathlib import Path

from .board import Board
from .parts import Gpio, Supply, node
from .refusal import FILE_LOADED, sole_refusal
from .spec import Spec

CLOCK, BACKLIGHT, UD, RL = range(4)
RAILS = ("vcc", "vgl", "avdd", "vgh", "vcom", "gamma")
DEVICES = "/sys/devices/platform"

# DRM_MODE_FLAG_*, DRM_BUS_FLAG_* and enum drm_panel_orientation
PHSYNC, NHSYNC, PVSYNC, NVSYNC = 1, 2, 4, 8
DE_LOW, DE_HIGH, DRIVE_POSEDGE, DRIVE_NEGEDGE = 1, 2, 4 | 64, 8 | 128
UNKNOWN, NORMAL, BOTTOM_UP, LEFT_UP, RIGHT_UP = range(-1, 4)


def timing(clock_hz, across, down, **changes):
    """A panel-timing. An axis is (active, front porch, sync, back porch); _ in a name is -."""
    names = ("active", "front-porch", "sync-len", "back-porch")
    return node("panel-timing", {
        "clock-frequency": clock_hz,
        **{f"h{name}": value for name, value in zip(names, across)},
        **{f"v{name}": value for name, value in zip(names, down)},
        **{name.replace("_", "-"): value for name, value in changes.items()}})


def _port(own, remote):
    return node("port", {}, node("endpoint", {"remote-endpoint": f"<&{remote}>"}, label=own))


class RgbModule:
    """A module, and the display controller that is connected to it."""

    def __init__(self, name, host=None):
        self.name, self.board, self.specs = name, None, []
        self.pins = Gpio(f"{name}_pins", log=True)
        self.parts = [self.pins]
        self.host = f"{DEVICES}/{name}-host"
        self.port = _port(f"{name}_in", f"{name}_out")
        self.source = node(f"{name}-host", {
            "compatible": '"tftdrm-test,dpi-host"', "clock-gpios": self.pin(CLOCK),
            **(host or {})}, _port(f"{name}_out", f"{name}_in"))

    def pin(self, line):
        return f"<&{self.pins.label} {line} 0>"

    def probe(self):
        """Whether the panel's driver took it. If so, its display controller is bound too."""
        return not self.board.run(f"""
            basename {self.sysfs} >{self.sysfs}/subsystem/drivers_probe
            [ -e {self.sysfs}/driver ] || exit 1
            basename {self.host} >{self.host}/subsystem/drivers_probe
            # That does not wait for a deferred probe that is under way.
            for i in $(seq 250); do [ -e {self.host}/active ] && exit; usleep 20000; done
            exit 1""", check=False).status

    def bind(self):
        assert self.probe(), "\n".join([
            self.board.run(f"ls {self.sysfs} {self.host}; cat /sys/kernel/debug/devices_deferred"),
            *self.board.log[-20:]])
        return self

    def unbind(self):
        self.board.run(f"basename {self.sysfs} >{self.sysfs}/driver/unbind")

    def switch(self, on):
        self.board.run(f"echo {int(on)} >{self.host}/active")

    @property
    def description(self):
        """What the panel has told its display controller."""
        return json.loads(self.board.run(f"cat {self.host}/panel"))

    @property
    def log(self):
        device = self.sysfs.rpartition("/")[2]
        return [line for line in self.board.log if f" {device}: " in line]

    def refusal(self):
        """The one line in which the driver refuses it."""
        assert not self.probe()
        return sole_refusal([line.partition(": ")[2] for line in self.log], FILE_LOADED)


class Wf102(RgbModule):
    def __init__(self, name, properties=None, children="", rails=(), scan_pins=False, port=True,
                 host=None):
        super().__init__(name, host)
        self.sysfs, self.rails, self._seen = f"{DEVICES}/{name}", rails, 0
        self.parts += [Supply(f"{name}_{rail}") for rail in rails]
        self.source = self.source * port + node(f"{name}-backlight", {
            "compatible": '"gpio-backlight"', "gpios": self.pin(BACKLIGHT),
        }, label=f"{name}_backlight") + node(name, {
            "compatible": '"winstar,wf102atiagdng0"',
            "backlight": f"<&{name}_backlight>",
            **{f"{rail}-supply": f"<&{name}_{rail}>" for rail in rails},
            "ud-gpios": scan_pins and self.pin(UD),
            "rl-gpios": scan_pins and self.pin(RL),
            **(properties or {})}, children + self.port * port)

    def changes(self):
        """(time_ns, name, level) of the rails and pins since the last call, in order."""
        names = {CLOCK: "clock", BACKLIGHT: "backlight", UD: "ud", RL: "rl"}
        changes = [(time_ns, names[line], level)
                   for time_ns, line, level in self.board.line_changes(self.pins.label)]
        changes += [(time_ns, rail, level) for rail in self.rails
                    for time_ns, _, level in self.board.line_changes(f"{self.name}_{rail}")]
        new, self._seen = sorted(changes)[self._seen:], len(changes)
        return new

    def steps(self):
        """The same as text, such as "+vcc -backlight"."""
        return " ".join("-+"[level] + name for _, name, level in self.changes())


class Wf35u(RgbModule):
    def __init__(self, name, properties=None, children="", **spec):
        super().__init__(name)
        self.specs = [Spec(name, "wf35u", "dpi", props=properties or {}, gpio=self.pins,
                           children=children + self.port,
                           **{"wired": "reset backlight power io", **spec})]

    @property
    def sysfs(self):
        return self.board[self.name].sysfs

    @property
    def model(self):
        return self.board[self.name].model


def assert_set_up_by_the_rules(model):
    """The model sees no DPI pixels, so its RAM counts as fresh two frames after 2Ch."""
    model.assert_clean(allow=["stale-backlight"])
    for event in model.events:
        if (event.name, event.level) == ("backlight", 1):
            last = [command for command in model.commands if command.time_ns < event.time_ns][-1]
            assert last.code == 0x2c and event.time_ns - last.time_ns >= 2e9 / 60


def boot(modules, specs=(), dts="", /, **options):
    """A Board with these RgbModules, and any further panels and source, none of them bound."""
    board = Board([*specs, *(spec for module in modules for spec in module.specs)],
                  parts=[part for module in modules for part in module.parts],
                  dts=node("/", {}, "".join(module.source for module in modules)) + dts,
                  module_dirs=[Path(__file__).parent / "dpi"], **options)
    for module in modules:
        module.board = board
    return board
