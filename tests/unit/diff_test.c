// SPDX-License-Identifier: GPL-2.0-only
/* Planning windows, judged by a panel made of plain loops. */

#include "glass.h"

static const struct tftdrm_plan_rules spi = { .window_cost = 400, .may_scroll = true };

static struct tftdrm_plan *checked_plan(struct tftdrm_plan_rules rules,
					const struct tftdrm_frame *new,
					const struct tftdrm_frame *old)
{
	int bands = rules.band_rows ? (new->height + rules.band_rows - 1) / rules.band_rows : 1;
	struct tftdrm_plan *plan = show(new_glass(old, rules), new);

	CHECK(tftdrm_plan_cost(plan, rules.window_cost) <=
	      new->width * new->height + bands * rules.window_cost);

	return plan;
}

static bool has_windows(const struct tftdrm_plan *plan, const struct drm_rect *windows,
			int count)
{
	for (int i = 0; i < count; i++) {
		if (memcmp(&plan->parts[i].window, &windows[i], sizeof(*windows)) != 0)
			return false;
	}

	return plan->count == count;
}

static struct tftdrm_plan *plan_scribbles(const struct drm_rect *windows, int count)
{
	struct tftdrm_frame old = new_frame(240, 320, 2), new = copy_frame(&old);

	for (int i = 0; i < count; i++)
		scribble(&new, windows[i]);

	return checked_plan(spi, &new, &old);
}

TEST(an_unchanged_frame_needs_no_window)
{
	CHECK(plan_scribbles(NULL, 0)->count == 0);
}

TEST(opposite_corners_are_two_pixels)
{
	static const struct drm_rect corners[] = { { 0, 0, 1, 1 }, { 239, 319, 240, 320 } };
	struct tftdrm_plan *plan = plan_scribbles(corners, 2);

	CHECK(has_windows(plan, corners, 2));
}

TEST(sprites_side_by_side_stay_apart)
{
	static const struct drm_rect sprites[] = { { 10, 50, 30, 70 }, { 150, 50, 170, 70 } };
	struct tftdrm_plan *plan = plan_scribbles(sprites, 2);

	CHECK(has_windows(plan, sprites, 2));
}

TEST(a_gap_cheaper_than_a_window_is_sent)
{
	static const struct drm_rect near[] = { { 10, 50, 20, 55 }, { 60, 52, 70, 57 } };
	struct tftdrm_plan *plan = plan_scribbles(near, 2);

	CHECK(has_windows(plan, &(struct drm_rect){ 10, 50, 70, 57 }, 1));
}

TEST(a_thin_tail_does_not_drag_a_wide_window)
{
	static const struct drm_rect tee[] = { { 0, 0, 240, 10 }, { 100, 10, 102, 320 } };

	CHECK(tftdrm_plan_cost(plan_scribbles(tee, 2), spi.window_cost) <
	      2400 + 620 + 4 * spi.window_cost);
}

TEST(noise_is_one_window)
{
	static const struct drm_rect all = { 0, 0, 240, 320 };
	struct tftdrm_plan *plan = plan_scribbles(&all, 1);

	CHECK(!plan->scrolls && has_windows(plan, &all, 1));
}

TEST(lattices_never_cost_more_than_a_frame)
{
	static const int window_costs[] = { 0, 20, 400 };

	for (int step = 2; step < 70; step += 5) {
		struct tftdrm_frame old = new_frame(800, 480, 3), new = copy_frame(&old);

		for (int y = 0; y < new.height; y += step / 4 + 1) {
			for (int x = y * 7 % step; x < new.width; x += step)
				*tftdrm_frame_at(&new, x, y) = 1;
		}
		for (int i = 0; i < COUNT(window_costs); i++) {
			struct tftdrm_plan_rules rules = { window_costs[i] };

			checked_plan(rules, &new, &old);
			rules.band_rows = 16;
			checked_plan(rules, &new, &old);
		}
	}
}

