// SPDX-License-Identifier: GPL-2.0-only
#include "pixel/rotate.h"
#include "unit.h"

/* The picture is "abc" above "def"; @expected is the frame's rows, end to end. */
static void check_rotation(unsigned int degrees, const char *expected)
{
	struct tftdrm_rotation rotation = tftdrm_rotation_by(degrees);
	struct tftdrm_frame frame = new_frame(rotation.transpose ? 2 : 3,
					      rotation.transpose ? 3 : 2, 1);

	tftdrm_rotate_row(&rotation, &frame, 0, 0, (const u8 *)"abc", 3);
	tftdrm_rotate_row(&rotation, &frame, 0, 1, (const u8 *)"def", 3);

	for (int y = 0; y < frame.height; y++, expected += frame.width)
		CHECK(!memcmp(tftdrm_frame_at(&frame, 0, y), expected, frame.width));
}

TEST(rotation_is_clockwise)
{
	check_rotation(0, "abcdef");
	check_rotation(90, "daebfc");
	check_rotation(180, "fedcba");
	check_rotation(270, "cfbead");
}

TEST(turned_rows_fill_just_the_turned_window)
{
	for (int seed = 0; seed < SEEDS; seed++) {
		struct tftdrm_rotation rotation = { seed & 1, seed & 2, seed & 4 };
		struct tftdrm_frame picture, frame, expected;
		struct drm_rect window, turned;
		int width, height;

		seed_random(seed);
		width = random_between(1, 30);
		height = random_between(1, 30);
		picture = new_frame(width, height, seed % 3 + 1);
		if (rotation.transpose)
			swap(width, height);
		frame = new_frame(width, height, picture.cpp);
		expected = copy_frame(&frame);
		window = random_window(&picture, 30);
		scribble(&picture, window);
		turned = tftdrm_rotate_window(&rotation, &frame, &window);

		for (int y = window.y1; y < window.y2; y++)
			tftdrm_rotate_row(&rotation, &frame, window.x1, y,
					  tftdrm_frame_at(&picture, window.x1, y),
					drm_rect_width(&window));

		for (int y = turned.y1; y < turned.y2; y++) {
			for (int x = turned.x1; x < turned.x2; x++) {
				int u = rotation.flip_x ? width - 1 - x : x;
				int v = rotation.flip_y ? height - 1 - y : y;

				if (rotation.transpose)
					swap(u, v);
				memcpy(tftdrm_frame_at(&expected, x, y),
				       tftdrm_frame_at(&picture, u, v), picture.cpp);
			}
		}
		CHECK(tftdrm_window_area(&turned) == tftdrm_window_area(&window));
		CHECK(frames_equal(&frame, &expected));
	}
}
