// SPDX-License-Identifier: GPL-2.0-only
/* Send an update's scroll and its windows, each when the pacer allows. */

#include "flush/flush.h"
#include "panel/panel.h"

static int add_part(struct tftdrm_panel *panel, const struct tftdrm_frame *frame,
		    const struct tftdrm_update *update, const struct tftdrm_part *part,
		    int *windows)
{
	struct drm_rect planned = { }, rest, window;

	while (tftdrm_plan_next_window(&update->plan, part, &planned)) {
		for (rest = planned; tftdrm_field_next_window(&update->field, &rest, &window);) {
			int ret = tftdrm_panel_add_window(panel, frame, &window);

			if (ret)
				return ret;
			++*windows;
		}
	}

	return 0;
}

/* Another device may have begun to hold each transfer up since the plan was made. */
static bool whole_frame_is_quicker(struct tftdrm_panel *panel, const struct tftdrm_pacer *pacer,
				   int parts_left)
{
	const struct tftdrm_cost cost = tftdrm_bus_cost(panel->bus);

	return cost.window_ns > pacer->late.window_ns &&
	       (s64)(parts_left - 1) * cost.window_ns >
	       (s64)tftdrm_rect_area(&panel->config->area) * cost.pixel_ns;
}

/*
 * The panel has been given the update's scroll. Returns the windows sent, the
 * first error, or -ECANCELED if the whole frame had better be sent instead.
 */
int tftdrm_send_update(struct tftdrm_panel *panel, const struct tftdrm_frame *frame,
		       const struct tftdrm_update *update, struct tftdrm_pacer *pacer)
{
	const struct tftdrm_part *part = update->plan.parts, *end = part + update->plan.count;
	int windows = 0, ret;

	ret = tftdrm_panel_prepare_scroll(panel);
	if (ret)
		return ret;

	tftdrm_sleep_until(tftdrm_pacer_schedule(pacer, &update->plan, update->scrolls,
						 panel->ram.scroll_shown_at, ktime_get()));
	ret = tftdrm_panel_send_scroll(panel);

	/* All parts that are due go together, since they may share transfers. */
	while (!ret && part < end) {
		tftdrm_sleep_until(tftdrm_pacer_part_time(pacer, part));
		tftdrm_panel_begin_windows(panel);
		do {
			if (whole_frame_is_quicker(panel, pacer, end - part))
				ret = -ECANCELED;
			else
				ret = add_part(panel, frame, update, part++, &windows);
		} while (!ret && part < end && tftdrm_pacer_part_time(pacer, part) <= ktime_get());
		ret = tftdrm_panel_end_windows(panel, ret);
	}

	return ret ?: windows;
}
