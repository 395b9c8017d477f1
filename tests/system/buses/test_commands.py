# SPDX-License-Identifier: GPL-2.0-only
"""How commands reach a bus: through the mipi_dbi helpers, and from buffers that DMA takes."""
import pytest

from board import Board, Spec, SpiHost, pictures
from board.described import init_file
from models import MODULES, Glass
from system.exercise import driven, each, show_frame_and_windows
from system.playback import play

SMALL = Glass(48, 64)
OF_EACH_FRAME = {0x2a, 0x2b, 0x2c, 0x37}
NOP, LOOK_UP_TABLE = 0x00, 0x2d
TABLE = bytes(range(255))
TRACING = "/sys/kernel/tracing"

COUNTED = [Spec(f"counted_{bus[-1]}", "st7789v", bus, props={"write-only": True})
           for bus in ("spi4", "spi3", "8080-8")]
LONG = [Spec(f"{bus}_{limit}", "ili9341", bus, glass=SMALL,
             host=SpiHost(f"{bus}_{limit}_spi", profile="pi5", max_transfer=limit),
             firmware=init_file(MODULES["ili9341"], SMALL) + bytes([LOOK_UP_TABLE, 255]) + TABLE)
        for bus, limit in [("spi4", 0), ("spi4", 71), ("spi3", 99), ("spi16", 71)]]


@pytest.fixture(scope="module")
def board():
    with Board(COUNTED + LONG) as board:
        yield board


@each(LONG)
def test_a_long_command_passes_a_pi_5s_dma(board, name):
    panel = board[name]
    with driven(panel) as kms:
        show_frame_and_windows(panel, kms, windows=[])
        assert panel.statistics()["errors"] == 0
    sent, = (command for command in panel.model.commands if command.code == LOOK_UP_TABLE)
    # The model keeps the first 64.
    assert bytes(sent.params) == TABLE[:64]


@pytest.mark.parametrize("name", ["counted_4", *(
    pytest.param(spec.name, marks=pytest.mark.slow) for spec in COUNTED[1:])])
def test_all_commands_but_those_of_each_frame_go_through_the_helpers(board, name):
    panel = board[name]
    page = pictures.noise(240, 340)
    board.run(f"""mount -t tracefs none {TRACING}; cd {TRACING}
        echo p:helper mipi_dbi_command_buf >kprobe_events && echo 1 >events/kprobes/enable""")
    with driven(panel) as kms:
        play(panel, kms, [page[top:top + 320] for top in (0, 5, 10, 15)])
    calls = board.run(f"""cd {TRACING}; cat kprobe_profile
        echo 0 >events/kprobes/enable; echo >kprobe_events""").split()[1]

    codes = [command.code for command in panel.model.commands]
    assert set(codes) > OF_EACH_FRAME
    assert int(calls) == sum(code not in {NOP, *OF_EACH_FRAME} for code in codes)
