// SPDX-License-Identifier: GPL-2.0-only
/* Read a plan: its cost, its windows, and what it makes of the panel's picture. */

#include <linux/string.h>

#include "damage/plan.h"

/* The time that @plan takes on the wire, in pixels. */
int tftdrm_plan_cost(const struct tftdrm_plan *plan, int window_cost)
{
	int cost = plan->scrolls ? window_cost : 0;

	for (int i = 0; i < plan->count; i++)
		cost += tftdrm_part_pixels(&plan->parts[i]) + window_cost;

	return cost;
}

/* Narrow the range from @start to @end to the first stripe that @plan sends, if any. */
static bool find_stripe(const struct tftdrm_plan *plan, int *start, int *end)
{
	int at = *start & -plan->stripe;

	if (!(at & plan->stripe) != !plan->parity)
		at += plan->stripe;
	*start = max(*start, at);
	*end = min(*end, at + plan->stripe);

	return *start < *end;
}

/* The first window within @line that @part sends, as if it had no marks. */
static bool find_line(const struct tftdrm_plan *plan, const struct tftdrm_part *part,
		      struct drm_rect *line)
{
	if (part->interlace == TFTDRM_ALTERNATE_ROWS)
		return find_stripe(plan, &line->y1, &line->y2);

	return !part->interlace || find_stripe(plan, &line->x1, &line->x2);
}

static bool first_line(const struct tftdrm_plan *plan, const struct tftdrm_part *part,
		       struct drm_rect *line)
{
	*line = part->window;

	return find_line(plan, part, line);
}

static bool next_line(const struct tftdrm_plan *plan, const struct tftdrm_part *part,
		      struct drm_rect *line)
{
	if (part->interlace == TFTDRM_ALTERNATE_ROWS) {
		line->y1 = line->y2;
		line->y2 = part->window.y2;
	} else {
		line->x1 = line->x2;
		line->x2 = part->window.x2;
	}

	return part->interlace && find_line(plan, part, line);
}

/* Replace @window with the next of @part, if there is one. A part can be gone through once. */
bool tftdrm_plan_next_window(const struct tftdrm_plan *plan, const struct tftdrm_part *part,
			     struct drm_rect *window)
{
	if (part->marked_cost)
		return tftdrm_marks_take(&plan->marks, window, part->window.y2,
					 part->interlace ? 2 : 1);

	return next_line(plan, part, window);
}

bool tftdrm_plan_first_window(const struct tftdrm_plan *plan, const struct tftdrm_part *part,
			      struct drm_rect *window)
{
	bool any = first_line(plan, part, window);

	if (!any || !part->marked_cost)
		return any;

	window->x2 = window->x1;

	return tftdrm_plan_next_window(plan, part, window);
}

static void copy_window(const struct tftdrm_frame *to, const struct tftdrm_frame *from,
			const struct drm_rect *window)
{
	size_t bytes = (size_t)drm_rect_width(window) * from->cpp;

	for (int y = window->y1; y < window->y2; y++)
		memcpy(tftdrm_frame_at(to, window->x1, y), tftdrm_frame_at(from, window->x1, y),
		       bytes);
}

/* Make of @old what the panel will hold, given the plan that was made from the two. */
void tftdrm_plan_apply(const struct tftdrm_plan *plan, const struct tftdrm_frame *new,
		       const struct tftdrm_frame *old)
{
	if (plan->scrolls) {
		memcpy(old->pixels, new->pixels, (size_t)new->pitch * new->height);
		return;
	}

	for (int i = 0; i < plan->count; i++) {
		const struct tftdrm_part *part = &plan->parts[i];
		struct drm_rect line;

		for (bool more = first_line(plan, part, &line); more;
		     more = next_line(plan, part, &line))
			copy_window(old, new, &line);
	}
}
