# SPDX-License-Identifier: GPL-2.0-only
"""QEMU as a real SoC: the agent is on a serial port, and each register write is logged."""
import time

from board import build
from board.image import kernel_image
from board.machine import SHARED_OFFSET, Qemu

from .mailbox import Mailbox
from .registers import TRACE_EVENT, RegisterLog

BOOT_SECONDS = 600


class SocMachine(Qemu):
    def __init__(self, name, soc, kernel, specs):
        super().__init__(soc.memory_mb)
        self._name, self._soc, self._kernel, self._specs = name, soc, kernel, specs
        self.mailbox = Mailbox(soc.ram_address + SHARED_OFFSET)

    def start(self, folder, cmdline):
        """folder holds board.dtb and initramfs."""
        soc = self._soc
        self.ring = RegisterLog(soc.registers, self._specs)
        self._launch(folder, self.mailbox.size, [
            *self._bare_command(self._kernel, build.recent_qemu()), "-M", self._name,
            "-kernel", kernel_image(self._kernel, soc.ram_address),
            "-append", f"{cmdline} console={soc.console} AGENT_PORT={soc.agent_port}",
            "-serial", "chardev:agent", "-serial", f"file:{folder / 'console.log'}",
            # On the host's clock, a busy host makes the SPI drivers time out.
            "-icount", "shift=2,sleep=off",
            "-trace", TRACE_EVENT, "-D", f"/proc/self/fd/{self.ring.fd}"], [self.ring.fd])
        self.qmp("qmp_capabilities")
        self._receive(1, time.monotonic() + BOOT_SECONDS)

    def execute(self, script, timeout):
        reply = super().execute(script, timeout)
        self.ring.forget()
        return reply
