# SPDX-License-Identifier: GPL-2.0-only
"""Debian's boot splash, with a theme that is one picture."""
import contextlib

THEME = """
[Plymouth Theme]
ModuleName=script
[script]
ImageDir=/tmp
ScriptFile=/tmp/splash.script
"""


@contextlib.contextmanager
def showing(debian, image):
    """Gives the daemon's job, once it has been told to show the image."""
    debian.write_png("/tmp/splash.png", image)
    debian.write("/usr/share/plymouth/themes/splash/splash.plymouth", THEME)
    debian.write("/tmp/splash.script", 'sprite = Sprite(Image("splash.png"));\n')
    debian.write("/etc/plymouth/plymouthd.conf", "[Daemon]\nTheme=splash\n")
    # Plymouth takes only devices that udev has seen, and only text if a console is serial.
    debian.run("export SYSTEMD_IGNORE_CHROOT=1; /lib/systemd/systemd-udevd --daemon;"
               "udevadm trigger --action=add -s drm -s graphics; udevadm settle")
    with debian.start("unset DISPLAY; plymouthd --no-daemon"
                      " --kernel-command-line='splash plymouth.ignore-serial-consoles'") as daemon:
        daemon.until(lambda: debian.run("plymouth --ping && echo up || true"))
        debian.run("plymouth show-splash")
        yield daemon
