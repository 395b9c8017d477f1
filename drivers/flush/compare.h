/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_FLUSH_COMPARE_H
#define TFTDRM_FLUSH_COMPARE_H

#include "flush/frame.h"

/* Two rows of equally shaped frames, aligned and padded as struct tftdrm_frame says. */
struct tftdrm_row_pair {
	const u8 *new;
	const u8 *old;
	int pitch;
};

static inline struct tftdrm_row_pair tftdrm_row_pair(const struct tftdrm_frame *new, int new_y,
						     const struct tftdrm_frame *old, int old_y)
{
	return (struct tftdrm_row_pair){
		.new = tftdrm_frame_at(new, 0, new_y),
		.old = tftdrm_frame_at(old, 0, old_y),
		.pitch = new->pitch,
	};
}

int tftdrm_change_start(const struct tftdrm_row_pair *rows, int from);
int tftdrm_change_end(const struct tftdrm_row_pair *rows, int start, int gap);

static inline bool tftdrm_rows_equal(const struct tftdrm_row_pair *rows)
{
	return tftdrm_change_start(rows, 0) == rows->pitch;
}

#endif
