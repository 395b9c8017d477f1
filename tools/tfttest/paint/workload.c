// SPDX-License-Identifier: GPL-2.0-only
#include <string.h>

#include "base/util.h"
#include "paint/font.h"
#include "paint/pattern.h"
#include "paint/workload.h"

#define SPRITE_SIDE 16
#define DASHBOARD_FIELDS 6
#define DASHBOARD_BACKGROUND 0x102030
#define TEXT_COLOR 0xc0c0c0
#define TEXT_SCALE 2
#define LINE_HEIGHT (FONT_HEIGHT * TEXT_SCALE)

static void add_damage(struct damage *damage, struct rect area)
{
	damage->areas[damage->count++] = area;
}

static void paint_noise(struct picture *picture, int frame, struct damage *damage)
{
	picture_noise(picture, frame);
}

static void paint_static(struct picture *picture, int frame, struct damage *damage)
{
	if (!frame)
		pattern_paint(&patterns[0], picture);
	/* No clips at all would mean that everything changed. */
	add_damage(damage, (struct rect){ 0, 0, 1, 1 });
}

/* Where something is that has travelled @distance, to and fro between 0 and @limit. */
static int bounce(int distance, int limit)
{
	if (limit <= 0)
		return 0;
	distance %= 2 * limit;
	return distance <= limit ? distance : 2 * limit - distance;
}

static struct rect sprite_at(const struct picture *picture, int sprite, int frame)
{
	int right = picture->width - SPRITE_SIDE, bottom = picture->height - SPRITE_SIDE;

	return (struct rect){
		.x = bounce(sprite * right + frame * (2 + sprite), right),
		.y = bounce(sprite * bottom + frame * (3 - sprite), bottom),
		.width = SPRITE_SIDE,
		.height = SPRITE_SIDE,
	};
}

static void paint_sprites(struct picture *picture, int frame, struct damage *damage)
{
	static const uint32_t colors[] = { YELLOW, CYAN };
	const int count = ARRAY_SIZE(colors);

	for (int sprite = 0; frame && sprite < count; sprite++) {
		picture_fill(picture, sprite_at(picture, sprite, frame - 1), BLACK);
		add_damage(damage, sprite_at(picture, sprite, frame - 1));
	}
	for (int sprite = 0; sprite < count; sprite++) {
		picture_fill(picture, sprite_at(picture, sprite, frame), colors[sprite]);
		add_damage(damage, sprite_at(picture, sprite, frame));
	}
}

static void paint_dashboard(struct picture *picture, int frame, struct damage *damage)
{
	static const char *const labels[DASHBOARD_FIELDS] = {
		"SPEED", "RPM", "VOLTS", "AMPS", "TEMP", "LOAD",
	};
	int columns = picture->width > picture->height ? 3 : 2, rows = DASHBOARD_FIELDS / columns;
	int width = picture->width / columns, height = picture->height / rows;

	if (!frame)
		picture_fill(picture, picture_bounds(picture), DASHBOARD_BACKGROUND);
	for (int i = 0; i < DASHBOARD_FIELDS; i++) {
		struct rect field = {
			.x = i % columns * width + width / 4,
			.y = i / columns * height + height / 2,
			.width = font_width("0000", TEXT_SCALE),
			.height = LINE_HEIGHT,
		};
		char value[8];

		if (!frame)
			font_draw(picture, field.x, field.y - LINE_HEIGHT, 1, CYAN, labels[i]);
		/* A step that changes every digit in every frame. */
		print_to(value, sizeof(value), "%04d", (frame % 10000 * 1237 + i * 1511) % 10000);
		picture_fill(picture, field, DASHBOARD_BACKGROUND);
		font_draw(picture, field.x, field.y, TEXT_SCALE, WHITE, value);
		add_damage(damage, field);
	}
}

/* Line @number of an endless text of random words. */
static void draw_line(struct picture *picture, int y, int number)
{
	static const char letters[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ      ";
	uint32_t state = xorshift_seed(number);

	for (int x = 0; x < picture->width; x += FONT_WIDTH * TEXT_SCALE) {
		char letter[2] = "";

		state = xorshift(state);
		letter[0] = letters[(state >> 8) % (sizeof(letters) - 1)];
		font_draw(picture, x, y, TEXT_SCALE, TEXT_COLOR, letter);
	}
}

static void paint_scroll(struct picture *picture, int frame, struct damage *damage)
{
	int lines = picture->height / LINE_HEIGHT + 1, last = picture->height - LINE_HEIGHT;

	if (frame && last > 0)
		memmove(picture->pixels, picture_row(picture, LINE_HEIGHT),
			sizeof(uint32_t) * picture->width * last);
	picture_fill(picture, (struct rect){ 0, last, picture->width, LINE_HEIGHT }, BLACK);
	for (int i = 0; i < (frame ? 1 : lines); i++)
		draw_line(picture, last - i * LINE_HEIGHT, frame + lines - i);
}

/* Drifting colours with grain, so that nearly every pixel changes a little, as in a film. */
static void paint_video(struct picture *picture, int frame, struct damage *damage)
{
	struct rect window = { 0, picture->height / 4, picture->width, picture->height / 2 };
	uint32_t state = xorshift_seed(frame);

	for (int y = 0; y < window.height; y++) {
		uint32_t *row = picture_row(picture, window.y + y);
		uint32_t green = bounce(2 * y + 7 * frame, 0xf0);

		for (int x = 0; x < window.width; x++) {
			uint32_t red = (x + 9 * frame) & 0xff;

			state = xorshift(state);
			row[x] = rgb(red, green, 0xff - red) ^ (state & 0x0f0f0f);
		}
	}
	add_damage(damage, window);
}

const struct workload workloads[] = {
	{ "noise", "every pixel changes: the limit of the bus", paint_noise },
	{ "static", "nothing changes", paint_static },
	{ "sprites", "two 16x16 squares move", paint_sprites },
	{ "dashboard", "six numbers change", paint_dashboard },
	{ "scroll", "text scrolls by a 16-pixel line", paint_scroll },
	{ "video", "half of the screen changes", paint_video },
	{ 0 }
};

const struct workload *workload_find(const char *name)
{
	for (const struct workload *workload = workloads; workload->name; workload++)
		if (!strcmp(workload->name, name))
			return workload;
	return NULL;
}
