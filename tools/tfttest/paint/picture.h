/* SPDX-License-Identifier: GPL-2.0-only */
/* An upright picture in ordinary memory, and what can be drawn on it. */
#ifndef TFTTEST_PAINT_PICTURE_H
#define TFTTEST_PAINT_PICTURE_H

#include <stdint.h>

#define BLACK 0x000000
#define WHITE 0xffffff
#define RED 0xff0000
#define GREEN 0x00ff00
#define BLUE 0x0000ff
#define CYAN 0x00ffff
#define MAGENTA 0xff00ff
#define YELLOW 0xffff00

struct picture {
	int width, height;
	uint32_t *pixels; /* 0x00RRGGBB, rows without padding */
};

struct rect {
	int x, y, width, height;
};

#define MAX_DAMAGE 8

/* The parts of a picture that differ from the one before. None means all of it. */
struct damage {
	int count;
	struct rect areas[MAX_DAMAGE];
};

static inline uint32_t rgb(uint32_t red, uint32_t green, uint32_t blue)
{
	return red << 16 | green << 8 | blue;
}

/* Keep the bits that RGB565 has, and repeat the top ones in place of the rest. */
static inline uint32_t widen_rgb565(uint32_t color)
{
	return (color & 0xf8fcf8) | (color >> 5 & 0x070007) | (color >> 6 & 0x000300);
}

static inline uint32_t *picture_row(const struct picture *picture, int y)
{
	return picture->pixels + (long)y * picture->width;
}

static inline struct rect picture_bounds(const struct picture *picture)
{
	return (struct rect){ 0, 0, picture->width, picture->height };
}

/* A black picture. */
struct picture picture_new(int width, int height);
void picture_free(struct picture *picture);

/* The part of @area that lies on the picture; its size may be zero. */
struct rect picture_clip(const struct picture *picture, struct rect area);

void picture_fill(struct picture *picture, struct rect area, uint32_t color);

/* The same @seed gives the same noise on every machine. */
void picture_noise(struct picture *picture, uint32_t seed);

/* Leave only the colours that RGB565 has, widened again by repeating their top bits. */
void picture_cut_to_rgb565(struct picture *picture);

/* Step a pseudo-random sequence, whose state must not be zero. */
static inline uint32_t xorshift(uint32_t state)
{
	state ^= state << 13;
	state ^= state >> 17;
	return state ^ state << 5;
}

/* A first state for xorshift(), unlike those of the neighbouring seeds. */
static inline uint32_t xorshift_seed(uint32_t seed)
{
	return (2 * seed + 1) * 0x9e3779b1;
}

#endif
