# SPDX-License-Identifier: GPL-2.0-only
"""On each Raspberry Pi, every cycle of the RGB modules' pixel clock is within the datasheet."""
import math
import re
import statistics

import pytest

from board import rgb
from board.parts import node
from board.rgb import Wf35u, Wf102
from models.pi_clock import cycles_ns
from system.playback import slow

BYPASS = {"ilitek,bypass-ram": True}
# The WF102A's section 7.1, and the WF35U's 7.5.2.
LIMITS_NS = {"wf102": (22, math.inf), "wf35u": (50, 100), "bypass": (50, 83.34)}
# What the overlays give as soon as any timing parameter is set.
WF102_TIMING = rgb.timing(33_264_000, (800, 40, 128, 88), (480, 10, 2, 33))
WF35U_TIMING = rgb.timing(13_200_000, (320, 72, 8, 40), (480, 8, 2, 8))
BROKEN_BY_THAT = {"bcm2711": {"wf102", "bypass"}, "bcm2712": set(),
                  **dict.fromkeys(("bcm2835", "bcm2836", "bcm2837"), {"wf35u", "bypass"})}


@pytest.fixture(scope="module",
                params=[slow("bcm2835"), slow("bcm2836"), "bcm2837", "bcm2711", slow("bcm2712")])
def pi(request):
    modules = [Wf102("wf102"), Wf35u("wf35u"), Wf35u("bypass", BYPASS),
               Wf102("wf102_timed", children=WF102_TIMING),
               Wf35u("wf35u_timed", children=WF35U_TIMING),
               Wf35u("bypass_timed", BYPASS, WF35U_TIMING)]
    root = node("/", {"compatible": f'"linux,dummy-virt", "brcm,{request.param}"'})
    with rgb.boot(modules, (), root):
        yield request.param, {module.name: module for module in modules}


def within(name, cycles):
    shortest, longest = LIMITS_NS[name]
    return shortest <= min(cycles) and max(cycles) <= longest


def porches(edges):
    return [b - a for a, b in zip(edges, edges[1:])]


@pytest.mark.parametrize("name", LIMITS_NS)
def test_the_default_is_near_60_hz_and_no_mode_has_a_wrong_cycle(pi, name):
    soc, panel = pi[0], pi[1][name].bind()
    modes = panel.description["modes"]
    for mode in modes:
        assert within(name, cycles_ns(soc, mode["khz"] * 1000)), mode

    [mode] = [mode for mode in modes if mode["preferred"]]
    line_hz = 1e9 / statistics.mean(cycles_ns(soc, mode["khz"] * 1000)) / mode["h"][3]
    assert 59.99 <= line_hz / mode["v"][3] <= 60.5
    assert not [line for line in panel.log if "panel-timing" in line]

    (hfp, hsync, hbp), (vfp, vsync, vbp) = porches(mode["h"]), porches(mode["v"])
    if name == "wf102":
        assert hfp + hsync + hbp >= 8 and 512 <= mode["v"][3] <= 610
    else:
        assert 3 <= hsync < hbp and 20 <= hbp <= 192 - hsync and 70 <= hfp <= 255
        assert 1 <= vsync < vbp and vsync + vbp + vfp < 32 and line_hz <= 33_000
        panel.switch(True)
        assert panel.model.lit
        rgb.assert_set_up_by_the_rules(panel.model)


@pytest.mark.parametrize("name", LIMITS_NS)
def test_a_given_timing_is_obeyed_with_a_warning_if_it_breaks_a_limit(pi, name):
    soc, panel = pi[0], pi[1][f"{name}_timed"].bind()
    [mode] = panel.description["modes"]
    assert mode["khz"] == (33_264 if name == "wf102" else 13_200)

    broken = not within(name, cycles_ns(soc, mode["khz"] * 1000))
    assert broken == (name in BROKEN_BY_THAT[soc])
    advice = re.findall(r"do not suit .*; use clock-frequency=(\d+),hfp=", "\n".join(panel.log))
    assert len(advice) == broken
    assert all(within(name, cycles_ns(soc, int(hz))) for hz in advice)


def test_doctor_passes_the_advice_on(pi):
    soc, panel = pi[0], pi[1]["bypass_timed"].bind()
    findings = panel.board.run("tfttest doctor", check=False)
    advised = re.search(r"panel-timing: .* do not suit.*\n +Remedy: use clock-freq", findings)
    assert bool(advised) == ("bypass" in BROKEN_BY_THAT[soc]), findings
