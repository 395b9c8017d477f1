# SPDX-License-Identifier: GPL-2.0-only
"""The released command lines of make and tftdrm-overlay still work."""

import os
import subprocess
import sys

import pytest

from board import build
from board.cache import TOP
from install.systems import raspberry_pi
from promises.released import RELEASED


def make(*arguments):
    """Its output, whatever the make that runs these tests was told."""
    result = subprocess.run(["make", "-C", TOP, *arguments], env={"PATH": os.environ["PATH"]},
                            text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    assert result.returncode == 0, result.stdout
    return result.stdout


def unheeded(target, names):
    """The variables whose values are missing from the commands that make would run."""
    plan = make("--dry-run", "--always-make", target, *(f"{name}=/a-{name}-" for name in names))
    assert "Nothing to be done" not in plan
    return [name for name in names if f"/a-{name}-" not in plan]


@pytest.mark.parametrize("target", RELEASED["make"]["targets"])
def test_the_target_stays_and_heeds_its_variables(target):
    # A second round, because KVER gives way to KDIR and to DESTDIR.
    left = unheeded(target, RELEASED["make"]["targets"][target].split())
    assert not left or unheeded(target, left) == []


def test_make_alone_builds_the_modules_and_passes_kbuilds_variables_on(tmp_path):
    names = RELEASED["make"]["for-kbuild"].split()
    for path in (build.kernel("6.12").folder / "build").iterdir():
        if path.name != "Makefile":
            (tmp_path / path.name).symlink_to(path)
    (tmp_path / "Makefile").write_text(
        f"modules:\n\t@echo kbuild got {' '.join(f'$({name})' for name in names)}\n")
    output = make(f"KDIR={tmp_path}", *(f"{name}=a-{name}" for name in names))
    assert f"kbuild got {' '.join(f'a-{name}' for name in names)}\n" in output


@pytest.mark.parametrize("line", RELEASED["tftdrm-overlay"])
def test_tftdrm_overlay_takes_the_line(overlays, tmp_path, line):
    raspberry_pi(tmp_path)
    result = subprocess.run(
        [sys.executable, "-B", TOP / "tools/tftdrm-overlay/main.py", "--root", tmp_path,
         "--overlays", overlays, *line.split()], capture_output=True, text=True)
    assert (result.returncode, result.stderr) == (0, "")
