// SPDX-License-Identifier: GPL-2.0-only
/*
 * When to write, so that no refresh shows parts of two frames: every row after
 * one refresh has read it, and before the next one does.
 */

#include "flush/scan.h"

/* Covers the error in the measured period and in where the TE pulse lies. */
#define MARGIN_LINES 3

static s32 scan_reaches(const struct tftdrm_scan *scan, int y)
{
	return (scan->lead_lines + y) * scan->line;
}

/* The earliest start at which writing @window can never overtake the scan. */
s32 tftdrm_scan_clear_at(const struct tftdrm_scan *scan, const struct tftdrm_wire_speed *speed,
			 const struct tftdrm_window *window)
{
	s64 row = (s64)tftdrm_window_width(window) * speed->pixel;
	s32 start = scan_reaches(scan, window->y1 + 1 + MARGIN_LINES);

	/* A wire that gains on the scan must give it a head start. */
	if (row < scan->line)
		start += (scan->line - (s32)row) * (tftdrm_window_height(window) - 1);

	return start;
}

/**
 * tftdrm_scan_fits() - tell whether a plan would stay ahead of the next refresh
 * @scan: the scan
 * @speed: the wire
 * @plan: the windows, each held back until tftdrm_scan_clear_at()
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

	for (int i = 0; i < plan->count; i++) {
		const struct tftdrm_window *window = &plan->windows[i];
		s64 row = (s64)tftdrm_window_width(window) * pixel;
		s64 clear = tftdrm_scan_clear_at(scan, speed, window);

		now = max(now, clear) + speed->window;
		if (now + row > scan->period + scan_reaches(scan, window->y1))
			return false;

		now += row * tftdrm_window_height(window);
		if (now > scan->period + scan_reaches(scan, window->y2 - 1))
			return false;
	}

	return true;
}
