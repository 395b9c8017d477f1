/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_DAMAGE_PLANNER_H
#define TFTDRM_DAMAGE_PLANNER_H

#include "damage/scan.h"

#define TFTDRM_MIN_BAND_ROWS 16
/* The bands, and what a scroll cuts from them. */
#define TFTDRM_MAX_SECTIONS (TFTDRM_MAX_ROWS / TFTDRM_MIN_BAND_ROWS + 16)

/**
 * struct tftdrm_plan_rules - what the wire and the panel ask of a plan
 * @window_cost: the pixels that opening a window counts as
 * @run_words: if not 0, windows are cheap: one takes the time of so many words,
 *	or twice that less one if it begins in another row than the last
 * @pair_words: the words of two pixels
 * @speed: the wire's
 * @band_rows: if not 0, no window crosses a multiple of this row, so that the
 *	plan runs down the glass as the scan does
 * @steady: @speed foretells the wire, and is no mere bound, so bands are joined again
 * @scan: what the plan will follow, unless its period is 0
 * @may_scroll: the controller's hardware scroll may be used
 * @interlace_ns: if not 0, an update that would take longer is interlaced
 */
struct tftdrm_plan_rules {
	int window_cost;
	int run_words;
	int pair_words;
	struct tftdrm_wire_speed speed;
	int band_rows;
	bool steady;
	struct tftdrm_scan scan;
	bool may_scroll;
	s32 interlace_ns;
};

/* A plan in the making. */
struct tftdrm_planner {
	const struct tftdrm_plan_rules *rules;
	struct tftdrm_plan *plan;
	int window_cost;
	int near;	/* changes this many pixels apart in a row count as one */
	int pixels;	/* that must be sent, whatever the windows */
	int section;
	int shift;
	int band_end;
	int waste[TFTDRM_MAX_PARTS];
	struct tftdrm_tally marked[TFTDRM_MAX_SECTIONS];
};

void tftdrm_planner_begin(struct tftdrm_planner *planner, struct tftdrm_plan *plan,
			  const struct tftdrm_plan_rules *rules, const struct tftdrm_frame *frame);
void tftdrm_planner_cut(struct tftdrm_planner *planner, int shift);
void tftdrm_planner_add_row(struct tftdrm_planner *planner, const struct tftdrm_row_pair *rows,
			    int cpp, int y, int start);
void tftdrm_planner_end(struct tftdrm_planner *planner);

void tftdrm_plan_join_bands(struct tftdrm_plan *plan, const struct tftdrm_plan_rules *rules);

#endif
