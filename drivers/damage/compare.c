// SPDX-License-Identifier: GPL-2.0-only
/* Find the runs of bytes in which two rows differ, a word at a time. */

#include "damage/compare.h"

#define WORD		((unsigned int)sizeof(unsigned long))
#define BLOCK_WORDS	(TFTDRM_ROW_ALIGN / WORD)

/* 64 bits at a time even on 32-bit ARM, which loads them with one instruction. */
static __always_inline bool blocks_differ(const void *new, const void *old)
{
	const u64 *a = new, *b = old;

	return (a[0] ^ b[0]) | (a[1] ^ b[1]) | (a[2] ^ b[2]) | (a[3] ^ b[3]);
}

/**
 * tftdrm_change_start() - find where a change begins
 * @rows: the rows
 * @from: 0, or what tftdrm_change_end() last returned
 *
 * Return: the offset of the first differing byte from @from on, or the pitch.
 */
int tftdrm_change_start(const struct tftdrm_row_pair *rows, int from)
{
	/* After a change's end there is nothing to find before the next block. */
	unsigned int first = ((unsigned int)from + TFTDRM_ROW_ALIGN - 1) & -TFTDRM_ROW_ALIGN;
	const unsigned long *new = (const void *)(rows->new + first);
	const unsigned long *old = (const void *)(rows->old + first);
	const unsigned long *end = (const void *)(rows->new + rows->pitch);
	int byte;

	for (; new < end && !blocks_differ(new, old); new += BLOCK_WORDS)
		old += BLOCK_WORDS;
	if (new == end)
		return rows->pitch;

	for (; *new == *old; new++)
		old++;

	byte = (int)((const u8 *)new - rows->new);
	while (rows->new[byte] == rows->old[byte])
		byte++;

	return byte;
}

/**
 * tftdrm_change_end() - find where a change ends
 * @rows: the rows
 * @start: what tftdrm_change_start() returned
 * @gap: about how many equal bytes in a row end a change; at least TFTDRM_ROW_ALIGN
 *
 * This leaps @gap ahead and looks back, so a row of noise costs one comparison
 * for each @gap and not one for each word.
 *
 * Return: the offset just after the change's last differing byte.
 */
int tftdrm_change_end(const struct tftdrm_row_pair *rows, int start, int gap)
{
	const unsigned long *new = (const void *)rows->new, *old = (const void *)rows->old;
	unsigned int last = rows->pitch / WORD - 1, leap = gap / WORD, changed = start / WORD;
	unsigned int byte;

	for (;;) {
		unsigned int word = min(changed + leap, last);

		while (new[word] == old[word])
			word--;
		if (word == changed)
			break;
		changed = word;
	}

	byte = (changed + 1) * WORD;
	while (rows->new[byte - 1] == rows->old[byte - 1])
		byte--;

	return (int)byte;
}

/* Fill in @changes, whose frames are equal outside the rows of @damage. */
void tftdrm_changes_find(struct tftdrm_changes *changes, struct tftdrm_span damage)
{
	changes->count = 0;
	changes->step = 0;
	for (int y = 0; y < changes->new->height; y++) {
		struct tftdrm_row_pair rows = tftdrm_row_pair(changes->new, y, changes->old, y);

		changes->first[y] = tftdrm_span_has(damage, y) ? tftdrm_change_start(&rows, 0) :
								 rows.pitch;
		if (changes->first[y] < rows.pitch)
			changes->rows[changes->count++] = y;
	}
}

/* The offset at which new row @y first differs from old row @old_y, or the pitch. */
int tftdrm_changes_first(const struct tftdrm_changes *changes, int y, int old_y)
{
	struct tftdrm_row_pair rows;

	if (old_y == y)
		return changes->first[y];
	if (old_y == y + changes->step)
		return changes->first_moved[y];

	rows = tftdrm_row_pair(changes->new, y, changes->old, old_y);

	return tftdrm_change_start(&rows, 0);
}

void tftdrm_changes_try_step(struct tftdrm_changes *changes, int step)
{
	int end = changes->new->height - max(step, 0);

	for (int y = max(-step, 0); y < end; y++)
		changes->first_moved[y] = tftdrm_changes_first(changes, y, y + step);
	changes->step = step;
}

/* Whether nothing of the old picture is left, but for a few pixels that agree by chance. */
bool tftdrm_changes_are_total(const struct tftdrm_changes *changes)
{
	const struct tftdrm_frame *frame = changes->new;
	int words = frame->width * frame->cpp / (int)sizeof(u64);

	if (changes->count < frame->height)
		return false;

	for (int y = 0; y < frame->height; y++) {
		const u64 *new = (const void *)tftdrm_frame_at(frame, 0, y);
		const u64 *old = (const void *)tftdrm_frame_at(changes->old, 0, y);

		for (int i = 0; i < words; i++) {
			if (new[i] == old[i])
				return false;
		}
	}

	return true;
}
