// SPDX-License-Identifier: GPL-2.0-only
/*
 * Sitronix ST7735S, strapped for its whole RAM of 132x162, and ST7735R, strapped for 128x160.
 * Their datasheets' figures are second-hand, from drivers that cite them.
 */
#include "dcs.h"

enum { FRMCTR1 = 0xb1 };

#define OSCILLATOR_HZ	850e3

#define ST7735_OPCODES									\
	[FRMCTR1] = TAKES(3, 0x05, 0x3a, 0x3a), [0xb2] = TAKES(3), [0xb3] = TAKES(6),	\
	[0xb4] = TAKES(1), [0xc0] = TAKES(3), [0xc1] = TAKES(1), [0xc2] = TAKES(2),	\
	[0xc3] = TAKES(2), [0xc4] = TAKES(2), [0xc5] = TAKES(1), [0xc7] = TAKES(1),	\
	[0xe0] = TAKES(16), [0xe1] = TAKES(16)

static const struct opcode s_opcodes[256] = {
	DCS_OPCODES, ST7735_OPCODES,
	[CASET] = TAKES(4, 0, 0, 0x00, 0x83), [RASET] = TAKES(4, 0, 0, 0x00, 0xa1),
	[VSCRDEF] = TAKES(6, 0, 0, 0x00, 0xa2, 0, 0),
};

static const struct opcode r_opcodes[256] = {
	DCS_OPCODES, ST7735_OPCODES,
	[CASET] = TAKES(4, 0, 0, 0x00, 0x7f), [RASET] = TAKES(4, 0, 0, 0x00, 0x9f),
	[VSCRDEF] = TAKES(6, 0, 0, 0x00, 0xa0, 0, 0),
};

static bool packing(const struct panel *p, struct packing *packing)
{
	int width = p->config.bus_width;

	if ((p->regs[COLMOD][0] & 7) != 3)
		return dcs_packing(p, packing);
	*packing = (struct packing) { "r4g4b4", 4, 4, 4, 1, { width > 9 ? 0xfff : 0xff } };
	return width != 9;
}

/* B1h holds RTNA and the two porches. */
static struct raster raster(const struct panel *p)
{
	const u8 *rate = p->regs[FRMCTR1];

	return (struct raster) {
		.line_ns = SECOND / OSCILLATOR_HZ * (2 * (rate[0] & 0xf) + 40),
		.blank_lines = (rate[1] & 0x3f) + (rate[2] & 0x3f),
		.lines = p->chip->ram_height,
	};
}

/* Taken at its strictest: nothing is heard for 120 ms after a soft reset or after waking. */
static void execute(struct panel *p, int code)
{
	if (code == SWRESET || (code == SLPOUT && p->woke == p->now))
		p->quiet_until = p->now + 120 * MS;
}

const struct chip st7735 = {
	DCS_CHIP(132, 162),
	.opcodes = s_opcodes,
	.write = { .low = 15, .high = 15, .cycle = 66 },
	.packing = packing,
	.view = dcs_view,
	.raster = raster,
	.execute = execute,
};

const struct chip st7735r = {
	DCS_CHIP(128, 160),
	.opcodes = r_opcodes,
	.write = { .low = 15, .high = 15, .cycle = 66 },
	.packing = packing,
	.view = dcs_view,
	.raster = raster,
	.execute = execute,
};
