// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keep the controller's one scroll area.
 *
 * A new offset takes effect at the start of a refresh, and without TE nobody knows
 * when that is. For one refresh the panel may thus show the scroll without the
 * pixels that go with it, or those without the scroll. So:
 *
 * - The area scrolls only if that alone puts its rows right, but for those that
 *   enter. Then nothing can be seen out of place except at its two edges.
 * - While its offset is not 0, the area cannot change without all its rows jumping.
 *   So it is given up only in an update that repaints all of it anyway.
 *
 * Any other update is painted, to wherever the area has its rows.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "scroll/scroll.h"

/* In pixels: what is no wider is a cursor or a scroll bar, and not part of the picture. */
#define NARROW			16
#define SCROLL_BAR_REACH	32	/* from the left or right edge */
#define SCROLL_BAR_END_ROWS	6	/* of a rounded slider or trough */

/**
 * struct motion - neighbouring rows of the new frame that a scroll would put right
 * @step: how far they moved up; negative for down
 * @rows: the rows
 * @exact: from the first to the last of them that has no scroll bar's end in it
 * @changed: how many of those have changed
 * @scroll_bar_rows: how many have such an end
 */
struct motion {
	int step;
	struct tftdrm_span rows;
	struct tftdrm_span exact;
	int changed;
	int scroll_bar_rows;
};

/* From the first to the last pixel in which row @y differs from the old row @step below it. */
static struct tftdrm_span difference(const struct tftdrm_changes *changes, int y, int step)
{
	struct tftdrm_span columns = { };

	tftdrm_next_run(changes, y, y + step, changes->new->width, &columns);

	return columns;
}

/*
 * A scroll bar lies within its list and moves more slowly. Its ends are let
 * jitter, since no list that has one could scroll otherwise.
 */
static bool is_scroll_bar(const struct motion *motion, struct tftdrm_span wrong, int width)
{
	return tftdrm_span_size(wrong) <= NARROW &&
	       (wrong.end <= SCROLL_BAR_REACH || wrong.start >= width - SCROLL_BAR_REACH) &&
	       motion->scroll_bar_rows < 2 * (abs(motion->step) + 2 * SCROLL_BAR_END_ROWS);
}

/* Returns false if row @y is no part of @motion. */
static bool extend(struct motion *motion, const struct tftdrm_changes *changes, int y)
{
	struct tftdrm_span wrong = difference(changes, y, motion->step);

	if (!tftdrm_span_size(wrong)) {
		if (!tftdrm_span_size(motion->exact))
			motion->exact.start = y;
		motion->exact.end = y + 1;
		motion->changed += test_bit(y, changes->rows);
	} else if (is_scroll_bar(motion, wrong, changes->new->width)) {
		motion->scroll_bar_rows++;
	} else {
		return false;
	}
	motion->rows.end = y + 1;

	return true;
}

/* Of the rows of @area, those that a scroll by @step fills from within it. */
static struct tftdrm_span without_entry(struct tftdrm_span area, int step)
{
	return (struct tftdrm_span){ area.start - min(step, 0), area.end - max(step, 0) };
}

static struct tftdrm_span with_entry(struct tftdrm_span rows, int step)
{
	return (struct tftdrm_span){ rows.start + min(step, 0), rows.end + max(step, 0) };
}

static struct motion largest_motion(const struct tftdrm_changes *changes, int step)
{
	struct tftdrm_span frame = { 0, changes->new->height }, all = without_entry(frame, step);
	struct motion motion = { .step = step, .rows.start = all.start }, best = { };

	for (int y = all.start; y <= all.end; y++) {
		if (y < all.end && extend(&motion, changes, y))
			continue;

		if (motion.changed > best.changed)
			best = motion;
		motion = (struct motion){ .step = step, .rows.start = y + 1 };
	}

	return best;
}

/* A plain row at either end may as well be the margin of a bar, and is left out. */
static struct tftdrm_span moving_rows(const struct motion *motion,
				      const struct tftdrm_changes *changes)
{
	struct tftdrm_span rows = with_entry(motion->exact, motion->step);

	while (!test_bit(rows.start, changes->rows))
		rows.start++;
	while (!test_bit(rows.end - 1, changes->rows))
		rows.end--;

	return rows;
}

/* Whether a scroll would bring only background, and perhaps a cursor, where row @y is new. */
static bool brings_background(const struct tftdrm_changes *changes, int y, int step)
{
	struct tftdrm_span wrong = difference(changes, y, step);
	int middle = (wrong.start + wrong.end) / 2, cpp = changes->old->cpp, others = 0;
	const u8 *background = tftdrm_frame_at(changes->old, middle, y + step);

	for (int x = wrong.start; x < wrong.end; x++)
		others += !!memcmp(tftdrm_frame_at(changes->old, x, y + step), background, cpp);

	return others <= NARROW;
}

