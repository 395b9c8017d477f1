# SPDX-License-Identifier: GPL-2.0-only
"""tfttest check, answered from what modelled glass shows. What it prints must put that right."""
import dataclasses
import itertools
import subprocess

import numpy as np
import pytest

from board import Board, Spec, SpiHost, dtparam, pictures
from board.described import compiled
from board.tree import compile_source
from board.vexpress import Vexpress
from models import Glass, Panel, assert_same_picture
from models.pictures import load_picture, on_the_wire
from system.playback import slow
from system.tfttest.viewer import Viewer

FAULT, USAGE, NO_DEVICE, BAD_FILE, SIGINT_EXIT = 1, 2, 3, 6, 130
ALL_IS_WELL = "white up yes red yes no no"
MAX_CHECKS = 3


class OnSyncedGlass(Spec):
    """The ssd1963 overlay on the only modelled glass that counts from the syncs."""

    def new_model(self):
        return Panel("wf52q", self.bus, wired=self.wires, **self.model)


@dataclasses.dataclass
class Case:
    """Glass, how far the user has turned it, and the parameters that the overlay has at first."""
    panel: str
    glass: Glass = None
    mounted: int = 0
    parameters: str = ""
    bus: str = "spi4"
    options: dict = dataclasses.field(default_factory=dict)
    checks: int = 1
    kind: type = Spec

    def spec(self, name, outcomes=()):
        added = [parameter for outcome in outcomes for parameter in outcome.parameters]
        return self.kind(name, self.panel, self.bus, glass=self.glass,
                         overlay=self.parameters.split() + added, **self.options)


def init_file(address_mode, inversion="20"):
    return {"firmware": compiled("11", "3a 55", f"36 {address_mode}", inversion)}


def with_te(**options):
    return {"wired": "reset backlight te", **options}


def exact_clock(name):
    return {"host": SpiHost(f"{name}_spi", profile="ideal")}


SMALL = "width=96 height=64"
QUICK = {
    "everything": Case("st7789v", Glass(96, 64, 52, 40, inverted=True, bgr=True, mirror_x=True), 90,
                       "rotation=270 width=96 height=64 x-offset=50 y-offset=47"),
    "overcorrected": Case("st7789v", Glass(96, 64), 0,
                          f"{SMALL} invert-colors swap-red-blue flip-vertical"),
    "landscape_file": Case("st7789v", Glass(64, 96, 3, 20), 180, f"{SMALL} rotation=90",
                           options=init_file("28", "21")),
}
PLACED = {
    "odd": Case("st7789v", Glass(135, 240, 52, 40, inverted=True, bgr=True, mirror_y=True), 90),
    "square": Case("st7789v", Glass(240, 240, inverted=True), 180),
    "too_small": Case("st7789v", Glass(128, 100), 90, SMALL),
    "adrift": Case("st7789v", Glass(128, 100, 10, 5), 270, f"{SMALL} x-offset=20 y-offset=20",
                   checks=2),
    "one_pixel": Case("st7789v", Glass(96, 64, 1, 1), 0, f"{SMALL} y-offset=2"),
    "turned_file": Case("st7789v", Glass(64, 96, 2, 210), 0, SMALL, options=init_file("a0")),
    "file_and_te": Case("st7789v", Glass(64, 96, 170, 215, bgr=True), 270,
                        f"{SMALL} te-gpio=14 speed=62500000 rotation=180",
                        options=with_te(**init_file("e0"))),
    "ili9488": Case("ili9488", Glass(96, 64, 3, 10, inverted=True, mirror_y=True), 90, SMALL),
    "st7735": Case("st7735", Glass(80, 160, 26, 1, inverted=True, bgr=True), 270,
                   "width=160 height=80 y-offset=24 ram-height=162",
                   options=init_file("60")),
    "wf0200": Case("wf0200", Glass(240, 320, bgr=True), 90, "rotation=90"),
    "start_line": Case("wf52q", None, 180, bus="8080-16", options={"model": {"start_line": 61}}),
    "start_line_set": Case("wf52q", Glass(480, 128, inverted=True, mirror_y=True), 0,
                           "start-line=60", bus="8080-16"),
    "porches": Case("ssd1963", Glass(480, 128), 90, "height=128 vbp=70 vfp=78 hbp=5 hfp=5",
                    bus="8080-16", options={"wired": "reset"}, kind=OnSyncedGlass),
    # Each way for the glass to lie, under a node that is itself turned and mirrored.
    **{f"lies_{mounted}_{int(mirrored)}": Case(
        "st7789v", Glass(96, 64, 2, 7, mirror_x=mirrored), mounted,
        f"{SMALL} x-offset=5 rotation={rotation} {flip}")
       for (mounted, mirrored), (rotation, flip) in zip(
           itertools.product((0, 90, 180, 270), (False, True)),
           itertools.cycle([(90, "flip-horizontal"), (270, ""), (180, "flip-vertical")]))},
}
TORN = {
    "readable": Case("h020a4", None, 90, "rotation=90 write-only=off speed=50000000",
                     options=exact_clock("readable")),
    "scan_too_fast": Case("wf0200", None, 0, "te-gpio=14 speed=30000000",
                          options=with_te(**exact_clock("scan_too_fast"))),
}
HOPELESS = {
    "write_only": (Case("wf0200"), "te-gpio"),
    "no_te_pin": (Case("h020a4"), "has no TE pin"),
    "slow_wire": (Case("wf0200", None, 0, "te-gpio=14 speed=15000000", options=with_te()),
                  "a higher speed"),
}


