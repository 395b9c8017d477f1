// SPDX-License-Identifier: GPL-2.0-only
#include "unit.h"

static const u8 *converted(enum tftdrm_source source, enum tftdrm_depth depth, const u8 *src,
			   int pixels)
{
	u8 *dst = allocate((size_t)pixels * tftdrm_depth_cpp(depth));

	tftdrm_converter(source, depth)(dst, src, pixels);

	return dst;
}

TEST(xrgb8888_is_truncated)
{
	/* White with alpha 0, #12cd87 and #807f03. */
	static const u8 src[] = {
		0xff, 0xff, 0xff, 0x00, 0x87, 0xcd, 0x12, 0xaa, 0x03, 0x7f, 0x80, 0xff
	};
	enum tftdrm_source source = TFTDRM_SOURCE_XRGB8888;

	CHECK_BYTES(converted(source, TFTDRM_RGB111, src, 3), 7, 3, 4);
	CHECK_BYTES(converted(source, TFTDRM_RGB444, src, 3), 0x0f, 0xff, 0x01, 0xc8, 0x08, 0x70);
	CHECK_BYTES(converted(source, TFTDRM_RGB565, src, 3), 0xff, 0xff, 0x16, 0x70, 0x83, 0xe0);
	CHECK_BYTES(converted(source, TFTDRM_RGB666, src, 3),
		    0xfc, 0xfc, 0xfc, 0x10, 0xcc, 0x84, 0x80, 0x7c, 0x00);
	CHECK_BYTES(converted(source, TFTDRM_RGB888, src, 3),
		    0xff, 0xff, 0xff, 0x12, 0xcd, 0x87, 0x80, 0x7f, 0x03);
}

TEST(rgb565_white_stays_full_white)
{
	/* White, half of each colour, and the faintest of each. */
	static const u8 src[] = { 0xff, 0xff, 0x10, 0x84, 0x21, 0x08 };
	enum tftdrm_source source = TFTDRM_SOURCE_RGB565;

	CHECK_BYTES(converted(source, TFTDRM_RGB111, src, 3), 7, 7, 0);
	CHECK_BYTES(converted(source, TFTDRM_RGB444, src, 3), 0x0f, 0xff, 0x08, 0x88, 0x00, 0x00);
	CHECK_BYTES(converted(source, TFTDRM_RGB565, src, 3), 0xff, 0xff, 0x84, 0x10, 0x08, 0x21);
	CHECK_BYTES(converted(source, TFTDRM_RGB666, src, 3),
		    0xfc, 0xfc, 0xfc, 0x84, 0x80, 0x84, 0x08, 0x04, 0x08);
	CHECK_BYTES(converted(source, TFTDRM_RGB888, src, 3),
		    0xff, 0xff, 0xff, 0x84, 0x82, 0x84, 0x08, 0x04, 0x08);
}

TEST(a_row_converts_like_its_pixels_at_any_alignment)
{
	for (int seed = 0; seed < SEEDS; seed++) {
		enum tftdrm_source source = seed % TFTDRM_NR_SOURCES;
		enum tftdrm_depth depth = seed / TFTDRM_NR_SOURCES % TFTDRM_NR_DEPTHS;
		size_t in = source == TFTDRM_SOURCE_RGB565 ? 2 : 4, out = tftdrm_depth_cpp(depth);
		int pixels, skew;
		const u8 *row;
		u8 *src;

		seed_random(seed);
		pixels = random_between(1, 40);
		skew = random_between(0, 3);
		src = (u8 *)allocate(pixels * in + skew) + skew;
		fill_randomly(src, pixels * in);

		row = converted(source, depth, src, pixels);
		for (int i = 0; i < pixels; i++, row += out, src += in)
			CHECK(!memcmp(row, converted(source, depth, src, 1), out));
	}
}
