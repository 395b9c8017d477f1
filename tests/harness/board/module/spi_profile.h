/* SPDX-License-Identifier: GPL-2.0-only */
/* How one kind of SPI host clocks and feeds a transfer. profiles.py has the values. */
#ifndef BOARD_SPI_PROFILE_H
#define BOARD_SPI_PROFILE_H

#include <linux/of.h>

enum divider {
	DIVIDER_EXACT,		/* reaches any clock */
	DIVIDER_EVEN,
	DIVIDER_WHOLE,
	DIVIDER_SCALED,		/* 1 to 16, times a power of two */
};

struct spi_profile {
	u32 input_hz;
	enum divider divider;
	u32 fastest_hz;
	bool reports_clock;
	u32 word_mask;
	u32 max_transfer;
	u32 cost_ns;
	u32 dma_from;
	u32 dma_alignment;
	u32 polls_under_us;
	bool polls_before_dma;
	u32 pause_clocks;
	u32 dma_pause_clocks;
	bool polarity_at_setup;
	bool polarity_before_cs;
	bool polarity_after_cs;
};

/* What the host decides for a transfer, trusting that its input clock is the nominal one. */
struct spi_plan {
	u32 hz;
	u32 pause_clocks;
	u32 alignment;
	bool polled;
};

int spi_profile_read(struct spi_profile *profile, struct device_node *node);
struct spi_plan spi_profile_plan(const struct spi_profile *profile, u32 asked_hz, u32 word_bits,
				 u32 length);

#endif
