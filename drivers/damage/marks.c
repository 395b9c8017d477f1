// SPDX-License-Identifier: GPL-2.0-only
/*
 * Where windows are cheap, a frame can need thousands. They are kept as a bitmap
 * of the pixels to send, and are read out of it one by one.
 */

#include "damage/marks.h"

#define ALL	0xffffffffU
#define SET	0
#define CLEAR	ALL

/* Invert the bits of the pixels from @x1 to before @x2. */
static __always_inline void toggle(u32 *row, unsigned int x1, unsigned int x2)
{
	u32 *word = row + x1 / 32, *last = row + x2 / 32;
	u32 bits = ALL >> x1 % 32;

	for (; word < last; bits = ALL)
		*word++ ^= bits;
	*word ^= bits & ~(ALL >> x2 % 32);
}

/* The first pixel from @x on that is @state, or if none lies before @end, any that does not. */
static __always_inline int find(const u32 *row, unsigned int x, u32 state, unsigned int end)
{
	const u32 *word = row + x / 32;
	u32 bits = (*word ^ state) & ALL >> x % 32;

	for (x &= -32; !bits; bits = *++word ^ state) {
		x += 32;
		if (x >= end)
			return (int)end;
	}

	return (int)x + __builtin_clz(bits);
}

/* The last changed pixel of the run at @x. Leaping ahead and looking back is quick on noise. */
static __always_inline int run_last(const u8 *new, const u8 *old, int cpp, int x, int last,
				    int gap)
{
	for (;;) {
		int next = x + gap + 1;

		if (next >= last)
			return last;
		while (!tftdrm_pixel_differs(new + next * cpp, old + next * cpp, cpp)) {
			if (--next == x)
				return x;
		}
		x = next;
	}
}

/* There is one. The word around @x holds no earlier change, since a gap is no shorter. */
static __always_inline int next_change(const u8 *new, const u8 *old, int cpp, int x)
{
	unsigned int byte = x * cpp & -sizeof(u32);

	while (*(const u32 *)(new + byte) == *(const u32 *)(old + byte))
		byte += sizeof(u32);

	x = tftdrm_pixel_of_byte(byte, cpp);
	while (!tftdrm_pixel_differs(new + x * cpp, old + x * cpp, cpp))
		x++;

	return x;
}

static __always_inline void mark(u32 *row, const u8 *new, const u8 *old, int cpp, int x, int last,
				 int gap, struct tftdrm_tally *tally)
{
	for (;;) {
		int end = run_last(new, old, cpp, x, last, gap) + 1;

		toggle(row, x, end);
		tally->pixels += end - x;
		tally->runs++;
		if (end > last)
			return;
		x = next_change(new, old, cpp, end + gap + 1);
	}
}

/**
 * tftdrm_mark_changes() - mark the runs of changed pixels in a part of a row
 * @marks: with a gap of three bytes or more
 * @rows: the row in both frames
 * @cpp: bytes in a pixel
 * @change: the part, which begins and ends with a changed pixel and has no mark yet
 * @tally: gains the pixels and the runs
 */
void tftdrm_mark_changes(const struct tftdrm_marks *marks, const struct tftdrm_row_pair *rows,
			 int cpp, const struct drm_rect *change, struct tftdrm_tally *tally)
{
	u32 *row = marks->bits + (long)change->y1 * marks->stride;

	if (cpp == 2)
		mark(row, rows->new, rows->old, 2, change->x1, change->x2 - 1, marks->gap, tally);
	else if (cpp == 3)
		mark(row, rows->new, rows->old, 3, change->x1, change->x2 - 1, marks->gap, tally);
	else
		mark(row, rows->new, rows->old, 1, change->x1, change->x2 - 1, marks->gap, tally);
}

/* Unmark a run of @row that nearly fills the columns from @x1 to before @x2, if there is one. */
static __always_inline bool take_below(u32 *row, int x1, int x2, int gap)
{
	int start = find(row, max(x1 - 1, 0), SET, x2), end;

	if (start < x1 || start >= x2)
		return false;

	end = find(row, start, CLEAR, x2 + 1);
	if (end > x2 || (start - x1) + (x2 - end) > gap)
		return false;

	toggle(row, start, end);

	return true;
}

/**
 * tftdrm_marks_take() - read the next window out of the marks, which uses them up
 * @marks: the marks
 * @window: the last one, or to begin, an empty one at the start of the first row
 * @y_end: the row before which to stop
 * @row_step: 1, or 2 for every other row
 *
 * A window is a run, with the runs below it that are about the same. So windows
 * never cost more than one for each run would, and come in the order of their top rows.
 *
 * Return: whether there was one.
 */
bool tftdrm_marks_take(const struct tftdrm_marks *marks, struct drm_rect *window, int y_end,
		       int row_step)
{
	int width = marks->stride * 32, x = window->x2, y = window->y1;
	u32 *row;

	for (;; y += row_step, x = 0) {
		if (y >= y_end)
			return false;

		row = marks->bits + (long)y * marks->stride;
		x = find(row, x, SET, width);
		if (x < width)
			break;
	}

	window->x1 = x;
	window->x2 = find(row, x, CLEAR, width);
	window->y1 = y;
	do {
		row += marks->stride;
	} while (++y < y_end && row_step == 1 && take_below(row, x, window->x2, marks->gap));
	window->y2 = y;

	return true;
}
