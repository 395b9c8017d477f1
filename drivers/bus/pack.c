// SPDX-License-Identifier: GPL-2.0-only
/* Turn the pixels of a window into the words of a bus. */

#include <linux/string.h>

#include "bus/internal.h"
#include "compat/unaligned.h"

enum tftdrm_packing tftdrm_packing(enum tftdrm_depth depth, int bus_width)
{
	if (depth == TFTDRM_RGB666 && bus_width == 9)
		return TFTDRM_PACK_9;
	if (depth == TFTDRM_RGB666 && bus_width == 18)
		return TFTDRM_PACK_18;
	if (bus_width >= 16)
		return TFTDRM_PACK_16;
	if (depth == TFTDRM_RGB444)
		return TFTDRM_PACK_RGB444;
	if (depth == TFTDRM_RGB111)
		return TFTDRM_PACK_RGB111;

	return TFTDRM_PACK_BYTES;
}

int tftdrm_words_per_pair(enum tftdrm_packing packing, int cpp)
{
	switch (packing) {
	case TFTDRM_PACK_RGB111:
		return 1;
	case TFTDRM_PACK_RGB444:
		return 3;
	case TFTDRM_PACK_9:
		return 4;
	case TFTDRM_PACK_16:
		return cpp;
	case TFTDRM_PACK_18:
		return 2;
	default:
		return 2 * cpp;
	}
}

/* For a window that is one pixel wide, a call to memcpy() would cost many times its work. */
static __always_inline void gather_column(struct tftdrm_stream *stream, u8 *dst, int pixels,
					  int cpp)
{
	const u8 *src = stream->row;
	int pitch = stream->pitch;

	for (; pixels; pixels--, src += pitch) {
		for (int i = 0; i < cpp; i++)
			*dst++ = src[i];
	}
	stream->row = src;
}

static void gather_rows(struct tftdrm_stream *stream, u8 *dst, int pixels)
{
	size_t cpp = stream->cpp;

	while (pixels) {
		int run;

		if (stream->column == stream->width) {
			stream->column = 0;
			stream->row += stream->pitch;
		}

		run = min(pixels, stream->width - stream->column);
		memcpy(dst, stream->row + stream->column * cpp, run * cpp);
		dst += run * cpp;
		stream->column += run;
		pixels -= run;
	}
}

static int squeeze_rgb111(u8 *bytes, int pixels)
{
	const u8 *src = bytes;

	for (int i = 0; i < pixels / 2; i++, src += 2)
		bytes[i] = src[0] << 3 | src[1];

	return pixels / 2;
}

static int squeeze_rgb444(u8 *bytes, int pixels)
{
	const u8 *src = bytes;
	u8 *dst = bytes;

	for (; pixels; pixels -= 2, src += 4, dst += 3) {
		u32 pair = get_unaligned_be32(src);

		put_unaligned_be16((pair >> 12 & 0xfff0) | (pair >> 8 & 0xf), dst);
		dst[2] = pair;
	}

	return (int)(dst - bytes);
}

/**
 * tftdrm_stream_read() - read the next pixels of a window
 * @stream: the window
 * @bytes: room for @max_pixels pixels as the frame stores them
 * @max_pixels: an even number, or all that are left, with room for one more
 *
 * Half a word cannot be sent. Where an odd window ends on one, it is filled with
 * the window's first pixel: a controller either drops that or wraps around and
 * writes it where it already is.
 *
 * Return: the number of bytes, ready for an 8-bit bus or for tftdrm_pack_words().
 */
int tftdrm_stream_read(struct tftdrm_stream *stream, u8 *bytes, int max_pixels)
{
	int pixels = min(max_pixels, stream->pixels_left);

	stream->pixels_left -= pixels;
	if (stream->width == 1 && stream->cpp == 2)
		gather_column(stream, bytes, pixels, 2);
	else if (stream->width == 1 && stream->cpp == 3)
		gather_column(stream, bytes, pixels, 3);
	else
		gather_rows(stream, bytes, pixels);
	if (stream->packing == TFTDRM_PACK_BYTES)
		return pixels * stream->cpp;

	if (pixels % 2 && tftdrm_words_per_pair(stream->packing, stream->cpp) % 2) {
		memcpy(bytes + (size_t)pixels * stream->cpp, stream->first, stream->cpp);
		pixels++;
	}

	if (stream->packing == TFTDRM_PACK_RGB111)
		return squeeze_rgb111(bytes, pixels);
	if (stream->packing == TFTDRM_PACK_RGB444)
		return squeeze_rgb444(bytes, pixels);

	return pixels * stream->cpp;
}

