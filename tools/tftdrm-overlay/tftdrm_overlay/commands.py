# SPDX-License-Identifier: GPL-2.0-only
"""The tool's commands. Each finds all that it can refuse before it writes its first file."""

import contextlib
import re
from argparse import Namespace
from pathlib import Path

from tftdrm_overlay import amend, catalog, mainscreen, otherboard, panels, pasted, touch
from tftdrm_overlay.boot import bootfile, loaders
from tftdrm_overlay.boot.loaders import Armbian, Loader, RaspberryPi
from tftdrm_overlay.changes import put_overlay, save, unless_forced
from tftdrm_overlay.check import armbian, picheck
from tftdrm_overlay.errors import Refusal, warn
from tftdrm_overlay.init import initfile, shipped
from tftdrm_overlay.init.commands import with_init_file
from tftdrm_overlay.migrate import migrate
from tftdrm_overlay.tree import fdt


BUS = re.compile(r"spi\d*|dpi|(8080|mmio|smi)(-.*)?", re.I)


def _choose(args: Namespace, loader: Loader, named: panels.Panel | None) -> Path:
    is_pi = isinstance(loader, RaspberryPi)
    board = args.board or (catalog.PI if is_pi else
                           catalog.board_of(args.overlays, loader.running("compatible")))
    if is_pi != (board == catalog.PI):
        raise Refusal(f"{loader.config} cannot load the overlays for {board}; name another board")
    # BUS may be left out, and the word after PANEL is then a parameter.
    if not BUS.fullmatch(args.bus):
        args.bus, args.parameters = named.bus if named else "", [args.bus, *args.parameters]
    args.panel, args.bus = args.panel.lower(), args.bus.lower()
    if not named:
        return catalog.choose(args.overlays, board, args.panel, args.bus)
    return catalog.choose(args.overlays, board, panels.GENERIC, args.bus, named.name)


def _enabled_file(args: Namespace, loader: Armbian) -> Path:
    """The overlay that is in place tells which board was named for it."""
    name, compatibles = loader.enabled()[0], loader.running("compatible")
    with contextlib.suppress(Refusal, OSError):
        compatibles = fdt.load(loader.places(name)[0]).strings("compatible")
    overlays: Path = args.overlays
    return overlays / catalog.board_of(overlays, compatibles) / f"{name}.dtbo"


def _given_parameters(args: Namespace) -> list[str]:
    parameters = " ".join(args.parameters).replace(",", " ").split()
    pasted.refuse_their_names(parameters)
    return parameters


def _all_parameters(args: Namespace, file: Path, named: panels.Panel | None,
                    firmware: initfile.Firmware) -> list[str]:
    on_a_pi = file.parent.name == catalog.PI
    menu = fdt.load(file) if on_a_pi else otherboard.menu_for(args.overlays, file.stem)
    given = with_init_file(args.init, file.stem, _given_parameters(args), firmware, on_a_pi)
    if named:
        board = None if on_a_pi else otherboard.Board(fdt.load(file))
        return panels.parameters(named, args.bus, menu, given, board)
    if args.panel == panels.GENERIC and not any(re.match("(width|height)=", one) for one in given):
        warn("no size is given, so the screen is taken to be 320x240, and any more of it shows "
             "noise; give width= and height=, as the init file turns the screen")
    return amend.merged(menu, [], given)


def enable(args: Namespace) -> None:
    loader, firmware = loaders.find(args.root), initfile.Firmware(args.root)
    if not loader:
        raise Refusal(f"{args.root / 'boot'} has neither Raspberry Pi OS's config.txt and "
                      "overlays nor armbianEnv.txt; install without PANEL and BUS, and enable the "
                      "overlay by hand as other-boards.md describes")
    named = panels.find(args.panel, catalog.panels(args.overlays))
    file = _choose(args, loader, named)
    parameters = _all_parameters(args, file, named, firmware)
    firmware.new |= shipped.named_in(parameters)
    replaced, old_parameters = [], []
    if isinstance(loader, Armbian):
        old_parameters = loader.enabled()[1]
        if args.add and loader.enabled()[0]:
            raise Refusal("on this system the installer manages one panel, and "
                          f"{loader.enabled()[0]} is enabled; for a second, write an overlay as "
                          "other-boards.md describes")
        data = armbian.build(loader, file, parameters)
        edits = loader.with_overlay(file.stem, parameters)
        with unless_forced(args):
            armbian.check(loader, file, data, parameters, firmware)
        armbian.warn_of_rivals(loader)
    else:
        data = file.read_bytes()
        for parameter in parameters:
            catalog.check_parameter(fdt.load(data), file.stem, parameter)
        edits = loader.with_further_overlay(file.stem, parameters) if args.add else \
            loader.with_overlay(file.stem, parameters)
        before, config = loader.read(), loader.read(edits)
        for other in picheck.rivals(config, config.entries()[-1]) if args.add else []:
            if other.name.startswith("tftdrm-"):
                raise Refusal(f"{other.lines[0]} has the same chip select or bus; put the second "
                              "panel on another, such as spi0-1, or leave --add out")
        for message in picheck.orphans(before, config, args.overlays):
            with unless_forced(args):
                raise Refusal(f"{message} and give its parameters here, or use: tftdrm-overlay "
                              "amend")
        with unless_forced(args):
            picheck.check(config, config.entries()[-1], args.overlays, firmware)
        replaced = [line for line in before.lines if line.is_marked and line.overlay
                    and not args.add and line.text != config.entries()[-1].lines[0].text]
        old_parameters = [each for line in before.lines if line.is_marked and not args.add
                          for each in line.parameters]
        picheck.warn_of_rivals(config, config.entries()[-1])
    pasted.warn_of_meanings(file.stem, parameters)
    if args.dry_run:
        return

    firmware.save()
    put_overlay(loader, file.stem, data)
    save(edits)
    touch.renew_rule(loader, args.overlays)
    touch.warn_of_calibrations(loader, args.overlays)
    title = f"{named.name} as {file.stem}" if named else file.stem
    print(f"Enabled {title} in {loader.config}. Reboot, then run: tfttest pattern")
    for line in replaced:
        print(f"It takes the place of {line}.")
    if dropped := [each for each in old_parameters if each not in parameters]:
        print(f"These parameters no longer apply: {' '.join(dropped)}")
    if named:
        print("Its settings come from published sources, and have not been tried on a real "
              "screen; if the picture is wrong, run: sudo tfttest check")
        if named.note and args.bus == named.bus:
            print(named.note)


