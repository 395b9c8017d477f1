/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_KMS_DRAFT_H
#define TFTDRM_KMS_DRAFT_H

#include "flush/diff.h"

struct drm_plane_state;
struct tftdrm_panel;

/**
 * struct tftdrm_draft - the newest picture, converted and turned. Only commits touch it.
 * @frame: the picture
 * @fetched: a row of a framebuffer in I/O memory
 * @converted: a row, or a strip of rows, that is yet to be turned
 * @y1: the first row written since the last plan
 * @y2: the row after the last
 * @incomplete: a framebuffer could not be read, so the next is read whole
 * @diff: where plans are made
 */
struct tftdrm_draft {
	struct tftdrm_frame frame;
	u8 *fetched;
	u8 *converted;
	int y1, y2;
	bool incomplete;
	struct tftdrm_diff diff;
};

void tftdrm_draft_read(struct tftdrm_draft *draft, const struct tftdrm_panel *panel,
		       const struct drm_plane_state *old_state, struct drm_plane_state *state);
struct tftdrm_plan *tftdrm_draft_plan(struct tftdrm_draft *draft, const struct tftdrm_frame *held);

#endif
