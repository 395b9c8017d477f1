// SPDX-License-Identifier: GPL-2.0-only
/*
 * The pixel clock that a Raspberry Pi 0 to 4 makes when it is asked for a rate.
 *
 * It divides its crystal or PLLD, whichever comes nearer, by less than 16. A
 * fractional divisor mixes cycles of the two whole ones around it, and from the
 * crystal those lie far apart. The clock framework reports only their average.
 *
 * A Pi 5 tunes a PLL of its own to a whole multiple of the rate, so all its cycles
 * are alike. Other SoCs are taken to do as well.
 */

#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/of.h>
#include <linux/time64.h>

#include "dpi/dpi.h"

#define DIVISOR_ONE	256
#define DIVISOR_MAX	(16 * DIVISOR_ONE - 1)

static const struct soc {
	const char *compatible;
	u32 crystal_hz;
	u32 pll_hz;
} socs[] = {
	{ "brcm,bcm2835", 19200000, 500000000 },
	{ "brcm,bcm2836", 19200000, 500000000 },
	{ "brcm,bcm2837", 19200000, 500000000 },
	{ "brcm,bcm2711", 54000000, 750000000 },
};

static struct tftdrm_pixel_clock divide(u32 parent_hz, u32 hz)
{
	u64 scaled_hz = (u64)parent_hz * DIVISOR_ONE;
	u32 divisor = clamp_t(u64, div_u64(scaled_hz, hz), DIVISOR_ONE, DIVISOR_MAX);

	return (struct tftdrm_pixel_clock){
		.hz = div_u64(scaled_hz, divisor),
		.shortest_ps = div_u64(PSEC_PER_SEC * (divisor / DIVISOR_ONE), parent_hz),
		.longest_ps = div_u64(PSEC_PER_SEC * DIV_ROUND_UP(divisor, DIVISOR_ONE), parent_hz),
	};
}

static u32 distance(u32 a, u32 b)
{
	return max(a, b) - min(a, b);
}

struct tftdrm_pixel_clock tftdrm_soc_pixel_clock(u32 hz)
{
	for (const struct soc *soc = socs; soc < socs + ARRAY_SIZE(socs); soc++) {
		struct tftdrm_pixel_clock crystal, pll;

		if (!of_machine_is_compatible(soc->compatible))
			continue;

		crystal = divide(soc->crystal_hz, hz);
		pll = divide(soc->pll_hz, hz);

		return distance(pll.hz, hz) < distance(crystal.hz, hz) ? pll : crystal;
	}

	return divide(hz, hz);
}
