# SPDX-License-Identifier: GPL-2.0-only
"""What writes to the GPIO, SPI0 and SMI registers of a Raspberry Pi 3 do to its pins."""
import functools

GPIO, SPI = 0x3f200000, 0x3f204000
SMI_FIFO = 0x3f60000c
GPFSEL0, GPSET0, GPCLR0 = 0x00, 0x1c, 0x28
CS, FIFO, CLK = 0x00, 0x04, 0x08
PINS_PER_FSEL, FSEL_OUTPUT = 10, 1
CS_MODE_SHIFT, CS_ACTIVE = 2, 0x80
LARGEST_DIVISOR = 65536


class Bcm2835:
    def __init__(self, header):
        self._header, self._control, self._divisor = header, 0, LARGEST_DIVISOR
        # pinctrl-bcm2835 never sets or clears more than one line in a write.
        self.writes_to_several_lines = 0
        self.smi_words = []
        self.writers = {
            **{GPIO + GPFSEL0 + 4 * index: functools.partial(self._select, index * PINS_PER_FSEL)
               for index in range(3)},
            GPIO + GPSET0: lambda mask: self._drive(mask, header.latch | mask),
            GPIO + GPCLR0: lambda mask: self._drive(mask, header.latch & ~mask),
            SPI + CS: self._set_control,
            SPI + FIFO: self._send,
            SPI + CLK: self._set_clock,
            SMI_FIFO: self.smi_words.append,
        }

    def _drive(self, mask, latch):
        self.writes_to_several_lines += mask.bit_count() > 1
        self._header.drive(latch)

    def _select(self, first_pin, functions):
        outputs = sum((functions >> 3 * pin & 7 == FSEL_OUTPUT) << pin
                      for pin in range(PINS_PER_FSEL))
        others = self._header.outputs & ~((1 << PINS_PER_FSEL) - 1 << first_pin)
        self._header.direct(others | outputs << first_pin)

    def _set_control(self, value):
        self._control = value
        self._header.set_spi_mode(value >> CS_MODE_SHIFT & 3)

    def _set_clock(self, value):
        self._divisor = value & 0xfffe or LARGEST_DIVISOR

    def _send(self, value):
        if self._control & CS_ACTIVE:
            self._header.shift(value & 0xff, 8, self._divisor)
