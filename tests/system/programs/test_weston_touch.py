# SPDX-License-Identifier: GPL-2.0-only
"""Weston on a WF102A that is mounted sideways: one overlay parameter turns picture and touches."""

import numpy as np
import pytest
from PIL import Image

from board.vexpress import Vexpress
from system.programs import desktops

WIDTH, HEIGHT = 800, 480


@pytest.mark.slow
def test_picture_and_touches_are_turned_once():
    with Vexpress("wf102", ["rotate=90"], modules=desktops.MODULES) as board:
        debian = desktops.Debian(board)
        # libinput takes only devices that udev has classified.
        debian.run("export SYSTEMD_IGNORE_CHROOT=1; /lib/systemd/systemd-udevd --daemon;"
                   "udevadm trigger --subsystem-match=input; udevadm settle")
        board.run(f"tfttest pattern --size {HEIGHT}x{WIDTH} --save /share/card.png")
        upright = np.asarray(Image.open(board.share / "card.png"))

        weston = debian.start_weston("card0", desktops.wallpaper("/share/card.png"))
        weston.until(lambda: np.array_equal(np.rot90(board.screendump()), upright))

        painter = debian.start("WAYLAND_DEBUG=1 weston-simple-touch")
        painter.until(lambda: not np.array_equal(np.rot90(board.screendump()), upright))
        board.sleep(1)
        blank = board.screendump()
        fingers = {0: (350, 60), 1: (400, 240), 2: (470, 400)}
        board.touch(fingers)
        board.touch({})
        painter.until(lambda: painter.output.count(".up(") == len(fingers))
        board.sleep(1)

        # The client paints a dot where it is touched; each must be under a finger.
        dots = (board.screendump() != blank).any(axis=2)
        desktops.keep_for_docs("weston-touch", np.rot90(board.screendump()))
        for x, y in fingers.values():
            assert dots[y - 2:y + 3, x - 2:x + 3].any()
            dots[y - 5:y + 6, x - 5:x + 6] = False
        assert not dots.any()
