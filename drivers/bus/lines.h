/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_BUS_LINES_H
#define TFTDRM_BUS_LINES_H

#include <linux/types.h>

struct device;
struct gpio_chip;
struct gpio_desc;

/* 18 data lines and the write strobe. */
#define TFTDRM_MAX_LINES 19

/* Larger chips are left to gpiolib. */
#define TFTDRM_MAX_CHIP_LINES 256

struct tftdrm_line {
	struct gpio_desc *desc;
	struct gpio_chip *chip;
	unsigned int offset;
};

/**
 * struct tftdrm_lines - GPIO outputs that are set together, as the bits of a word
 * @count: how many
 * @line: bit 0's first
 * @value: their logical levels
 * @inverted: a bit for each that is active-low
 * @by_chip: their indices, with the lines of each chip together
 * @chip_bits: for each byte of a word and its value, those lines' bits in their chip.
 *	NULL unless all are among one chip's first 32, and gpiolib may be passed by.
 * @mask: for &gpio_chip.set_multiple, which reads as many bits as its chip has lines
 * @bits: likewise
 * @set: set the lines in @changed to @value; returns at most the number of calls made
 */
struct tftdrm_lines {
	int count;
	struct tftdrm_line line[TFTDRM_MAX_LINES];
	u32 value;
	u32 inverted;
	u8 by_chip[TFTDRM_MAX_LINES];
	u32 (*chip_bits)[256];
	DECLARE_BITMAP(mask, TFTDRM_MAX_CHIP_LINES);
	DECLARE_BITMAP(bits, TFTDRM_MAX_CHIP_LINES);
	int (*set)(struct tftdrm_lines *lines, u32 changed, u32 value);
};

int tftdrm_lines_init(struct tftdrm_lines *lines, struct device *dev);

static inline u32 tftdrm_lines_chip_bits(const struct tftdrm_lines *lines, u32 word)
{
	return lines->chip_bits[0][word & 0xff] | lines->chip_bits[1][word >> 8 & 0xff] |
	       lines->chip_bits[2][word >> 16];
}

static inline int tftdrm_lines_set(struct tftdrm_lines *lines, u32 value)
{
	u32 changed = lines->value ^ value;

	lines->value = value;

	return lines->set(lines, changed, value);
}

#endif
