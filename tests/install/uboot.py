# SPDX-License-Identifier: GPL-2.0-only
"""An Armbian system with one of mainline's trees, and what U-Boot makes of it."""

import re

from board import dtparam
from devicetree import trees
from install.systems import armbian

ENV = b"verbosity=1\noverlay_prefix=soc\n"


def on_armbian(installer, board, text=ENV, with_tree=True):
    compatible = dtparam.load(trees.base(board)).props["compatible"].decode()
    config = armbian(installer.root, text, compatible)
    if with_tree:
        installer.put("boot/dtb/vendor/board.dtb", trees.base(board))
    return config


def booted(installer):
    """The tree, and its panel. U-Boot uses libfdt too."""
    boot = installer.root / "boot"
    names = re.findall(r"(?m)^user_overlays=(.*)", next(boot.glob("*Env.txt")).read_text())[-1]
    overlays = [boot / f"overlay-user/{name}.dtbo" for name in names.split()]
    root = dtparam.load(trees.output("fdtoverlay", "-i", boot / "dtb/vendor/board.dtb", "-o", "-",
                                     *overlays))
    return root, root.labelled("panel")
