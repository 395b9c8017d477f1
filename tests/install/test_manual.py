# SPDX-License-Identifier: GPL-2.0-only
"""The installer's lines in the README and the getting-started page work, from the top down."""

import re
import shlex
import subprocess

import pytest

from board.dtparam import TOP
from install.installer import PI4, PI5, our_line
from install.systems import files

OLD_SET_UP = "dtoverlay=fbtft,ili9341,bgr,rotate=90,reset_pin=25,dc_pin=24\n"


def commands(page):
    """The arguments that tftdrm-overlay gets from each line of shell that the page shows."""
    lines = re.findall(r"(?m)(?:^|`)(?:sudo )?((?:tftdrm-overlay|make install) [^`\n]*)",
                       (TOP / page).read_text())
    for line in lines:
        words = shlex.split(line, comments=True)
        if words[0] == "tftdrm-overlay":
            yield shlex.join(words[1:])
        else:
            yield "enable " + subprocess.check_output(
                ["make", "-s", "-C", TOP, "--eval=choice: ; $(info $(overlay_choice))", "choice",
                 *words[2:]], text=True)


@pytest.mark.parametrize("model", [PI4, PI5])
@pytest.mark.parametrize("page", ["README.md", "docs/getting-started.md"])
def test_each_line_is_accepted_without_a_warning(installer, page, model):
    config = installer.on_a_pi("", model)
    installer.put("usr/bin/con2fbmap", "")  # From fbset, which "make install" fetches
    shown = list(commands(page))
    assert len(shown) >= 2
    for command in shown:
        if command.startswith("migrate"):
            config.write_text(OLD_SET_UP)
        before = files(installer.root)
        assert "warning" not in installer(command).lower(), command
        if command.startswith(("enable", "amend", "migrate --apply")):
            assert files(installer.root) != before, command
            assert (config.parent / f"overlays/{our_line(config)[0]}.dtbo").exists()
