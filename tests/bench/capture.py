# SPDX-License-Identifier: GPL-2.0-only
"""Records real programs on a 240x320 X server into captures/, as animated PNGs.

Run it only to replace the shipped captures. It needs the Debian packages xvfb, xterm,
x11-apps, xdotool, xfonts-base, nano and procps.
"""
import contextlib
import os
import subprocess
import tempfile
import time

from PIL import ImageGrab

from .workloads import CAPTURES

FRAMES = 31
TERMINAL = ["xterm", "-fn", "6x10", "-geometry", "40x32+0+0", "-b", "0", "-bw", "0",
            "-bg", "black", "-fg", "gray", "-e"]
# In a process namespace of its own, top lists this load and nothing of the machine's.
TOP = ["unshare", "--user", "--map-root-user", "--pid", "--kill-child", "--mount-proc", "sh", "-c",
       "for i in $(seq 12); do (while sleep 0.$i; do seq 9999 | md5sum; done) >/dev/null & done; "
       "exec top -d 0.2"]
TYPED = "Keys change few pixels.\rA new line moves the rest."
TEXT = "".join(f"{number} bottles of beer on the wall\n" for number in range(99, 60, -1))


@contextlib.contextmanager
def running(command, **options):
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


def record(name, command, display, folder, keys=""):
    """Keeps each new picture that holds still for two looks, so that none is half drawn."""
    environment = {"PATH": os.environ["PATH"], "HOME": folder, "DISPLAY": display}
    frames, keys = [], list(keys)
    with running(command, env=environment, cwd=folder):
        time.sleep(2)
        for _ in range(400):
            if keys:
                subprocess.run(["xdotool", "type", keys.pop(0)], env=environment, check=True)
            time.sleep(0.05)
            first, second = (ImageGrab.grab(xdisplay=display).convert("RGB") for _ in range(2))
            if first == second and first not in frames[-1:]:
                frames.append(first)
            if len(frames) == FRAMES:
                break
        else:
            raise SystemExit(f"{name} drew only {len(frames)} frames")
    frames[0].save(CAPTURES / f"{name}.png", save_all=True,
                   append_images=frames[1:], duration=100, optimize=True)


def main():
    CAPTURES.mkdir(exist_ok=True)
    server = ["Xvfb", "-displayfd", "1", "-screen", "0", "240x320x24", "-nolisten", "tcp",
              "-noreset"]
    with running(server, stdout=subprocess.PIPE, text=True) as xvfb, \
            tempfile.TemporaryDirectory() as folder:
        display = ":" + xvfb.stdout.readline().strip()
        with open(f"{folder}/notes.txt", "w") as notes:
            notes.write(TEXT)
        record("top", TERMINAL + TOP, display, folder)
        record("nano", TERMINAL + ["nano", "+8", "notes.txt"], display, folder, TYPED)
        record("ico", ["ico", "-geometry", "240x320+0+0", "-sleep", "0.15"], display, folder)


if __name__ == "__main__":
    main()
