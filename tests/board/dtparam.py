# SPDX-License-Identifier: GPL-2.0-only
"""Apply an overlay with parameters to a device tree, as the Raspberry Pi's firmware does.

    dtparam.py BASE.dtb OUT.dtb OVERLAY.dtbo [NAME[=VALUE]]...

Where the firmware logs a fault and boots on, this raises OverlayError. An overlay without
parameters is applied as U-Boot would apply it.
"""

import re
import struct
import subprocess
import sys
from pathlib import Path

import libfdt

TOP = Path(__file__).resolve().parents[2]
TRUTH = {"y": 1, "yes": 1, "on": 1, "true": 1, "n": 0, "no": 0, "off": 0, "false": 0}
INTEGER_SIZES = {".": 1, ";": 2, ":": 4, "#": 8}


class OverlayError(Exception):
    pass


class Node:
    """A device-tree node: `props` maps names to bytes."""

    def __init__(self, name, parent=None):
        self.name, self.parent, self.props, self.children = name, parent, {}, []
        if parent:
            parent.children.append(self)

    @property
    def path(self):
        return f"{self.parent.path.rstrip('/')}/{self.name}" if self.parent else "/"

    def walk(self):
        yield self
        for child in self.children:
            yield from child.walk()

    def child(self, name):
        return next((child for child in self.children if child.name == name), None)

    def cells(self, name):
        value = self.props[name]
        return list(struct.unpack(f">{len(value) // 4}I", value))

    def strings(self, name):
        return self.props.get(name, b"").decode().split("\0")[:-1]

    def patch(self, name, offset, number, size=4):
        value = self.props.get(name, b"").ljust(offset + size, b"\0")
        self.props[name] = value[:offset] + number.to_bytes(size, "big") + value[offset + size:]

    def find(self, path):
        """The node at a path from this root; the path may start with an alias."""
        first, *rest = path.split("/")
        node = self
        if first:
            alias = self.find("/aliases").strings(first)
            node = self.find(alias[0]) if alias else None
        for name in filter(None, rest):
            node = node and node.child(name)
        if not node:
            raise OverlayError(f"the tree has no node {path}")
        return node

    def labelled(self, label):
        symbols = self.child("__symbols__")
        if not symbols or label not in symbols.props:
            raise OverlayError(f"the tree has no label {label}; is it built with dtc -@?")
        return self.find(symbols.strings(label)[0])

    def by_phandle(self, phandle):
        wanted = struct.pack(">I", phandle)
        return next((node for node in self.walk() if node.props.get("phandle") == wanted), None)


def load(blob):
    """The root Node of a flattened tree, given as bytes or as a file's path."""
    fdt = libfdt.Fdt(blob if isinstance(blob, bytes) else Path(blob).read_bytes())

    def read(offset, parent):
        node = Node(fdt.get_name(offset), parent)
        at = fdt.first_property_offset(offset, libfdt.QUIET_NOTFOUND)
        while at >= 0:
            prop = fdt.get_property_by_offset(at)
            node.props[prop.name] = bytes(prop)
            at = fdt.next_property_offset(at, libfdt.QUIET_NOTFOUND)
        at = fdt.first_subnode(offset, libfdt.QUIET_NOTFOUND)
        while at >= 0:
            read(at, node)
            at = fdt.next_subnode(at, libfdt.QUIET_NOTFOUND)
        return node

    return read(0, None)


def dump(root):
    """The flattened tree, without memory reservations."""
    writer = libfdt.FdtSw(size_hint=1 << 20)  # It does not grow for the strings at the end.
    writer.finish_reservemap()

    def write(node):
        with writer.add_node(node.name):
            for name, value in node.props.items():
                writer.property(name, value)
            for child in node.children:
                write(child)

    write(root)
    fdt = writer.as_fdt()
    fdt.pack()
    return bytes(fdt.as_bytearray())


def _link(base, overlay):
    """Move the overlay's phandles above the base's, and fill in its references to the base."""
    shift = max((node.cells("phandle")[0] for node in base.walk() if "phandle" in node.props),
                default=0)

    def move(node, name, offset):
        node.patch(name, offset, struct.unpack_from(">I", node.props[name], offset)[0] + shift)

    for node in overlay.walk():
        if "phandle" in node.props:
            move(node, "phandle", 0)
    for fixup in (overlay.child("__local_fixups__") or Node("")).walk():
        for name in fixup.props:
            for offset in fixup.cells(name):
                move(overlay.find(fixup.path.removeprefix("/__local_fixups__")), name, offset)

    fixups = overlay.child("__fixups__") or Node("")
    for label in fixups.props:
        phandle = base.labelled(label).cells("phandle")[0]
        for place in fixups.strings(label):
            path, name, offset = place.split(":")
            overlay.find(path).patch(name, int(offset), phandle)


