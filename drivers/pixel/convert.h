/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_PIXEL_CONVERT_H
#define TFTDRM_PIXEL_CONVERT_H

/* No kernel header here: their integer types clash with those of <arm_neon.h>. */
#include "pixel/depth.h"

/* A client's pixels, little-endian as DRM defines them. Alpha is ignored. */
enum tftdrm_source {
	TFTDRM_SOURCE_RGB565,
	TFTDRM_SOURCE_XRGB8888,
	TFTDRM_NR_SOURCES
};

/* Reads each source byte once and in order. Neither pointer need be aligned. */
typedef void (*tftdrm_convert_fn)(unsigned char *dst, const unsigned char *src, int pixels);

tftdrm_convert_fn tftdrm_converter(enum tftdrm_source source, enum tftdrm_depth depth);

/* The NEON converters take a multiple of this many pixels. */
#define TFTDRM_NEON_PIXELS 16

/* The NEON twin of tftdrm_converter()'s function, or NULL if it has none. */
tftdrm_convert_fn tftdrm_neon_converter(enum tftdrm_source source, enum tftdrm_depth depth);

#endif
