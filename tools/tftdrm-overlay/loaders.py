# SPDX-License-Identifier: GPL-2.0-only
"""What the Raspberry Pi's firmware and Armbian's boot script want in their files."""

import re
from abc import ABC, abstractmethod
from dataclasses import dataclass
from pathlib import Path

import bootfile
from bootfile import Refusal


@dataclass
class Loader(ABC):
    config: Path
    overlays: Path

    @abstractmethod
    def without_ours(self, text: bytes) -> bytes:
        """The file as it was, but for what others have changed since."""

    @abstractmethod
    def with_overlay(self, text: bytes, name: str, parameters: list[str]) -> bytes:
        """A file without our lines, and then with them."""

    @abstractmethod
    def enabled(self, text: bytes) -> list[str]:
        """The names of the overlays that the file asks for."""


class RaspberryPi(Loader):
    # The firmware ignores the rest of a line.
    LONGEST_LINE = 98
    OURS = re.compile(rb"[#\s]*dtoverlay=tftdrm-")

    def _without_overlay(self, text: bytes) -> list[tuple[bool, bytes]]:
        """A mark can outlive its line, so a dtparam is ours only below our dtoverlay."""
        lines, ours = [], False
        for marked, line in bootfile.split(text):
            ours = ours or marked and bool(self.OURS.match(line))
            continued = ours and line.lstrip(b"# ").startswith(b"dtparam=")
            if not (marked and (continued or self.OURS.match(line))):
                lines.append((marked, line))
        return lines

    def without_ours(self, text: bytes) -> bytes:
        kept: list[bytes] = []
        filter_needed = False
        for marked, line in reversed(self._without_overlay(text)):
            setting = line.strip()
            if marked and setting == b"[all]" and not filter_needed:
                continue
            # Settings that the user has added below our [all] depend on it.
            if setting and not setting.startswith(b"#"):
                filter_needed = setting != b"[all]"
            kept.insert(0, line)
        return bootfile.join(kept, text)

    def with_overlay(self, text: bytes, name: str, parameters: list[str]) -> bytes:
        lines = [f"dtoverlay={name}"]
        for parameter in parameters:
            if len(f"{lines[-1]},{parameter}".encode()) <= self.LONGEST_LINE:
                lines[-1] += f",{parameter}"
            elif len(f"dtparam={parameter}".encode()) <= self.LONGEST_LINE:
                lines.append(f"dtparam={parameter}")
            else:
                raise Refusal(f"{parameter} does not fit the {self.LONGEST_LINE} characters of "
                              "a line in config.txt; shorten it")

        filters = re.findall(rb"(?m)^(?:\xef\xbb\xbf)?\s*(\[[^]]*\])", text)
        if filters and filters[-1] != b"[all]":
            lines.insert(0, "[all]")
        return bootfile.append(text, [line.encode() for line in lines], bootfile.line_end(text))

    def enabled(self, text: bytes) -> list[str]:
        return [name.decode() for name in re.findall(rb"(?m)^\s*dtoverlay=([-\w]+)", text)]


class Armbian(Loader):
    """The last user_overlays line wins, so ours repeats the names of the one before it."""

    KEY = b"user_overlays="

    def without_ours(self, text: bytes) -> bytes:
        kept: list[bytes] = []
        for marked, line in bootfile.split(text):
            if marked and line.lstrip(b"# ").startswith(self.KEY):
                line = re.sub(rb" ?tftdrm-\S+(?!.*tftdrm-)", b"", line).replace(b"= ", b"=", 1)
                # armbian-add-overlay may have added to our line.
                if set(self.enabled(line)) <= set(self.enabled(b"".join(kept))):
                    continue
            kept.append(line)
        return bootfile.join(kept, text)

    def with_overlay(self, text: bytes, name: str, parameters: list[str]) -> bytes:
        names = [other for other in self.enabled(text) if other != name] + [name]
        # U-Boot would take a carriage return for part of the name.
        return bootfile.append(text, [self.KEY + " ".join(names).encode("latin-1")], b"\n")

    def enabled(self, text: bytes) -> list[str]:
        lists = re.findall(rb"(?m)^[ \t]*" + self.KEY + rb"(.*)", text)
        return [name.decode("latin-1") for name in lists[-1].split()] if lists else []


def find(root: Path) -> Loader | None:
    # Where there is a /boot/firmware, /boot/config.txt only says that it has moved.
    for folder in root / "boot/firmware", root / "boot":
        if (folder / "config.txt").is_file() and (folder / "overlays").is_dir():
            return RaspberryPi(folder / "config.txt", folder / "overlays")
    if (root / "boot/armbianEnv.txt").is_file():
        return Armbian(root / "boot/armbianEnv.txt", root / "boot/overlay-user")
    return None
