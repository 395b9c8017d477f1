// SPDX-License-Identifier: GPL-2.0-only
#include "unit.h"

/* The picture is "abc" above "def"; @expected is the frame's rows, end to end. */
static void check_rotation(unsigned int degrees, const char *expected)
{
	unsigned int rotation = tftdrm_rotation_from_degrees(degrees);
	struct tftdrm_frame frame = degrees % 180 ? new_frame(2, 3, 1) : new_frame(3, 2, 1);

	tftdrm_rotate_row(rotation, &frame, 0, 0, (const u8 *)"abc", 3);
	tftdrm_rotate_row(rotation, &frame, 0, 1, (const u8 *)"def", 3);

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
		unsigned int rotation = DRM_MODE_ROTATE_0;
		bool transpose = false, flip_x = false, flip_y = false;
		struct tftdrm_frame picture, frame, expected;
		struct drm_rect window, turned;
		int width, height;

		seed_random(seed);
		for (int i = 0; i < 6; i++) {
			int change = random_between(0, 2);

			if (change == 0) {
				rotation = tftdrm_rotation_reflect(rotation, DRM_MODE_REFLECT_X);
				flip_x = !flip_x;
			} else if (change == 1) {
				rotation = tftdrm_rotation_reflect(rotation, DRM_MODE_REFLECT_Y);
				flip_y = !flip_y;
			} else {
				rotation = tftdrm_rotation_transpose(rotation);
				transpose = !transpose;
				swap(flip_x, flip_y);
			}
		}
		CHECK(tftdrm_rotation_keeps_rows(rotation) == (!transpose && !flip_x));

		width = random_between(1, 30);
		height = random_between(1, 30);
		picture = new_frame(width, height, seed % 3 + 1);
		if (transpose)
			swap(width, height);
		frame = new_frame(width, height, picture.cpp);
		expected = copy_frame(&frame);
		window = random_window(&picture, 30);
		scribble(&picture, window);
		turned = tftdrm_rotate_rect(rotation, &frame, &window);

		for (int y = window.y1; y < window.y2; y++)
			tftdrm_rotate_row(rotation, &frame, window.x1, y,
					  tftdrm_frame_at(&picture, window.x1, y),
					  drm_rect_width(&window));

		for (int y = turned.y1; y < turned.y2; y++) {
			for (int x = turned.x1; x < turned.x2; x++) {
				int u = flip_x ? width - 1 - x : x;
				int v = flip_y ? height - 1 - y : y;

				if (transpose)
					swap(u, v);
				memcpy(tftdrm_frame_at(&expected, x, y),
				       tftdrm_frame_at(&picture, u, v), picture.cpp);
			}
		}
		CHECK(tftdrm_rect_area(&turned) == tftdrm_rect_area(&window));
		CHECK(frames_equal(&frame, &expected));
	}
}
