// SPDX-License-Identifier: GPL-2.0-only
#include <math.h>

#include "base/util.h"
#include "guide/sheet.h"

/* A straight line by least squares, for each axis. */
static struct sheet_fit fit_lines(const struct landing *landings, int count, bool swapped)
{
	struct sheet_fit fit = { .swapped = swapped };

	for (int axis = 0; axis < 2; axis++) {
		double mean_raw = 0, mean_pixel = 0, variance = 0, covariance = 0;

		for (int i = 0; i < count; i++) {
			mean_raw += landings[i].raw[axis] / count;
			mean_pixel += landings[i].pixel[axis ^ swapped] / count;
		}
		for (int i = 0; i < count; i++) {
			double raw = landings[i].raw[axis] - mean_raw;

			variance += raw * raw;
			covariance += raw * (landings[i].pixel[axis ^ swapped] - mean_pixel);
		}
		fit.scale[axis] = variance >= 1 ? covariance / variance : 0;
		fit.offset[axis] = mean_pixel - fit.scale[axis] * mean_raw;
	}
	return fit;
}

struct sheet_fit sheet_fit(const struct landing *landings, int count)
{
	struct sheet_fit straight = fit_lines(landings, count, false);
	struct sheet_fit swapped = fit_lines(landings, count, true);

	if (sheet_miss(&swapped, landings, count) < sheet_miss(&straight, landings, count))
		return swapped;
	return straight;
}

double sheet_miss(const struct sheet_fit *fit, const struct landing *landings, int count)
{
	double worst = 0;

	for (int i = 0; i < count; i++) {
		for (int axis = 0; axis < 2; axis++) {
			double pixel = fit->offset[axis] + fit->scale[axis] * landings[i].raw[axis];
			double miss = fabs(pixel - landings[i].pixel[axis ^ fit->swapped]);

			if (miss > worst)
				worst = miss;
		}
	}
	return worst;
}

/* The first raw value beyond the line before @pixel. A property cannot be negative. */
static int raw_at_edge(const struct sheet_fit *fit, int axis, int pixel)
{
	double raw = (pixel - 0.5 - fit->offset[axis]) / fit->scale[axis];

	return max_int((int)(raw + 1), 0);
}

struct sheet sheet_of_fit(const struct sheet_fit *fit, int width, int height)
{
	struct sheet sheet = { .swapped = fit->swapped };

	for (int axis = 0; axis < 2; axis++) {
		int near = raw_at_edge(fit, axis, 0);
		int far = raw_at_edge(fit, axis, axis ^ fit->swapped ? height : width);

		sheet.inverted[axis] = far < near;
		sheet.min[axis] = min_int(near, far);
		sheet.size[axis] = max_int(near, far);
	}
	return sheet;
}

struct sheet sheet_turn(struct sheet sheet, int degrees)
{
	/* With each quarter turn, what ran from left to right runs upwards. */
	for (int turned = 0; turned < degrees; turned += 90) {
		int across = sheet.swapped;

		sheet.inverted[across] = !sheet.inverted[across];
		sheet.swapped = !sheet.swapped;
	}
	return sheet;
}