def boot(cases, outcomes=None):
    return Board([case.spec(name, (outcomes or {}).get(name, ())) for name, case in cases.items()])


def check(board, name, case):
    with board[name].bound() as panel:
        return Viewer.of(panel, case.mounted).check()


class Treatment:
    """Checks all the panels of one boot, and boots again with what was printed, until done."""

    def __init__(self, cases):
        self.cases, self.outcomes, self.trees = cases, {name: [] for name in cases}, []
        for done in range(MAX_CHECKS):
            self.board = boot(cases, self.outcomes)
            self.trees.append((self.board.folder / "board.dtb").read_bytes())
            waiting = {name: case for name, case in cases.items() if case.checks > done}
            if not waiting:
                return
            with self.board:
                for name, case in waiting.items():
                    self.outcomes[name].append(check(self.board, name, case))

    def assert_exact(self, name):
        with self.board[name].bound() as panel, panel.client() as kms:
            image = pictures.noise(*kms.mode[:2])
            kms.show(image)
            panel.settle()
            panel.model.assert_shows(image, self.cases[name].mounted)

    def assert_properties_agree(self, name):
        """The printed source, added to the tree of its boot, gives the node of the next."""
        def described(tree):
            node = next(each for each in dtparam.load(tree).walk()
                        if each.path == self.board.node_path(name))
            return {(each.name, key): value for each in node.walk()
                    for key, value in each.props.items() if key not in ("phandle", "backlight")
                    and not key.endswith("-gpios")}

        for outcome, before, after in zip(self.outcomes[name], self.trees, self.trees[1:]):
            source = subprocess.check_output(["dtc", "-q", "-I", "dtb", "-O", "dts"], input=before)
            ours, theirs = described(compile_source(source.decode() + outcome.source)), \
                described(after)
            # The overlays say 0 for the RAM's size.
            for key, size in ("hactive", 240), ("vactive", 320):
                if theirs.get(("panel-timing", key)) == bytes(4):
                    theirs["panel-timing", key] = size.to_bytes(4, "big")
            assert ours == theirs


def treated(cases):
    treatment = Treatment(cases)
    with treatment.board:
        yield treatment


@pytest.fixture(scope="module")
def quick():
    yield from treated(QUICK)


