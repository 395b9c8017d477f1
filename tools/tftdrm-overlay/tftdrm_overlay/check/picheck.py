# SPDX-License-Identifier: GPL-2.0-only
"""Refuse a line of config.txt that cannot work with the rest of the file, or on this model."""

import re
from collections.abc import Iterator
from pathlib import Path

from tftdrm_overlay import catalog
from tftdrm_overlay.boot import pitree
from tftdrm_overlay.boot.configtxt import Config, Entry, Line
from tftdrm_overlay.boot.pitree import PiTree
from tftdrm_overlay.check import checks, wiring
from tftdrm_overlay.check.checks import Request
from tftdrm_overlay.check.limits import Limits
from tftdrm_overlay.errors import Refusal, one_of, warn, warning_once
from tftdrm_overlay.init.initfile import Firmware
from tftdrm_overlay.migrate import stock
from tftdrm_overlay.tree import fdt, merge, overrides, pins
from tftdrm_overlay.tree.fdt import OURS, Node, TreeError
from tftdrm_overlay.tree.pins import Claim, Pin

# By GPIO: its PWM function, and its channel up to the Pi 4 and on the Pi 5.
PWM_PINS = {12: (4, 0, 0), 13: (4, 1, 1), 18: (2, 0, 2), 19: (2, 1, 3)}
# The MISO pins of the SPI controllers
MISO = {"spi0": 9, "spi1": 19}
NOT_ON_PI5 = ("spi-3wire", "rgb666-unpadded")


def _chip_select(entry: Entry) -> str:
    given = stock.Given(entry.parameters).last_of(stock.CHIP_SELECTS)
    return given or "spi0-0" * ("-spi" in entry.name)


def _is_rival(other: Entry, ours: Entry) -> bool:
    """One of our own lines for another chip select is a second panel."""
    return bool(checks.RIVALS.match(other.name)) and \
        (not other.name.startswith("tftdrm-") or _chip_select(other) == _chip_select(ours))


def rivals(config: Config, ours: Entry) -> list[Entry]:
    return [other for other in config.entries() if other != ours and _is_rival(other, ours)]


def warn_of_rivals(config: Config, ours: Entry) -> None:
    for other in rivals(config, ours):
        hint = ", or carry it over with tftdrm-overlay disable, then tftdrm-overlay migrate"
        warn(f"{other.lines[0].file} also enables {other.name}; remove that unless it is for "
             f"another panel{hint * (not other.name.startswith(('tftdrm-', 'vc4-')))}")


def orphans(before: Config, after: Config, overlays: Path) -> list[str]:
    """A message for each dtparam line of the user's that an edit takes from our overlay."""
    def users_lines(config: Config) -> Iterator[Line]:
        for entry in config.entries():
            if (file := overlays / catalog.PI / f"{entry.name}.dtbo").is_file():
                known = set(overrides.names(fdt.load(file)))
                yield from (line for line in entry.lines[1:]
                            if not line.is_marked and known & set(line.names))

    kept = {line.text for line in users_lines(after)}
    return [f"{line} is for the panel, and without the line above it goes to another overlay or "
            "to none; remove it" for line in users_lines(before) if line.text not in kept]


def _check_neighbours(config: Config, ours: Entry) -> None:
    names = [entry.name for entry in config.entries()]
    if ours.name.endswith("-dpi") and not any(name.startswith("vc4-kms-v3d") for name in names):
        raise Refusal("DPI needs the Pi's own display driver; add dtoverlay=vc4-kms-v3d to "
                      "config.txt, in place of any vc4-fkms-v3d")
    for entry in config.entries() if "-smi-" in ours.name else []:
        if re.match("vc4-fkms-v3d|smi$|smi-", entry.name):
            raise Refusal(f"{entry.lines[0]} takes the SMI; remove it"
                          f"{', and use vc4-kms-v3d' * entry.name.startswith('vc4')}")

    if config.is_model("pi5"):
        if "-smi-" in ours.name:
            raise Refusal("a Pi 5 has no SMI; use the bus 8080-8 or 8080-16")
        for parameter in filter(stock.Given(ours.parameters).number, NOT_ON_PI5):
            raise Refusal(f"{parameter} does not work on a Pi 5; leave it out")


def _check_chip_select(tree: PiTree, host: str, index: int) -> None:
    """An overlay finds only the chip selects that the lines above it have made."""
    node = tree.root.labelled(host)
    has_its_own = host == "spi0" or node.enabled and node.origin != OURS
    if index >= max(len(list(pins.entries(node, "cs-gpios"))), has_its_own):
        suffix = "-pi5" if host == "spi2" and tree.kind == "bcm2712" else ""
        raise Refusal(f"{host}-{index} does not exist yet; add dtoverlay={host}-{index + 1}cs"
                      f"{suffix} to config.txt, above the panel's line and in place of any with "
                      "fewer")


def _check_touch_chip_select(tree: PiTree) -> None:
    for host in "spi0", "spi1", "spi2":
        for node in tree.root.labelled(host).children:
            if node.origin == OURS and node.name.startswith("touchscreen"):
                _check_chip_select(tree, host, node.cell("reg"))


