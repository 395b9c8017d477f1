# SPDX-License-Identifier: GPL-2.0-only
"""Run dt-schema's tools on our bindings, in their place among the kernel's."""

import re
import shutil
import subprocess

from board import build, dtparam
from devicetree import trees

OURS = sorted((trees.TOP / "dt-bindings").glob("*.yaml"))
# The bindings of the other nodes that the overlays add.
THEIRS = ["leds/backlight/gpio-backlight.yaml", "leds/backlight/pwm-backlight.yaml",
          "input/touchscreen/edt-ft5x06.yaml", "input/touchscreen/goodix.yaml", "spi/spi-gpio.yaml",
          "i2c/i2c-gpio.yaml", "regulator/fixed-regulator.yaml", "clock/fixed-clock.yaml"]


def run(tool, *arguments):
    return subprocess.run([build.dt_schema() / tool, *arguments], stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, text=True)


class Schemas:
    """Only the bindings that are referred to: processing all the kernel's takes minutes."""

    def __init__(self, scratch):
        self.scratch, self.folder = scratch, scratch / "bindings"
        self.kernel = trees.kernel_source() / "Documentation/devicetree/bindings"
        panels = self.folder / "display/panel"
        panels.mkdir(parents=True)
        self.ours = [panels / path.name for path in OURS]
        for path in OURS:
            shutil.copy(path, panels)
        for path in self.ours:
            self._add_references(path)
        for name in THEIRS:
            self._add(self.folder / name)
        self.processed = scratch / "schema.json"
        made = run("dt-mk-schema", "-j", "-o", self.processed, self.folder)
        assert (made.returncode, made.stdout) == (0, "")

    def _add(self, path):
        source = self.kernel / path.relative_to(self.folder)
        if source.exists() and not path.exists():
            path.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(source, path)
            self._add_references(path)

    def _add_references(self, path):
        for name in re.findall(r'\$ref: "?(\S+\.yaml)', path.read_text()):
            folder = self.folder if name.startswith("/") else path.parent
            self._add((folder / name.removeprefix("/schemas/")).resolve())

    def complaints(self, cases):
        """For each {name: (root, nodes)}, what dt-validate says about those nodes."""
        files = []
        for number, (root, nodes) in enumerate(cases.values()):
            files.append(self.scratch / f"{number}.dtb")
            wanted = {below for node in nodes for below in node.walk()}
            files[-1].write_bytes(dtparam.dump(_pruned(root, wanted)))
        result = run("dt-validate", "-m", "-s", self.processed, *files)
        assert result.returncode == 0 and "Traceback" not in result.stdout, result.stdout

        messages = re.split(r"\n(?=\S)", result.stdout)
        return {name: [text for text in messages if f"/{file.name}:" in text
                       and any(f"{node.name}:" in text for node in nodes)]
                for file, (name, (_, nodes)) in zip(files, cases.items())}


def _pruned(node, wanted):
    """The wanted nodes, and of the rest of a board only what is needed to parse them."""
    copy = dtparam.Node(node.name)
    copy.children = list(filter(None, (_pruned(child, wanted) for child in node.children)))
    copy.props = {name: value for name, value in node.props.items()
                  if node in wanted or name == "phandle" or name.endswith("-cells")}
    needed = node in wanted or copy.children or {"#gpio-cells", "#pwm-cells"} & set(node.props)
    return copy if needed else None
