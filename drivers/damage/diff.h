/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_DAMAGE_DIFF_H
#define TFTDRM_DAMAGE_DIFF_H

#include "damage/planner.h"

#define TFTDRM_DIFF_PLANS 3

/**
 * struct tftdrm_diff - room to work out one plan after another without allocating
 * @rules: set by the owner
 * @changes: what the next plan is for
 * @planner: builds each plan in turn
 * @taken: the index of the plan that was last taken, and may be on the wire
 * @plans: that, and for the next update one without a scroll and one with
 */
struct tftdrm_diff {
	struct tftdrm_plan_rules rules;
	struct tftdrm_changes changes;
	struct tftdrm_planner planner;
	int taken;
	struct tftdrm_plan plans[TFTDRM_DIFF_PLANS];
};

void tftdrm_diff_init(struct tftdrm_diff *diff, const struct tftdrm_frame *new,
		      const struct tftdrm_frame *old, u32 *marks);
void tftdrm_diff_forget(struct tftdrm_diff *diff);
struct tftdrm_plan *tftdrm_diff_plan(struct tftdrm_diff *diff, struct tftdrm_span damage,
				     bool new_scene);
void tftdrm_diff_take(struct tftdrm_diff *diff, const struct tftdrm_plan *plan);

#endif
