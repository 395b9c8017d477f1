// SPDX-License-Identifier: GPL-2.0-only
/*
 * NEON twins of the busiest code in this folder. The compiler may use
 * NEON registers anywhere in this file, so the caller must have claimed them.
 */

#include "pixel/format.h"

#ifndef __CHECKER__	/* sparse knows no vector types */

#include <arm_neon.h>

/* The planes into which vld4q_u8() splits XRGB8888. */
enum { BLUE, GREEN, RED, UNUSED };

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

void tftdrm_neon_widen(unsigned char *dst, const unsigned char *src, int pixels)
{
	for (; pixels; pixels -= 16, src += 32, dst += 64) {
		uint8x16x2_t in = vld2q_u8(src);
		uint8x16_t green = vsriq_n_u8(vshlq_n_u8(in.val[1], 5), in.val[0], 3);
		uint8x16_t blue = vshlq_n_u8(in.val[0], 3);
		uint8x16x4_t out;

		out.val[BLUE] = vsriq_n_u8(blue, blue, 5);
		out.val[GREEN] = vsriq_n_u8(green, green, 6);
		out.val[RED] = vsriq_n_u8(in.val[1], in.val[1], 5);
		out.val[UNUSED] = vdupq_n_u8(0);
		vst4q_u8(dst, out);
	}
}

static inline uint8x8_t dither_pair(uint8x8_t bytes, uint8x8_t top_level, uint16x8_t threshold)
{
	uint16x8_t level = vmull_u8(bytes, top_level);

	return vaddhn_u16(vsraq_n_u16(level, level, 8), threshold);
}

void tftdrm_neon_dither(unsigned char *dst, const unsigned char *src, int pixels,
			const struct tftdrm_dither_row *pattern)
{
	uint16x8_t left = vld1q_u16(pattern->threshold), right = vld1q_u16(pattern->threshold + 8);
	int8x16_t unused_bits = vld1q_s8(pattern->unused_bits);
	uint8x8_t top_level = vld1_u8(pattern->top_level);

	for (; pixels; pixels -= 4, src += 16, dst += 16) {
		uint8x16_t in = vld1q_u8(src);
		uint8x16_t levels = vcombine_u8(dither_pair(vget_low_u8(in), top_level, left),
						dither_pair(vget_high_u8(in), top_level, right));

		vst1q_u8(dst, vshlq_u8(levels, unused_bits));
	}
}

/* The multiplication doubles, rounds and drops 16 bits. With the shift, that drops 8. */
static inline uint16x8_t add_weighted(uint16x8_t sums, uint8x8_t bytes, int16x8_t weight)
{
	int16x8_t weighted = vqrdmulhq_s16(vreinterpretq_s16_u16(vshll_n_u8(bytes, 7)), weight);

	return vaddq_u16(sums, vreinterpretq_u16_s16(weighted));
}

void tftdrm_neon_add_row(unsigned short *sums, const unsigned char *src, int pixels, int weight)
{
	int16x8_t weights = vdupq_n_s16(weight);

	for (; pixels; pixels -= 8, src += 32, sums += 32) {
		uint16x8x4_t sum = vld4q_u16(sums);
		uint8x8x4_t in = vld4_u8(src);

		sum.val[BLUE] = add_weighted(sum.val[BLUE], in.val[BLUE], weights);
		sum.val[GREEN] = add_weighted(sum.val[GREEN], in.val[GREEN], weights);
		sum.val[RED] = add_weighted(sum.val[RED], in.val[RED], weights);
		vst4q_u16(sums, sum);
	}
}

/* Inlined with a constant @count. Returns the pixel's channels, less 16 fractional bits. */
static inline uint16x4_t scale_pixel(const unsigned short *sums, const struct tftdrm_taps *taps,
				     int count)
{
	const unsigned short *from = sums + 4 * taps->first;
	uint16x4_t weights = vld1_u16(taps->weights);
	uint16x8_t pair = vld1q_u16(from);
	uint32x4_t sum = vmull_lane_u16(vget_low_u16(pair), weights, 0);

	sum = vmlal_lane_u16(sum, vget_high_u16(pair), weights, 1);
	if (count > 2)
		sum = vmlal_lane_u16(sum, vld1_u16(from + 8), weights, 2);
	for (int i = 3; i < count; i++)
		sum = vmlal_n_u16(sum, vld1_u16(from + 4 * i), taps->weights[i]);

	return vshrn_n_u32(sum, 16);
}

static __always_inline void scale_row(unsigned char *dst, const unsigned short *sums,
				      const struct tftdrm_taps *taps, int pixels, int count)
{
	for (; pixels; pixels -= 2, taps += 2, dst += 8) {
		uint16x8_t pair = vcombine_u16(scale_pixel(sums, taps, count),
					       scale_pixel(sums, taps + 1, count));

		vst1_u8(dst, vrshrn_n_u16(pair, TFTDRM_SCALED_BITS - 16));
	}
}

void tftdrm_neon_scale_row(unsigned char *dst, const unsigned short *sums,
			   const struct tftdrm_taps *taps, int pixels, int max_count)
{
	if (max_count <= 2)
		scale_row(dst, sums, taps, pixels, 2);
	else if (max_count == 3)
		scale_row(dst, sums, taps, pixels, 3);
	else
		scale_row(dst, sums, taps, pixels, TFTDRM_MAX_SCALE + 1);
}

/* Two rows, with each column's two pixels in one 32-bit lane: even columns, then odd. */
static inline uint16x8x2_t load_pair(const unsigned char *row, long step)
{
	return vtrnq_u16(vld1q_u16((const uint16_t *)row),
			 vld1q_u16((const uint16_t *)(row + step)));
}

