// SPDX-License-Identifier: GPL-2.0-only
/*
 * Cover the changed pixels with the windows that are quickest to send.
 *
 * Where windows are cheap, each run of changed pixels gets one. A frame can need
 * thousands, so they are kept as a bitmap. Elsewhere the runs grow into a short
 * list of rectangles. The best list is too hard to find, so that is greedy.
 *
 * Either way, a section is sent as one window if that is quicker. So no plan
 * takes longer than the whole frame would, however slow windows become.
 */

#include <linux/sched.h>
#include <linux/string.h>

#include "damage/damage.h"

/* A window is cheap if it takes no longer than so many pixels. */
#define CHEAP_PIXELS	16
/* A run is tried on so many of the latest rectangles, which keeps the work linear. */
#define NEIGHBOURS	16
/* A gap in a row is bridged if it would have to be this tall to pay for a window. */
#define GAP_ROWS	8
#define MIN_GAP		12

/**
 * struct planner - a plan in the making
 * @plan: the plan. While a part grows, its &tftdrm_part.pixels are the changed ones.
 * @changes: the frames
 * @cost: the bus's
 * @sparse: windows are cheap
 * @gap: the most unchanged pixels in a row that a run may hold
 * @max_waste: the unchanged pixels that are worth sending to save a window
 * @first: the first part of the current section
 */
struct planner {
	struct tftdrm_plan *plan;
	const struct tftdrm_changes *changes;
	const struct tftdrm_cost *cost;
	bool sparse;
	int gap;
	int max_waste;
	int first;
};

static struct tftdrm_part whole_part(struct drm_rect rect, int shift)
{
	return (struct tftdrm_part){
		.rect = rect,
		.shift = shift,
		.pixels = tftdrm_rect_area(&rect),
		.windows = 1,
	};
}

static int oldest_neighbour(const struct planner *planner)
{
	return max(planner->plan->count - NEIGHBOURS, planner->first);
}

static bool merge_into_neighbour(const struct planner *planner, const struct drm_rect *rect)
{
	struct tftdrm_plan *plan = planner->plan;

	for (int i = plan->count - 1; i >= oldest_neighbour(planner); i--) {
		struct tftdrm_part *into = &plan->parts[i];
		struct drm_rect both = tftdrm_rect_union(&into->rect, rect);

		if (tftdrm_rect_area(&both) - into->pixels - tftdrm_rect_area(rect) <=
		    planner->max_waste) {
			*into = whole_part(both, into->shift);
			return true;
		}
	}

	return false;
}

/* Merge the section's rectangles for as long as one is quicker than two. */
static void merge_rects(const struct planner *planner)
{
	struct tftdrm_plan *plan = planner->plan;
	int before;

	do {
		before = plan->count;
		plan->count = planner->first;
		for (int i = planner->first; i < before; i++) {
			struct tftdrm_part part = plan->parts[i];

			if (!merge_into_neighbour(planner, &part.rect))
				plan->parts[plan->count++] = whole_part(part.rect, part.shift);
		}
	} while (plan->count < before);
}

/*
 * A rectangle stops growing once the unchanged pixels in it would have paid for
 * another, so a thin tail does not drag a wide one down the frame.
 */
static bool grow_neighbour(const struct planner *planner, const struct drm_rect *run)
{
	struct tftdrm_plan *plan = planner->plan;

	for (int i = plan->count - 1; i >= oldest_neighbour(planner); i--) {
		struct tftdrm_part *part = &plan->parts[i];
		int pixels = part->pixels + drm_rect_width(run);
		struct drm_rect grown;

		if (part->rect.y2 < run->y1 || part->rect.x2 + planner->gap < run->x1 ||
		    run->x2 + planner->gap < part->rect.x1)
			continue;

		grown = tftdrm_rect_union(&part->rect, run);
		if (tftdrm_rect_area(&grown) - pixels <= planner->max_waste) {
			part->rect = grown;
			part->pixels = pixels;
			return true;
		}
	}

	return false;
}

