// SPDX-License-Identifier: GPL-2.0-only
/* Himax HX8357D. Its datasheet's figures are second-hand, from drivers that cite it. */
#include <string.h>

#include "dcs.h"

enum { SETEXTC = 0xb9, SETPANEL = 0xcc };

#define SETPANEL_SS	BIT(3)
#define SETPANEL_GS	BIT(2)
#define SETPANEL_REV	BIT(1)
#define SETPANEL_BGR	BIT(0)

#define REFRESH_HZ	70.0
#define BLANK_LINES	4	/* a guess */

/* CCh is taken to be 0 after a reset. */
static const struct opcode opcodes[256] = {
	DCS_OPCODES,
	[CASET] = TAKES(4, 0, 0, 0x01, 0x3f), [RASET] = TAKES(4, 0, 0, 0x01, 0xdf),
	[VSCRDEF] = TAKES(6, 0, 0, 0x01, 0xe0, 0, 0),
	[0xb0] = TAKES_UP_TO(2, 1), [0xb1] = TAKES(6), [0xb3] = TAKES(4), [0xb4] = TAKES(7),
	[0xb6] = TAKES(1), [SETEXTC] = TAKES(3), [0xc0] = TAKES(6), [SETPANEL] = TAKES(1),
	[0xe0] = TAKES(34),
};

static void view(const struct panel *p, struct view *view)
{
	int panel = p->regs[SETPANEL][0];

	dcs_view(p, view);
	view->flip_x = panel & SETPANEL_SS;
	view->flip_y = panel & SETPANEL_GS;
	view->gates_flip = true;
	view->invert ^= !!(panel & SETPANEL_REV);
	view->swap ^= !!(panel & SETPANEL_BGR);
}

/* Only the rate for B0h = 68 is known. */
static struct raster raster(const struct panel *p)
{
	return (struct raster) { SECOND / REFRESH_HZ / (480 + BLANK_LINES), BLANK_LINES, 480 };
}

/* The maker's commands do nothing until B9h has been given the chip's number. */
static void execute(struct panel *p, int code)
{
	if (code >= MAKERS_COMMANDS && code != SETEXTC &&
	    memcmp(p->regs[SETEXTC], "\xff\x83\x57", 3) != 0)
		memcpy(p->regs[code], opcodes[code].reset, MAX_PARAMS);
}

const struct chip hx8357d = {
	DCS_CHIP(320, 480),
	.opcodes = opcodes,
	.write = { .low = 15, .high = 15, .cycle = 66 },
	.packing = dcs_packing,
	.view = view,
	.raster = raster,
	.execute = execute,
};
