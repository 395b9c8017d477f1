/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_PIXEL_ROTATE_H
#define TFTDRM_PIXEL_ROTATE_H

#include "pixel/frame.h"
#include "pixel/rotate_neon.h"

/* How a picture lies in a frame: axes exchanged first, then the frame's axes reversed. */
struct tftdrm_rotation {
	bool transpose;
	bool flip_x;
	bool flip_y;
};

/* At 90 degrees the picture's top lies along the frame's right edge. */
static inline struct tftdrm_rotation tftdrm_rotation_by(unsigned int degrees)
{
	return (struct tftdrm_rotation){
		.transpose = degrees == 90 || degrees == 270,
		.flip_x = degrees == 90 || degrees == 180,
		.flip_y = degrees == 180 || degrees == 270,
	};
}

/* Whether a row of the picture is also a left-to-right row of the frame. */
static inline bool tftdrm_rotation_keeps_rows(const struct tftdrm_rotation *rotation)
{
	return !rotation->transpose && !rotation->flip_x;
}

struct drm_rect tftdrm_rotate_window(const struct tftdrm_rotation *rotation,
				     const struct tftdrm_frame *frame,
					  const struct drm_rect *in_picture);
u8 *tftdrm_rotate_at(const struct tftdrm_rotation *rotation, const struct tftdrm_frame *frame,
		     int x, int y);
void tftdrm_rotate_row(const struct tftdrm_rotation *rotation, const struct tftdrm_frame *frame,
		       int x, int y, const u8 *row, int pixels);

/*
 * The same as tftdrm_rotate_row() on TFTDRM_STRIP_ROWS rows, @pitch bytes apart, where
 * the rotation does not keep rows and a pixel is two or three bytes. NEON must be claimed.
 */
static inline void tftdrm_rotate_strip(const struct tftdrm_rotation *rotation,
				       const struct tftdrm_frame *frame, int x, int y,
				       const u8 *rows, long pitch, int pixels)
{
	long down = rotation->flip_y ? -frame->pitch : frame->pitch;
	int tiled = pixels - pixels % TFTDRM_STRIP_ROWS;

	if (rotation->transpose) {
		int leftmost = rotation->flip_x ? TFTDRM_STRIP_ROWS - 1 : 0;

		tftdrm_neon_transpose(tftdrm_rotate_at(rotation, frame, x, y + leftmost), down,
				      rows + leftmost * pitch, rotation->flip_x ? -pitch : pitch,
				      tiled, frame->cpp);
	} else {
		u8 *last = tftdrm_rotate_at(rotation, frame, x, y);

		for (int i = 0; i < TFTDRM_STRIP_ROWS; i++)
			tftdrm_neon_reverse(last + i * down, rows + i * pitch, tiled, frame->cpp);
	}

	for (int i = 0; tiled < pixels && i < TFTDRM_STRIP_ROWS; i++, rows += pitch)
		tftdrm_rotate_row(rotation, frame, x + tiled, y + i,
				  rows + (long)tiled * frame->cpp, pixels - tiled);
}

#endif
