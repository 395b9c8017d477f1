# SPDX-License-Identifier: GPL-2.0-only
"""tfttest built for this machine under ASan and UBSan. These tests open no display."""

import fcntl
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

TOP = Path(__file__).resolve().parents[2]
SANITIZED = "-O1 -g -Werror -fsanitize=address,undefined -fno-sanitize-recover=all"
# Unlike any of the tool's own exit codes.
SANITIZER_EXIT = 99


class Tool:
    def __init__(self, path, folder):
        self.path = path
        self.folder = folder

    def run(self, *arguments, stdout=subprocess.PIPE):
        options = f"exitcode={SANITIZER_EXIT}"
        result = subprocess.run(
            [self.path, *map(str, arguments)], cwd=self.folder, text=True, timeout=120,
            stdin=subprocess.DEVNULL, stdout=stdout, stderr=subprocess.PIPE,
            env={**os.environ, "ASAN_OPTIONS": options, "UBSAN_OPTIONS": options})
        assert result.returncode != SANITIZER_EXIT, result.stderr
        return result

    def paint(self, size, *arguments):
        """What a command would show on a screen of `size`, as rows of RGB."""
        result = self.run(*arguments, "--size", "%dx%d" % size, "--save", "painted.png")
        assert (result.returncode, result.stderr) == (0, "")
        return np.asarray(Image.open(self.folder / "painted.png")).astype(int)

    def refuses(self, code, words, *arguments):
        """The command ends with `code`, having printed only one line, which holds `words`."""
        result = self.run(*arguments)
        assert (result.returncode, result.stdout) == (code, ""), result.stderr
        assert result.stderr.startswith("tfttest: ") and result.stderr.count("\n") == 1
        assert words in result.stderr


@pytest.fixture(scope="session")
def sanitized_tfttest():
    folder = TOP / "build" / "sanitized"
    folder.mkdir(parents=True, exist_ok=True)
    with open(folder / "tfttest.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        subprocess.run(["make", "-C", TOP, "tfttest", f"O={folder}", f"CFLAGS={SANITIZED}"],
                       check=True)
    return folder / "tfttest"


@pytest.fixture
def tool(sanitized_tfttest, tmp_path):
    return Tool(sanitized_tfttest, tmp_path)
