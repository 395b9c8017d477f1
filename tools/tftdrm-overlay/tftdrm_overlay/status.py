# SPDX-License-Identifier: GPL-2.0-only
"""What is enabled, and whether the system has booted with it.

A Raspberry Pi has no clock by which to date its files. So the tool's first run after a boot, which
is that of tftdrm-overlays.service, notes what is enabled in /run, before it changes anything.
"""

import contextlib
import hashlib
import re
from argparse import Namespace
from pathlib import Path

from tftdrm_overlay import mainscreen
from tftdrm_overlay.boot import loaders
from tftdrm_overlay.boot.loaders import Armbian, Loader, RaspberryPi
from tftdrm_overlay.errors import Refusal
from tftdrm_overlay.init.initfile import Firmware

NOTE = "run/tftdrm-overlay.booted"


def version() -> str:
    """Installed, it lies beside the package; a checkout has it in dkms.conf."""
    here = Path(__file__).resolve().parents[1]
    if (here / "version").exists():
        return (here / "version").read_text().strip()
    text = (here.parent.parent / "dkms.conf").read_text()
    return str(re.findall('PACKAGE_VERSION="(.*)"', text)[0])


def _enabled(loader: Loader) -> list[tuple[str, list[str]]]:
    if isinstance(loader, RaspberryPi):
        return [(entry.name, entry.parameters) for entry in loader.read().entries()
                if entry.name.startswith("tftdrm-")]
    return [loader.enabled()] if isinstance(loader, Armbian) and loader.enabled()[0] else []


def _files(loader: Loader, name: str, parameters: list[str]) -> list[Path]:
    """The overlay, and the init file that it names."""
    names = [each.partition("=")[2] for each in parameters if each.startswith("firmware-name=")]
    folder = Firmware(loader.root).folder
    return [loader.places(name)[0], *(folder / each.lstrip("/") for each in names[-1:])]


def _fingerprint(loader: Loader) -> str:
    setups = [(name, parameters, [file.is_file() and file.read_bytes()
                                  for file in _files(loader, name, parameters)])
              for name, parameters in _enabled(loader)]
    return hashlib.sha256(repr((setups, mainscreen.is_on(loader.root))).encode()).hexdigest()


def note_boot(root: Path) -> None:
    """The command that follows reports any fault that is met here."""
    with contextlib.suppress(OSError, Refusal):
        loader = loaders.find(root)
        if loader and loader.running("compatible") and not (root / NOTE).exists():
            (root / NOTE).write_text(_fingerprint(loader))


def _verdict(loader: Loader) -> str:
    note, loaded = loader.root / NOTE, loader.root / "sys/module/tftdrm/version"
    if not loader.running("compatible"):
        return "This system is not running, so all takes effect when it boots."
    if not note.exists():
        return "tftdrm-overlay has changed nothing since the last boot."
    if note.read_text() != _fingerprint(loader):
        return "A reboot is due: this has changed since the last boot."
    if loaded.exists() and (running := loaded.read_text().strip()) != version():
        return f"A reboot is due: the drivers of version {running} are running, not {version()}."
    return "No reboot is due."


def show(args: Namespace) -> None:
    loader = loaders.find(args.root)
    if not loader:
        raise Refusal(f"{args.root / 'boot'} has neither Raspberry Pi OS's config.txt nor "
                      "armbianEnv.txt; to see the running panels, use: tfttest list")
    enabled = _enabled(loader)
    print(f"Enabled in {loader.config}:" if enabled else f"No panel is enabled in {loader.config}.")
    for number, (name, parameters) in enumerate(enabled, 1):
        print(f"  {number}. {' '.join([name, *parameters])}")
        for file in _files(loader, name, parameters):
            if not file.exists():
                print(f"     {file} is missing; if it is one of tftdrm's, run: tftdrm-overlay copy")
    if mainscreen.is_on(args.root):
        print("The panel is the main screen.")
    print(_verdict(loader))
