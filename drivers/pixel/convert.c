// SPDX-License-Identifier: GPL-2.0-only
/* Cut a row of a client's pixels to the bus's depth, if need be through gamma and dither. */

#include "compat/unaligned.h"
#include "pixel/pixel.h"

/* Repeating the top bits in the new low ones keeps white fully white. */
static __always_inline u32 widen_rgb565(u32 pixel)
{
	u32 red_blue = (pixel & 0xf800) << 8 | (pixel & 0x001f) << 3;
	u32 green = (pixel & 0x07e0) << 5;

	return red_blue | (red_blue >> 5 & 0x070007) | green | (green >> 6 & 0x000300);
}

static __always_inline u32 to_rgb565(u32 xrgb)
{
	return (xrgb >> 8 & 0xf800) | (xrgb >> 5 & 0x07e0) | (xrgb >> 3 & 0x001f);
}

static __always_inline void store(u8 *dst, u32 xrgb, enum tftdrm_depth depth)
{
	switch (depth) {
	case TFTDRM_RGB111:
		*dst = (xrgb >> 21 & 4) | (xrgb >> 14 & 2) | (xrgb >> 7 & 1);
		break;
	case TFTDRM_RGB444:
		put_unaligned_be16((xrgb >> 12 & 0xf00) | (xrgb >> 8 & 0xf0) | (xrgb >> 4 & 0xf),
				   dst);
		break;
	case TFTDRM_RGB565:
		put_unaligned_be16(to_rgb565(xrgb), dst);
		break;
	default:
		if (depth == TFTDRM_RGB666)
			xrgb &= 0xfcfcfc;
		dst[0] = xrgb >> 16;
		put_unaligned_be16(xrgb, dst + 1);
		break;
	}
}

/* Inlined with constants for @source and @depth, which leaves one tight loop. */
static __always_inline void convert(u8 *dst, const u8 *src, int pixels,
				    enum tftdrm_source source, enum tftdrm_depth depth)
{
	for (; pixels; pixels--, dst += tftdrm_depth_cpp(depth)) {
		if (source == TFTDRM_SOURCE_RGB565) {
			store(dst, widen_rgb565(get_unaligned_le16(src)), depth);
			src += 2;
		} else {
			store(dst, get_unaligned_le32(src), depth);
			src += 4;
		}
	}
}

#define DEFINE_CONVERTER(name, source, depth)			\
static void name(u8 *dst, const u8 *src, int pixels)		\
{								\
	convert(dst, src, pixels, source, depth);		\
}

DEFINE_CONVERTER(rgb565_to_rgb111, TFTDRM_SOURCE_RGB565, TFTDRM_RGB111)
DEFINE_CONVERTER(rgb565_to_rgb444, TFTDRM_SOURCE_RGB565, TFTDRM_RGB444)
DEFINE_CONVERTER(rgb565_to_rgb666, TFTDRM_SOURCE_RGB565, TFTDRM_RGB666)
DEFINE_CONVERTER(rgb565_to_rgb888, TFTDRM_SOURCE_RGB565, TFTDRM_RGB888)
DEFINE_CONVERTER(xrgb8888_to_rgb111, TFTDRM_SOURCE_XRGB8888, TFTDRM_RGB111)
DEFINE_CONVERTER(xrgb8888_to_rgb444, TFTDRM_SOURCE_XRGB8888, TFTDRM_RGB444)
DEFINE_CONVERTER(xrgb8888_to_rgb666, TFTDRM_SOURCE_XRGB8888, TFTDRM_RGB666)
DEFINE_CONVERTER(xrgb8888_to_rgb888, TFTDRM_SOURCE_XRGB8888, TFTDRM_RGB888)

/* The two commonest conversions fill a 32-bit word at a time. */
static void rgb565_to_rgb565(u8 *dst, const u8 *src, int pixels)
{
	for (; pixels >= 2; pixels -= 2, src += 4, dst += 4) {
		u32 pair = get_unaligned_le32(src);

		put_unaligned_be32(pair << 16 | pair >> 16, dst);
	}
	if (pixels)
		put_unaligned_be16(get_unaligned_le16(src), dst);
}

static void xrgb8888_to_rgb565(u8 *dst, const u8 *src, int pixels)
{
	for (; pixels >= 2; pixels -= 2, src += 8, dst += 4) {
		u32 first = to_rgb565(get_unaligned_le32(src));

		put_unaligned_be32(first << 16 | to_rgb565(get_unaligned_le32(src + 4)), dst);
	}
	if (pixels)
		store(dst, get_unaligned_le32(src), TFTDRM_RGB565);
}

