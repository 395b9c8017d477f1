# SPDX-License-Identifier: GPL-2.0-only
"""Apply config.txt as the firmware would, and see which devices each of its overlays sets up."""

from collections.abc import Callable
from dataclasses import dataclass, field

from tftdrm_overlay.boot.configtxt import Config, Entry
from tftdrm_overlay.boot.pitree import MissingOverlay, PiTree
from tftdrm_overlay.migrate import stock
from tftdrm_overlay.tree import fdt, pins
from tftdrm_overlay.tree.fdt import Node, TreeError

SPI_HOSTS = ("spi0", "spi1", "spi2")


@dataclass(eq=False)
class Loaded:
    """An overlay of config.txt, and the tree as it was once that had been applied."""
    entry: Entry
    root: Node
    # The paths of the devices that it has made or changed
    paths: list[str]
    # By path, the SPI controllers' chip selects before it
    chip_selects: dict[str, list[int]]
    # Its own file, unless that is missing and it was imitated
    overlay: Node | None
    # The base tree's parameters
    base_names: set[str]

    @property
    def filters(self) -> tuple[str, ...]:
        return self.entry.lines[0].filters

    @property
    def devices(self) -> list[Node]:
        return list(filter(is_on, map(self.root.find, self.paths)))


@dataclass
class Survey:
    """The overlays that apply under one set of [filters], in their order."""
    loaded: list[Loaded] = field(default_factory=list)
    # For each overlay that could not be applied, why
    failures: list[str] = field(default_factory=list)

    def count_places(self, wanted: Callable[[Node], bool]) -> int:
        return len({place_of(node) for each in self.loaded
                    for node in filter(wanted, each.devices)})


def label_of(node: Node | None, *labels: str) -> str:
    """Whichever of these labels the node has."""
    symbols = node.root.table("__symbols__") if node else Node("")
    return next((label for label in labels if node and symbols.strings(label) == [node.path]), "")


def is_on(node: Node) -> bool:
    """Its bus does not count, since a later line may switch that on."""
    return node.strings("status") in ([], ["okay"], ["ok"])


def place_of(node: Node) -> tuple[str, int]:
    """Of two devices in one place only the later works, since the firmware puts it first."""
    if node.parent and "reg" in node.props:
        return node.parent.path, node.cell("reg")
    return node.path, 0


def chip_select_lines(host: Node) -> list[int]:
    return [pin.line for pin in pins.gpios(host, "cs-gpios")]


def _is_device(node: Node) -> bool:
    return bool({"compatible", "gpio-hog"} & node.props.keys()) and \
        node.strings("compatible") != ["spidev"] and not node.path.startswith("/__")


def _is_touched(node: Node, before: dict[str, bytes]) -> bool:
    """A value that is set anew is another object, even if it is equal."""
    return any(value is not before.get(name) for name, value in node.props.items())


def _apply(tree: PiTree, entry: Entry) -> Node | None:
    try:
        tree.add(entry)
        return fdt.load(tree.locate(entry.name)[0])
    except MissingOverlay:
        if entry.name in stock.PARAMETERS:
            stock.imitate(tree.root, entry.name, entry.parameters)
            return None
        raise


def survey(config: Config, filters: tuple[str, ...]) -> Survey:
    tree, result = PiTree(config), Survey()
    # The base's own devices, such as its SPI controllers, are not the overlays' to lose.
    base = {node: node.props.get("compatible") for node in tree.root.walk() if _is_device(node)}
    for entry in config.entries():
        if not entry.name or entry.name.startswith("tftdrm-"):
            tree.set_parameters(entry)
            continue
        if not set(entry.lines[0].filters) <= set(filters):
            continue

        chip_selects = {node.path: chip_select_lines(node) for node in tree.root.walk()
                        if "cs-gpios" in node.props}
        before = {node: dict(node.props) for node in tree.root.walk()}
        try:
            overlay = _apply(tree, entry)
        except (TreeError, OSError) as error:
            result.failures.append(f"{entry.lines[0]} could not be applied: {error}")
            continue
        paths = [node.path for node in filter(_is_device, tree.root.walk())
                 if base.get(node, b"") != node.props.get("compatible") and
                 _is_touched(node, before.get(node, {}))]
        if paths:
            result.loaded.append(Loaded(entry, fdt.load(fdt.dump(tree.root)), paths, chip_selects,
                                        overlay, set(tree.root.table("__overrides__").props)))
    return result
