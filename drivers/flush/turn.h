/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_FLUSH_TURN_H
#define TFTDRM_FLUSH_TURN_H

#include "flush/frame.h"
#include "flush/turn_neon.h"

/* How a picture lies in a frame: axes exchanged first, then the frame's axes reversed. */
struct tftdrm_turn {
	bool transpose;
	bool flip_x;
	bool flip_y;
};

/* At 90 degrees the picture's top lies along the frame's right edge. */
static inline struct tftdrm_turn tftdrm_turn_by(unsigned int degrees)
{
	return (struct tftdrm_turn){
		.transpose = degrees == 90 || degrees == 270,
		.flip_x = degrees == 90 || degrees == 180,
		.flip_y = degrees == 180 || degrees == 270,
	};
}

/* Whether a row of the picture is also a left-to-right row of the frame. */
static inline bool tftdrm_turn_keeps_rows(const struct tftdrm_turn *turn)
{
	return !turn->transpose && !turn->flip_x;
}

struct tftdrm_window tftdrm_turn_window(const struct tftdrm_turn *turn,
					const struct tftdrm_frame *frame,
					const struct tftdrm_window *in_picture);
u8 *tftdrm_turn_at(const struct tftdrm_turn *turn, const struct tftdrm_frame *frame, int x, int y);
void tftdrm_turn_row(const struct tftdrm_turn *turn, const struct tftdrm_frame *frame,
		     int x, int y, const u8 *row, int pixels);

/*
 * The same as tftdrm_turn_row() on TFTDRM_STRIP_ROWS rows, @pitch bytes apart, where
 * the turn does not keep rows and a pixel is two bytes. NEON must be claimed.
 */
static inline void tftdrm_turn_strip(const struct tftdrm_turn *turn,
				     const struct tftdrm_frame *frame, int x, int y,
				     const u8 *rows, long pitch, int pixels)
{
	long down = turn->flip_y ? -frame->pitch : frame->pitch;
	int tiled = pixels - pixels % TFTDRM_STRIP_ROWS;

	if (turn->transpose) {
		int leftmost = turn->flip_x ? TFTDRM_STRIP_ROWS - 1 : 0;

		tftdrm_neon_transpose(tftdrm_turn_at(turn, frame, x, y + leftmost), down,
				      rows + leftmost * pitch, turn->flip_x ? -pitch : pitch,
				      tiled);
	} else {
		u8 *last = tftdrm_turn_at(turn, frame, x, y);

		for (int i = 0; i < TFTDRM_STRIP_ROWS; i++)
			tftdrm_neon_reverse(last + i * down, rows + i * pitch, tiled);
	}

	for (int i = 0; tiled < pixels && i < TFTDRM_STRIP_ROWS; i++, rows += pitch)
		tftdrm_turn_row(turn, frame, x + tiled, y + i, rows + 2L * tiled, pixels - tiled);
}

#endif
