// SPDX-License-Identifier: GPL-2.0-only
/*
 * Decide what to do with the controller's one scrolling area.
 *
 * Once that ring is turned, its rows are out of place in the RAM, and it cannot
 * shrink or move until it is unwound, which means painting it anew. So it is left
 * as it is when the motion ends, and unwound only with the whole picture, or for
 * another band that keeps moving.
 */

#include "damage/motion.h"
#include "damage/scroll.h"

/* A band must be kept from scrolling so many times before a ring is unwound for it, */
#define BLOCKED_TIMES	3
/* and need more room so many times before the new one grows where the old was wrong. */
#define CRAMPED_TIMES	8

/* Growing misplaces as many rows as the ring is turned by. This many are always worth it, */
#define GROWTH_ROWS	32
/* and as many more as the growth saves in this many updates. */
#define GROWTH_UPDATES	4

static bool may_grow(struct tftdrm_scroller *scroller, struct tftdrm_span rows)
{
	int growth = tftdrm_span_size(rows) - tftdrm_span_size(scroller->ring.rows);
	int turn = tftdrm_ring_turn(&scroller->ring);

	if (!growth || tftdrm_span_covers(scroller->limit, rows))
		scroller->cramped = 0;
	else if (tftdrm_span_size(scroller->limit) && ++scroller->cramped < CRAMPED_TIMES)
		return false;

	return !turn || (rows.end <= scroller->safe_end &&
			 max(turn, -turn) <= GROWTH_ROWS + GROWTH_UPDATES * growth);
}

/* Keep to the ring that there is, if it serves. Plain rows hide a band's ends, so it may grow. */
static bool follow(struct tftdrm_scroller *scroller, const struct tftdrm_motion *motion,
		   struct tftdrm_move *move)
{
	struct tftdrm_span rows = scroller->ring.rows;
	struct tftdrm_span both = {
		min(rows.start, motion->moving.start), max(rows.end, motion->moving.end)
	};

	if (!tftdrm_span_size(rows) || !tftdrm_span_covers(motion->room, rows))
		return false;

	if (may_grow(scroller, both))
		rows = both;
	else if (both.end > scroller->safe_end &&
		 tftdrm_span_size(both) > tftdrm_span_size(rows) + GROWTH_ROWS)
		return false;

	move->ring = tftdrm_ring(rows, tftdrm_ring_turn(&scroller->ring) + motion->step);

	return true;
}

/*
 * A row that stands still must be in the RAM at its new place before the ring
 * turns. It can be written there only if that place now shows a row in flux.
 */
static bool keeps_still_rows(const struct tftdrm_ring *ring, const struct tftdrm_move *move,
			     const struct tftdrm_changes *changes)
{
	for (int old_y = ring->rows.start; old_y < ring->rows.end; old_y++) {
		int y = tftdrm_ring_moves_to(ring, &move->ring, old_y);

		if (!tftdrm_span_has(move->in_flux, y) && !tftdrm_span_has(move->in_flux, old_y) &&
		    !tftdrm_rows_equal(changes->new, y, changes->old, old_y))
			return false;
	}

	return true;
}

static bool unwind(const struct tftdrm_ring *ring, struct tftdrm_span in_flux,
		   const struct tftdrm_changes *changes, struct tftdrm_move *move)
{
	*move = (struct tftdrm_move){ .ring.rows = ring->rows, .in_flux = in_flux };

	return keeps_still_rows(ring, move, changes);
}

static bool make_way(struct tftdrm_scroller *scroller, const struct tftdrm_motion *motion,
		     const struct tftdrm_changes *changes, struct tftdrm_move *move)
{
	const struct tftdrm_ring *ring = &scroller->ring;

	if (scroller->blocked < BLOCKED_TIMES && ++scroller->blocked < BLOCKED_TIMES)
		return false;

	scroller->limit = motion->room;
	if (unwind(ring, motion->moving, changes, move))
		return true;

	/* The still rows are in their own way. From the far side of the ring, they may not be. */
	move->ring = tftdrm_ring(ring->rows,
				 (tftdrm_ring_turn(ring) + tftdrm_span_size(ring->rows)) / 2);

	return max(tftdrm_ring_turn(ring), -tftdrm_ring_turn(ring)) * 3 <=
	       tftdrm_span_size(ring->rows) && keeps_still_rows(ring, move, changes);
}

/**
 * tftdrm_scroller_propose() - suggest a use of the hardware scroll for an update
 * @scroller: takes note of the update, but its ring is left to the caller
 * @changes: the update, which is not empty
 * @new_scene: its picture is another program's
 * @move: receives the suggestion
 *
 * Return: whether there is one.
 */
bool tftdrm_scroller_propose(struct tftdrm_scroller *scroller, struct tftdrm_changes *changes,
			     bool new_scene, struct tftdrm_move *move)
{
	const struct tftdrm_ring *ring = &scroller->ring;
	struct tftdrm_motion motion;

	if (new_scene || !tftdrm_find_motion(changes, &motion)) {
		if (!ring->offset || !(new_scene || tftdrm_changes_are_total(changes)))
			return false;

		*scroller = (struct tftdrm_scroller){ .ring = *ring };
		return unwind(ring, tftdrm_changes_span(changes), changes, move);
	}

	if (!follow(scroller, &motion, move)) {
		if (ring->offset)
			return make_way(scroller, &motion, changes, move);
		move->ring = tftdrm_ring(motion.moving, motion.step);
	}
	move->step = motion.step;
	scroller->blocked = 0;

	return true;
}
