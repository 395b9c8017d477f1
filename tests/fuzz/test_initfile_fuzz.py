# SPDX-License-Identifier: GPL-2.0-only
"""libFuzzer on the init-file parser, under ASan and UBSan."""

import re
import subprocess
from pathlib import Path

import pytest

HERE = Path(__file__).parent
DRIVERS = HERE.parents[1] / "drivers"
HEADER = b"MIPI DBI" + bytes(7) + b"\x01"
LIMIT = 65536
SEEDS = {
    "typical": HEADER + bytes.fromhex("11 00  00 01 78  36 01 60  3a 01 55  29 00"),
    "longest-pause": HEADER + bytes.fromhex("00 01 fa") * 20,
    "largest": HEADER + (b"\xe0\xee" + bytes(238)) * 273,
    "text": b"command 0x11\ndelay 120\n",
}


@pytest.fixture(scope="module")
def fuzzer(tmp_path_factory):
    program = tmp_path_factory.mktemp("fuzzer") / "initfile"
    subprocess.run(["clang", "-g", "-O1", "-fsanitize=fuzzer,address,undefined",
                    "-fno-sanitize-recover=all", f"-I{DRIVERS}", f"-I{HERE.parent}/unit/include",
                    HERE / "initfile_fuzz.c", DRIVERS / "panel/initfile.c", "-o", program],
                   check=True)
    return program


@pytest.mark.parametrize("runs, max_size", [
    (200_000, 256),
    (5_000, LIMIT + 64),
    pytest.param(10_000_000, 256, marks=pytest.mark.slow),
    pytest.param(100_000, LIMIT + 64, marks=pytest.mark.slow),
])
def test_any_file_gets_the_right_verdict(fuzzer, runs, max_size, tmp_path):
    assert len(SEEDS["largest"]) == LIMIT
    corpus = tmp_path / "corpus"
    corpus.mkdir()
    for name, content in SEEDS.items():
        (corpus / name).write_bytes(content)

    result = subprocess.run([fuzzer, "-seed=1", f"-runs={runs}", f"-max_len={max_size}", corpus],
                            cwd=tmp_path, capture_output=True, text=True, errors="replace")

    assert result.returncode == 0, f"the input is in {tmp_path}\n{result.stderr[-4000:]}"
    assert re.search(rf"^Done {runs} runs", result.stderr, re.MULTILINE)
