// SPDX-License-Identifier: GPL-2.0-only
/* Pass a row of a client's pixels through a gamma table, and cut it to the bus's depth. */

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

static unsigned int widen(unsigned int level, int bits)
{
	return level << (8 - bits) | level >> (2 * bits - 8);
}

static bool channel_matters(const u8 *table, int source_bits, int wire_bits)
{
	for (unsigned int level = 0; level < 1U << source_bits; level++) {
		unsigned int wide = widen(level, source_bits);

		if ((table[wide] ^ wide) >> (8 - wire_bits))
			return true;
	}

	return false;
}

/* Whether any pixel would differ on the wire. Desktops load a straight table unasked. */
bool tftdrm_gamma_matters(const struct tftdrm_gamma *gamma, enum tftdrm_source source,
			  enum tftdrm_depth depth)
{
	static const u8 red_bits[TFTDRM_NR_DEPTHS] = {
		[TFTDRM_RGB111] = 1, [TFTDRM_RGB444] = 4, [TFTDRM_RGB565] = 5,
		[TFTDRM_RGB666] = 6, [TFTDRM_RGB888] = 8,
	};
	bool narrow = source == TFTDRM_SOURCE_RGB565;
	int bits = red_bits[depth];

	return channel_matters(gamma->red, narrow ? 5 : 8, bits) ||
	       channel_matters(gamma->green, narrow ? 6 : 8, bits + (depth == TFTDRM_RGB565)) ||
	       channel_matters(gamma->blue, narrow ? 5 : 8, bits);
}

void tftdrm_gamma_apply(const struct tftdrm_gamma *gamma, u8 *xrgb8888, const u8 *src, int pixels,
			enum tftdrm_source source)
{
	for (; pixels; pixels--, xrgb8888 += 4) {
		if (source == TFTDRM_SOURCE_RGB565) {
			unsigned int pixel = get_unaligned_le16(src);

			xrgb8888[0] = gamma->blue[widen(pixel & 0x1f, 5)];
			xrgb8888[1] = gamma->green[widen(pixel >> 5 & 0x3f, 6)];
			xrgb8888[2] = gamma->red[widen(pixel >> 11, 5)];
			src += 2;
		} else {
			xrgb8888[0] = gamma->blue[src[0]];
			xrgb8888[1] = gamma->green[src[1]];
			xrgb8888[2] = gamma->red[src[2]];
			src += 4;
		}
	}
}