@pytest.fixture(scope="module")
def placed():
    yield from treated({**PLACED, **TORN})


@pytest.mark.parametrize("name", [*QUICK, *map(slow, PLACED)])
def test_what_is_printed_gives_an_exact_picture(request, name):
    treatment = request.getfixturevalue("quick" if name in QUICK else "placed")
    assert all(outcome.status == FAULT for outcome in treatment.outcomes[name])
    treatment.assert_exact(name)
    treatment.assert_properties_agree(name)


@pytest.mark.slow
@pytest.mark.parametrize("name, parameter", zip(TORN, ["scan-sync", "refresh-rate-hz"]))
def test_what_is_printed_ends_the_tearing(placed, name, parameter):
    assert [each.partition("=")[0] for each in placed.outcomes[name][0].parameters] == [parameter]
    placed.assert_properties_agree(name)
    again = check(placed.board, name, TORN[name])
    assert again.status == 0 and "nothing to change" in again.output


@pytest.mark.slow
def test_the_card_is_shown_as_it_will_be(placed):
    placed.board.run("tfttest pattern --size 240x135 --save /share/card.png")
    assert_same_picture(placed.outcomes["odd"][0].card,
                        on_the_wire(load_picture(placed.board.share / "card.png"), "r5g6b5"))


@pytest.mark.slow
def test_tearing_that_no_parameter_ends_gets_advice():
    with boot({name: case for name, (case, _) in HOPELESS.items()}) as board:
        for name, (case, words) in HOPELESS.items():
            outcome = check(board, name, case)
            assert (outcome.status, outcome.parameters) == (FAULT, [])
            assert words in outcome.advice


@pytest.mark.slow
def test_an_rgb_module_is_turned_and_told_what_has_no_parameter():
    def check_through(board, glass):
        def watch():
            return [board.sleep(0.03) or glass(board.screendump()) for _ in range(4)]

        return Viewer(board, "panel", lambda: glass(board.screendump()), watch).check()

    with Vexpress("wf102", ["rotate=90"]) as board:
        turned = check_through(board, lambda sent: np.rot90(sent, 2))
        odd = check_through(board, lambda sent: np.rot90(~sent[:, ::-1, ::-1]))
    assert odd.parameters == ["bus-format=4132"]
    assert "REV (pin 39)" in odd.advice and "R/L (pin 51)" in odd.advice
    with Vexpress("wf102", ["rotate=90", *turned.parameters]) as board:
        assert check_through(board, lambda sent: np.rot90(sent, 2)).status == 0


def test_only_what_is_wrong_is_changed(quick):
    assert quick.outcomes["overcorrected"][0].parameters == [
        "invert-colors=off", "swap-red-blue=off", "flip-vertical=off"]


def test_the_report_has_what_a_maintainer_needs(quick):
    outcome = quick.outcomes["everything"][0]
    assert outcome.report.startswith("```\n") and outcome.report.endswith("\n```\n")
    for words in ("(sitronix,st7789v-dbi), 64x96", "What does the screen show? black", "tfttest: ",
                  f"Kernel: {quick.board.kernel.release}", "  rotation 270", "counters/frames: ",
                  "panel-timing/hback-porch 50", "ok    driver: ", " ".join(outcome.parameters),
                  outcome.source):
        assert words in outcome.report


@pytest.fixture
def panel(quick):
    with quick.board["overcorrected"].bound() as panel:
        panel.board.run("rm -rf /run/here; mkdir /run/here")
        yield panel


def answered(board, answers, arguments=""):
    lines = board.put("answers", answers.replace(" ", "\n"))
    return board.run(f"cd /run/here; tfttest check {arguments} <{lines}", check=False)


def reports(board):
    return board.run("cat /run/here/*", check=False)


