#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Keep the console's text and cursor off the screen while a program draws on /dev/fbN.

Usage: sudo without-console.py COMMAND [ARGUMENT]...
"""

import fcntl
import signal
import subprocess
import sys

KDSETMODE, KD_TEXT, KD_GRAPHICS = 0x4b3a, 0, 1


def run(command: list[str]) -> int:
    with open("/dev/tty0", "wb", buffering=0) as console:
        fcntl.ioctl(console, KDSETMODE, KD_GRAPHICS)
        try:
            program = subprocess.Popen(command)
            # The mode outlives this process, which must therefore stay to put it back.
            for number in signal.SIGHUP, signal.SIGINT, signal.SIGTERM:
                signal.signal(number, lambda received, _: program.send_signal(received))
            return program.wait()
        finally:
            fcntl.ioctl(console, KDSETMODE, KD_TEXT)


if __name__ == "__main__":
    sys.exit(run(sys.argv[1:]) if sys.argv[1:] else __doc__)
