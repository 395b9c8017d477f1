// SPDX-License-Identifier: GPL-2.0-only
/* Built for arm and arm64 only. */

#include "unit.h"

TEST(neon_converters_equal_their_portable_twins)
{
	int compared = 0;

	for (int seed = 0; seed < SEEDS; seed++) {
		enum tftdrm_source source = seed % TFTDRM_NR_SOURCES;
		enum tftdrm_depth depth = seed / TFTDRM_NR_SOURCES % TFTDRM_NR_DEPTHS;
		tftdrm_convert_fn neon = tftdrm_neon_converter(source, depth);
		u8 src[1024 + 3], expected[800] = { 0 }, actual[800] = { 0 };
		int pixels, src_skew, dst_skew;

		if (!neon)
			continue;

		seed_random(seed);
		pixels = random_between(1, 16) * TFTDRM_NEON_PIXELS;
		src_skew = random_between(0, 3);
		dst_skew = random_between(0, 3);
		fill_randomly(src, sizeof(src));

		tftdrm_converter(source, depth)(expected + dst_skew, src + src_skew, pixels);
		neon(actual + dst_skew, src + src_skew, pixels);
		CHECK(!memcmp(actual, expected, sizeof(actual)));
		compared++;
	}

	CHECK(compared >= SEEDS / 3);
}

TEST(a_neon_strip_turns_like_its_rows)
{
	for (int seed = 0; seed < SEEDS; seed++) {
		unsigned int rotation = 1 << seed % 4 | (seed & DRM_MODE_REFLECT_MASK);
		bool transpose = drm_rotation_90_or_270(rotation);
		int width = transpose ? 21 : 50, height = transpose ? 50 : 21;
		struct tftdrm_frame expected = new_frame(width, height, seed & 8 ? 3 : 2);
		struct tftdrm_frame actual = copy_frame(&expected);
		u8 rows[TFTDRM_STRIP_ROWS][150];
		int pixels, x, y;

		if (tftdrm_rotation_keeps_rows(rotation))
			continue;

		seed_random(seed);
		pixels = random_between(1, 50);
		x = random_between(0, 50 - pixels);
		y = random_between(0, 21 - TFTDRM_STRIP_ROWS);
		fill_randomly((u8 *)rows, sizeof(rows));

		for (int i = 0; i < TFTDRM_STRIP_ROWS; i++)
			tftdrm_rotate_row(rotation, &expected, x, y + i, rows[i], pixels);
		tftdrm_rotate_strip(rotation, &actual, x, y, (u8 *)rows, sizeof(*rows), pixels);
		CHECK(frames_equal(&actual, &expected));
	}
}
