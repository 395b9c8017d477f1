# SPDX-License-Identifier: GPL-2.0-only
"""QEMU: its command line, its monitor, its memory, and the line to the guest's agent."""
import ctypes
import json
import mmap
import os
import select
import signal
import socket
import struct
import subprocess
import time

from .cache import cached, call
from .image import kernel_image
from .parts import node
from .trace import RING_DATA, RING_SIZE, Ring

REPLY = struct.Struct("<QIIII")
# Where in the guest's RAM the part begins that the host maps too
SHARED_OFFSET = 256 << 20
DRAIN_SECONDS = 0.02
PR_SET_PDEATHSIG = 1
# A counter of 1 GHz resolves the strobes of an 8080 bus.
COUNTER_HZ = 1_000_000_000
# QEMU counts an instruction as no less than a nanosecond, at which no driver outruns a panel.
# A counter that is slower than the guest believes makes that eight instructions.
FAST_CPU_COUNTER_HZ, FAST_CPU_BELIEVED_HZ = 500_000_000, 4_000_000_000


class GuestStopped(AssertionError):
    """The guest crashed, powered off or hung."""


class Qemu:
    """A process, and the lines to it. A subclass gives it a machine, and a ring to drain."""

    def __init__(self, memory_mb):
        self.memory_mb, self._process = memory_mb, None

    def _bare_command(self, kernel, folder=""):
        program = f"qemu-system-{'arm' if kernel.arch == 'arm' else 'aarch64'}"
        return [os.path.join(folder, program), "-nodefaults", "-display", "none",
                "-m", str(self.memory_mb)]

    def _launch(self, folder, shared_size, command, pass_fds=()):
        """folder holds board.dtb and initramfs. command must connect the chardev "agent"."""
        self.console = folder / "console.log"
        ram = os.memfd_create("guest")
        os.ftruncate(ram, self.memory_mb << 20)
        self.memory = mmap.mmap(ram, shared_size, offset=SHARED_OFFSET)
        self._agent, their_agent = socket.socketpair()
        self._qmp, their_qmp = socket.socketpair()

        command = [
            *command, "-no-reboot", "-dtb", folder / "board.dtb", "-initrd", folder / "initramfs",
            "-object", f"memory-backend-file,id=ram,size={self.memory_mb}M,share=on,"
                       f"mem-path=/proc/self/fd/{ram}", "-M", "memory-backend=ram",
            "-chardev", f"socket,id=qmp,fd={their_qmp.fileno()}", "-mon", "qmp,mode=control",
            "-chardev", f"socket,id=agent,fd={their_agent.fileno()}"]
        libc = ctypes.CDLL(None)
        with self.console.open("ab") as errors, their_agent, their_qmp:
            self._process = subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stdout=errors, stderr=errors,
                pass_fds=(ram, their_agent.fileno(), their_qmp.fileno(), *pass_fds),
                preexec_fn=lambda: libc.prctl(PR_SET_PDEATHSIG, signal.SIGKILL))
        os.close(ram)
        self._qmp.settimeout(120)
        self._monitor = self._qmp.makefile("r")

    def close(self):
        if self._process:
            self._process.kill()
            self._process.wait()
            self._process = None
            self.ring.close()
            for resource in (self.memory, self._monitor, self._qmp, self._agent):
                resource.close()

    def _stopped(self, what):
        tail = self.console.read_text(errors="replace").splitlines()[-80:]
        return GuestStopped("\n".join([f"{what}; its console ends with:", *tail]))

    def qmp(self, command, **arguments):
        try:
            self._qmp.sendall(json.dumps({"execute": command, "arguments": arguments}).encode())
            for line in self._monitor:
                message = json.loads(line)
                if "error" in message:
                    raise RuntimeError(f"QEMU refuses {command}: {message['error']['desc']}")
                if "return" in message:
                    return message["return"]
        except ConnectionError:
            pass
        raise self._stopped("the guest has stopped")

    def _receive(self, length, deadline):
        data = bytearray()
        while len(data) < length:
            if select.select([self._agent], [], [], DRAIN_SECONDS)[0]:
                part = self._agent.recv(length - len(data))
                if not part:
                    self.ring.drain()
                    raise self._stopped("the guest has stopped")
                data += part
                continue
            self.ring.drain()
            if time.monotonic() > deadline:
                self._process.kill()
                raise self._stopped("the guest did not answer in time")
        return data

    def execute(self, script, timeout):
        """Runs the guest until the script ends: (status, output, kernel records, guest time)."""
        deadline = time.monotonic() + timeout
        self.qmp("cont")
        self._agent.sendall(struct.pack("<I", len(script)) + script)
        now_ns, status, output_length, log_length, overran = REPLY.unpack(
            self._receive(REPLY.size, deadline))
        output, log = self._receive(output_length, deadline), self._receive(log_length, deadline)
        self.qmp("stop")
        self.ring.drain()
        if overran:
            raise RuntimeError("the kernel's log overran, so a warning may have been lost")
        return status, output.decode(errors="replace"), log.decode(errors="replace"), now_ns


