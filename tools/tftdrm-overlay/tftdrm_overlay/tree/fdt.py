# SPDX-License-Identifier: GPL-2.0-only
"""Device trees in memory, and their flattened form."""

import struct
from collections.abc import Iterable, Iterator
from pathlib import Path

from tftdrm_overlay.errors import Refusal

MAGIC = 0xd00dfeed
BEGIN_NODE, END_NODE, PROPERTY, NOP, END = 1, 2, 3, 4, 9
HEADER, NO_RESERVATIONS = struct.Struct(">10I"), bytes(16)
# An older dtc writes both names, or only the second.
PHANDLES = ("phandle", "linux,phandle")
# The origin of the nodes that our overlay has added or changed
OURS = "ours"

# Real trees reach 300 kB, 10 levels and 15,000 items. The depth is also Linux's limit.
MAX_SIZE, MAX_DEPTH, MAX_ITEMS = 1024 * 1024, 64, 100_000
MAX_NAME, MAX_PATH, MAX_PATCHED = 255, 1024, 64 * 1024


class TreeError(Refusal):
    """A tree is damaged, or lacks what an overlay or a parameter refers to."""


def pack(cells: Iterable[int]) -> bytes:
    return b"".join(cell.to_bytes(4, "big") for cell in cells)


class Node:
    def __init__(self, name: str, parent: "Node | None" = None) -> None:
        self.parent, self._name = parent, ""
        self.root: Node = parent.root if parent else self
        self.depth: int = parent.depth + 1 if parent else 0
        self.props: dict[str, bytes] = {}
        self.children: list[Node] = []
        self._named: dict[str, Node] = {}
        # The setting that made or enabled this node, for messages.
        self.origin = ""
        self.name = name

        if not parent:
            self._phandles: dict[int, Node] = {}
            self.last_phandle = self._items = 0
        elif self.depth > MAX_DEPTH:
            raise TreeError(f"nodes are nested deeper than the limit of {MAX_DEPTH}")
        else:
            self._count_item()
            parent.children.append(self)

    def _count_item(self) -> None:
        self.root._items += 1
        if self.root._items > MAX_ITEMS:
            raise TreeError(f"there are more nodes and properties than the limit of {MAX_ITEMS}")

    @property
    def name(self) -> str:
        return self._name

    @name.setter
    def name(self, name: str) -> None:
        """As for libfdt, a node also answers to its name without the unit address."""
        if len(name) > MAX_NAME:
            raise TreeError(f"a name is longer than the limit of {MAX_NAME} characters")
        self._forget_name()
        self._name = name
        if self.parent:
            self.parent._named[name] = self
            self.parent._named.setdefault(name.partition("@")[0], self)

    def _forget_name(self) -> None:
        for name in self._name, self._name.partition("@")[0]:
            if self.parent and self.parent._named.get(name) is self:
                del self.parent._named[name]

    @property
    def phandle(self) -> int:
        return self.cell("phandle") or self.cell("linux,phandle")

    @phandle.setter
    def phandle(self, phandle: int) -> None:
        if self.root._phandles.get(self.phandle) is self:
            del self.root._phandles[self.phandle]
        self.props.pop("linux,phandle", None)
        self.patch("phandle", 0, phandle)
        self.root._phandles[phandle] = self
        self.root.last_phandle = max(self.root.last_phandle, phandle)

    @property
    def path(self) -> str:
        return f"{self.parent.path.rstrip('/')}/{self.name}" if self.parent else "/"

    @property
    def label(self) -> str:
        """The one of its labels that people know, such as spi0; or else its name."""
        labels, path = self.root.table("__symbols__").props, f"{self.path}\0".encode("latin-1")
        return min((name for name in labels if labels[name] == path), default=self.name,
                   key=lambda name: (not name[-1:].isdigit(), len(name)))

    @property
    def enabled(self) -> bool:
        return self.props.get("status", b"okay\0") in (b"okay\0", b"ok\0") and \
            (not self.parent or self.parent.enabled)

    def walk(self) -> Iterator["Node"]:
        waiting = [self]
        while waiting:
            node = waiting.pop()
            yield node
            waiting += reversed(node.children)

    def child(self, name: str) -> "Node | None":
        return self._named.get(name)

    def ensure(self, name: str) -> "Node":
        """The child of that name, which is added if there is none."""
        return self.child(name) or Node(name, self)

    def remove(self) -> None:
        if self.parent:
            self._forget_name()
            self.parent.children.remove(self)

    def table(self, name: str) -> "Node":
        """A child such as __symbols__, which is taken to be empty if it is missing."""
        return self.child(name) or Node(name)

    def cells(self, name: str) -> list[int]:
        value = self.props.get(name, b"")
        return list(struct.unpack_from(f">{len(value) // 4}I", value))

    def cell(self, name: str, default: int = 0) -> int:
        value = self.props.get(name, b"")
        return int.from_bytes(value[:4], "big") if len(value) >= 4 else default

    def strings(self, name: str) -> list[str]:
        return self.props.get(name, b"").decode("latin-1").split("\0")[:-1]

    def put(self, name: str, value: bytes) -> None:
        """Set a property from another's file, which counts towards the limit."""
        self._count_item()
        if name in PHANDLES and len(value) == 4:
            self.phandle = int.from_bytes(value, "big")
        else:
            self.props[name] = value

    def set_strings(self, name: str, *strings: str) -> None:
        self.props[name] = "".join(f"{string}\0" for string in strings).encode("latin-1", "replace")

    def patch(self, name: str, offset: int, number: int, size: int = 4) -> None:
        value = self.props.get(name, b"")
        if max(len(value), offset + size) > MAX_PATCHED:
            raise TreeError(f"{name} is longer than the limit of {MAX_PATCHED} bytes")
        if number >> 8 * size:
            raise TreeError(f"{number} is too large for {name}")
        self.props[name] = value[:offset].ljust(offset, b"\0") + number.to_bytes(size, "big") + \
            value[offset + size:]

    def credit(self, origin: str, prop: str) -> None:
        """Note who has set a property. A node that we have touched stays ours."""
        if origin and self.origin != OURS and (origin == OURS or prop == "status" or
                                               not self.origin):
            self.origin = origin

    def find(self, path: str) -> "Node":
        """The node at a path from this root; the path may start with an alias."""
        if len(path) > MAX_PATH:
            raise TreeError(f"a path is longer than the limit of {MAX_PATH} characters")
        first, *rest = path.split("/")
        node: Node | None = self
        if first:
            alias = self.table("aliases").strings(first)
            node = self.find(alias[0]) if alias and alias[0].startswith("/") else None
        for name in filter(None, rest):
            node = node and node.child(name)
        if not node:
            raise TreeError(f"the tree has no node {path}")
        return node

    def labelled(self, label: str) -> "Node":
        paths = self.table("__symbols__").strings(label)
        if not paths:
            hint = "" if self.child("__symbols__") else "; is it built with dtc -@?"
            raise TreeError(f"the tree has no label {label}{hint}")
        return self.find(paths[0])

    def by_phandle(self, phandle: int) -> "Node | None":
        return self.root._phandles.get(phandle) if phandle else None


