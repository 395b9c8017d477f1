// SPDX-License-Identifier: GPL-2.0-only
/*
 * GalaxyCore GC9A01A. Its datasheet's figures are second-hand, from drivers that cite it.
 * They give 33h without the bottom area; it is taken to have the standard's six bytes.
 */
#include "dcs.h"

static const struct opcode opcodes[256] = {
	DCS_OPCODES,
	[CASET] = TAKES(4, 0, 0, 0x00, 0xef), [RASET] = TAKES(4, 0, 0, 0x00, 0xef),
	[VSCRDEF] = TAKES(6, 0, 0, 0x00, 0xf0, 0, 0),
	[0xb6] = TAKES_UP_TO(3, 1), [0xc1] = TAKES(1), [0xc3] = TAKES(1), [0xc4] = TAKES(1),
	[0xc9] = TAKES(1), [0xe8] = TAKES(1), [0xef] = PLAIN, [0xfe] = PLAIN,
	[0xf0] = TAKES(6), [0xf1] = TAKES(6), [0xf2] = TAKES(6), [0xf3] = TAKES(6),
};

const struct chip gc9a01 = {
	DCS_CHIP(240, 240),
	.opcodes = opcodes,
	.write = { .low = 15, .high = 15, .cycle = 66 },
	.packing = dcs_packing,
	.view = dcs_view_with_b6h,
	.raster = dcs_raster_at_60_hz,
};
