# SPDX-License-Identifier: GPL-2.0-only
"""What the Raspberry Pi's firmware and Armbian's boot script want in their files."""

import re
from abc import ABC, abstractmethod
from dataclasses import dataclass
from pathlib import Path

from tftdrm_overlay.boot import bootfile
from tftdrm_overlay.boot.configtxt import LONGEST_LINE, Config
from tftdrm_overlay.errors import Refusal

# The new contents of each file
Edits = dict[Path, bytes]


@dataclass
class Loader(ABC):
    root: Path
    config: Path

    @abstractmethod
    def places(self, name: str) -> list[Path]:
        """Where the overlay of that name belongs; the place that counts now is the first."""

    @abstractmethod
    def with_overlay(self, name: str, parameters: list[str]) -> Edits:
        """The files with this overlay in place of those that we added before."""

    @abstractmethod
    def _their_lines(self, text: bytes) -> list[bytes]:
        """The lines that are not ours."""

    def files(self) -> list[Path]:
        return [self.config]

    def running(self, name: str) -> list[str]:
        """A property of the board that is running; nothing for a card in another machine."""
        path = self.root / "proc/device-tree" / name
        if not path.is_file():
            return []
        return bootfile.read_any(path).decode("latin-1").rstrip("\0").split("\0")

    def edited_files(self) -> list[Path]:
        return [path for path in self.files() if bootfile.is_edited(bootfile.read_any(path))]

    def without_ours(self, path: Path) -> bytes:
        """The file less our lines. What others have changed since stays."""
        bom, text = bootfile.split_bom(bootfile.read(path))
        lines = self._their_lines(text)
        head, ended, _ = text.partition(bootfile.MARK_ENDED)
        if ended and lines == self._their_lines(head):
            return bom + re.sub(rb"(\r\n|\r|\n)\Z", b"", b"".join(lines))
        return bom + b"".join(lines)


class RaspberryPi(Loader):
    OURS = re.compile(rb"[#\s]*dtoverlay=tftdrm-")

    def read(self, edits: Edits | None = None) -> Config:
        return Config(self.config, "".join(self.running("model")), edits)

    def files(self) -> list[Path]:
        return self.read().files

    def places(self, name: str) -> list[Path]:
        return [Path(f"{prefix}{name}.dtbo") for prefix in self.read().overlay_prefixes()]

    def _without_overlay(self, text: bytes) -> list[tuple[bool, bytes]]:
        """A mark can outlive its line, so a dtparam is ours only below our dtoverlay."""
        lines, ours = [], False
        for marked, line in bootfile.split(text):
            ours = ours or marked and bool(self.OURS.match(line))
            continued = ours and line.lstrip(b"# ").startswith(b"dtparam=")
            if not (marked and (continued or self.OURS.match(line))):
                lines.append((marked, line))
        return lines

    def _their_lines(self, text: bytes) -> list[bytes]:
        kept: list[bytes] = []
        filter_needed = False
        for marked, line in reversed(self._without_overlay(text)):
            setting = line.strip()
            if marked and setting == b"[all]" and not filter_needed:
                continue
            # Settings that the user has added below our [all] depend on it.
            if setting and not setting.startswith(b"#"):
                filter_needed = setting != b"[all]"
            kept.append(line)
        return kept[::-1]

    @staticmethod
    def lines_for(name: str, parameters: list[str]) -> list[str]:
        lines = [f"dtoverlay={name}"]
        for parameter in parameters:
            if len(f"{lines[-1]},{parameter}") <= LONGEST_LINE:
                lines[-1] += f",{parameter}"
            elif len(f"dtparam={parameter}") <= LONGEST_LINE:
                lines.append(f"dtparam={parameter}")
            else:
                raise Refusal(f"{parameter} does not fit the {LONGEST_LINE} characters of "
                              "a line in config.txt; shorten it")
        return lines

    def with_overlay(self, name: str, parameters: list[str]) -> Edits:
        edits = {path: self.without_ours(path) for path in (self.config, *self.edited_files())}
        return self._appended(edits, name, parameters)

    def with_further_overlay(self, name: str, parameters: list[str]) -> Edits:
        return self._appended({self.config: bootfile.read(self.config)}, name, parameters)

    def _appended(self, edits: Edits, name: str, parameters: list[str]) -> Edits:
        lines = ["[all]"] * bool(self.read(edits).filters) + self.lines_for(name, parameters)
        text = edits[self.config]
        return {**edits, self.config: bootfile.append(text, lines, bootfile.line_end(text))}


