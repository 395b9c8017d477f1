# SPDX-License-Identifier: GPL-2.0-only
"""Run tftdrm-overlay inside the test's process, where a case costs milliseconds."""

import contextlib
import io
import shlex

from board import dtparam
from install.systems import files, raspberry_pi

PI4, PI5 = "Raspberry Pi 4 Model B Rev 1.4", "Raspberry Pi 5 Model B Rev 1.0"


class Installer:
    def __init__(self, root, overlays):
        self.root, self.overlays = root, overlays

    def __call__(self, arguments, status=0):
        """All that it prints."""
        output = io.StringIO()
        with contextlib.redirect_stdout(output), contextlib.redirect_stderr(output):
            result = dtparam.installer("cli").main([
                "--root", str(self.root), "--overlays", str(self.overlays),
                *shlex.split(arguments)])
        assert result == status, output.getvalue()
        return output.getvalue()

    def refusal(self, arguments):
        before = files(self.root)
        output = self(arguments, status=1)
        assert files(self.root) == before
        return output

    def put(self, name, data):
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data.encode() if isinstance(data, str) else data)
        return path

    def on_a_pi(self, text="", model=None):
        """Its config.txt. Without a model, it is a card in another machine."""
        if model:
            self.put("proc/device-tree/model", f"{model}\0")
        return raspberry_pi(self.root, text.encode() if isinstance(text, str) else text)


def our_line(config):
    """The name and the parameters of the last tftdrm overlay, with its marked dtparam lines."""
    lines = config.read_text("latin-1").splitlines()
    marked = [line for mark, line in zip(lines, lines[1:]) if "added the next line" in mark]
    start = max(index for index, line in enumerate(marked) if line.startswith("dtoverlay="))
    name, *parameters = ",".join(line.partition("=")[2] for line in marked[start:]).split(",")
    return name, parameters
