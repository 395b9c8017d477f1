# SPDX-License-Identifier: GPL-2.0-only
"""The models' proof: mainline's drivers, which work on real glass, give exact pictures."""
import pytest

from bench import peers, workloads
from board import Board, pictures

pytestmark = pytest.mark.slow

MIPI_DBI = {
    "spi4": ("wf0200", "spi4", 62_500_000),
    "spi3": ("wf0200", "spi3", 62_500_000),
    "turned": ("h020a4", "spi4", 15_000_000, 180),
    "rgb666": ("wf35u", "spi3", 15_000_000),
}


@pytest.fixture(scope="module")
def board():
    specs, files = zip(*(peers.mipi_dbi(name, *wiring) for name, wiring in MIPI_DBI.items()))
    with Board([*specs, peers.fbtft("fbtft")], modules=peers.MODULES_NEEDED,
               cmdline=peers.NO_CONSOLE,
               files={path: data for each in files for path, data in each.items()}) as board:
        yield board


@pytest.mark.parametrize("name", MIPI_DBI)
def test_panel_mipi_dbi_is_exact(board, name):
    panel = board[name]
    picture = pictures.noise(*panel.size, 1).copy()
    with panel.bound(), panel.client() as kms:
        kms.show(picture)
        panel.assert_shows(picture)
        panel.model.assert_module_init()

        # It sends its first frame before it sets the panel up; after that it keeps the rules.
        panel.model.clear_violations()
        picture[7:40, 13:18] ^= 0xff
        kms.show(picture, damage=[(13, 7, 5, 33)])
        panel.assert_shows(picture)
        panel.model.assert_clean()


def test_fbtft_on_8_gpios_is_exact(board):
    panel = board["fbtft"]
    picture, = workloads.video(*panel.size, 1)
    with panel.bound():
        frame = board.put("frame", pictures.pack(picture, "rgb565").tobytes())
        board.run(f"dd if={frame} of={panel.fb} bs=1M conv=fsync")
        panel.assert_shows(picture)
    panel.model.assert_clean()
