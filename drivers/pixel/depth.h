/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_PIXEL_DEPTH_H
#define TFTDRM_PIXEL_DEPTH_H

/**
 * enum tftdrm_depth - the colours that the wire carries, and how a frame stores them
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

#endif
