# SPDX-License-Identifier: GPL-2.0-only
"""The tree that Armbian's boot script builds, before it comes to our overlay."""

import contextlib
from pathlib import Path

from tftdrm_overlay.boot.loaders import Armbian
from tftdrm_overlay.tree import fdt, merge
from tftdrm_overlay.tree.fdt import Node, TreeError


def _base_file(loader: Armbian, files: list[Path]) -> Path | None:
    """Where fdtfile names no tree, U-Boot takes the one for the board that is running."""
    for name in loader.setting("fdtfile"):
        return next((path for path in files if str(path).endswith(f"/{name}")), None)
    identity = "".join(f"{name}\0" for name in loader.running("compatible")).encode("latin-1")
    for path in files if identity else []:
        with contextlib.suppress(TreeError):
            if path.suffix == ".dtb" and identity in fdt.read(path) and \
                    fdt.load(path).props.get("compatible") == identity:
                return path
    return None


def _overlays(loader: Armbian, files: list[Path], ours: str) -> dict[str, Path]:
    """By the setting that names each."""
    prefix, by_name = "".join(loader.setting("overlay_prefix")), {path.name: path for path in files}
    overlays = {}
    for name in loader.setting("overlays"):
        usual = loader.config.with_name("dtb") / f"overlay/{prefix}-{name}.dtbo"
        unprefixed = by_name.get(f"{name}.dtbo", usual)
        overlays[f"{name} in overlays="] = by_name.get(usual.name, unprefixed)
    return overlays | {f"{name} in user_overlays=": loader.places(name)[0]
                       for name in loader.setting(loader.KEY) if name != ours}


def load(loader: Armbian, ours: str) -> tuple[Node | None, list[str]]:
    """The tree, if the board's is to be found, and a message for each overlay that is not in it."""
    files = sorted(path for path in loader.config.with_name("dtb").rglob("*.dtb*")
                   if path.is_file())
    if not (file := _base_file(loader, files)):
        return None, []
    tree, faults = fdt.load(file), []
    if not tree.child("__symbols__"):
        raise TreeError(f"{file} has no symbols, so U-Boot cannot apply an overlay to it; use a "
                        "tree that is built with dtc -@")
    for origin, overlay in _overlays(loader, files, ours).items():
        try:
            merge.apply(tree, fdt.load(overlay), origin=origin)
        except OSError as error:
            faults.append(f"the pins of {origin} are not checked: {error}")
        except TreeError as error:
            faults.append(f"{origin} cannot be merged: {error}. If U-Boot finds so too, it "
                          "applies no overlay at all, not even the panel's; mend or remove it")
    return tree, faults
