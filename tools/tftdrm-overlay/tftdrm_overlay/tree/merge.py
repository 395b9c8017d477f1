# SPDX-License-Identifier: GPL-2.0-only
"""Apply an overlay to a tree, as a boot loader does."""

import contextlib
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from tftdrm_overlay.tree import overrides
from tftdrm_overlay.tree.fdt import PHANDLES, Node, TreeError

KEEP_PHANDLE = "dtoverlay,preserve-phandle"


class Place(NamedTuple):
    """A cell of an overlay that is to hold a phandle."""
    node: Node
    prop: str
    offset: int

    def read(self) -> int:
        cell = self.node.props.get(self.prop, b"")[self.offset:self.offset + 4]
        if len(cell) < 4:
            raise TreeError(f"a fixup points past the end of {self.prop} in {self.node.name}")
        return int.from_bytes(cell, "big")

    def write(self, phandle: int) -> None:
        self.read()
        self.node.patch(self.prop, self.offset, phandle)


def label(node: Node, *labels: str) -> Node:
    """Give a node a phandle, unless it has one, and these labels."""
    node.phandle = node.phandle or node.root.last_phandle + 1
    for name in labels:
        node.root.ensure("__symbols__").set_strings(name, node.path)
    return node


class Sketch(Node):
    """The root of a tree that is known only in part. It grows each node that it is asked for."""

    def labelled(self, label: str) -> Node:
        if label not in self.table("__symbols__").props:
            self.ensure("__symbols__").set_strings(label, f"/{label}")
        return super().labelled(label)

    def find(self, path: str) -> Node:
        with contextlib.suppress(TreeError):
            return super().find(path)
        first, *rest = path.split("/")
        node = self.labelled(first) if first else self
        for name in filter(None, rest):
            node = node.ensure(name)
        return node


def _listed_places(overlay: Node, table: Node, name: str) -> Iterator[Place]:
    for entry in filter(None, table.strings(name)):
        if not (found := re.fullmatch(r"([^:]*):([^:]*):([0-9]{1,9})", entry)):
            raise TreeError(f"the fixups for {name} are damaged")
        yield Place(overlay.find(found[1]), found[2], int(found[3]))


def _mirrored_places(node: Node, mirror: Node) -> Iterator[Place]:
    for prop in mirror.props:
        yield from (Place(node, prop, offset) for offset in mirror.cells(prop))
    for child in mirror.children:
        yield from _mirrored_places(node.table(child.name), child)


def inward_references(overlay: Node) -> Iterator[Place]:
    """Where an overlay refers to its own nodes. An older dtc lists them all in one property."""
    table = overlay.table("__local_fixups__")
    if "fixup" in table.props:
        return _listed_places(overlay, table, "fixup")
    return _mirrored_places(overlay, table)


def outward_references(overlay: Node) -> Iterator[tuple[Place, str]]:
    """Where an overlay refers to the base, and by which label or path."""
    table = overlay.table("__fixups__")
    return ((place, name) for name in table.props for place in _listed_places(overlay, table, name))


def link(base: Node, overlay: Node) -> None:
    """Move the overlay's phandles above the base's, and fill in its references to the base."""
    targets = {name: label(base.find(name) if name.startswith("/") else base.labelled(name))
               for name in overlay.table("__fixups__").props}
    for node in overlay.walk():
        if node.phandle:
            node.phandle += base.last_phandle
    for place in inward_references(overlay):
        place.write(place.read() + base.last_phandle)
    for place, name in outward_references(overlay):
        place.write(targets[name].phandle)


def _merge(target: Node, source: Node, origin: str, top: bool = True) -> None:
    skipped = ["name", KEEP_PHANDLE]
    if top and KEEP_PHANDLE not in source.props:
        skipped += PHANDLES
    for name, value in source.props.items():
        if name not in skipped:
            target.put(name, overrides.joined(target, name, value))
            target.credit(origin, name)
    for child in source.children:
        _merge(target.ensure(child.name), child, origin, top=False)


def _lies_in(node: Node, top: Node) -> bool:
    return node is top or bool(node.parent and _lies_in(node.parent, top))


def merge_inward(overlay: Node) -> list[Node]:
    """Merge the fragments that target the overlay's own nodes. Returns the other active ones."""
    outward = []
    for fragment in overlay.children:
        body = fragment.child("__overlay__")
        if not body or not fragment.name.startswith("fragment"):
            continue
        own = overlay.by_phandle(fragment.cell("target"))
        if not own or "target-path" in fragment.props:
            outward.append(fragment)
        elif _lies_in(own, body) or _lies_in(fragment, own):
            raise TreeError(f"{fragment.name} targets itself")
        else:
            _merge(own, body, "")
    return outward


def _target_of(base: Node, fragment: Node) -> Node:
    paths = fragment.strings("target-path")
    target = base.find(paths[0]) if paths else base.by_phandle(fragment.cell("target"))
    if not target:
        raise TreeError(f"the tree lacks the target of {fragment.name}")
    return target


def _rebase_paths(table: Node, targets: dict[str, Node]) -> None:
    """Labels and aliases hold paths into the overlay, which must lead into the merged tree."""
    for name in table.props:
        found = re.fullmatch(r"/([^/]+)/__overlay__(/.*)?", "".join(table.strings(name)))
        if found and found[1] in targets:
            table.set_strings(name, targets[found[1]].path.rstrip("/") + (found[2] or "") or "/")


def attach(base: Node, overlay: Node, origin: str = "", exports_only: bool = False) -> None:
    """Merge a linked overlay.

    U-Boot offers all its labels to later overlays, and the Raspberry Pi's firmware only those that
    it lists in __exports__.
    """
    targets, aliases = {}, base.child("aliases")
    for fragment in merge_inward(overlay):
        target = targets[fragment.name] = _target_of(base, fragment)
        if target is aliases:
            _rebase_paths(fragment.table("__overlay__"), targets)
        _merge(target, fragment.table("__overlay__"), origin)

    labels, exports = overlay.table("__symbols__"), overlay.table("__exports__")
    _rebase_paths(labels, targets)
    for name, path in labels.props.items():
        if not path.startswith(b"/fragment") and (name in exports.props or not exports_only):
            base.ensure("__symbols__").put(name, path)


def apply(base: Node, overlay: Node, parameters: Iterable[str] = (), origin: str = "") -> None:
    """Both trees are changed. Where a boot loader logs a fault and boots on, this raises it."""
    link(base, overlay)
    for parameter in parameters:
        overrides.apply(overlay, parameter)
    attach(base, overlay, origin)
