// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lay a rotated or mirrored picture into a frame.
 *
 * The controllers could do this themselves, but would then be written across
 * the direction of their scan, which tears diagonally and defeats TE.
 */

#include <linux/string.h>

#include "pixel/pixel.h"

/* The device tree counts clockwise, and DRM the other way. */
unsigned int tftdrm_rotation_from_degrees(unsigned int clockwise)
{
	return DRM_MODE_ROTATE_0 << (360 - clockwise) % 360 / 90;
}

/* @rotation, followed by a reflection of the frame's @axis. */
unsigned int tftdrm_rotation_reflect(unsigned int rotation, unsigned int axis)
{
	/* DRM reflects before it rotates. */
	if (drm_rotation_90_or_270(rotation))
		axis ^= DRM_MODE_REFLECT_MASK;

	return rotation ^ axis;
}

/* @rotation, followed by an exchange of the frame's axes. */
unsigned int tftdrm_rotation_transpose(unsigned int rotation)
{
	unsigned int exchanged = DRM_MODE_ROTATE_0 | DRM_MODE_ROTATE_90;

	if (!(rotation & exchanged))
		exchanged = DRM_MODE_ROTATE_180 | DRM_MODE_ROTATE_270;

	return rotation ^ exchanged ^ DRM_MODE_REFLECT_X;
}

/* The part of @frame that a rectangle of the picture covers. */
struct drm_rect tftdrm_rotate_rect(unsigned int rotation, const struct tftdrm_frame *frame,
				   const struct drm_rect *in_picture)
{
	struct drm_rect rect = *in_picture;

	if (drm_rotation_90_or_270(rotation))
		drm_rect_rotate(&rect, frame->height, frame->width, rotation);
	else
		drm_rect_rotate(&rect, frame->width, frame->height, rotation);

	return rect;
}

/* The offset in @frame of the picture's pixel (@x, @y), even if that lies outside. */
static long offset_of(unsigned int rotation, const struct tftdrm_frame *frame, int x, int y)
{
	struct drm_rect pixel = { x, y, x + 1, y + 1 };

	pixel = tftdrm_rotate_rect(rotation, frame, &pixel);

	return (long)pixel.y1 * frame->pitch + (long)pixel.x1 * frame->cpp;
}

u8 *tftdrm_rotate_at(unsigned int rotation, const struct tftdrm_frame *frame, int x, int y)
{
	return frame->pixels + offset_of(rotation, frame, x, y);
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
void tftdrm_rotate_row(unsigned int rotation, const struct tftdrm_frame *frame, int x, int y,
		       const u8 *row, int pixels)
{
	long at = offset_of(rotation, frame, x, y);
	long right = offset_of(rotation, frame, x + 1, y) - at;

	if (frame->cpp == 1)
		scatter(frame->pixels + at, right, row, pixels, 1);
	else if (frame->cpp == 2)
		scatter(frame->pixels + at, right, row, pixels, 2);
	else
		scatter(frame->pixels + at, right, row, pixels, 3);
}

#ifdef TFTDRM_NEON
/*
 * The same as tftdrm_rotate_row() on TFTDRM_STRIP_ROWS rows, @pitch bytes apart, where
 * the rotation does not keep rows and a pixel is two or three bytes. NEON must be claimed.
 */
void tftdrm_rotate_strip(unsigned int rotation, const struct tftdrm_frame *frame, int x, int y,
			 const u8 *rows, long pitch, int pixels)
{
	long at = offset_of(rotation, frame, x, y);
	long right = offset_of(rotation, frame, x + 1, y) - at;
	long down = offset_of(rotation, frame, x, y + 1) - at;
	int tiled = pixels - pixels % TFTDRM_STRIP_ROWS;
	u8 *dst = frame->pixels + at;

	if (drm_rotation_90_or_270(rotation)) {
		int leftmost = down < 0 ? TFTDRM_STRIP_ROWS - 1 : 0;

		tftdrm_neon_transpose(dst + leftmost * down, right, rows + leftmost * pitch,
				      down < 0 ? -pitch : pitch, tiled, frame->cpp);
	} else {
		for (int i = 0; i < TFTDRM_STRIP_ROWS; i++)
			tftdrm_neon_reverse(dst + i * down, rows + i * pitch, tiled, frame->cpp);
	}

	for (int i = 0; tiled < pixels && i < TFTDRM_STRIP_ROWS; i++, rows += pitch)
		tftdrm_rotate_row(rotation, frame, x + tiled, y + i,
				  rows + (long)tiled * frame->cpp, pixels - tiled);
}
#endif
