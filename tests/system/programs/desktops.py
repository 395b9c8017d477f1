# SPDX-License-Identifier: GPL-2.0-only
"""Debian's desktops and applications, in a root of their own on the emulated board."""

import os
import shlex
import struct
from pathlib import Path

import numpy as np
from PIL import Image

PACKAGES = ("libdrm-tests weston udev xserver-xorg-core x11-xserver-utils x11-apps xkb-data "
            "fonts-dejavu-core dash").split()
# A second root, which only slow tests pay for.
APPLICATIONS = ("mpv sway swaybg seatd plymouth qmlscene qml-module-qtquick2 gstreamer1.0-tools "
                "gstreamer1.0-plugins-base gstreamer1.0-plugins-good gstreamer1.0-plugins-bad "
                "udev xkb-data coreutils dash").split()
# And a third, of Debian 13.
DESKTOPS = ("labwc sway seatd weston xserver-xorg-core x11-xserver-utils libsdl2-tests libegl1 "
            "libgles2 retroarch fbset udev xkb-data coreutils dash").split()
SYSROOTS = {"clients": PACKAGES, "applications": APPLICATIONS, "desktops": DESKTOPS,
            "python": ["python3-pil", "dash"]}
# What Board() needs for them.
MODULES = ["overlay", "evdev"]
ROOT = "/mnt/root"
ENVIRONMENT = "XDG_RUNTIME_DIR=/run/user WAYLAND_DISPLAY=wayland-test DISPLAY=:0 HOME=/tmp"
STARTUP_SECONDS = 30
XORG_CONF = """
Section "Device"
    Identifier "panel"
    Driver     "modesetting"
    Option     "kmsdev" "%s"
    Option     "AccelMethod" "none"
EndSection
"""


class Debian:
    """The packages' files are read-only, so a writable layer goes on top."""

    def __init__(self, board, sysroot="clients"):
        self.board = board
        packages = board.sysroot(sysroot, *SYSROOTS[sysroot],
                                 suite="trixie" if sysroot == "desktops" else "bookworm")
        board.run(f"""set -e
            mkdir -p {ROOT} /mnt/layer
            mount -t tmpfs tmpfs /mnt/layer
            cd /mnt/layer; mkdir upper work
            mount -t overlay overlay {ROOT} \\
                -o lowerdir={packages},upperdir=upper,workdir=work
            cd {ROOT}; mkdir -p dev proc sys share tmp run/user var/log
            chmod 700 run/user
            for folder in dev proc sys share; do mount --bind /$folder $folder; done
            mkdir -p dev/pts dev/shm; mount -t devpts devpts dev/pts""")

    @staticmethod
    def _inside(command):
        return f"{ENVIRONMENT} exec chroot {ROOT} /bin/sh -c {shlex.quote(command)}"

    def run(self, command):
        return self.board.run(self._inside(command))

    def start(self, command):
        return self.board.start(self._inside(command))

    def write(self, path, text):
        self.board.run(f"mkdir -p {ROOT}{Path(path).parent}\n"
                       f"cp {self.board.put('text', text)} {ROOT}{path}")

    def start_udev(self, *subsystems):
        """It handles these subsystems' devices as at boot, and then whatever comes."""
        matches = " ".join(f"--subsystem-match={name}" for name in subsystems)
        self.run("export SYSTEMD_IGNORE_CHROOT=1; /lib/systemd/systemd-udevd --daemon;"
                 f"udevadm trigger --action=add {matches}; udevadm settle")

    def write_png(self, path, image):
        Image.fromarray(image).save(self.board.share / "picture.png")
        self.board.run(f"cp /share/picture.png {ROOT}{path}")

    def start_weston(self, card, settings, options="--use-pixman"):
        """--debug lets weston-screenshooter work."""
        self.write("/tmp/weston.ini", "[core]\nrequire-input=false\nidle-time=0\n"
                                      f"[input-method]\npath=\n[shell]\n{settings}")
        job = self.start(f"weston --backend=drm-backend.so --drm-device={Path(card).name} --tty=1"
                         f" --socket=wayland-test --config=/tmp/weston.ini --debug {options}")
        job.wait_for("launching", STARTUP_SECONDS)
        return job

    def weston_screenshot(self):
        self.run("cd /share && weston-screenshooter")
        path, = self.board.share.glob("wayland-screenshot*.png")
        picture = np.asarray(Image.open(path).convert("RGB"))
        path.unlink()
        return picture

    def start_xorg(self, card):
        self.write("/etc/X11/xorg.conf", XORG_CONF % card)
        job = self.start("/usr/lib/xorg/Xorg -noreset -nocursor -nolisten tcp -sharevts vt1"
                         " -extension GLX -displayfd 3 :0 3>/tmp/ready")
        job.until(lambda: self.board.run(f"cat {ROOT}/tmp/ready", check=False).strip() == "0")
        return job

    def xorg_screenshot(self):
        self.run("xwd -root -silent -out /share/root.xwd")
        data = (self.board.share / "root.xwd").read_bytes()
        header = struct.unpack_from(">25I", data)
        width, height, pitch = header[4], header[5], header[12]
        pixels = np.frombuffer(data[-pitch * height:], f"<u{header[11] // 8}").reshape(height, -1)
        return np.dstack([(pixels[:, :width] & mask) / mask * 255 + 0.5
                          for mask in header[14:17]]).astype(np.uint8)


def wallpaper(path):
    """Settings with which Weston shows only this picture, pixel for pixel."""
    return (f"background-image={path}\nbackground-type=tile\npanel-position=none\n"
            "startup-animation=none\nclose-animation=none\n")


def keep_for_docs(name, picture):
    """TFTDRM_PICTURES=docs/images renews the manual's pictures."""
    if folder := os.environ.get("TFTDRM_PICTURES"):
        Image.fromarray(picture).save(Path(folder) / f"client-{name}.png", optimize=True)
