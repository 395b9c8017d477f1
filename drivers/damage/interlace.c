// SPDX-License-Identifier: GPL-2.0-only
/*
 * Halve an update that takes too long, by sending every other line of its plan.
 *
 * Each line needs a window, so the lines run whichever way needs far fewer: in
 * landscape, the picture's rows are the frame's columns. Where those windows would
 * eat much of the gain, lines go in pairs.
 */

#include <linux/string.h>

#include "damage/damage.h"

/* Lines go in pairs if a window for each would add a part in so many to the time. */
#define PAIRS_FROM 10

/* The field in which to send @plan, given the one before, which may pass everything. */
struct tftdrm_field tftdrm_field_choose(const struct tftdrm_plan *plan,
					const struct tftdrm_cost *cost,
					const struct tftdrm_field *last)
{
	struct tftdrm_field field = *last;
	int rows = 0, columns = 0;
	bool sparse = false;

	/* Two updates in a row must make a whole. */
	field.odd = !last->odd;
	if (last->lines)
		return field;

	for (int i = 0; i < plan->count; i++) {
		rows += drm_rect_height(&plan->parts[i].rect);
		columns += drm_rect_width(&plan->parts[i].rect);
		sparse |= plan->parts[i].sparse;
	}

	field.columns = !sparse && 2 * columns < rows;
	field.lines = 1;
	if ((s64)(field.columns ? columns : rows) * cost->window_ns * PAIRS_FROM >
	    tftdrm_plan_ns(plan, cost))
		field.lines = 2;
	field.min_length = (int)(cost->window_ns / cost->pixel_ns) / field.lines;

	return field;
}

/**
 * tftdrm_field_next_window() - step through what a field passes of a window
 * @field: the field
 * @rest: the window; is cut down to what has yet to be looked at
 * @window: receives the next piece
 *
 * Return: whether there is one.
 */
bool tftdrm_field_next_window(const struct tftdrm_field *field, struct drm_rect *rest,
			      struct drm_rect *window)
{
	int *start = field->columns ? &window->x1 : &window->y1;
	int *end = field->columns ? &window->x2 : &window->y2;
	int length = field->columns ? drm_rect_height(rest) : drm_rect_width(rest);

	*window = *rest;
	if (field->lines && (length >= field->min_length || *end - *start <= field->lines)) {
		int stripe = *start & -field->lines;

		if (!!(stripe & field->lines) != field->odd)
			stripe += field->lines;
		*start = max(*start, stripe);
		*end = min(*end, stripe + field->lines);
	}

	if (field->columns)
		rest->x1 = window->x2;
	else
		rest->y1 = window->y2;

	return drm_rect_visible(window);
}

static void copy_window(const struct tftdrm_changes *changes, const struct drm_rect *window)
{
	size_t bytes = (size_t)drm_rect_width(window) * changes->new->cpp;

	for (int y = window->y1; y < window->y2; y++)
		memcpy(tftdrm_frame_at(changes->old, window->x1, y),
		       tftdrm_frame_at(changes->new, window->x1, y), bytes);
}

/* Make of the old frame what the panel will hold, once @field of @plan has been sent. */
void tftdrm_field_copy(const struct tftdrm_field *field, const struct tftdrm_plan *plan,
		       const struct tftdrm_changes *changes)
{
	if (!field->lines) {
		for (int y = changes->span.start; y < changes->span.end; y++) {
			if (test_bit(y, changes->rows))
				memcpy(tftdrm_frame_at(changes->old, 0, y),
				       tftdrm_frame_at(changes->new, 0, y), changes->new->pitch);
		}
		return;
	}

	for (int i = 0; i < plan->count; i++) {
		struct drm_rect planned = { }, rest, window;

		while (tftdrm_plan_next_window(plan, &plan->parts[i], &planned)) {
			for (rest = planned; tftdrm_field_next_window(field, &rest, &window);)
				copy_window(changes, &window);
		}
	}
}
