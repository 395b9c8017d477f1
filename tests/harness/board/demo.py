# SPDX-License-Identifier: GPL-2.0-only
"""make demo: boot a stock kernel with one panel, and save what its glass shows."""
import argparse
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
from PIL import Image

from soc import SOCS, SocBoard

from . import Board, Spec, vexpress
from .cache import TOP
from .products import PRODUCTS, installed

DPI_PANELS = ("wf35u", "wf102")
MARGIN, BACKGROUND = 12, (48, 48, 52)
# Each cycle of an 8080 bus is dear to emulate, and one of a memory bus very dear.
BENCHMARKS = {"spi4": "--frames 30", "spi3": "--frames 30", "spi16": "--frames 30",
              "8080": "noise static sprites dashboard --frames 5",
              "smi": "--frames 10", "mmio": "static sprites --frames 5"}


def offered_buses():
    """{panel: buses}, the usual one first."""
    buses = {path.stem: re.search(r"buses: (.*) \*/", path.read_text())[1].split()
             for path in sorted((TOP / "overlays/panels").glob("*.h"))}
    for panel in DPI_PANELS:
        buses.setdefault(panel, []).append("dpi")
    for name, product in PRODUCTS.items():
        buses[name] = [product.bus]
    return buses


def check_image(path):
    try:
        with Image.open(path, formats=["PNG"]) as image:
            image.verify()
    except FileNotFoundError:
        sys.exit(f"demo: IMAGE={path} does not exist")
    except (OSError, SyntaxError):
        sys.exit(f"demo: IMAGE={path} is not a whole PNG file; convert it to one")


def check_soc(name, panel, bus):
    if name not in SOCS:
        sys.exit(f"demo: there is no BOARD={name}; choose from {' '.join(SOCS)}, or leave it out")
    if panel in PRODUCTS:
        sys.exit(f"demo: PANEL={panel} runs only on the project's own board; leave BOARD out")
    if not bus.startswith(("spi", "8080")):
        sys.exit(f"demo: QEMU's {name} has no BUS={bus}; leave BOARD out")


def parse_arguments():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--board")
    parser.add_argument("--panel", default="wf0200")
    parser.add_argument("--bus")
    parser.add_argument("--image", type=Path)
    parser.add_argument("--rotation")
    parser.add_argument("--out", type=Path, required=True)
    options = parser.parse_args()

    buses = offered_buses()
    if options.panel not in buses:
        sys.exit(f"demo: there is no PANEL={options.panel}; choose from {' '.join(buses)}")
    options.bus = options.bus or buses[options.panel][0]
    if options.bus not in buses[options.panel]:
        sys.exit(f"demo: {options.panel} has no BUS={options.bus}; "
                 f"choose from {' '.join(buses[options.panel])}")
    if options.board:
        check_soc(options.board, options.panel, options.bus)
    rotations = ["0"] if options.bus == "dpi" else ["0", "90", "180", "270"]
    if options.rotation not in (None, *rotations):
        sys.exit(f"demo: ROTATION={options.rotation} is not possible on {options.bus}; "
                 f"choose from {' '.join(rotations)}")
    if options.image:
        check_image(options.image)
    return options


def sample_image(path):
    """A Mandelbrot set, of no panel's size."""
    rows, columns = np.ogrid[-1.45:0.75:640j, -0.82:0.82:480j]
    point = rows - 0.3 + 1j * columns * 1.3
    orbit, depth = np.zeros_like(point), np.zeros(point.shape)
    for _ in range(80):
        inside = abs(orbit) < 64
        orbit[inside] = orbit[inside] ** 2 + point[inside]
        depth += inside
    escaped = abs(orbit) >= 64
    depth[escaped] -= np.log2(np.log(abs(orbit[escaped]))) - 2
    colours = 127.5 + 127.5 * np.cos(np.sqrt(depth.clip(0))[..., None] * 1.3 + (0.9, 1.7, 2.6))
    Image.fromarray((colours * escaped[..., None]).astype(np.uint8)).save(path)
    return path


