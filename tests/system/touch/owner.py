# SPDX-License-Identifier: GPL-2.0-only
"""Someone who runs tfttest calibrate, and touches the crosses that the screen shows."""

import re
from dataclasses import dataclass

import numpy as np

PROMPT = "Touch the cross"


@dataclass
class Outcome:
    status: int
    output: str
    # Each cross that was shown, in pixels of the unturned screen
    crosses: list

    @property
    def parameters(self):
        (line,) = re.findall(r"sudo tftdrm-overlay amend (.*)", self.output)
        return line.split()


def cross_in(picture):
    rows, columns = np.nonzero((picture > 200).all(axis=2))
    return int(np.median(columns)), int(np.median(rows))


def calibrate(board, look, tap, options="", slips=None):
    """look() gives the unturned screen, and tap(x, y) touches it there and lets go.

    slips has, for the number of a touch, a function that makes it in place of tap().
    """
    log, crosses = board.unique("/run/calibration"), []
    board.run(f": >{log}")
    with board.start(f"tfttest calibrate {options} >{log} 2>&1; s=$?; "
                     f"echo ended >>{log}; exit $s") as job:
        while True:
            output = board.run(f"""
                until [ $(grep -c '{PROMPT}\\|^ended' {log}) -gt {len(crosses)} ]; do
                    usleep 50000
                done
                cat {log}""")
            if output.endswith("ended\n"):
                return Outcome(job.wait(), output, crosses)
            touch = (slips or {}).get(len(crosses), tap)
            crosses.append(cross_in(look()))
            touch(*crosses[-1])


def calibrate_panel(panel, options="", slips=None):
    """The same for a bound panel of the board, with its touchscreen."""
    def tap(x, y):
        panel.touch.press_glass(x, y)
        panel.touch.release()

    return calibrate(panel.board, lambda: panel.model.picture(), tap,
                     f"-d {panel.device} --input {panel.touch.evdev} {options}", slips)
