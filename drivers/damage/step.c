// SPDX-License-Identifier: GPL-2.0-only
/*
 * Guess how far the changed part of a frame has moved up or down.
 *
 * A few changed rows are looked for in the old frame; each place where one turns
 * up suggests a step, which a sample of the other changed rows votes on. A bad
 * guess costs time but never the picture: the caller compares every pixel.
 */

#include "damage/step.h"

#define PROBES			4
#define CANDIDATES_PER_PROBE	8
#define VOTERS			16
#define LEAST_VOTES		(VOTERS / 4)
/* A plain colour repeats after so many words, at any depth. */
#define PLAIN_WORDS		3

struct search {
	const struct tftdrm_changes *changes;
	int best_step;
	int best_votes;
};

/* The index of the @i-th of @samples rows spread evenly over the changed ones. */
static int sample(const struct tftdrm_changes *changes, int i, int samples)
{
	return changes->count * (2 * i + 1) / (2 * samples);
}

static void vote(struct search *search, int step)
{
	const struct tftdrm_changes *changes = search->changes;
	int votes = 0;

	for (int i = 0; i < VOTERS && votes + VOTERS - i > search->best_votes; i++) {
		int y = changes->rows[sample(changes, i, VOTERS)];

		votes += y + step >= 0 && y + step < changes->old->height &&
			 tftdrm_rows_equal(changes->new, y, changes->old, y + step);
	}

	if (votes > search->best_votes) {
		search->best_votes = votes;
		search->best_step = step;
	}
}

/* Such a row, a blank one for instance, matches at many steps. It is not the last. */
static bool is_like_a_neighbour(const struct tftdrm_frame *frame, int y)
{
	return tftdrm_rows_equal(frame, y, frame, y + 1) ||
	       (y && tftdrm_rows_equal(frame, y, frame, y - 1));
}

/* Whether @old_y of the old frame is @y of the new one, which is then put to the vote. */
static bool try_row(struct search *search, int y, int old_y)
{
	if (old_y - y == search->best_step ||
	    !tftdrm_rows_equal(search->changes->new, y, search->changes->old, old_y))
		return false;

	vote(search, old_y - y);

	return true;
}

/* The first word of a row that is not of the plain colour with which it begins, or the last. */
static int first_feature(const u32 *row, int words)
{
	int at = PLAIN_WORDS;

	while (at < words - 1 && row[at] == row[at - PLAIN_WORDS])
		at++;

	return at;
}

/* The nearest rows come first, so that a pattern that repeats gets its shortest step. */
static void probe(struct search *search, int y)
{
	const struct tftdrm_changes *changes = search->changes;
	const struct tftdrm_frame *old = changes->old;
	const u32 *row = (const void *)tftdrm_frame_at(changes->new, 0, y);
	const u32 *below = (const void *)tftdrm_frame_at(old, 0, y), *above = below;
	int words = old->pitch / (int)sizeof(u32), candidates = 0;
	/* In these two words the row is unlike most others, which need not be read further. */
	int changed = changes->first[y] / (int)sizeof(u32), feature = first_feature(row, words);
	int reach = min(tftdrm_span_size(tftdrm_changes_span(changes)),
			max(y, old->height - 1 - y));

	for (int step = 1; step <= reach && candidates < CANDIDATES_PER_PROBE; step++) {
		if (y + step < old->height) {
			below += words;
			candidates += below[changed] == row[changed] &&
				      below[feature] == row[feature] &&
				      try_row(search, y, y + step);
		}
		if (y - step >= 0) {
			above -= words;
			candidates += above[changed] == row[changed] &&
				      above[feature] == row[feature] &&
				      try_row(search, y, y - step);
		}
	}
}

/* The rows by which the picture seems to have moved up, negative for down, or 0. */
int tftdrm_guess_step(const struct tftdrm_changes *changes)
{
	struct search search = { .changes = changes, .best_votes = LEAST_VOTES - 1 };

	for (int i = 0; i < PROBES && search.best_votes < VOTERS; i++) {
		int at = sample(changes, i, PROBES);
		int end = min(at + changes->count / PROBES, changes->count - 1);

		while (at < end && is_like_a_neighbour(changes->new, changes->rows[at]))
			at++;

		probe(&search, changes->rows[at]);
	}

	return search.best_step;
}
