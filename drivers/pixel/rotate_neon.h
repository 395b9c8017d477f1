/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_PIXEL_ROTATE_NEON_H
#define TFTDRM_PIXEL_ROTATE_NEON_H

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
