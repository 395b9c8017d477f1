// SPDX-License-Identifier: GPL-2.0-only
/* What plans must reckon with, from what the bus has measured. */

#include <linux/math64.h>

#include "flush/rules.h"

#define CPU_WINDOW_COST		480	/* pixels */
#define MOST_SURCHARGE		6
/* Going below this doubles the windows again, and saves hardly any time. */
#define LEAST_SURCHARGE		2
/* So many updates in a row, of two refreshes or more each, make motion that the wire holds up. */
#define SLOW_UPDATES		2
/* More windows win little from a plan that covers this much of the frame. */
#define DENSE_PERCENT		80

/* Windows that are dearer are too few to be worth marking. */
#define MOST_RUN_WORDS		32

#define INTERLACE_PERIODS	2

/* To take the wire for slower than it is would let it overtake the scan. */
struct tftdrm_wire_speed tftdrm_best_speed(const struct tftdrm_panel *panel)
{
	struct tftdrm_bus_cost cost = tftdrm_bus_min_cost(panel->ctrl.bus);

	return (struct tftdrm_wire_speed){ .pixel = cost.pixel_ns, .window = cost.window_ns };
}

/*
 * A window's transfers cost the CPU the same however slow the wire is. So on a
 * slow wire, windows count as dearer than their time, until the wire holds motion
 * up. With TE, only the time matters: it decides what can be shown without tearing.
 */
static int window_cost(const struct tftdrm_panel *panel, int slow_updates)
{
	const struct tftdrm_bus *bus = panel->ctrl.bus;
	struct tftdrm_bus_cost cost = tftdrm_bus_cost(bus);
	int on_wire = cost.window_ns / cost.pixel_ns;

	if (!READ_ONCE(bus->offloaded) || panel->has_te)
		return on_wire;

	return clamp(CPU_WINDOW_COST, on_wire,
		     on_wire * (slow_updates < SLOW_UPDATES ? MOST_SURCHARGE : LEAST_SURCHARGE));
}

/* The count of slow updates in a row, after @plan. Once it tells, only a quick one ends it. */
int tftdrm_count_slow_updates(const struct tftdrm_panel *panel, const struct tftdrm_plan *plan,
			      int before)
{
	const struct tftdrm_bus *bus = panel->ctrl.bus;
	int pixels = tftdrm_plan_cost(plan, 0);
	u64 ps = (u64)pixels * tftdrm_bus_cost(bus).pixel_ns * PSEC_PER_NSEC;
	u64 period_ps = (u64)tftdrm_panel_period_ns(panel) * PSEC_PER_NSEC;

	if (pixels * 100 > tftdrm_window_area(&panel->area) * DENSE_PERCENT)
		return 0;
	if (before == SLOW_UPDATES)
		return ps < period_ps / 2 ? 0 : before;

	return ps < 2 * period_ps ? 0 : before + 1;
}

/* All but the scan, which the pacer knows. */
struct tftdrm_plan_rules tftdrm_plan_rules(const struct tftdrm_panel *panel, int slow_updates)
{
	const struct tftdrm_bus *bus = panel->ctrl.bus;
	struct tftdrm_bus_cost cost = tftdrm_bus_cost(bus);
	u32 run_words = tftdrm_bus_has_cheap_windows(bus) ?
			DIV_ROUND_CLOSEST(cost.run_ns * panel->pair_words, 2 * cost.pixel_ns) : 0;
	u32 period = tftdrm_panel_period_ns(panel);

	return (struct tftdrm_plan_rules){
		.window_cost = window_cost(panel, slow_updates),
		.run_words = run_words <= MOST_RUN_WORDS ? run_words : 0,
		.pair_words = panel->pair_words,
		.speed = tftdrm_best_speed(panel),
		.band_rows = panel->has_te ? TFTDRM_MIN_BAND_ROWS : 0,
		.steady = bus->constant_rate,
		.may_scroll = panel->can_scroll,
		.interlace_ns = panel->interlace ? INTERLACE_PERIODS * period : 0,
	};
}
