# SPDX-License-Identifier: GPL-2.0-only
"""A script that was written for the released tfttest works with today's."""

import json

import pytest

from board import Board, Spec
from board.cache import TOP
from promises.released import RELEASED, words_for
from system.accounts import ACCOUNTS, TFTTEST_AS_NOBODY

TFTTEST = RELEASED["tfttest"]
TYPES = {"string": [str], "boolean": [bool], "integer": [int], "number": [int, float]}


@pytest.fixture(scope="module")
def board():
    specs = [Spec("panel", "wf0200", "spi4"), Spec("unbound", "wf0200", "spi4")]
    with Board(specs, modules=["evdev", "uinput"], files=ACCOUNTS) as board:
        board["panel"].bind()
        yield board


def spellings(flag):
    name, takes_value, choices = flag.partition("=")
    return [f"{name} {choice}" for choice in choices.split(",")] if takes_value else [name]


@pytest.mark.parametrize("flag", TFTTEST["alone"].split())
def test_a_flag_without_a_command(board, flag):
    assert "tfttest" in board.run(f"tfttest {flag}")


@pytest.mark.parametrize("command", TFTTEST["commands"].split())
def test_the_command_takes_its_flags(board, command):
    """Flags are read in order, so help comes only if those before it were understood."""
    flags = [each for flag in words_for(command, TFTTEST["flags"]) for each in spellings(flag)]
    refused = board.run("\n".join(
        f"tfttest {command} {flag} --help | grep -q '^Usage: tfttest {command}' || echo {flag}"
        for flag in flags))
    assert flags and refused == ""


def test_the_patterns_keep_their_names(board):
    names = TFTTEST["patterns"].split()
    board.run("set -e\n" + "\n".join(
        f"tfttest pattern {name} --size 32x32 --save /tmp/{name}.png" for name in names))
    assert set(board.run("ls /tmp").split()) >= {f"{name}.png" for name in names}


def test_exit_codes(board):
    def status(command):
        return board.run(command, check=False).status

    def signalled(arguments, after, signal):
        job = board.start(f"tfttest {arguments}")
        job.wait_for(after)
        return job.stop(signal)

    board.run(f"chmod 600 {board['panel'].card}")
    codes = {
        "success": status("tfttest list"),
        "fault found": status(f"tfttest doctor -d {board['unbound'].device}"),
        "bad usage": status("tfttest pattern --rotate 45"),
        "no device": status("tfttest pattern -d card9"),
        "no permission": status(f"{TFTTEST_AS_NOBODY} pattern"),
        "bad file": status("tfttest show /absent.png"),
        "picture ended by SIGINT": signalled("pattern", TFTTEST["announcement"], "INT"),
        "bench ended by SIGINT": signalled("bench static -t 100", "Measuring", "INT"),
        "bench ended by SIGTERM": signalled("bench static -t 100", "Measuring", "TERM"),
    }
    with board["panel"].client():
        codes["another master"] = status("tfttest pattern -t 0")
    assert codes == TFTTEST["exit-codes"]


def assert_has_shape(value, shape, path="."):
    """Further keys are allowed. Each item of a list has the shape of its one model."""
    if isinstance(shape, dict):
        for key in shape:
            assert key in value, f"{path} lacks {key}"
            assert_has_shape(value[key], shape[key], f"{path}/{key}")
    elif isinstance(shape, list):
        assert isinstance(value, list) and value, path
        for item in value:
            assert_has_shape(item, *shape, path)
    elif shape in TYPES:
        assert type(value) in TYPES[shape], path
    else:
        assert value == shape, path


def test_the_json_of_list(board):
    assert_has_shape(json.loads(board.run("tfttest list --json")), TFTTEST["json"]["list"])


def test_the_workloads_and_the_json_of_bench(board):
    names = TFTTEST["workloads"]
    report = json.loads(board.run(f"tfttest bench {names} --frames 1 --json 2>/dev/null"))
    assert_has_shape(report, TFTTEST["json"]["bench"])
    assert [workload["name"] for workload in report["workloads"]] == names.split()


def test_the_json_of_touch(board):
    program = board.compile(TOP / "tests/system/tfttest/resistive_touchscreen.c")
    board.run("mkfifo /run/reports")
    with board.start(f"{program} <>/run/reports") as screen:
        screen.wait_for("Ready")
        with board.start("tfttest touch --json 2>/dev/null") as job:
            job.wait_for("ready")
            board.run(r"printf '1 0 0\n1 999 999\n0 999 999\n' >/run/reports")
            lines = job.wait_for('"up"').splitlines()
    for line, shape in zip(lines, TFTTEST["json"]["touch"], strict=True):
        assert_has_shape(json.loads(line), shape)
