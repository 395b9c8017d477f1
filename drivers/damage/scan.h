/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_DAMAGE_SCAN_H
#define TFTDRM_DAMAGE_SCAN_H

#include "damage/plan.h"

/* All times are in nanoseconds, counted from the TE pulse that begins a refresh. */

/* A scroll that missed its refresh would spoil the next, so it is sent this long before. */
#define TFTDRM_SCROLL_LEAD_NS 1000000

/**
 * struct tftdrm_scan - how the controller reads its RAM out to the glass
 * @period: of a refresh
 * @line: the time of one row
 * @lead_lines: from the TE pulse to the frame's first row
 */
struct tftdrm_scan {
	s32 period;
	s32 line;
	int lead_lines;
};

s32 tftdrm_scan_passes(const struct tftdrm_scan *scan, int rows);
s32 tftdrm_scan_clear_at(const struct tftdrm_scan *scan, const struct tftdrm_wire_speed *speed,
			 const struct tftdrm_part *part);
s32 tftdrm_scan_begin_at(const struct tftdrm_scan *scan, const struct tftdrm_wire_speed *speed,
			 const struct tftdrm_plan *plan);
bool tftdrm_scan_fits(const struct tftdrm_scan *scan, const struct tftdrm_wire_speed *speed,
		      const struct tftdrm_plan *plan, s32 start, int slowdown_percent);

#endif
