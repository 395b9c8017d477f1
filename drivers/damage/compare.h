/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_DAMAGE_COMPARE_H
#define TFTDRM_DAMAGE_COMPARE_H

#include "pixel/pixel.h"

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

static inline bool tftdrm_rows_equal(const struct tftdrm_frame *new, int new_y,
				     const struct tftdrm_frame *old, int old_y)
{
	struct tftdrm_row_pair rows = tftdrm_row_pair(new, new_y, old, old_y);

	return tftdrm_change_start(&rows, 0) == rows.pitch;
}

/* Division by a variable is a library call on 32-bit ARM. */
static inline int tftdrm_pixel_of_byte(unsigned int byte, int cpp)
{
	return (int)(cpp == 3 ? byte / 3 : byte >> (cpp - 1));
}

static __always_inline bool tftdrm_pixel_differs(const u8 *new, const u8 *old, int cpp)
{
	if (cpp == 2)
		return *(const u16 *)new != *(const u16 *)old;

	return new[0] != old[0] || (cpp == 3 && (new[1] != old[1] || new[2] != old[2]));
}

/**
 * struct tftdrm_changes - two frames, and the rows in which they differ
 * @new: the frame to show
 * @old: the frame on the panel
 * @count: how many rows differ
 * @rows: which, in order
 * @first: for each row of the frames, the offset of its first differing byte, or the pitch
 * @step: if not 0, each new row has also been compared with the old one so much further down,
 * @first_moved: with this result
 */
struct tftdrm_changes {
	const struct tftdrm_frame *new;
	const struct tftdrm_frame *old;
	int count;
	u16 rows[TFTDRM_MAX_ROWS];
	u16 first[TFTDRM_MAX_ROWS];
	int step;
	u16 first_moved[TFTDRM_MAX_ROWS];
};

void tftdrm_changes_find(struct tftdrm_changes *changes, struct tftdrm_span damage);
void tftdrm_changes_try_step(struct tftdrm_changes *changes, int step);
int tftdrm_changes_first(const struct tftdrm_changes *changes, int y, int old_y);
bool tftdrm_changes_are_total(const struct tftdrm_changes *changes);

static inline bool tftdrm_row_changed(const struct tftdrm_changes *changes, int y)
{
	return changes->first[y] < changes->new->pitch;
}

/* From the first changed row to the last; there must be one. */
static inline struct tftdrm_span tftdrm_changes_span(const struct tftdrm_changes *changes)
{
	return (struct tftdrm_span){ changes->rows[0], changes->rows[changes->count - 1] + 1 };
}

#endif
