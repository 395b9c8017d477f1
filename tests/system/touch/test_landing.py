# SPDX-License-Identifier: GPL-2.0-only
"""Touches land where the finger is: after calibrate and amend, or with a module's usual sheet.

One boot calibrates each sheet. The installer stores the results and changes the rotation, and a
second boot has a panel for each line that it has left in config.txt.
"""

import itertools
import json
import random
import re
from dataclasses import dataclass

import pytest

from board import Board, Spec, Touch, dtparam
from install.installer import Installer, our_line
from system.programs import desktops
from system.touch import owner
from tftdrm_overlay.touch import RULE

ROTATIONS = (0, 90, 180, 270)
CHIPS = ("xpt2046", "ft6236", "gt911")
PANEL, BUS, SIZE = "ili9488", "spi16", (320, 480)
WORST_PIXELS = 3


@dataclass
class Case:
    name: str
    touch: Touch
    # None for a usual sheet, whose rotation is edited by hand
    calibrated_at: int
    rotations: tuple = ROTATIONS


def sheet(chip, seed, **axes):
    if chip == "xpt2046":
        return Touch.with_margins(seed, **axes)
    chance = random.Random(seed)
    sizes = SIZE[::-1] if axes.get("swapped") else SIZE
    return Touch(chip, ranges=tuple((chance.randint(0, 25), size + chance.randint(-15, 40))
                                    for size in sizes), **axes)


FEW = [Case("xpt2046", sheet("xpt2046", 1, mirror_x=True), 90, (270,)),
       Case("ft6236", sheet("ft6236", 2, swapped=True), 180, (90,)),
       Case("gt911", Touch("gt911"), None, (180,))]
SHEETS = {"upright": {}, "mirrored": {"mirror_x": True},
          "swapped": {"swapped": True, "mirror_y": True}}
MANY = [Case(f"{chip}_{name}", sheet(chip, 10 + seed, **SHEETS[name]), ROTATIONS[seed % 4])
        for seed, (chip, name) in enumerate(itertools.product(CHIPS, SHEETS))] + \
    [Case(f"{chip}_usual", Touch(chip), None) for chip in CHIPS]


def calibrations(cases):
    """{name: the parameters that calibrate has printed}"""
    specs = [Spec(case.name, PANEL, BUS, case.calibrated_at, touch=case.touch,
                  overlay=[f"touch={case.touch.chip}"])
             for case in cases if case.calibrated_at is not None]
    found = {}
    with Board(specs) as board:
        for panel in board:
            with panel.bound():
                outcome = owner.calibrate_panel(panel)
            assert (outcome.status, len(outcome.crosses)) == (0, 6), outcome.output
            found[panel.name] = outcome.parameters
    return found


def after_reboot(cases, folders):
    found, specs = calibrations(cases), []
    for case in cases:
        installer = Installer(folders.mktemp("pi"), dtparam.shipped(PANEL, BUS).parents[1])
        config = installer.on_a_pi()
        installer(f"enable {PANEL} {BUS} touch={case.touch.chip}")
        if case.name in found:
            installer(f"amend rotation={case.calibrated_at}")
            installer(f"amend {' '.join(found[case.name])}")
        for rotation in case.rotations:
            if case.name in found:
                installer(f"amend rotation={rotation}")
            # The board itself puts the rotation first, as a hand edit might.
            specs.append(Spec(f"{case.name}_{rotation}", PANEL, BUS, rotation, touch=case.touch,
                              overlay=our_line(config)[1]))
    return Board(specs, modules=desktops.MODULES)


