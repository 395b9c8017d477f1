# SPDX-License-Identifier: GPL-2.0-only
"""The boards' device trees, the shipped overlays, and what a merged tree does with its pins."""

import functools
import re
import subprocess
from pathlib import Path

from board import dtparam

TOP = dtparam.TOP
MAINLINE_TREES = {
    "allwinner": "arm/boot/dts/allwinner/sun8i-h3-orangepi-pc.dts",
    "allwinner-h5": "arm64/boot/dts/allwinner/sun50i-h5-orangepi-pc2.dts",
    "allwinner-h616": "arm64/boot/dts/allwinner/sun50i-h618-orangepi-zero3.dts",
    "allwinner-zero2w": "arm64/boot/dts/allwinner/sun50i-h618-orangepi-zero2w.dts",
    "rockchip": "arm64/boot/dts/rockchip/rk3399-rock-pi-4b.dts",
    "beaglebone": "arm/boot/dts/ti/omap/am335x-boneblack.dts",
}


def output(*command, **options):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, **options).stdout


@functools.cache
def kernel_source():
    return Path(output(TOP / "scripts/kernel.sh", "6.12", text=True).strip()) / "source"


def compile_tree(text, folder=TOP):
    includes = [f"-I{path}" for path in (folder, kernel_source() / "scripts/dtc/include-prefixes")]
    text = output("cpp", "-nostdinc", "-undef", "-x", "assembler-with-cpp", *includes, "-",
                  input=text.encode())
    return output("dtc", "-@", "-q", "-i", folder, "-I", "dts", "-O", "dtb", input=text)


@functools.cache
def base(board):
    """Debian's own DTBs lack the labels, so the mainline boards are built from source."""
    path = Path(__file__).with_name("raspberrypi.dts")
    if board != "raspberrypi":
        path = kernel_source() / "arch" / MAINLINE_TREES[board]
    return compile_tree(path.read_text(), path.parent)


@functools.cache
def shipped():
    """(board, panel, bus) of each overlay that "make overlays" builds."""
    plan = output("make", "-n", "-B", "-C", TOP, "O=build", "overlays", text=True)
    return sorted(set(re.findall(r"build/overlays/([-\w]+)/tftdrm-(\w+)-([-\w]+)\.dtbo", plan)))


@functools.cache
def overlay(board, panel, bus):
    return dtparam.shipped(panel, bus, board).read_bytes()


def parameters_of(panel, bus):
    return set(dtparam.load(overlay("raspberrypi", panel, bus)).find("/__overrides__").props)


def merged(board, panel, bus, parameters=()):
    return dtparam.load(dtparam.apply(base(board), overlay(board, panel, bus), parameters))


def is_enabled(node):
    return not node or node.strings("status") != ["disabled"] and is_enabled(node.parent)


def panel_of(root):
    (node,) = (node for node in root.walk() if re.fullmatch("display[-@].*", node.name)
               and {"reset-gpios", "write-only", "dc-gpios"} & set(node.props))
    return node


def gpios(root, node, name):
    """(controller, line, flags) of each GPIO in a property. Allwinner's banks count 32 lines."""
    cells = node.cells(name)
    while cells:
        chip = root.by_phandle(cells[0])
        if not chip:
            cells = cells[1:]
            continue
        size = 1 + chip.cells("#gpio-cells")[0]
        line = cells[1] * 32 + cells[2] if size == 4 else cells[1]
        yield chip, line, cells[size - 1]
        cells = cells[size:]


def _pins_in_group(root, group):
    """The pins of a pinctrl group, named as gpios() names them."""
    if "brcm,pins" in group.props:
        return {(group.parent, pin) for pin in group.cells("brcm,pins")}
    if "pins" in group.props:
        first_bank = "L" if group.strings("pins")[0] >= "PL" else "A"
        return {(group.parent, (ord(pin[1]) - ord(first_bank)) * 32 + int(pin[2:]))
                for pin in group.strings("pins")}
    if "rockchip,pins" in group.props:
        cells = group.cells("rockchip,pins")
        return {(root.labelled(f"gpio{bank}"), pin) for bank, pin in zip(cells[::4], cells[1::4])}
    if "pinctrl-single,pins" in group.props:
        # A pad in mode 7 is a GPIO, and belongs to the node that names it.
        cells = group.cells("pinctrl-single,pins")
        return {am335x_gpio(root, pad) for pad, mode in zip(cells[::3], cells[2::3]) if mode != 7}
    return set()


def am335x_gpio(root, pad):
    """The GPIO on a pad, by the banks' gpio-ranges."""
    for bank in range(4):
        chip = root.labelled(f"gpio{bank}")
        cells = chip.cells("gpio-ranges")
        for line, first, count in zip(cells[1::4], cells[2::4], cells[3::4]):
            if first <= pad // 4 < first + count:
                return chip, line + pad // 4 - first
    return root, pad


def pin_users(root):
    """For each (controller's path, line), who takes it. A node may mux a pin and then use it."""
    users = {}
    for node in root.walk():
        if not is_enabled(node) or node.path.startswith(("/__", "/aliases")):
            continue
        taken = [(name, chip, line) for name in node.props
                 if re.fullmatch(r"(.*-)?gpios?", name) and not name.endswith("nr-gpios")
                 for chip, line, _ in gpios(root, node, name)]
        for phandle in node.cells("pinctrl-0") if "pinctrl-0" in node.props else []:
            group = root.by_phandle(phandle)
            own = {(chip, line) for _, chip, line in taken}
            taken += [(group.name, *pin) for pin in _pins_in_group(root, group) - own]
        for name, chip, line in taken:
            users.setdefault((chip.path, line), []).append(f"{node.path}:{name}")
    return users


def clashes(root):
    return {pin: users for pin, users in pin_users(root).items() if len(users) > 1}
