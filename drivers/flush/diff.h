/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_FLUSH_DIFF_H
#define TFTDRM_FLUSH_DIFF_H

#include "flush/plan.h"

/* The SSD1963's limit; the other controllers have fewer rows. */
#define TFTDRM_MAX_ROWS 480

/**
 * struct tftdrm_diff - room to work out one plan after another without allocating
 * @rules: set by the owner
 * @plans: one without a scroll and one with
 * @planner: builds each in turn
 * @first_change: for each row, the offset of its first differing byte
 * @changed_rows: the rows that differ
 * @changed_count: how many those are
 */
struct tftdrm_diff {
	struct tftdrm_plan_rules rules;
	struct tftdrm_plan plans[2];
	struct tftdrm_planner planner;
	u16 first_change[TFTDRM_MAX_ROWS];
	u16 changed_rows[TFTDRM_MAX_ROWS];
	int changed_count;
};

struct tftdrm_plan *tftdrm_diff_frames(struct tftdrm_diff *diff, const struct tftdrm_frame *new,
				       const struct tftdrm_frame *old, int y1, int y2);
void tftdrm_diff_apply(const struct tftdrm_plan *plan, const struct tftdrm_frame *new,
		       const struct tftdrm_frame *old);

#endif
