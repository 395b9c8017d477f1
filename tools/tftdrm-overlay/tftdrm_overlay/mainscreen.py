# SPDX-License-Identifier: GPL-2.0-only
"""The main-screen command. All that it changes is one udev rule, so that undoing it is exact."""

from argparse import Namespace
from pathlib import Path

from tftdrm_overlay.boot import bootfile, loaders
from tftdrm_overlay.boot.loaders import RaspberryPi
from tftdrm_overlay.errors import Refusal, warn

# After 71-seat.rules, which tags the cards, and before 73-seat-late.rules, which reads ID_SEAT
RULE = "etc/udev/rules.d/72-tftdrm-main-screen.rules"
TEXT = """\
# Made by "tftdrm-overlay main-screen on", and removed by "tftdrm-overlay main-screen off".

SUBSYSTEM!="drm|graphics", GOTO="end"
KERNEL!="card*|fb[0-9]*", GOTO="end"

DRIVERS=="tftdrm-*", ENV{TFTDRM_PANEL}="1"
ACTION=="add", RUN+="tftdrm-main-screen"

# Desktops use the cards of seat0. No login screen starts on a seat that has no master.
SUBSYSTEM=="drm", ENV{TFTDRM_PANEL}!="1", TEST=="/dev/dri/tftdrm", \\
    ENV{ID_SEAT}="seat-unused", TAG-="master-of-seat"

LABEL="end"
"""


def is_on(root: Path) -> bool:
    return (root / RULE).exists()


def switch_off(root: Path) -> None:
    if is_on(root):
        (root / RULE).unlink()
        print("From the next boot on, the panel is no longer the main screen.")


def _refuse_dpi(root: Path) -> None:
    loader = loaders.find(root)
    entries = loader.read().entries() if isinstance(loader, RaspberryPi) else []
    ours = [entry.name for entry in entries if entry.name.startswith("tftdrm-")]
    if ours and all(name.endswith("-dpi") for name in ours):
        raise Refusal("a DPI panel is on the same card as HDMI, so programs find it by "
                      "themselves; choose among the outputs in the desktop's own settings")


def switch(args: Namespace) -> None:
    if args.state == "off":
        switch_off(args.root)
        return
    _refuse_dpi(args.root)
    if not (args.root / "usr/bin/con2fbmap").exists():
        warn("without con2fbmap the text console stays where it is; install the package fbset")
    bootfile.write(args.root / RULE, TEXT.encode())
    print("From the next boot on, the panel is the main screen, and other screens are off.\n"
          "To go back: sudo tftdrm-overlay main-screen off")
