# SPDX-License-Identifier: GPL-2.0-only
"""The frame rates of the last release, which no case may fall behind."""
import json
import tempfile
from pathlib import Path

from board import build
from board.cache import TOP, call, read_sources

COMMIT = "852ce33"
RATES = Path(__file__).with_name("release.json")


def rates():
    """{"RIG:WORKLOAD": frames a second}, of the cases that the release can run."""
    return json.loads(RATES.read_text())


def save(results):
    RATES.write_text(json.dumps({f"{rig}:{workload}": round(rate, 1) for (rig, workload), rate
                                 in sorted(results.rates().items())}, indent=0) + "\n")


def modules():
    """The folder with the release's modules, built from the git history."""
    with tempfile.TemporaryDirectory() as folder:
        call("tar", "-x", "-C", folder, input=call("git", "-C", TOP, "archive", COMMIT))
        sources = read_sources(Path(folder), "Kbuild", "drivers/**/*")
    return build.kernel("6.12").build("release", sources)
