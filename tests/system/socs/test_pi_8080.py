# SPDX-License-Identifier: GPL-2.0-only
"""Whole-port writes and the SMI's DMA, against QEMU's Raspberry Pi 3 and the kernel's drivers."""
import numpy as np
import pytest

from board import Spec, pictures
from models import Glass
from soc import SocBoard
from system.exercise import complaints, cost, driven


@pytest.mark.parametrize("parameters, by_port", [
    ([], True), pytest.param(["gpiolib-only"], False, marks=pytest.mark.slow)])
def test_words_go_by_whole_port_writes_unless_those_are_turned_off(parameters, by_port):
    spec = Spec("panel", "st7789v", "8080-8", glass=Glass(32, 24),
                overlay=["width=32", "height=24", *parameters])
    image = pictures.noise(*spec.size)
    with SocBoard("raspi3b", [spec]) as board, driven(board["panel"]) as kms:
        panel = board["panel"]
        sent = cost(panel, lambda: kms.show(image))
        panel.assert_shows(image, settle=False)
        several = board.registers.writes_to_several_lines
    assert several > sent.bytes if by_port else several == 0


@pytest.mark.slow
@pytest.mark.parametrize("lines", [8, 16])
def test_bcm2835_dma_brings_the_pixels_to_the_smi_fifo_in_its_order(lines):
    """A whole frame, which a lite channel must split."""
    spec = Spec("panel", "wf0200", f"smi-{lines}")
    image = pictures.noise(*spec.size)
    with SocBoard("raspi3b", [spec]) as board, board["panel"].bound() as panel:
        with panel.client() as kms:
            kms.show(~image)
            board.sleep(0.5)
            board.registers.smi_words.clear()
            kms.show(image)
            board.sleep(0.5)
            words = np.array(board.registers.smi_words, "<u4")
        assert panel.statistics()["errors"] == 0
        assert complaints(panel) == []

    pixels = pictures.pack(image, "rgb565").ravel()
    if lines == 8:
        cycles = words.view("u1").reshape(-1, 4)[:, [1, 0, 3, 2]].ravel()
        assert np.array_equal(cycles, pixels.astype(">u2").view("u1"))
    else:
        assert np.array_equal(words.view("<u2"), pixels)
