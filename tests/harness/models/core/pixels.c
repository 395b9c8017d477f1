// SPDX-License-Identifier: GPL-2.0-only
/* Memory writes: unpacking pixels, and the address counter. */
#include "model.h"

struct packing packing_565(int bus_width)
{
	if (bus_width >= 16)
		return (struct packing) { "r5g6b5", 5, 6, 5, 1, { 0xffff } };
	return (struct packing) { "r5g6b5", 5, 6, 5, 1, { 0xff } };
}

struct packing packing_666(int bus_width)
{
	switch (bus_width) {
	case 18:
		return (struct packing) { "r6g6b6", 6, 6, 6, 1, { 0x3ffff } };
	case 16:
		return (struct packing) { "r6x2g6x2b6x2", 6, 6, 6, 1, { 0xfcfc } };
	case 9:
		return (struct packing) { "r6g6b6", 6, 6, 6, 1, { 0x1ff } };
	default:
		return (struct packing) { "r6x2g6x2b6x2", 6, 6, 6, 1, { 0xfc } };
	}
}

static bool load_window(struct panel *p)
{
	bool turned = p->write.mode & MADCTL_MV && !p->chip->physical_windows;
	int columns = turned ? p->view.lines : p->view.columns;
	int rows = turned ? p->view.columns : p->view.lines;

	p->write.left = be16(p->regs[CASET]);
	p->write.right = be16(p->regs[CASET] + 2);
	p->write.top = be16(p->regs[RASET]);
	p->write.bottom = be16(p->regs[RASET] + 2);
	p->write.column = p->write.left;
	p->write.row = p->write.top;
	return p->write.left <= p->write.right && p->write.right < columns &&
	       p->write.top <= p->write.bottom && p->write.bottom < rows;
}

void pixels_begin(struct panel *p, bool restart)
{
	p->write.cycle = 0;
	p->write.bits = 0;
	p->write.mode = p->chip->address_mode(p);
	p->write.valid = p->chip->packing(p, &p->write.packing);
	if (!restart)
		return;
	p->counters.windows++;
	p->write.full = false;
	p->write.overran = false;
	p->write.in_ram = load_window(p);
}

/* The SSD1963 keeps the window where it is, and changes the order inside it. */
static void store_in_window(struct panel *p, u32 colour)
{
	int column = p->write.column, row = p->write.row;

	if (p->write.mode & MADCTL_MX)
		column = p->write.right - (column - p->write.left);
	if (p->write.mode & MADCTL_MY)
		row = p->write.bottom - (row - p->write.top);
	glass_store(p, column, row, colour);
}

/* The others turn and mirror the whole address space. */
static void store_mapped(struct panel *p, u32 colour)
{
	bool turned = p->write.mode & MADCTL_MV;
	int column = turned ? p->write.row : p->write.column;
	int row = turned ? p->write.column : p->write.row;

	if (p->write.mode & MADCTL_MX)
		column = p->chip->ram_width - 1 - column;
	if (p->write.mode & MADCTL_MY)
		row = p->chip->ram_height - 1 - row;
	glass_store(p, column, row, colour);
}

/* Returns whether the counter wrapped. */
static bool step(int *counter, int first, int last)
{
	*counter = *counter < last ? *counter + 1 : first;
	return *counter == first;
}

static void store(struct panel *p, u32 colour)
{
	bool physical = p->chip->physical_windows;

	p->counters.pixels++;
	p->log[p->logged - 1].pixels++;
	if (p->write.full) {
		if (!p->write.overran)
			violate(p, "window-overrun", "more pixels than the window holds");
		p->write.overran = true;
		if (physical)
			return;
	}
	if (physical)
		store_in_window(p, colour);
	else
		store_mapped(p, colour);

	if (physical && p->write.mode & MADCTL_MV)
		p->write.full |= step(&p->write.row, p->write.top, p->write.bottom) &&
				 step(&p->write.column, p->write.left, p->write.right);
	else
		p->write.full |= step(&p->write.column, p->write.left, p->write.right) &&
				 step(&p->write.row, p->write.top, p->write.bottom);
}

static u32 take_channel(struct panel *p, int bits)
{
	u32 level;

	p->write.bits -= bits;
	level = (p->write.shift >> p->write.bits & (BIT(bits) - 1)) << (8 - bits);
	for (; bits < 8; bits *= 2)
		level |= level >> bits;
	return level;
}

static void gather(struct panel *p, u32 word, u32 wires)
{
	while (wires) {
		int top = 32 - __builtin_clz(wires);
		int run = __builtin_clz(~(wires << (32 - top)));

		p->write.shift = p->write.shift << run | (word >> (top - run) & (BIT(run) - 1));
		p->write.bits += run;
		wires &= BIT(top - run) - 1;
	}
}

void pixels_word(struct panel *p, u32 word)
{
	const struct packing *packing = &p->write.packing;

	/* A bare 2Ch is harmless, so faults count from the first word. */
	if (!p->count++) {
		if (!p->write.valid)
			violate(p, "format", "this bus lacks the pixel format that is set");
		if (!p->write.in_ram)
			violate(p, "window", "columns %d..%d, rows %d..%d", p->write.left,
				p->write.right, p->write.top, p->write.bottom);
	}
	if (!p->write.valid)
		return;

	gather(p, word, packing->wires[p->write.cycle]);
	if (++p->write.cycle == packing->cycles)
		p->write.cycle = 0;

	while (p->write.bits >= packing->red + packing->green + packing->blue) {
		u32 colour;

		if (packing->low_byte_first)
			p->write.shift = __builtin_bswap16(p->write.shift);
		colour = take_channel(p, packing->red) << 16;
		colour |= take_channel(p, packing->green) << 8;
		colour |= take_channel(p, packing->blue);
		store(p, colour);
	}
}

/* No datasheet says what becomes of a pixel that is begun and not finished. */
void pixels_end(struct panel *p)
{
	if (p->write.bits)
		violate(p, "partial-pixel", "%d bits are left over", p->write.bits);
}
