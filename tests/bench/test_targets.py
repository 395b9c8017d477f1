# SPDX-License-Identifier: GPL-2.0-only
"""The benchmark's verdicts and page, from made-up figures."""
import shutil
from xml.etree import ElementTree

import pytest

from bench import __main__, release, report, targets
from bench.__main__ import boots, runs_for
from bench.bounds import Bounds
from bench.measure import Figures
from bench.ports import PORT, PORT_RIGS, PortFigures
from bench.rigs import FBTFT, OURS, PEER, RIGS, SMI
from bench.touch import TouchFigures, delays, waits_and_rate
from bench.workloads import REGIONS


@pytest.fixture
def results(monkeypatch):
    """A run in which every target holds."""
    monkeypatch.setattr(release, "rates", lambda: {"h020a4-90:lines": 50})
    results = targets.Results(
        idle=dict.fromkeys((OURS, PEER), {"bytes": 2, "pixels": 0, "cpu_us": 50}),
        memory={"buffer_bytes": 400_000, "allocations": [["drm_atomic_state_alloc", "drm", 1]]},
        tfttest={"noise": {"rate": [50, 50.1]}}, slow_client=50.3,
        dirty={OURS: {10: 0.5}, PEER: {10: 1.1}}, mapped={OURS: 60, PEER: 17, FBTFT: 30})
    for rig in RIGS.values():
        for workload in rig.workloads:
            scrolls = workload in REGIONS and REGIONS[workload].along_scan(rig.rotation)
            results.figures[rig.name, workload, OURS] = Figures(
                30, 30, 120 if rig.option == "interlace" else 60, 1000, 1, 60, 0.4,
                bounds=Bounds(200, 400, 9000, 20_000 * scrolls, 100), largest=1, over_plain=1)
            if rig.peer and not rig.base:
                results.figures[rig.name, workload, PEER] = Figures(30, 30, 3, 153_600, 1, 60, 1)
    results.figures["h020a4-dither-444", "video", OURS].rate = 80
    results.figures["h020a4-dither", "unchanged", OURS].windows = 0
    results.touch = {OURS: TouchFigures(3, 83, 83, 10), PEER: TouchFigures(150, 6, 83, 200)}
    results.buffer_bytes = {rig.name: 3000 for rig in SMI}
    results.ports = {(rig.name, way): PortFigures(60, 15)
                     for rig in PORT_RIGS.values() for way in rig.ways}
    return results


