/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_DAMAGE_SCROLL_H
#define TFTDRM_DAMAGE_SCROLL_H

#include "damage/compare.h"
#include "damage/ring.h"

/**
 * struct tftdrm_scroller - the hardware scroll, and what has been seen of its use
 * @ring: as the controller has it
 * @safe_end: a turned ring whose area would reach past this row must not be changed
 * @limit: if not empty, the room that the motion had when a ring last proved too large
 * @blocked: how many times in a row a band could not scroll, as @ring was in its way
 * @cramped: how many times in a row @ring was kept from growing past @limit
 */
struct tftdrm_scroller {
	struct tftdrm_ring ring;
	int safe_end;
	struct tftdrm_span limit;
	int blocked;
	int cramped;
};

/**
 * struct tftdrm_move - a change of the hardware scroll
 * @ring: the new ring
 * @step: the motion that it follows, or 0 if it only unwinds the old one
 * @in_flux: for that, the rows that may be wrong until they are painted
 */
struct tftdrm_move {
	struct tftdrm_ring ring;
	int step;
	struct tftdrm_span in_flux;
};

bool tftdrm_scroller_propose(struct tftdrm_scroller *scroller, struct tftdrm_changes *changes,
			     bool new_scene, struct tftdrm_move *move);

#endif
