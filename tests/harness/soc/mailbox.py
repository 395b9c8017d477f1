# SPDX-License-Identifier: GPL-2.0-only
"""Carries /share's files through guest memory, since these machines have no virtio."""
import io
import struct
import tarfile

from board.parts import node

SIZE = 32 << 20
LENGTH = struct.Struct("<I")


class Mailbox:
    """A file's time is 0 in the guest until the guest writes it. Deletions are not carried."""
    size = SIZE

    def __init__(self, address):
        self._address, self._outgoing = address, {}

    def node_source(self):
        return node(f"mailbox@{self._address:x}",
                    {"reg": f"<{self._address:#x} {SIZE:#x}>", "no-map": True})

    def post(self, name, content):
        self._outgoing[name] = content

    def send(self, memory):
        """Packs what was posted. Returns the guest's script that unpacks it, if there is any."""
        if not self._outgoing:
            return None
        packed = io.BytesIO()
        with tarfile.open(fileobj=packed, mode="w", format=tarfile.GNU_FORMAT) as archive:
            for name, content in self._outgoing.items():
                member = tarfile.TarInfo(name)
                member.size, member.mode = len(content), 0o755
                archive.addfile(member, io.BytesIO(content))
        self._outgoing.clear()
        letter = LENGTH.pack(packed.tell()) + packed.getvalue()
        if len(letter) > SIZE:
            raise ValueError(f"the guest takes files of up to {SIZE >> 20} MiB at a time")
        memory[:len(letter)] = letter
        return f"mailbox take {self._address} {SIZE} | tar -x -C /share"

    @property
    def collect_script(self):
        """Packs the files that the guest has written, and prints their names."""
        return f"""set -eo pipefail; cd /share; touch -d @0 /run/epoch
            find . -type f -newer /run/epoch | tee /run/written | xargs -r touch -r /run/epoch
            [ -s /run/written ] || exit 0
            tar -c $(cat /run/written) | mailbox give {self._address} {SIZE}
            cat /run/written"""

    @staticmethod
    def receive(memory, folder):
        length, = LENGTH.unpack_from(memory)
        with tarfile.open(fileobj=io.BytesIO(memory[LENGTH.size:LENGTH.size + length])) as archive:
            for member in archive:
                path = folder / member.name
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(archive.extractfile(member).read())
