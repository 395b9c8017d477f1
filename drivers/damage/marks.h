/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_DAMAGE_MARKS_H
#define TFTDRM_DAMAGE_MARKS_H

#include "damage/compare.h"

/**
 * struct tftdrm_marks - a bit for each pixel of a frame that is to be sent
 * @bits: the rows, each with its first pixel in the top bit, and one bit to spare
 * @stride: words in a row
 * @gap: this many pixels between two changes are no dearer than a window, and are marked too
 */
struct tftdrm_marks {
	u32 *bits;
	int stride;
	int gap;
};

/* What has been marked. */
struct tftdrm_tally {
	int pixels;
	int runs;
	int rows;
};

static inline int tftdrm_marks_stride(const struct tftdrm_frame *frame)
{
	return frame->width / 32 + 1;
}

static inline size_t tftdrm_marks_size(const struct tftdrm_frame *frame)
{
	return sizeof(u32) * tftdrm_marks_stride(frame) * frame->height;
}

void tftdrm_mark_changes(const struct tftdrm_marks *marks, const struct tftdrm_row_pair *rows,
			 int cpp, const struct drm_rect *change, struct tftdrm_tally *tally);
bool tftdrm_marks_take(const struct tftdrm_marks *marks, struct drm_rect *window, int y_end,
		       int row_step);

#endif
