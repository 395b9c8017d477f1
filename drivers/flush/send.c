// SPDX-License-Identifier: GPL-2.0-only
/* Send a plan's windows and its scroll, each when the scan allows. */

#include "flush/send.h"
#include "panel/scroll.h"
#include "panel/sleep.h"
#include "panel/window.h"

/* From when on a part can be written without overtaking the scan. */
static ktime_t part_time(const struct tftdrm_sending *sending, int index)
{
	const struct tftdrm_timetable *table = sending->timetable;

	if (!table->refresh)
		return 0;

	return ktime_add_ns(table->refresh, tftdrm_scan_clear_at(&table->scan, &table->speed,
								 &sending->plan->parts[index]));
}

/* Send the next parts, up to the one before @end, with nothing between their windows. */
static int send_together(struct tftdrm_sending *sending, int end)
{
	const struct tftdrm_plan *plan = sending->plan;
	int windows = 0, ret = 0;

	tftdrm_panel_begin_windows(sending->panel);
	for (int i = sending->parts; i < end && !ret; i++) {
		const struct tftdrm_part *part = &plan->parts[i];
		struct drm_rect window;

		for (bool more = tftdrm_plan_first_window(plan, part, &window); more && !ret;
		     more = tftdrm_plan_next_window(plan, part, &window)) {
			ret = tftdrm_panel_add_window(sending->panel, sending->frame, &window);
			windows++;
		}
	}
	ret = tftdrm_panel_end_windows(sending->panel, ret);
	if (ret)
		return ret;

	sending->parts = end;
	sending->windows += windows;

	return 0;
}

static int send_parts(struct tftdrm_sending *sending, int end)
{
	/* Elsewhere it gains nothing, and a failure would lose more. */
	bool gather = sending->panel->ctrl.bus->batches;
	int ret = 0;

	while (sending->parts < end && !ret) {
		int next = sending->parts + 1;

		tftdrm_sleep_until(part_time(sending, sending->parts));
		while (gather && next < end && !ktime_after(part_time(sending, next), ktime_get()))
			next++;

		ret = send_together(sending, next);
	}

	return ret;
}

static int send_scroll(struct tftdrm_sending *sending)
{
	const struct tftdrm_timetable *table = sending->timetable;
	int after = sending->plan->scroll_after;
	int ret;

	if (table->refresh)
		tftdrm_sleep_until(table->refresh + tftdrm_scan_passes(&table->scan, after));
	ret = tftdrm_panel_send_scroll(sending->panel);

	/* Until the next refresh begins, the still rows are shown from their old place. */
	if (!ret && sending->plan->scroll_settles)
		tftdrm_sleep_until(sending->panel->ring_shown_at);

	return ret;
}

/* The panel has been given the plan's ring. Stops at the first failure. */
int tftdrm_send_plan(struct tftdrm_sending *sending)
{
	const struct tftdrm_plan *plan = sending->plan;
	int ret;

	if (plan->scrolls) {
		ret = send_parts(sending, plan->scroll_at);
		if (ret)
			return ret;

		ret = send_scroll(sending);
		if (ret)
			return ret;
	}

	return send_parts(sending, plan->count);
}
