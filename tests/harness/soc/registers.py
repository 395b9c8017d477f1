# SPDX-License-Identifier: GPL-2.0-only
"""Follows QEMU's log of register writes. It stands where the emulated board has its Ring."""
import os
import re

from .header import Header
from .sockets import ParallelSocket, SerialSocket, Socket

TRACE_EVENT = "memory_region_ops_write"
WRITE = re.compile(rb" addr 0x(\w+) value 0x(\w+) ")
READ_BYTES = 4 << 20
SOCKETS = {"8080": ParallelSocket, "smi": Socket}


class RegisterLog:
    def __init__(self, registers, specs):
        self.sockets = [SOCKETS.get(spec.kind, SerialSocket)(spec) for spec in specs]
        self.header = Header(self.sockets)
        self.registers = registers(self.header)
        self._writers = {b"%x" % address: writer
                         for address, writer in self.registers.writers.items()}
        self.fd, self._position = os.memfd_create("registers"), 0

    def close(self):
        os.close(self.fd)

    def drain(self):
        """Decodes the whole lines that are there now."""
        end, writers = os.fstat(self.fd).st_size, self._writers
        while self._position < end:
            text = os.pread(self.fd, READ_BYTES, self._position)
            length = text.rfind(b"\n") + 1
            if not length:
                break
            self._position += length
            for address, value in WRITE.findall(text, 0, length):
                if writer := writers.get(address):
                    writer(int(value, 16))

    def forget(self):
        """Frees the log, while QEMU is stopped. QEMU goes on at its offset, past a hole."""
        os.ftruncate(self.fd, 0)

    def take(self, channel):
        return self.sockets[channel].take()