def test_slips_are_asked_again_and_no_report_is_replaced(panel):
    output = answered(panel.board, f"purple  W\r U yep y {'r' * 200} red y n n")
    assert output.status == 0 and "nothing to change" in output
    assert output.count("is not an answer. Type ") == 4 and "'purple' is not" in output
    assert "Wrote tfttest-report-2.txt" in answered(panel.board, ALL_IS_WELL)
    assert reports(panel.board).count("nothing to change") == 2


@pytest.mark.parametrize("answers, status, words", [
    ("black up", USAGE, "tfttest: the input ended"),
    ("black 1 2 3 4 5 up", USAGE, "no usable answer in 5 tries; give up, right, down or left"),
    ("black up y red no blue line blue line 96 -1 9x 1e1 95", USAGE, "a number from 1 to 94"),
    ("nothing", FAULT, "shine a torch"),
    ("garbage", FAULT, "speed=7500000"),
    ("black up y other", FAULT, "sitronix,st7789v-dbi is for"),
    ("white up y red y n tones", FAULT, "init file"),
    ("white up y red no gap line line line 100 n n", FAULT, "beyond what the controller"),
])
def test_answers_that_give_no_parameter(panel, answers, status, words):
    output = answered(panel.board, answers)
    assert output.status == status and words in " ".join(output.split())
    assert "amend" not in output
    assert f"show? {answers.split()[0]}" in reports(panel.board)


def test_ctrl_c_keeps_the_answers_and_gives_the_console_back(panel):
    board, image = panel.board, pictures.noise(96, 64)
    panel.fb_write(image)
    board.run("mkfifo /run/keys")
    with board.start("cd /run/here; exec tfttest check <>/run/keys") as job:
        job.wait_for("Type ")
        board.run("echo white >/run/keys")
        job.wait_for("arrows point")
        assert job.stop("INT") == SIGINT_EXIT
    assert "show? white\n  The check ended here" in reports(board)
    panel.settle()
    panel.model.assert_shows(image)


@pytest.mark.parametrize("ending, status, words", [
    ("--output /absent/report", BAD_FILE, "cannot write /absent/report"),
    ("-d spi99.0", NO_DEVICE, "no DRM device 'spi99.0'"),
    ("<&-", USAGE, "standard input is closed"),
    (">/dev/tty1", USAGE, "would hide the questions"),
])
def test_what_cannot_work_is_refused_before_the_first_question(panel, ending, status, words):
    output = panel.board.run(f"cd /run/here; tfttest check </dev/null {ending}", check=False)
    assert output.status == status and words in output and len(output.splitlines()) == 1
    assert reports(panel.board).status


@pytest.mark.parametrize("console, refused", [("tty1", True), ("null", False)])
def test_the_console_is_recognised_behind_sudos_pseudo_terminal(panel, console, refused):
    panel.board.run("printf '#!/bin/sh\\n\"$@\" </dev/null >/dev/ptmx\\nexit\\n' >/run/sudo; "
                    "chmod +x /run/sudo; mkdir -p /dev/pts; mount -t devpts none /dev/pts")
    # A session's leader takes the first terminal that it opens.
    output = panel.board.run(f"setsid sh -c 'exec /run/sudo tfttest check --output /dev/null "
                             f"<>/dev/{console}' 2>&1 | cat", check=False)
    panel.board.run("umount /dev/pts")
    assert output.startswith("tfttest:") and ("would hide the questions" in output) == refused


def test_a_full_disk_does_not_lose_the_remedy(panel):
    output = answered(panel.board, ALL_IS_WELL.replace("white", "black"), "--output /dev/full")
    assert output.status == BAD_FILE
    assert "amend invert-colors\n" in output and "No space left" in output


def test_without_a_picture_the_report_has_the_doctors_finding(quick):
    panel = quick.board["everything"]
    output = quick.board.run(f"tfttest check -d {panel.device} --output /run/unbound", check=False)
    assert output.status == FAULT and "FAULT driver" in output
    assert "FAULT driver" in quick.board.run("cat /run/unbound")
