# SPDX-License-Identifier: GPL-2.0-only
"""The compile and decompile commands, and enable's --init."""

import re
from argparse import Namespace
from pathlib import Path

from tftdrm_overlay.errors import Refusal
from tftdrm_overlay.init import forms, initfile, shipped
from tftdrm_overlay.init.forms import Sequence
from tftdrm_overlay.init.source.dts import GPIO
from tftdrm_overlay.tree.fdt import Node

# Parameters that another one makes needless
OPPOSITES = {"reset-gpio": ["no-reset"], "no-reset": ["reset-gpio"],
             "backlight-gpio": ["no-backlight", "backlight-pwm", "backlight-stmpe"]}
# What an overlay has in place of a phandle of the base tree, today and with an old dtc
UNRESOLVED = (GPIO, 0xdeadbeef)
NODE_PINS = {"dc": "dc-gpio", "reset": "reset-gpio", "led": "backlight-gpio"}


def _binary_name(source: Path) -> str:
    """Fit for a line of config.txt."""
    return re.sub(r"[^-+.\w]", "_", source.stem, flags=re.ASCII) + ".bin"


def read_aloud(source: Path) -> Sequence:
    """What had to be interpreted is shown, even if a part of it is then refused."""
    sequence = forms.read(source)
    if not sequence.listing.faults:
        # One that is past a limit is too long to show.
        initfile.encode(sequence.check(), source)
    if sequence.listing.is_interpreted and sequence.listing.steps:
        print(f"# {source} is understood as:\n{sequence.listing}\n", flush=True)
    sequence.check()
    return sequence


def _clock(node: Node) -> list[str]:
    speed = node.cell("spi-max-frequency")
    return [*[f"speed={speed}"] * bool(speed),
            *(mode for mode in ("cpol", "cpha") if f"spi-{mode}" in node.props)]


def _pins(node: Node, bus: str) -> list[str]:
    """Those of a Raspberry Pi, whose controller is &gpio."""
    pins = [f"{name}={cells[1]}" for signal, name in NODE_PINS.items()
            if len(cells := node.cells(f"{signal}-gpios")) == 3 and cells[0] in UNRESOLVED and
            (signal, bus) != ("dc", "spi3")]
    return pins + ["no-reset"] * bool(pins and "reset-gpios" not in node.props)


def _from_node(sequence: Sequence, overlay: str, given: list[str], on_a_pi: bool) -> list[str]:
    """The parameters that a device tree's node implies, and that the user has not given."""
    if not sequence.node or not sequence.screen:
        return []
    _, panel, bus = overlay.split("-", 2)
    if bus.startswith("spi") and bus != sequence.screen.bus:
        widths = [f"{name} = <{sequence.node.cell(name)}>" for name in ("buswidth", "regwidth")
                  if name in sequence.node.props]
        raise Refusal(f"the node in {sequence.file} has {' and '.join(widths)}, which is the bus "
                      f"{sequence.screen.bus} and not {bus}; use BUS={sequence.screen.bus}")

    implied = [each for each in sequence.screen.parameters
               if panel == "dcs" or not each.startswith("ram-height")]
    if bus.startswith("spi"):
        implied += _clock(sequence.node) + _pins(sequence.node, bus) * on_a_pi
    names = {parameter.partition("=")[0] for parameter in given}
    # What the node says of the RAM holds only for the node's own size.
    names |= {"ram-height"} if names & {"width", "height", "x-offset", "y-offset"} else set()
    return [each for each in implied if (name := each.partition("=")[0]) not in names and
            names.isdisjoint(OPPOSITES.get(name, []))]


def with_init_file(source: Path | None, overlay: str, parameters: list[str],
                   firmware: initfile.Firmware, on_a_pi: bool) -> list[str]:
    """The overlay's parameters, with those that `source` calls for. Its file joins `firmware`."""
    if not source:
        return parameters
    if any(parameter.startswith("firmware-name") for parameter in parameters):
        raise Refusal("--init (make: INIT=) sets firmware-name; give only one of them")
    sequence = read_aloud(shipped.standing_in_for(source))
    firmware.new[_binary_name(source)] = initfile.encode(sequence.check(), source)
    if implied := _from_node(sequence, overlay, parameters, on_a_pi):
        print(f"From the node in {source.name}: {','.join(implied)}")
    return [*implied, *parameters, f"firmware-name={_binary_name(source)}"]


def compile_init(args: Namespace) -> None:
    data = initfile.encode(read_aloud(args.file).check(), args.file)
    target = args.output or initfile.Firmware(args.root).folder / _binary_name(args.file)
    if target.exists() and target.samefile(args.file):
        raise Refusal(f"{target} would replace its own source; name another file")
    initfile.write(target, data)
    print(f"Wrote {target}.")


def decompile_init(args: Namespace) -> None:
    sequence = forms.read(args.file)
    if sequence.listing.steps:
        print(sequence.listing, flush=True)
    sequence.check()
