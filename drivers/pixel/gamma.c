// SPDX-License-Identifier: GPL-2.0-only
/* Pass a client's pixels through a gamma table, before they are cut to the wire's depth. */

#include "compat/unaligned.h"
#include "pixel/gamma.h"

/* Repeats the top bits, as convert.c does. */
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
