// SPDX-License-Identifier: GPL-2.0-only
/*
 * Scale a picture by averaging over each pixel's area, so that thin lines survive.
 *
 * For each row of the result, the source rows that it covers are added up with
 * their weights. Each of its pixels is then a weighted sum of columns of that.
 */

#include "pixel/pixel.h"

/* Both are positive. */
static int divide_to_nearest(int dividend, int divisor)
{
	return (dividend + divisor / 2) / divisor;
}

/* The length of the side with black bars, which rounding must not shrink by more than the most. */
static int barred_side(int from, int other_from, int other_to)
{
	return max(divide_to_nearest(from * other_to, other_from),
		   (from + TFTDRM_MAX_SCALE - 1) / TFTDRM_MAX_SCALE);
}

/* Where a picture lies on a screen if it is as large as can be, centred, and keeps its shape. */
struct drm_rect tftdrm_scale_fit(int width, int height, int screen_width, int screen_height)
{
	int w = screen_width, h = screen_height, x, y;

	if (width * screen_height >= height * screen_width)
		h = barred_side(height, width, screen_width);
	else
		w = barred_side(width, height, screen_height);
	x = (screen_width - w) / 2;
	y = (screen_height - h) / 2;

	return (struct drm_rect){ x, y, x + w, y + h };
}

/* Fill in @axis, whose lengths are set and whose taps are zeroed. */
void tftdrm_scale_init(struct tftdrm_scale *axis)
{
	const int one = 1 << TFTDRM_WEIGHT_BITS;

	/* In these units, a source pixel is @axis->to long and a scaled one @axis->from. */
	for (int i = 0; i < axis->to; i++) {
		struct tftdrm_taps *taps = &axis->taps[i];
		int start = i * axis->from, given = 0;

		/* Rounding the running sum makes the weights add up to one exactly. */
		for (taps->first = start / axis->to; given < one; taps->count++) {
			int covered = min((taps->first + taps->count + 1) * axis->to - start,
					  axis->from);
			int sum = divide_to_nearest(covered * one, axis->from);

			taps->weights[taps->count] = sum - given;
			given = sum;
		}
		axis->max_count = max_t(int, axis->max_count, taps->count);
	}
}

/* The scaled pixels to which those of @source contribute. */
struct tftdrm_span tftdrm_scale_reach(const struct tftdrm_scale *axis, struct tftdrm_span source)
{
	return (struct tftdrm_span){
		.start = source.start * axis->to / axis->from,
		.end = (source.end * axis->to + axis->from - 1) / axis->from,
	};
}

/* Add a row of XRGB8888 pixels, times @weight, to @sums. */
void tftdrm_scale_add_row(u16 *sums, const u8 *src, int pixels, int weight, bool neon)
{
	int done = tftdrm_neon_share(neon, pixels);

	if (done)
		tftdrm_neon_add_row(sums, src, done, weight);

	for (int i = 4 * done; i < 4 * pixels; i += 4) {
		sums[i] += (src[i] * weight + 128) >> 8;
		sums[i + 1] += (src[i + 1] * weight + 128) >> 8;
		sums[i + 2] += (src[i + 2] * weight + 128) >> 8;
	}
}

/* Make the XRGB8888 @pixels of a scaled row. @sums has TFTDRM_MAX_TAPS pixels to spare. */
void tftdrm_scale_row(const struct tftdrm_scale *columns, u8 *dst, const u16 *sums,
		      struct tftdrm_span pixels, bool neon)
{
	const struct tftdrm_taps *taps = columns->taps + pixels.start;
	int count = tftdrm_span_size(pixels), done = tftdrm_neon_share(neon, count);

	if (done)
		tftdrm_neon_scale_row(dst, sums, taps, done, columns->max_count);

	for (long x = done; x < count; x++) {
		const u16 *sum = sums + 4L * taps[x].first;
		u32 half = 1 << (TFTDRM_SCALED_BITS - 1), blue = half, green = half, red = half;

		for (int i = 0; i < taps[x].count; i++, sum += 4) {
			blue += sum[0] * taps[x].weights[i];
			green += sum[1] * taps[x].weights[i];
			red += sum[2] * taps[x].weights[i];
		}
		dst[4 * x] = blue >> TFTDRM_SCALED_BITS;
		dst[4 * x + 1] = green >> TFTDRM_SCALED_BITS;
		dst[4 * x + 2] = red >> TFTDRM_SCALED_BITS;
	}
}
