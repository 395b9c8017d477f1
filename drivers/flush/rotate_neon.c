// SPDX-License-Identifier: GPL-2.0-only
/* NEON twins of rotate.c for two-byte pixels. The caller must have claimed the registers. */

#include "flush/rotate_neon.h"

#ifndef __CHECKER__	/* sparse knows no vector types */

#include <arm_neon.h>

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

void tftdrm_neon_transpose(unsigned char *dst, long dst_step, const unsigned char *src,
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

void tftdrm_neon_reverse(unsigned char *last, const unsigned char *src, int pixels)
{
	for (; pixels; pixels -= 8, src += 16, last -= 16) {
		uint16x8_t halves = vrev64q_u16(vld1q_u16((const uint16_t *)src));

		vst1q_u16((uint16_t *)last - 7, vextq_u16(halves, halves, 4));
	}
}

#endif
