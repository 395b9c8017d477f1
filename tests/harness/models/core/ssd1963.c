// SPDX-License-Identifier: GPL-2.0-only
/* Solomon SSD1963. Section numbers are those of its datasheet, revision 1.5. */
#include "model.h"

enum {
	READ_DDB = 0xa1, LCD_MODE = 0xb0, HORI_PERIOD = 0xb4, VERT_PERIOD = 0xb6, PLL = 0xe0,
	PLL_MN = 0xe2, PLL_STATUS = 0xe4, DEEP_SLEEP = 0xe5, LSHIFT_FREQ = 0xe6,
	PIXEL_INTERFACE = 0xf0,
};

#define PLL_ENABLE	BIT(0)
#define PLL_SELECT	BIT(1)
#define LOCK_TIME	(100 * US)
#define MHZ		1e6

static const struct opcode opcodes[256] = {
	[0x26] = TAKES(1), [READ_DDB] = READS,
	[LCD_MODE] = TAKES(7, 0x00, 0x00, 0x02, 0x7f, 0x01, 0xdf, 0x00), [0xb1] = READS,
	[HORI_PERIOD] = TAKES(8), [0xb5] = READS, [VERT_PERIOD] = TAKES(7), [0xb7] = READS,
	[0xb8] = TAKES(2), [0xb9] = READS, [0xba] = TAKES(1), [0xbb] = READS,
	[0xbc] = TAKES(4), [0xbd] = READS, [0xbe] = TAKES(6), [0xbf] = READS,
	[0xd0] = TAKES(1), [0xd1] = READS, [0xd4] = TAKES(9),
	[PLL] = TAKES(1), [PLL_MN] = TAKES(3, 45, 3, 0x04), [0xe3] = READS, [PLL_STATUS] = READS,
	[DEEP_SLEEP] = PLAIN, [LSHIFT_FREQ] = TAKES(3, 0x07, 0xff, 0xff), [0xe7] = READS,
	[PIXEL_INTERFACE] = TAKES(1, 0x05), [0xf1] = READS,
};

/* 9.2 */
static bool survives_soft_reset(int code)
{
	return code >= PLL && code <= DEEP_SLEEP;
}

/* 9.68: the new factors count only if the third byte says so. */
static const u8 *pll_factors(const struct panel *p)
{
	return p->regs[PLL_MN][2] & BIT(2) ? p->regs[PLL_MN] : opcodes[PLL_MN].reset;
}

static double vco_hz(const struct panel *p)
{
	return (double)p->config.crystal_hz * (pll_factors(p)[0] + 1);
}

static double pll_hz(const struct panel *p)
{
	return vco_hz(p) / ((pll_factors(p)[1] & 0x1f) + 1);
}

static bool pll_locked(const struct panel *p)
{
	return p->regs[PLL][0] & PLL_ENABLE && p->now - p->pll_started >= LOCK_TIME;
}

static bool runs_on_pll(const struct panel *p)
{
	return p->regs[PLL][0] & PLL_SELECT && pll_locked(p);
}

/* 9.67 */
static void cycle(struct panel *p, s64 gap)
{
	if (!runs_on_pll(p) && gap < 2 * SECOND / p->config.crystal_hz)
		violate(p, "slow-bus", "a cycle of %lld ns before the PLL is in use",
			gap);
}

static void set_pll(struct panel *p)
{
	if (p->regs[PLL][0] & PLL_ENABLE && !p->pll_running) {
		p->pll_started = p->now;
		if (vco_hz(p) <= 250 * MHZ || vco_hz(p) >= 800 * MHZ || pll_hz(p) > 110 * MHZ)
			violate(p, "pll-range", "VCO %.1f MHz, system clock %.1f MHz",
				vco_hz(p) / MHZ, pll_hz(p) / MHZ);
	}
	p->pll_running = p->regs[PLL][0] & PLL_ENABLE;
	if (p->regs[PLL][0] & PLL_SELECT && !pll_locked(p))
		violate(p, "pll-lock", "the PLL is selected less than 100 us after its start");
}

/* One direction of B0h with B4h or B6h. */
struct axis {
	int active, total, data_start, sync_width, sync_start;
};

static struct axis axis_of(const struct panel *p, int code)
{
	const u8 *period = p->regs[code];

	return (struct axis) {
		.active = (be16(p->regs[LCD_MODE] + (code == HORI_PERIOD ? 2 : 4)) & 0x7ff) + 1,
		.total = (be16(period) & 0x7ff) + 1,
		.data_start = be16(period + 2) & 0x7ff,
		.sync_width = (period[4] & 0x7f) + 1,
		.sync_start = be16(period + 5) & 0x7ff,
	};
}

static void check_axis(struct panel *p, int code, int glass_size, int glass_total)
{
	struct axis axis = axis_of(p, code);

	if (axis.data_start + axis.active > axis.total ||
	    axis.sync_start + axis.sync_width > axis.data_start)
		violate(p, "panel-timing", "%02Xh: sync %d+%d and data %d+%d in a total of %d",
			code, axis.sync_start, axis.sync_width, axis.data_start, axis.active,
			axis.total);
	/* The WF52Q's sheet may give the total itself or the register's value. */
	else if (glass_total && axis.total != glass_total && axis.total != glass_total + 1)
		violate(p, "panel-timing", "%02Xh: a total of %d, but the glass needs %d", code,
			axis.total, glass_total);
	else if (!glass_total && axis.active != glass_size)
		violate(p, "panel-timing", "B0h: %d dots, but the glass has %d", axis.active,
			glass_size);
}

