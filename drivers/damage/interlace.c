// SPDX-License-Identifier: GPL-2.0-only
/*
 * Halve an update that takes too long, by sending every other line of it.
 *
 * Each line needs a window, so the lines run whichever way makes them longer: in
 * landscape, the picture's rows are the frame's columns. Where those windows would
 * eat much of the gain, lines go in pairs.
 */

#include "damage/interlace.h"

/* Of the time; it makes 1.8 times the updates. */
#define LEAST_SAVING_PERCENT 45

static s64 whole_ns(const struct tftdrm_part *part, const struct tftdrm_wire_speed *speed)
{
	return (s64)tftdrm_part_pixels(part) * speed->pixel + speed->window;
}

static s64 saving_ns(const struct tftdrm_part *part, enum tftdrm_interlace way,
		     const struct tftdrm_wire_speed *speed)
{
	bool rows = way == TFTDRM_ALTERNATE_ROWS;
	int lines = rows ? drm_rect_height(&part->window) : drm_rect_width(&part->window);

	if (lines < 2 || (part->marked_cost && !rows))
		return 0;
	if (part->marked_cost)
		return whole_ns(part, speed) / 2;

	return max(whole_ns(part, speed) - (s64)lines * speed->window, (s64)0) / 2;
}

/* Interlace @plan, which follows @last, if it takes longer than @rules allow. */
void tftdrm_interlace(struct tftdrm_plan *plan, const struct tftdrm_plan *last,
		      const struct tftdrm_plan_rules *rules)
{
	s64 whole = 0, by_rows = 0, by_columns = 0;
	enum tftdrm_interlace way = last->interlace;

	for (int i = 0; i < plan->count; i++) {
		whole += whole_ns(&plan->parts[i], &rules->speed);
		by_rows += saving_ns(&plan->parts[i], TFTDRM_ALTERNATE_ROWS, &rules->speed);
		by_columns += saving_ns(&plan->parts[i], TFTDRM_ALTERNATE_COLUMNS, &rules->speed);
	}
	if (whole <= rules->interlace_ns)
		return;

	/* Two updates in a row must make a whole. */
	plan->stripe = last->stripe;
	if (!way) {
		bool dear = max(by_rows, by_columns) * 100 < whole * LEAST_SAVING_PERCENT;
		/* Columns cost the CPU more, and leave no row by which to find a scroll. */
		s64 lead = by_rows >> (rules->may_scroll ? 3 : 4);

		way = by_columns > by_rows + lead ? TFTDRM_ALTERNATE_COLUMNS :
						    TFTDRM_ALTERNATE_ROWS;
		plan->stripe = dear && !rules->run_words ? 2 : 1;
	}
	plan->parity = !last->parity;

	for (int i = 0; i < plan->count; i++) {
		struct tftdrm_part *part = &plan->parts[i];

		/* Marks are read row by row. */
		if (part->marked_cost && plan->stripe > 1)
			continue;

		if (saving_ns(part, way, &rules->speed)) {
			part->interlace = way;
			plan->interlace = way;
		}
	}
}
