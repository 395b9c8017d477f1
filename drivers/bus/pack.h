/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_BUS_PACK_H
#define TFTDRM_BUS_PACK_H

#include "pixel/pixel.h"

/**
 * enum tftdrm_packing - how a frame's bytes become bus words
 * @TFTDRM_PACK_BYTES: one byte a word
 * @TFTDRM_PACK_RGB111: two pixels a byte, xxRGBRGB
 * @TFTDRM_PACK_RGB444: two pixels in three bytes
 * @TFTDRM_PACK_9: an 18-bit pixel in two words, high half first
 * @TFTDRM_PACK_16: two bytes a word, the first on the high lines
 * @TFTDRM_PACK_18: an 18-bit pixel in one word
 */
enum tftdrm_packing {
	TFTDRM_PACK_BYTES,
	TFTDRM_PACK_RGB111,
	TFTDRM_PACK_RGB444,
	TFTDRM_PACK_9,
	TFTDRM_PACK_16,
	TFTDRM_PACK_18,
};

enum tftdrm_packing tftdrm_packing(enum tftdrm_depth depth, int bus_width);

/* Bus words for two pixels. Where this is odd, two pixels share a word. */
int tftdrm_words_per_pair(enum tftdrm_packing packing, int cpp);

/* The pixels of one window, read out piece by piece. */
struct tftdrm_stream {
	enum tftdrm_packing packing;
	int cpp;
	int pitch;
	int width;
	const u8 *first;
	const u8 *row;
	int column;
	int pixels_left;
};

static inline void tftdrm_stream_begin(struct tftdrm_stream *stream,
				       const struct tftdrm_frame *frame,
				       const struct drm_rect *window,
				       enum tftdrm_packing packing)
{
	stream->packing = packing;
	stream->cpp = frame->cpp;
	stream->pitch = frame->pitch;
	stream->width = drm_rect_width(window);
	stream->first = tftdrm_frame_at(frame, window->x1, window->y1);
	stream->row = stream->first;
	stream->column = 0;
	stream->pixels_left = tftdrm_window_area(window);
}

int tftdrm_stream_read(struct tftdrm_stream *stream, u8 *bytes, int max_pixels);

void tftdrm_swap_byte_pairs(u8 *bytes, int len);
int tftdrm_pack_words(u32 *words, const u8 *bytes, int len, enum tftdrm_packing packing);

/* 3-line SPI: eight 9-bit words fill nine bytes. */
#define TFTDRM_GROUP_WORDS 8
#define TFTDRM_GROUP_BYTES 9

int tftdrm_pack_3line_command(u8 *dst, u8 command, const u8 *params, int len);
int tftdrm_pack_3line_data(u8 *dst, const u8 *src, int len);
void tftdrm_mark_3line_commands(u8 *packed, const u16 *indices, int count);

#endif
