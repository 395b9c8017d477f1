// SPDX-License-Identifier: GPL-2.0-only
/*
 * Ilitek ILI9488, from the WF35U's datasheet. Delays, strobe times and register
 * layouts come from the datasheet of its sibling, the ILI9486L.
 */
#include "model.h"

enum { IFMODE = 0xb0, DISCTRL = 0xb6, RDID4 = 0xd3 };

#define REFRESH_HZ	60.76
#define BLANK_LINES	4	/* the reset value of B5h */

static const struct opcode opcodes[256] = {
	[RDDID] = READS, [0x05] = READS, [0x09] = READS, [RDDCOLMOD] = READS, [0x0f] = READS,
	[0x22] = PLAIN, [0x23] = PLAIN,
	[CASET] = TAKES(4, 0x00, 0x00, 0x01, 0x3f),
	[RASET] = TAKES(4, 0x00, 0x00, 0x01, 0xdf),
	[PTLAR] = TAKES(4, 0x00, 0x00, 0x01, 0xdf),
	[VSCRDEF] = TAKES(6, 0x00, 0x00, 0x01, 0xe0, 0x00, 0x00),
	[COLMOD] = TAKES(1, 0x06),
	[0x51] = TAKES(1), [0x52] = READS, [0x53] = TAKES(1), [0x54] = READS,
	[0x55] = TAKES(1), [0x56] = READS, [0x5e] = TAKES(1), [0x5f] = READS,
	[IFMODE] = TAKES(1),
	/* Published set-ups stop after the first byte of these two. */
	[0xb1] = TAKES_UP_TO(2, 1, 0xb0, 0x11), [0xc1] = TAKES_UP_TO(2, 1),
	[0xb2] = TAKES(2), [0xb3] = TAKES(2), [0xb4] = TAKES(1),
	[0xb5] = TAKES(4, 0x02, 0x02, 0x0a, 0x04),
	[DISCTRL] = TAKES_UP_TO(3, 1, 0x02, 0x02, 0x3b), [0xb7] = TAKES(1), [0xbe] = TAKES(2),
	[0xc0] = TAKES(2), [0xc2] = TAKES(1), [0xc3] = TAKES(1), [0xc4] = TAKES(1),
	[0xc5] = TAKES_UP_TO(4, 1),
	[RDID4] = READS, [RDID1] = READS, [0xdb] = READS, [RDID3] = READS,
	[0xe0] = TAKES(15), [0xe1] = TAKES(15), [0xe9] = TAKES(1), [0xf7] = TAKES(4),
	[0xfb] = TAKES(1),
};

static bool survives_soft_reset(int code)
{
	return false;
}

/* WF35U 7.1 to 7.4 */
bool ili948x_packing(const struct panel *p, struct packing *packing)
{
	switch (p->regs[COLMOD][0] & 7) {
	case 1:
		*packing = (struct packing) { "x2r1g1b1r1g1b1", 1, 1, 1, 1, { 0x3f } };
		return is_serial(p);
	case 5:
		*packing = packing_565(p->config.bus_width);
		return !is_serial(p) && p->config.bus_width != 18;
	case 6:
		*packing = packing_666(p->config.bus_width);
		return true;
	default:
		return false;
	}
}

static u8 address_mode(const struct panel *p)
{
	return p->regs[MADCTL][0];
}

/* Published set-ups agree on 36h = 48, so the glass is taken to be mirrored and BGR. */
static void view(const struct panel *p, struct view *view)
{
	view->x = view->columns - view->x - p->config.width;
	view->mirror_x = !view->mirror_x;
	view->swap ^= !(address_mode(p) & MADCTL_BGR);
	view->flip_x = p->regs[DISCTRL][1] & BIT(5);
	view->flip_y = p->regs[DISCTRL][1] & BIT(6);
	view->gates_flip = true;
	view->bottom_up = address_mode(p) & MADCTL_ML;
}

/* Only the rate for B1h = A0 is known. */
static struct raster raster(const struct panel *p)
{
	return (struct raster) { SECOND / REFRESH_HZ / (480 + BLANK_LINES), BLANK_LINES, 480 };
}

static int answer(const struct panel *p, int index)
{
	static const u8 id4[] = { 0x00, 0x94, 0x88 };

	if (p->code == RDID4)
		return !is_serial(p) && index < 3 ? id4[index] : -1;
	/* The module's maker programs 04h and DAh to DCh, and gives no values. */
	if (p->code == RDDID || p->code >= RDID1)
		return -1;
	return dcs_answer(p, id4, index);
}

static bool answers_on_sda(const struct panel *p)
{
	return p->regs[IFMODE][0] & BIT(7);
}

const struct chip ili9488 = {
	.ram_width = 320,
	.ram_height = 480,
	.opcodes = opcodes,
	.write = { .low = 15, .high = 15, .cycle = 40 },
	.read = { .low = 45, .high = 90, .cycle = 160 },
	.read_dummy = true,
	.reset_pulse = 10 * US,
	.reset_to_wake = 120 * MS,
	.wake_to_sleep = 120 * MS,
	.sleep_to_wake = 120 * MS,
	.survives_soft_reset = survives_soft_reset,
	.packing = ili948x_packing,
	.address_mode = address_mode,
	.view = view,
	.raster = raster,
	.answer = answer,
	.answers_on_sda = answers_on_sda,
};
