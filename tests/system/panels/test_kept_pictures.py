# SPDX-License-Identifier: GPL-2.0-only
"""A boot loader's picture stays until there is another, and the last one outlives the system."""
import contextlib

import numpy as np
import pytest

from board import Board, Spec, pictures
from board.cache import TOP
from board.spec import PINS
from models import Glass, on_the_wire
from system.exercise import driven
from system.playback import slow
from system.programs import desktops, plymouth

SWRESET, SLPIN, SLPOUT, INVON, DISPOFF, DISPON = 0x01, 0x10, 0x11, 0x21, 0x28, 0x29
CASET, RASET, RAMWR, VSCRDEF, MADCTL, VSCSAD, COLMOD = 0x2a, 0x2b, 0x2c, 0x33, 0x36, 0x37, 0x3a
WIDTH, HEIGHT = 64, 48
BACKLIGHTS = "/sys/bus/platform/drivers/gpio-backlight"
# The kernel's arguments of docs/products.md
BLACK_CONSOLE = "quiet loglevel=0 logo.nologo vt.global_cursor_default=0"
# What a loader may have left, beside the picture
ODD_MODES = [(MADCTL, 0x08), (COLMOD, 0x66), (INVON,), (VSCRDEF, 0, 0, 0, HEIGHT, 1, 64 - HEIGHT),
             (VSCSAD, 0, 10)]


def small(name, *parameters, **options):
    return Spec(name, "st7789v", "spi4", glass=Glass(WIDTH, HEIGHT), **options,
                overlay=[f"width={WIDTH}", f"height={HEIGHT}", *parameters])


def boot(*specs):
    return Board(specs, modules=["spidev", *desktops.MODULES], cmdline=BLACK_CONSOLE)


@pytest.fixture(scope="module")
def board():
    names = ["same", "odd", "stopped", "blanked"]
    with boot(*(small(name, "keep-boot-picture") for name in names),
              Spec("generic", "ili9341", "spi4", props={"keep-boot-picture": True}),
              Spec("supplied", "wf52q", "8080-16", wired="reset backlight power",
                   props={"keep-boot-picture": True})) as board:
        yield board


def play_loader(panel, logo, modes=()):
    """Sets the panel up through spidev, and takes the backlight from its driver."""
    board, script = panel.board, []

    def pin(name, level):
        script.append(f"""line=$((base + {PINS[name]})); echo $line >export
            echo {'high' if level else 'low'} >gpio$line/direction; echo $line >unexport""")

    def send(command, *data):
        for level, words in enumerate([bytes([command]), bytes(data)]):
            pin("dc", level)
            script.append(f"dd status=none bs=4096 of=/dev/{panel.device.replace('spi', 'spidev')}"
                          f" if={board.put(board.unique('words'), words)}")

    pin("reset", 1)
    script.append("usleep 130000")
    send(SLPOUT)
    script.append("usleep 130000")
    send(COLMOD, 0x55)
    send(CASET, 0, 0, 0, WIDTH - 1)
    send(RASET, 0, 0, 0, HEIGHT - 1)
    send(RAMWR, *pictures.pack(logo, "rgb565").byteswap().tobytes())
    for command in (*modes, (DISPON,)):
        send(*command)
    script.append(f"""usleep 50000
        echo {panel.device} >{panel.sysfs}/driver/unbind; echo >{panel.sysfs}/driver_override
        echo {panel.name}-backlight-spi0-0 >{BACKLIGHTS}/unbind""")
    pin("backlight", 1)

    board.run("\n".join([
        f"""set -e; cd /sys/class/gpio
        base=$(cat /sys/devices/platform/{panel.name}_gpio/gpio/*/base)
        echo spidev >{panel.sysfs}/driver_override
        echo {panel.device} >/sys/bus/spi/drivers_probe""", *script]))
    assert panel.model.lit and panel.model.picture().any()


def probe_backlight(panel):
    """The kernel may go on to probe the panel by itself."""
    panel.board.run(f"echo {panel.name}-backlight-spi0-0 >{BACKLIGHTS}/bind; sleep 1")


@contextlib.contextmanager
def never_dark(panel):
    """Gives the film of all refreshes, from before the drivers have the pins."""
    model, start = panel.model, panel.board.now_ns
    with model.filming() as film:
        probe_backlight(panel)
        yield film
        panel.model.wait_until(panel.board.now_ns)
    assert len(film) > 10 and all(each.picture.any() for each in film)
    assert not [each for each in model.events if each.time_ns > start and not each.level]
    assert not {SWRESET, SLPIN, DISPOFF} & {each.code for each in model.commands}
    model.assert_clean()


