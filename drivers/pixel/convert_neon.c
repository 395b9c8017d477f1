// SPDX-License-Identifier: GPL-2.0-only
/*
 * NEON twins of the busiest converters in convert.c. The compiler may use NEON
 * registers anywhere in this file, so the caller must have claimed them.
 */

#include "pixel/convert.h"

#ifndef __CHECKER__	/* sparse knows no vector types */

#include <arm_neon.h>

/* The planes into which vld4q_u8() splits XRGB8888. */
enum { BLUE, GREEN, RED };

static void rgb565_to_rgb565(unsigned char *dst, const unsigned char *src, int pixels)
{
	for (; pixels; pixels -= 8, src += 16, dst += 16)
		vst1q_u8(dst, vrev16q_u8(vld1q_u8(src)));
}

static void xrgb8888_to_rgb565(unsigned char *dst, const unsigned char *src, int pixels)
{
	for (; pixels; pixels -= 16, src += 64, dst += 32) {
		uint8x16x4_t in = vld4q_u8(src);
		uint8x16x2_t out;

		out.val[0] = vsriq_n_u8(in.val[RED], in.val[GREEN], 5);
		out.val[1] = vsriq_n_u8(vshlq_n_u8(in.val[GREEN], 3), in.val[BLUE], 3);
		vst2q_u8(dst, out);
	}
}

static inline void xrgb8888_to_bytes(unsigned char *dst, const unsigned char *src, int pixels,
				     uint8x16_t kept_bits)
{
	for (; pixels; pixels -= 16, src += 64, dst += 48) {
		uint8x16x4_t in = vld4q_u8(src);
		uint8x16x3_t out;

		out.val[0] = vandq_u8(in.val[RED], kept_bits);
		out.val[1] = vandq_u8(in.val[GREEN], kept_bits);
		out.val[2] = vandq_u8(in.val[BLUE], kept_bits);
		vst3q_u8(dst, out);
	}
}

static void xrgb8888_to_rgb666(unsigned char *dst, const unsigned char *src, int pixels)
{
	xrgb8888_to_bytes(dst, src, pixels, vdupq_n_u8(0xfc));
}

static void xrgb8888_to_rgb888(unsigned char *dst, const unsigned char *src, int pixels)
{
	xrgb8888_to_bytes(dst, src, pixels, vdupq_n_u8(0xff));
}

tftdrm_convert_fn tftdrm_neon_converter(enum tftdrm_source source, enum tftdrm_depth depth)
{
	static const tftdrm_convert_fn converters[TFTDRM_NR_SOURCES][TFTDRM_NR_DEPTHS] = {
		[TFTDRM_SOURCE_RGB565][TFTDRM_RGB565] = rgb565_to_rgb565,
		[TFTDRM_SOURCE_XRGB8888][TFTDRM_RGB565] = xrgb8888_to_rgb565,
		[TFTDRM_SOURCE_XRGB8888][TFTDRM_RGB666] = xrgb8888_to_rgb666,
		[TFTDRM_SOURCE_XRGB8888][TFTDRM_RGB888] = xrgb8888_to_rgb888,
	};

	return converters[source][depth];
}

#endif
