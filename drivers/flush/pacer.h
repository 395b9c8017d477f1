/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_FLUSH_PACER_H
#define TFTDRM_FLUSH_PACER_H

#include "flush/send.h"
#include "flush/te.h"

/**
 * struct tftdrm_pacer - decides when an update, and each window of it, may be sent
 * @panel: the panel
 * @te: its TE pulses, if it has them
 * @slot: when the last update was let go, or the refresh that it followed began
 * @pulsing: TE pulses are arriving
 * @pulse: a recent one
 * @period: from one to the next
 */
struct tftdrm_pacer {
	struct tftdrm_panel *panel;
	struct tftdrm_te *te;
	ktime_t slot;
	bool pulsing;
	ktime_t pulse;
	s32 period;
};

void tftdrm_pacer_init(struct tftdrm_pacer *pacer, struct tftdrm_panel *panel,
		       struct tftdrm_te *te);
void tftdrm_pacer_stop(struct tftdrm_pacer *pacer);
void tftdrm_pacer_wait(struct tftdrm_pacer *pacer, bool showing, bool flip);
struct tftdrm_scan tftdrm_pacer_scan(const struct tftdrm_pacer *pacer);
struct tftdrm_timetable tftdrm_pacer_schedule(struct tftdrm_pacer *pacer,
					      const struct tftdrm_plan *plan);

#endif
