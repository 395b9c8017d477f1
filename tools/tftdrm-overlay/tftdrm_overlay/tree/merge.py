# SPDX-License-Identifier: GPL-2.0-only
"""Apply an overlay to a tree, as a boot loader does."""

from collections.abc import Iterable

from tftdrm_overlay.tree import overrides
from tftdrm_overlay.tree.fdt import Node, TreeError, pack


def label(base: Node, node: Node, *labels: str) -> Node:
    node.props.setdefault("phandle", pack([base.last_phandle() + 1]))
    for name in labels:
        base.ensure("__symbols__").set_strings(name, node.path)
    return node


def add_stand_ins(base: Node, overlay: Node) -> None:
    """Give a sketch of a tree an empty node for each label that the overlay misses in it."""
    for name in overlay.table("__fixups__").props:
        if name not in base.table("__symbols__").props:
            label(base, base.ensure(name), name)


def link(base: Node, overlay: Node) -> None:
    """Move the overlay's phandles above the base's, and fill in its references to the base."""
    shift = base.last_phandle()

    def move(node: Node, name: str, offset: int) -> None:
        node.patch(name, offset, int.from_bytes(node.props[name][offset:offset + 4], "big") + shift)

    for node in overlay.walk():
        if "phandle" in node.props:
            move(node, "phandle", 0)
    for fixup in overlay.table("__local_fixups__").walk():
        for name in fixup.props:
            for offset in fixup.cells(name):
                move(overlay.find(fixup.path.removeprefix("/__local_fixups__")), name, offset)

    fixups = overlay.table("__fixups__")
    for wanted in fixups.props:
        phandle = base.labelled(wanted).cell("phandle")
        for path, name, at in (place.split(":") for place in fixups.strings(wanted)):
            overlay.find(path).patch(name, int(at), phandle)


def _merge(target: Node, source: Node, origin: str, top: bool = True) -> None:
    for name, value in source.props.items():
        if name == "bootargs" and target.props.get(name, b"")[:-1]:
            value = target.props[name][:-1] + b" " + value
        if not (top and name == "phandle"):
            target.props[name], target.origin = value, origin
    for child in source.children:
        _merge(target.ensure(child.name), child, origin, top=False)


def merge_inward(overlay: Node) -> list[tuple[Node, Node]]:
    """Merge the fragments that target the overlay's own nodes. Returns the rest, with bodies."""
    outward = []
    for fragment in overlay.children:
        body = fragment.child("__overlay__")
        if not body or not fragment.name.startswith("fragment"):
            continue
        own = overlay.by_phandle(fragment.cell("target"))
        if own and "target-path" not in fragment.props:
            _merge(own, body, "")
        else:
            outward.append((fragment, body))
    return outward


def apply(base: Node, overlay: Node, parameters: Iterable[str] = (), origin: str = "") -> None:
    """Both trees are changed. Where a boot loader logs a fault and boots on, this raises it."""
    link(base, overlay)
    for parameter in parameters:
        overrides.apply(overlay, parameter)
    for fragment, body in merge_inward(overlay):
        paths = fragment.strings("target-path")
        target = base.find(paths[0]) if paths else base.by_phandle(fragment.cell("target"))
        if not target:
            raise TreeError(f"the tree lacks the target of {fragment.name}")
        _merge(target, body, origin)
