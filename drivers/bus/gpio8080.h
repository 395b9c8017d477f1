/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_BUS_GPIO8080_H
#define TFTDRM_BUS_GPIO8080_H

#include "bus/lines.h"
#include "bus/parallel.h"

/**
 * struct tftdrm_gpio8080 - an 8080 bus on GPIOs
 * @par: the bus
 * @data: its data lines
 * @dc: D/C
 * @rd: optional; the read strobe
 * @cs: optional; the chip select
 * @lines: the data lines, then WR
 * @wr: WR's bit in @lines
 * @dc_level: what @dc is set to
 * @call_turns: what setting a line takes, in turns of the bus's delay
 * @posted: writes to these GPIOs may land late and close together, until one is read
 * @strobe_words: optional; a faster way to put words on @lines
 * @port: @strobe_words' own data
 */
struct tftdrm_gpio8080 {
	struct tftdrm_parallel par;
	struct gpio_descs *data;
	struct gpio_desc *dc;
	struct gpio_desc *rd;
	struct gpio_desc *cs;
	struct tftdrm_lines lines;
	u32 wr;
	bool dc_level;
	int call_turns;
	bool posted;
	void (*strobe_words)(struct tftdrm_gpio8080 *gpio, const u32 *words, int count,
			     const struct tftdrm_strobe *strobe);
	void *port;
};

struct tftdrm_gpio8080 *tftdrm_gpio8080_create(struct device *dev);

#endif
