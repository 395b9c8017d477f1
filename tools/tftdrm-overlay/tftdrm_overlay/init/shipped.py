# SPDX-License-Identifier: GPL-2.0-only
"""The catalogue's init files, which the tool keeps in a folder of their own in /lib/firmware."""

import contextlib
from pathlib import Path

from tftdrm_overlay.boot import bootfile
from tftdrm_overlay.init import initfile, inittext
from tftdrm_overlay.init.initfile import Firmware

HERE = Path(__file__).resolve().parents[2]
# Installed, it lies beside the package; in a checkout, at the top.
CATALOG = HERE / "catalog" if (HERE / "catalog").is_dir() else HERE.parent.parent / "catalog"
FOLDER = "tftdrm"


def firmware_name(stem: str) -> str:
    return f"{FOLDER}/{stem}.bin"


def _sources() -> dict[str, Path]:
    return {firmware_name(path.stem): path for path in CATALOG.glob("init/*.txt")}


def _compiled(source: Path) -> bytes:
    return initfile.encode(inittext.read(source), source)


def standing_in_for(source: Path) -> Path:
    """The catalogue's text, if `source` is its bare name and the user has no such file."""
    ours = CATALOG / "init" / source.name
    if source.parent != Path() or source.exists() or not ours.is_file():
        return source
    print(f"There is no {source} in this folder, so tftdrm's own is used.")
    return ours


def named_in(parameters: list[str]) -> dict[str, bytes]:
    return {name: _compiled(source) for name, source in _sources().items()
            if f"firmware-name={name}" in parameters}


def install(firmware: Firmware) -> None:
    """All of them, so that an initramfs that is made now serves a panel that is enabled later."""
    for name, source in _sources().items():
        bootfile.write(firmware.folder / name, _compiled(source))


def remove(firmware: Firmware) -> None:
    for name in _sources():
        (firmware.folder / name).unlink(missing_ok=True)
    with contextlib.suppress(OSError):
        (firmware.folder / FOLDER).rmdir()