/* Returns false if the list is full. */
static bool cover_run(const struct planner *planner, const struct drm_rect *run, int shift)
{
	struct tftdrm_plan *plan = planner->plan;

	if (grow_neighbour(planner, run))
		return true;

	if (plan->count == TFTDRM_MAX_PARTS) {
		merge_rects(planner);
		/* With less room than this, the next runs would merge it all again. */
		if (plan->count > TFTDRM_MAX_PARTS - 4)
			return false;
	}
	plan->parts[plan->count++] = whole_part(*run, shift);

	return true;
}

static unsigned long *bitmap_row(const struct tftdrm_plan *plan, int y)
{
	return plan->bitmap + (long)y * plan->stride;
}

/* Widen @run to the one above it, if that is quicker than a window of its own. */
static bool widen_run(const struct planner *planner, struct drm_rect *run)
{
	const unsigned long *above = bitmap_row(planner->plan, run->y1 - 1);
	int x1 = run->x1, x2, spare;

	if (!test_bit(x1, above))
		return false;

	x2 = (int)find_next_zero_bit(above, planner->changes->new->width, x1);
	if (x2 < run->x2)
		return false;

	for (spare = planner->gap - (x2 - run->x2); spare >= 0; spare--, x1--) {
		if (!x1 || !test_bit(x1 - 1, above)) {
			run->x1 = x1;
			run->x2 = x2;
			return true;
		}
	}

	return false;
}

/* Add @run to @part, which is sparse, and whose rows the bitmap holds so far. */
static void mark_run(const struct planner *planner, struct tftdrm_part *part, struct drm_rect *run,
		     int *addressed_y)
{
	if (!part->pixels)
		part->rect = *run;

	if (run->y1 == part->rect.y1 || !widen_run(planner, run)) {
		if (run->y1 == *addressed_y)
			part->runs++;
		else
			part->windows++;
		*addressed_y = run->y1;
	}

	bitmap_set(bitmap_row(planner->plan, run->y1), run->x1, drm_rect_width(run));
	part->rect = tftdrm_rect_union(&part->rect, run);
	part->pixels += drm_rect_width(run);
}

/* Merging by pairs misses that many windows can take longer than one around them all. */
static void try_one_window(const struct planner *planner, int shift)
{
	struct tftdrm_plan *plan = planner->plan;
	struct drm_rect bounds = { };
	struct tftdrm_part whole;
	s64 ns = 0;

	for (int i = planner->first; i < plan->count; i++) {
		tftdrm_rect_include(&bounds, &plan->parts[i].rect);
		ns += tftdrm_part_ns(&plan->parts[i], planner->cost);
	}

	whole = whole_part(bounds, shift);
	if (whole.pixels && tftdrm_part_ns(&whole, planner->cost) <= ns) {
		plan->count = planner->first;
		plan->parts[plan->count++] = whole;
	}
}

/* Returns false if the list is full. */
static bool plan_section(struct planner *planner, struct tftdrm_span rows, int shift)
{
	struct tftdrm_part sparse = { .shift = shift, .sparse = true };
	struct tftdrm_plan *plan = planner->plan;
	int addressed_y = -1;

	planner->first = plan->count;
	for (int y = rows.start; y < rows.end; y++) {
		struct tftdrm_span columns = { };

		if (!shift && !test_bit(y, planner->changes->rows))
			continue;

		/* Without preemption, the thread that feeds the bus would wait for the plan. */
		cond_resched();

		while (tftdrm_next_run(planner->changes, y, y + shift, planner->gap, &columns)) {
			struct drm_rect run = { columns.start, y, columns.end, y + 1 };

			if (planner->sparse)
				mark_run(planner, &sparse, &run, &addressed_y);
			else if (!cover_run(planner, &run, shift))
				return false;
		}
	}

	merge_rects(planner);
	if (sparse.pixels)
		plan->parts[plan->count++] = sparse;
	try_one_window(planner, shift);

	return true;
}

