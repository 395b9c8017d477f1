// SPDX-License-Identifier: GPL-2.0-only
/* RAM, and what the glass makes of it: offsets, flips, scrolling, inversion, colour order. */
#include "model.h"

/* No depth of the wire makes this colour by accident. */
#define UNDEFINED_COLOUR	0xfe01fd

void glass_forget(struct panel *p, bool scramble)
{
	for (int i = 0; i < p->chip->ram_width * p->chip->ram_height; i++) {
		if (scramble) {
			p->noise = p->noise * 1664525 + 1013904223;
			p->ram[i] = p->noise >> 8;
		}
		p->ram[i] |= STALE;
	}
}

static int mirrored(int at, int size, bool mirror)
{
	return mirror ? size - 1 - at : at;
}

/* The glass row that the @line-th line of a refresh lights, or -1. */
int glass_row_of_line(const struct panel *p, int line)
{
	bool upwards = p->view.bottom_up != (p->view.flip_y && p->view.gates_flip);
	int y = mirrored(line, p->view.lines, upwards) - p->view.y;

	if (y < 0 || y >= p->config.height)
		return -1;
	return mirrored(y, p->config.height, p->view.mirror_y);
}

struct scroll glass_scroll(const struct panel *p)
{
	const u8 *areas = p->regs[VSCRDEF];

	return (struct scroll) {
		.on = p->scrolling, .top = be16(areas), .rows = be16(areas + 2),
		.start = be16(p->regs[VSCSAD]),
	};
}

/* The scroll areas count from where the refresh starts. MY only moves what is written. */
static int scrolled(const struct panel *p, const struct scroll *scroll, int row)
{
	int line = mirrored(row, p->view.lines, p->view.bottom_up) - scroll->top;
	int offset = scroll->start - scroll->top;

	if (!scroll->on || line < 0 || line >= scroll->rows)
		return row;
	if (offset < 0 || offset >= scroll->rows || scroll->top + scroll->rows > p->view.lines)
		return UNDEFINED_ROW;
	return mirrored(scroll->top + (line + offset) % scroll->rows, p->view.lines,
			p->view.bottom_up);
}

static bool outside_partial_area(const struct panel *p, int line)
{
	int first = be16(p->regs[PTLAR]), last = be16(p->regs[PTLAR] + 2);

	return first <= last ? line < first || line > last : line < first && line > last;
}

int glass_ram_row(const struct panel *p, const struct scroll *scroll, int y)
{
	int line = p->view.y + mirrored(y, p->config.height, p->view.mirror_y);

	if (line < 0 || line >= p->view.lines || (p->partial && outside_partial_area(p, line)))
		return NO_ROW;
	return scrolled(p, scroll, mirrored(line, p->view.lines, p->view.flip_y));
}

static int ram_column(const struct panel *p, int x)
{
	int dot = p->view.x + mirrored(x, p->config.width, p->view.mirror_x);

	if (dot < 0 || dot >= p->view.columns)
		return -1;
	return mirrored(dot, p->view.columns, p->view.flip_x);
}

/* Call after any change to a register or pin that bears on the picture. */
void glass_update(struct panel *p)
{
	const struct config *glass = &p->config;
	struct scroll scroll = glass_scroll(p);

	p->view = (struct view) {
		.x = glass->x, .y = glass->y,
		.columns = p->chip->ram_width, .lines = p->chip->ram_height,
		.mirror_x = glass->mirror_x, .mirror_y = glass->mirror_y,
		.invert = p->inverted != !!glass->inverted, .swap = glass->bgr,
	};
	p->chip->view(p, &p->view);

	for (int row = 0; row < MAX_LINES; row++)
		p->y_of_row[row] = -1;
	for (int y = 0; y < glass->height; y++) {
		p->row_of_y[y] = glass_ram_row(p, &scroll, y);
		if (p->row_of_y[y] >= 0)
			p->y_of_row[p->row_of_y[y]] = y;
	}
	scan_retime(p);
	scan_glass_changed(p);
}

static bool is_stopped(const struct panel *p)
{
	return !p->awake || !p->on;
}

/*
 * Glass that nothing drives lets the backlight through, unless it is normally black, as IPS
 * glass is. That is the kind that needs 21h.
 */
static u32 undriven_colour(const struct panel *p)
{
	return p->pins[PIN_BACKLIGHT] && !p->config.inverted ? WHITE : 0;
}

static u32 tinted(const struct panel *p, u32 colour)
{
	if (is_stopped(p))
		return undriven_colour(p);
	if (p->idle)
		colour = (colour >> 7 & 0x010101) * 0xff;
	if (p->view.swap)
		colour = (colour & 0xff) << 16 | (colour & 0xff00) | (colour >> 16 & 0xff);
	return (p->view.invert ? ~colour : colour) & WHITE;
}

static const u32 *cell(const struct panel *p, int x, int row)
{
	int column = ram_column(p, x);

	return column < 0 || row < 0 ? NULL : &p->ram[row * p->chip->ram_width + column];
}

/* A dot of the line that shows this row of RAM. */
u32 glass_dot(const struct panel *p, int x, int row)
{
	const u32 *colour = cell(p, x, row);

	if (is_stopped(p))
		return undriven_colour(p);
	if (row == UNDEFINED_ROW)
		return UNDEFINED_COLOUR;
	return colour ? tinted(p, *colour) : 0;
}

void glass_draw_row(const struct panel *p, int row, u8 *rgb)
{
	for (int x = 0; x < p->config.width; x++) {
		u32 dot = glass_dot(p, x, row);

		*rgb++ = dot >> 16;
		*rgb++ = dot >> 8;
		*rgb++ = dot;
	}
}

void glass_store(struct panel *p, int column, int row, u32 colour)
{
	u32 *stored;
	int x;

	if (column < 0 || column >= p->view.columns || row < 0 || row >= p->view.lines)
		return;
	stored = &p->ram[row * p->chip->ram_width + column];
	x = mirrored(column, p->view.columns, p->view.flip_x) - p->view.x;
	if (p->scan.frames && x >= 0 && x < p->config.width)
		scan_dot_changed(p, mirrored(x, p->config.width, p->view.mirror_x), row,
				 tinted(p, *stored), tinted(p, colour));
	*stored = colour;
}

/* A backlight that the driver cannot switch is not its concern. */
void glass_check_fresh(struct panel *p)
{
	int stale = 0;

	if (!(p->config.wired & BIT(PIN_BACKLIGHT)) || !p->pins[PIN_BACKLIGHT])
		return;
	for (int y = 0; y < p->config.height; y++) {
		for (int x = 0; x < p->config.width; x++) {
			const u32 *colour = cell(p, x, p->row_of_y[y]);

			stale += colour && *colour & STALE;
		}
	}
	if (stale)
		violate(p, "stale-backlight", "%d lit pixels were not written since reset", stale);
}
