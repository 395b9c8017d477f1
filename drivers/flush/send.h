/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_FLUSH_SEND_H
#define TFTDRM_FLUSH_SEND_H

#include "damage/scan.h"
#include "panel/panel.h"

/**
 * struct tftdrm_timetable - when the parts of a plan may be sent
 * @refresh: the beginning of the refresh that they follow, or 0 to send them at once
 * @scan: its scan
 * @speed: the wire's
 */
struct tftdrm_timetable {
	ktime_t refresh;
	struct tftdrm_scan scan;
	struct tftdrm_wire_speed speed;
};

/**
 * struct tftdrm_sending - a plan on its way to a panel
 * @panel: the panel
 * @frame: what the plan was applied to
 * @plan: the plan
 * @timetable: for it
 * @parts: how many of its parts have arrived
 * @windows: and in how many windows
 */
struct tftdrm_sending {
	struct tftdrm_panel *panel;
	const struct tftdrm_frame *frame;
	const struct tftdrm_plan *plan;
	const struct tftdrm_timetable *timetable;
	int parts;
	int windows;
};

int tftdrm_send_plan(struct tftdrm_sending *sending);

#endif
