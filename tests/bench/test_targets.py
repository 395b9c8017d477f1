# SPDX-License-Identifier: GPL-2.0-only
"""The benchmark's verdicts and page, from made-up figures."""
import shutil
from xml.etree import ElementTree

import pytest

from bench import report, targets
from bench.measure import Figures
from bench.ports import PORT, PORT_RIGS, PortFigures
from bench.rigs import FBTFT, OURS, PEER, RIGS, SMI


@pytest.fixture
def results():
    """A run in which every target holds."""
    results = targets.Results(
        idle=dict.fromkeys((OURS, PEER), {"bytes": 2, "pixels": 0, "cpu_us": 50}),
        memory={"buffer_bytes": 400_000, "allocations": [["drm_atomic_state_alloc", "drm", 1]]},
        tfttest={"noise": {"rate": [50, 50.1]}}, slow_client=50.3,
        dirty={OURS: {10: 0.5}, PEER: {10: 1.1}}, mapped={OURS: 60, PEER: 17, FBTFT: 30})
    for rig in RIGS.values():
        for workload in rig.workloads:
            results.figures[rig.name, workload, OURS] = Figures(30, 30, 60, 1000, 1, 1, 60, 0.4)
            if rig.peer:
                results.figures[rig.name, workload, PEER] = Figures(30, 30, 3, 153_600, 1, 1, 60, 1)
    results.buffer_bytes = {rig.name: 3000 for rig in SMI}
    results.ports = {(rig.name, way): PortFigures(60, 15)
                     for rig in PORT_RIGS.values() for way in rig.ways}
    return results


@pytest.mark.parametrize("rig, workload, figure, value, target", [
    ("gpio-multiple", "noise", "rate", 8.9, "3 times fbtft"),
    ("smi-wf0200-8", "noise", "rate", 59, "WF0200, 8 wires, SMI"),
    ("smi-wf35u-16", "noise", "cpu_ms", 1.67, "WF35U, 16 wires, SMI"),
    ("smi-wf52q-8", "noise", "bytes", 999, "Memory on SMI"),
    ("spi4", "noise", "rate", 49.8, "98% of the wire"),
    ("imx", "noise", "rate", 2.9, "SoC's SPI host"),
    ("spi4", "sprites", "bytes", 3841, "Sprites"),
    ("spi4-180", "scroll", "bytes", 15_361, "rotation 180"),
    ("wf35u", "dashboard", "rate", 59, "full refresh rate"),
    ("spi4", "awkward", "cpu_ms", 1.01, "no more than the peer"),
    ("spi3", "unchanged", "cpu_ms", 0.51, "half the peer's"),
    ("scale-800", "noise", "cpu_ms", 2, "linear"),
    ("spi3", "awkward", "largest", 1.06, "worst pattern"),
    ("h020a4", "top", "shown", 29, "reaches the glass"),
])
def test_a_figure_just_past_its_target_misses_that_target_alone(results, rig, workload, figure,
                                                                value, target):
    setattr(results.figures[rig, workload, OURS], figure, value)
    missed, = (verdict for verdict in targets.judge(results) if not verdict.holds)
    assert target in missed.target


@pytest.mark.parametrize("name, value, target", [
    ("slow_client", 49.8, "draws for 10 ms"),
    ("dirty", {OURS: {10: 1.2}, PEER: {10: 1.1}}, "DirtyFB"),
    ("mapped", {OURS: 59, PEER: 17, FBTFT: 30}, "mmap"),
])
def test_so_does_a_figure_of_another_way_to_draw(results, name, value, target):
    setattr(results, name, value)
    missed, = (verdict for verdict in targets.judge(results) if not verdict.holds)
    assert target in missed.target


@pytest.mark.parametrize("rig, rate", [("pi5-wf0200-8", 54.9), ("pi3-wf52q-16", 59)])
def test_so_does_a_figure_of_a_port(results, rig, rate):
    results.ports[rig, PORT] = PortFigures(rate, 15)
    missed, = (verdict for verdict in targets.judge(results) if not verdict.holds)
    assert PORT_RIGS[rig].title in missed.target


def test_writing_the_page_keeps_its_prose_and_replaces_its_figures(results, tmp_path, monkeypatch):
    method = report.PAGE.read_text().partition("## Method")[2]
    monkeypatch.setattr(report, "PAGE", shutil.copy(report.PAGE, tmp_path / "page.md"))
    monkeypatch.setattr(report, "CHART", tmp_path / "chart.svg")
    first, second = (report.write(results, targets.judge(results)).read_text() for _ in range(2))
    assert first == second and first.endswith(method)
    assert "| sprites | 60.0 (3.0) | 1,000 (153,600) | 0.40 (1.00) |" in first
    assert ElementTree.parse(report.CHART).getroot().tag.endswith("svg")