TEST(the_tallest_frame_has_room_for_its_bands)
{
	struct tftdrm_frame old = new_frame(200, TFTDRM_MAX_ROWS, 2), new = copy_frame(&old);

	for (int i = 0; i < 3000; i++)
		scribble(&new, random_window(&new, 2));
	checked_plan((struct tftdrm_plan_rules){ .band_rows = TFTDRM_MIN_BAND_ROWS }, &new, &old);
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

TEST(cheap_windows_beat_both_a_window_a_run_and_dear_windows)
{
	for (int seed = 0; seed < 2 * SEEDS; seed++) {
		struct tftdrm_plan_rules rules = { .band_rows = seed % 4 ? 0 : 16, .steady = 1 };
		struct glass *cheap, *dear;
		struct tftdrm_frame old, new;
		int width;

		seed_random(seed);
		width = random_between(1, 170);
		old = new_frame(width, random_between(1, 90), seed % 3 + 1);
		new = copy_frame(&old);
		scratch(&new);

		rules.window_cost = random_between(10, 400);
		dear = new_glass(&old, rules);
		rules.run_words = 6;
		cheap = new_glass(&old, rules);
		show(dear, &new);
		show(cheap, &new);

		CHECK(cheap->half_words * 100 <= plain_half_words(&new, &old) * 104);
		CHECK(cheap->half_words <= dear->half_words + 28 * dear->windows);
	}
}

TEST(an_upright_line_among_dots_is_one_window)
{
	struct tftdrm_frame old = new_frame(240, 320, 2), new = copy_frame(&old);
	struct glass *glass = new_glass(&old, (struct tftdrm_plan_rules){ 400, .run_words = 6 });

	for (int y = 0; y < new.height; y++) {
		*tftdrm_frame_at(&new, 7, y) = 1;
		*tftdrm_frame_at(&new, 20 + y * 37 % 200, y) = 1;
	}
	show(glass, &new);

	CHECK(glass->pixels == 640 && glass->windows == 321);
}

/* 15 MHz: two refreshes are the time of about 32,000 pixels. */
static const struct tftdrm_plan_rules interlacing = {
	.window_cost = 300, .speed = { 1067, 15000 }, .interlace_ns = 33700000
};

TEST(interlacing_takes_the_longer_lines_of_large_updates_only)
{
	static const struct drm_rect wide = { 0, 80, 240, 240 }, tall = { 60, 0, 180, 320 };
	struct tftdrm_frame frame = new_frame(240, 320, 2);
	struct glass *glass = new_glass(&frame, interlacing);

	scribble(&frame, wide);
	CHECK(show(glass, &frame)->interlace == TFTDRM_ALTERNATE_ROWS && glass->windows == 80);
	show(glass, &frame);
	CHECK(shows(glass, &frame));

	scribble(&frame, (struct drm_rect){ 0, 0, 240, 120 });
	CHECK(!show(glass, &frame)->interlace);

	scribble(&frame, tall);
	CHECK(show(glass, &frame)->interlace == TFTDRM_ALTERNATE_COLUMNS && glass->windows == 60);
	CHECK(glass->pixels == 60 * 320);
	show(glass, &frame);
	show(glass, &frame);

	/* Dear windows take two lines each. */
	glass->diff->rules.speed.window = 50000;
	scribble(&frame, wide);
	CHECK(show(glass, &frame)->interlace && glass->windows == 40 && glass->pixels == 80 * 240);
}

TEST(an_interlaced_picture_is_exact_two_updates_after_it_stops)
{
	int interlaced = 0;

	for (int seed = 0; seed < SEEDS; seed++) {
		struct tftdrm_plan_rules rules = interlacing;
		struct tftdrm_frame frame = new_frame(121, 97, seed % 3 + 1);
		struct glass *glass;

		seed_random(seed);
		rules.interlace_ns = random_between(1, 9000000);
		rules.run_words = seed % 2 * 6;
		rules.speed.window = random_between(0, 50000);
		rules.band_rows = seed % 5 ? 0 : 16;
		glass = new_glass(&frame, rules);

		for (int i = 0; i < 4; i++) {
			if (random_between(0, 2))
				scribble(&frame, random_window(&frame, 121));
			else
				scratch(&frame);
			interlaced += !!show(glass, &frame)->interlace;
		}
		show(glass, &frame);
		CHECK(shows(glass, &frame));
	}

	CHECK(interlaced > SEEDS);
}

TEST(any_plan_paints_the_new_frame)
{
	for (int seed = 0; seed < 3 * SEEDS; seed++) {
		struct tftdrm_plan_rules rules = { .band_rows = seed % 4 ? 0 : 16 };
		struct tftdrm_frame old, new;
		struct tftdrm_plan *plan;
		int width;

		seed_random(seed);
		rules.window_cost = random_between(0, seed % 2 ? 10 : 600);
		rules.steady = seed % 8;
		width = random_between(1, 170);
		old = new_frame(width, random_between(1, 130), seed % 3 + 1);
		scribble(&old, (struct drm_rect){ 0, 0, old.width, old.height });
		new = copy_frame(&old);
		for (int changes = random_between(0, seed % 7 ? 10 : 400); changes; changes--)
			scribble(&new, random_window(&new, seed % 7 && seed % 5 ? 40 : 2));

		plan = checked_plan(rules, &new, &old);
		for (int i = 0; !rules.steady && i < plan->count; i++)
			CHECK(plan->parts[i].window.y1 / 16 == (plan->parts[i].window.y2 - 1) / 16);
	}
}