def _check_pwm(config: Config, root: Node, panel: Node) -> None:
    light = root.by_phandle(panel.cell("backlight"))
    if not light or "pwms" not in light.props:
        return
    top = len(light.cells("brightness-levels")) - 1
    if light.cell("default-brightness-level") > top:
        raise Refusal(f"backlight-def-brightness is too high; use 0 to {top}")

    group = root.by_phandle(root.labelled("pwm").cell("pinctrl-0")) or root
    pin = group.cell("brcm,pins")
    if pin not in PWM_PINS:
        if not _has_more_pins(config):
            raise Refusal(f"GPIO {pin} has no PWM; for backlight-pwm-gpio use {one_of(PWM_PINS)}")
        return
    function, *channels = PWM_PINS[pin]
    if config.model:
        channels = [channels[config.is_model("pi5")]]
    if group.cell("brcm,function") != function or light.cells("pwms")[1] not in channels:
        raise Refusal(f"the PWM on GPIO {pin} needs backlight-pwm-func={function},"
                      f"backlight-pwm-chan={channels[0]}")


def _has_more_pins(config: Config) -> bool:
    """Of an unknown model, an overlay for SPI on them tells that it is such a Compute Module."""
    if not config.model:
        return any(re.fullmatch(r"spi2-\dcs|spi-gpio[-\d]+", entry.name)
                   for entry in config.entries())
    return any(map(config.is_model, ("cm1", "cm3", "cm4s")))


def _pins_in_use(tree: PiTree) -> list[Claim]:
    """What the tree claims, as far as it is needed."""
    # Overlays for cameras and DSI screens enable I2C0's multiplexer only for its other pins.
    claims = [claim for claim in pins.claims(tree.root)
              if "i2c-mux-pinctrl" not in claim.node.strings("compatible")
              or claim.node.origin.startswith("'dtparam")]

    # Many boards have D/C on MISO, which is free while no device on the bus reads.
    for label, line in MISO.items():
        host = tree.root.labelled(label)
        miso = Claim(Pin(tree.root.labelled("gpio"), line), host, "pinctrl-0")
        devices = [child for child in host.children
                   if child.enabled and child.strings("compatible") not in ([], ["spidev"])]
        # An overlay that frees MISO for D/C takes it out of the group, even if it is read.
        if any(not {"write-only", "spi-3wire"} & device.props.keys() for device in devices):
            claims += [] if miso in claims else [miso]
        elif devices and miso in claims:
            claims.remove(miso)
            if any(claim.pin == miso.pin and claim.node.origin == OURS for claim in claims):
                remedy = "add no-miso" if label == "spi0" else "choose another pin"
                warn(f"GPIO {line} is the MISO of {label}, and kernels since August 2026 do not "
                     f"lend it as a GPIO; {remedy}")
    return claims


def _booted_tree(config: Config, ours: Entry, file: Path, parameters: list[str]) -> PiTree:
    tree = PiTree(config)
    for entry in config.entries():
        if entry == ours:
            if found := re.fullmatch(r"(spi\d)-(\d)", _chip_select(ours)):
                _check_chip_select(tree, found[1], int(found[2]))
            tree.set_parameters(ours, fdt.load(file))
            merge.apply(tree.root, fdt.load(file), parameters, OURS)
            _check_touch_chip_select(tree)
        elif _is_rival(entry, ours):
            tree.set_parameters(entry)
        else:
            # The boot partition gets this release's overlays only afterwards.
            shipped = file.parent / f"{entry.name}.dtbo"
            try:
                tree.add(entry, shipped if shipped.is_file() else None)
            except (TreeError, OSError) as error:
                # A card without trees may well have its overlays elsewhere too.
                if not (tree.is_sketch and isinstance(error, pitree.MissingOverlay)):
                    warn(f"the pins of {entry.lines[0]} are not checked: {error}")
    tree.add_serial_console()
    return tree


def _check_model(config: Config, ours: Entry, overlays: Path, firmware: Firmware) -> None:
    def name_of(pin: Pin) -> str:
        last = 45 if _has_more_pins(config) else 27
        if pin.line > last:
            raise Refusal(f"there is no GPIO {pin.line} to wire to; use 0 to {last}, which are "
                          "GPIO numbers and not those of the header's pins")
        return f"GPIO {pin.line}"

    _check_neighbours(config, ours)
    file = overlays / catalog.PI / f"{ours.name}.dtbo"
    request = Request(ours.name, [], fdt.load(file), Limits(overlays))
    known = request.menu.table("__overrides__").props
    request.parameters = [each for each in ours.parameters if each.partition("=")[0] in known]

    tree = _booted_tree(config, ours, file, request.parameters)
    panel = checks.panel_in(tree.root, request)
    checks.check_panel(request, panel, firmware)
    wiring.check_addresses(tree.root)
    wiring.check_pins(_pins_in_use(tree), name_of)
    _check_pwm(config, tree.root, panel)


def check(config: Config, ours: Entry, overlays: Path, firmware: Firmware) -> None:
    """A card in another machine is refused only if the panel could work on none of its models."""
    refusals: dict[str, Refusal] = {}
    place, works = (ours.lines[0].file, ours.lines[0].index), False
    with warning_once():
        for model in pitree.likely_models(config):
            booted = config.on_model(model)
            for entry in booted.entries():
                if entry.name and (entry.lines[0].file, entry.lines[0].index) == place:
                    try:
                        _check_model(booted, entry, overlays, firmware)
                        works = True
                    except Refusal as refusal:
                        refusals[model] = refusal
    for model, reason in refusals.items():
        if not works:
            raise reason
        warn(f"on a {model}, {reason}")