/* Store the four even, or the four odd, columns of a tile, given its four pairs of rows. */
static inline void store_columns(unsigned char *dst, long step, uint16x8_t rows01,
				 uint16x8_t rows23, uint16x8_t rows45, uint16x8_t rows67)
{
	uint32x4x4_t pairs = { {
		vreinterpretq_u32_u16(rows01), vreinterpretq_u32_u16(rows23),
		vreinterpretq_u32_u16(rows45), vreinterpretq_u32_u16(rows67),
	} };

	vst4q_lane_u32((uint32_t *)dst, pairs, 0);
	vst4q_lane_u32((uint32_t *)(dst + 2 * step), pairs, 1);
	vst4q_lane_u32((uint32_t *)(dst + 4 * step), pairs, 2);
	vst4q_lane_u32((uint32_t *)(dst + 6 * step), pairs, 3);
}

static void transpose_16(unsigned char *dst, long dst_step, const unsigned char *src,
			 long src_step, int columns)
{
	for (; columns; columns -= 8, src += 16, dst += 8 * dst_step) {
		uint16x8x2_t a = load_pair(src, src_step);
		uint16x8x2_t b = load_pair(src + 2 * src_step, src_step);
		uint16x8x2_t c = load_pair(src + 4 * src_step, src_step);
		uint16x8x2_t d = load_pair(src + 6 * src_step, src_step);

		store_columns(dst, dst_step, a.val[0], b.val[0], c.val[0], d.val[0]);
		store_columns(dst + dst_step, dst_step, a.val[1], b.val[1], c.val[1], d.val[1]);
	}
}

/* Two rows of a tile of three-byte pixels, with a register for each colour. */
static inline uint8x16x3_t load_colours(const unsigned char *row, long step)
{
	uint8x8x3_t a = vld3_u8(row), b = vld3_u8(row + step);

	return (uint8x16x3_t){ {
		vcombine_u8(a.val[0], b.val[0]), vcombine_u8(a.val[1], b.val[1]),
		vcombine_u8(a.val[2], b.val[2]),
	} };
}

static inline void store_colours(unsigned char *row, long step, uint8x16x3_t two)
{
	vst3_u8(row, ((uint8x8x3_t){ {
		vget_low_u8(two.val[0]), vget_low_u8(two.val[1]), vget_low_u8(two.val[2])
	} }));
	vst3_u8(row + step, ((uint8x8x3_t){ {
		vget_high_u8(two.val[0]), vget_high_u8(two.val[1]), vget_high_u8(two.val[2])
	} }));
}

static inline void zip(uint8x16x3_t *a, uint8x16x3_t *b)
{
	uint8x16x2_t red = vzipq_u8(a->val[0], b->val[0]), green = vzipq_u8(a->val[1], b->val[1]);
	uint8x16x2_t blue = vzipq_u8(a->val[2], b->val[2]);

	*a = (uint8x16x3_t){ { red.val[0], green.val[0], blue.val[0] } };
	*b = (uint8x16x3_t){ { red.val[1], green.val[1], blue.val[1] } };
}

static void transpose_24(unsigned char *dst, long dst_step, const unsigned char *src,
			 long src_step, int columns)
{
	for (; columns; columns -= 8, src += 24, dst += 8 * dst_step) {
		uint8x16x3_t a = load_colours(src, src_step);
		uint8x16x3_t b = load_colours(src + 2 * src_step, src_step);
		uint8x16x3_t c = load_colours(src + 4 * src_step, src_step);
		uint8x16x3_t d = load_colours(src + 6 * src_step, src_step);

		/* To interleave the halves of 64 bytes three times is to transpose them. */
		zip(&a, &c);
		zip(&b, &d);
		zip(&a, &b);
		zip(&c, &d);
		zip(&a, &c);
		zip(&b, &d);

		store_colours(dst, dst_step, a);
		store_colours(dst + 2 * dst_step, dst_step, c);
		store_colours(dst + 4 * dst_step, dst_step, b);
		store_colours(dst + 6 * dst_step, dst_step, d);
	}
}

void tftdrm_neon_transpose(unsigned char *dst, long dst_step, const unsigned char *src,
			   long src_step, int columns, int cpp)
{
	if (cpp == 2)
		transpose_16(dst, dst_step, src, src_step, columns);
	else
		transpose_24(dst, dst_step, src, src_step, columns);
}

static void reverse_16(unsigned char *last, const unsigned char *src, int pixels)
{
	for (; pixels; pixels -= 8, src += 16, last -= 16) {
		uint16x8_t halves = vrev64q_u16(vld1q_u16((const uint16_t *)src));

		vst1q_u16((uint16_t *)last - 7, vextq_u16(halves, halves, 4));
	}
}

static void reverse_24(unsigned char *last, const unsigned char *src, int pixels)
{
	for (; pixels; pixels -= 8, src += 24, last -= 24) {
		uint8x8x3_t colours = vld3_u8(src);

		colours.val[0] = vrev64_u8(colours.val[0]);
		colours.val[1] = vrev64_u8(colours.val[1]);
		colours.val[2] = vrev64_u8(colours.val[2]);
		vst3_u8(last - 21, colours);
	}
}

void tftdrm_neon_reverse(unsigned char *last, const unsigned char *src, int pixels, int cpp)
{
	if (cpp == 2)
		reverse_16(last, src, pixels);
	else
		reverse_24(last, src, pixels);
}

#endif
