// SPDX-License-Identifier: GPL-2.0-only
/*
 * Guess how far the changed part of a frame has moved up or down.
 *
 * A few changed rows are looked for in the old frame; each place where one turns
 * up suggests a step, which a sample of the other changed rows votes on. A bad
 * guess costs time but never the picture: every pixel is compared later.
 */

#include "scroll/scroll.h"

/* Fewer changed rows than this are quick enough to send again. */
#define MIN_ROWS		24
#define PROBES			4
#define CANDIDATES_PER_PROBE	8
#define VOTERS			16
#define MIN_VOTES		(VOTERS / 4)

struct search {
	const struct tftdrm_changes *changes;
	int voters[VOTERS];	/* spread evenly over the changed rows */
	int best_step;
	int best_votes;
};

static bool moved_by(const struct tftdrm_changes *changes, int y, int step)
{
	return y + step >= 0 && y + step < changes->old->height &&
	       tftdrm_rows_equal(changes->new, y, changes->old, y + step);
}

static void vote(struct search *search, int step)
{
	int votes = 0;

	for (int i = 0; i < VOTERS && votes + VOTERS - i > search->best_votes; i++)
		votes += moved_by(search->changes, search->voters[i], step);

	if (votes > search->best_votes) {
		search->best_votes = votes;
		search->best_step = step;
	}
}

/* The nearest rows come first, so that a pattern that repeats gets its shortest step. */
static void probe(struct search *search, int y)
{
	const struct tftdrm_changes *changes = search->changes;
	int reach = tftdrm_span_size(changes->span), candidates = 0;

	for (int step = 1; step < reach && candidates < CANDIDATES_PER_PROBE;
	     step = step > 0 ? -step : 1 - step) {
		if (step == search->best_step || !moved_by(changes, y, step))
			continue;

		vote(search, step);
		if (search->best_votes == VOTERS)
			return;
		candidates++;
	}
}

/* A row that is like its neighbour, a blank one for instance, matches at many steps. */
static bool is_distinct(const struct tftdrm_changes *changes, int y)
{
	const struct tftdrm_frame *new = changes->new;

	return test_bit(y, changes->rows) && !tftdrm_rows_equal(new, y, new, y - 1) &&
	       !tftdrm_rows_equal(new, y, new, y + 1);
}

/* The rows by which the picture seems to have moved up, negative for down, or 0. */
int tftdrm_find_step(const struct tftdrm_changes *changes)
{
	struct search search = { .changes = changes, .best_votes = MIN_VOTES - 1 };
	int seen = 0, voters = 0;

	if (changes->count < MIN_ROWS)
		return 0;

	for (int y = changes->span.start; voters < VOTERS; y++) {
		if (test_bit(y, changes->rows) &&
		    seen++ == changes->count * (2 * voters + 1) / (2 * VOTERS))
			search.voters[voters++] = y;
	}

	/* Once most rows agree on a step, more probes would hardly find a better one. */
	for (int i = 0; i < PROBES && search.best_votes <= VOTERS * 3 / 4; i++) {
		int y = search.voters[i * VOTERS / PROBES + 1];
		int end = search.voters[(i + 1) * VOTERS / PROBES - 1];

		while (y < end && !is_distinct(changes, y))
			y++;
		probe(&search, y);
	}

	return search.best_step;
}
