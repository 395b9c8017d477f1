// SPDX-License-Identifier: GPL-2.0-only
#include <string.h>

#include "base/util.h"
#include "paint/font.h"
#include "paint/pattern.h"

#define GREY_LEVELS 16
#define CHESS_SQUARE 8

/* Strips @first up to @end of @count, which together cover @area exactly. */
static struct rect columns(struct rect area, int first, int end, int count)
{
	int left = area.width * first / count, right = area.width * end / count;

	return (struct rect){ area.x + left, area.y, right - left, area.height };
}

static struct rect rows(struct rect area, int first, int end, int count)
{
	int top = area.height * first / count, bottom = area.height * end / count;

	return (struct rect){ area.x, area.y + top, area.width, bottom - top };
}

static int label_scale(const struct picture *picture)
{
	return max_int(min_int(picture->width, picture->height) / 120, 1);
}

static void label(struct picture *picture, struct rect area, uint32_t color, const char *text)
{
	int scale = label_scale(picture);

	font_draw(picture, area.x + (area.width - font_width(text, scale)) / 2,
		  area.y + (area.height - (FONT_HEIGHT - 1) * scale) / 2, scale, color, text);
}

/* Each bar carries its initial, so that swapped or inverted colours show without a reference. */
static void paint_bars(struct picture *picture, struct rect area)
{
	static const struct {
		uint32_t color;
		const char *initial;
	} bars[] = {
		{ WHITE, "W" }, { YELLOW, "Y" }, { CYAN, "C" }, { GREEN, "G" },
		{ MAGENTA, "M" }, { RED, "R" }, { BLUE, "B" }, { BLACK, "K" },
	};
	const int count = ARRAY_SIZE(bars);

	for (int i = 0; i < count; i++) {
		struct rect bar = columns(area, i, i + 1, count);

		picture_fill(picture, bar, bars[i].color);
		label(picture, rows(bar, 1, 2, 2), bars[i].color & GREEN ? BLACK : WHITE,
		      bars[i].initial);
	}
}

static void paint_gradient(struct picture *picture, struct rect area)
{
	static const uint32_t colors[] = { RED, GREEN, BLUE, WHITE };
	const int count = ARRAY_SIZE(colors);

	for (int i = 0; i < count; i++) {
		struct rect band = rows(area, i, i + 1, count);

		for (int x = 0; x < area.width; x++) {
			uint32_t level = 255 * x / max_int(area.width - 1, 1);

			picture_fill(picture, columns(band, x, x + 1, area.width),
				     rgb(level, level, level) & colors[i]);
		}
	}
}

static void paint_grey(struct picture *picture, struct rect area)
{
	for (int i = 0; i < GREY_LEVELS; i++) {
		uint32_t level = 255 * i / (GREY_LEVELS - 1);

		picture_fill(picture, columns(area, i, i + 1, GREY_LEVELS),
			     rgb(level, level, level));
	}
}

static void paint_squares(struct picture *picture, struct rect area, int side)
{
	area = picture_clip(picture, area);
	for (int y = 0; y < area.height; y++) {
		uint32_t *row = picture_row(picture, area.y + y) + area.x;

		for (int x = 0; x < area.width; x++)
			row[x] = (x / side + y / side) % 2 ? BLACK : WHITE;
	}
}

static void paint_chess(struct picture *picture, struct rect area)
{
	paint_squares(picture, area, CHESS_SQUARE);
}

static void paint_pixels(struct picture *picture, struct rect area)
{
	paint_squares(picture, area, 1);
}

static void paint_noise(struct picture *picture, struct rect area)
{
	picture_noise(picture, 0);
}

/* The band at the top or bottom edge that holds the corners' labels. */
static int margin(const struct picture *picture)
{
	return (FONT_HEIGHT + 4) * label_scale(picture);
}

static void paint_border(struct picture *picture, struct rect area)
{
	int height = margin(picture), width = height * 3 / 2;
	int right = area.width - width, bottom = area.height - height;
	char size[32];

	picture_fill(picture, area, WHITE);
	picture_fill(picture, (struct rect){ 1, 1, area.width - 2, area.height - 2 }, BLACK);
	label(picture, (struct rect){ 0, 0, width, height }, RED, "TL");
	label(picture, (struct rect){ right, 0, width, height }, GREEN, "TR");
	label(picture, (struct rect){ 0, bottom, width, height }, CYAN, "BL");
	label(picture, (struct rect){ right, bottom, width, height }, YELLOW, "BR");
	label(picture, (struct rect){ 0, 0, area.width, height }, WHITE, "TOP");
	label(picture, (struct rect){ 0, bottom, area.width, height }, WHITE,
	      print_to(size, sizeof(size), "%dx%d", area.width, area.height));
}

static void paint_card(struct picture *picture, struct rect area)
{
	int top = margin(picture), left = top / 4;
	struct rect inside = { left, top, area.width - 2 * left, area.height - 2 * top };
	struct rect squares = rows(inside, 10, 12, 12);

	paint_border(picture, area);
	if (inside.width <= 0 || inside.height <= 0)
		return;
	paint_bars(picture, rows(inside, 0, 4, 12));
	paint_gradient(picture, rows(inside, 4, 8, 12));
	paint_grey(picture, rows(inside, 8, 10, 12));
	paint_chess(picture, columns(squares, 0, 1, 2));
	paint_pixels(picture, columns(squares, 1, 2, 2));
}

const struct pattern patterns[] = {
	{ "card", "the next six in one picture", paint_card, BLACK },
	{ "border", "a 1-pixel border and labelled corners: offsets, turns", paint_border, BLACK },
	{ "bars", "labelled colour bars: colour order, inversion", paint_bars, BLACK },
	{ "gradient", "ramps of red, green, blue, grey: data lines, depth", paint_gradient, BLACK },
	{ "grey", "16 grey levels: gamma, tint", paint_grey, BLACK },
	{ "chess", "8-pixel squares: lost or doubled pixels", paint_chess, BLACK },
	{ "pixels", "1-pixel squares: clock edges, flicker", paint_pixels, BLACK },
	{ "noise", "random colours, the same every time", paint_noise, BLACK },
	{ "white", "one colour: dead pixels, backlight", NULL, WHITE },
	{ "black", "likewise", NULL, BLACK },
	{ "red", "likewise", NULL, RED },
	{ "green", "likewise", NULL, GREEN },
	{ "blue", "likewise", NULL, BLUE },
	{ 0 }
};

const struct pattern *pattern_find(const char *name)
{
	for (const struct pattern *pattern = patterns; pattern->name; pattern++)
		if (!strcmp(pattern->name, name))
			return pattern;
	return NULL;
}

void pattern_paint(const struct pattern *pattern, struct picture *picture)
{
	picture_fill(picture, picture_bounds(picture), pattern->background);
	if (pattern->paint)
		pattern->paint(picture, picture_bounds(picture));
}
