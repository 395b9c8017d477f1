// SPDX-License-Identifier: GPL-2.0-only
/* Planning windows, judged by a panel made of plain loops. */

#include "glass.h"

#define SPI_WINDOW 400	/* pixels */

static s64 pixels_worth(const struct glass *glass)
{
	return tftdrm_plan_ns(&glass->plan, &glass->cost) / glass->cost.pixel_ns;
}

static struct glass *checked_plan(int window_pixels, bool in_bands, const struct tftdrm_frame *new,
				  const struct tftdrm_frame *old)
{
	int bands = in_bands ? (new->height + TFTDRM_BAND_ROWS - 1) / TFTDRM_BAND_ROWS : 1;
	struct glass *glass = new_glass(old, window_pixels);

	glass->in_bands = in_bands;
	CHECK(show(glass, new) ||
	      pixels_worth(glass) <= new->width * new->height + bands * window_pixels);

	return glass;
}

static bool has_windows(const struct glass *glass, const struct drm_rect *windows, int count)
{
	for (int i = 0; i < count; i++) {
		if (memcmp(&glass->plan.parts[i].rect, &windows[i], sizeof(*windows)) != 0)
			return false;
	}

	return glass->windows == count;
}

static struct glass *plan_scribbles(const struct drm_rect *windows, int count)
{
	struct tftdrm_frame old = new_frame(240, 320, 2), new = copy_frame(&old);

	for (int i = 0; i < count; i++)
		scribble(&new, windows[i]);

	return checked_plan(SPI_WINDOW, false, &new, &old);
}

TEST(an_unchanged_frame_needs_no_window)
{
	CHECK(plan_scribbles(NULL, 0)->windows == 0);
}

TEST(opposite_corners_are_two_pixels)
{
	static const struct drm_rect corners[] = { { 0, 0, 1, 1 }, { 239, 319, 240, 320 } };

	CHECK(has_windows(plan_scribbles(corners, 2), corners, 2));
}

TEST(sprites_side_by_side_stay_apart)
{
	static const struct drm_rect sprites[] = { { 10, 50, 30, 70 }, { 150, 50, 170, 70 } };

	CHECK(has_windows(plan_scribbles(sprites, 2), sprites, 2));
}

TEST(a_gap_cheaper_than_a_window_is_sent)
{
	static const struct drm_rect near[] = { { 10, 50, 20, 55 }, { 60, 52, 70, 57 } };

	CHECK(has_windows(plan_scribbles(near, 2), &(struct drm_rect){ 10, 50, 70, 57 }, 1));
}

TEST(a_thin_tail_does_not_drag_a_wide_window)
{
	static const struct drm_rect tee[] = { { 0, 0, 240, 10 }, { 100, 10, 102, 320 } };

	CHECK(pixels_worth(plan_scribbles(tee, 2)) < 2400 + 620 + 4 * SPI_WINDOW);
}

TEST(noise_is_one_window)
{
	static const struct drm_rect all = { 0, 0, 240, 320 };

	CHECK(has_windows(plan_scribbles(&all, 1), &all, 1));
}

TEST(lattices_never_cost_more_than_a_frame)
{
	static const int window_costs[] = { 0, 20, 400 };

	for (int step = 2; step < 70; step += 13) {
		struct tftdrm_frame old = new_frame(800, 480, 3), new = copy_frame(&old);

		for (int y = 0; y < new.height; y += step / 4 + 1) {
			for (int x = y * 7 % step; x < new.width; x += step)
				*tftdrm_frame_at(&new, x, y) = 1;
		}
		for (int i = 0; i < 2 * COUNT(window_costs); i++)
			checked_plan(window_costs[i / 2], i % 2, &new, &old);
	}
}

TEST(beside_a_busy_neighbour_sprites_never_cost_more_than_a_frame)
{
	for (int window_pixels = 100; window_pixels < 1000000; window_pixels *= 2) {
		struct tftdrm_frame old = new_frame(240, 320, 2), new = copy_frame(&old);

		for (int i = 0; i < 20; i++)
			scribble(&new, random_window(&new, 24));
		checked_plan(window_pixels, false, &new, &old);
	}
}

TEST(the_tallest_frame_has_room_for_its_bands)
{
	struct tftdrm_frame old = new_frame(200, TFTDRM_MAX_ROWS, 2), new = copy_frame(&old);

	for (int i = 0; i < 3000; i++)
		scribble(&new, random_window(&new, 2));
	checked_plan(0, true, &new, &old);
}

/* Of a sender that opens a window for each run of changed pixels, and names a row once. */
static int plain_half_words(const struct tftdrm_frame *new, const struct tftdrm_frame *old)
{
	int words = 0;

	for (int y = 0; y < new->height; y++) {
		bool in_run = false, in_row = false;

		for (int x = 0; x < new->width; x++) {
			bool changed = memcmp(tftdrm_frame_at(new, x, y),
					      tftdrm_frame_at(old, x, y), new->cpp) != 0;

			words += changed * (new->cpp + 6 * !in_run + 5 * !in_row);
			in_run = changed;
			in_row |= changed;
		}
	}

	return 2 * words;
}

