# SPDX-License-Identifier: GPL-2.0-only
"""Find the displays that other overlays set up, and the lines of ours that replace those."""

import itertools
import re
from dataclasses import dataclass, field
from pathlib import Path

from tftdrm_overlay import catalog
from tftdrm_overlay.boot import bootfile
from tftdrm_overlay.boot.configtxt import Config, Line
from tftdrm_overlay.boot.loaders import Edits, RaspberryPi
from tftdrm_overlay.errors import Refusal, warn
from tftdrm_overlay.init.initfile import Firmware, Step
from tftdrm_overlay.migrate import backlight, display, lines, stock, survey, touch
from tftdrm_overlay.migrate.equivalent import Equivalent, chip_select_of
from tftdrm_overlay.migrate.survey import SPI_HOSTS, Loaded, Survey, label_of, place_of
from tftdrm_overlay.tree import fdt, overrides
from tftdrm_overlay.tree.fdt import Node

GENERIC = "dcs"
INIT_FILE = re.compile(r"tftdrm-(spi\d-\d|8080)(-\d+)?\.bin")


@dataclass
class Setup:
    """The overlays that make one display, or several together. The last has the final tree."""
    loaded: list[Loaded]

    @property
    def devices(self) -> list[Node]:
        """Those that work."""
        root = self.loaded[-1].root
        nodes = [root.find(path) for each in self.loaded for path in each.paths]
        return list({place_of(node): node for node in filter(survey.is_on, nodes)}.values())

    @property
    def displays(self) -> list[Node]:
        return list(filter(display.is_display, self.devices))


@dataclass
class Move:
    """Each old line has the new ones that take its place."""
    lines: dict[Line, list[str]] = field(default_factory=dict)
    overlays: list[Path] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    # The other devices that the old overlays set up
    lost: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        return "\n".join([f"In {next(iter(self.lines)).file}:",
                          *(f"- {line.text}" for line in self.lines),
                          *(f"+ {line}" for new in self.lines.values() for line in new),
                          *dict.fromkeys(self.notes)])


def _setups(found: Survey, filters: tuple[str, ...]) -> list[Setup]:
    """Overlays with a display in one place belong together, as when a script was run twice."""
    setups: list[Setup] = []
    for loaded in found.loaded:
        places = {place_of(node) for node in loaded.devices if display.is_display(node)}
        if places and loaded.filters == filters:
            earlier = [each for each in setups if places & set(map(place_of, each.displays))]
            setups = [each for each in setups if each not in earlier]
            setups.append(Setup([*(one for each in earlier for one in each.loaded), loaded]))
    return setups


def _touch_lines(found: Survey, setup: Setup, is_alone: bool) -> list[tuple[Loaded, Node]]:
    """The overlays that have nothing but a touch chip which seems to be this display's."""
    own = {place_of(node) for node in setup.devices if touch.chip_of(node)}
    hosts = {place_of(node)[0] for node in setup.displays}
    result = []
    for loaded in found.loaded:
        chip, *rest = loaded.devices or [loaded.root]
        if loaded in setup.loaded or not touch.chip_of(chip) or set(rest) - set(chip.walk()):
            continue
        is_near = place_of(chip)[0] in hosts or bool(label_of(chip.parent, "i2c1", "i2c_arm"))
        if place_of(chip) in own or (is_alone and is_near and not own):
            result.append((loaded, chip))
    return [each for each in result if place_of(each[1]) == place_of(result[0][1])]


def _chip_select_lines(setup: Setup) -> list[str]:
    """Ours leave an SPI controller's chip selects to Raspberry Pi's own overlays."""
    result = []
    for node in setup.devices:
        host = label_of(node.parent, *SPI_HOSTS)
        if not host or not node.parent:
            continue
        now, used = survey.chip_select_lines(node.parent), slice(node.cell("reg") + 1)
        if now and now[used] != setup.loaded[0].chip_selects.get(node.parent.path, [])[used]:
            result.append(f"dtoverlay={host}-{len(now)}cs" + "".join(
                f",cs{index}_pin={line}" for index, line in enumerate(now)))
    return list(dict.fromkeys(result))