def print_flush_rates(board, spec):
    print("\nFlush rates, on the emulator's clock of one instruction a nanosecond"
          + (":" if spec.on_spi else ",\nwith the time that it takes to log each bus cycle:"))
    print(board.run(f"tfttest bench {BENCHMARKS[spec.kind]} 2>/dev/null", timeout=3600))


def spec_and_files(options):
    if options.panel in PRODUCTS:
        return installed("panel", options.panel, options.rotation and int(options.rotation))
    # The Raspberry Pi has no memory bus, and the board's SMI is not where a Pi's overlay looks.
    own_node = options.bus.startswith(("mmio", "smi"))
    # The Pi's SSD1963 overlay uses the chip's own PWM.
    return Spec("panel", options.panel, options.bus, int(options.rotation or 0),
                overlay=None if own_node else [],
                wired="reset" if options.panel == "ssd1963" else "reset backlight"), {}


def command_mode_demo(options, folder, image):
    """Returns the paths of the pictures, each checked against what was drawn."""
    spec, files = spec_and_files(options)
    overclocked = options.panel in PRODUCTS and PRODUCTS[options.panel].overclocked
    saved = []

    def save(name):
        saved.append(folder / f"{name}.png")
        panel.model.save_png(saved[-1], spec.rotation)
        print(f"  {saved[-1]}: pixel-exact")

    with (SocBoard(options.board, [spec], coldplug=True) if options.board else
          Board([spec], files=files, coldplug=True)) as board:
        panel = board["panel"]
        print(f"Linux {board.kernel.release} bound {panel.driver} to {panel.device}:")
        print(board.run("tfttest list"))

        for name, command in (("pattern", "pattern"),
                              ("image", f"show {board.put('image.png', image)}")):
            with board.start(f"tfttest {command} --save /share/drawn.png") as job:
                job.wait_for("Showing ")
                panel.assert_shows(board.share / "drawn.png")
                save(name)

        board.run(r"""exec >/dev/tty1
            for command in 'uname -sr' 'tfttest list' 'ls /dev/dri'; do
                printf '\033[1;32m#\033[0m %s\n' "$command"; $command
            done""")
        panel.assert_shows(panel.fb_picture())
        save("console")

        if options.board:
            print("\nQEMU's SoCs keep no bus timing, so there are no flush rates or timing checks.")
        else:
            print_flush_rates(board, spec)
        panel.model.assert_clean(allow=["pixel-clock"] * overclocked)
    but = " but its maker's SPI clock" * overclocked
    print(f"The model saw no violation of the datasheet{but}, and the kernel gave no warning.")
    return saved


def side_by_side(paths, target):
    pictures = [Image.open(path) for path in paths]
    width, height = pictures[0].size
    step = (0, height + MARGIN) if width > 2 * height else (width + MARGIN, 0)
    last = len(pictures) - 1
    sheet = Image.new("RGB", (width + last * step[0] + 2 * MARGIN,
                              height + last * step[1] + 2 * MARGIN), BACKGROUND)
    for index, picture in enumerate(pictures):
        sheet.paste(picture, (MARGIN + index * step[0], MARGIN + index * step[1]))
    sheet.save(target, optimize=True)
    return target


def main():
    options = parse_arguments()
    folder = options.out / "-".join(filter(None, (options.board, options.panel, options.bus)))
    folder.mkdir(parents=True, exist_ok=True)
    image = options.image or sample_image(folder / "sample.png")

    print(f"Booting the emulated {options.board or 'board'} with {options.panel} on {options.bus}.")
    if options.bus == "dpi":
        saved = vexpress.demo(options.panel, folder, image)
    else:
        saved = command_mode_demo(options, folder, image)
    print(f"What the screen showed: {side_by_side(saved, folder / 'all.png')}")


if __name__ == "__main__":
    try:
        main()
    except subprocess.CalledProcessError as error:
        sys.exit(f"The demo stopped, because of the message above: {error}")
