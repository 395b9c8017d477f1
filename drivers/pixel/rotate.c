// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lay a rotated or mirrored picture into a frame.
 *
 * The controllers could do this themselves, but would then be written across
 * the direction of their scan, which tears diagonally and defeats TE.
 */

#include <linux/string.h>

#include "pixel/rotate.h"

/* The part of @frame that a rectangle of the picture covers. */
struct drm_rect tftdrm_rotate_window(const struct tftdrm_rotation *rotation,
				     const struct tftdrm_frame *frame,
					  const struct drm_rect *in_picture)
{
	struct drm_rect from = *in_picture, to;

	if (rotation->transpose) {
		swap(from.x1, from.y1);
		swap(from.x2, from.y2);
	}

	to.x1 = rotation->flip_x ? frame->width - from.x2 : from.x1;
	to.y1 = rotation->flip_y ? frame->height - from.y2 : from.y1;
	to.x2 = to.x1 + drm_rect_width(&from);
	to.y2 = to.y1 + drm_rect_height(&from);

	return to;
}

/* Where @frame keeps the picture's pixel (@x, @y). */
u8 *tftdrm_rotate_at(const struct tftdrm_rotation *rotation, const struct tftdrm_frame *frame,
		     int x, int y)
{
	struct drm_rect pixel = { x, y, x + 1, y + 1 };

	pixel = tftdrm_rotate_window(rotation, frame, &pixel);

	return tftdrm_frame_at(frame, pixel.x1, pixel.y1);
}

/* Inlined with a constant @cpp, so that each copy is a load and a store. */
static __always_inline void scatter(u8 *dst, long step, const u8 *src, int pixels, long cpp)
{
	for (; pixels > 4; pixels -= 4, src += 4 * cpp, dst += 4 * step) {
		memcpy(dst, src, cpp);
		memcpy(dst + step, src + cpp, cpp);
		memcpy(dst + 2 * step, src + 2 * cpp, cpp);
		memcpy(dst + 3 * step, src + 3 * cpp, cpp);
	}
	while (pixels--)
		memcpy(dst + pixels * step, src + pixels * cpp, cpp);
}

/* Store @pixels converted pixels of the picture, from (@x, @y) rightwards. */
void tftdrm_rotate_row(const struct tftdrm_rotation *rotation, const struct tftdrm_frame *frame,
		       int x, int y, const u8 *row, int pixels)
{
	u8 *dst = tftdrm_rotate_at(rotation, frame, x, y);
	long step;

	if (rotation->transpose)
		step = rotation->flip_y ? -frame->pitch : frame->pitch;
	else
		step = rotation->flip_x ? -frame->cpp : frame->cpp;

	if (frame->cpp == 1)
		scatter(dst, step, row, pixels, 1);
	else if (frame->cpp == 2)
		scatter(dst, step, row, pixels, 2);
	else
		scatter(dst, step, row, pixels, 3);
}
