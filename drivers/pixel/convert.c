// SPDX-License-Identifier: GPL-2.0-only
/* Cut a row of a client's pixels down to the wire's depth, in portable C. */

#include <linux/types.h>

#include "compat/unaligned.h"
#include "pixel/convert.h"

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
