// SPDX-License-Identifier: GPL-2.0-only
/* Ilitek ILI9486L. Page numbers are those of its datasheet, version 0.06. */
#include "dcs.h"

enum { FRMCTR1 = 0xb1, RDID4 = 0xd3 };

#define BLANK_LINES	4	/* the reset value of B5h, which is not modelled */

/* Pages 66 to 70, and the four commands from F1h on that makers' set-ups add. */
static const struct opcode opcodes[256] = {
	[RDDID] = READS, [0x05] = READS, [0x09] = READS, [RDDCOLMOD] = READS, [0x0f] = READS,
	[CASET] = TAKES(4, 0, 0, 0x01, 0x3f), [RASET] = TAKES(4, 0, 0, 0x01, 0xdf),
	[PTLAR] = TAKES(4, 0, 0, 0x01, 0xdf), [VSCRDEF] = TAKES(6, 0, 0, 0x01, 0xe0, 0, 0),
	[COLMOD] = TAKES(1, 0x06),
	[0x51] = TAKES(1), [0x53] = TAKES(1), [0x55] = TAKES(1), [0x5e] = TAKES(1),
	[0xb0] = TAKES(1), [FRMCTR1] = TAKES_UP_TO(2, 1, 0xb0, 0x11), [0xb2] = TAKES(2),
	[0xb3] = TAKES(2), [0xb4] = TAKES(1), [0xb5] = TAKES(4, 0x02, 0x02, 0x0a, 0x04),
	[0xb6] = TAKES_UP_TO(3, 1, 0x02, 0x02, 0x3b), [0xb7] = TAKES(1),
	[0xc0] = TAKES(2), [0xc1] = TAKES_UP_TO(2, 1), [0xc2] = TAKES(1), [0xc3] = TAKES(1),
	[0xc4] = TAKES(1), [0xc5] = TAKES_UP_TO(4, 2),
	[RDID4] = READS, [RDID1] = READS, [0xdb] = READS, [RDID3] = READS,
	[0xe0] = TAKES(15), [0xe1] = TAKES(15), [0xe2] = TAKES_UP_TO(16, 1), [0xe3] = TAKES(64),
	[0xf1] = TAKES(6), [0xf2] = TAKES(9), [0xf8] = TAKES(2), [0xf9] = TAKES(2),
};

/* Page 142 gives these rates, and does not say how the clocks in a line bear on them. */
static struct raster raster(const struct panel *p)
{
	static const u8 hz[] = { 28, 30, 32, 34, 36, 39, 42, 46, 50, 56, 62, 70, 81, 96, 117, 117 };
	int rate = p->regs[FRMCTR1][0];
	double period = (double)(SECOND << (rate & 3)) / hz[rate >> 4];

	return (struct raster) { period / (480 + BLANK_LINES), BLANK_LINES, 480 };
}

const struct chip ili9486 = {
	DCS_CHIP(320, 480),
	.opcodes = opcodes,
	.write = { .low = 15, .high = 15, .cycle = 50 },
	.packing = ili948x_packing,
	.view = dcs_view_with_b6h,
	.raster = raster,
};