static void execute(struct panel *p, int code)
{
	/* 9.8: 11h also turns the display on. Figure 7-3: 29h alone wakes it. */
	if (code == SLPOUT || code == DISPON) {
		p->awake = true;
		p->on = true;
		check_axis(p, HORI_PERIOD, p->config.width, p->config.total_columns);
		check_axis(p, VERT_PERIOD, p->config.height, p->config.total_lines);
		if (!runs_on_pll(p))
			violate(p, "pll-lock", "the display starts without the PLL");
	}
	if (code == SLPIN)
		p->on = false;
	if (code == PLL)
		set_pll(p);
	if (code == PLL_MN && p->pll_running)
		violate(p, "pll-lock", "E2h changes a running PLL");
	/* 9.74: the chip drives the data pins that it does not use. */
	if (code == PIXEL_INTERFACE && !(p->regs[code][0] & 7) && p->config.bus_width > 8)
		violate(p, "contention", "F0h = 00 drives D15..8 low against the host");
}

/* WF52Q 7.5 */
static bool packing(const struct panel *p, struct packing *packing)
{
	int width = p->config.bus_width;

	switch (p->regs[PIXEL_INTERFACE][0] & 7) {
	case 0:
		*packing = (struct packing) { "r8g8b8", 8, 8, 8, 1, { 0xff } };
		return true;
	case 2:
		*packing = (struct packing) { "r8g8b8", 8, 8, 8, 1, { 0xffff } };
		return width == 16;
	case 3:
		*packing = packing_565(16);
		return width == 16;
	case 4:
		*packing = packing_666(18);
		return width == 18;
	case 6:
		*packing = packing_666(9);
		return width == 9;
	default:
		return false;
	}
}

static u8 address_mode(const struct panel *p)
{
	return p->regs[MADCTL][0];
}

static int at_most(int value, int limit)
{
	return value < limit ? value : limit;
}

static void view(const struct panel *p, struct view *view)
{
	struct axis across = axis_of(p, HORI_PERIOD), down = axis_of(p, VERT_PERIOD);

	view->columns = at_most(across.active, view->columns);
	view->lines = at_most(down.active, view->lines);
	if (p->config.total_lines) {
		view->x = p->config.start_column - (across.data_start - across.sync_start);
		view->y = p->config.start_line - (down.data_start - down.sync_start);
	}
	/* WF52Q 9.1, note 2 */
	view->mirror_x ^= !p->pins[PIN_LR];
	view->mirror_y ^= !p->pins[PIN_UD];
	view->flip_x = address_mode(p) & BIT(1);
	view->flip_y = address_mode(p) & BIT(0);
	view->bottom_up = address_mode(p) & MADCTL_ML;
	view->swap ^= !!(address_mode(p) & MADCTL_BGR);
}

/* 9.72 */
static struct raster raster(const struct panel *p)
{
	const u8 *ratio = p->regs[LSHIFT_FREQ];
	double clock = p->regs[PLL][0] & PLL_SELECT ? pll_hz(p) : p->config.crystal_hz;
	double pixel_hz = clock * (((ratio[0] & 0xf) << 16 | be16(ratio + 1)) + 1) / BIT(20);
	struct axis down = axis_of(p, VERT_PERIOD);

	if (down.total < down.active)
		return (struct raster) { 0 };
	return (struct raster) {
		.line_ns = axis_of(p, HORI_PERIOD).total * (double)SECOND / pixel_hz,
		.blank_lines = down.total - down.active,
		.lines = down.active,
	};
}

static int answer(const struct panel *p, int index)
{
	static const u8 descriptor[] = { 0x01, 0x57, 0x61, 0x01, 0xff };

	if (p->code == READ_DDB)
		return index < 5 ? descriptor[index] : -1;
	if (index)
		return -1;

	switch (p->code) {
	case RDDPM:
		return p->idle << 6 | p->partial << 5 | p->awake << 4 | !p->partial << 3 |
		       p->on << 2;
	case RDDMADCTL:
		return p->regs[MADCTL][0] & 0xfc;
	case PLL_STATUS:
		return pll_locked(p) ? BIT(2) : 0;
	case 0xf1:
		return p->regs[PIXEL_INTERFACE][0];
	default:
		return -1;
	}
}

const struct chip ssd1963 = {
	.ram_width = 864,
	.ram_height = 480,
	.opcodes = opcodes,
	.write = { .low = 13, .high = 13, .cycle = 26 },
	.read = { .low = 80, .high = 30, .cycle = 110 },
	.physical_windows = true,
	.survives_soft_reset = survives_soft_reset,
	.packing = packing,
	.address_mode = address_mode,
	.view = view,
	.raster = raster,
	.answer = answer,
	.execute = execute,
	.cycle = cycle,
};
