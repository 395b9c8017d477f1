// SPDX-License-Identifier: GPL-2.0-only
/* Ilitek ILI9341. Its datasheet's figures are second-hand, from drivers that cite it. */
#include "dcs.h"

enum { FRMCTR1 = 0xb1 };

#define OSCILLATOR_HZ	615e3
#define BLANK_LINES	4	/* the reset value of B5h, which is not modelled */

static const struct opcode opcodes[256] = {
	DCS_OPCODES,
	[CASET] = TAKES(4, 0, 0, 0x00, 0xef), [RASET] = TAKES(4, 0, 0, 0x01, 0x3f),
	[VSCRDEF] = TAKES(6, 0, 0, 0x01, 0x40, 0, 0),
	[0xb0] = TAKES(1), [FRMCTR1] = TAKES(2, 0x00, 0x1b), [0xb2] = TAKES(2), [0xb3] = TAKES(2),
	[0xb4] = TAKES(1), [0xb6] = TAKES_UP_TO(4, 1, 0x0a, 0x82, 0x27), [0xb7] = TAKES(1),
	[0xc0] = TAKES(1), [0xc1] = TAKES(1), [0xc5] = TAKES(2), [0xc7] = TAKES(1),
	[0xcb] = TAKES(5), [0xcf] = TAKES(3), [0xe0] = TAKES(15), [0xe1] = TAKES(15),
	[0xe8] = TAKES(3), [0xea] = TAKES(2), [0xed] = TAKES(4), [0xf2] = TAKES(1),
	[0xf7] = TAKES(1),
};

/* DIVA divides the oscillator, and RTNA is the clocks in a line: 70 Hz after reset. */
static struct raster raster(const struct panel *p)
{
	int clocks = (p->regs[FRMCTR1][1] & 0x1f) << (p->regs[FRMCTR1][0] & 3);

	return (struct raster) { SECOND / OSCILLATOR_HZ * clocks, BLANK_LINES, 320 };
}

const struct chip ili9341 = {
	DCS_CHIP(240, 320),
	.opcodes = opcodes,
	.write = { .low = 15, .high = 15, .cycle = 66 },
	.packing = dcs_packing,
	.view = dcs_view_with_b6h,
	.raster = raster,
};
