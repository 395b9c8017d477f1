# SPDX-License-Identifier: GPL-2.0-only
"""Touch on a scaled picture between black bars."""

import json

import pytest

from board import Board, Spec, Touch, dtparam
from install.installer import Installer, our_line
from system.touch import owner

pytestmark = pytest.mark.slow

BAR, SCALE = 30, 2


def test_touches_land_on_the_picture_and_calibrate_measures_the_whole_sheet(tmp_path):
    installer = Installer(tmp_path, dtparam.shipped("wf0200", "spi4").parents[1])
    config = installer.on_a_pi()
    installer("enable wf0200 spi4 touch=xpt2046 invx rotation=90")
    installer("amend scaled-width=640 scaled-height=360")
    spec = Spec("panel", "wf0200", "spi4", 90, touch=Touch(mirror_x=True, noise=0),
                overlay=our_line(config)[1])
    points = [(10, 10), (630, 10), (630, 350), (10, 350), (320, 180)]
    with Board([spec]) as board, board["panel"].bound() as panel:
        with board.start("tfttest touch --json 2>/dev/null") as job:
            job.wait_for("ready")
            for x, y in points:
                panel.touch.tap(x / SCALE, BAR + y / SCALE)
            job.until(lambda: job.output.count('"up"') == len(points))
            events = [each for each in map(json.loads, job.output.splitlines())
                      if each["event"] == "down"]
            job.stop()
        outcome = owner.calibrate_panel(panel)

    for event, point in zip(events, points, strict=True):
        assert (event["x"], event["y"]) == pytest.approx(point, abs=3)
    values = dict(parameter.partition("=")[::2] for parameter in outcome.parameters)
    assert [int(values[name]) for name in ("minx", "sizex", "miny", "sizey")] == \
        pytest.approx([268, 3881, 227, 3937], abs=5)
