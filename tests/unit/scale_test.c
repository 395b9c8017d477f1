// SPDX-License-Identifier: GPL-2.0-only
/* Scaling and dithering. Where NEON is built in, it must equal the plain code to the bit. */

#include "unit.h"

static struct tftdrm_scale new_axis(int to)
{
	struct tftdrm_scale axis = {
		.from = random_between(1, TFTDRM_MAX_SCALE * to),
		.to = to,
		.taps = allocate(to * sizeof(struct tftdrm_taps)),
	};

	tftdrm_scale_init(&axis);

	return axis;
}

/* How much of scaled pixel @i is source pixel @j. */
static double share(const struct tftdrm_scale *axis, int i, int j)
{
	double size = (double)axis->from / axis->to;

	return max(min((i + 1) * size, j + 1.0) - max(i * size, (double)j), 0.0) / size;
}

static u8 *scaled_row(const struct tftdrm_scale *columns, const struct tftdrm_taps *rows,
		      const u8 *picture, bool neon)
{
	u16 *sums = allocate((columns->from + TFTDRM_MAX_TAPS) * sizeof(u16[4]));
	u8 *row = allocate(4L * columns->to);

	for (int i = 0; i < rows->count; i++)
		tftdrm_scale_add_row(sums, picture + 4L * (rows->first + i) * columns->from,
				     columns->from, rows->weights[i], neon);
	tftdrm_scale_row(columns, row, sums, (struct tftdrm_span){ 0, columns->to }, neon);

	return row;
}

static double mean(const struct tftdrm_scale *columns, const struct tftdrm_scale *rows,
		   const u8 *channel, int x, int y)
{
	double sum = 0;

	for (int j = 0; j < rows->from; j++) {
		for (int i = 0; share(rows, y, j) > 0 && i < columns->from; i++)
			sum += channel[4L * (j * columns->from + i)] * share(columns, x, i) *
			       share(rows, y, j);
	}

	return sum;
}

TEST(a_scaled_pixel_is_the_mean_of_its_area)
{
	for (int seed = 0; seed < SEEDS / 3; seed++) {
		struct tftdrm_scale columns, rows;
		const u8 *plain, *fast;
		size_t size;
		u8 *picture;
		int y;

		seed_random(seed);
		columns = new_axis(random_between(1, 40));
		rows = new_axis(random_between(1, 9));
		size = 4L * columns.from * rows.from;
		picture = memset(allocate(size), 255, size);
		if (seed % 10)
			fill_randomly(picture, size);

		y = random_between(0, rows.to - 1);
		plain = scaled_row(&columns, &rows.taps[y], picture, false);
		fast = scaled_row(&columns, &rows.taps[y], picture, true);
		for (int i = 0; i < 4 * columns.to; i += i % 4 == 2 ? 2 : 1) {
			double error = plain[i] - mean(&columns, &rows, picture + i % 4, i / 4, y);

			CHECK(error > -0.6 && error < 0.6 && fast[i] == plain[i]);
		}
	}
}

TEST(damage_reaches_just_the_scaled_pixels_that_it_is_part_of)
{
	for (int seed = 0; seed < SEEDS; seed++) {
		struct tftdrm_scale axis;
		struct tftdrm_span reach;
		int j;

		seed_random(seed);
		axis = new_axis(random_between(1, TFTDRM_MAX_ROWS));
		j = random_between(0, axis.from - 1);
		reach = tftdrm_scale_reach(&axis, (struct tftdrm_span){ j, j + 1 });
		CHECK(axis.max_count <= TFTDRM_MAX_SCALE + 1 && reach.end <= axis.to);
		for (int i = 0; i < axis.to; i++) {
			int tap = j - axis.taps[i].first;

			CHECK(tftdrm_span_has(reach, i) == (tap >= 0 && tap < axis.taps[i].count));
		}
	}
}

TEST(a_scaled_picture_keeps_its_shape_between_bars)
{
	static const struct {
		int width, height;
		struct drm_rect on_480x320;
	} cases[] = {
		{ 640, 480, { 26, 0, 453, 320 } },
		{ 1280, 720, { 0, 25, 480, 295 } },
		{ 240, 160, { 0, 0, 480, 320 } },
		{ 1920, 5, { 0, 159, 480, 161 } },
	};

	for (int i = 0; i < COUNT(cases); i++) {
		struct drm_rect fit = tftdrm_scale_fit(cases[i].width, cases[i].height, 480, 320);

		CHECK(!memcmp(&fit, &cases[i].on_480x320, sizeof(fit)));
	}
}

/* The sum over a flat 4x4 patch, with each level shown as @bits of 255 would be. */
static double dithered_sum(enum tftdrm_depth depth, int channel, int bits, int value)
{
	double sum = 0;

	for (int y = 5; y < 9; y++) {
		u8 row[16];

		tftdrm_dither(depth, row, memset(row, value, sizeof(row)), value, y, 4, false);
		for (int x = 0; x < 4; x++)
			sum += (row[4 * x + channel] >> (8 - bits)) * 255.0 / ((1 << bits) - 1);
	}

	return sum;
}

TEST(a_dithered_patch_has_the_mean_that_was_drawn)
{
	static const int bits[][3] = {
		[TFTDRM_RGB111] = { 1, 1, 1 }, [TFTDRM_RGB444] = { 4, 4, 4 },
		[TFTDRM_RGB565] = { 5, 6, 5 }, [TFTDRM_RGB666] = { 6, 6, 6 },
	};

	for (int i = 0; i < 3 * COUNT(bits); i++) {
		int depth = i / 3, channel = i % 3, channel_bits = bits[depth][channel];
		/* Half of the sixteenth of a level that the pattern resolves, and a little. */
		double most = 255.0 / ((1 << channel_bits) - 1) / 27;

		for (int value = 0; value < 256; value++) {
			double sum = dithered_sum(depth, channel, channel_bits, value);
			double error = sum / 16 - value;

			CHECK(value % 255 ? error > -most && error < most : error == 0);
		}
	}
}

TEST(widening_and_dithering_are_the_same_in_any_pieces)
{
	for (int seed = 0; seed < SEEDS; seed++) {
		enum tftdrm_depth depth = seed % TFTDRM_RGB888;
		u8 src[4 * 70], whole[4 * 70], pieces[4 * 70];

		seed_random(seed);
		fill_randomly(src, sizeof(src));

		tftdrm_widen(whole, src, 70, true);
		tftdrm_widen(pieces, src, 70, false);
		CHECK(!memcmp(whole, pieces, sizeof(whole)));

		tftdrm_dither(depth, whole, src, seed / 4, seed / 16, 70, true);
		for (long x = 0; x < 70; x++)
			tftdrm_dither(depth, pieces + 4 * x, src + 4 * x, seed / 4 + (int)x,
				      seed / 16, 1, false);
		CHECK(!memcmp(whole, pieces, sizeof(whole)));
	}
}