/* Dots, dashes, upright and slanting lines, and blocks, at random densities. */
static void scratch(const struct tftdrm_frame *frame)
{
	int pitch = random_between(2, 40), slant = random_between(0, 3);
	int length = random_between(1, pitch), odds = random_between(0, 3);

	for (int y = 0; y < frame->height; y++) {
		for (int x = 0; x < frame->width; x++) {
			u8 *pixel = tftdrm_frame_at(frame, x, y);

			if ((x + y * slant / 2) % pitch < length && !random_between(0, odds * odds))
				pixel[random_between(0, frame->cpp - 1)] ^= 1;
		}
	}
	for (int blocks = random_between(-3, 3); blocks > 0; blocks--)
		scribble(frame, random_window(frame, 50));
}

/* Starts the random numbers anew, and makes a frame of a random size. */
static struct tftdrm_frame seeded_frame(int seed, int most_rows)
{
	int width;

	seed_random(seed);
	width = random_between(1, 170);

	return new_frame(width, random_between(1, most_rows), seed % 3 + 1);
}

TEST(cheap_windows_beat_both_a_window_for_each_run_and_the_whole_frame)
{
	for (int seed = 0; seed < 2 * SEEDS; seed++) {
		struct tftdrm_frame old = seeded_frame(seed, 90), new = copy_frame(&old);
		struct glass *glass;

		scratch(&new);

		glass = new_3line_glass(&old);
		glass->in_bands = seed % 4 == 0;
		show(glass, &new);

		CHECK(glass->half_words <= plain_half_words(&new, &old));
		CHECK(glass->in_bands ||
		      glass->half_words <= 2 * (new.width * new.height * new.cpp + 11));
	}
}

TEST(an_upright_line_among_dots_is_one_window)
{
	struct tftdrm_frame old = new_frame(240, 320, 2), new = copy_frame(&old);
	struct glass *glass = new_3line_glass(&old);

	for (int y = 0; y < new.height; y++) {
		*tftdrm_frame_at(&new, 7, y) = 1;
		*tftdrm_frame_at(&new, 20 + y * 37 % 200, y) = 1;
	}
	show(glass, &new);

	CHECK(glass->pixels == 640 && glass->windows == 321);
}

TEST(interlacing_takes_the_longer_lines_of_large_updates_only)
{
	static const struct drm_rect wide = { 0, 80, 240, 240 }, tall = { 60, 0, 180, 320 };
	struct tftdrm_frame frame = new_frame(240, 320, 2);
	struct glass *glass = new_glass(&frame, 14);

	glass->interlace_ns = 32000LL * glass->cost.pixel_ns;
	scribble(&frame, wide);
	show(glass, &frame);
	CHECK(glass->windows == 80 && glass->pixels == 80 * 240);
	show(glass, &frame);
	CHECK(shows(glass, &frame));

	scribble(&frame, (struct drm_rect){ 0, 0, 240, 120 });
	show(glass, &frame);
	CHECK(shows(glass, &frame));

	scribble(&frame, tall);
	show(glass, &frame);
	CHECK(glass->windows == 60 && glass->pixels == 60 * 320);
	show(glass, &frame);
	show(glass, &frame);

	/* Slow windows take two lines each. */
	glass->cost.window_ns = 50 * glass->cost.pixel_ns;
	scribble(&frame, wide);
	show(glass, &frame);
	CHECK(glass->windows == 40 && glass->pixels == 80 * 240);
}

TEST(an_interlaced_picture_is_exact_two_updates_after_it_stops)
{
	int interlaced = 0;

	for (int seed = 0; seed < SEEDS; seed++) {
		struct tftdrm_frame frame = new_frame(121, 97, seed % 3 + 1);
		struct glass *glass;

		seed_random(seed);
		glass = seed % 2 ? new_3line_glass(&frame) :
				   new_glass(&frame, random_between(0, 50));
		glass->interlace_ns = random_between(1, 9000000);
		glass->in_bands = seed % 5 == 0;

		for (int i = 0; i < 4; i++) {
			if (random_between(0, 2))
				scribble(&frame, random_window(&frame, 121));
			else
				scratch(&frame);
			show(glass, &frame);
			interlaced += !!glass->field.lines;
		}
		show(glass, &frame);
		CHECK(shows(glass, &frame));
	}

	CHECK(interlaced > SEEDS);
}

TEST(any_plan_paints_the_new_frame)
{
	for (int seed = 0; seed < 3 * SEEDS; seed++) {
		struct tftdrm_frame old = seeded_frame(seed, 130), new;
		struct glass *glass;

		scribble(&old, (struct drm_rect){ 0, 0, old.width, old.height });
		new = copy_frame(&old);
		for (int changes = random_between(0, seed % 7 ? 10 : 400); changes; changes--)
			scribble(&new, random_window(&new, seed % 7 && seed % 5 ? 40 : 2));

		glass = checked_plan(random_between(0, seed % 2 ? 10 : 600), seed % 4 == 0,
				     &new, &old);
		for (int i = 0; glass->in_bands && i < glass->plan.count; i++)
			CHECK(drm_rect_height(&glass->plan.parts[i].rect) <= TFTDRM_BAND_ROWS);
	}
}
