/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_FLUSH_SCAN_H
#define TFTDRM_FLUSH_SCAN_H

#include "flush/plan.h"

/* All times are in nanoseconds, counted from the TE pulse that begins a refresh. */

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

/**
 * struct tftdrm_wire_speed - how fast windows are sent, at best
 * @pixel: the time of one pixel
 * @window: the time that opening a window takes
 */
struct tftdrm_wire_speed {
	s32 pixel;
	s32 window;
};

s32 tftdrm_scan_clear_at(const struct tftdrm_scan *scan, const struct tftdrm_wire_speed *speed,
			 const struct tftdrm_window *window);
bool tftdrm_scan_fits(const struct tftdrm_scan *scan, const struct tftdrm_wire_speed *speed,
		      const struct tftdrm_plan *plan, s32 start, int slowdown_percent);

#endif
