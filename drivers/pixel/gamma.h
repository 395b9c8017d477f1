/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_PIXEL_GAMMA_H
#define TFTDRM_PIXEL_GAMMA_H

#include <linux/types.h>

#include "pixel/convert.h"

#define TFTDRM_GAMMA_SIZE 256

/* The level to show for each 8-bit level of a client's. */
struct tftdrm_gamma {
	u8 red[TFTDRM_GAMMA_SIZE];
	u8 green[TFTDRM_GAMMA_SIZE];
	u8 blue[TFTDRM_GAMMA_SIZE];
};

bool tftdrm_gamma_matters(const struct tftdrm_gamma *gamma, enum tftdrm_source source,
			  enum tftdrm_depth depth);
void tftdrm_gamma_apply(const struct tftdrm_gamma *gamma, u8 *xrgb8888, const u8 *src, int pixels,
			enum tftdrm_source source);

#endif
