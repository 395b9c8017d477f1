# SPDX-License-Identifier: GPL-2.0-only
"""The migrate command."""

from argparse import Namespace

from tftdrm_overlay import touch
from tftdrm_overlay.boot import bootfile, loaders
from tftdrm_overlay.boot.configtxt import Config, Entry
from tftdrm_overlay.boot.loaders import RaspberryPi
from tftdrm_overlay.changes import put_overlay, save, unless_forced
from tftdrm_overlay.check import picheck
from tftdrm_overlay.errors import Refusal
from tftdrm_overlay.init import initfile
from tftdrm_overlay.init.commands import read_aloud
from tftdrm_overlay.migrate import migrate


def _refuse_second_line(config: Config, ours: Entry) -> None:
    """Two of our overlays on one chip select would merge into one node."""
    for other in picheck.rivals(config, ours):
        if other.name.startswith("tftdrm-") and other.lines[0].filters in (
                (), ours.lines[0].filters):
            raise Refusal(f"{other.lines[0]} has the same chip select; remove it first, if need "
                          "be with: tftdrm-overlay disable")


def move_over(args: Namespace) -> None:
    loader, firmware = loaders.find(args.root), initfile.Firmware(args.root)
    if not isinstance(loader, RaspberryPi):
        raise Refusal(f"{args.root / 'boot'} has no config.txt of Raspberry Pi OS; for a node of "
                      "your own, see migrating.md")
    bootfile.read(loader.config)
    given = read_aloud(args.init).check() if args.init else None
    moves = migrate.Migration(loader.read(), args.overlays, firmware, given).moves()
    for move in moves:
        print(move, end="\n\n", flush=True)
        with unless_forced(args):
            if move.lost:
                raise Refusal(f"cannot carry over {', '.join(move.lost)}, which the old overlay "
                              "also sets up and which would stop working; give that an overlay of "
                              "its own")

    edits = migrate.edits(moves)
    config = loader.read(edits)
    added = {line for move in moves for new in move.lines.values() for line in new}
    for entry in config.entries():
        if entry.name.startswith("tftdrm-") and entry.lines[0].text in added:
            with unless_forced(args):
                _refuse_second_line(config, entry)
                picheck.check(config, entry, args.overlays, firmware)
            picheck.warn_of_rivals(config, entry)
    if not args.apply:
        print("Nothing was changed. To swap these lines, run this again with --apply.")
        return

    firmware.save()
    for overlay in {overlay for move in moves for overlay in move.overlays}:
        put_overlay(loader, overlay.stem, overlay.read_bytes())
    save(edits)
    touch.renew_rule(loader, args.overlays)
    print("Swapped. Reboot, then run: tfttest pattern\nTo go back: sudo tftdrm-overlay disable")