def _number(text):
    try:
        return TRUTH[text] if text in TRUTH else int(text, 0)
    except ValueError:
        raise OverlayError(f"'{text}' is not a number") from None


class _Targets:
    """Reads an __overrides__ property: phandles, each with a string and perhaps literal cells."""

    def __init__(self, data):
        self.data = data

    def cell(self):
        cell, self.data = self.data[:4], self.data[4:]
        return int.from_bytes(cell, "big")

    def string(self):
        text, _, self.data = self.data.partition(b"\0")
        return text.decode()

    def look_up(self, table, key):
        """`table` is the text after "{". An entry that ends a string takes the next cell."""
        while not table.endswith("}"):
            table += f"{self.cell()},{self.string()}"
        entries = {}
        for entry in re.findall(r"((?:'[^']*'|[^,}])*)[,}]", table.replace(",}", "}")):
            name, assigned, value = entry.partition("=")
            entries[name] = value.strip("'") if assigned else key
        if key not in entries and "" not in entries:
            raise OverlayError(f"'{key}' is none of {', '.join(entries)}")
        return entries.get(key, entries.get(""))


def _switch_fragments(overlay, switches, value):
    for sign, number in re.findall(r"([-+=!])(\d+)", switches):
        fragment = overlay.find(f"/fragment@{number}")
        active = sign == "+" if sign in "+-" else bool(_number(value)) == (sign == "=")
        body = fragment.child("__overlay__") or fragment.child("__dormant__")
        body.name = "__overlay__" if active else "__dormant__"


def _assign(node, name, kind, offset, value):
    if kind in INTEGER_SIZES:
        if name != "reg" or name in node.props:
            node.patch(name, int(offset), _number(value), INTEGER_SIZES[kind])
        if name == "reg" and int(offset) == 0:
            node.name = re.sub("@.*", f"@{_number(value):x}", node.name)
    elif kind in ("?", "!"):
        node.props.pop(name, None)
        if bool(_number(value)) == (kind == "?"):
            node.props[name] = b""
    elif kind == "[":
        node.props[name] = bytes.fromhex(value.replace(":", ""))
    elif name == "name":
        node.name = value
    else:
        if name == "status" and value not in ("okay", "disabled"):
            value = "okay" if _number(value) else "disabled"
        node.props[name] = value.encode() + b"\0"


def _set_parameter(overlay, parameter):
    name, has_value, given = parameter.partition("=")
    given = given if has_value else "true"
    known = (overlay.child("__overrides__") or Node("")).props
    if name not in known:
        raise OverlayError(f"no parameter {name}; there are: {' '.join(sorted(known))}")

    targets = _Targets(known[name])
    while targets.data:
        phandle, text = targets.cell(), targets.string()
        if not phandle:
            _switch_fragments(overlay, text, given)
            continue
        prop, kind, offset, source, literal = re.fullmatch(
            r"([^.;:#?!\[={]+)([.;:#?!\[]?)(\d*)([={]?)(.*)", text).groups()
        value = given
        if source == "{":
            value = targets.look_up(literal, given)
        elif source:
            value = literal or (str(targets.cell()) if kind else targets.string())
        _assign(overlay.by_phandle(phandle), prop, kind, offset, value)


def _merge(target, source, top=True):
    for name, value in source.props.items():
        if name == "bootargs" and target.props.get(name, b"")[:-1]:
            value = target.props[name][:-1] + b" " + value
        if not (top and name == "phandle"):
            target.props[name] = value
    for child in source.children:
        _merge(target.child(child.name) or Node(child.name, target), child, top=False)


def _merge_fragments(base, overlay):
    """Fragments that target the overlay's own nodes go first."""
    outward = []
    for fragment in overlay.children:
        body = fragment.child("__overlay__")
        if not body or not fragment.name.startswith("fragment"):
            continue
        if "target-path" not in fragment.props and \
                (own := overlay.by_phandle(fragment.cells("target")[0])):
            _merge(own, body)
        else:
            outward.append((fragment, body))

    for fragment, body in outward:
        if "target-path" in fragment.props:
            _merge(base.find(fragment.strings("target-path")[0]), body)
        else:
            _merge(base.by_phandle(fragment.cells("target")[0]), body)


def apply(base, overlay, parameters=()):
    """The merged tree, as bytes. `base` and `overlay` are bytes or paths.

    `parameters` is a list of "name=value" and "name", or one string of them with commas.
    """
    base, overlay = load(base), load(overlay)
    _link(base, overlay)
    for parameter in parameters.split(",") if isinstance(parameters, str) else parameters:
        if parameter:
            _set_parameter(overlay, parameter)
    _merge_fragments(base, overlay)
    return dump(base)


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
