# SPDX-License-Identifier: GPL-2.0-only
"""tfttest's arguments and exit codes, and that its manuals and completion keep up with them."""

import re
import subprocess
from pathlib import Path

import pytest

TOP = Path(__file__).resolve().parents[2]
SOURCE = TOP / "tools" / "tfttest"
FAILED, USAGE, NO_DEVICE, BAD_FILE = 1, 2, 3, 6
COMMANDS = ["list", "pattern", "show", "bench", "touch", "calibrate", "screenshot", "doctor",
            "check"]


@pytest.mark.parametrize("line, words", [
    ("", "no command"),
    ("paint", "unknown command 'paint'"),
    ("-d 0 list", "a command must come before -d"),
    ("list extra", "unexpected 'extra'"),
    ("list --damage", "list has no option --damage"),
    ("list -t 1", "list has no option -t"),
    ("list --device", "--device needs a value"),
    ("pattern -x", "pattern has no option -x"),
    ("pattern -:", "pattern has no option -:"),
    ("pattern tartan", "unknown pattern 'tartan'"),
    ("pattern bars grey", "unexpected 'grey'"),
    ("pattern -f yuyv", "give xrgb8888, argb8888 or rgb565"),
    ("pattern -t -1", "--time cannot be '-1'"),
    ("pattern -t 5s", "--time cannot be '5s'"),
    ("pattern -t nan", "--time cannot be 'nan'"),
    ("pattern --time=", "--time cannot be ''"),
    ("pattern --rotate 45", "give 0, 90, 180 or 270"),
    ("pattern --rotate -90", "give 0, 90, 180 or 270"),
    ("pattern --size 240", "--size cannot be"),
    ("pattern --size 240x", "--size cannot be"),
    ("pattern --size 0x10", "--size cannot be"),
    ("pattern --size 10x8193", "--size cannot be"),
    ("pattern --size 4294967297x1", "--size cannot be"),
    ("pattern --size 10x10", "add --save"),
    ("pattern --size 10x10 --save a.png -d 0", "uses no device"),
    ("show", "show needs FILE.png"),
    ("show a.png --fit zoom", "give contain, cover, stretch or none"),
    ("bench noise chess", "unknown workload 'chess'"),
    ("bench --frames 0", "--frames cannot be '0'"),
    ("bench --frames 99999999999999999999", "--frames cannot be"),
    ("bench --frames 5 -t 5", "not both"),
])
def test_bad_usage(tool, line, words):
    tool.refuses(USAGE, words, *line.split())


@pytest.mark.parametrize("command", ["list", "pattern", "bench", "doctor", "check"])
def test_no_such_device(tool, command):
    (tool.folder / "plain").touch()
    tool.refuses(NO_DEVICE, "cannot find ./absent", command, "-d", "./absent")
    tool.refuses(NO_DEVICE, "./plain is not a KMS device", command, "-d", "./plain")


def test_no_such_touchscreen(tool):
    (tool.folder / "plain").touch()
    tool.refuses(NO_DEVICE, "cannot open absent", "touch", "--input", "absent")
    tool.refuses(NO_DEVICE, "plain is not a touchscreen", "touch", "--input", "plain")
    tool.refuses(NO_DEVICE, "plain is not a touchscreen", "calibrate", "--input", "plain")


def test_unwritable_output(tool):
    tool.refuses(BAD_FILE, "cannot write no/a.png: No such file",
                 "pattern", "--size", "9x9", "--save", "no/a.png")
    tool.refuses(BAD_FILE, "No space left", "pattern", "--size", "9x9", "--save", "/dev/full")
    with open("/dev/full", "w") as full:
        assert tool.run("--help", stdout=full).returncode == FAILED


def test_version(tool):
    assert re.fullmatch(r"tfttest \d+\.\d+\S*\n", tool.run("--version").stdout)


@pytest.mark.parametrize("command", COMMANDS)
def test_manuals_have_all_that_the_help_has(tool, command):
    assert f"\n  {command} " in tool.run("--help").stdout
    result = tool.run(command, "--help")
    assert (result.returncode, result.stderr) == (0, "")
    assert max(map(len, result.stdout.splitlines())) <= 80
    words = re.findall(r"--[a-z]+|(?<=^  )[a-z]+", result.stdout, re.MULTILINE)
    assert "--device" in words
    for manual in [SOURCE / "tfttest.1", TOP / "docs" / "tfttest.md"]:
        text = manual.read_text().replace("\\-", "-")
        assert [word for word in words if word not in text] == [], manual


@pytest.mark.parametrize("line, expected", [
    ("", COMMANDS + ["--help", "--version"]),
    ("pattern gr", ["gradient", "grey", "green"]),
    ("bench noise s", ["static", "sprites", "scroll"]),
    ("doctor --", ["--device", "--report", "--screenshot", "--help"]),
    ("check --", ["--device", "--output", "--help"]),
    ("calibrate --", ["--device", "--connector", "--time", "--input", "--apply", "--help"]),
    ("check --output no", ["notes.txt"]),
    ("pattern -f r", ["rgb565"]),
    ("show --fit = c", ["contain", "cover"]),
    ("show ", ["my photo.PNG", "folder"]),
    ("list ", []),
])
def test_completion(tool, line, expected):
    (tool.folder / "folder").mkdir()
    (tool.folder / "my photo.PNG").touch()
    (tool.folder / "notes.txt").touch()
    script = """source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
                _tfttest "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
                for word in "${COMPREPLY[@]}"; do echo "$word"; done"""
    output = subprocess.check_output(
        ["bash", "-c", script, SOURCE / "completion.bash", tool.path, *line.split(" ")],
        cwd=tool.folder, text=True)
    assert sorted(output.splitlines()) == sorted(expected)
