# SPDX-License-Identifier: GPL-2.0-only
"""A SoC's device tree: mainline's, a Raspberry Pi's labels, and the shipped overlays."""
from pathlib import Path

from board import dtparam
from board.cache import call
from board.parts import node
from board.tree import compile_source

from . import smi

TREES = Path(__file__).parent / "trees"


def blob(name, kernel, mailbox, specs):
    # Debian's compiled trees have no labels. The Pi 3's source is under arm for arm64 too.
    source = call("cpp", "-nostdinc", "-undef", "-x", "assembler-with-cpp", "-P",
                  "-I", kernel.folder / "source/arch/arm/boot/dts",
                  "-I", kernel.folder / "source/include", TREES / f"{name}.dts").decode()
    reserved = node("reserved-memory", {"#address-cells": 1, "#size-cells": 1, "ranges": True},
                    mailbox.node_source())
    stand_ins = "".join(smi.stand_in_source(spec) for spec in specs if spec.on_smi)
    tree = compile_source(source + node("/", {}, reserved) + stand_ins)
    for spec in specs:
        tree = dtparam.apply(tree, dtparam.shipped(spec.panel, spec.bus), spec.overlay_parameters)
    return tree
