# SPDX-License-Identifier: GPL-2.0-only
"""The installed udev rule tells desktops which output a touchscreen lies on."""

import contextlib

import pytest

from board import Board, Spec, Touch
from board.cache import TOP, call
from system.programs import desktops

pytestmark = pytest.mark.slow

ALONE = "unset DISPLAY WAYLAND_DISPLAY;"


@contextlib.contextmanager
def booted(root, panel, bus, chip):
    call("make", "-s", "-C", TOP, f"DESTDIR={root}", "install-module-hooks")
    with Board([Spec("panel", panel, bus, touch=Touch(chip))], modules=desktops.MODULES) as board:
        debian = desktops.Debian(board, "desktops")
        for file in [*root.glob("usr/lib/udev/**/*touch-output*"), *root.glob("etc/sway/*/*")]:
            debian.write(f"/{file.relative_to(root)}", file.read_text())
        debian.run("chmod +x /usr/lib/udev/tftdrm-touch-output")
        debian.start("seatd -l info").wait_for("seatd started")
        yield debian, board["panel"]


def output_of(debian, panel):
    return debian.run("export SYSTEMD_IGNORE_CHROOT=1; udevadm settle; udevadm settle; udevadm info"
                      f" --query=property --property=WL_OUTPUT --value {panel.touch.evdev}").strip()


def test_weston_follows_it_for_a_panel_that_starts_after_its_touch_chip(tmp_path):
    with booted(tmp_path, "wf0200", "8080-8", "gt911") as (debian, panel):
        debian.start_udev("input")
        assert output_of(debian, panel) == ""
        panel.bind()
        assert output_of(debian, panel) == "Unknown-1"
        weston = debian.start(f"{ALONE} weston --renderer=pixman")
        weston.wait_for("launching", desktops.STARTUP_SECONDS)
        assert "with output Unknown-1 (Unknown-1 by udev)" in weston.output


def test_sway_follows_it_on_spi_where_weston_would_lose_the_touches(tmp_path):
    with booted(tmp_path, "ili9488", "spi16", "xpt2046") as (debian, panel):
        panel.bind()
        debian.start_udev("input")
        assert output_of(debian, panel) == ""
        debian.write("/tmp/sway.conf", "include /etc/sway/config.d/50-tftdrm.conf\n")
        sway = debian.start(f"{ALONE} WLR_RENDERER=pixman sway --debug -c /tmp/sway.conf")
        sway.wait_for("Mapped to output", desktops.STARTUP_SECONDS)
        assert "ADS7846_Touchscreen to output SPI-1" in sway.output
