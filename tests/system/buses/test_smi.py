# SPDX-License-Identifier: GPL-2.0-only
"""8080 through a Raspberry Pi's secondary memory interface."""
import numpy as np
import pytest

from board import Board, KernelFault, Smi, Spec, build, pictures
from board.cache import TOP, read_sources
from board.parts import node
from models import Glass
from system.exercise import complaints, driven, each, refusal, show_frame_and_windows

# Odd both ways, so that a frame ends inside a FIFO word. Small, since each access is an abort.
ODD = Glass(41, 33)
# Every remainder of a FIFO word, in windows too short for DMA and long enough for it.
WINDOWS = [(0, 0, 1, 1), (5, 7, 2, 1), (9, 3, 1, 3), (3, 2, 31, 27), (4, 1, 35, 26)]
slow = pytest.mark.slow

PANELS = [Spec(f"{panel}_{lines}", panel, f"smi-{lines}")
          for panel in ("wf0200", "wf35u", "wf52q") for lines in (8, 16)]
QUICK = ("wf0200_8", "wf35u_16", "wf52q_8")
BY_CPU = [
    Spec("no_dmas_8", "ssd1963", "smi-8", glass=ODD, smi=Smi("no_dmas_8_smi", dma=False)),
    Spec("no_dmas_16", "st7789v", "smi-16", glass=ODD, smi=Smi("no_dmas_16_smi", dma=False)),
    Spec("elsewhere", "st7789v", "smi-8", glass=ODD, smi=Smi("elsewhere_smi", reg=0x7e601000)),
]
SPECS = [
    *PANELS, *BY_CPU,
    Spec("no_cs", "ili9488", "smi-8", glass=ODD, unwired="cs", format="r6x2g6x2b6x2"),
    Spec("write_only", "st7789v", "smi-16", glass=ODD, props={"write-only": True}),
    Spec("slow_crystal", "ssd1963", "smi-16", glass=ODD, model={"crystal_hz": 2_500_000},
         props={"solomon,crystal-hz": 2_500_000}),
    Spec("stalls", "wf0200", "smi-8"),
    Spec("stalls_by_cpu", "st7789v", "smi-8", glass=ODD, smi=Smi("stalls_by_cpu_smi", dma=False)),
    Spec("poked", "st7789v", "smi-8"),
]
RIVALS = ("raspberrypi,rpi-firmware-kms", "raspberrypi,rpi-firmware-kms-2711", "brcm,bcm2835-smi")


def rival(index, compatible, status):
    return node("/", {}, node(f"rival{index}", {"compatible": f'"{compatible}"',
                                                "status": f'"{status}"'}))


@pytest.fixture(scope="module")
def board():
    """A Pi's tree has the rivals' nodes, disabled."""
    with Board(SPECS, dts="".join(rival(*each, "disabled") for each in enumerate(RIVALS))) as board:
        yield board


def smi_control(panel, name, value=None):
    return panel.board.control(panel.spec.smi.label, name, value)


@pytest.mark.parametrize("name", [
    *(pytest.param(spec.name, marks=[] if spec.name in QUICK else [slow]) for spec in PANELS),
    "no_cs", pytest.param("slow_crystal", marks=slow)])
def test_pixels_go_by_dma_exactly_and_the_id_is_read(board, name):
    panel = board[name]
    with driven(panel) as kms:
        show_frame_and_windows(panel, kms, WINDOWS)
        assert panel.attribute("panel_answer") == "ok"
        assert panel.statistics()["errors"] == 0
    assert smi_control(panel, "transfers")
    assert complaints(panel) == []


@slow
def test_a_write_only_panel_is_never_read(board):
    panel = board["write_only"]
    with driven(panel) as kms:
        show_frame_and_windows(panel, kms, windows=[])
        assert panel.attribute("panel_answer") == "unreadable"
    assert panel.model.counters().reads == 0


@each(BY_CPU)
def test_the_cpu_feeds_the_fifo_where_dma_is_absent_or_its_address_in_doubt(board, name):
    panel = board[name]
    with driven(panel) as kms:
        show_frame_and_windows(panel, kms, WINDOWS[2:4])
        assert panel.statistics()["errors"] == 0
    assert smi_control(panel, "transfers") == 0
    line, = complaints(panel)
    assert "fed by the CPU" in line


@pytest.mark.parametrize("name, share", [
    ("stalls", 0.3), pytest.param("stalls", 0.9995, marks=slow),
    pytest.param("stalls_by_cpu", 0.3, marks=slow)])
