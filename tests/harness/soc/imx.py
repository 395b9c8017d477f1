# SPDX-License-Identifier: GPL-2.0-only
"""What writes to the GPIO1 and ECSPI1 registers of an i.MX6UL do to its pins."""

GPIO, ECSPI = 0x0209c000, 0x02008000
DR, GDIR = 0x00, 0x04
TXDATA, CONREG, CONFIGREG = 0x04, 0x08, 0x0c
FIFO_WORD_BITS = 32


def field(value, shift, bits):
    return value >> shift & (1 << bits) - 1


class Imx6ul:
    def __init__(self, header):
        self._header = header
        self._channel, self._divisor, self._burst_bits, self._bits_left = 0, 1, 1, 0
        self.writers = {
            GPIO + DR: header.drive,
            GPIO + GDIR: header.direct,
            ECSPI + TXDATA: self._send,
            ECSPI + CONREG: self._set_control,
            ECSPI + CONFIGREG: self._configure,
        }

    def _set_control(self, value):
        """The driver also writes this in mid-burst, to start each FIFO load."""
        self._burst_bits, self._channel = field(value, 20, 12) + 1, field(value, 18, 2)
        self._divisor = field(value, 12, 4) + 1 << field(value, 8, 4)
        if not field(value, 0, 1):
            self._bits_left = 0

    def _configure(self, value):
        phase, polarity = field(value, self._channel, 1), field(value, 4 + self._channel, 1)
        self._header.set_spi_mode(polarity << 1 | phase)

    def _send(self, value):
        """Where a burst is no whole number of words, its first is the short one."""
        self._bits_left = self._bits_left or self._burst_bits
        bits = self._bits_left % FIFO_WORD_BITS or FIFO_WORD_BITS
        self._bits_left -= bits
        self._header.shift(field(value, 0, bits), bits, self._divisor)