class Machine(Qemu):
    """The emulated board's: the agent and the shares are on virtio."""

    def __init__(self, kernel, name, dtb, memory_mb, cpus, icount, fast_cpu, counter_hz):
        super().__init__(memory_mb)
        self.kernel, self.name, self.icount = kernel, name, icount
        self.address_cells = 2 if name == "virt" else 1
        self.ram_address = {"virt": 0x40000000, "vexpress-a9": 0x60000000}[name]
        self.trace_address = self.ram_address + SHARED_OFFSET
        self.trace_size = RING_DATA + RING_SIZE
        self._dtb, self._fast_cpu = dtb, fast_cpu

        arm = kernel.arch == "arm"
        self._command = [*self._bare_command(kernel), "-smp", str(cpus)]
        if name == "virt":
            counter_hz = FAST_CPU_COUNTER_HZ if fast_cpu else counter_hz or COUNTER_HZ
            self._command += ["-M", "virt,highmem=off", "-cpu",
                              f"cortex-{'a15' if arm else 'a53'},cntfrq={counter_hz}"]
        else:
            self._command += ["-M", name, "-audiodev", "none,id=mute",
                              "-global", "pl041.audiodev=mute"]

    def add_disk(self, image):
        self._command += ["-drive", f"if=none,id=disk,format=raw,cache=unsafe,file={image}",
                          "-device", "virtio-blk-device,drive=disk"]

    def tree_source(self):
        """The machine's own device tree."""
        def dump(folder):
            call(*self._command, "-M", f"dumpdtb={folder}/machine.dtb")

        if self._dtb or self.name != "virt":
            blob = self.kernel.folder / "dtbs" / (self._dtb or "vexpress-v2p-ca9.dtb")
        else:
            key = (self._command, call(self._command[0], "--version"))
            blob = cached("machine", key, dump) / "machine.dtb"
        source = call("dtc", "-q", "-I", "dtb", "-O", "dts", blob).decode()
        if self._fast_cpu:
            source += node("&{/timer}", {"clock-frequency": FAST_CPU_BELIEVED_HZ})
        return source

    def start(self, folder, cmdline, shares):
        """folder holds board.dtb and initramfs. shares: {tag: (host folder, writable)}."""
        command = [
            *self._command, "-kernel", kernel_image(self.kernel, self.ram_address),
            "-append", cmdline, "-serial", f"file:{folder / 'console.log'}",
            "-device", "virtio-serial-device,max_ports=2",
            "-device", "virtserialport,chardev=agent",
            *(("-icount", "shift=0,sleep=off") if self.icount else ())]
        for tag, (path, writable) in shares.items():
            command += ["-fsdev", f"local,id={tag},path={path},security_model=none,multidevs=remap,"
                                  f"readonly={'off' if writable else 'on'}",
                        "-device", f"virtio-9p-device,fsdev={tag},mount_tag={tag}"]
        self._launch(folder, self.trace_size, command)
        with memoryview(self.memory) as view:
            self.ring = Ring(view)
        self.qmp("qmp_capabilities")
