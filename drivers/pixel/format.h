/* SPDX-License-Identifier: GPL-2.0-only */
/* What neon.c shares with the rest. The kernel's integer types clash with <arm_neon.h>'s. */
#ifndef TFTDRM_PIXEL_FORMAT_H
#define TFTDRM_PIXEL_FORMAT_H

/**
 * enum tftdrm_depth - the colours that the bus carries, and how a frame stores them
 * @TFTDRM_RGB111: one byte, 00000RGB
 * @TFTDRM_RGB444: two bytes, 0000RRRR GGGGBBBB
 * @TFTDRM_RGB565: two bytes, RRRRRGGG GGGBBBBB
 * @TFTDRM_RGB666: three bytes, red first, each with its two low bits clear
 * @TFTDRM_RGB888: three bytes, red first
 * @TFTDRM_NR_DEPTHS: the number of depths
 *
 * From 16 bits up this is the very order of an 8-bit bus, so sending is copying.
 */
enum tftdrm_depth {
	TFTDRM_RGB111,
	TFTDRM_RGB444,
	TFTDRM_RGB565,
	TFTDRM_RGB666,
	TFTDRM_RGB888,
	TFTDRM_NR_DEPTHS
};

static inline int tftdrm_depth_cpp(enum tftdrm_depth depth)
{
	if (depth == TFTDRM_RGB111)
		return 1;

	return depth <= TFTDRM_RGB565 ? 2 : 3;
}

/* A client's pixels, little-endian as DRM defines them. Alpha is ignored. */
enum tftdrm_source {
	TFTDRM_SOURCE_RGB565,
	TFTDRM_SOURCE_XRGB8888,
	TFTDRM_NR_SOURCES
};

/* Reads each source byte once and in order. Neither pointer need be aligned. */
typedef void (*tftdrm_convert_fn)(unsigned char *dst, const unsigned char *src, int pixels);

/* The NEON functions take a multiple of this many pixels. */
#define TFTDRM_NEON_PIXELS 16

/* The NEON twin of tftdrm_converter()'s function, or NULL if it has none. */
tftdrm_convert_fn tftdrm_neon_converter(enum tftdrm_source source, enum tftdrm_depth depth);

/* One row of the dither's pattern, for the sixteen bytes of four XRGB8888 pixels. */
struct tftdrm_dither_row {
	unsigned char top_level[16];
	signed char unused_bits[16];
	unsigned short threshold[16];
};

void tftdrm_neon_widen(unsigned char *dst, const unsigned char *src, int pixels);
void tftdrm_neon_dither(unsigned char *dst, const unsigned char *src, int pixels,
			const struct tftdrm_dither_row *pattern);

/* A scaled pixel is at most so many pixels wide, and so touches one more. */
#define TFTDRM_MAX_SCALE	4
#define TFTDRM_MAX_TAPS		6
/* The fractional bits of a weight, and of a colour that has been weighted on both axes. */
#define TFTDRM_WEIGHT_BITS	14
#define TFTDRM_SCALED_BITS	(2 * TFTDRM_WEIGHT_BITS - 8)

/* The @count source pixels, from @first on, that make one scaled pixel. Unused weights are 0. */
struct tftdrm_taps {
	unsigned short weights[TFTDRM_MAX_TAPS];
	unsigned short first;
	unsigned short count;
};

void tftdrm_neon_add_row(unsigned short *sums, const unsigned char *src, int pixels, int weight);
void tftdrm_neon_scale_row(unsigned char *dst, const unsigned short *sums,
			   const struct tftdrm_taps *taps, int pixels, int max_count);

/* A strip is this many rows of two- or three-byte pixels, and is turned in square tiles. */
#define TFTDRM_STRIP_ROWS 8

/*
 * Make each of a strip's first @columns, a multiple of TFTDRM_STRIP_ROWS, a run
 * of adjacent pixels. The steps are in bytes, from run to run and row to row.
 */
void tftdrm_neon_transpose(unsigned char *dst, long dst_step, const unsigned char *src,
			   long src_step, int columns, int cpp);

/* Copy @pixels, a multiple of TFTDRM_STRIP_ROWS, to @last and leftwards from there. */
void tftdrm_neon_reverse(unsigned char *last, const unsigned char *src, int pixels, int cpp);

#endif