/* For hardware that takes little-endian halfwords. @bytes is aligned and padded to 32 bits. */
void tftdrm_swap_byte_pairs(u8 *bytes, int len)
{
	u32 *word = (u32 *)bytes, *end = word + (len + 3) / 4;

	for (; word < end; word++) {
		u32 reversed = __builtin_bswap32(*word);

		*word = reversed << 16 | reversed >> 16;
	}
}

static u32 to_18_bits(const u8 *rgb)
{
	return rgb[0] << 10 | rgb[1] << 4 | rgb[2] >> 2;
}

/* Spread @len bytes over the words of a parallel bus. Returns how many; at most @len. */
int tftdrm_pack_words(u32 *words, const u8 *bytes, int len, enum tftdrm_packing packing)
{
	const u8 *end = bytes + len;
	u32 *word = words;

	switch (packing) {
	case TFTDRM_PACK_9:
		for (; bytes < end; bytes += 3) {
			*word++ = to_18_bits(bytes) >> 9;
			*word++ = to_18_bits(bytes) & 0x1ff;
		}
		break;
	case TFTDRM_PACK_16:
		for (; bytes < end; bytes += 2)
			*word++ = get_unaligned_be16(bytes);
		break;
	case TFTDRM_PACK_18:
		for (; bytes < end; bytes += 3)
			*word++ = to_18_bits(bytes);
		break;
	default:
		while (bytes < end)
			*word++ = *bytes++;
		break;
	}

	return (int)(word - words);
}

/* The D/C bit that leads a 9-bit word. A word of all zeros is the NOP command. */
#define DATA_WORD 0x100

/* Put @word in the @index-th place of a run of 9-bit words that was zeroed before. */
static void put_word(u8 *dst, unsigned int index, unsigned int word)
{
	unsigned int bit = index * 9;

	dst += bit / 8;
	word <<= 7 - bit % 8;
	dst[0] |= word >> 8;
	dst[1] |= word;
}

/*
 * Pack a command for 3-line SPI. The NOPs that fill its first group go in front,
 * so that pixels or an answer can follow. Returns the number of bytes.
 */
int tftdrm_pack_3line_command(u8 *dst, u8 command, const u8 *params, int len)
{
	int groups = len / TFTDRM_GROUP_WORDS + 1;
	int index = groups * TFTDRM_GROUP_WORDS - len - 1;

	memset(dst, 0, (size_t)groups * TFTDRM_GROUP_BYTES);
	put_word(dst, index++, command);
	while (len--)
		put_word(dst, index++, DATA_WORD | *params++);

	return groups * TFTDRM_GROUP_BYTES;
}

/* Four bytes, 8 bits apart, moved to 9 bits apart. The first stays; the last loses 3 bits. */
static __always_inline u32 spread(u32 bytes)
{
	return (bytes & 0xff000000) | (bytes >> 1 & 0x007f8000) |
	       (bytes >> 2 & 0x00003fc0) | (bytes >> 3 & 0x0000001f);
}

/**
 * tftdrm_pack_3line_data() - pack data bytes for 3-line SPI
 * @dst: room for whole groups
 * @src: the bytes, which may lie in @dst's buffer, if at least @len / 8 + 9 bytes in
 * @len: how many. Unless it fills the last group, NOPs do, which ends a memory write.
 *
 * Return: the number of packed bytes.
 */
int tftdrm_pack_3line_data(u8 *dst, const u8 *src, int len)
{
	u8 *start = dst;

	for (; len >= TFTDRM_GROUP_WORDS; len -= TFTDRM_GROUP_WORDS) {
		u32 high = get_unaligned_be32(src), low = get_unaligned_be32(src + 4);

		put_unaligned_be32(0x80402010 | spread(high) >> 1, dst);
		put_unaligned_be32(0x08040201 | high << 28 | spread(low) >> 5, dst + 4);
		dst[8] = low;
		src += TFTDRM_GROUP_WORDS;
		dst += TFTDRM_GROUP_BYTES;
	}

	if (len) {
		memset(dst, 0, TFTDRM_GROUP_BYTES);
		for (int i = 0; i < len; i++)
			put_word(dst, i, DATA_WORD | src[i]);
		dst += TFTDRM_GROUP_BYTES;
	}

	return (int)(dst - start);
}

/* Turn the words at @indices of some packed data into commands. */
void tftdrm_mark_3line_commands(u8 *packed, const u16 *indices, int count)
{
	for (const u16 *end = indices + count; indices < end; indices++) {
		unsigned int bit = *indices * 9;

		packed[bit / 8] &= ~(0x80 >> bit % 8);
	}
}