def _name_at(blob: bytes, offset: int) -> str:
    end = blob.index(b"\0", offset)
    if end - offset > MAX_NAME:
        raise TreeError(f"a name is longer than the limit of {MAX_NAME} characters")
    return blob[offset:end].decode("latin-1")


def _parse(blob: bytes) -> Node:
    if len(blob) > MAX_SIZE:
        raise TreeError(f"it is larger than the limit of {MAX_SIZE} bytes")
    magic, _, at, strings = HEADER.unpack_from(blob)[:4]
    if magic != MAGIC:
        raise ValueError
    node: Node | None = None
    while True:
        (token,), at = struct.unpack_from(">I", blob, at), at + 4
        if token == BEGIN_NODE:
            node = Node(_name_at(blob, at), node)
            at += len(node.name) + 1
        elif token == PROPERTY and node:
            size, name = struct.unpack_from(">2I", blob, at)
            node.put(_name_at(blob, strings + name), blob[at + 8:at + 8 + size])
            at += 8 + size
        elif token == END_NODE and node:
            if not node.parent:
                return node
            node = node.parent
        elif token != NOP:
            raise ValueError
        at += -at % 4


def read(path: Path) -> bytes:
    """No more of a file than it takes to know that it is too large. A pipe might never end."""
    if path.exists() and not path.is_file():
        raise TreeError(f"{path} is not a plain file")
    with path.open("rb") as file:
        return file.read(MAX_SIZE + 1)


def load(source: bytes | str | Path) -> Node:
    """The root of a flattened tree, given as bytes or as a file's path."""
    name = "the data" if isinstance(source, bytes) else source
    blob = source if isinstance(source, bytes) else read(Path(source))
    try:
        return _parse(blob)
    except (struct.error, ValueError):
        raise TreeError(f"{name} is no device tree, or is cut short; install it again") from None
    except TreeError as error:
        raise TreeError(f"cannot read {name}: {error}") from None


def dump(root: Node) -> bytes:
    """The flattened tree, without memory reservations."""
    body, strings = bytearray(), bytearray()
    offsets: dict[str, int] = {}

    def put(cells: list[int], data: bytes = b"") -> None:
        body.extend(pack(cells) + data + bytes(-len(data) % 4))

    def put_node(node: Node) -> None:
        put([BEGIN_NODE], node.name.encode("latin-1") + b"\0")
        for name, value in node.props.items():
            if name not in offsets:
                offsets[name] = len(strings)
                strings.extend(name.encode("latin-1") + b"\0")
            put([PROPERTY, len(value), offsets[name]], value)
        for child in node.children:
            put_node(child)
        put([END_NODE])

    put_node(root)
    put([END])
    start = HEADER.size + len(NO_RESERVATIONS)
    return HEADER.pack(MAGIC, start + len(body) + len(strings), start, start + len(body),
                       HEADER.size, 17, 16, 0, len(strings), len(body)) + \
        NO_RESERVATIONS + body + strings
