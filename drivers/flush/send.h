/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_FLUSH_SEND_H
#define TFTDRM_FLUSH_SEND_H

#include "panel/panel.h"
#include "sync/pacer.h"

/**
 * struct tftdrm_update - what takes a panel from one frame to the next
 * @scroll: as it is afterwards. The windows are written to where this has their rows.
 * @scrolls: it differs from the one before, and is sent first
 * @plan: the windows,
 * @field: and which of their lines are sent
 */
struct tftdrm_update {
	struct tftdrm_scroll scroll;
	bool scrolls;
	struct tftdrm_plan plan;
	struct tftdrm_field field;
};

int tftdrm_send_update(struct tftdrm_panel *panel, const struct tftdrm_frame *frame,
		       const struct tftdrm_update *update, struct tftdrm_pacer *pacer);

#endif