def tap_corners_and_centre(panel):
    """So far from the edges, that no miss is hidden by a program's clipping."""
    (width, height), edge = panel.size, WORST_PIXELS + 1
    points = [*itertools.product((edge, width - 1 - edge), (edge, height - 1 - edge)),
              (width // 2, height // 2)]
    for point in points:
        panel.touch.tap(*point)
    return points


def worst_miss(points, contacts):
    """Each contact is a list of the positions that were reported for it."""
    assert len(contacts) == len(points)
    return max(abs(wanted - got) for point, positions in zip(points, contacts)
               for position in positions for wanted, got in zip(point, position))


def miss_on_evdev(panel):
    command = f"tfttest touch --json -d {panel.device} --input {panel.touch.evdev} 2>/dev/null"
    with panel.bound(), panel.board.start(command) as job:
        job.wait_for("ready")
        points = tap_corners_and_centre(panel)
        job.until(lambda: job.output.count('"up"') >= len(points))
        contacts = []
        for event in map(json.loads, job.output.splitlines()[1:]):
            contacts += [[]] * (event["event"] == "down")
            contacts[-1].append((event["x"], event["y"]))
        job.stop()
    return worst_miss(points, contacts)


def test_a_few_sheets_land_on_evdev(tmp_path_factory):
    with after_reboot(FEW, tmp_path_factory) as board:
        misses = {panel.name: miss_on_evdev(panel) for panel in board}
    assert max(misses.values()) <= WORST_PIXELS, misses


@pytest.fixture(scope="module")
def board(tmp_path_factory):
    with after_reboot(MANY, tmp_path_factory) as board:
        yield board


@pytest.mark.slow
@pytest.mark.parametrize("rotation", ROTATIONS)
@pytest.mark.parametrize("name", [case.name for case in MANY])
def test_touches_land_on_evdev(board, name, rotation, record_property):
    miss = miss_on_evdev(board[f"{name}_{rotation}"])
    record_property("pixels", miss)
    assert miss <= WORST_PIXELS


@pytest.fixture(scope="module")
def debian(board):
    debian = desktops.Debian(board)
    # libinput takes only devices that udev has classified.
    debian.start_udev("input")
    return debian


def miss_in_client(client, panel):
    seen = len(client.output)
    points = tap_corners_and_centre(panel)
    client.until(lambda: client.output[seen:].count(".up(") >= len(points))
    contacts = []
    for event, x, y in re.findall(r"wl_touch@\d+\.(down|motion)\(.*, (\S+), (\S+)\)",
                                  client.output[seen:]):
        contacts += [[]] * (event == "down")
        # Wayland counts from a pixel's corner, and the finger is on its middle.
        contacts[-1].append((float(x) - 0.5, float(y) - 0.5))
    return worst_miss(points, contacts)


def misses_under_weston(debian, panels):
    """Weston gives every touchscreen to its one output, so one start serves all the sheets."""
    settings = "panel-position=none\nstartup-animation=none\n"
    with panels[0].bound() as screen, debian.start_weston(screen.card, settings) as weston:
        # Its window is larger than the screen, so Weston puts it at the top left.
        with debian.start("WAYLAND_DEBUG=1 weston-simple-touch") as client:
            client.until(lambda: ".attach(" in client.output)
            debian.board.sleep(2)
            misses = {panel.name: miss_in_client(client, panel) for panel in panels}
        weston.stop()
    return misses


@pytest.mark.slow
@pytest.mark.parametrize("rotation", ROTATIONS)
def test_touches_land_under_weston(board, debian, rotation, record_property):
    misses = misses_under_weston(debian, [board[f"{case.name}_{rotation}"] for case in MANY])
    record_property("pixels", max(misses.values()))
    assert max(misses.values()) <= WORST_PIXELS, misses


@pytest.mark.slow
def test_the_tsc2007s_matrix_lands_under_weston(tmp_path):
    """That chip has no model. An XPT2046 stands in, with a node that turns and scales nothing."""
    installer = Installer(tmp_path, dtparam.shipped(PANEL, BUS).parents[1])
    installer.on_a_pi()
    installer(f"enable {PANEL} {BUS} touch=tsc2007 rotation=90 invy "
              "minx=300 sizex=3900 miny=200 sizey=3700")
    rule = (tmp_path / RULE).read_text().replace("TSC2007", "ADS7846").replace("-0048/", ".1/")
    raw = {f"touchscreen-{name}-{axis}": None for name in ("min", "size") for axis in "xy"}
    touch = Touch(mirror_y=True, ranges=((300, 3899), (200, 3699)), props=raw)
    with Board([Spec("panel", PANEL, BUS, 90, touch=touch)], modules=desktops.MODULES) as board:
        debian = desktops.Debian(board)
        debian.write(f"/{RULE}", rule)
        debian.start_udev("input")
        assert misses_under_weston(debian, [board["panel"]])["panel"] <= WORST_PIXELS
