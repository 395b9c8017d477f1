/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_FLUSH_BLANKING_H
#define TFTDRM_FLUSH_BLANKING_H

#include <linux/ktime.h>

struct gpio_desc;
struct tftdrm_panel;

/**
 * struct tftdrm_blanking - the part of a refresh in which no row is read
 * @pin: TE, which is active during it
 * @rows: that a refresh reads
 * @lines: of a refresh, with the blanking
 * @tries: left to measure @lines, while that is a guess
 */
struct tftdrm_blanking {
	struct gpio_desc *pin;
	int rows;
	int lines;
	int tries;
};

void tftdrm_blanking_init(struct tftdrm_blanking *blanking, const struct tftdrm_panel *panel,
			  struct gpio_desc *pin);
void tftdrm_blanking_measure(struct tftdrm_blanking *blanking, ktime_t pulse, s32 period);

#endif
