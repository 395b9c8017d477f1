/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_DAMAGE_RING_H
#define TFTDRM_DAMAGE_RING_H

#include "pixel/pixel.h"

/**
 * struct tftdrm_ring - the hardware scroll: where a frame's rows lie in the controller's RAM
 * @rows: the scrolling area, which may be empty. All other rows lie where they are shown.
 * @offset: how far the area is turned: its first row shows the RAM this many rows further down
 */
struct tftdrm_ring {
	struct tftdrm_span rows;
	int offset;
};

/* @offset may be any number. */
static inline struct tftdrm_ring tftdrm_ring(struct tftdrm_span rows, int offset)
{
	int size = tftdrm_span_size(rows);

	return (struct tftdrm_ring){ rows, (offset % size + size) % size };
}

static inline bool tftdrm_ring_equals(const struct tftdrm_ring *a, const struct tftdrm_ring *b)
{
	return tftdrm_span_equals(a->rows, b->rows) && a->offset == b->offset;
}

/* The offset the shorter way round, which may be backwards. */
static inline int tftdrm_ring_turn(const struct tftdrm_ring *ring)
{
	int size = tftdrm_span_size(ring->rows);

	return ring->offset * 2 > size ? ring->offset - size : ring->offset;
}

/* The row of the RAM that row @y of the glass shows. */
static inline int tftdrm_ring_stored_at(const struct tftdrm_ring *ring, int y)
{
	if (!tftdrm_span_has(ring->rows, y))
		return y;

	y += ring->offset;

	return y < ring->rows.end ? y : y - tftdrm_span_size(ring->rows);
}

/* The row of the glass that shows @row of the RAM. */
static inline int tftdrm_ring_shown_at(const struct tftdrm_ring *ring, int row)
{
	if (!tftdrm_span_has(ring->rows, row))
		return row;

	row -= ring->offset;

	return row >= ring->rows.start ? row : row + tftdrm_span_size(ring->rows);
}

/* Where the picture in row @y goes if ring @to takes the place of @from. */
static inline int tftdrm_ring_moves_to(const struct tftdrm_ring *from, const struct tftdrm_ring *to,
				       int y)
{
	return tftdrm_ring_shown_at(to, tftdrm_ring_stored_at(from, y));
}

/* The end of the rows from @y on, and before @end, that follow each other in the RAM too. */
static inline int tftdrm_ring_unbroken_to(const struct tftdrm_ring *ring, int y, int end)
{
	int seam = ring->rows.end - ring->offset;

	if (!ring->offset || y >= ring->rows.end)
		return end;
	if (y < ring->rows.start)
		return min(end, ring->rows.start);

	return min(end, y < seam ? seam : ring->rows.end);
}

#endif
