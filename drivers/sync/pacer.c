// SPDX-License-Identifier: GPL-2.0-only
/*
 * When may a window go?
 *
 * If the scan can be followed: after one refresh has read its rows, and before the
 * next one does, so that none shows parts of two frames. A scroll is sent during
 * the first of the two, and takes effect with the second (ST7789V datasheet, 37h).
 *
 * Otherwise the vblank is not the panel's, so nothing is gained by rounding to it,
 * and an update goes as soon as the bus is free and the last scroll allows.
 */

#include <linux/math64.h>

#include "sync/pacer.h"

/* Covers the error in the measured period and in where the TE pulse lies. */
#define MARGIN_LINES	3
/* A scroll that missed its refresh would spoil the next, so it is sent this long before. */
#define SCROLL_LEAD_NS	500000

/* These count from the start of a refresh. */
static s32 scan_reaches(const struct tftdrm_scan *scan, int y)
{
	return (scan->lead_lines + y) * scan->line;
}

static s32 scan_has_read(const struct tftdrm_scan *scan, int rows)
{
	return scan_reaches(scan, rows + MARGIN_LINES);
}

/* The earliest start at which @part can never overtake the scan. */
static s32 earliest_start(const struct tftdrm_pacer *pacer, const struct tftdrm_part *part)
{
	const struct tftdrm_scan *scan = &pacer->scan;
	s64 row = part->sparse ? 0 : (s64)drm_rect_width(&part->rect) * pacer->early.pixel_ns;
	s32 start = scan_has_read(scan, part->rect.y1 + part->shift + 1);

	/* A bus that gains on the scan must give it a head start. */
	if (row < scan->line)
		start += (scan->line - (s32)row) * (drm_rect_height(&part->rect) - 1);

	return start;
}

/* By how much the rows stay ahead of the next refresh, if the bus is free from @now on. */
static s64 slack(const struct tftdrm_pacer *pacer, const struct tftdrm_plan *plan, bool scrolls,
		 const struct tftdrm_cost *cost, s64 now)
{
	const struct tftdrm_scan *scan = &pacer->scan;
	s64 next = scan->period - scan->uncertainty, least = next;

	if (scrolls) {
		now = max_t(s64, now, scan_has_read(scan, 0)) + cost->window_ns;
		least = next - SCROLL_LEAD_NS - now;
	}

	for (int i = 0; i < plan->count; i++) {
		const struct tftdrm_part *part = &plan->parts[i];
		s64 row = (s64)drm_rect_width(&part->rect) * cost->pixel_ns;
		s64 all = tftdrm_part_ns(part, cost);
		s64 first_row = part->sparse ? all : cost->window_ns + row;

		now = max_t(s64, now, earliest_start(pacer, part));
		least = min(least, next + scan_reaches(scan, part->rect.y1) - (now + first_row));
		now += all;
		least = min(least, next + scan_reaches(scan, part->rect.y2 - 1) - now);
	}

	return least;
}

/* The time that an update has to spare. If that is negative, it may tear. */
s64 tftdrm_pacer_slack(const struct tftdrm_pacer *pacer, const struct tftdrm_plan *plan,
		       bool scrolls)
{
	return slack(pacer, plan, scrolls, &pacer->late, 0);
}

/* When to take the next update on. There is one a refresh; the vblank sees to that for flips. */
s64 tftdrm_pacer_next_slot(struct tftdrm_pacer *pacer, bool flip, s64 now)
{
	if (pacer->scan.period)
		return now;

	pacer->slot = flip ? now : max(now, pacer->slot + pacer->period);

	return pacer->slot;
}

/* The refresh that is under way, unless it has had its update or is too far on; or the next. */
static s64 choose_refresh(const struct tftdrm_pacer *pacer, const struct tftdrm_plan *plan,
			  bool scrolls, s64 now)
{
	s32 period = pacer->scan.period, elapsed;
	s64 current_start;

	div_s64_rem(now - pacer->scan.start, period, &elapsed);
	current_start = now - elapsed;

	if (current_start > pacer->slot + period / 2 &&
	    slack(pacer, plan, scrolls, &pacer->late, elapsed) >=
	    min_t(s64, tftdrm_pacer_slack(pacer, plan, scrolls), 0))
		return current_start;

	return current_start + period;
}

/**
 * tftdrm_pacer_schedule() - give an update its time
 * @pacer: the pacer
 * @plan: its windows
 * @scrolls: it begins with a change of the scroll
 * @scroll_shown_at: by when the last such change is sure to have taken effect
 * @now: the time
 *
 * Return: when it may begin.
 */
s64 tftdrm_pacer_schedule(struct tftdrm_pacer *pacer, const struct tftdrm_plan *plan, bool scrolls,
			  s64 scroll_shown_at, s64 now)
{
	/* Waiting gains nothing for an update that will tear whenever it starts. */
	pacer->follows_scan = pacer->scan.period &&
			      slack(pacer, plan, scrolls, &pacer->early, 0) >= 0;
	if (pacer->follows_scan) {
		pacer->slot = choose_refresh(pacer, plan, scrolls, now);
		return scrolls ? pacer->slot + scan_has_read(&pacer->scan, 0) : now;
	}
	if (pacer->scan.period)
		pacer->slot = now;

	/*
	 * What is painted before the last scroll takes effect is seen a step out of place.
	 * Another scroll paints only the edges, and must keep up with the vblank. It just
	 * waits long enough that no refresh sees three.
	 */
	if (scrolls)
		pacer->slot = max(pacer->slot, scroll_shown_at - pacer->period / 4);
	else if (plan->count)
		pacer->slot = max(pacer->slot, scroll_shown_at);

	return pacer->slot;
}

/* When @part of the update that was last scheduled may be sent. */
s64 tftdrm_pacer_part_time(const struct tftdrm_pacer *pacer, const struct tftdrm_part *part)
{
	return pacer->slot + (pacer->follows_scan ? earliest_start(pacer, part) : 0);
}
