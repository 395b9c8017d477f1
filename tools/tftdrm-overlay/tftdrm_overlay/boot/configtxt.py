# SPDX-License-Identifier: GPL-2.0-only
"""Read config.txt as the Raspberry Pi's firmware does: with its includes and filters."""

import codecs
import os
import re
from dataclasses import dataclass, field
from pathlib import Path

from tftdrm_overlay.boot import bootfile
from tftdrm_overlay.errors import Refusal

# The firmware ignores the rest of a line.
LONGEST_LINE = 98
# Far more than any real card has, of files, of filters in force at once, and of each prefix
MAX_FILES, MAX_FILTERS, MAX_PREFIXES = 64, 64, 8
KEYS = {"device_tree_overlay": "dtoverlay", "device_tree_param": "dtparam",
        "device_tree_params": "dtparam", "dtparams": "dtparam"}

MODEL_FILTER = re.compile(r"(pi|cm)\d.*")
# Each filter, and the models that pass it.
MODELS = {"pi0": "Zero", "pi0w": "Zero (2 )?W", "pi02": "Zero 2",
          "pi1": r"Model|Compute Module( Rev|$)", "pi2": "2 ", "pi3": "(Compute Module )?3",
          "pi3+": "(Compute Module )?3.* Plus", "pi4": "(Compute Module )?4", "pi400": "400",
          "pi5": "(Compute Module )?5", "pi500": "500", "cm1": r"Compute Module( Rev|$)",
          "cm3": "Compute Module 3", "cm3+": "Compute Module 3 Plus",
          "cm4": r"Compute Module 4\b", "cm4s": "Compute Module 4S", "cm5": "Compute Module 5"}


def _kind_of(name: str) -> str:
    """A model, a serial number, or such as the state of one GPIO."""
    if MODEL_FILTER.fullmatch(name):
        return "model"
    return "serial number" if name.startswith("0x") else name.partition("=")[0]


@dataclass(frozen=True)
class Line:
    file: Path
    index: int
    text: str
    key: str
    value: str
    filters: tuple[str, ...]
    applies: bool
    is_marked: bool

    def __str__(self) -> str:
        text = self.text if len(self.text) <= 2 * LONGEST_LINE else f"{self.text[:LONGEST_LINE]}..."
        return f"'{text}' in {self.file.name}"

    @property
    def overlay(self) -> str:
        return re.split("[,:]", self.value)[0].strip() if self.key == "dtoverlay" else ""

    @property
    def names(self) -> list[str]:
        return [parameter.partition("=")[0] for parameter in self.parameters]

    @property
    def parameters(self) -> list[str]:
        listed = self.value[len(self.overlay):].removeprefix(":")
        return list(filter(None, map(str.strip, listed.split(","))))


@dataclass
class Entry:
    """A dtoverlay line and the dtparam lines in its scope; nameless for the base tree's."""
    name: str
    lines: list[Line] = field(default_factory=list)

    @property
    def applies(self) -> bool:
        return not self.name or self.lines[0].applies

    @property
    def parameters(self) -> list[str]:
        return [each for line in self.lines if line.applies for each in line.parameters]


class Config:
    """`texts` stands in for files. Without a `model`, every model's filter passes."""

    def __init__(self, path: Path, model: str, texts: dict[Path, bytes] | None = None) -> None:
        self.folder, self.model, self.texts = path.parent, model, texts or {}
        self.files: list[Path] = []
        self.lines: list[Line] = []
        self.filters: tuple[str, ...] = ()
        self._size, self._applies = 0, True
        self._read(path)
        self._limit("dtoverlay lines", sum(line.key == "dtoverlay" for line in self.lines),
                    bootfile.MAX_OVERLAYS)

    def _limit(self, what: str, count: int, most: int) -> None:
        if count > most:
            raise Refusal(f"{self.files[0]} has more {what} than the limit of {most}; shorten it")

    def is_model(self, name: str) -> bool:
        return name in MODELS and bool(re.match(f"Raspberry Pi ({MODELS[name]})", self.model))

    def _passes(self, name: str) -> bool:
        if self.model and MODEL_FILTER.fullmatch(name):
            return self.is_model(name)
        return name not in ("none", "tryboot")

    def _set_filter(self, name: str) -> None:
        """Filters add up, but each replaces the one of its kind."""
        kept = [other for other in self.filters if _kind_of(other) != _kind_of(name)]
        self.filters = () if name == "all" else (*kept, name)
        self._limit("filters in force", len(self.filters), MAX_FILTERS)
        self._applies = all(map(self._passes, self.filters))

    def _read(self, path: Path) -> None:
        self.files.append(path)
        self._limit("included files", len(self.files) - 1, MAX_FILES)
        data = self.texts[path] if path in self.texts else bootfile.read_any(path)
        self._size += len(data)
        self._limit("bytes, with those that it includes,", self._size, bootfile.MAX_SIZE)
        raws = data.removeprefix(codecs.BOM_UTF8).splitlines()
        for index, (above, raw) in enumerate(zip([b"", *raws], raws)):
            text = re.sub(r"(^|\s)#.*|\0.*", "", raw.decode("latin-1")).strip()
            if found := re.match(r"\[(.*?)\]", text):
                self._set_filter(found[1].lower())
            elif found := re.match(r"include\s+/*(.*)", text):
                included = self.folder / found[1]
                if os.path.isfile(included) and included not in self.files:
                    self._read(included)
            elif found := re.match(r"(\w+)\s*=\s*(.*)", text[:LONGEST_LINE]):
                self.lines.append(Line(path, index, text, KEYS.get(found[1], found[1]), found[2],
                                       self.filters, self._applies, bootfile.is_mark(above)))

    def last(self, key: str) -> Line | None:
        return next((line for line in reversed(self.lines) if line.key == key and line.applies),
                    None)

    def entries(self) -> list[Entry]:
        """Those that apply. Each also has the dtparam lines that it would have on other boards."""
        entries = [latest := Entry("")]
        for line in self.lines:
            if line.key == "dtoverlay":
                latest = Entry(line.overlay, [line])
                if latest.applies:
                    entries.append(latest)
            elif line.key == "dtparam":
                (entries[-1] if line.applies else latest).lines.append(line)
        return entries

    def on_model(self, model: str) -> "Config":
        return self if model == self.model else Config(self.files[0], model, self.texts)

    def system_prefixes(self) -> list[str]:
        """What the firmware puts before a device tree's name, and what it falls back to."""
        line = self.last("os_prefix")
        return [f"{self.folder}/{line.value.lstrip('/') if line else ''}", f"{self.folder}/"]

    def overlay_prefixes(self) -> list[str]:
        """What the firmware puts before an overlay's name: now, and then under other filters."""
        def values(key: str, default: str) -> list[str]:
            line = self.last(key)
            found = dict.fromkeys([line.value if line else default,
                                   *(other.value for other in self.lines if other.key == key)])
            self._limit(f"values of {key}", len(found) - 1, MAX_PREFIXES)
            return list(found)

        prefixes = []
        for overlays in values("overlay_prefix", "overlays/"):
            shared = f"{self.folder}/{overlays.lstrip('/')}"
            for system in values("os_prefix", "upstream/" if self.last("upstream_kernel") else ""):
                own = shared if overlays[:1] == "/" else \
                    f"{self.folder}/{system.lstrip('/')}{overlays}"
                # The firmware heeds os_prefix only where it finds this file.
                prefixes += [own] if Path(f"{own}README").exists() else [shared, own]
        first, *others = dict.fromkeys(prefixes)
        return [first, *(other for other in others if Path(f"{other}README").parent.is_dir())]
