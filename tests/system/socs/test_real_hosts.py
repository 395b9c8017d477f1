# SPDX-License-Identifier: GPL-2.0-only
"""The shipped overlays and drivers on the kernel's own SPI and GPIO drivers, on real SoCs."""
import pytest

from board import Spec, pictures
from models import Glass
from soc import SOCS, SocBoard
from system.exercise import cost

PI, IMX = "raspi3b", "mcimx6ul-evk"
# What each host's divider makes of the clocks that the overlays ask for
REACHED_MHZ = {PI: {62.5: 50, 20: 20, 15: 14.286}, IMX: {62.5: 60, 20: 20, 15: 15}}
SMALL_GLASS, SMALL_GLASS_PARAMETERS = Glass(64, 96), ["width=64", "height=96"]


def case(*values, quick=False):
    return pytest.param(*values, marks=[] if quick else [pytest.mark.slow])


def spec_of(name, module, bus):
    """A bare controller gets small glass, since each register write costs the host some 10 us."""
    if module in ("st7789v", "ili9488"):
        return Spec(name, module, bus, glass=SMALL_GLASS, overlay=SMALL_GLASS_PARAMETERS)
    return Spec(name, module, bus)


def assert_exact(panel):
    """The console, a full frame, a small change and a scroll. Returns the frame's Counters."""
    width, height = panel.size
    page = pictures.noise(width, height + 13)
    changed = pictures.inverted_in(page, (5, 27, 7, 3))
    with panel.bound():
        panel.board.run(f"echo {panel.name} >/dev/tty1")
        console = panel.fb_picture()
        assert console.any()
        panel.assert_shows(console)
        assert panel.model.lit

        with panel.client() as kms:
            def show(image):
                sent = cost(panel, lambda: kms.show(image))
                panel.assert_shows(image, settle=False)
                return sent

            frame = show(page[:height])
            assert frame.pixels == width * height
            assert show(changed[:height]).pixels <= 8 * 4
            assert show(changed[13:]).pixels < frame.pixels / 4
        assert panel.statistics()["errors"] == 0
    assert not panel.model.lit
    panel.model.assert_clean()
    return frame


def assert_exact_on_spi(soc, panel):
    frame = assert_exact(panel)
    asked_hz = int(panel.board.run(f"xxd -p {panel.sysfs}/of_node/spi-max-frequency"), 16)
    reached_mhz = frame.bytes * 8e3 / frame.busy_ns
    assert reached_mhz == pytest.approx(REACHED_MHZ[soc][asked_hz / 1e6], rel=1e-3)


def on_second_chip_select(panel, bus):
    return Spec("second", panel, bus, cs=1, pins={"reset": 24, "backlight": 23},
                overlay=["spi0-1", "reset-gpio=24", "backlight-gpio=23"])


def test_the_usual_panel_on_a_pi():
    with SocBoard(PI, [Spec("panel", "wf0200", "spi4")]) as board:
        assert_exact_on_spi(PI, board["panel"])


@pytest.mark.slow
@pytest.mark.parametrize("soc, ili9488", [(PI, "ili9488"), (IMX, "wf35u")])
def test_both_controllers_on_3_lines(soc, ili9488):
    with SocBoard(soc, [spec_of("first", ili9488, "spi3"),
                        on_second_chip_select("wf0200", "spi3")]) as board:
        for panel in board:
            assert_exact_on_spi(soc, panel)


@pytest.mark.slow
@pytest.mark.parametrize("soc", SOCS)
def test_both_controllers_on_4_lines_with_one_dc(soc):
    with SocBoard(soc, [spec_of("first", "ili9488", "spi4"),
                        on_second_chip_select("h020a4", "spi4")]) as board:
        for panel in board:
            assert_exact_on_spi(soc, panel)


# The Pi sets one line at a time and the i.MX several, which the drivers do in different ways.
@pytest.mark.parametrize("soc, module, bus", [
    case(PI, "wf0200", "8080-8"),
    *(case(PI, "st7789v", f"8080-{lines}") for lines in (9, 16, 18)),
    *(case(PI, "ili9488", f"8080-{lines}") for lines in (8, 16, 18)),
    *(case(PI, "wf52q", f"8080-{lines}") for lines in (8, 16)),
    case(IMX, "st7789v", "8080-8"),
    case(IMX, "ili9488", "8080-18"),
    case(IMX, "wf52q", "8080-16"),
])
def test_8080(soc, module, bus):
    with SocBoard(soc, [spec_of("panel", module, bus)]) as board:
        assert_exact(board["panel"])
        # The data lines were turned round for the ID, though nothing here answers.
        assert board["panel"].model.counters().reads


@pytest.mark.slow
@pytest.mark.parametrize("soc", SOCS)
def test_glass_without_a_chip_select_in_mode_3(soc):
    spec = Spec("panel", "st7789v", "spi4", unwired="cs", glass=SMALL_GLASS,
                overlay=[*SMALL_GLASS_PARAMETERS, "cpol", "cpha"])
    with SocBoard(soc, [spec]) as board:
        assert_exact(board["panel"])
