# SPDX-License-Identifier: GPL-2.0-only
"""The limits that "make overlays" takes from the bindings."""

import shutil
import subprocess
import sys

from board.dtparam import TOP


def make_limits(tmp_path, old, new):
    """From the bindings with one edit."""
    folder = shutil.copytree(TOP / "dt-bindings", tmp_path / "bindings")
    file = folder / "sitronix,st7789v-dbi.yaml"
    assert old in file.read_text()
    file.write_text(file.read_text().replace(old, new))
    return subprocess.run([sys.executable, TOP / "scripts/binding-limits.py", *folder.iterdir()],
                          capture_output=True, text=True)


def test_a_bindings_limit_reaches_the_installer_through_the_table(installer, tmp_path_factory):
    installer.on_a_pi()
    installer("enable --dry-run wf0200 spi4 refresh-rate-hz=100")

    folder = tmp_path_factory.mktemp("changed")
    installer.overlays = shutil.copytree(installer.overlays, folder / "overlays")
    table = installer.overlays / "limits.json"
    table.write_text(make_limits(folder, "maximum: 116", "maximum: 90").stdout)
    assert "use 39 to 90" in installer.refusal("enable wf0200 spi4 refresh-rate-hz=100")

    table.write_text("{}")
    assert "limits.json is missing or damaged" in installer.refusal("enable wf0200 spi4")


def test_an_unknown_keyword_stops_the_build(tmp_path):
    result = make_limits(tmp_path, "maximum: 116", "multipleOf: 2")
    assert result.returncode == 1 and "'multipleOf'" in result.stderr
