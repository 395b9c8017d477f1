# SPDX-License-Identifier: GPL-2.0-only
"""A simulated user of 'tfttest check', who knows the glass's size and sees what it shows."""
import re
import shlex
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

REPORT = "report.txt"
BLACK, WHITE, RED, BLUE = (0, 0, 0), (255, 255, 255), (255, 0, 0), (0, 0, 255)
# The quarter turns to the left that bring each edge to the top.
EDGES = {"top": 0, "right": 1, "bottom": 2, "left": 3}


def shape(rows):
    return np.pad([[dot == "#" for dot in row] for row in rows.split()], 1)


ARROW = shape("..#.. .###. ##### ..#.. ..#.. ..#.. ..#..")
LETTER_F = shape("##### #.... #.... ####. #.... #.... #....")


def coloured(picture, colour):
    return (abs(picture.astype(int) - colour) < 20).all(axis=2)


def holds(picture, wanted, ink, paper):
    dots = coloured(picture, ink) * 2 + coloured(picture, paper)
    return any((sliding_window_view(dots[::scale, ::scale], wanted.shape) == wanted + 1)
               .all(axis=(2, 3)).any() for scale in (2, 3))


def arrows(picture):
    """Their colour and direction."""
    for name, ink, paper in ("white", WHITE, BLACK), ("black", BLACK, WHITE):
        for turns, direction in enumerate(["up", "left", "down", "right"]):
            if holds(picture, np.rot90(ARROW, turns), ink, paper):
                return name, direction
    return ("nothing" if (picture == picture[0, 0]).all() else "garbage"), None


def is_torn(picture):
    """Each row of a whole chessboard is its first row, or the opposite."""
    light, dark = coloured(picture, (160,) * 3), coloured(picture, BLACK)
    known = light | dark
    light = light[np.ix_(known.mean(axis=1) > 0.2, known.mean(axis=0) > 0.2)]
    return bool((light ^ light[:1] ^ light[:, :1] ^ light[0, 0]).any())


class Outcome(NamedTuple):
    status: int
    output: str
    report: str
    card: np.ndarray

    @property
    def parameters(self):
        return " ".join(re.findall(r"sudo tftdrm-overlay amend (.*)", self.output)).split()

    @property
    def source(self):
        return "".join(re.findall(r"(?ms)^    &\{.*?^    \};", self.output))

    @property
    def advice(self):
        return " ".join(self.output.partition("\n\n- ")[2].partition("\nWrote ")[0].split())


class Viewer:
    """`look` gives the glass as the user holds it, and `watch` its next refreshes."""

    def __init__(self, board, device, look, watch):
        self.board, self.device, self.look, self.watch = board, device, look, watch
        self.middles, self.card = {}, None

    @classmethod
    def of(cls, panel, mounted):
        def look():
            return np.rot90(panel.model.picture(), mounted // 90) * panel.model.lit

        def watch():
            with panel.model.filming(mounted) as film:
                panel.board.sleep(0.25)
                panel.model.wait_until(panel.board.now_ns)
            # The first began before the film, so its upper rows were read late.
            return [refresh.picture for refresh in film[1:]]

        return cls(panel.board, panel.device, look, watch)

    def at_edge(self, edge):
        blue = coloured(np.rot90(self.look(), EDGES[edge]), BLUE)
        self.middles[edge] = int(np.median(np.nonzero(blue)[1]))
        return ["blue", "line", "gap"][min(np.argmax(blue.sum(axis=1) > 8), 2)]

    def answer(self, question):
        picture = self.look()
        edge = "".join(re.findall(r"the (\w+) edge", question))
        if "does the screen show" in question:
            return arrows(picture)[0]
        if "arrows point" in question:
            return arrows(picture)[1]
        if "letters F" in question:
            return holds(picture, LETTER_F, WHITE, BLACK)
        if "What colour" in question:
            red, blue = (coloured(picture, colour).mean() for colour in (RED, BLUE))
            return "other" if max(red, blue) < 0.1 else "red" if red > blue else "blue"
        if "all four edges" in question:
            return all(self.at_edge(each) == "line" for each in EDGES)
        if "What is at" in question:
            return self.at_edge(edge)
        if "How many pixels" in question:
            return picture.shape["left to right" in question]
        if "white along" in question:
            return coloured(np.rot90(picture, EDGES[edge]), WHITE)[0, self.middles[edge]]
        if "moving squares" in question:
            film = self.watch()
            assert any((each != film[0]).any() for each in film), "nothing moves"
            return any(map(is_torn, film))
        assert "test card" in question
        self.card = picture
        return False

    def check(self):
        board, pipe = self.board, self.board.unique("/run/answers")
        board.run(f"mkfifo {pipe}; : >{pipe}.out")
        with board.start(f"tfttest check -d {self.device} --output /share/{REPORT} "
                         f"<>{pipe} >{pipe}.out 2>&1; s=$?; "
                         f"echo ended >>{pipe}.out; exit $s") as job:
            said, asked = "true", 0
            while True:
                output = board.run(f"""{said}
                    until [ $(grep -c '^Type\\|^ended' {pipe}.out) -gt {asked} ]; do
                        usleep 20000
                    done
                    cat {pipe}.out""")
                if output.endswith("ended\n"):
                    return Outcome(job.wait(), output, (board.share / REPORT).read_text(),
                                   self.card)
                assert "is not an answer" not in output, output
                answer = self.answer(output.split("\n\n")[-1].splitlines()[0])
                if isinstance(answer, (bool, np.bool_)):
                    answer = "yes" if answer else "no"
                said, asked = f"echo {shlex.quote(str(answer))} >{pipe}", asked + 1
