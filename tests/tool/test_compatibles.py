# SPDX-License-Identifier: GPL-2.0-only
"""The table of compatibles that doctor gets from the bindings."""

import re
import subprocess

import pytest

from board import build, rootfs
from board.cache import TOP, call

BINDING = """# Kernel module: tftdrm-acme
properties:
  compatible:
{}
  acme,speed: true

examples:
  - |
    compatible = "other,backlight";
"""


def generate(*bindings):
    return subprocess.run(["awk", "-f", TOP / "tools/tfttest/doctor/compatibles.awk", *bindings],
                          capture_output=True, text=True)


def table(*bindings):
    result = generate(*bindings)
    assert (result.returncode, result.stderr) == (0, "")
    return sorted(re.findall(r'\{ "(.+)", "(.+)" \}', result.stdout))


def test_doctor_knows_every_compatible_of_the_drivers():
    shipped = {(name, rootfs.module_name(module))
               for module in build.kernel("6.12").build_drivers().glob("*.ko")
               for name in re.findall(r"(?m)^of:N\*T\*C([^*\n]+)$",
                                      call("modinfo", "-F", "alias", module).decode())}
    assert shipped and table(*TOP.glob("dt-bindings/*.yaml")) == sorted(shipped)


@pytest.mark.parametrize("lines, names", [
    ("    const: acme,a1", ["acme,a1"]),
    ("    enum: [acme,a1, 'acme,b-2.4']", ["acme,a1", "acme,b-2.4"]),
    ("    enum:\n      - acme,a1  # not acme,a2\n\n  # New\n      - acme,b", ["acme,a1", "acme,b"]),
])
def test_a_line_of_binding_is_enough(tmp_path, lines, names):
    (tmp_path / "acme.yaml").write_text(BINDING.format(lines))
    assert table(tmp_path / "acme.yaml") == [(name, "tftdrm_acme") for name in names]


def test_a_binding_that_names_no_module_is_refused(tmp_path):
    (tmp_path / "named.yaml").write_text(BINDING.format("    const: acme,a1"))
    (tmp_path / "unnamed.yaml").write_text("properties:\n  compatible:\n    const: acme,b\n")
    result = generate(tmp_path / "named.yaml", tmp_path / "unnamed.yaml")
    assert result.returncode == 1 and "unnamed.yaml: add a line" in result.stderr