def change(args: Namespace) -> None:
    loader, firmware = loaders.find(args.root), initfile.Firmware(args.root)
    changes = _given_parameters(args)
    firmware.new |= shipped.named_in(changes)
    if isinstance(loader, RaspberryPi):
        before = loader.read()
        entry = amend.choose(before, args.only)
        file = args.overlays / catalog.PI / f"{entry.name}.dtbo"
        if not file.exists():
            raise Refusal(f"{entry.lines[0]} is not an overlay of this release; edit that line")
        for parameter in changes:
            catalog.check_parameter(fdt.load(file), file.stem, parameter)
        data, edits = file.read_bytes(), amend.edits(fdt.load(file), entry, changes)
        config = loader.read(edits)
        entry = amend.choose(config, args.only)
        parameters = entry.parameters
        with unless_forced(args):
            picheck.check(config, entry, args.overlays, firmware)
    elif loader and loader.enabled()[0] and (file := _enabled_file(args, loader)).exists():
        parameters = amend.merged(otherboard.menu_for(args.overlays, file.stem),
                                  loader.enabled()[1], changes)
        data, edits = armbian.build(loader, file, parameters), loader.with_parameters(parameters)
        with unless_forced(args):
            armbian.check(loader, file, data, parameters, firmware)
    else:
        raise Refusal(f"no overlay of this release is enabled in {args.root / 'boot'}; use "
                      "tftdrm-overlay enable, or change your own device tree")
    pasted.warn_of_meanings(file.stem, parameters)

    firmware.save()
    put_overlay(loader, file.stem, data)
    save(edits)
    touch.renew_rule(loader, args.overlays)
    touch.warn_of_calibrations(loader, args.overlays)
    print(f"Amended {file.stem} in {next(iter(edits))}. It takes effect when you reboot.")


def disable(args: Namespace) -> None:
    mainscreen.switch_off(args.root)
    loader = loaders.find(args.root)
    if not loader:
        return
    edits = {path: bootfile.restore_replaced(loader.without_ours(path))
             for path in loader.edited_files()}
    if isinstance(loader, RaspberryPi):
        for message in picheck.orphans(loader.read(), loader.read(edits), args.overlays):
            warn(message)
    for path, text in edits.items():
        bootfile.save(path, text)
        print(f"Disabled the overlay in {path}.")
        if bootfile.backup_of(path).exists():
            print(f"Your other changes stay, and so does {bootfile.backup_of(path)}.")
    touch.renew_rule(loader, args.overlays)
    for backup in initfile.Firmware(args.root).backups() if edits else []:
        print(f"{backup.stem} stays as it is. If another driver needs the earlier one, copy "
              f"{backup} over it.")


def copy(args: Namespace) -> None:
    loader, firmware = loaders.find(args.root), initfile.Firmware(args.root)
    if isinstance(loader, RaspberryPi):
        for file in (args.overlays / catalog.PI).glob("tftdrm-*.dtbo"):
            put_overlay(loader, file.stem, file.read_bytes())
    elif loader and (name := loader.enabled()[0]):
        file = _enabled_file(args, loader)
        if file.exists():
            put_overlay(loader, name, armbian.build(loader, file, loader.enabled()[1]))
    if loader:
        touch.renew_rule(loader, args.overlays)
    # A folder in which a package is being staged is no system, and gets no /lib.
    if loader or firmware.folder.is_dir():
        shipped.install(firmware)


def remove(args: Namespace) -> None:
    loader = loaders.find(args.root)
    disable(args)
    shipped.remove(initfile.Firmware(args.root))
    migrate.remove_init_files(initfile.Firmware(args.root))
    touch.remove_rule(args.root)
    if not loader:
        return
    # The user's own tftdrm-* overlays stay.
    for name in {file.stem for file in args.overlays.glob("*/tftdrm-*.dtbo")}:
        for place in loader.places(name):
            place.unlink(missing_ok=True)
    if isinstance(loader, Armbian):
        with contextlib.suppress(OSError):
            loader.places("any")[0].parent.rmdir()


def show_list(args: Namespace) -> None:
    for board in catalog.boards(args.overlays):
        print(board)
        for panel, buses in catalog.buses_by_panel(args.overlays / board).items():
            print(f"  {panel:9}{' '.join(buses)}")
    print(panels.listing())
