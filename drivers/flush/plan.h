/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_FLUSH_PLAN_H
#define TFTDRM_FLUSH_PLAN_H

#include "flush/frame.h"

#define TFTDRM_MAX_WINDOWS 96

/**
 * struct tftdrm_plan - what to send to turn one frame into the next
 * @scroll: first move the picture up by this many rows, wrapping around
 * @count: then send this many windows,
 * @windows: which are ordered by their top rows and may overlap
 */
struct tftdrm_plan {
	int scroll;
	int count;
	struct tftdrm_window windows[TFTDRM_MAX_WINDOWS];
};

/**
 * struct tftdrm_plan_rules - what the wire and the panel ask of a plan
 * @window_cost: the pixels that could be sent in the time that opening a window takes
 * @band_rows: if not 0, no window crosses a multiple of this row, so that the
 *	plan runs down the glass as the scan does. A frame must have no more
 *	than TFTDRM_MAX_WINDOWS / 2 bands.
 * @may_scroll: the controller's hardware scroll may be used
 */
struct tftdrm_plan_rules {
	int window_cost;
	int band_rows;
	bool may_scroll;
};

/* A plan in the making. */
struct tftdrm_planner {
	const struct tftdrm_plan_rules *rules;
	struct tftdrm_plan *plan;
	int window_cost;
	int near;	/* changes this many pixels apart in a row count as one */
	int waste[TFTDRM_MAX_WINDOWS];
};

void tftdrm_planner_begin(struct tftdrm_planner *planner, struct tftdrm_plan *plan,
			  const struct tftdrm_plan_rules *rules);
void tftdrm_planner_add(struct tftdrm_planner *planner, int x1, int x2, int y);
void tftdrm_planner_end(struct tftdrm_planner *planner);

int tftdrm_plan_cost(const struct tftdrm_plan *plan, const struct tftdrm_plan_rules *rules);
void tftdrm_plan_join_bands(struct tftdrm_plan *plan, const struct tftdrm_plan_rules *rules);

#endif
