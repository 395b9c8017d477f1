# SPDX-License-Identifier: GPL-2.0-only
"""Today's modules have the released names, load for the same nodes and read the same properties."""

import re

import pytest

from board import Gpio, Spec, rgb
from promises.released import RELEASED, words_for

TRACING = "/sys/kernel/debug/tracing"
# Every look-up of a property or child node ends in one of these, with the name in the second
# argument. The compiler may inline one in another.
LOOK_UPS = ["of_find_property", "of_get_property", "of_get_child_by_name", "of_node_name_eq"]

# Each compatible, and each kind of bus with each controller. A driver looks for the backlight's
# frequency only if there is no other backlight, and for a named child only among children.
CHILD = "spare { };"
SPECS = [Spec(f"{panel}_{bus.replace('-', '_')}", panel, bus, wired="reset", children=CHILD)
         for panel, bus in [
             ("wf0200", "spi4"), ("h020a4", "spi3"), ("st7789v", "spi4"), ("st7789v", "8080-9"),
             ("wf0200", "mmio-8"), ("wf35u", "spi3"), ("ili9488", "spi4"), ("wf35u", "8080-18"),
             ("ili9488", "mmio-16"), ("wf52q", "8080-8"), ("ssd1963", "mmio-16"),
             ("wf0200", "smi-8")]]
SPECS += [Spec(f"dcs_{bus.replace('-', '_')}", "dcs", bus, wired="reset",
               props={"ram-height": 1024}) for bus in ("spi4", "8080-8")]
SPECS.append(Spec("wf0200_8080_8", "wf0200", "8080-8", wired="reset", children=CHILD,
                  gpio=Gpio("port", "pi4")))
RGB = {"wf35u-dpi": rgb.Wf35u("wf35u_dpi"), "wf102-dpi": rgb.Wf102("wf102_dpi")}
NAMES = [*(f"{spec.panel}-{spec.bus}" for spec in SPECS), *RGB]


@pytest.fixture(scope="module")
def board():
    # Any RgbModule can bring further panels along.
    RGB["wf102-dpi"].specs = SPECS
    with rgb.boot(list(RGB.values())) as board:
        board.run("set -e\n" + "".join(
            f"echo 'p:names/{function} {function} name=+0(%r1):string' >>{TRACING}/kprobe_events\n"
            for function in LOOK_UPS))
        yield board


def device(board, name):
    return RGB.get(name) or board[name.replace("-", "_")]


def test_the_modules_keep_their_names(board):
    loaded = {name.replace("_", "-") for name in board.run("ls /sys/module").split()}
    assert set(RELEASED["modules"]) - loaded == set()


def test_each_released_panel_is_tried():
    assert {name.partition("-")[0] for name in NAMES} == set(RELEASED["compatibles"])


@pytest.mark.parametrize("name", NAMES)
def test_a_node_loads_the_same_module(board, name):
    panel, folder = name.partition("-")[0], device(board, name).sysfs
    assert board.run(f"cat {folder}/of_node/compatible") == RELEASED["compatibles"][panel] + "\0"
    (module,) = (name for name, panels in RELEASED["modules"].items() if panel in panels.split())
    assert module in board.modules_for(board.run(f"cat {folder}/modalias").strip())


@pytest.mark.parametrize("name", NAMES)
def test_the_driver_still_looks_for_each_property(board, name):
    """What a property then does is the matter of the system tests."""
    panel = device(board, name)
    board.run(f"echo >{TRACING}/trace; echo 1 >{TRACING}/events/names/enable")
    panel.bind()
    trace = board.run(f"echo 0 >{TRACING}/events/names/enable; cat {TRACING}/trace")
    panel.unbind()
    asked = set(re.findall(r'name="(.*)"', trace))
    assert words_for(name, RELEASED["properties"]) - asked == set()


def test_the_files_in_sysfs_and_debugfs_stay(board):
    with board["wf0200_spi4"].bound() as panel:
        number = panel.card.removeprefix("/dev/dri/card")
        for name, pattern in RELEASED["sysfs"].items():
            text = board.run(f"cat /sys/class/drm/card{number}/device/{name}")
            assert re.fullmatch(f"({pattern})\n", text), name
        present = board.run(f"ls /sys/kernel/debug/dri/{number}/").split()
        assert set(RELEASED["debugfs"].split()) - set(present) == set()
