// SPDX-License-Identifier: GPL-2.0-only
/* The display command set's defaults, and a made-up chip with a large RAM and nothing else. */
#include "dcs.h"

#define DISPLAY_FUNCTION	0xb6
#define BLANK_LINES		4

bool dcs_survives_soft_reset(int code)
{
	return code == COLMOD || code == MADCTL;
}

bool dcs_packing(const struct panel *p, struct packing *packing)
{
	int format = p->regs[COLMOD][0] & 7, width = p->config.bus_width;

	*packing = format == 5 ? packing_565(width) : packing_666(width);
	return format == 5 || format == 6;
}

u8 dcs_address_mode(const struct panel *p)
{
	return p->regs[MADCTL][0];
}

void dcs_view(const struct panel *p, struct view *view)
{
	view->swap ^= !!(dcs_address_mode(p) & MADCTL_BGR);
	view->bottom_up = dcs_address_mode(p) & MADCTL_ML;
}

/* GS and SS, in the second byte of B6h, reverse the gates and the sources. */
void dcs_view_with_b6h(const struct panel *p, struct view *view)
{
	dcs_view(p, view);
	view->flip_x = p->regs[DISPLAY_FUNCTION][1] & BIT(5);
	view->flip_y = p->regs[DISPLAY_FUNCTION][1] & BIT(6);
	view->gates_flip = true;
}

/* For a chip whose formula for the rate is not known. */
struct raster dcs_raster_at_60_hz(const struct panel *p)
{
	int lines = p->chip->ram_height;

	return (struct raster) { SECOND / 60.0 / (lines + BLANK_LINES), BLANK_LINES, lines };
}

/* No ID is modelled: the modules' makers program it. */
int dcs_status(const struct panel *p, int index)
{
	return p->code == RDDID || p->code >= RDID1 ? -1 : dcs_answer(p, NULL, index);
}

static const struct opcode opcodes[256] = {
	DCS_OPCODES,
	[CASET] = TAKES(4, 0, 0, 0x03, 0xff), [RASET] = TAKES(4, 0, 0, 0x03, 0xff),
	[VSCRDEF] = TAKES(6, 0, 0, 0x04, 0x00, 0, 0),
};

/* 3Ah = 7 is 24 bits a pixel, on the buses that carry whole bytes. */
static bool packing(const struct panel *p, struct packing *packing)
{
	int width = p->config.bus_width;

	if ((p->regs[COLMOD][0] & 7) != 7)
		return dcs_packing(p, packing);
	*packing = (struct packing) { "r8g8b8", 8, 8, 8, 1, { BIT(width) - 1 } };
	return width % 8 == 0;
}

const struct chip plain_dcs = {
	DCS_CHIP(1024, 1024),
	.opcodes = opcodes,
	.write = { .low = 50, .high = 50, .cycle = 100 },
	.packing = packing,
	.view = dcs_view,
	.raster = dcs_raster_at_60_hz,
};
