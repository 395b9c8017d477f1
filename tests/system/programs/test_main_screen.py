# SPDX-License-Identifier: GPL-2.0-only
"""Debian 13's programs find the panel with no setting of their own, once it is the main screen.

vkms stands in for HDMI. The guest has the installed udev rules, and the one that the switch makes.
"""

import contextlib
import re

import numpy as np
import pytest

from board import Board, Spec, dtparam
from board.cache import TOP, call
from install.installer import Installer, our_line
from system.programs import desktops

pytestmark = pytest.mark.slow

INSTALLED = ("etc/udev/rules.d/*", "usr/lib/udev/rules.d/60-*", "usr/lib/udev/*-main-screen",
             "usr/share/drirc.d/*")
AS_USER = "unset DISPLAY WAYLAND_DISPLAY; WLR_RENDERER=pixman chroot --userspec=user /"
# Neither a card nor an output is named. The board has no keyboard, mouse or GPU.
PROGRAMS = {
    "labwc": f"export WLR_LIBINPUT_NO_DEVICES=1; {AS_USER} labwc",
    "sway": f"export WLR_LIBINPUT_NO_DEVICES=1; {AS_USER} sway -c /dev/null",
    "weston": f"{AS_USER} weston --renderer=pixman --continue-without-input",
    "Xorg": "/usr/lib/xorg/Xorg -retro -noreset -sharevts vt1 -extension GLX :0",
    "testdraw2": "unset DISPLAY WAYLAND_DISPLAY; /usr/libexec/installed-tests/SDL2/testdraw2",
    "retroarch": "unset DISPLAY WAYLAND_DISPLAY; retroarch --verbose --menu -c /tmp/retroarch.cfg",
}


class System:
    def __init__(self, board, root):
        """root is where the hooks are installed, and the switch has been set."""
        self.board, self.panel = board, board["panel"]
        self.debian = desktops.Debian(board, "desktops")
        self.debian.write("/etc/passwd", "user:x:1000:1000::/tmp:/bin/sh\n")
        self.debian.write("/tmp/retroarch.cfg", 'menu_driver = "rgui"\naudio_driver = "null"\n')
        # Debian's own rules would load drivers, which the tests do in an order of their own.
        self.debian.run("chown user /run/user; chmod 1777 /dev/shm /tmp;"
                        "rm /usr/lib/udev/rules.d/80-drivers.rules")
        for pattern in INSTALLED:
            for file in root.glob(pattern):
                self.debian.write(f"/{file.relative_to(root)}", file.read_text())
        self.debian.start_udev("drm")
        self.debian.start("seatd -u user -l info").wait_for("seatd started")

    def console(self):
        """The name of the driver that shows the text console."""
        number = re.search(r"framebuffer (\d+)", self.debian.run("con2fbmap 1"))[1]
        return self.board.run(f"cat /sys/class/graphics/fb{number}/name").strip()[:-len("drmfb")]

    def drawn_on(self):
        """The drivers whose planes show something other than the console."""
        text = self.board.run("""cd /sys/kernel/debug/dri; for card in [0-9]; do
                                     cut -d' ' -f1 $card/name; grep 'allocated by' $card/state
                                 done; true""")
        return re.findall(r"(?m)^(\w+)\n\s+allocated by = (?!\[fbcon\])", text)

    def cards_of(self, program, then=lambda: None, setting=""):
        with self.debian.start(setting + PROGRAMS[program]) as job:
            job.until(self.drawn_on)
            self.board.sleep(1)
            cards = self.drawn_on()
            then()
            job.stop()
        return sorted(cards)


@contextlib.contextmanager
def booted(root, displays, switch=None, spec=None):
    """The displays come in the order given."""
    call("make", "-s", "-C", TOP, f"DESTDIR={root}", "install-module-hooks",
         "install-overlay-hooks")
    if switch:
        Installer(root, root)(f"main-screen {switch}")
    with Board([spec or Spec("panel", "wf0200", "spi4", rotation=90)], modules=desktops.MODULES,
               available=["vkms"]) as board:
        system = System(board, root)
        for display in displays.split():
            if display == "panel":
                system.panel.bind()
            else:
                board.run("modprobe vkms")
            system.debian.run("SYSTEMD_IGNORE_CHROOT=1 udevadm settle")
        yield system


@pytest.fixture(scope="module", params=["hdmi panel", "panel hdmi"])
def switched_on(request, tmp_path_factory):
    with booted(tmp_path_factory.mktemp("root"), request.param, "on") as system:
        yield system


def test_the_console_is_on_the_panel(switched_on):
    assert switched_on.console() == "tftdrm"
    switched_on.panel.settle()
    assert switched_on.panel.model.lit


@pytest.mark.parametrize("program", PROGRAMS)
def test_a_program_takes_the_panel_alone(switched_on, program):
    def look():
        assert switched_on.panel.model.lit

    assert switched_on.cards_of(program, look) == ["tftdrm"]


def test_without_the_panel_the_desktop_falls_back(tmp_path):
    with booted(tmp_path, "hdmi", "on") as system:
        assert (system.console(), system.cards_of("labwc")) == ("vkms", ["vkms"])


def test_switched_off_the_links_stay_and_doctor_tells_where_a_desktop_went(tmp_path):
    def ask_doctor():
        # It knows a program by the paths of its open files, so it needs the same root.
        system.board.run(f"cp $(which tfttest) {desktops.ROOT}/usr/bin")
        assert re.search(r"desktop: .*labwc.* has taken /dev/dri/card0 \(vkms\), and not the "
                         r"panel's /dev/dri/card1\n.*main-screen on",
                         system.debian.run("tfttest doctor"))

    with booted(tmp_path, "hdmi panel", "off") as system:
        device = system.panel.device
        links = system.board.run(f"""cd /dev
            for link in dri/tftdrm dri/tftdrm-{device} fb-tftdrm fb-tftdrm-{device}; do
                readlink $link
            done""")
        assert links.split() == ["card1", "card1", "fb1", "fb1"]
        assert system.console() == "vkms"
        assert system.cards_of("labwc", ask_doctor, "export WLR_DRM_DEVICES=/dev/dri/card0;") == \
            ["vkms"]


def test_the_recipe_for_fbcps_users(tmp_path):
    recipe = (TOP / "docs/migrating.md").read_text().partition("## From fbcp")[2]
    installer = Installer(tmp_path, dtparam.shipped("st7789v", "spi4").parents[1])
    config = installer.on_a_pi()
    for command in re.findall(r"(?m)^sudo tftdrm-overlay (.*)", recipe):
        installer(command)

    def compare():
        system.panel.settle()
        state = system.board.run("cat /sys/kernel/debug/dri/1/state")
        assert "crtc-pos=640x480" in state
        # Xorg's background has one white pixel in four, and the screen shows their mean.
        assert np.median(system.panel.model.picture()) == pytest.approx(64, abs=8)

    name, parameters = our_line(config)
    spec = Spec("panel", *name.split("-")[1:], rotation=90, overlay=parameters)
    with booted(tmp_path, "hdmi panel", spec=spec) as system:
        assert system.console() == "tftdrm"
        assert system.cards_of("Xorg", compare) == ["tftdrm"]
