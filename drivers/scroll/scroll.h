/* SPDX-License-Identifier: GPL-2.0-only */
/* Find motion, and follow it with the controller's hardware scroll. */
#ifndef TFTDRM_SCROLL_H
#define TFTDRM_SCROLL_H

#include "damage/damage.h"

/**
 * struct tftdrm_scroll - where a frame's rows lie in the controller's RAM
 * @area: the scroll area, which may be empty. All other rows lie where they are shown.
 * @offset: the area's first row shows the RAM this many rows further down
 */
struct tftdrm_scroll {
	struct tftdrm_span area;
	int offset;
};

static inline bool tftdrm_scroll_equals(const struct tftdrm_scroll *a,
					const struct tftdrm_scroll *b)
{
	return tftdrm_span_equals(a->area, b->area) && a->offset == b->offset;
}

/* The row of the RAM that row @y shows. */
static inline int tftdrm_scroll_ram_row(const struct tftdrm_scroll *scroll, int y)
{
	if (!tftdrm_span_has(scroll->area, y))
		return y;

	y += scroll->offset;

	return y < scroll->area.end ? y : y - tftdrm_span_size(scroll->area);
}

/* The end of the rows from @y on that follow each other in the RAM too. */
static inline int tftdrm_scroll_contiguous_to(const struct tftdrm_scroll *scroll, int y)
{
	int wrap = scroll->area.end - scroll->offset;

	if (!scroll->offset || y >= scroll->area.end)
		return TFTDRM_MAX_ROWS;
	if (y < scroll->area.start)
		return scroll->area.start;

	return y < wrap ? wrap : scroll->area.end;
}

int tftdrm_find_step(const struct tftdrm_changes *changes);
struct tftdrm_scroll tftdrm_scroll_choose(const struct tftdrm_scroll *scroll,
					  const struct tftdrm_changes *changes, int step);
void tftdrm_scroll_plan(struct tftdrm_plan *plan, const struct tftdrm_changes *changes,
			const struct tftdrm_scroll *from, const struct tftdrm_scroll *to,
			const struct tftdrm_cost *cost, bool in_bands);

#endif