@pytest.mark.parametrize("rig, workload, figure, value, target", [
    ("gpio-multiple", "noise", "rate", 8.9, "3 times fbtft"),
    ("smi-wf0200-8", "noise", "rate", 59, "WF0200, 8 wires, SMI"),
    ("smi-wf35u-16", "noise", "cpu_ms", 1.67, "WF35U, 16 wires, SMI"),
    ("smi-wf52q-8", "noise", "bytes", 999, "Memory on SMI"),
    ("hat", "noise", "rate", 6.37, "98% of the wire"),
    ("hat", "list", "rate", 59, "List, Waveshare"),
    ("spi4", "noise", "rate", 49.8, "98% of the wire"),
    ("imx", "noise", "rate", 2.9, "SoC's SPI host"),
    ("spi4", "sprites", "bytes", 3841, "Sprites"),
    ("spi4-180", "scroll", "bytes", 15_361, "rotation 180"),
    ("ili9341", "dashboard", "bytes", 10_241, "ILI9341"),
    ("wf35u", "dashboard", "rate", 59, "full refresh rate"),
    ("h020a4", "gtk", "bytes", 30_101, "new rows"),
    ("wf35u-90", "chart", "bytes", 30_101, "new rows"),
    ("wf35u-90", "scatter", "over_plain", 1.11, "plain sender"),
    ("spi3", "awkward", "over_plain", 1.11, "plain sender"),
    ("h020a4-interlace", "video", "rate", 101, "1.7 times"),
    ("wf35u-90-interlace", "video", "settling", 2.1, "exact within two"),
    ("wf35u-interlace", "video", "shown", 29, "reaches the screen"),
    ("wf35u-scan-sync", "list", "torn", 1, "mixes two frames"),
    ("h020a4-90-scan-sync", "chart", "torn", 1, "mixes two frames"),
    ("h020a4-90-scan-sync", "list", "scan_share", 0.021, "wire's time"),
    ("h020a4-dcs", "list", "bytes", 1051, "`dcs`"),
    ("h020a4-90-dcs", "dashboard", "rate", 57, "`dcs`"),
    ("scaled-320", "noise", "cpu_ms", 3.1, "3 ms of CPU"),
    ("scaled-480", "dashboard", "rate", 59, "at the refresh rate"),
    ("h020a4-dither", "noise", "cpu_ms", 0.91, "0.5 ms of CPU"),
    ("h020a4-dither-444", "video", "rate", 79, "a third more"),
    ("pi4", "video", "cpu_ms", 1.01, "no more than mainline"),
    ("pi5", "sprites", "cpu_ms", 1.01, "no more than mainline"),
    ("wf35u-interlace", "video", "cpu_ms", 5.6, "third of a core"),
    ("imx", "dashboard", "cpu_ms", 5.6, "third of a core"),
    ("h020a4-90", "lines", "rate", 48.4, "slower than release"),
    ("spi3", "unchanged", "cpu_ms", 0.51, "half of mainline's"),
    ("scale-800", "noise", "cpu_ms", 2, "linear"),
    ("spi3", "awkward", "largest", 1.06, "worst pattern"),
    ("h020a4", "top", "shown", 29, "reaches the screen"),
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


@pytest.mark.parametrize("rig, rate", [("pi5-wf0200-8", 59), ("pi3-wf52q-16", 59)])
def test_so_does_a_figure_of_a_port(results, rig, rate):
    results.ports[rig, PORT] = PortFigures(rate, 15)
    missed, = (verdict for verdict in targets.judge(results) if not verdict.holds)
    assert PORT_RIGS[rig].title in missed.target


@pytest.mark.parametrize("figures, target", [
    ({"worst_wait_ms": 5.1}, "waits at most 5 ms"), ({"samples_a_second": 80}, "100 samples"),
    ({"samples_a_second": 99, "samples_when_idle": 160}, "100 samples"),
    ({"median_delay_ms": 40.1}, "median of 40 ms")])
def test_so_does_a_figure_of_touch(results, figures, target):
    results.touch[OURS] = results.touch[OURS]._replace(**figures)
    missed, = (verdict for verdict in targets.judge(results) if not verdict.holds)
    assert target in missed.target


def test_a_step_that_is_never_shown_waits_for_a_later_one():
    assert delays([0, 10, 20], [5, None, 45]) == [5, 35, 25]


def test_a_sample_waits_from_its_request_to_its_transfer():
    waits, rate = waits_and_rate("""
        irq/45-ads7846-88 [000] ..... 2.000000: asked: (spi_sync+0x0/0x50)
        irq/45-ads7846-88 [000] ..... 2.003000: spi_transfer_start: spi3.1 00000000 len=15
        irq/45-ads7846-88 [000] ..... 2.012000: asked: (spi_sync+0x0/0x50)
        irq/45-ads7846-88 [000] ..... 2.013000: spi_transfer_start: spi3.1 00000000 len=15""")
    assert (*waits, rate) == pytest.approx((0.003, 0.001, 100))


@pytest.mark.parametrize("arguments", [[], ["h020a4:top"]], ids=["whole", "part"])
def test_a_miss_fails_the_run(results, monkeypatch, arguments):
    for name in "boot_and_measure", "measure_in_parts":
        monkeypatch.setattr(__main__, name, lambda *_, **options: results)
    monkeypatch.setattr(report, "write", lambda *_: "nothing")
    assert __main__.main(arguments) == 0
    results.figures["h020a4", "top", OURS].shown -= 1
    assert __main__.main(arguments) == 1


def test_the_release_has_a_rate_for_each_case_that_it_can_run():
    assert set(release.rates()) == {f"{rig.name}:{workload}" for part in boots()
                                    for rig in part if rig.released for workload in rig.workloads}


def test_the_boots_of_a_whole_run_take_each_figure_once(results):
    taken = [(rig.name, workload, driver) for part in boots()
             for (rig, driver), workloads in runs_for(part, True).items() for workload in workloads]
    assert sorted(taken) == sorted(results.figures)


def test_results_add_up_over_boots(results):
    total = targets.Results()
    for part in (results, targets.Results(figures={"other": 1})):
        total.add(part)
    assert total.figures.pop("other") and total == results


def test_writing_the_page_keeps_its_prose_and_replaces_its_figures(results, tmp_path, monkeypatch):
    method = report.PAGE.read_text().partition("## Method")[2]
    monkeypatch.setattr(report, "PAGE", shutil.copy(report.PAGE, tmp_path / "page.md"))
    monkeypatch.setattr(report, "CHART", tmp_path / "chart.svg")
    monkeypatch.setattr(report, "DETAILS", tmp_path / "details.md")
    first, second = (report.write(results, targets.judge(results)).read_text() for _ in range(2))
    assert first == second and first.endswith(method)
    assert "| H020A4, 4-line, 15 MHz | 60.0 (3.0) | 60.0 (3.0) |" in first
    rows = report.DETAILS.read_text()
    assert "| sprites | 60.0 (3.0) | 1,000 (153,600) | 0.40 (1.00) |" in rows
    assert "| gtk | 60.0 (3.0) | 1,000 (153,600) | 0.40 (1.00) | 200 | 5.0 | 400 | 9,000 |" in rows
    assert ElementTree.parse(report.CHART).getroot().tag.endswith("svg")
