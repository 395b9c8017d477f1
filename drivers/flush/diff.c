// SPDX-License-Identifier: GPL-2.0-only
/* From two frames to the plan that turns one into the other. */

#include <linux/string.h>

#include "flush/compare.h"
#include "flush/diff.h"
#include "flush/scroll.h"

/* Division by a variable is a library call on 32-bit ARM. */
static unsigned int bytes_to_pixels(unsigned int bytes, int cpp)
{
	return cpp == 3 ? bytes / 3 : bytes >> (cpp - 1);
}

/* Give the planner the changes of row @y, the first at @start. Returns the pixels they span. */
static int plan_row(struct tftdrm_planner *planner, const struct tftdrm_row_pair *rows, int cpp,
		    int y, int start)
{
	int gap = max(planner->near * cpp, TFTDRM_ROW_ALIGN);
	int pixels = 0;

	while (start < rows->pitch) {
		int end = tftdrm_change_end(rows, start, gap);
		int x1 = (int)bytes_to_pixels(start, cpp);
		int x2 = (int)bytes_to_pixels(end - 1, cpp) + 1;

		tftdrm_planner_add(planner, x1, x2, y);
		pixels += x2 - x1;
		start = tftdrm_change_start(rows, end);
	}

	return pixels;
}

static struct tftdrm_plan *plan_scrolled(struct tftdrm_diff *diff, const struct tftdrm_frame *new,
					 const struct tftdrm_frame *old)
{
	struct tftdrm_plan *plan = &diff->plans[1];
	int scroll;

	/* A small thing that moves up a plain background is not worth shaking the rest. */
	if (!diff->rules.may_scroll || diff->changed_count <= new->height / 4)
		return NULL;

	scroll = tftdrm_guess_scroll(new, old, diff->changed_rows, diff->changed_count);
	if (!scroll)
		return NULL;

	tftdrm_planner_begin(&diff->planner, plan, &diff->rules);
	for (int y = 0; y < new->height; y++) {
		int old_y = tftdrm_scrolled_row(y, scroll, new->height);
		struct tftdrm_row_pair rows = tftdrm_row_pair(new, y, old, old_y);

		plan_row(&diff->planner, &rows, new->cpp, y, tftdrm_change_start(&rows, 0));
	}
	tftdrm_planner_end(&diff->planner);
	plan->scroll = scroll;

	return plan;
}

/**
 * tftdrm_diff_frames() - plan an update
 * @diff: the work area
 * @new: the frame to show
 * @old: the frame on the panel
 * @y1: the first row that may differ
 * @y2: the row after the last that may
 *
 * Return: a plan, which lives in @diff until the next call.
 */
struct tftdrm_plan *tftdrm_diff_frames(struct tftdrm_diff *diff, const struct tftdrm_frame *new,
				       const struct tftdrm_frame *old, int y1, int y2)
{
	struct tftdrm_plan *plain = &diff->plans[0], *scrolled;
	int limit = 0, pixels = 0;

	diff->changed_count = 0;
	for (int y = y1; y < y2; y++) {
		struct tftdrm_row_pair rows = tftdrm_row_pair(new, y, old, y);

		diff->first_change[y] = tftdrm_change_start(&rows, 0);
		if (diff->first_change[y] < rows.pitch)
			diff->changed_rows[diff->changed_count++] = y;
	}

	/* A scroll jolts what did not move until that is redrawn, so it must win clearly. */
	scrolled = plan_scrolled(diff, new, old);
	if (scrolled)
		limit = tftdrm_plan_cost(scrolled, &diff->rules) * 2;

	tftdrm_planner_begin(&diff->planner, plain, &diff->rules);
	for (int i = 0; i < diff->changed_count; i++) {
		int y = diff->changed_rows[i];
		struct tftdrm_row_pair rows = tftdrm_row_pair(new, y, old, y);

		pixels += plan_row(&diff->planner, &rows, new->cpp, y, diff->first_change[y]);
		if (scrolled && pixels > limit)
			return scrolled;
	}
	tftdrm_planner_end(&diff->planner);

	return scrolled && tftdrm_plan_cost(plain, &diff->rules) > limit ? scrolled : plain;
}

/* Make @old equal to @new, given the plan that was made from them. */
void tftdrm_diff_apply(const struct tftdrm_plan *plan, const struct tftdrm_frame *new,
		       const struct tftdrm_frame *old)
{
	if (plan->scroll) {
		memcpy(old->pixels, new->pixels, (size_t)new->pitch * new->height);
		return;
	}

	for (int i = 0; i < plan->count; i++) {
		const struct tftdrm_window *window = &plan->windows[i];
		size_t bytes = (size_t)tftdrm_window_width(window) * new->cpp;

		for (int y = window->y1; y < window->y2; y++)
			memcpy(tftdrm_frame_at(old, window->x1, y),
			       tftdrm_frame_at(new, window->x1, y), bytes);
	}
}