class Armbian(Loader):
    """The last user_overlays line wins, so ours repeats the names of the one before it."""

    KEY = "user_overlays"
    # U-Boot passes over this comment. It lets a later release build the same overlay.
    PARAMETERS = "# tftdrm-overlay built it with: "

    @staticmethod
    def words(text: bytes, key: str) -> list[str]:
        lists: list[str] = re.findall(rf"(?m)^[ \t]*{key}=(.*)", text.decode("latin-1"))
        return lists[-1].split() if lists else []

    def setting(self, key: str) -> list[str]:
        """The words of a setting, as it is without our lines."""
        words = self.words(self.without_ours(self.config), key)
        if len(words) > bootfile.MAX_OVERLAYS:
            raise Refusal(f"{key}= in {self.config} has more names than the limit of "
                          f"{bootfile.MAX_OVERLAYS}; shorten it")
        return words

    def places(self, name: str) -> list[Path]:
        return [self.config.with_name("overlay-user") / f"{name}.dtbo"]

    def _their_lines(self, text: bytes) -> list[bytes]:
        kept: list[bytes] = []
        names: set[str] = set()
        for marked, line in bootfile.split(text):
            if line.startswith(self.PARAMETERS.encode()):
                continue
            if marked and line.lstrip(b"# ").startswith(f"{self.KEY}=".encode()):
                for ours in list(re.finditer(rb" ?tftdrm-\S+", line))[-1:]:
                    line = line[:ours.start()] + line[ours.end():]
                line = line.replace(b"= ", b"=", 1)
                # armbian-add-overlay may have added to our line.
                if names.issuperset(self.words(line, self.KEY)):
                    continue
            if line.lstrip(b" \t").startswith(f"{self.KEY}=".encode()):
                names = set(self.words(line, self.KEY))
            kept.append(line)
        return kept

    def with_overlay(self, name: str, parameters: list[str]) -> Edits:
        text = self.without_ours(self.config)
        names = [other for other in self.words(text, self.KEY) if other != name] + [name]
        # U-Boot would take a carriage return for part of the name.
        text = bootfile.append(text, [f"{self.KEY}={' '.join(names)}"], b"\n")
        return {self.config: text + self._comment(parameters)}

    def with_parameters(self, parameters: list[str]) -> Edits:
        """The list of overlays stays as the user has left it."""
        text = re.sub(rb"(?m)^%s.*\n?" % re.escape(self.PARAMETERS.encode()), b"",
                      bootfile.read(self.config))
        return {self.config: text + b"\n" * (not text.endswith(b"\n")) + self._comment(parameters)}

    def _comment(self, parameters: list[str]) -> bytes:
        return f"{self.PARAMETERS}{' '.join(parameters)}\n".encode() if parameters else b""

    def enabled(self) -> tuple[str, list[str]]:
        """The overlay that we added, if any, and its parameters."""
        name, parameters = "", []
        for marked, line in bootfile.split(bootfile.read_any(self.config)):
            if line.startswith(self.PARAMETERS.encode()):
                parameters = line[len(self.PARAMETERS):].decode("latin-1").split()
            for word in self.words(line, self.KEY):
                name = word if marked and word.startswith("tftdrm-") else name
        return name, parameters


def find(root: Path) -> RaspberryPi | Armbian | None:
    # Where there is a /boot/firmware, /boot/config.txt only says that it has moved.
    for folder in "boot/firmware", "boot":
        pi = RaspberryPi(root, root / folder / "config.txt")
        if pi.config.is_file() and (pi.read().last("dtoverlay") or
                                    any(place.parent.is_dir() for place in pi.places("any"))):
            return pi
    # Orange Pi's own systems have Armbian's boot script, with another name for its file.
    for name in "armbianEnv.txt", "orangepiEnv.txt":
        if (root / "boot" / name).is_file():
            return Armbian(root, root / "boot" / name)
    return None
