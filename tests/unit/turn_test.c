// SPDX-License-Identifier: GPL-2.0-only
#include "flush/turn.h"
#include "unit.h"

/* The picture is "abc" above "def"; @expected is the frame's rows, end to end. */
static void check_turn(unsigned int degrees, const char *expected)
{
	struct tftdrm_turn turn = tftdrm_turn_by(degrees);
	struct tftdrm_frame frame = new_frame(turn.transpose ? 2 : 3, turn.transpose ? 3 : 2, 1);

	tftdrm_turn_row(&turn, &frame, 0, 0, (const u8 *)"abc", 3);
	tftdrm_turn_row(&turn, &frame, 0, 1, (const u8 *)"def", 3);

	for (int y = 0; y < frame.height; y++, expected += frame.width)
		CHECK(!memcmp(tftdrm_frame_at(&frame, 0, y), expected, frame.width));
}

TEST(rotation_is_clockwise)
{
	check_turn(0, "abcdef");
	check_turn(90, "daebfc");
	check_turn(180, "fedcba");
	check_turn(270, "cfbead");
}

TEST(turned_rows_fill_just_the_turned_window)
{
	for (int seed = 0; seed < SEEDS; seed++) {
		struct tftdrm_turn turn = { seed & 1, seed & 2, seed & 4 };
		struct tftdrm_frame picture, frame, expected;
		struct tftdrm_window window, turned;
		int width, height;

		seed_random(seed);
		width = random_between(1, 30);
		height = random_between(1, 30);
		picture = new_frame(width, height, seed % 3 + 1);
		if (turn.transpose)
			swap(width, height);
		frame = new_frame(width, height, picture.cpp);
		expected = copy_frame(&frame);
		window = random_window(&picture, 30);
		scribble(&picture, window);
		turned = tftdrm_turn_window(&turn, &frame, &window);

		for (int y = window.y1; y < window.y2; y++)
			tftdrm_turn_row(&turn, &frame, window.x1, y,
					tftdrm_frame_at(&picture, window.x1, y),
					tftdrm_window_width(&window));

		for (int y = turned.y1; y < turned.y2; y++) {
			for (int x = turned.x1; x < turned.x2; x++) {
				int u = turn.flip_x ? width - 1 - x : x;
				int v = turn.flip_y ? height - 1 - y : y;

				if (turn.transpose)
					swap(u, v);
				memcpy(tftdrm_frame_at(&expected, x, y),
				       tftdrm_frame_at(&picture, u, v), picture.cpp);
			}
		}
		CHECK(tftdrm_window_area(&turned) == tftdrm_window_area(&window));
		CHECK(frames_equal(&frame, &expected));
	}
}