tftdrm_convert_fn tftdrm_converter(enum tftdrm_source source, enum tftdrm_depth depth)
{
	static const tftdrm_convert_fn converters[TFTDRM_NR_SOURCES][TFTDRM_NR_DEPTHS] = {
		[TFTDRM_SOURCE_RGB565] = {
			[TFTDRM_RGB111] = rgb565_to_rgb111,
			[TFTDRM_RGB444] = rgb565_to_rgb444,
			[TFTDRM_RGB565] = rgb565_to_rgb565,
			[TFTDRM_RGB666] = rgb565_to_rgb666,
			[TFTDRM_RGB888] = rgb565_to_rgb888,
		},
		[TFTDRM_SOURCE_XRGB8888] = {
			[TFTDRM_RGB111] = xrgb8888_to_rgb111,
			[TFTDRM_RGB444] = xrgb8888_to_rgb444,
			[TFTDRM_RGB565] = xrgb8888_to_rgb565,
			[TFTDRM_RGB666] = xrgb8888_to_rgb666,
			[TFTDRM_RGB888] = xrgb8888_to_rgb888,
		},
	};

	return converters[source][depth];
}

/* In the order of XRGB8888's bytes. */
static const u8 channel_bits[TFTDRM_NR_DEPTHS][4] = {
	[TFTDRM_RGB111] = { 1, 1, 1, 8 },
	[TFTDRM_RGB444] = { 4, 4, 4, 8 },
	[TFTDRM_RGB565] = { 5, 6, 5, 8 },
	[TFTDRM_RGB666] = { 6, 6, 6, 8 },
	[TFTDRM_RGB888] = { 8, 8, 8, 8 },
};

static unsigned int widen(unsigned int level, int bits)
{
	return level << (8 - bits) | level >> (2 * bits - 8);
}

static bool channel_matters(const u8 *table, int source_bits, int bus_bits)
{
	for (unsigned int level = 0; level < 1U << source_bits; level++) {
		unsigned int wide = widen(level, source_bits);

		if ((table[wide] ^ wide) >> (8 - bus_bits))
			return true;
	}

	return false;
}

/* Whether any pixel would differ on the bus. Desktops load a straight table unasked. */
bool tftdrm_gamma_matters(const struct tftdrm_gamma *gamma, enum tftdrm_source source,
			  enum tftdrm_depth depth)
{
	enum tftdrm_depth drawn = source == TFTDRM_SOURCE_RGB565 ? TFTDRM_RGB565 : TFTDRM_RGB888;
	const u8 *from = channel_bits[drawn], *to = channel_bits[depth];

	return channel_matters(gamma->blue, from[0], to[0]) ||
	       channel_matters(gamma->green, from[1], to[1]) ||
	       channel_matters(gamma->red, from[2], to[2]);
}

void tftdrm_gamma_apply(const struct tftdrm_gamma *gamma, u8 *dst, const u8 *src, int pixels)
{
	for (; pixels; pixels--, src += 4, dst += 4) {
		dst[0] = gamma->blue[src[0]];
		dst[1] = gamma->green[src[1]];
		dst[2] = gamma->red[src[2]];
	}
}

void tftdrm_widen(u8 *dst, const u8 *src, int pixels, bool neon)
{
	int done = tftdrm_neon_share(neon, pixels);

	if (done)
		tftdrm_neon_widen(dst, src, done);

	for (long x = done; x < pixels; x++)
		put_unaligned_le32(widen_rgb565(get_unaligned_le16(src + 2 * x)), dst + 4 * x);
}

/*
 * Round each colour to one of the two nearest levels of @depth, by a 4x4 Bayer pattern.
 * The row begins at (@x, @y) of the picture, so a pixel that stays the same looks the same.
 */
void tftdrm_dither(enum tftdrm_depth depth, u8 *dst, const u8 *src, int x, int y, int pixels,
		   bool neon)
{
	static const u8 bayer[4][4] = {
		{ 0, 8, 2, 10 }, { 12, 4, 14, 6 }, { 3, 11, 1, 9 }, { 15, 7, 13, 5 },
	};
	int done = tftdrm_neon_share(neon, pixels);
	struct tftdrm_dither_row pattern;

	for (unsigned int i = 0; i < 16; i++) {
		int bits = channel_bits[depth][i % 4];

		pattern.top_level[i] = (1 << bits) - 1;
		pattern.unused_bits[i] = (signed char)(8 - bits);
		pattern.threshold[i] = 16 * bayer[y & 3][(x + i / 4) & 3] + 8;
	}

	if (done)
		tftdrm_neon_dither(dst, src, done, &pattern);

	for (int i = 4 * done; i < 4 * pixels; i++) {
		unsigned int level = src[i] * pattern.top_level[i & 15];

		/* From 255ths of a level to 256ths, and then to a whole one. */
		level = (level + (level >> 8) + pattern.threshold[i & 15]) >> 8;
		dst[i] = level << pattern.unused_bits[i & 15];
	}
}