static bool plan_sections(struct planner *planner, const struct tftdrm_section *sections, int count,
			  int most_rows)
{
	planner->plan->count = 0;
	for (int i = 0; i < count; i++) {
		struct tftdrm_span rows = sections[i].rows;

		for (int y = rows.start; y < rows.end; y += most_rows) {
			struct tftdrm_span band = { y, min(y + most_rows, rows.end) };

			if (!plan_section(planner, band, sections[i].shift))
				return false;
		}
	}

	return true;
}

/**
 * tftdrm_plan_make() - plan the windows of an update
 * @plan: receives them
 * @changes: the frames
 * @sections: all rows of the new frame, in the order in which they are to be sent
 * @count: how many sections there are; at most 8
 * @cost: the bus's
 * @in_bands: keep each window within TFTDRM_BAND_ROWS, so that the plan runs down
 *	the panel as the scan does
 */
void tftdrm_plan_make(struct tftdrm_plan *plan, const struct tftdrm_changes *changes,
		      const struct tftdrm_section *sections, int count,
		      const struct tftdrm_cost *cost, bool in_bands)
{
	int window_pixels = (int)(cost->window_ns / cost->pixel_ns);
	int run_pixels = (int)(cost->run_ns / cost->pixel_ns);
	int most_rows = in_bands ? TFTDRM_BAND_ROWS : TFTDRM_MAX_ROWS;
	struct planner planner = {
		.plan = plan,
		.changes = changes,
		.cost = cost,
		.gap = max(window_pixels / GAP_ROWS, MIN_GAP),
		.max_waste = window_pixels,
	};

	if (plan->bitmap && run_pixels <= CHEAP_PIXELS) {
		planner.sparse = true;
		planner.gap = run_pixels;
		plan->stride = BITS_TO_LONGS(changes->new->width);
		memset(plan->bitmap, 0, tftdrm_plan_bitmap_size(changes->new));
	}

	/* If the list overflows, accept more waste. In the end each band is one rectangle. */
	while (!plan_sections(&planner, sections, count, most_rows))
		planner.max_waste += planner.max_waste / 2 + MIN_GAP;
}

s64 tftdrm_plan_ns(const struct tftdrm_plan *plan, const struct tftdrm_cost *cost)
{
	s64 ns = 0;

	for (int i = 0; i < plan->count; i++)
		ns += tftdrm_part_ns(&plan->parts[i], cost);

	return ns;
}

/* Whether a run of row @y begins at @x1 and ends just before @x2. */
static bool has_run(const struct tftdrm_plan *plan, const struct tftdrm_part *part, int y, int x1,
		    int x2)
{
	const unsigned long *row = bitmap_row(plan, y);

	if (y < part->rect.y1 || y >= part->rect.y2)
		return false;

	return test_bit(x1, row) && !(x1 && test_bit(x1 - 1, row)) &&
	       (int)find_next_zero_bit(row, part->rect.x2, x1) == x2;
}

/**
 * tftdrm_plan_next_window() - step through the windows of a part
 * @plan: the plan
 * @part: one of its parts
 * @window: the last window, or zeroed to begin; receives the next
 *
 * In a sparse part, a window is a run with those below it that are just the same.
 *
 * Return: whether there is one.
 */
bool tftdrm_plan_next_window(const struct tftdrm_plan *plan, const struct tftdrm_part *part,
			     struct drm_rect *window)
{
	int x2 = window->x2, end = part->rect.x2;

	if (!part->sparse) {
		*window = part->rect;
		return !x2;
	}

	for (int y = max(window->y1, part->rect.y1); y < part->rect.y2; y++, x2 = 0) {
		const unsigned long *row = bitmap_row(plan, y);
		int x1;

		while ((x1 = (int)find_next_bit(row, end, x2)) < end) {
			x2 = (int)find_next_zero_bit(row, end, x1);
			if (has_run(plan, part, y - 1, x1, x2))
				continue;

			*window = (struct drm_rect){ x1, y, x2, y + 1 };
			while (has_run(plan, part, window->y2, x1, x2))
				window->y2++;
			return true;
		}
	}

	return false;
}
