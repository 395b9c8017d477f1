# SPDX-License-Identifier: GPL-2.0-only
"""One boot of a real SoC. It is used as the emulated board is, but has none of its controls."""
import itertools
import tempfile
from pathlib import Path

from board import Board, build, rootfs
from board.board import BACKLIGHT_MODULES, CMDLINE
from board.cache import TOP
from board.mounted import MountedPanel

from . import smi, tree
from .catalog import SOCS
from .machine import SocMachine

GUEST = Path(__file__).parent / "guest"
QUIET_MS, MOST_WAITS = 200, 100


class SocPanel(MountedPanel):
    @property
    def sysfs(self):
        if self.spec.on_spi:
            return f"/sys/bus/spi/devices/spi0.{self.spec.cs}"
        if self.spec.on_smi:
            return f"/sys/bus/platform/devices/{smi.STAND_IN_ADDRESS:x}.display"
        return "/sys/bus/platform/devices/display-8080"

    def settle(self, quiet_ms=0):
        socket = self._machine.ring.sockets[self.spec.channel]
        for _ in range(MOST_WAITS):
            before = socket.activity
            self.board.sleep((quiet_ms or QUIET_MS) / 1000)
            if socket.activity == before:
                return
        raise AssertionError(f"the pins of {self.name} never came to rest")


class SocBoard(Board):
    """name is one of SOCS. Each Spec's node comes from its shipped Raspberry Pi overlay."""

    def __init__(self, name, specs, coldplug=False):
        soc = SOCS[name]
        for channel, spec in enumerate(specs):
            spec.channel = channel
        self.kernel = build.kernel(soc.kernel)
        self.log, self.now_ns = [], 0
        self._numbers = itertools.count()
        self._machine = SocMachine(name, soc, self.kernel, specs)
        self._panels = {spec.name: SocPanel(self, spec, self._machine) for spec in specs}

        ours = sorted(self.kernel.build_drivers().glob("*.ko"))
        helpers = []
        if any(spec.on_smi for spec in specs):
            helpers += self.kernel.build_folder(TOP / "tests/harness/board/module").glob("*.ko")
        modules = rootfs.module_tree(self.kernel, helpers + ours, soc.host_modules,
                                     BACKLIGHT_MODULES)
        files = {"/init": GUEST / "init.sh", "/bin/mailbox": build.program(GUEST / "mailbox.c"),
                 **rootfs.firmware_files(specs)}

        self.folder = Path(tempfile.mkdtemp(prefix="tftdrm-soc-"))
        self.share = self.folder / "share"
        try:
            self.share.mkdir()
            (self.folder / "board.dtb").write_bytes(
                tree.blob(name, self.kernel, self._machine.mailbox, specs))
            (self.folder / "initramfs").write_bytes(rootfs.initramfs(modules, files))
            self._machine.start(self.folder, CMDLINE)
            self._machine.ring.header.spi_input_hz = int(self.run(
                f"modprobe -a {' '.join(soc.host_modules)} &&"
                f" cat /sys/kernel/debug/clk/{soc.spi_input_clock}/clk_rate"))
            self._load(helpers, ours, coldplug)
        except BaseException:
            self.close()
            raise

    @property
    def registers(self):
        """What follows the writes to the SoC's registers."""
        return self._machine.ring.registers

    def put(self, name, content):
        self._machine.mailbox.post(name, rootfs.content_of(content))
        return super().put(name, content)

    def run(self, script, check=True, timeout=600):
        """Also brings /share up to date: the guest's before, and the host's after."""
        mailbox, memory = self._machine.mailbox, self._machine.memory
        if unpack := mailbox.send(memory):
            super().run(unpack)
        output = super().run(script, check, timeout)
        if super().run(mailbox.collect_script):
            mailbox.receive(memory, self.share)
        return output
