# SPDX-License-Identifier: GPL-2.0-only
"""The compile and decompile commands, and enable's --init."""

import re
from argparse import Namespace
from pathlib import Path

from tftdrm_overlay.errors import Refusal
from tftdrm_overlay.init import initfile, inittext


def _binary_name(source: Path) -> str:
    """Fit for a line of config.txt."""
    return re.sub(r"[^-+.\w]", "_", source.stem, flags=re.ASCII) + ".bin"


def with_init_file(source: Path | None, overlay: str, parameters: list[str],
                   firmware: initfile.Firmware) -> list[str]:
    """The overlay's parameters, with those that `source` calls for. Its file joins `firmware`."""
    if not source:
        return parameters
    if any(parameter.startswith("firmware-name") for parameter in parameters):
        raise Refusal("--init (make: INIT=) sets firmware-name; give only one of them")
    firmware.new[_binary_name(source)] = initfile.encode(inittext.read(source), source)
    return [*parameters, f"firmware-name={_binary_name(source)}"]


def compile_init(args: Namespace) -> None:
    data = initfile.encode(inittext.read(args.file), args.file)
    target = args.output or initfile.Firmware(args.root).folder / _binary_name(args.file)
    if target.exists() and target.samefile(args.file):
        raise Refusal(f"{target} would replace its own source; name another file")
    initfile.write(target, data)
    print(f"Wrote {target}.")


def decompile_init(args: Namespace) -> None:
    print(inittext.show(inittext.read(args.file)))