def assert_only_mixes(film, logo, image):
    """Each pixel of each refresh is that of one of the two."""
    logo, image = (on_the_wire(each, "r5g6b5") for each in (logo, image))
    for each in film:
        assert ((each.picture == logo).all(2) | (each.picture == image).all(2)).all()
    assert np.array_equal(film[0].picture, logo) and np.array_equal(film[-1].picture, image)


@pytest.mark.parametrize("name, modes", [("same", []), ("odd", ODD_MODES)])
def test_the_logo_stays_until_a_frame_is_not_black(board, name, modes):
    panel = board[name]
    logo, image = (pictures.noise(*panel.size, seed) for seed in (1, 2))
    play_loader(panel, logo, modes)
    left, sent = panel.model.picture(), len(panel.model.commands)
    with contextlib.ExitStack() as stack:
        with never_dark(panel) as film:
            kms = stack.enter_context(driven(panel))
            kms.show(np.zeros_like(image))
            board.sleep(2)
            assert np.array_equal(panel.model.picture(), left) and len(panel.model.commands) == sent
            kms.show(image)
            panel.assert_shows(image)
        if not modes:
            assert_only_mixes(film, logo, image)

        kms.show(np.zeros_like(image))
        panel.assert_shows(np.zeros_like(image))


@pytest.mark.parametrize("name", ["stopped", slow("generic"), slow("supplied")])
def test_a_panel_that_was_not_running_ends_up_right(board, name):
    image = pictures.noise(*board[name].size)
    with board[name].bound() as panel, panel.client() as kms:
        kms.show(image)
        panel.assert_shows(image)
        assert panel.model.lit
    panel.model.assert_clean()


def test_blanking_ends_the_logo(board):
    play_loader(board["blanked"], pictures.noise(WIDTH, HEIGHT))
    probe_backlight(board["blanked"])
    with board["blanked"].bound() as panel:
        panel.blank()
        assert not panel.model.lit and not panel.model.awake


@pytest.mark.slow
def test_the_logo_gives_way_to_plymouth():
    with boot(small("panel", "keep-boot-picture")) as board:
        panel, debian = board["panel"], desktops.Debian(board, "applications")
        logo, image = (pictures.noise(*panel.size, seed) for seed in (1, 2))
        play_loader(panel, logo)
        with contextlib.ExitStack() as stack, never_dark(panel) as film:
            panel.bind()
            stack.enter_context(plymouth.showing(debian, image)).until_shown(panel, image)
            panel.settle()
        assert_only_mixes(film, logo, image)


@pytest.mark.parametrize("command", ["poweroff -f", slow("reboot -f")])
def test_the_last_picture_and_its_backlight_stay(command):
    options = {"glass": Glass(WIDTH, HEIGHT), "props": {"keep-last-picture": True}}
    with Board([small("switched", "keep-last-picture"),
                Spec("dimmed", "st7789v", "spi3", wired="reset pwm power", **options)]) as board:
        image = pictures.noise(WIDTH, HEIGHT)
        for panel in board:
            panel.bind().client().show(image)
            panel.settle()
        board.poweroff(command)
        for panel in board:
            panel.assert_shows(image, settle=False)
            assert panel.model.lit, panel.name


@pytest.mark.slow
def test_the_systemd_example_outlives_the_console():
    with Board([small("panel", "keep-last-picture")], modules=desktops.MODULES,
               cmdline="vt.global_cursor_default=1") as board:
        panel, debian = board["panel"].bind(), desktops.Debian(board, "applications")
        image, hook = pictures.noise(*panel.size), "/lib/systemd/system-shutdown/safe-to-unplug"
        debian.write(hook, (TOP / "examples/safe-to-unplug.sh").read_text())
        board.run(f"cd {desktops.ROOT}; mkdir -p usr/local/bin usr/local/share; chmod +x .{hook};"
                  "cp $(which tfttest) usr/local/bin; echo console >/dev/tty1")
        debian.write_png("/usr/local/share/safe-to-unplug.png", image)
        board.start("tfttest pattern").wait_for("Showing ")

        # What systemd becomes for the end of every shutdown
        board.run(f"""printf '#!/bin/sh\\nexec chroot {desktops.ROOT} \\
            /lib/systemd/systemd-shutdown poweroff' >/run/next-init; chmod +x /run/next-init""")
        board.poweroff("true")
        panel.assert_shows(image, settle=False)
        assert panel.model.lit
