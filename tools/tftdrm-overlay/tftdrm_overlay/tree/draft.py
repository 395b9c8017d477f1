# SPDX-License-Identifier: GPL-2.0-only
"""Edit a compiled overlay, whose labels and fixups must follow each change."""

from collections.abc import Iterator

from tftdrm_overlay.tree import fdt, merge
from tftdrm_overlay.tree.fdt import Node

# A number, a label of the base tree, or a node of the overlay
Cell = int | str | Node
UNRESOLVED = 0xffffffff


class Draft:
    def __init__(self, root: Node) -> None:
        self.root = root
        self.labels = {name: root.labelled(name) for name in root.table("__symbols__").props}
        self._references: dict[tuple[Node, str], dict[int, Cell]] = {}
        own = [(place, root.by_phandle(place.read()) or 0)
               for place in merge.inward_references(root)]
        for (node, prop, offset), target in [*own, *merge.outward_references(root)]:
            self._references.setdefault((node, prop), {})[offset // 4] = target
        for name in "__symbols__", "__fixups__", "__local_fixups__":
            root.table(name).remove()

    def get(self, node: Node, prop: str) -> list[Cell]:
        references = self._references.get((node, prop), {})
        return [references.get(index, cell) for index, cell in enumerate(node.cells(prop))]

    def set(self, node: Node, prop: str, cells: list[Cell]) -> None:
        self._references[node, prop] = {index: cell for index, cell in enumerate(cells)
                                        if not isinstance(cell, int)}
        node.props[prop] = fdt.pack(
            cell if isinstance(cell, int) else UNRESOLVED if isinstance(cell, str) else
            merge.label(cell).phandle for cell in cells)

    def unset(self, node: Node, prop: str) -> None:
        node.props.pop(prop, None)
        self._references.pop((node, prop), None)

    def references(self) -> Iterator[tuple[Node, str, int, Cell]]:
        """Each as the node that holds it, the property, the index of the cell, and the target."""
        for node in self.root.walk():
            for prop in node.props:
                for index, target in self._references.get((node, prop), {}).items():
                    yield node, prop, index, target

    def body_for(self, label: str) -> Node:
        """What is merged into the base's node of that label, or with "/" into its root."""
        for fragment in self.root.children:
            if [label] in (self.get(fragment, "target"), fragment.strings("target-path")):
                return fragment.ensure("__overlay__")
        fragment = self.root.ensure(f"fragment@{100 + len(self.root.children)}")
        if label == "/":
            fragment.set_strings("target-path", label)
        else:
            self.set(fragment, "target", [label])
        return fragment.ensure("__overlay__")

    def finish(self) -> bytes:
        for node, prop, index, target in list(self.references()):
            if isinstance(target, str):
                fixups = self.root.ensure("__fixups__")
                fixups.set_strings(target, *fixups.strings(target),
                                   f"{node.path}:{prop}:{4 * index}")
            else:
                mirror = self.root.ensure("__local_fixups__")
                for name in node.path.split("/")[1:]:
                    mirror = mirror.ensure(name)
                mirror.props[prop] = fdt.pack([*mirror.cells(prop), 4 * index])
        for name, node in self.labels.items():
            merge.label(node, name)
        return fdt.dump(self.root)
