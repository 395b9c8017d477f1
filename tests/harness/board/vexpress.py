# SPDX-License-Identifier: GPL-2.0-only
"""An RGB module behind the PL111 of QEMU's vexpress-a9, described by its Raspberry Pi overlay."""
from pathlib import Path

from PIL import Image

from . import dtparam
from .board import Board
from .parts import Gpio
from .tree import compile_overlay

TOUCH = "/sys/devices/platform/i2c-touch"
IOFPGA = "/bus@40000000/motherboard-bus@40000000/iofpga@7,00000000"

# The core tile's PL111 stands in for the Pi's DPI, with the machine's DVI output out of its way.
PI_LABELS = f"""
/delete-node/ &{{{IOFPGA}/clcd@1f000}};
/delete-node/ &{{{IOFPGA}/i2c@16000}};
/ {{
    dpi: clcd@10020000 {{
        /delete-property/ max-memory-bandwidth;
        status = "disabled";
        /delete-node/ port;
    }};
    pin-groups {{
        dpi_18bit_gpio0: unpadded {{ }};
        dpi_18bit_cpadhi_gpio0: padded {{ }};
        dpi_16bit_cpadhi_gpio0: padded-565 {{ }};
    }};
}};"""

NO_PIN_MUX = "&dpi { pinctrl-0; };"

# The model is a whole I2C adapter, so it takes the place of i2c-gpio.
TOUCH_MODEL = """&{/} {
    model: i2c-touch {
        compatible = "tftdrm-test,wf102-touch";
        interrupt-controller;
        #interrupt-cells = <2>;
        touchscreen@38 { interrupt-parent = <&model>; };
    };
};"""


class Vexpress(Board):
    """Booted, with the console on the panel. line_changes("gpio") has the Pi's pins.

    panel is "wf102" or "wf35u", parameters are its overlay's, overlay is source to apply after
    that, and the rest goes to Board.
    """

    def __init__(self, panel, parameters=(), modules=(), parts=(), overlay="", **options):
        touch = panel == "wf102"
        overlays = [(dtparam.shipped(panel, "dpi"), parameters),
                    (compile_overlay(NO_PIN_MUX + TOUCH_MODEL * touch + overlay), ())]
        super().__init__(
            machine="vexpress-a9", dts=PI_LABELS, overlays=overlays, coldplug=True,
            parts=[Gpio("gpio", log=True), *parts],
            modules=["pl111_drm", *["evdev", "edt_ft5x06"] * touch, *modules], **options)
        try:
            self.wait_for_path("/sys/class/graphics/fb0")
        except BaseException:
            self.close()
            raise

    def touch(self, fingers):
        """Sets all fingers on the sensor, as {ID: (x, y)} along its own axes."""
        text = " ".join(f"{finger}:{x},{y}" for finger, (x, y) in fingers.items())
        self.run(f"echo {text} >{TOUCH}/fingers")

    def fail_touch_reads(self, count):
        self.run(f"echo {count} >{TOUCH}/fail_reads")

    def wait_for_path(self, path):
        self.run(f"for i in $(seq 200); do [ -e {path} ] && break; usleep 50000; done; ls {path}")


def demo(panel, out_dir, image=None):
    """Saves what the display controller sends to the panel, and returns the files' paths."""
    saved = []

    def save(name):
        saved.append(Path(out_dir) / f"{name}.png")
        Image.fromarray(board.screendump()).save(saved[-1])

    Path(out_dir).mkdir(parents=True, exist_ok=True)
    with Vexpress(panel) as board:
        print(board.run("tfttest list"), end="")
        shown = {"pattern": "pattern"}
        if image:
            shown["image"] = f"show {board.put('image.png', Path(image))}"
        for name, arguments in shown.items():
            with board.start(f"tfttest {arguments}") as job:
                job.wait_for("Showing ")
                save(name)
        if panel == "wf102":
            with board.start("tfttest touch") as job:
                job.wait_for("Showing ")
                for y in range(360, 119, -60):
                    board.touch({finger: (120 + 110 * finger + y * y // 1000, y)
                                 for finger in range(5)})
                    board.sleep(0.1)
                save("touch")
        board.run("(uname -sr; tfttest list) >/dev/tty1; usleep 200000")
        save("console")
    return saved
