# SPDX-License-Identifier: GPL-2.0-only
"""Refuse, on any board, a panel or a touch chip whose pins, chip select or address are taken."""

import re
from collections.abc import Callable

from tftdrm_overlay.errors import Refusal
from tftdrm_overlay.tree.fdt import OURS, Node
from tftdrm_overlay.tree.pins import Claim, Pin

# By the name of a node of ours and its property, the parameter that moves the pin
PARAMETERS = {
    r"i2c-touch:(s..)-gpios": r"\1-gpio",
    r"spi@touch:(\w+)-gpios": r"touch-\1-gpio",
    r"touch.*:reset-gpios": "touch-reset-gpio",
    r"touch.*:.*": "touch-int-gpio",
    r".*backlight.*:.*": "backlight-gpio",
    r"pwm(@.*)?:.*": "backlight-pwm-gpio",
    r"(display|panel).*:(\w+)-gpios": r"\2-gpio",
    r"spi(?![\d@]).*:mosi-gpios": "sda-gpio",
    r"spi(?![\d@]).*:sck-gpios": "scl-gpio",
    r"spi(?![\d@]).*:(\w+)-gpios": r"\1-gpio",
}


def _parameter_for(claim: Claim) -> str:
    """Nothing if the pin is fixed."""
    prop = f"db{claim.position}-gpios" if claim.prop == "data-gpios" else claim.prop
    for pattern, parameter in PARAMETERS.items():
        if found := re.fullmatch(pattern, f"{claim.node.name}:{prop}"):
            return found.expand(parameter)
    return ""


def _source(node: Node) -> str:
    """A node that is disabled by default is often enabled only through its parent."""
    if node.origin not in ("", OURS):
        return node.origin
    return _source(node.parent) if node.parent and node.parent.parent else \
        "the device tree of the board"


def _clash(pin: str, ours: Claim, other: Claim) -> Refusal:
    users, moves = [], []
    for claim in ours, other:
        if claim.node.origin != OURS:
            users.append(f"{claim.node.label}, from {_source(claim.node)}")
        elif parameter := _parameter_for(claim):
            users.append(parameter.removesuffix("-gpio"))
            moves.append(f"{parameter}=")
        elif any(child.origin == OURS and child.name.startswith("touch")
                 for child in claim.node.children) and claim.node.name.startswith("i2c"):
            users.append(f"the touch chip's bus ({claim.node.label})")
            moves.append("sda-gpio= and scl-gpio=")
        else:
            users.append(f"the panel's bus ({claim.node.label})")
    remedies = [f"choose another pin with {' or '.join(moves)}"] if moves else []
    if other.node.origin != OURS:
        remedies.append("switch that off")
    return Refusal(f"{pin} is wanted for {users[0]}, and also for {users[1]}; "
                   f"{', or '.join(remedies) or 'choose another bus for one of them'}")


def check_pins(claims: list[Claim], name_of: Callable[[Pin], str]) -> None:
    """`name_of` refuses a pin that the board lacks."""
    users: dict[Pin, list[Claim]] = {}
    for claim in claims:
        users.setdefault(claim.pin, []).append(claim)
    ours = [claim for claim in claims if claim.node.origin == OURS]
    names = {claim.pin: name_of(claim.pin) for claim in ours}
    for claim in ours:
        for other in users[claim.pin]:
            # Panels on one SPI controller take turns.
            is_shared = claim.prop == other.prop == "dc-gpios" and \
                claim.node.parent is other.node.parent
            if other is not claim and not is_shared:
                raise _clash(names[claim.pin], claim, other)


def check_addresses(tree: Node) -> None:
    """Two devices cannot have one chip select on SPI, nor one address on I2C."""
    for bus in tree.walk():
        holders: dict[bytes, Node] = {}
        for node in bus.children:
            if node.enabled and "reg" in node.props and "compatible" in node.props:
                other = holders.setdefault(node.props["reg"], node)
                if other is not node and OURS in (node.origin, other.origin):
                    raise _address_clash(*sorted((node, other), key=lambda each: (
                        each.origin != OURS, not each.name.startswith("touch"))))


def _address_clash(ours: Node, other: Node) -> Refusal:
    user = "the touch chip" if ours.name.startswith("touch") else "the panel"
    what = "chip select" if "spi-max-frequency" in ours.props or user == "the panel" else "address"
    if other.origin == OURS:
        return Refusal(f"{user} has the panel's {what}; choose another with touch-spiN-N, as in "
                       "touch-spi0-0")
    return Refusal(f"{user}'s {what} belongs to {other.name}, from {_source(other)}; remove that, "
                   f"or choose another {what}")