/*
 * A terminal fills its last line and scrolls in one go. That line is no moved row,
 * but it lies at the edge, and is merely seen blank until it has been painted.
 */
static bool can_scroll(struct tftdrm_span area, const struct motion *motion,
		       const struct tftdrm_changes *changes)
{
	struct tftdrm_span rows = without_entry(area, motion->step);
	struct tftdrm_span inner = without_entry(rows, motion->step);

	if (tftdrm_span_size(rows) < abs(motion->step))
		return false;

	for (int y = rows.start; y < rows.end; y++) {
		if (!tftdrm_span_has(motion->rows, y) &&
		    (tftdrm_span_has(inner, y) || !brings_background(changes, y, motion->step)))
			return false;
	}

	return true;
}

/* An area cannot be given up at will, so it is not spent on what is small or quick to paint. */
static bool is_worth_an_area(struct tftdrm_span rows, const struct tftdrm_changes *changes,
			     int step)
{
	int entering = abs(step) * changes->new->width, painted = 0;

	for (int y = rows.start; y < rows.end && painted <= entering; y++)
		painted += tftdrm_span_size(difference(changes, y, 0));

	return painted > entering && 4 * tftdrm_span_size(rows) >= changes->new->height;
}

static bool repaints_all(struct tftdrm_span area, const struct tftdrm_changes *changes)
{
	for (int y = area.start; y < area.end; y++) {
		struct tftdrm_span run = { };

		if (!tftdrm_next_run(changes, y, y, NARROW, &run) || run.start > NARROW ||
		    run.end < changes->new->width - NARROW)
			return false;
	}

	return true;
}

static struct tftdrm_scroll scrolled(struct tftdrm_span area, int offset)
{
	int size = tftdrm_span_size(area);

	return (struct tftdrm_scroll){ area, (offset + size) % size };
}

/**
 * tftdrm_scroll_choose() - decide what an update does with the scroll area
 * @scroll: as it is
 * @changes: the update
 * @step: from tftdrm_find_step()
 *
 * Return: as it should be afterwards.
 */
struct tftdrm_scroll tftdrm_scroll_choose(const struct tftdrm_scroll *scroll,
					  const struct tftdrm_changes *changes, int step)
{
	struct tftdrm_span area = scroll->area, moving;
	struct motion motion;

	if (!step)
		return repaints_all(area, changes) ? (struct tftdrm_scroll){ } : *scroll;

	motion = largest_motion(changes, step);
	if (!motion.changed)
		return *scroll;

	/* The edges of an area that is much smaller than the motion would lie in its middle. */
	moving = moving_rows(&motion, changes);
	if (4 * tftdrm_span_size(moving) < 5 * tftdrm_span_size(area) &&
	    can_scroll(area, &motion, changes))
		return scrolled(area, scroll->offset + step);

	if (scroll->offset)
		return *scroll;

	/* Where only blank rows lie ahead, as on a console that is filling, it will get there. */
	if (step > 0 && motion.rows.start == 0)
		moving.start = 0;
	if (step < 0 && motion.rows.end == changes->new->height)
		moving.end = changes->new->height;

	if (!is_worth_an_area(moving, changes, step) || !can_scroll(moving, &motion, changes))
		return *scroll;

	return scrolled(moving, step);
}

/*
 * Plan an update that also changes the scroll. Each row is compared with what its
 * place in the RAM holds, and they go in the order in which the scan reads those.
 */
void tftdrm_scroll_plan(struct tftdrm_plan *plan, const struct tftdrm_changes *changes,
			const struct tftdrm_scroll *from, const struct tftdrm_scroll *to,
			const struct tftdrm_cost *cost, bool in_bands)
{
	struct tftdrm_span area = from->offset ? from->area : to->area;
	int size = tftdrm_span_size(area), height = changes->new->height;
	int up = to->offset == from->offset ? 0 : scrolled(area, to->offset - from->offset).offset;
	const struct tftdrm_section all = { { 0, height } }, sections[] = {
		{ { 0, area.start } },
		{ { area.end - up, area.end }, up - size },
		{ { area.start, area.end - up }, up },
		{ { area.end, height } },
	};

	if (up)
		tftdrm_plan_make(plan, changes, sections, ARRAY_SIZE(sections), cost, in_bands);
	else
		tftdrm_plan_make(plan, changes, &all, 1, cost, in_bands);
}
