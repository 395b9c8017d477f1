# SPDX-License-Identifier: GPL-2.0-only
"""Apply an overlay with parameters to a device tree, as the Raspberry Pi's firmware does.

    dtparam.py BASE.dtb OUT.dtb OVERLAY.dtbo [NAME[=VALUE]]...

Where the firmware logs a fault and boots on, this raises OverlayError. An overlay without
parameters is applied as U-Boot would apply it. The work is the installer's.
"""

import importlib
import subprocess
import sys
from pathlib import Path

TOP = Path(__file__).resolve().parents[3]


def installer(module):
    """A module of tftdrm-overlay, such as "tree.fdt"."""
    if (folder := str(TOP / "tools/tftdrm-overlay")) not in sys.path:
        sys.path.append(folder)
    return importlib.import_module(f"tftdrm_overlay.{module}")


fdt = installer("tree.fdt")
Node, OverlayError, load, dump = fdt.Node, fdt.TreeError, fdt.load, fdt.dump


def apply(base, overlay, parameters=()):
    """The merged tree, as bytes. `base` and `overlay` are bytes or paths.

    `parameters` is a list of "name=value" and "name", or one string of them with commas.
    """
    root, listed = load(base), parameters.split(",") if isinstance(parameters, str) else parameters
    installer("tree.merge").apply(root, load(overlay), filter(None, listed))
    return dump(root)


def shipped(panel, bus, board="raspberrypi"):
    """The path of a shipped overlay, built if it is stale."""
    path = f"build/overlays/{board}/tftdrm-{panel}-{bus}.dtbo"
    subprocess.run(["make", "-s", "-C", TOP, "O=build", path], check=True)
    return TOP / path


if __name__ == "__main__":
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    try:
        Path(sys.argv[2]).write_bytes(apply(sys.argv[1], sys.argv[3], sys.argv[4:]))
    except (OverlayError, OSError) as error:
        sys.exit(f"dtparam: {error}")
