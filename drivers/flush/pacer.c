// SPDX-License-Identifier: GPL-2.0-only
/*
 * Pace updates: at most one for each refresh, and with TE, behind the scan.
 *
 * Without TE the vblank is not the glass's, so nothing is gained by rounding to
 * it. An update goes as soon as the wire is free.
 */

#include <linux/math64.h>

#include "flush/pacer.h"
#include "flush/rules.h"
#include "panel/sleep.h"

/* Allowed for gaps between transfers before trusting a late start to keep ahead of the scan. */
#define LATE_START_SLOWDOWN_PERCENT 20

void tftdrm_pacer_init(struct tftdrm_pacer *pacer, struct tftdrm_panel *panel,
		       struct tftdrm_sync *sync)
{
	pacer->panel = panel;
	pacer->sync = sync;
}

/**
 * tftdrm_pacer_wait() - wait until an update may be taken on
 * @pacer: the pacer
 * @showing: the panel is running, so that TE can be followed
 * @flip: the update is a flip, which the vblank has paced already
 */
void tftdrm_pacer_wait(struct tftdrm_pacer *pacer, bool showing, bool flip)
{
	ktime_t slot = ktime_add_ns(pacer->slot, tftdrm_panel_period_ns(pacer->panel));

	pacer->pulsing = showing && tftdrm_sync_find_refresh(pacer->sync, &pacer->refresh);
	if (pacer->pulsing)
		return;

	pacer->slot = flip ? ktime_get() : max(slot, ktime_get());
	tftdrm_sleep_until(pacer->slot);
}

/* The scan that the update which was waited for can follow; its period is 0 if there is none. */
struct tftdrm_scan tftdrm_pacer_scan(const struct tftdrm_pacer *pacer)
{
	int lines;

	if (!pacer->pulsing)
		return (struct tftdrm_scan){ };

	/* TE rises with the blanking. In doubt, this refresh is late and the next is early. */
	lines = pacer->refresh.lines;

	return (struct tftdrm_scan){
		.period = pacer->refresh.period_ns - pacer->refresh.uncertainty_ns,
		.line = pacer->refresh.period_ns / lines,
		.lead_lines = lines - pacer->panel->ram_height + pacer->panel->area.y1,
	};
}

/* Whether the refresh that began @elapsed ns ago is as good to follow as the next. */
static bool can_start_late(const struct tftdrm_pacer *pacer, const struct tftdrm_timetable *table,
			   const struct tftdrm_plan *plan, s32 elapsed)
{
	if (elapsed <= tftdrm_scan_begin_at(&table->scan, &table->speed, plan))
		return true;

	return pacer->panel->ctrl.bus->constant_rate &&
	       tftdrm_scan_fits(&table->scan, &table->speed, plan, elapsed,
				LATE_START_SLOWDOWN_PERCENT);
}

static ktime_t choose_refresh(const struct tftdrm_pacer *pacer,
			      const struct tftdrm_timetable *table, const struct tftdrm_plan *plan)
{
	s32 period = pacer->refresh.period_ns;
	ktime_t now = ktime_get();
	ktime_t current_refresh;
	u32 elapsed;

	div_u64_rem(ktime_to_ns(ktime_sub(now, pacer->refresh.start)), period, &elapsed);
	current_refresh = ktime_sub_ns(now, elapsed);

	if (ktime_after(current_refresh, ktime_add_ns(pacer->slot, period / 2)) &&
	    can_start_late(pacer, table, plan, elapsed))
		return current_refresh;

	return ktime_add_ns(current_refresh, period);
}

/* Decide which refresh the update that was waited for follows, if any. */
struct tftdrm_timetable tftdrm_pacer_schedule(struct tftdrm_pacer *pacer,
					      const struct tftdrm_plan *plan)
{
	struct tftdrm_timetable table = { };

	if (!pacer->pulsing)
		return table;

	table.scan = tftdrm_pacer_scan(pacer);
	table.speed = tftdrm_best_speed(pacer->panel);

	/* Waiting gains nothing for an update that will tear whenever it starts. */
	if (tftdrm_scan_fits(&table.scan, &table.speed, plan, 0, -10))
		table.refresh = choose_refresh(pacer, &table, plan);
	pacer->slot = table.refresh ?: ktime_get();

	return table;
}
