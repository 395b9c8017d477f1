// SPDX-License-Identifier: GPL-2.0-only
#include <stdbool.h>

#include "base/util.h"
#include "paint/fit.h"

/*
 * One axis of the scaling. Its unit is 1 / (source * scaled) of the image, so that an image
 * pixel is @scaled units long, a screen pixel is @source units long, and all sums are exact.
 */
struct axis {
	int64_t source, scaled;
	int64_t offset; /* of the scaled image on the screen; negative if it is cropped */
};

static struct axis centre(int source, int64_t scaled, int screen)
{
	return (struct axis){ source, scaled, (screen - scaled) / 2 };
}

static bool covers(const struct axis *axis, int position)
{
	return position >= axis->offset && position < axis->offset + axis->scaled;
}

/* How much of image pixel @index lies in the screen pixel that begins at @start. */
static int64_t overlap(const struct axis *axis, int64_t index, int64_t start)
{
	int64_t low = index * axis->scaled, high = low + axis->scaled, end = start + axis->source;

	return (high < end ? high : end) - (low > start ? low : start);
}

/* The mean of the area under one screen pixel: photos do not shimmer, and icons stay sharp. */
static uint32_t average(const struct picture *image, const struct axis *across,
			const struct axis *down, int x, int y)
{
	int64_t left = (x - across->offset) * across->source;
	int64_t top = (y - down->offset) * down->source;
	int64_t area = across->source * down->source;
	int64_t red = area / 2, green = area / 2, blue = area / 2;

	for (int64_t row = top / down->scaled; overlap(down, row, top) > 0; row++) {
		const uint32_t *pixels = picture_row(image, (int)row);

		for (int64_t i = left / across->scaled; overlap(across, i, left) > 0; i++) {
			int64_t weight = overlap(across, i, left) * overlap(down, row, top);

			red += weight * (pixels[i] >> 16);
			green += weight * (pixels[i] >> 8 & 0xff);
			blue += weight * (pixels[i] & 0xff);
		}
	}
	return rgb(red / area, green / area, blue / area);
}

static int64_t in_proportion(int length, int numerator, int denominator)
{
	int64_t scaled = ((int64_t)length * numerator + denominator / 2) / denominator;

	return scaled ? scaled : 1;
}

void fit_picture(struct picture *screen, const struct picture *image, enum fit fit)
{
	int64_t width = screen->width, height = screen->height;
	bool wider = image->width * height > image->height * width;
	struct axis across, down;

	if (fit == FIT_NONE) {
		width = image->width;
		height = image->height;
	} else if (fit != FIT_STRETCH) {
		if (fit == (wider ? FIT_CONTAIN : FIT_COVER))
			height = in_proportion(image->height, screen->width, image->width);
		else
			width = in_proportion(image->width, screen->height, image->height);
	}
	across = centre(image->width, width, screen->width);
	down = centre(image->height, height, screen->height);

	for (int y = 0; y < screen->height; y++)
		for (int x = 0; x < screen->width; x++)
			if (covers(&across, x) && covers(&down, y))
				picture_row(screen, y)[x] = average(image, &across, &down, x, y);
}
