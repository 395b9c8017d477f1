# SPDX-License-Identifier: GPL-2.0-only
"""The examples in Python, under Debian's Python and Pillow."""

import pytest

from board import Board, Spec, pictures
from board.cache import TOP
from models import Glass
from system.programs import desktops

pytestmark = pytest.mark.slow

# At 16 bits, rows of an odd width are padded.
GLASS = Glass(135, 64, x=52, y=40)
SPECS = [Spec("bits16", "st7789v", "spi4", glass=GLASS),
         Spec("bits32", "st7789v", "spi4", 90, "r6x2g6x2b6x2", glass=GLASS)]


@pytest.fixture(scope="module")
def debian():
    with Board(SPECS, modules=desktops.MODULES) as board:
        debian = desktops.Debian(board, "python")
        for name in "pillow.py", "without-console.py":
            debian.write(f"/tmp/{name}", (TOP / "examples" / name).read_text())
        yield debian


@pytest.mark.parametrize("name, format", [("bits16", "rgb565"), ("bits32", "xrgb8888")])
def test_pillow_draws_at_both_depths(debian, name, format):
    with debian.board[name].bound() as panel:
        picture = pictures.noise(*panel.size, 1)
        debian.write_png("/tmp/noise.png", picture)
        assert panel.fb_format == format
        debian.run(f"python3 /tmp/pillow.py {panel.fb} /tmp/noise.png")
        panel.assert_shows(picture)


def test_the_console_stays_off_the_picture_and_comes_back(debian):
    board = debian.board
    with board["bits16"].bound() as panel:
        program = f"python3 /tmp/pillow.py {panel.fb} && echo drawn && read word </tmp/go"
        board.run(f"mkfifo {desktops.ROOT}/tmp/go")
        with debian.start(f"python3 /tmp/without-console.py sh -c '{program}'") as job:
            job.wait_for("drawn", 60)
            greeting = panel.fb_picture()
            assert greeting[32, 10, 0] == 255
            board.run("seq 30 >/dev/tty1")
            panel.assert_shows(greeting)

            board.run(f"echo >{desktops.ROOT}/tmp/go; sleep 2; echo back >/dev/tty1")
            assert (panel.fb_picture() != greeting).any()
            panel.assert_shows(panel.fb_picture())
