# SPDX-License-Identifier: GPL-2.0-only
"""The migrate command."""

from argparse import Namespace

from tftdrm_overlay.boot import bootfile, loaders
from tftdrm_overlay.boot.loaders import RaspberryPi
from tftdrm_overlay.changes import put_overlay, save, unless_forced
from tftdrm_overlay.check import picheck
from tftdrm_overlay.errors import Refusal
from tftdrm_overlay.init import initfile, inittext
from tftdrm_overlay.migrate import migrate


def move_over(args: Namespace) -> None:
    loader, firmware = loaders.find(args.root), initfile.Firmware(args.root)
    if not isinstance(loader, RaspberryPi):
        raise Refusal(f"{args.root / 'boot'} has no config.txt of Raspberry Pi OS; for a node of "
                      "your own, see migrating.md")
    bootfile.read(loader.config)
    moves = migrate.moves(loader.read(), args.overlays, args.init and inittext.read(args.init))
    for move in moves:
        print(move, end="\n\n", flush=True)
        firmware.new |= move.equivalent.init_files

    edits = migrate.edits(moves)
    config = loader.read(edits)
    for entry in config.entries():
        if entry.name and entry.lines[0].text in (move.new[0] for move in moves):
            with unless_forced(args):
                migrate.refuse_second_line(entry, picheck.rivals(config, entry))
                picheck.check(config, entry, args.overlays, firmware)
            picheck.warn_of_rivals(config, entry)
    if not args.apply:
        print("Nothing was changed. To swap these lines, run this again with --apply.")
        return

    firmware.save()
    for move in moves:
        put_overlay(loader, move.overlay.stem, move.overlay.read_bytes())
    save(edits)
    print("Swapped. Reboot, then run: tfttest pattern\nTo go back: tftdrm-overlay disable")
