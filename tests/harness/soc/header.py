# SPDX-License-Identifier: GPL-2.0-only
"""The pins of a SoC's header, and the panels on them."""

# As a Pi does, so that the chip selects and the strobes rest high.
PULLED_UP = 0x1ff
MODE_CPOL = 2
# One bit, at no clock rate, latched as in mode 3
STRAY_EDGE = (1, 0, 3)


class Header:
    """32 GPIOs and an SPI bus. latch and outputs are masks, as a GPIO port has them."""

    def __init__(self, sockets):
        self.latch, self.outputs, self.spi_input_hz = 0, 0, 0
        self._sockets, self._mode = sockets, 0
        self._watched, self._pulled_up = 0, PULLED_UP
        for socket in sockets:
            self._watched |= socket.watched
            self._pulled_up |= socket.pulled_up
        self._levels = self._pulled_up

    def drive(self, latch):
        before, outputs = self._levels, self.outputs
        self.latch = latch
        self._levels = levels = latch & outputs | self._pulled_up & ~outputs
        if (before ^ levels) & self._watched:
            for socket in self._sockets:
                socket.pins_changed(before, levels, outputs)

    def direct(self, outputs):
        self.outputs = outputs
        self.drive(self.latch)

    def set_spi_mode(self, mode):
        """Hosts do this for each transfer. A clock that rises to its idle level makes an edge."""
        rises, self._mode = mode & ~self._mode & MODE_CPOL, mode
        for socket in self._sockets:
            socket.pause()
            if rises:
                socket.shifted(self._levels, 0, STRAY_EDGE)

    def shift(self, word, bits, divisor):
        clocking = bits, self.spi_input_hz // divisor, self._mode
        for socket in self._sockets:
            socket.shifted(self._levels, word, clocking)
