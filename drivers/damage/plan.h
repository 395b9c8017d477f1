/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_DAMAGE_PLAN_H
#define TFTDRM_DAMAGE_PLAN_H

#include "damage/marks.h"
#include "damage/scroll.h"

#define TFTDRM_MAX_PARTS 112

enum tftdrm_interlace { TFTDRM_WHOLE, TFTDRM_ALTERNATE_ROWS, TFTDRM_ALTERNATE_COLUMNS };

/**
 * struct tftdrm_part - a window of a plan, or the many small ones that are marked in it
 * @window: in the new frame
 * @marked_cost: 0 if all of it is sent; else the pixels that its marks take as long as
 * @shift: before the plan's scroll, its place in the RAM is shown this many rows further down
 * @section: parts merge only within one
 * @interlace: whether half of it is left for the next update
 */
struct tftdrm_part {
	struct drm_rect window;
	int marked_cost;
	short shift;
	u8 section;
	u8 interlace;
};

/**
 * struct tftdrm_plan - what to send to turn one frame into the next
 * @scroller: the hardware scroll once it is sent. Parts are written to where that ring has them.
 * @scrolls: the ring changes,
 * @scroll_at: before the part of this index,
 * @scroll_after: and if the scan is followed, once it has passed so many rows
 * @scroll_settles: otherwise, the later parts must wait until the scroll has taken effect
 * @interlace: how the parts that are interlaced are, if any is
 * @stripe: in stripes of so many rows or columns, 1 or 2,
 * @parity: of which they send the even or the odd
 * @marks: for the parts that have them. The plan's owner provides the bits.
 * @count: how many parts there are
 * @parts: in the order of sending; they may overlap
 */
struct tftdrm_plan {
	struct tftdrm_scroller scroller;
	bool scrolls;
	int scroll_at;
	int scroll_after;
	bool scroll_settles;
	enum tftdrm_interlace interlace;
	int stripe;
	int parity;
	struct tftdrm_marks marks;
	int count;
	struct tftdrm_part parts[TFTDRM_MAX_PARTS];
};

/**
 * struct tftdrm_wire_speed - how fast windows are sent, at best, in nanoseconds
 * @pixel: the time of one pixel
 * @window: the time that opening a window takes
 */
struct tftdrm_wire_speed {
	s32 pixel;
	s32 window;
};

int tftdrm_plan_cost(const struct tftdrm_plan *plan, int window_cost);
bool tftdrm_plan_first_window(const struct tftdrm_plan *plan, const struct tftdrm_part *part,
			      struct drm_rect *window);
bool tftdrm_plan_next_window(const struct tftdrm_plan *plan, const struct tftdrm_part *part,
			     struct drm_rect *window);
void tftdrm_plan_apply(const struct tftdrm_plan *plan, const struct tftdrm_frame *new,
		       const struct tftdrm_frame *old);

static inline int tftdrm_part_pixels(const struct tftdrm_part *part)
{
	return part->marked_cost ?: tftdrm_window_area(&part->window);
}

#endif
