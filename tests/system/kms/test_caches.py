# SPDX-License-Identifier: GPL-2.0-only
"""Cache maintenance for a GPU that renders into our buffers. QEMU has no caches, so the order
of the operations is all that can be seen."""
import itertools

import pytest

from board import Board, Spec, pictures
from board.probes import calls_to
from models import Glass
from system.exercise import driven

CLEAN, INVALIDATE, READ = "arch_sync_dma_for_device", "arch_sync_dma_for_cpu", "tftdrm_blit_rect"
UNMAP, FAULT = "unmap_mapping_range", "drm_gem_shmem_fault"


@pytest.fixture(scope="module")
def board():
    with Board([Spec("spi", "wf0200", "spi4"), Spec("lines", "wf0200", "8080-16"),
                Spec("smi", "st7789v", "smi-8", glass=Glass(32, 24))],
               modules=["vgem"]) as board:
        yield board


def gpu(board):
    """vgem's device does not snoop the caches either."""
    return "/dev/dri/" + board.run("cd /sys/devices/*/vgem/drm && ls -d card*").strip()


def steps(board, action):
    """Each is done page by page, and is named once here."""
    with calls_to(board, CLEAN, INVALIDATE, READ) as calls:
        action()
    return [name for name, _ in itertools.groupby(calls)]


@pytest.mark.parametrize("name", ["spi", "lines"])
def test_a_lent_buffer_is_cleaned_and_then_invalidated_before_each_read(board, name):
    panel, importer = board[name], gpu(board)
    image = pictures.noise(*panel.size)
    with driven(panel) as kms:
        buffer = kms.buffer(image)
        assert steps(board, lambda: kms.lend(buffer, importer)) == [CLEAN]
        assert steps(board, lambda: kms.flip(buffer)) == [CLEAN, INVALIDATE, READ]
        assert steps(board, lambda: kms.dirty(buffer)) == [CLEAN, INVALIDATE, READ]
        panel.assert_shows(image)


def test_a_buffer_that_is_only_exported_costs_no_maintenance(board):
    with driven(board["spi"]) as kms:
        buffer = kms.buffer(pictures.noise(240, 320))
        kms.lend(buffer)
        assert steps(board, lambda: kms.flip(buffer)) == [READ]


def test_the_cpu_cannot_draw_between_the_clean_and_the_invalidation(board):
    """Its mapping is gone by then, so that it waits in a page fault."""
    panel, image = board["spi"], pictures.noise(240, 320)
    with driven(panel) as kms:
        buffer = kms.buffer(~image)
        kms.lend(buffer, gpu(board))
        with calls_to(board, UNMAP, CLEAN) as calls:
            kms.flip(buffer)
        assert calls[0] == UNMAP
        with calls_to(board, FAULT) as faults:
            kms.draw(buffer, image)
        assert len(faults) == 240 * 320 * 4 // 4096
        kms.dirty(buffer)
        panel.assert_shows(image)


def test_an_import_is_not_mapped_for_dma(board):
    """SMI's bus reaches only 1 GB on a Pi 4, so a mapping could bounce."""
    panel, exporter = board["smi"], gpu(board)
    image = pictures.noise(*panel.size)
    with driven(panel) as kms:
        with calls_to(board, "dma_buf_attach", "dma_map_sgtable") as calls:
            buffer = kms.buffer(image, exporter=exporter)
        assert calls == ["dma_buf_attach"]
        kms.flip(buffer)
        panel.assert_shows(image)
