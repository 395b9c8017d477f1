# SPDX-License-Identifier: GPL-2.0-only
"""Xorg is exact on glass whose rows are no whole number of 32-bit words."""

import numpy as np
import pytest
from PIL import Image

from board import Board, Spec, pictures
from models import Glass
from system.programs import desktops


@pytest.mark.slow
def test_xorg_on_135_by_240():
    spec = Spec("panel", "st7789v", "spi4", glass=Glass(135, 240, x=52, y=40))
    with Board([spec], modules=desktops.MODULES) as board, board["panel"].bound() as panel:
        debian = desktops.Debian(board)
        bits = pictures.noise(*panel.size)[:, :, 0] > 127
        Image.fromarray(bits).save(board.share / "noise.xbm")
        image = np.where(bits[:, :, None], (255, 255, 0), (0, 0, 255)).astype(np.uint8)

        with debian.start_xorg(panel.card) as xorg:
            debian.run("xsetroot -bitmap /share/noise.xbm -fg '#ffff00' -bg '#0000ff'")
            xorg.until_shown(panel, image)

            # A partial update, from an odd column to the last one.
            with debian.start("xlogo -bw 0 -geometry 64x51+71+33 -fg '#ff0000' -bg '#ff0000'") as x:
                image[33:33 + 51, 71:] = (255, 0, 0)
                x.until_shown(panel, image)
            xorg.stop()
        panel.model.assert_clean()