def test_a_stalled_transfer_is_repaired_unasked(board, name, share):
    """At the greater share, DMA has finished and the words are stuck in the FIFO."""
    panel = board[name]
    first, second = (pictures.noise(*panel.size, seed) for seed in (1, 2))
    words = panel.size[0] * panel.size[1] // 2
    with driven(panel) as kms:
        kms.show(first)
        panel.assert_shows(first)
        smi_control(panel, "stalls", 0)
        smi_control(panel, "stall_after", share * words)
        kms.show(second)
        board.sleep(3)
        panel.assert_shows(second)
        assert smi_control(panel, "stalls") == panel.statistics()["errors"] == 1


def test_polling_a_stalled_smi_leaves_the_cpu_to_others(board):
    panel = board["wf0200_16"]
    first, second = (pictures.noise(*panel.size, seed) for seed in (1, 2))
    with driven(panel) as kms:
        kms.show(first)
        buffer = kms.buffer(second)
        panel.settle()
        # DMA finishes, and the last words stay in the FIFO.
        smi_control(panel, "stall_after", panel.size[0] * panel.size[1] // 2 - 20)
        with board.start(f"while :; do echo >{panel.controls}/mark; done"):
            flip, = kms.flip(buffer)
            board.sleep(0.04)
        board.sleep(1)
        panel.assert_shows(second)
        assert panel.statistics()["errors"] == 1
        stat = board.run(f"grep -hsF '(tftdrm/{panel.device[:6]}' /proc/[0-9]*/stat; true")
    times = [time for time, _ in panel.marks if 0 < time - flip.submit_ns < 40e6]
    # The driver gives up after 10 ms.
    assert times[-1] - times[0] > 30e6 and np.diff(times).max() < 6e6
    real_time = stat.split()[40] != "0"
    assert not real_time


CS, L, D, DCS = 0x00, 0x04, 0x0c, 0x34
ENABLE, START, CLEAR, TEEN, DIRECT_START = 0x01, 0x08, 0x10, 0x100, 0x02


@pytest.mark.parametrize("writes, flagged", [
    ([(CS, ENABLE), (L, 4)], "SETERR"),
    ([(DCS, ENABLE), (L, 4)], "SETERR"),
    ([(CS, ENABLE), (CS, 0), (L, 4)], "SETERR"),
    ([(DCS, ENABLE), (DCS, 0), (L, 4)], "SETERR"),
    ([(D, 0)] * 65, "AFERR"),
    ([(CS, TEEN)], "must stay zero"),
    ([(CS, START)], "while disabled"),
    ([(DCS, ENABLE | DIRECT_START)], "clock is gated"),
])
def test_the_model_flags_a_misuse(board, writes, flagged):
    panel = board["poked"]

    def poke(*writes):
        values = " ".join(str(offset << 32 | value) for offset, value in writes)
        board.run(f"for value in {values}; do"
                  f" echo $value >{panel.controls}/../{panel.spec.smi.label}/poke; done")

    poke((CS, CLEAR), (DCS, 0), *writes[:-1])
    with pytest.raises(KernelFault, match=flagged):
        poke(writes[-1])


@pytest.mark.parametrize("compatible, remedy", [
    pytest.param(RIVALS[0], "vc4-kms-v3d"), pytest.param(RIVALS[1], "vc4-kms-v3d", marks=slow),
    pytest.param(RIVALS[2], "dtoverlay=smi", marks=slow)])
def test_it_is_refused_beside_another_user_of_the_smi(compatible, remedy):
    with Board([Spec("panel", "wf0200", "smi-8")], dts=rival(0, compatible, "okay")) as board:
        assert remedy in refusal(board["panel"])


@slow
def test_a_build_without_smi_says_so_and_drives_other_buses():
    sources = read_sources(TOP, "Kbuild", *(f"drivers/**/{each}" for each in build.KBUILD_SOURCES))
    del sources["drivers/bus/smi.c"]
    sources["Kbuild"] = b"CONFIG_TFTDRM_SMI = n\n" + sources["Kbuild"]
    with Board([Spec("smi", "wf0200", "smi-8"), Spec("lines", "st7789v", "8080-8", glass=ODD)],
               drivers=build.kernel("6.12").build("drivers-without-smi", sources)) as board:
        assert "CONFIG_TFTDRM_SMI=n" in refusal(board["smi"])
        assert "refused: this build of tftdrm has no SMI" in board.run("tfttest doctor",
                                                                       check=False)
        with driven(board["lines"]) as kms:
            show_frame_and_windows(board["lines"], kms, windows=[])
