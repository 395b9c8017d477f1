#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0-only
"""Enable or disable a tftdrm overlay in the boot configuration of Raspberry Pi OS or Armbian."""

import argparse
import contextlib
import re
import sys
from pathlib import Path

import bootfile
import catalog
import loaders
from bootfile import Refusal

# Overlays that are likely to want the same pins.
RIVALS = re.compile(r"tftdrm-|fbtft|mipi-dbi|pitft|piscreen|waveshare|tft35|vc4-kms-dpi")


def copy_overlay(overlay: Path, loader: loaders.Loader) -> None:
    loader.overlays.mkdir(exist_ok=True)
    bootfile.write(loader.overlays / overlay.name, overlay.read_bytes(), overlay)


def enable(args: argparse.Namespace, loader: loaders.Loader | None) -> None:
    if not loader:
        raise Refusal(f"{args.root / 'boot'} has neither Raspberry Pi OS's config.txt and "
                      "overlays nor armbianEnv.txt; install without PANEL and BUS, and enable the "
                      "overlay by hand as install.md describes")
    is_pi = isinstance(loader, loaders.RaspberryPi)
    board = args.board or ("raspberrypi" if is_pi else catalog.board_of(args.overlays, args.root))
    if is_pi != (board == "raspberrypi"):
        raise Refusal(f"{loader.config} cannot load the overlays for {board}; name another board")
    overlay = catalog.choose(args.overlays, board, args.panel, args.bus)
    parameters = " ".join(args.parameters).replace(",", " ").split()
    for parameter in parameters:
        catalog.check_parameter(overlay, parameter)

    theirs = loader.without_ours(bootfile.read(loader.config))
    text = loader.with_overlay(theirs, overlay.stem, parameters)
    if args.dry_run:
        return

    copy_overlay(overlay, loader)
    bootfile.save(loader.config, text)
    for name in filter(RIVALS.match, loader.enabled(theirs)):
        print(f"tftdrm-overlay: warning: {loader.config} also enables {name}; remove that unless "
              "it is for another panel", file=sys.stderr)
    print(f"Enabled {overlay.stem} in {loader.config}. Reboot, then run: tfttest pattern")


def disable(args: argparse.Namespace, loader: loaders.Loader | None) -> None:
    if not loader or bootfile.MARK not in loader.config.read_bytes():
        return
    bootfile.save(loader.config, loader.without_ours(bootfile.read(loader.config)))
    print(f"Disabled the overlay in {loader.config}.")
    if bootfile.backup_of(loader.config).exists():
        print(f"Your other changes stay, and so does {bootfile.backup_of(loader.config)}.")


def copy(args: argparse.Namespace, loader: loaders.Loader | None) -> None:
    if isinstance(loader, loaders.RaspberryPi):
        for overlay in (args.overlays / "raspberrypi").glob("tftdrm-*.dtbo"):
            copy_overlay(overlay, loader)


def remove(args: argparse.Namespace, loader: loaders.Loader | None) -> None:
    if not loader:
        return
    disable(args, loader)
    # The user's own tftdrm-* overlays stay.
    for overlay in args.overlays.glob("*/tftdrm-*.dtbo"):
        (loader.overlays / overlay.name).unlink(missing_ok=True)
    if isinstance(loader, loaders.Armbian):
        with contextlib.suppress(OSError):
            loader.overlays.rmdir()


def show_list(args: argparse.Namespace, loader: loaders.Loader | None) -> None:
    for board in catalog.boards(args.overlays):
        print(board)
        for panel, buses in catalog.buses_by_panel(args.overlays / board).items():
            print(f"  {panel:9}{' '.join(buses)}")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="tftdrm-overlay", description=__doc__)
    parser.add_argument("--root", type=Path, default=Path("/"),
                        help="work on the system that is mounted here")
    parser.add_argument("--overlays", type=Path, metavar="FOLDER", help="the built overlays",
                        default=Path(__file__).resolve().parent / "overlays")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, run, summary in (
        ("list", show_list, "list the boards, panels and buses"),
        ("enable", enable, "load an overlay at boot, in place of the one enabled before"),
        ("disable", disable, "take out the lines that enable added"),
        ("copy", copy, "copy all overlays to a Raspberry Pi's boot partition"),
        ("remove", remove, "disable, and delete the overlays from the boot partition"),
    ):
        commands.add_parser(name, help=summary, description=summary).set_defaults(run=run)

    command = commands.choices["enable"]
    command.add_argument("--board", help="whose pins to use, if the board is not recognised")
    command.add_argument("--dry-run", action="store_true", help="only check the arguments")
    command.add_argument("panel", metavar="PANEL")
    command.add_argument("bus", metavar="BUS")
    command.add_argument("parameters", metavar="NAME[=VALUE]", nargs="*", default=[])
    return parser.parse_args()


def main() -> int:
    args = parse_arguments()
    try:
        args.run(args, loaders.find(args.root))
    except PermissionError as error:
        print(f"tftdrm-overlay: {error}; use sudo", file=sys.stderr)
        return 1
    except (Refusal, OSError) as error:
        print(f"tftdrm-overlay: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
