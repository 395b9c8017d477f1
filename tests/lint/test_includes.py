# SPDX-License-Identifier: GPL-2.0-only
"""The include checker of "make lint", on a small tree that each test spoils in one way."""

import subprocess
from pathlib import Path

import pytest

CHECKER = Path(__file__).resolve().parents[2] / "scripts/check-includes.py"
TABLE = "# A comment\n\nsrc: . > top > left right > bottom\n"
SOUND = {
    "main.c": '#include <stdio.h>\n#include "top/a.h"\n#include "bottom/x.h"\n',
    "top/a.c": '#include "top/a.h"\n#include "left/l.h"\n#include "right/r.h"\n',
    "top/a.h": "",
    "left/l.h": '#include "bottom/deep/d.h"\n',
    "right/r.h": "",
    "bottom/x.c": '#include "x.h"\n#include "bottom/y.h"\n',
    "bottom/x.h": "",
    "bottom/y.h": "",
    "bottom/deep/d.h": "",
}


@pytest.fixture
def faults(tmp_path):
    def check(changes, table=TABLE):
        for name, text in {**SOUND, **changes}.items():
            (tmp_path / "src" / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / "src" / name).write_text(text)
        (tmp_path / "layers").write_text(table)
        result = subprocess.run([CHECKER, "layers"], cwd=tmp_path, capture_output=True, text=True)
        assert result.returncode == bool(result.stderr)
        return result.stderr.splitlines()
    return check


def test_includes_may_point_down_and_within_a_folder(faults):
    assert faults({}) == []


@pytest.mark.parametrize("line, fault", [
    ('#include "top/a.h"', "top/a.h points upwards, from left to top"),
    ("#include <top/a.h>", "top/a.h points upwards, from left to top"),
    (' # include "../top/a.h"', "../top/a.h points upwards, from left to top"),
    ('#include "right/r.h"', "right/r.h points sideways, from left to right"),
    ('#include "gone.h"', "gone.h is not in src"),
    ('#include "../../layers"', "../../layers is not in src"),
])
def test_any_other_include_is_refused(faults, line, fault):
    assert faults({"left/new.c": f"\n{line}\n"}) == [f"src/left/new.c:2: {fault}"]


def test_a_circle_is_found_though_no_header_includes_another(faults):
    first, *steps = faults({"bottom/y.c": '#include "z.h"\n', "bottom/z.h": "",
                            "bottom/z.c": '#include "x.h"\n'})
    assert first == "src: these lines make a circle:"
    assert sorted(map(str.strip, steps)) == [
        "src/bottom/x.c:2: bottom/y.h", "src/bottom/y.c:1: z.h", "src/bottom/z.c:1: x.h"]


@pytest.mark.parametrize("declaration, definition", [
    ("int z_init(void);", "int z_init(void)\n{\n}"),
    ("extern const struct ops z_init;", "const struct ops z_init = {\n};"),
])
def test_a_shared_header_hides_no_circle(faults, declaration, definition):
    shared = {"bottom/x.h": f"int x_init(void);\n{declaration}",
              "bottom/z.c": f'#include "x.h"\n\tx_init();\n{definition}'}
    x_init = "int x_init(void)\n{\n"
    assert faults({**shared, "bottom/x.c": x_init + '/* z_init() */ f(x->z_init, "z_init");'}) == []

    uses_z = {**shared, "bottom/x.c": x_init + "\tuse(&z_init);"}
    assert faults({**uses_z, "bottom/z.c": f'#include "x.h"\n{definition}'}) == []
    _, *steps = faults(uses_z)
    assert sorted(map(str.strip, steps)) == ["src/bottom/x.c:3: z_init", "src/bottom/z.c:2: x_init"]


def test_each_circle_is_reported(faults):
    found = faults({"bottom/y.c": '#include "x.h"\n',
                    "right/r.h": '#include "s.h"\n', "right/s.h": '#include "r.h"\n'})
    assert found.count("src: these lines make a circle:") == 2


def test_the_table_must_name_exactly_the_folders_that_have_sources(faults):
    assert faults({"new/n.c": '#include "top/a.h"\n'}, TABLE + "moved: old\n") == [
        "src/new: has sources but no layer", "moved/old: has a layer but no sources"]
