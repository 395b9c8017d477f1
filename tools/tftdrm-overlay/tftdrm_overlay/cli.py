# SPDX-License-Identifier: GPL-2.0-only
"""Enable or disable a tftdrm overlay in the boot configuration of Raspberry Pi OS or Armbian."""

import argparse
import io
import re
import sys
from pathlib import Path

from tftdrm_overlay import commands, mainscreen, status
from tftdrm_overlay.errors import Refusal
from tftdrm_overlay.init.commands import compile_init, decompile_init
from tftdrm_overlay.migrate.commands import move_over

COMMANDS = (
    ("list", commands.show_list, "list the boards, panels, buses, chips and modules"),
    ("status", status.show, "show what is enabled, and whether a reboot is due"),
    ("enable", commands.enable, "load an overlay at boot, in place of the one enabled before"),
    ("amend", commands.change, "change some parameters of the enabled overlay, and keep the rest"),
    ("migrate", move_over, "translate the lines in config.txt that set up another display driver"),
    ("main-screen", mainscreen.switch, "put the console, desktops and games on the panel"),
    ("disable", commands.disable, "undo enable, amend, migrate and main-screen"),
    ("copy", commands.copy, "bring the installed overlays and init files up to date"),
    ("remove", commands.remove, "disable, and delete those overlays and init files"),
    ("compile", compile_init, "make a binary init file from text, source code or a device tree"),
    ("decompile", decompile_init, "print an init file as text"),
)


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="tftdrm-overlay", description=__doc__)
    parser.add_argument("--version", action="version", version=f"%(prog)s {status.version()}")
    parser.add_argument("--root", type=Path, default=Path("/"),
                        help="work on the system that is mounted here")
    parser.add_argument("--overlays", type=Path, metavar="FOLDER", help="the built overlays",
                        default=Path(__file__).resolve().parents[1] / "overlays")
    subparsers = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, run, summary in COMMANDS:
        subparsers.add_parser(name, help=summary, description=summary).set_defaults(run=run)
    command = subparsers.choices

    for name in "enable", "migrate":
        command[name].add_argument("--init", type=Path, metavar="FILE",
                                   help="install this init sequence, text or binary, and use it")
    for name in "enable", "amend", "migrate":
        command[name].add_argument("--force", action="store_true",
                                   help="only warn of a set-up that does not seem able to work")
    command["migrate"].add_argument("--apply", action="store_true", help="swap the lines in")
    command["enable"].add_argument("--board",
                                   help="whose pins to use, if the board is not recognised")
    command["enable"].add_argument("--add", action="store_true",
                                   help="keep the panels that are enabled, and add this one")
    command["enable"].add_argument("--dry-run", action="store_true", help="only check")
    command["enable"].add_argument("panel", metavar="PANEL")
    command["enable"].add_argument("bus", metavar="BUS", nargs="?",
                                   help="a panel with only one, or in the catalogue, needs none")
    command["enable"].add_argument("parameters", metavar="NAME[=VALUE]", nargs="*", default=[])
    command["amend"].add_argument("--only", metavar="N",
                                  help="the Nth of several tftdrm overlays in config.txt")
    command["amend"].add_argument("parameters", metavar="NAME[=VALUE]", nargs="+")
    command["main-screen"].add_argument("state", choices=("on", "off"))
    for name in "compile", "decompile":
        command[name].add_argument("file", metavar="FILE", type=Path)
    command["compile"].add_argument("output", metavar="BINARY", type=Path, nargs="?",
                                    help="by default in /lib/firmware, named after FILE")
    return parser


def without_variable(word: str) -> str:
    """The manual spells these as "make install" takes them."""
    return re.sub("^(PANEL|BUS|PARAMS)=", "", word)


def main(arguments: list[str] | None = None) -> int:
    parser = make_parser()
    # Before Python 3.12, argparse leaves over the parameters that follow an option.
    args, rest = parser.parse_known_args(arguments)
    if rest and ("parameters" not in args or any(word.startswith("-") for word in rest)):
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    args.parameters = getattr(args, "parameters", []) + rest
    if "bus" in args:
        words = [word for word in (args.bus, *args.parameters) if word is not None]
        words.sort(key=lambda word: not word.startswith("BUS="))
        args.bus, *args.parameters = words or [""]
        args.panel, args.bus = without_variable(args.panel), without_variable(args.bus)
    args.parameters = list(map(without_variable, args.parameters))
    # A file's name or a line of the boot configuration need not be in the terminal's encoding.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    if args.run is not status.show:
        status.note_boot(args.root)
    try:
        args.run(args)
    except PermissionError as error:
        print(f"tftdrm-overlay: {error}; use sudo", file=sys.stderr)
        return 1
    except (Refusal, OSError) as error:
        print(f"tftdrm-overlay: {error}", file=sys.stderr)
        return 1
    return 0
