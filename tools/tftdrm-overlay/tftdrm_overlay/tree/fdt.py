# SPDX-License-Identifier: GPL-2.0-only
"""Device trees in memory, and their flattened form."""

import struct
from collections.abc import Iterable, Iterator
from pathlib import Path

from tftdrm_overlay.errors import Refusal

MAGIC = 0xd00dfeed
BEGIN_NODE, END_NODE, PROPERTY, END = 1, 2, 3, 9
HEADER, NO_RESERVATIONS = struct.Struct(">10I"), bytes(16)


class TreeError(Refusal):
    """A tree is damaged, or lacks what an overlay or a parameter refers to."""


def pack(cells: Iterable[int]) -> bytes:
    return b"".join(cell.to_bytes(4, "big") for cell in cells)


class Node:
    def __init__(self, name: str, parent: "Node | None" = None) -> None:
        self.name, self.parent = name, parent
        self.props: dict[str, bytes] = {}
        self.children: list[Node] = []
        # The setting that last changed this node, for messages.
        self.origin = ""
        if parent:
            parent.children.append(self)

    @property
    def path(self) -> str:
        return f"{self.parent.path.rstrip('/')}/{self.name}" if self.parent else "/"

    @property
    def enabled(self) -> bool:
        return self.strings("status") != ["disabled"] and (not self.parent or self.parent.enabled)

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in self.children:
            yield from child.walk()

    def child(self, name: str) -> "Node | None":
        return next((child for child in self.children if child.name == name), None)

    def ensure(self, name: str) -> "Node":
        """The child of that name, which is added if there is none."""
        return self.child(name) or Node(name, self)

    def draft(self) -> "Node":
        """A copy whose properties can be changed on trial. Its parent does not know of it."""
        node = Node(self.name)
        node.parent, node.props, node.children = self.parent, dict(self.props), self.children
        return node

    def cells(self, name: str) -> list[int]:
        value = self.props[name]
        return list(struct.unpack_from(f">{len(value) // 4}I", value))

    def cell(self, name: str, default: int = 0) -> int:
        return self.cells(name)[0] if len(self.props.get(name, b"")) >= 4 else default

    def strings(self, name: str) -> list[str]:
        return self.props.get(name, b"").decode("latin-1").split("\0")[:-1]

    def set_strings(self, name: str, *strings: str) -> None:
        self.props[name] = "".join(f"{string}\0" for string in strings).encode("latin-1")

    def patch(self, name: str, offset: int, number: int, size: int = 4) -> None:
        value = self.props.get(name, b"").ljust(offset + size, b"\0")
        self.props[name] = value[:offset] + number.to_bytes(size, "big") + value[offset + size:]

    def find(self, path: str) -> "Node":
        """The node at a path from this root; the path may start with an alias."""
        first, *rest = path.split("/")
        node: Node | None = self
        if first:
            alias = self.find("/aliases").strings(first)
            node = self.find(alias[0]) if alias else None
        for name in filter(None, rest):
            node = node and node.child(name)
        if not node:
            raise TreeError(f"the tree has no node {path}")
        return node

    def table(self, name: str) -> "Node":
        """A child such as __symbols__, which is taken to be empty if it is missing."""
        return self.child(name) or Node(name)

    def labelled(self, label: str) -> "Node":
        paths = self.table("__symbols__").strings(label)
        if not paths:
            raise TreeError(f"the tree has no label {label}; is it built with dtc -@?")
        return self.find(paths[0])

    def by_phandle(self, phandle: int) -> "Node | None":
        wanted = pack([phandle])
        return next((node for node in self.walk() if node.props.get("phandle") == wanted), None)

    def last_phandle(self) -> int:
        return max(node.cell("phandle") for node in self.walk())


def _string_at(blob: bytes, offset: int) -> str:
    return blob[offset:blob.index(b"\0", offset)].decode("latin-1")


def _parse(blob: bytes) -> Node:
    magic, _, at, strings = HEADER.unpack_from(blob)[:4]
    if magic != MAGIC:
        raise ValueError
    open_nodes: list[Node] = []
    while True:
        (token,), at = struct.unpack_from(">I", blob, at), at + 4
        if token == BEGIN_NODE:
            open_nodes.append(Node(_string_at(blob, at), open_nodes[-1] if open_nodes else None))
            at += len(open_nodes[-1].name) + 1
        elif token == PROPERTY:
            size, name = struct.unpack_from(">2I", blob, at)
            open_nodes[-1].props[_string_at(blob, strings + name)] = blob[at + 8:at + 8 + size]
            at += 8 + size
        elif token == END_NODE and not (closed := open_nodes.pop()).parent:
            return closed
        at += -at % 4


def load(source: bytes | str | Path) -> Node:
    """The root of a flattened tree, given as bytes or as a file's path."""
    try:
        return _parse(source if isinstance(source, bytes) else Path(source).read_bytes())
    except (struct.error, ValueError, IndexError):
        name = "the data" if isinstance(source, bytes) else source
        raise TreeError(f"{name} is no device tree, or is cut short; install it again") from None


def dump(root: Node) -> bytes:
    """The flattened tree, without memory reservations."""
    body, strings = bytearray(), bytearray()

    def put(cells: list[int], data: bytes = b"") -> None:
        body.extend(pack(cells) + data + bytes(-len(data) % 4))

    def put_node(node: Node) -> None:
        put([BEGIN_NODE], node.name.encode("latin-1") + b"\0")
        for name, value in node.props.items():
            entry = name.encode("latin-1") + b"\0"
            if entry not in strings:
                strings.extend(entry)
            put([PROPERTY, len(value), strings.index(entry)], value)
        for child in node.children:
            put_node(child)
        put([END_NODE])

    put_node(root)
    put([END])
    start = HEADER.size + len(NO_RESERVATIONS)
    return HEADER.pack(MAGIC, start + len(body) + len(strings), start, start + len(body),
                       HEADER.size, 17, 16, 0, len(strings), len(body)) + \
        NO_RESERVATIONS + body + strings
