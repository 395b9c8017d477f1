// SPDX-License-Identifier: GPL-2.0-only
/*
 * Spot that a frame is mostly the previous one moved up or down.
 *
 * A few changed rows are looked for in the old frame; each place where one turns
 * up suggests a distance, which a sample of the other changed rows votes on. A
 * bad guess costs time but never the picture: the caller compares every pixel.
 */

#include "flush/compare.h"
#include "flush/scroll.h"

#define PROBES			4
#define CANDIDATES_PER_PROBE	6
#define VOTERS			16

struct scroll_search {
	const struct tftdrm_frame *new, *old;
	const u16 *changed_rows;
	int count;
	int best_scroll;
	int best_votes;
};

/* The index of the @i-th of @samples rows spread evenly over the changed ones. */
static int sample(const struct scroll_search *search, int i, int samples)
{
	return search->count * (2 * i + 1) / (2 * samples);
}

static bool rows_equal(const struct tftdrm_frame *a, int a_y, const struct tftdrm_frame *b, int b_y)
{
	struct tftdrm_row_pair rows = tftdrm_row_pair(a, a_y, b, b_y);

	return tftdrm_rows_equal(&rows);
}

static void vote(struct scroll_search *search, int scroll)
{
	int votes = 0;

	for (int i = 0; i < VOTERS && votes + VOTERS - i > search->best_votes; i++) {
		int y = search->changed_rows[sample(search, i, VOTERS)];

		votes += rows_equal(search->new, y, search->old,
				    tftdrm_scrolled_row(y, scroll, search->new->height));
	}

	if (votes > search->best_votes) {
		search->best_votes = votes;
		search->best_scroll = scroll;
	}
}

/* Such a row, a blank one for instance, matches at many distances. It is not the last. */
static bool is_like_a_neighbour(const struct tftdrm_frame *frame, int y)
{
	return rows_equal(frame, y, frame, y + 1) || (y && rows_equal(frame, y, frame, y - 1));
}

/* The first byte that is unlike the pixel before it. Being no background, it is in few rows. */
static int telling_byte(const struct tftdrm_frame *frame, const u8 *row)
{
	int last = frame->width * frame->cpp - 1, byte = min(frame->cpp, last);

	while (byte < last && row[byte] == row[byte - frame->cpp])
		byte++;

	return byte;
}

static void probe(struct scroll_search *search, int y)
{
	struct tftdrm_row_pair rows = tftdrm_row_pair(search->new, y, search->old, y);
	int telling = telling_byte(search->new, rows.new), height = search->new->height;
	const u8 *column = search->old->pixels + telling;
	const u8 wanted = rows.new[telling];
	int candidates = 0;

	for (int old_y = 0; old_y < height; old_y++, column += search->old->pitch) {
		int scroll = old_y < y ? old_y - y + height : old_y - y;

		if (*column != wanted)
			continue;

		rows.old = column - telling;
		if (!scroll || scroll == search->best_scroll || !tftdrm_rows_equal(&rows))
			continue;

		vote(search, scroll);
		if (++candidates == CANDIDATES_PER_PROBE)
			break;
	}
}

/**
 * tftdrm_guess_scroll() - guess how far a picture has scrolled
 * @new: the frame to show
 * @old: the frame on the panel
 * @changed_rows: the rows in which they differ, in order
 * @count: how many those are; not 0
 *
 * Return: the rows by which to move @old up, wrapping around, or 0.
 */
int tftdrm_guess_scroll(const struct tftdrm_frame *new, const struct tftdrm_frame *old,
			const u16 *changed_rows, int count)
{
	struct scroll_search search = {
		.new = new,
		.old = old,
		.changed_rows = changed_rows,
		.count = count,
		.best_votes = VOTERS / 2 - 1,
	};

	for (int i = 0; i < PROBES && search.best_votes < VOTERS * 7 / 8; i++) {
		int at = sample(&search, i, PROBES);
		int end = min(at + count / PROBES, count - 1);

		while (at < end && is_like_a_neighbour(new, changed_rows[at]))
			at++;

		probe(&search, changed_rows[at]);
	}

	return search.best_scroll;
}
