# SPDX-License-Identifier: GPL-2.0-only
"""tfttest calibrate on DPI, where clients turn the touches and the overlay must not."""

import pytest

from board.vexpress import Vexpress
from system.touch import owner

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("parameters, scan_is_reversed", [
    (["rotate=90", "swapxy", "invy"], False), (["reverse-scan", "minx=40"], True)])
def test_a_mirrored_sensor_is_found_however_the_module_is_mounted(parameters, scan_is_reversed):
    def tap(x, y):
        x, y = (799 - x, 479 - y) if scan_is_reversed else (x, y)
        board.touch({0: (819 - x, y)})
        board.sleep(0.05)
        board.touch({})

    with Vexpress("wf102", parameters) as board:
        outcome = owner.calibrate(board, board.screendump, tap)
    assert outcome.status == 0, outcome.output
    assert outcome.parameters == \
        "swapxy=off invx minx=20 sizex=820 invy=off miny=0 sizey=480".split()
