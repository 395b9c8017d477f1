// SPDX-License-Identifier: GPL-2.0-only
/*
 * Find the band of rows that has moved, and so could be scrolled.
 *
 * The hardware moves whole rows, so a band ends at any row that holds something
 * which stands still: scrolled and painted back, that would be seen to jump.
 */

#include "damage/motion.h"
#include "damage/step.h"

/* Fewer changed rows than this are cheap enough to send again. */
#define LEAST_ROWS		24

/*
 * A scroll bar lies within the band and moves more slowly, so that the ends of
 * its slider and of its trough seem to stand still. They alone are let jitter.
 */
#define SCROLL_BAR_WIDTH	16
#define SCROLL_BAR_REACH	32	/* from the left or right edge */
#define SCROLL_BAR_END_ROWS	6

enum row_kind {
	ROW_MOVED,	/* it is the old row a step away */
	ROW_TOUCHED,	/* and a small part of it is new */
	ROW_SCROLL_BAR,	/* and what seems to stand still in it may be a scroll bar */
	ROW_APART,	/* it is mostly new, or something in it stands still */
};

/* Of the rows that a scroll would fill from within the band. */
struct band {
	struct tftdrm_span rows;
	struct tftdrm_span moved;
	int gain;
	int scroll_bar_rows;
};

/* Whether a pixel in @columns, which the scroll gets wrong, is the same in both frames. */
static bool jolts(const struct tftdrm_changes *changes, int y, int old_y,
		  struct tftdrm_span columns)
{
	const struct tftdrm_frame *new = changes->new, *old = changes->old;
	const u8 *wanted = tftdrm_frame_at(new, columns.start, y);
	const u8 *before = tftdrm_frame_at(old, columns.start, y);
	const u8 *brought = tftdrm_frame_at(old, columns.start, old_y);
	const u8 *left_behind = tftdrm_frame_at(new, columns.start, old_y);
	int cpp = new->cpp;

	for (int i = 0; i < tftdrm_span_size(columns) * cpp; i += cpp) {
		if (tftdrm_pixel_differs(wanted + i, brought + i, cpp) &&
		    (!tftdrm_pixel_differs(wanted + i, before + i, cpp) ||
		     !tftdrm_pixel_differs(left_behind + i, brought + i, cpp)))
			return true;
	}

	return false;
}

static enum row_kind classify(const struct tftdrm_changes *changes, int y, int step)
{
	const struct tftdrm_frame *new = changes->new;
	struct tftdrm_row_pair rows = tftdrm_row_pair(new, y, changes->old, y + step);
	int start = changes->first_moved[y];
	struct tftdrm_span wrong;

	if (start == rows.pitch)
		return ROW_MOVED;

	wrong.start = tftdrm_pixel_of_byte(start, new->cpp);
	wrong.end = tftdrm_pixel_of_byte(tftdrm_change_end(&rows, start, rows.pitch) - 1,
					 new->cpp) + 1;

	if (tftdrm_span_size(wrong) > new->width / 2)
		return ROW_APART;
	if (!jolts(changes, y, y + step, wrong))
		return ROW_TOUCHED;
	if (tftdrm_span_size(wrong) <= SCROLL_BAR_WIDTH &&
	    (wrong.end <= SCROLL_BAR_REACH || wrong.start >= new->width - SCROLL_BAR_REACH))
		return ROW_SCROLL_BAR;

	return ROW_APART;
}

/* Returns false if row @y is no part of @band. */
static bool extend(struct band *band, const struct tftdrm_changes *changes, int y, int step)
{
	enum row_kind kind = classify(changes, y, step);

	/* Each of the slider's ends is wrong over a step and its own length. */
	if (kind == ROW_APART ||
	    (kind == ROW_SCROLL_BAR &&
	     ++band->scroll_bar_rows > 2 * (max(step, -step) + 2 * SCROLL_BAR_END_ROWS)))
		return false;

	band->rows.end = y + 1;
	if (kind == ROW_MOVED) {
		if (!tftdrm_span_size(band->moved))
			band->moved.start = y;
		band->moved.end = y + 1;
		band->gain += tftdrm_row_changed(changes, y);
	}

	return true;
}

static struct band best_band(const struct tftdrm_changes *changes, int step)
{
	int first = max(0, -step), end = changes->new->height - max(0, step);
	struct band band = { .rows.start = first }, best = { };

	for (int y = first; y <= end; y++) {
		if (y < end && extend(&band, changes, y, step))
			continue;

		if (band.gain > best.gain)
			best = band;
		band = (struct band){ .rows.start = y + 1 };
	}

	return best;
}

/* Add the rows by which the picture enters. */
static struct tftdrm_span with_entry(struct tftdrm_span rows, int step)
{
	return (struct tftdrm_span){ rows.start + min(step, 0), rows.end + max(step, 0) };
}

/* Returns whether there is any, and then fills in @motion. */
bool tftdrm_find_motion(struct tftdrm_changes *changes, struct tftdrm_motion *motion)
{
	struct tftdrm_span *moving = &motion->moving;
	struct band band;

	motion->step = changes->count < LEAST_ROWS ? 0 : tftdrm_guess_step(changes);
	if (!motion->step)
		return false;

	tftdrm_changes_try_step(changes, motion->step);
	band = best_band(changes, motion->step);
	if (band.gain < LEAST_ROWS / 2)
		return false;

	motion->room = with_entry(band.rows, motion->step);

	/* A plain row at either end may as well be the margin of a bar, and must stay plain. */
	*moving = with_entry(band.moved, motion->step);
	while (!tftdrm_row_changed(changes, moving->start))
		moving->start++;
	while (!tftdrm_row_changed(changes, moving->end - 1))
		moving->end--;

	return tftdrm_span_size(*moving) > max(motion->step, -motion->step);
}
