// SPDX-License-Identifier: GPL-2.0-only
#include "bus/internal.h"
#include "unit.h"

/* Pack a row of three pixels for a bus, as words. */
static void check_words(enum tftdrm_depth depth, int bus_width, const char *pixels,
			const u32 *expected, int count)
{
	struct tftdrm_frame frame = new_frame(3, 1, tftdrm_depth_cpp(depth));
	enum tftdrm_packing packing = tftdrm_packing(depth, bus_width);
	struct tftdrm_stream stream;
	u32 words[12];
	u8 bytes[12];
	int len;

	memcpy(frame.pixels, pixels, 3L * frame.cpp);
	tftdrm_stream_begin(&stream, &frame, &(struct drm_rect){ 0, 0, 3, 1 }, packing);
	len = tftdrm_stream_read(&stream, bytes, 4);

	CHECK(!stream.pixels_left);
	CHECK(tftdrm_pack_words(words, bytes, len, packing) == count);
	CHECK(!memcmp(words, expected, count * sizeof(*words)));
}

#define CHECK_WORDS(depth, bus_width, pixels, ...)				\
	check_words(depth, bus_width, pixels, (const u32[]){ __VA_ARGS__ },	\
		    sizeof((const u32[]){ __VA_ARGS__ }) / sizeof(u32))

TEST(byte_pairs_are_swapped_to_the_end_of_a_word)
{
	u8 *bytes = allocate(12);

	memcpy(bytes, (u8[]){ 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12 }, 12);
	tftdrm_swap_byte_pairs(bytes, 6);
	CHECK_BYTES(bytes, 2, 1, 4, 3, 6, 5, 8, 7, 9, 10, 11, 12);
}

TEST(whole_words_a_pixel)
{
	static const char rgb565[] = "\x12\x34\x56\x78\x9a\xbc";
	static const char rgb666[] = "\xfc\x00\x00\x00\xfc\x00\x04\x84\xfc";

	CHECK_WORDS(TFTDRM_RGB565, 8, rgb565, 0x12, 0x34, 0x56, 0x78, 0x9a, 0xbc);
	CHECK_WORDS(TFTDRM_RGB565, 9, rgb565, 0x12, 0x34, 0x56, 0x78, 0x9a, 0xbc);
	CHECK_WORDS(TFTDRM_RGB565, 16, rgb565, 0x1234, 0x5678, 0x9abc);
	CHECK_WORDS(TFTDRM_RGB565, 18, rgb565, 0x1234, 0x5678, 0x9abc);
	CHECK_WORDS(TFTDRM_RGB444, 16, "\x01\x23\x04\x56\x07\x89", 0x123, 0x456, 0x789);
	CHECK_WORDS(TFTDRM_RGB666, 8, rgb666, 0xfc, 0, 0, 0, 0xfc, 0, 0x04, 0x84, 0xfc);
	CHECK_WORDS(TFTDRM_RGB666, 9, rgb666, 0x1f8, 0, 0x007, 0x1c0, 0x00c, 0x07f);
	CHECK_WORDS(TFTDRM_RGB666, 18, rgb666, 0x3f000, 0x00fc0, 0x0187f);
}

TEST(a_shared_last_word_is_filled_with_the_first_pixel)
{
	CHECK_WORDS(TFTDRM_RGB111, 8, "\x04\x02\x01", 0x22, 0x0c);
	CHECK_WORDS(TFTDRM_RGB444, 8, "\x01\x23\x04\x56\x07\x89",
		    0x12, 0x34, 0x56, 0x78, 0x91, 0x23);
	CHECK_WORDS(TFTDRM_RGB888, 16, "\x01\x02\x03\x04\x05\x06\x07\x08\x09",
		    0x0102, 0x0304, 0x0506, 0x0708, 0x0901, 0x0203);
}

TEST(a_window_reads_the_same_in_pieces_of_any_size)
{
	for (int seed = 0; seed < SEEDS; seed++) {
		struct tftdrm_frame frame = new_frame(37, 23, seed % 3 + 1);
		struct drm_rect window;
		struct tftdrm_stream stream;
		size_t row_len;
		u8 *bytes, *at;

		seed_random(seed);
		window = random_window(&frame, 37);
		scribble(&frame, window);
		row_len = (size_t)drm_rect_width(&window) * frame.cpp;
		bytes = allocate(row_len * drm_rect_height(&window));

		tftdrm_stream_begin(&stream, &frame, &window, TFTDRM_PACK_BYTES);
		for (at = bytes; stream.pixels_left;)
			at += tftdrm_stream_read(&stream, at, 2 * random_between(1, 30));

		for (int y = window.y1; y < window.y2; y++, bytes += row_len)
			CHECK(!memcmp(bytes, tftdrm_frame_at(&frame, window.x1, y), row_len));
		CHECK(bytes == at);
	}
}

/* The @index-th 9-bit word, a bit at a time. */
static int word_at(const u8 *bytes, int index)
{
	int word = 0;

	for (int bit = index * 9; bit < index * 9 + 9; bit++)
		word = word << 1 | (bytes[bit / 8] >> (7 - bit % 8) & 1);

	return word;
}

TEST(three_line_commands_have_their_nops_in_front)
{
	u8 params[255], packed[288];

	CHECK(tftdrm_pack_3line_command(packed, 0x2c, NULL, 0) == 9);
	CHECK_BYTES(packed, 0, 0, 0, 0, 0, 0, 0, 0, 0x2c);

	fill_randomly(params, sizeof(params));
	for (int len = 0; len <= 255; len++) {
		int bytes = tftdrm_pack_3line_command(packed, 0xe0, params, len);
		int nops = bytes / 9 * 8 - len - 1;

		CHECK(bytes % 9 == 0 && nops >= 0 && nops < 8);
		for (int i = 0; i < nops; i++)
			CHECK(word_at(packed, i) == 0);
		CHECK(word_at(packed, nops) == 0xe0);
		for (int i = 0; i < len; i++)
			CHECK(word_at(packed, nops + 1 + i) == (0x100 | params[i]));
	}
}

TEST(three_line_data_packs_in_place_with_nops_behind)
{
	for (int len = 1; len < SEEDS; len++) {
		int headroom = len / 8 + 9, words = (len + 7) / 8 * 8;
		u8 *data = allocate(len), *buffer = allocate(headroom + len);

		seed_random(len);
		fill_randomly(data, len);
		memcpy(buffer + headroom, data, len);

		CHECK(tftdrm_pack_3line_data(buffer, buffer + headroom, len) == words / 8 * 9);
		for (int i = 0; i < words; i++)
			CHECK(word_at(buffer, i) == (i < len ? 0x100 | data[i] : 0));
	}
}
