# SPDX-License-Identifier: GPL-2.0-only
"""The release's compiled overlays, as they lie on boot partitions, with today's modules."""

import operator

import numpy as np
import pytest

from board import Board, Spec, dtparam, pictures
from board.cache import call
from board.vexpress import Vexpress
from devicetree import trees
from devicetree.schema import Schemas
from models import Glass, assert_same_picture
from models.pictures import load_picture
from promises import released
from promises.released import OVERLAYS, RELEASED

pytestmark = pytest.mark.slow

# The board stands in for a Raspberry Pi only, and these overlays cannot name its SMI. An SSD1963
# of no module has no backlight pin.
DEFAULTS = [Spec(f"{panel}_{bus.replace('-', '_')}", panel, bus, overlay=[],
                 wired="reset" if panel == "ssd1963" else "reset backlight")
            for board, panel, bus in OVERLAYS
            if board == "raspberrypi" and not bus.startswith(("dpi", "smi"))]
WITH_PARAMETERS = [
    Spec("strip", "st7789v", "spi4", 90, "r4g4b4", glass=Glass(170, 320, x=35, inverted=True),
         overlay=["width=170", "x-offset=35", "invert-colors"]),
    Spec("mirrored", "ili9488", "spi4", glass=Glass(320, 320, y=80, bgr=True, mirror_y=True),
         overlay=["height=320", "y-offset=80", "swap-red-blue", "flip-vertical"]),
    Spec("rewired", "wf0200", "spi4", 270, wired="reset backlight te",
         pins={"dc": 22, "reset": 17, "te": 24},
         overlay=["dc-gpio=22", "reset-gpio=17", "te-gpio=24", "speed=32000000"]),
    Spec("tied_off", "wf52q", "8080-16", 180, unwired="cs rd", overlay=["no-cs", "no-rd"]),
]
SPECS = DEFAULTS + WITH_PARAMETERS


@pytest.fixture(scope="module")
def compiled(release, tmp_path_factory):
    """{(board, panel, bus): the .dtbo}"""
    folder = tmp_path_factory.mktemp("compiled")
    call("make", "-C", release, f"O={folder}", "overlays")
    return {(path.parent.name, *path.stem.split("-", 2)[1:]): path
            for path in folder.glob("overlays/*/*.dtbo")}


def test_the_list_has_all_of_the_releases_overlays_and_parameters(release, compiled):
    matches = operator.eq if release.name == RELEASED["commits"][-1] else operator.ge
    assert matches(set(OVERLAYS), set(compiled))
    for case, path in compiled.items():
        overrides = dtparam.load(path).child("__overrides__")
        assert matches(released.parameters(*case), set(overrides.props if overrides else ())), case


def test_todays_bindings_accept_them_on_every_board(compiled, tmp_path):
    cases = {}
    for (board, panel, bus), path in compiled.items():
        root = dtparam.load(dtparam.apply(trees.base(board), path))
        (node,) = (node for node in root.walk()
                   if RELEASED["compatibles"][panel] in node.strings("compatible"))
        cases[board, panel, bus] = root, [node]
    assert Schemas(tmp_path).complaints(cases) == {case: [] for case in compiled}


def test_each_command_mode_panel_shows_the_exact_picture(compiled):
    specs = [spec for spec in SPECS if ("raspberrypi", spec.panel, spec.bus) in compiled]
    for spec in specs:
        spec.overlay_file = compiled["raspberrypi", spec.panel, spec.bus]
    with Board(specs) as board:
        for spec in specs:
            picture = pictures.noise(*board[spec.name].size, 1)
            with board[spec.name].bound() as panel, panel.client() as kms:
                kms.show(picture)
                panel.assert_shows(picture)
                assert panel.model.lit, spec.name
                panel.model.assert_clean()


@pytest.mark.parametrize("panel, size", [("wf35u", (320, 480)), ("wf102", (800, 480))])
def test_a_dpi_panel_is_sent_the_exact_picture(compiled, monkeypatch, panel, size):
    monkeypatch.setattr(dtparam, "shipped", lambda *case: compiled[("raspberrypi", *case)])
    with Vexpress(panel, ["rotate=90"]) as board:
        with board.start("tfttest pattern --save /share/saved.png") as job:
            job.wait_for("Showing ")
            screen = board.screendump()
        assert screen.shape[1::-1] == size
        assert_same_picture(screen, np.rot90(load_picture(board.share / "saved.png"), -1))
