# SPDX-License-Identifier: GPL-2.0-only
"""main-screen leaves one file, and each way back takes it away."""

import pytest

from install.systems import files


@pytest.mark.parametrize("way_back", ["main-screen off", "disable", "remove"])
@pytest.mark.parametrize("on_a_pi", [True, False])
def test_it_is_undone_exactly(installer, way_back, on_a_pi):
    if on_a_pi:
        installer.on_a_pi()
    installer.put("usr/bin/con2fbmap", "")
    before = files(installer.root)
    for _ in range(2):
        assert "tftdrm-overlay: " not in installer("main-screen on").split("To go back")[0]
    assert list(files(installer.root).keys() - before.keys()) == \
        ["etc/udev/rules.d/72-tftdrm-main-screen.rules"]
    assert "no longer the main screen" in installer(way_back)
    assert files(installer.root) == before


def test_it_names_the_package_that_moves_the_console(installer):
    assert "install the package fbset" in installer("main-screen on")


def test_a_dpi_panel_has_no_card_of_its_own(installer):
    installer.on_a_pi("dtoverlay=vc4-kms-v3d\ndtoverlay=tftdrm-wf102-dpi\n")
    assert "same card as HDMI" in installer.refusal("main-screen on")
