/* SPDX-License-Identifier: GPL-2.0-only */
/* Apart from sync.h, since it also builds in user space. All times are in nanoseconds. */
#ifndef TFTDRM_SYNC_PACER_H
#define TFTDRM_SYNC_PACER_H

#include "damage/damage.h"

/**
 * struct tftdrm_scan - how the controller reads a frame out of its RAM
 * @start: when a recent refresh began, with its blanking,
 * @uncertainty: or up to this much earlier
 * @period: of a refresh, or 0 if the scan cannot be followed
 * @line: the time of one row
 * @lead_lines: from the start of a refresh to the frame's first row
 */
struct tftdrm_scan {
	s64 start;
	s32 uncertainty;
	s32 period;
	s32 line;
	int lead_lines;
};

/**
 * struct tftdrm_pacer - decides when an update, and each part of it, may be sent
 * @period: of a refresh, as the registers have it
 * @scan: as last found
 * @early: the bus at its fastest, at which it must not overtake the scan
 * @late: and at its slowest, at which the next refresh must not overtake it
 * @slot: when the last update was let go, or the refresh that it follows began
 * @follows_scan: whether it follows one
 *
 * The owner sets the first four.
 */
struct tftdrm_pacer {
	s32 period;
	struct tftdrm_scan scan;
	struct tftdrm_cost early;
	struct tftdrm_cost late;
	s64 slot;
	bool follows_scan;
};

s64 tftdrm_pacer_slack(const struct tftdrm_pacer *pacer, const struct tftdrm_plan *plan,
		       bool scrolls);
s64 tftdrm_pacer_next_slot(struct tftdrm_pacer *pacer, bool flip, s64 now);
s64 tftdrm_pacer_schedule(struct tftdrm_pacer *pacer, const struct tftdrm_plan *plan, bool scrolls,
			  s64 scroll_shown_at, s64 now);
s64 tftdrm_pacer_part_time(const struct tftdrm_pacer *pacer, const struct tftdrm_part *part);

#endif
