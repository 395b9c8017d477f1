// SPDX-License-Identifier: GPL-2.0-only
/* The SMI's clock: a Pi 3's PLL or crystal, through a divider that changes only while gated. */

#include <linux/math64.h>

#include "smi.h"

#define PLL_HZ			500000000
#define CRYSTAL_HZ		19200000
#define FRACTION_BITS		8
#define LEAST_DIVISOR		BIT(FRACTION_BITS)
#define GREATEST_DIVISOR	(BIT(4 + FRACTION_BITS) - 1)

static struct smi *to_smi(struct clk_hw *clock)
{
	return container_of(clock, struct smi, clock);
}

static unsigned long divided(u64 source_hz, unsigned long wanted_hz)
{
	u64 scaled = source_hz << FRACTION_BITS;

	return div_u64(scaled, clamp_t(u64, DIV_ROUND_UP_ULL(scaled, wanted_hz ?: 1),
				       LEAST_DIVISOR, GREATEST_DIVISOR));
}

static int smi_clock_determine_rate(struct clk_hw *clock, struct clk_rate_request *request)
{
	unsigned long hz = divided(PLL_HZ, request->rate);

	request->rate = hz <= request->rate ? hz : divided(CRYSTAL_HZ, request->rate);

	return 0;
}

static int smi_clock_set_rate(struct clk_hw *clock, unsigned long hz, unsigned long parent_hz)
{
	to_smi(clock)->clock_hz = hz;

	return 0;
}

static unsigned long smi_clock_recalc_rate(struct clk_hw *clock, unsigned long parent_hz)
{
	return to_smi(clock)->clock_hz;
}

static int smi_clock_prepare(struct clk_hw *clock)
{
	to_smi(clock)->clock_runs = true;

	return 0;
}

static void smi_clock_unprepare(struct clk_hw *clock)
{
	struct smi *smi = to_smi(clock);

	if (smi->cs & CS_ACTIVE || smi->direct_active)
		misuse(smi->node, "the clock is gated before the transfer is done");
	smi->clock_runs = false;
}

static const struct clk_ops smi_clock_ops = {
	.prepare = smi_clock_prepare,
	.unprepare = smi_clock_unprepare,
	.determine_rate = smi_clock_determine_rate,
	.set_rate = smi_clock_set_rate,
	.recalc_rate = smi_clock_recalc_rate,
};

int smi_clock_register(struct smi *smi, struct device *dev)
{
	struct clk_init_data init = {
		.name = dev_name(dev), .ops = &smi_clock_ops, .flags = CLK_SET_RATE_GATE,
	};

	/* A rate that no driver asks for, and at which every strobe is too short. */
	smi->clock_hz = PLL_HZ;
	smi->clock.init = &init;

	return devm_clk_hw_register(dev, &smi->clock) ?:
	       devm_of_clk_add_hw_provider(dev, of_clk_hw_simple_get, &smi->clock);
}