class Migration:
    def __init__(self, config: Config, overlays: Path, firmware: Firmware,
                 given: list[Step] | None) -> None:
        """`given` is a sequence to use in place of fbtft's. New init files join `firmware`."""
        self.config, self.overlays, self.firmware, self.given = config, overlays, firmware, given

    def moves(self) -> list[Move]:
        entries = [entry for entry in self.config.entries() if entry.name]
        surveys = {filters: survey.survey(self.config, filters)
                   for filters in dict.fromkeys(entry.lines[0].filters for entry in entries)}
        setups = self._known([(found, setup) for filters, found in surveys.items()
                              for setup in _setups(found, filters)])
        if not setups:
            failures = dict.fromkeys(each for found in surveys.values() for each in found.failures)
            raise Refusal("\n".join([f"{self.config.files[0]} sets up no display with another "
                                     "driver for this board; see migrating.md", *failures]))
        if self.given and sum(display.is_fbtft(node) for _, setup in setups
                              for node in setup.displays) != 1:
            raise Refusal("--init is for a config.txt with one fbtft display; leave it out, or "
                          "comment out the other lines and migrate one at a time")
        return [self._move(found, setup, is_alone=found.count_places(display.is_display) == 1)
                for found, setup in setups]

    def _known(self, setups: list[tuple[Survey, Setup]]) -> list[tuple[Survey, Setup]]:
        """A display of another kind, such as an OLED, may stay beside one that is carried over."""
        known = [each for each in setups if any(map(display.is_known, each[1].displays))]
        for _, setup in setups:
            for node in itertools.filterfalse(display.is_known, setup.displays):
                entry = setup.loaded[-1].entry
                refusal = Refusal(f"{entry.lines[0]}: {display.unknown_driver(node)}")
                if not known or entry.name in stock.PARAMETERS or \
                        any(map(display.is_known, setup.displays)):
                    raise refusal
                warn(str(refusal))
        return known

    def _file_name(self, node: Node) -> str:
        """One that no other line needs, under whichever filter."""
        stem = f"tftdrm-{'8080' if 'db-gpios' in node.props else chip_select_of(node)}"
        names = (f"{stem}{f'-{number}' * (number > 1)}.bin" for number in itertools.count(1))
        return next(name for name in names if name not in self.firmware.new and
                    not any(name in line.text for line in self.config.lines))

    def _touch(self, found: Survey, setup: Setup,
               is_alone: bool) -> tuple[Equivalent, list[Loaded]]:
        """The touch chip's parameters, and the overlays of its own that are then needless."""
        own = [(setup.loaded[-1], node) for node in setup.devices if touch.chip_of(node)][:1]
        separate = _touch_lines(found, setup, is_alone)
        if not own and not separate:
            return Equivalent(), []
        loaded, node = max(own + separate, key=lambda each: found.loaded.index(each[0]))
        shadowed = {each.path for _, chip in own for each in chip.walk()}
        try:
            if any(each.filters != setup.loaded[0].filters for each, _ in separate):
                raise Refusal("it is under another [filter] than the display")
            result = touch.carry(node)
        except Refusal as refusal:
            if loaded in setup.loaded:
                raise
            return Equivalent(notes=[f"{loaded.entry.lines[0]} stays as it is ({refusal})."],
                              carried=shadowed), []
        result.carried |= shadowed
        return result, [each for each, _ in separate]

    def _lines_for(self, equivalent: Equivalent, move: Move) -> list[str]:
        overlay = catalog.choose(self.overlays, catalog.PI, GENERIC, equivalent.bus)
        menu = fdt.load(overlay)
        for parameter in equivalent.parameters:
            catalog.check_parameter(menu, overlay.stem, parameter)
        move.overlays.append(overlay)
        move.notes += equivalent.notes
        return RaspberryPi.lines_for(overlay.stem, equivalent.parameters)

    def _move(self, found: Survey, setup: Setup, is_alone: bool) -> Move:
        move, new = Move(), _chip_select_lines(setup)
        extras, touch_overlays = self._touch(found, setup, is_alone)
        carried = set(extras.carried)
        for node in setup.displays:
            equivalent = display.carry(node, self._file_name(node), self.firmware, self.given)
            self.firmware.new |= equivalent.init_files
            neighbours = setup.devices if len(setup.displays) == 1 else []
            backlight.carry(equivalent, node, backlight.find(node, neighbours), is_alone)
            equivalent.parameters += extras.parameters
            equivalent.notes += extras.notes
            new += self._lines_for(equivalent, move)
            carried |= equivalent.carried
            extras = Equivalent()
        move.lost = [f"{node.name} ({' '.join(node.strings('compatible')) or 'gpio-hog'})"
                     for node in setup.devices if node.path not in carried]

        ours = {name for overlay in move.overlays for name in overrides.names(fdt.load(overlay))}
        for loaded in sorted(setup.loaded + touch_overlays, key=found.loaded.index):
            first, *rest = old = lines.own(self.config, loaded, ours, move.notes)
            # The dtparam lines that stay must not come to the overlay above.
            ends_scope = ["dtoverlay="] * (old != loaded.entry.lines)
            move.lines[first] = new if loaded is setup.loaded[-1] else ends_scope
            move.lines |= {line: [] for line in rest}
        return move


def remove_init_files(firmware: Firmware) -> None:
    for path in firmware.folder.glob("tftdrm-*.bin"):
        if INIT_FILE.fullmatch(path.name):
            path.unlink()
            bootfile.backup_of(path).unlink(missing_ok=True)


def edits(moves: list[Move]) -> Edits:
    """In place, so that the filters and the order of the overlays stay."""
    replacements: dict[Path, dict[int, list[str]]] = {}
    for move in moves:
        for line, new in move.lines.items():
            replacements.setdefault(line.file, {})[line.index] = new
    return {path: bootfile.replace(bootfile.read(path), lines)
            for path, lines in replacements.items()}
