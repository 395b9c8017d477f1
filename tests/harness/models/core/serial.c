// SPDX-License-Identifier: GPL-2.0-only
/* SPI, to a chip's serial port or to a converter. Both see bits, whatever the host's word size. */
#include <stdlib.h>

#include "model.h"

#define READ_CYCLE_NS	150

static bool too_fast(int hz, int cycle_ns)
{
	return (s64)hz * cycle_ns > SECOND;
}

/* Commands that travel with the pixels, and so at their clock. */
static bool carries_picture(int code)
{
	return writes_pixels(code) || code == CASET || code == RASET || code == VSCSAD ||
	       code == NOP;
}

static void account(struct panel *p, const struct burst *burst, size_t words)
{
	p->now = burst->start;
	p->counters.bits += (s64)words * burst->word_bits;
	if (burst->hz)
		p->counters.busy_ns += (s64)words * burst->word_bits * SECOND / burst->hz;
	/* Data is latched as the clock rises. */
	if (burst->mode == 1 || burst->mode == 2)
		violate(p, "spi-mode", "mode %d changes data on the rising edge", burst->mode);
	else if (burst->mode && has_converter(p))
		violate(p, "spi-mode", "mode %d strobes a word before its last bit", burst->mode);
}

static bool chip_drives_sda(const struct panel *p)
{
	if (!is_reading(p) || has_converter(p))
		return false;
	return p->chip->answers_on_sda ? p->chip->answers_on_sda(p) : !p->config.has_sdo;
}

static u32 little_endian(const u8 *bytes, size_t count)
{
	u32 word = 0;

	while (count--)
		word = word << 8 | bytes[count];
	return word;
}

static int frame_bits(const struct panel *p)
{
	if (has_converter(p))
		return 16;
	return p->config.bus == BUS_SPI3 ? 9 : 8;
}

void serial_write(struct panel *p, const struct burst *burst, const u8 *data, size_t length)
{
	int frame = frame_bits(p);
	size_t stride = burst->word_bytes, words = length / stride;
	bool fast = too_fast(burst->hz, p->config.write_cycle_ns);
	bool fast_picture = false, fast_setup = false, fought = false;
	/* The host's overhead comes first, so the last bit lands at the end. */
	double bit_ns = burst->hz ? (double)SECOND / burst->hz : 0;
	int word_clocks = burst->word_bits + burst->pause_clocks;
	double first = (double)burst->end - bit_ns * (double)words * word_clocks;

	account(p, burst, words);
	if (has_converter(p))
		converter_begin(p, burst);
	if (first < (double)burst->start)
		first = (double)burst->start;

	for (size_t i = 0; i < words; i++, data += stride) {
		size_t bits_left = (words - 1 - i) * burst->word_bits;
		u32 word = little_endian(data, stride);

		p->serial.shift = p->serial.shift << burst->word_bits |
				  (word & ((1ULL << burst->word_bits) - 1));
		p->serial.bits += burst->word_bits;
		p->now = (s64)(first + bit_ns * (double)(i + 1) * word_clocks);
		if (p->now > burst->end)
			p->now = burst->end;

		while (p->serial.bits >= frame) {
			p->serial.bits -= frame;
			word = p->serial.shift >> p->serial.bits;
			fought |= chip_drives_sda(p);
			/* Until CS rises, the clock only shifts the answer out. */
			if (is_reading(p) && is_serial(p))
				continue;
			if (has_converter(p))
				converter_strobe(p, burst, p->serial.bits + bits_left < 16);
			else
				bus_word(p, frame == 9 ? word & 0x100 : burst->dc, word & 0xff);
			fast_picture |= fast && carries_picture(p->code);
			fast_setup |= fast && !carries_picture(p->code);
		}
	}
	if (fought)
		violate(p, "contention", "the host drives SDA during an answer");
	if (fast_setup)
		violate(p, "write-clock", "set-up command at %d Hz", burst->hz);
	if (fast_picture)
		violate(p, "pixel-clock", "picture at %d Hz", burst->hz);
}

static void take_answer(struct panel *p, const struct burst *burst, const u8 *data, size_t length)
{
	bool on_sda = chip_drives_sda(p);
	bool heard = burst->host_drives ? p->config.has_sdo && !on_sda :
					  on_sda || !p->chip->answers_on_sda;
	/* Answers of several bytes follow one dummy clock. */
	bool dummy = p->code == RDDID || p->code == 0x09;

	account(p, burst, length);
	p->counters.reads++;
	if (too_fast(burst->hz, READ_CYCLE_NS))
		violate(p, "read-clock", "read at %d Hz", burst->hz);
	if (on_sda && burst->host_drives)
		violate(p, "contention", "%02Xh is answered on SDA, which the host drives",
			p->code);
	if (!is_reading(p) || !heard || !data || burst->word_bits != 8)
		return;

	for (size_t i = 0; i + dummy < length; i++)
		check_answer(p, p->answered++, dummy ? (u8)(data[i] << 1 | data[i + 1] >> 7) :
						       data[i]);
}

/* A host sends zeros while it reads, and a converter passes them on like any other bits. */
static void read_from_converter(struct panel *p, const struct burst *burst, size_t length)
{
	u8 *zeros = calloc(length + 1, 1);

	if (!zeros)
		abort();
	p->counters.reads++;
	serial_write(p, burst, zeros, length);
	violate(p, "unreadable", "a read of %zu bytes, which the chip takes for zeros", length);
	free(zeros);
}

void serial_read(struct panel *p, const struct burst *burst, const u8 *data, size_t length)
{
	if (has_converter(p))
		read_from_converter(p, burst, length);
	else
		take_answer(p, burst, data, length);
}

/* A part of a word is dropped. A write goes on after the pause; a read does not. */
void serial_deselect(struct panel *p)
{
	if (has_converter(p))
		converter_deselect(p);
	p->serial.bits = 0;
	if (is_reading(p))
		p->code = -1;
}
