// SPDX-License-Identifier: GPL-2.0-only
/*
 * Pace updates: at most one for each refresh, and with TE, behind the scan.
 *
 * Without TE there is no grid of vblanks to round to. An update goes as soon as
 * the wire is free and a refresh period has passed since the one before.
 */

#include <linux/math64.h>

#include "panel/sleep.h"
#include "update/pacer.h"

/* Allowed for gaps between transfers before trusting a late start to keep ahead of the scan. */
#define LATE_START_SLOWDOWN_PERCENT 20

#define CPU_WINDOW_COST	480	/* pixels */
#define MOST_SURCHARGE	4

static u64 pixel_ps(const struct tftdrm_panel *panel)
{
	int words = tftdrm_words_per_pair(panel->packing, tftdrm_depth_cpp(panel->depth));

	return (u64)panel->ctrl.bus->word_ps * words / 2;
}

/*
 * A window's transfers cost the CPU the same however slow the wire is. So on a
 * slow wire, windows count as dearer than their time, within reason. With TE,
 * only the time matters, since it decides what can be shown without tearing.
 */
static int window_cost(const struct tftdrm_panel *panel)
{
	const struct tftdrm_bus *bus = panel->ctrl.bus;
	int on_wire = div64_u64((u64)bus->window_ns * 1000, pixel_ps(panel));

	if (!bus->offloaded || panel->has_te)
		return on_wire;

	return clamp(CPU_WINDOW_COST, on_wire, on_wire * MOST_SURCHARGE);
}

/* What plans for this panel must reckon with. */
struct tftdrm_plan_rules tftdrm_pacer_rules(const struct tftdrm_panel *panel)
{
	return (struct tftdrm_plan_rules){
		.window_cost = window_cost(panel),
		.band_rows = panel->has_te ? TFTDRM_BAND_ROWS : 0,
		.may_scroll = panel->can_scroll,
	};
}

static void wait_for_slot(struct tftdrm_pacer *pacer)
{
	ktime_t slot = ktime_add_ns(pacer->slot, tftdrm_panel_period_ns(pacer->panel));

	pacer->slot = max(slot, ktime_get());
	tftdrm_sleep_until(slot);
}

/* Whether the refresh that began @elapsed ns ago is as good to follow as the next. */
static bool can_start_late(const struct tftdrm_pacer *pacer, const struct tftdrm_plan *plan,
			   s32 elapsed)
{
	if (!plan->count ||
	    elapsed <= tftdrm_scan_clear_at(&pacer->scan, &pacer->speed, &plan->windows[0]))
		return true;

	return pacer->panel->ctrl.bus->rate_known &&
	       tftdrm_scan_fits(&pacer->scan, &pacer->speed, plan, elapsed,
				LATE_START_SLOWDOWN_PERCENT);
}

static void choose_refresh(struct tftdrm_pacer *pacer, const struct tftdrm_plan *plan,
			   ktime_t pulse)
{
	s32 period = pacer->scan.period;
	ktime_t now = ktime_get();
	ktime_t current_refresh;
	u32 elapsed;

	div_u64_rem(ktime_to_ns(ktime_sub(now, pulse)), period, &elapsed);
	current_refresh = ktime_sub_ns(now, elapsed);

	if (ktime_after(current_refresh, ktime_add_ns(pacer->slot, period / 2)) &&
	    can_start_late(pacer, plan, elapsed))
		pacer->slot = current_refresh;
	else
		pacer->slot = ktime_add_ns(current_refresh, period);
}

/**
 * tftdrm_pacer_begin() - wait until an update may be taken on
 * @pacer: the pacer
 * @plan: the update, whose bands may be joined
 * @use_te: vblank is enabled, so TE can be followed
 *
 * Return: whether TE pulses are arriving.
 */
bool tftdrm_pacer_begin(struct tftdrm_pacer *pacer, struct tftdrm_plan *plan, bool use_te)
{
	const struct tftdrm_panel *panel = pacer->panel;
	struct tftdrm_plan_rules rules = tftdrm_pacer_rules(panel);
	struct tftdrm_scan *scan = &pacer->scan;
	ktime_t pulse;
	bool pulsing = use_te && tftdrm_te_last_pulse(pacer->te, &pulse, &scan->period);

	/* A bus of unknown speed keeps its bands, and waits for the scan at each. */
	if (rules.band_rows && (panel->ctrl.bus->rate_known || !pulsing))
		tftdrm_plan_join_bands(plan, &rules);

	pacer->following = pulsing;
	if (pulsing) {
		/* TE rises as the blanking begins. */
		scan->line = scan->period / panel->timing.vtotal;
		scan->lead_lines = panel->timing.vtotal - panel->ram_height + panel->area.y1;
		pacer->speed.pixel = div_u64(pixel_ps(panel), 1000);
		pacer->speed.window = panel->ctrl.bus->window_ns / 2;

		/* Waiting gains nothing for an update that will tear whenever it starts. */
		pacer->following = tftdrm_scan_fits(scan, &pacer->speed, plan, 0, -10);
	}

	if (pacer->following)
		choose_refresh(pacer, plan, pulse);
	else
		wait_for_slot(pacer);

	return pulsing;
}

/* Wait until @window, of the plan last begun, can be written without overtaking the scan. */
void tftdrm_pacer_hold(struct tftdrm_pacer *pacer, const struct tftdrm_window *window)
{
	if (pacer->following)
		tftdrm_sleep_until(ktime_add_ns(pacer->slot,
						tftdrm_scan_clear_at(&pacer->scan, &pacer->speed,
								     window)));
}
