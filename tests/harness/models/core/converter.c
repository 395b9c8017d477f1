// SPDX-License-Identifier: GPL-2.0-only
/*
 * The hats' converter, from SPI to a chip's 16-bit 8080 port. Two 74HC4094 shift MOSI into
 * DB15..DB0 as the clock rises. A 74HC4040 counts the clock's falls, and raises WR at every
 * sixteenth. D/C goes straight to the chip, and RD is tied high.
 *
 * serial.c keeps the registers in serial.shift, and the counter in serial.bits.
 */
#include "model.h"

/* WR has risen. @last: no further word ends in this burst. */
void converter_strobe(struct panel *p, const struct burst *burst, bool last)
{
	/*
	 * In mode 1 the registers take each bit before it is there, and in modes 2 and 3 the
	 * sixteenth fall comes before the sixteenth rise. Either way the word is a bit short.
	 */
	int late = burst->mode != 0;
	/* The trace does not say when D/C moved. It had by the last word's end. */
	bool dc = !!burst->dc != (burst->dc_moved && last);

	bus_word(p, dc, p->serial.shift >> (p->serial.bits + late) & 0xffff);
}

/* A word may span two bursts. The chip sees only the level that D/C has at its end. */
void converter_begin(struct panel *p, const struct burst *burst)
{
	if (p->serial.bits && p->serial.dc != !!burst->dc)
		violate(p, "dc-moved", "D/C changed %d bits into a word", p->serial.bits);
	p->serial.dc = burst->dc;
}

/* CS clears the counter. That raises WR too, but the chip is no longer listening. */
void converter_deselect(struct panel *p)
{
	if (p->serial.bits)
		violate(p, "partial-word", "CS rose %d bits into a word", p->serial.bits);
}
