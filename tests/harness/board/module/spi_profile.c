// SPDX-License-Identifier: GPL-2.0-only
/* Reads an SPI host's profile, and decides by it how a transfer goes. */

#include <linux/math64.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "board.h"
#include "spi_profile.h"

#define SCALED_MOST	16

static const char * const divider_names[] = {
	[DIVIDER_EXACT] = "exact",
	[DIVIDER_EVEN] = "even",
	[DIVIDER_WHOLE] = "whole",
	[DIVIDER_SCALED] = "scaled",
};

int spi_profile_read(struct spi_profile *profile, struct device_node *node)
{
	const char *name = "";
	int divider;

	of_property_read_string(node, "divider", &name);
	divider = match_string(divider_names, ARRAY_SIZE(divider_names), name);
	if (divider < 0)
		return divider;

	*profile = (struct spi_profile) {
		.input_hz = node_cell(node, "input-hz", 0),
		.divider = divider,
		.fastest_hz = node_cell(node, "fastest-hz", 0),
		.reports_clock = of_property_read_bool(node, "reports-clock"),
		.word_mask = node_cell(node, "word-mask", 0),
		.max_transfer = node_cell(node, "max-transfer", 0),
		.cost_ns = node_cell(node, "cost-ns", 0),
		.dma_from = node_cell(node, "dma-from", 0),
		.dma_alignment = node_cell(node, "dma-alignment", 0),
		.polls_under_us = node_cell(node, "polls-under-us", 0),
		.polls_before_dma = of_property_read_bool(node, "polls-before-dma"),
		.pause_clocks = node_cell(node, "pause-clocks", 0),
		.dma_pause_clocks = node_cell(node, "dma-pause-clocks", 0),
		.polarity_at_setup = of_property_read_bool(node, "polarity-at-setup"),
		.polarity_before_cs = of_property_read_bool(node, "polarity-before-cs"),
		.polarity_after_cs = of_property_read_bool(node, "polarity-after-cs"),
	};

	return 0;
}

/* The fastest clock that the divider can make, and that is not above the one asked for. */
static u32 divided_hz(const struct spi_profile *profile, u32 asked_hz)
{
	u32 divisor, step = 1;

	if (profile->divider == DIVIDER_EXACT)
		return asked_hz;

	divisor = DIV_ROUND_UP(profile->input_hz, asked_hz);
	if (profile->divider == DIVIDER_EVEN)
		step = 2;
	while (profile->divider == DIVIDER_SCALED && divisor > SCALED_MOST * step)
		step *= 2;

	return profile->input_hz / round_up(divisor, step);
}

struct spi_plan spi_profile_plan(const struct spi_profile *profile, u32 asked_hz, u32 word_bits,
				 u32 length)
{
	u32 hz = divided_hz(profile, asked_hz);
	u64 clocks = (u64)(length / bytes_of_word(word_bits)) * (word_bits + profile->pause_clocks);
	bool brief = clocks * USEC_PER_SEC < (u64)profile->polls_under_us * hz;
	bool dma = profile->dma_from && length >= profile->dma_from &&
		   !(brief && profile->polls_before_dma);

	return (struct spi_plan) {
		.hz = hz,
		.pause_clocks = dma ? profile->dma_pause_clocks : profile->pause_clocks,
		.alignment = dma && profile->dma_alignment ? profile->dma_alignment : 1,
		.polled = brief && !dma,
	};
}
