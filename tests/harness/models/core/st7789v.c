// SPDX-License-Identifier: GPL-2.0-only
/* Sitronix ST7789V. Page numbers are those of its datasheet, version 1.4. */
#include "model.h"

enum { RAMCTRL = 0xb0, PORCTRL = 0xb2, LCMCTRL = 0xc0, FRCTRL2 = 0xc6 };

#define LCMCTRL_RESET	0x2c

static const struct opcode opcodes[256] = {
	[RDDID] = READS, [0x09] = READS, [RDDCOLMOD] = READS, [0x0f] = READS,
	[0x26] = TAKES(1, 0x01),
	[CASET] = TAKES(4, 0x00, 0x00, 0x00, 0xef),
	[RASET] = TAKES(4, 0x00, 0x00, 0x01, 0x3f),
	[PTLAR] = TAKES(4, 0x00, 0x00, 0x01, 0x3f),
	[VSCRDEF] = TAKES(6, 0x00, 0x00, 0x01, 0x40, 0x00, 0x00),
	[COLMOD] = TAKES(1, 0x66),
	[0x51] = TAKES(1), [0x52] = READS, [0x53] = TAKES(1), [0x54] = READS,
	[0x55] = TAKES(1), [0x56] = READS, [0x5e] = TAKES(1), [0x5f] = READS, [0x68] = READS,
	[RAMCTRL] = TAKES(2, 0x00, 0xf0), [0xb1] = TAKES(3),
	[PORCTRL] = TAKES(5, 0x0c, 0x0c, 0x00, 0x33, 0x33),
	[0xb3] = TAKES(3), [0xb5] = TAKES(4), [0xb7] = TAKES(1), [0xb8] = TAKES(4),
	[0xba] = TAKES(1), [0xbb] = TAKES(1), [0xbc] = TAKES(1), [0xbd] = TAKES(1),
	[LCMCTRL] = TAKES(1, LCMCTRL_RESET), [0xc1] = TAKES(3),
	/* Both modules' sheets leave out the second byte, which is a constant. */
	[0xc2] = TAKES_UP_TO(2, 1, 0x01, 0xff),
	[0xc3] = TAKES(1), [0xc4] = TAKES(1), [0xc5] = TAKES(1), [FRCTRL2] = TAKES(1, 0x0f),
	[0xc7] = TAKES(1), [0xc8] = TAKES(1, 0x08), [0xca] = TAKES(1, 0x0f), [0xcc] = TAKES(1),
	[0xd0] = TAKES(2, 0xa4, 0xa1), [0xd2] = TAKES(1),
	[0xd6] = TAKES(1),	/* only in the H020A4's sheet */
	[RDID1] = READS, [0xdb] = READS, [RDID3] = READS, [0xdf] = TAKES(4),
	[0xe0] = TAKES(14), [0xe1] = TAKES(14), [0xe2] = TAKES(64), [0xe3] = TAKES(64),
	[0xe4] = TAKES(3), [0xe7] = TAKES(1), [0xe8] = TAKES(1), [0xe9] = TAKES(3),
};

/* Pages 217 and 224 */
static bool survives_soft_reset(int code)
{
	return code == COLMOD || code == MADCTL;
}

/* Pages 78 to 81, 88 and 89 */
static struct packing packing_by_mdt(int bus_width, int mdt)
{
	static const u32 on_16_wires[][2] = {
		[1] = { 0xfcfc, 0xfc00 }, [2] = { 0xffff, 0xc000 }, [3] = { 0x0003, 0xffff },
	};
	struct packing packing = packing_666(bus_width == 9 && mdt == 1 ? 8 : bus_width);

	if (bus_width == 16 && mdt) {
		packing.cycles = 2;
		packing.wires[0] = on_16_wires[mdt][0];
		packing.wires[1] = on_16_wires[mdt][1];
	}
	return packing;
}

static bool packing(const struct panel *p, struct packing *packing)
{
	int width = p->config.bus_width, control = p->regs[RAMCTRL][1];

	switch (p->regs[COLMOD][0] & 7) {
	case 3:
		*packing = (struct packing) { "r4g4b4", 4, 4, 4, 1, { width > 9 ? 0xfff : 0xff } };
		return width != 9;
	case 5:
		*packing = packing_565(width);
		/* Page 258 gives ENDIAN for the 8- and 9-bit parallel bus alone. */
		packing->low_byte_first = control & BIT(3);
		return !packing->low_byte_first || (!is_serial(p) && width <= 9);
	case 6:
		*packing = packing_by_mdt(width, control & 3);
		return true;
	default:
		return false;
	}
}

/* Page 275: C0h toggles bits of 36h and 21h. The glass is taken to suit its reset value. */
static int toggles(const struct panel *p)
{
	return p->regs[LCMCTRL][0] ^ LCMCTRL_RESET;
}

static u8 address_mode(const struct panel *p)
{
	return p->regs[MADCTL][0] ^
	       (toggles(p) & BIT(6) ? MADCTL_MY : 0) ^ (toggles(p) & BIT(5) ? MADCTL_BGR : 0) ^
	       (toggles(p) & BIT(3) ? MADCTL_MX : 0) ^ (toggles(p) & BIT(1) ? MADCTL_MV : 0);
}

static void view(const struct panel *p, struct view *view)
{
	view->swap ^= !!(address_mode(p) & MADCTL_BGR);
	view->invert ^= !!(toggles(p) & BIT(4));
	view->flip_y = toggles(p) & BIT(0);
	view->gates_flip = true;
	view->bottom_up = address_mode(p) & MADCTL_ML;
}

/* Page 284 */
static struct raster raster(const struct panel *p)
{
	return (struct raster) {
		.line_ns = 100.0 * (250 + 16 * (p->regs[FRCTRL2][0] & 0x1f)),
		.blank_lines = (p->regs[PORCTRL][0] & 0x7f) + (p->regs[PORCTRL][1] & 0x7f),
		.lines = 320,
	};
}

static int answer(const struct panel *p, int index)
{
	return dcs_answer(p, (const u8[]) { 0x85, 0x85, 0x52 }, index);
}

const struct chip st7789v = {
	.ram_width = 240,
	.ram_height = 320,
	.opcodes = opcodes,
	.write = { .low = 15, .high = 15, .cycle = 66 },
	.read = { .low = 45, .high = 90, .cycle = 160 },
	.read_dummy = true,
	.reset_pulse = 10 * US,
	.reset_to_wake = 120 * MS,
	.wake_to_sleep = 120 * MS,
	.survives_soft_reset = survives_soft_reset,
	.packing = packing,
	.address_mode = address_mode,
	.view = view,
	.raster = raster,
	.answer = answer,
};
