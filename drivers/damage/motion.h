/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_DAMAGE_MOTION_H
#define TFTDRM_DAMAGE_MOTION_H

#include "damage/compare.h"

/**
 * struct tftdrm_motion - a band of the picture that has moved up or down
 * @step: by how many rows it moved up; negative for down
 * @moving: the rows that are seen to belong to it
 * @room: those, and the plain ones around them: all that could be scrolled this
 *	time without moving something that stands still
 */
struct tftdrm_motion {
	int step;
	struct tftdrm_span moving;
	struct tftdrm_span room;
};

bool tftdrm_find_motion(struct tftdrm_changes *changes, struct tftdrm_motion *motion);

#endif
