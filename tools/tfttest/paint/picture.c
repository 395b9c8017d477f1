// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>

#include "base/util.h"
#include "paint/picture.h"

struct picture picture_new(int width, int height)
{
	return (struct picture){
		.width = width,
		.height = height,
		.pixels = allocate((size_t)width * height, sizeof(uint32_t)),
	};
}

void picture_free(struct picture *picture)
{
	free(picture->pixels);
	picture->pixels = NULL;
}

struct rect picture_clip(const struct picture *picture, struct rect area)
{
	int left = max_int(area.x, 0), right = min_int(area.x + area.width, picture->width);
	int top = max_int(area.y, 0), bottom = min_int(area.y + area.height, picture->height);

	if (left >= right || top >= bottom)
		return (struct rect){ 0 };
	return (struct rect){ left, top, right - left, bottom - top };
}

void picture_fill(struct picture *picture, struct rect area, uint32_t color)
{
	area = picture_clip(picture, area);
	for (int y = area.y; y < area.y + area.height; y++) {
		uint32_t *row = picture_row(picture, y) + area.x;

		for (int x = 0; x < area.width; x++)
			row[x] = color;
	}
}

void picture_noise(struct picture *picture, uint32_t seed)
{
	const uint32_t *end = picture_row(picture, picture->height);
	uint32_t state = xorshift_seed(seed);

	for (uint32_t *pixel = picture->pixels; pixel < end; pixel++) {
		state = xorshift(state);
		*pixel = state >> 8;
	}
}

void picture_cut_to_rgb565(struct picture *picture)
{
	const uint32_t *end = picture_row(picture, picture->height);

	for (uint32_t *pixel = picture->pixels; pixel < end; pixel++)
		*pixel = widen_rgb565(*pixel);
}
