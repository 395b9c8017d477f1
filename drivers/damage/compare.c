// SPDX-License-Identifier: GPL-2.0-only
/* Find the rows, and the runs of pixels in a row, in which two frames differ. */

#include "damage/damage.h"

/* 64 bits at a time even on 32-bit ARM, which loads them with one instruction. */
static __always_inline bool blocks_differ(const void *new, const void *old)
{
	const u64 *a = new, *b = old;

	return (a[0] ^ b[0]) | (a[1] ^ b[1]) | (a[2] ^ b[2]) | (a[3] ^ b[3]);
}

static __always_inline bool pixels_differ(const u8 *new, const u8 *old, int x, long cpp)
{
	new += x * cpp;
	old += x * cpp;
	if (cpp == 2)
		return *(const u16 *)new != *(const u16 *)old;

	return new[0] != old[0] || (cpp == 3 && (new[1] != old[1] || new[2] != old[2]));
}

/* The first block from byte @at on that differs, or @pitch. */
static __always_inline unsigned int skip_blocks(const u8 *new, const u8 *old, unsigned int at,
						unsigned int pitch)
{
	while (at < pitch && !blocks_differ(new + at, old + at))
		at += TFTDRM_ROW_ALIGN;

	return at;
}

/* Inlined with a constant @cpp: division by a variable is a library call on 32-bit ARM. */
static __always_inline bool next_run(const struct tftdrm_frame *frame, const u8 *new,
				     const u8 *old, int cpp, int gap, struct tftdrm_span *run)
{
	int x = run->end ? run->end + gap : 0, last = frame->width - 1;
	unsigned int at = x * cpp / sizeof(u32) * sizeof(u32);

	for (;; at += sizeof(u32)) {
		if (!(at % TFTDRM_ROW_ALIGN))
			at = skip_blocks(new, old, at, frame->pitch);
		if (at >= (unsigned int)frame->pitch)
			return false;
		if (*(const u32 *)(new + at) != *(const u32 *)(old + at))
			break;
	}

	x = max(x, (int)(at / cpp));
	while (x <= last && !pixels_differ(new, old, x, cpp))
		x++;
	if (x > last)
		return false;

	/* Leap ahead and look back, so that noise costs one comparison for each gap. */
	for (run->start = x, run->end = x; x >= run->end;) {
		run->end = x + 1;
		x = min(x + gap + 1, last);
		while (!pixels_differ(new, old, x, cpp))
			x--;
	}

	return true;
}

/**
 * tftdrm_next_run() - find the next run of pixels that differ
 * @changes: the frames
 * @y: a row of the new one
 * @old_y: the row of the old one to compare it with
 * @gap: the most equal pixels in a row that a run may hold
 * @run: the last run, or zeroed to begin; receives the next
 *
 * Return: whether there is one.
 */
bool tftdrm_next_run(const struct tftdrm_changes *changes, int y, int old_y, int gap,
		     struct tftdrm_span *run)
{
	const struct tftdrm_frame *frame = changes->new;
	const u8 *new = tftdrm_frame_at(frame, 0, y);
	const u8 *old = tftdrm_frame_at(changes->old, 0, old_y);

	if (frame->cpp == 2)
		return next_run(frame, new, old, 2, gap, run);
	if (frame->cpp == 3)
		return next_run(frame, new, old, 3, gap, run);

	return next_run(frame, new, old, 1, gap, run);
}

/* Several times faster than memcmp(), which compares bytes on 32-bit ARM. */
bool tftdrm_rows_equal(const struct tftdrm_frame *a, int a_y, const struct tftdrm_frame *b, int b_y)
{
	unsigned int pitch = a->pitch;

	return skip_blocks(tftdrm_frame_at(a, 0, a_y), tftdrm_frame_at(b, 0, b_y), 0, pitch) ==
	       pitch;
}

/* The frames are equal outside the rows of @damage. */
void tftdrm_find_changes(struct tftdrm_changes *changes, const struct tftdrm_frame *new,
			 const struct tftdrm_frame *old, struct tftdrm_span damage)
{
	*changes = (struct tftdrm_changes){ .new = new, .old = old };

	for (int y = damage.start; y < damage.end; y++) {
		if (tftdrm_rows_equal(new, y, old, y))
			continue;

		__set_bit(y, changes->rows);
		if (!changes->count++)
			changes->span.start = y;
		changes->span.end = y + 1;
	}
}
