/* SPDX-License-Identifier: GPL-2.0-only */
/* What the chips that follow the display command set have in common. */
#ifndef DCS_H
#define DCS_H

#include "model.h"

/* The standard's commands beyond the common ones, less those whose reset values follow the RAM. */
#define DCS_OPCODES								\
	[RDDCOLMOD] = READS, [0x0f] = READS, [0x26] = TAKES(1, 0x01), [COLMOD] = TAKES(1, 0x66)

#define DCS_CHIP(columns, rows)							\
	.ram_width = (columns), .ram_height = (rows),				\
	.read = { .low = 45, .high = 90, .cycle = 160 }, .read_dummy = true,	\
	.reset_pulse = 10 * US, .reset_to_wake = 120 * MS,			\
	.wake_to_sleep = 120 * MS, .sleep_to_wake = 120 * MS,			\
	.survives_soft_reset = dcs_survives_soft_reset,				\
	.address_mode = dcs_address_mode, .answer = dcs_status

bool dcs_survives_soft_reset(int code);
bool dcs_packing(const struct panel *p, struct packing *packing);
u8 dcs_address_mode(const struct panel *p);
void dcs_view(const struct panel *p, struct view *view);
void dcs_view_with_b6h(const struct panel *p, struct view *view);
struct raster dcs_raster_at_60_hz(const struct panel *p);
int dcs_status(const struct panel *p, int index);

#endif
