/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_FLUSH_PACER_H
#define TFTDRM_FLUSH_PACER_H

#include "flush/send.h"
#include "sync/sync.h"

/**
 * struct tftdrm_pacer - decides when an update, and each window of it, may be sent
 * @panel: the panel
 * @sync: its scan
 * @slot: when the last update was let go, or the refresh that it followed began
 * @pulsing: TE pulses are arriving
 * @refresh: a recent one
 */
struct tftdrm_pacer {
	struct tftdrm_panel *panel;
	struct tftdrm_sync *sync;
	ktime_t slot;
	bool pulsing;
	struct tftdrm_refresh refresh;
};

void tftdrm_pacer_init(struct tftdrm_pacer *pacer, struct tftdrm_panel *panel,
		       struct tftdrm_sync *sync);
void tftdrm_pacer_wait(struct tftdrm_pacer *pacer, bool showing, bool flip);
struct tftdrm_scan tftdrm_pacer_scan(const struct tftdrm_pacer *pacer);
struct tftdrm_timetable tftdrm_pacer_schedule(struct tftdrm_pacer *pacer,
					      const struct tftdrm_plan *plan);

#endif
