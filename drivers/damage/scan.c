// SPDX-License-Identifier: GPL-2.0-only
/*
 * When to write, so that no refresh shows parts of two frames: every row after
 * one refresh has read it, and before the next one does. A scroll is sent during
 * the first of the two, and takes effect with the second (ST7789V datasheet, 37h).
 */

#include "damage/scan.h"

/* Covers the error in the measured period and in where the TE pulse lies. */
#define MARGIN_LINES 3

static s32 scan_reaches(const struct tftdrm_scan *scan, int y)
{
	return (scan->lead_lines + y) * scan->line;
}

/* When the scan is sure to have read so many rows. */
s32 tftdrm_scan_passes(const struct tftdrm_scan *scan, int rows)
{
	return scan_reaches(scan, rows + MARGIN_LINES);
}

/* Such a part is written from top to bottom, at an even pace. */
static bool is_plain(const struct tftdrm_part *part)
{
	return !part->marked_cost && !part->interlace;
}

/* The earliest start at which writing @part can never overtake the scan. */
s32 tftdrm_scan_clear_at(const struct tftdrm_scan *scan, const struct tftdrm_wire_speed *speed,
			 const struct tftdrm_part *part)
{
	const struct drm_rect *window = &part->window;
	s64 row = is_plain(part) ? (s64)drm_rect_width(window) * speed->pixel : 0;
	s32 start = tftdrm_scan_passes(scan, window->y1 + part->shift + 1);

	/* A wire that gains on the scan must give it a head start. */
	if (row < scan->line)
		start += (scan->line - (s32)row) * (drm_rect_height(window) - 1);

	return start;
}

/* The earliest start of @plan; with nothing to send, the refresh's end. */
s32 tftdrm_scan_begin_at(const struct tftdrm_scan *scan, const struct tftdrm_wire_speed *speed,
			 const struct tftdrm_plan *plan)
{
	if (plan->scrolls && !plan->scroll_at)
		return tftdrm_scan_passes(scan, plan->scroll_after);

	return plan->count ? tftdrm_scan_clear_at(scan, speed, &plan->parts[0]) : scan->period;
}

/**
 * tftdrm_scan_fits() - tell whether a plan would stay ahead of the next refresh
 * @scan: the scan
 * @speed: the wire
 * @plan: the parts, each held back until tftdrm_scan_clear_at()
 * @start: when the wire is free
 * @slowdown_percent: how much longer than @speed says to reckon with
 *
 * Return: true if every row is written before the next refresh reads it.
 */
bool tftdrm_scan_fits(const struct tftdrm_scan *scan, const struct tftdrm_wire_speed *speed,
		      const struct tftdrm_plan *plan, s32 start, int slowdown_percent)
{
	s32 pixel = speed->pixel + speed->pixel * slowdown_percent / 100;
	s64 now = start;

	for (int i = 0; i <= plan->count; i++) {
		const struct tftdrm_part *part = &plan->parts[i];
		s64 all, first_row;

		if (plan->scrolls && i == plan->scroll_at) {
			now = max_t(s64, now, tftdrm_scan_passes(scan, plan->scroll_after)) +
			      speed->window;
			if (now > scan->period - TFTDRM_SCROLL_LEAD_NS / 2)
				return false;
		}
		if (i == plan->count)
			break;

		all = (s64)tftdrm_part_pixels(part) * pixel;
		first_row = is_plain(part) ? (s64)drm_rect_width(&part->window) * pixel : all;
		now = max_t(s64, now, tftdrm_scan_clear_at(scan, speed, part)) + speed->window;
		if (now + first_row > scan->period + scan_reaches(scan, part->window.y1))
			return false;

		now += all;
		if (now > scan->period + scan_reaches(scan, part->window.y2 - 1))
			return false;
	}

	return true;
}
