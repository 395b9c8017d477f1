// SPDX-License-Identifier: GPL-2.0-only
/* Sitronix ST7796S. Its datasheet's figures are second-hand, from drivers that cite it. */
#include "dcs.h"

static const struct opcode opcodes[256] = {
	DCS_OPCODES,
	[CASET] = TAKES(4, 0, 0, 0x01, 0x3f), [RASET] = TAKES(4, 0, 0, 0x01, 0xdf),
	[VSCRDEF] = TAKES(6, 0, 0, 0x01, 0xe0, 0, 0),
	[0xb0] = TAKES(1), [0xb1] = TAKES(2, 0xa0, 0x10), [0xb2] = TAKES(2), [0xb3] = TAKES(2),
	[0xb4] = TAKES(1), [0xb5] = TAKES(4, 0x02, 0x02, 0x00, 0x04),
	[0xb6] = TAKES(3, 0x80, 0x02, 0x3b), [0xb7] = TAKES(1), [0xc0] = TAKES(2, 0x80, 0x25),
	[0xc1] = TAKES(1, 0x13), [0xc2] = TAKES(1), [0xc5] = TAKES(1, 0x1c),
	[0xe0] = TAKES(14), [0xe1] = TAKES(14), [0xe8] = TAKES(8), [0xf0] = TAKES(1),
};

const struct chip st7796 = {
	DCS_CHIP(320, 480),
	.opcodes = opcodes,
	.write = { .low = 15, .high = 15, .cycle = 66 },
	.packing = dcs_packing,
	.view = dcs_view_with_b6h,
	.raster = dcs_raster_at_60_hz,
};
