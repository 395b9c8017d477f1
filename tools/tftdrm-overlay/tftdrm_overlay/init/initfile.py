# SPDX-License-Identifier: GPL-2.0-only
"""Init files in panel-mipi-dbi's binary format, and their place in /lib/firmware."""

from pathlib import Path
from typing import NamedTuple

from tftdrm_overlay.boot import bootfile
from tftdrm_overlay.errors import Refusal, warn

MAGIC = b"MIPI DBI" + bytes(7)
HEADER = MAGIC + b"\1"
NOP, ADDRESS_MODE, PIXEL_FORMAT = 0x00, 0x36, 0x3a
LANDSCAPE = 0x20

# The limits of drivers/panel/initfile.c.
MAX_SIZE, MAX_PAUSES_MS = 64 * 1024, 5000
SLEEP_CHANGES, SLEEP_CHANGE_MS = (0x01, 0x10, 0x11), 120
# A text may lie there under the binary file's name.
MAX_BACKUP_SIZE = 1024 * 1024


class Step(NamedTuple):
    command: int
    parameters: bytes = b""

    @property
    def is_pause(self) -> bool:
        return self.command == NOP and len(self.parameters) == 1

    def __str__(self) -> str:
        if self.is_pause:
            return f"delay {self.parameters[0]}"
        return "command" + "".join(f" {byte:#04x}" for byte in (self.command, *self.parameters))


def pause(total_ms: int) -> list[Step]:
    """A step waits for 255 ms at most."""
    whole, rest = divmod(total_ms, 255)
    return [Step(NOP, b"\xff")] * whole + [Step(NOP, bytes([rest]))] * bool(rest or not whole)


def last_value(steps: list[Step], command: int) -> int | None:
    values = [step.parameters[0] for step in steps if step.command == command and step.parameters]
    return values[-1] if values else None


def encode(steps: list[Step], name: object) -> bytes:
    """The file, unless the driver would refuse it."""
    if not steps:
        raise Refusal(f"{name} holds no command")
    if (size := len(HEADER) + sum(2 + len(step.parameters) for step in steps)) > MAX_SIZE:
        raise Refusal(f"{name} makes {size} bytes; the limit is {MAX_SIZE}")
    pauses = sum(step.parameters[0] if step.is_pause else
                 SLEEP_CHANGE_MS * (step.command in SLEEP_CHANGES) for step in steps)
    if pauses > MAX_PAUSES_MS:
        raise Refusal(f"{name} pauses for {pauses} ms, with {SLEEP_CHANGE_MS} for each 0x01, 0x10 "
                      f"and 0x11; the limit is {MAX_PAUSES_MS}")
    return HEADER + b"".join(bytes([command, len(parameters)]) + parameters
                             for command, parameters in steps)


def decode(data: bytes, name: object) -> list[Step]:
    if not data.startswith(MAGIC):
        raise Refusal(f"{name} is no binary init file; if it is text, make one with: "
                      f"tftdrm-overlay compile {name}")
    if not data.startswith(HEADER):
        raise Refusal(f"{name} has an unknown format version; only version 1 is read")
    steps, at = [], len(HEADER)
    while at < len(data):
        if at + 2 > len(data) or at + 2 + data[at + 1] > len(data):
            raise Refusal(f"{name} is cut short in the command at byte {at}; copy it again")
        steps.append(Step(data[at], data[at + 2:at + 2 + data[at + 1]]))
        at += 2 + data[at + 1]
    return steps


def write(path: Path, data: bytes) -> None:
    """The first file of that name may be the only copy of a working sequence, so it is kept."""
    backup = bootfile.backup_of(path)
    if path.is_file() and not bootfile.holds(path, data) and not backup.exists():
        if path.stat().st_size > MAX_BACKUP_SIZE:
            raise Refusal(f"{path} is too large to be an init file, and stays; choose another name")
        bootfile.write(backup, path.read_bytes())
        print(f"The earlier {path.name} is now {backup}.")
    bootfile.write(path, data)


class Firmware:
    """A system's init files, with those that are yet to be written."""

    def __init__(self, root: Path) -> None:
        self.folder = root / "lib/firmware"
        self.new: dict[str, bytes] = {}

    def _find(self, name: str) -> Path | None:
        paths = self.folder / "updates" / name.lstrip("/"), self.folder / name.lstrip("/")
        return next((path for path in paths if path.is_file()), None)

    def has(self, name: str) -> bool:
        return name in self.new or bool(self._find(name))

    def read(self, name: str) -> list[Step] | None:
        """A missing file is no reason to refuse: it can still come before the reboot."""
        if name in self.new:
            return decode(self.new[name], name)
        if path := self._find(name):
            if path.stat().st_size > MAX_SIZE:
                raise Refusal(f"{path} is too large for an init file; the limit is {MAX_SIZE}")
            steps = decode(path.read_bytes(), path)
            encode(steps, path)
            return steps
        warn(f"the init file {self.folder}/{name} is missing, and without it there is no picture; "
             "before you reboot copy it there, or make it with: tftdrm-overlay compile FILE")
        return None

    def backups(self) -> list[Path]:
        return sorted(self.folder.glob(bootfile.backup_of(Path("*")).name))

    def save(self) -> None:
        for name, data in self.new.items():
            write(self.folder / name, data)
