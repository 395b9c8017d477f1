# SPDX-License-Identifier: GPL-2.0-only
"""Today's overlays have the released names, compatibles, parameters and pins."""

import functools

import pytest

from board import dtparam
from devicetree import trees
from promises import released
from promises.released import OVERLAYS, RELEASED

GPIO_ACTIVE_LOW = 1
each_overlay = pytest.mark.parametrize("case", OVERLAYS, ids="-".join)


@functools.cache
def base_paths(board):
    return {node.path for node in dtparam.load(trees.base(board)).walk()}


def wiring(root, added, panel):
    """{signal: its pins}, spelt as in released.yaml."""
    symbols = root.child("__symbols__")
    labels = {symbols.strings(label)[0]: label for label in reversed(symbols.props)}
    signals = {}

    def note(signal, node, line, flags=0):
        signals.setdefault(signal, []).append(
            f"{labels[node.path]}.{line}{'!' * (flags & GPIO_ACTIVE_LOW)}")

    for node in added:
        for name in node.props:
            if name.endswith("gpios"):
                for pin in trees.gpios(root, node, name):
                    note("backlight" if name == "gpios" else name.removesuffix("-gpios"), *pin)
        if "interrupts" in node.props:
            note("interrupt", root.by_phandle(node.cells("interrupt-parent")[0]),
                 node.cells("interrupts")[0])
    if panel.child("port"):
        group = root.by_phandle(root.labelled("dpi").cells("pinctrl-0")[0])
        signals["pin-group"] = [labels[group.path]]
    elif "reg" in panel.props:
        note("bus", panel.parent, panel.cells("reg")[0])
    return signals


@each_overlay
def test_the_overlay_keeps_its_promises(overlays, case):
    board, panel, bus = case
    path = overlays / board / f"tftdrm-{panel}-{bus}.dtbo"
    overrides = dtparam.load(path).child("__overrides__")
    assert released.parameters(*case) - set(overrides.props if overrides else ()) == set()

    root = dtparam.load(dtparam.apply(trees.base(board), path))
    added = [node for node in root.walk()
             if node.path not in base_paths(board) and "compatible" in node.props]
    (node,) = (node for node in added
               if RELEASED["compatibles"][panel] in node.strings("compatible"))
    assert trees.is_enabled(node)
    # One more pin by default is no harmless addition: it may be wired to something else.
    assert wiring(root, added, node) == released.pins(*case)
