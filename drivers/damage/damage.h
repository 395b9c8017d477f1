/* SPDX-License-Identifier: GPL-2.0-only */
/* Compare two frames, and plan the windows that turn one into the other. */
#ifndef TFTDRM_DAMAGE_H
#define TFTDRM_DAMAGE_H

#include <linux/bitmap.h>

#include "pixel/pixel.h"

/* compare.c */

/**
 * struct tftdrm_changes - two frames of one shape, and the rows in which they differ
 * @new: the frame to show
 * @old: the frame on the panel
 * @rows: a bit for each row that differs
 * @count: how many do
 * @span: from the first of those to the last
 */
struct tftdrm_changes {
	const struct tftdrm_frame *new;
	const struct tftdrm_frame *old;
	DECLARE_BITMAP(rows, TFTDRM_MAX_ROWS);
	int count;
	struct tftdrm_span span;
};

void tftdrm_find_changes(struct tftdrm_changes *changes, const struct tftdrm_frame *new,
			 const struct tftdrm_frame *old, struct tftdrm_span damage);
bool tftdrm_rows_equal(const struct tftdrm_frame *a, int a_y, const struct tftdrm_frame *b,
		       int b_y);
bool tftdrm_next_run(const struct tftdrm_changes *changes, int y, int old_y, int gap,
		     struct tftdrm_span *run);

/* plan.c */

/* Each window also costs the CPU, about 70 us on 4-line SPI. This bounds that. */
#define TFTDRM_MAX_PARTS 96

/**
 * struct tftdrm_cost - how long the pieces of an update take on the bus
 * @pixel_ns: one pixel
 * @window_ns: opening a window
 * @run_ns: opening one more that begins in the same row
 */
struct tftdrm_cost {
	u32 pixel_ns;
	u32 window_ns;
	u32 run_ns;
};

/**
 * struct tftdrm_section - rows of the new frame that no window reaches out of
 * @rows: the rows
 * @shift: their place in the RAM holds the old frame's rows this much further down
 */
struct tftdrm_section {
	struct tftdrm_span rows;
	int shift;
};

/**
 * struct tftdrm_part - a rectangle of a plan
 * @rect: in the new frame
 * @shift: that of its section
 * @sparse: it is not one window, but only the runs that the plan's bitmap has in it
 * @pixels: those that are sent,
 * @windows: the windows that begin in another row than the last,
 * @runs: and the other windows
 */
struct tftdrm_part {
	struct drm_rect rect;
	int shift;
	bool sparse;
	int pixels;
	int windows;
	int runs;
};

/**
 * struct tftdrm_plan - what to send. Only tftdrm_plan_make() writes it.
 * @bitmap: optional room for a bit for each pixel, tftdrm_plan_bitmap_size() bytes
 * @stride: the longs in a row of @bitmap
 * @count: how many parts there are
 * @parts: in the order of sending; they may overlap
 */
struct tftdrm_plan {
	unsigned long *bitmap;
	int stride;
	int count;
	struct tftdrm_part parts[TFTDRM_MAX_PARTS];
};

/* The fewest rows to which the windows of a plan can be confined. */
#define TFTDRM_BAND_ROWS 16

static inline size_t tftdrm_plan_bitmap_size(const struct tftdrm_frame *frame)
{
	return BITS_TO_LONGS(frame->width) * sizeof(long) * frame->height;
}

static inline s64 tftdrm_part_ns(const struct tftdrm_part *part, const struct tftdrm_cost *cost)
{
	return (s64)part->pixels * cost->pixel_ns + (s64)part->windows * cost->window_ns +
	       (s64)part->runs * cost->run_ns;
}

void tftdrm_plan_make(struct tftdrm_plan *plan, const struct tftdrm_changes *changes,
		      const struct tftdrm_section *sections, int count,
		      const struct tftdrm_cost *cost, bool in_bands);
s64 tftdrm_plan_ns(const struct tftdrm_plan *plan, const struct tftdrm_cost *cost);
bool tftdrm_plan_next_window(const struct tftdrm_plan *plan, const struct tftdrm_part *part,
			     struct drm_rect *window);

/* interlace.c */

/**
 * struct tftdrm_field - a filter that passes every other stripe of a plan's windows
 * @lines: in a stripe, 1 or 2. With 0, everything passes.
 * @columns: the lines are columns, and not rows
 * @odd: which stripes pass
 * @min_length: a window whose lines are shorter is not worth cutting up
 */
struct tftdrm_field {
	int lines;
	bool columns;
	bool odd;
	int min_length;
};

struct tftdrm_field tftdrm_field_choose(const struct tftdrm_plan *plan,
					const struct tftdrm_cost *cost,
					const struct tftdrm_field *last);
bool tftdrm_field_next_window(const struct tftdrm_field *field, struct drm_rect *rest,
			      struct drm_rect *window);
void tftdrm_field_copy(const struct tftdrm_field *field, const struct tftdrm_plan *plan,
		       const struct tftdrm_changes *changes);

#endif
