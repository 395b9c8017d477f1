// SPDX-License-Identifier: GPL-2.0-only
/* Bands that move between bars that do not, judged after every write and every scroll. */

#include "glass.h"

#define WIDTH		120
#define HEIGHT		160
#define PAGE_ROWS	3000

static const struct tftdrm_plan_rules spi = { .window_cost = 100, .may_scroll = true };

/* A view of a tall page, in front of a backdrop. */
struct scene {
	struct tftdrm_frame page, backdrop, frame;
	struct tftdrm_span band;
	int at;
	struct glass *glass;
};

static void draw(struct scene *scene)
{
	for (int y = 0; y < HEIGHT; y++)
		memcpy(tftdrm_frame_at(&scene->frame, 0, y),
		       tftdrm_span_has(scene->band, y) ?
		       tftdrm_frame_at(&scene->page, 0, scene->at + y) :
		       tftdrm_frame_at(&scene->backdrop, 0, y), scene->frame.pitch);
}

/* Lines of ragged text, with @blank rows between them. */
static struct tftdrm_frame text(int rows, int blank)
{
	struct tftdrm_frame page = new_frame(WIDTH, rows, 2);

	for (int y = blank; y + 10 <= rows; y += 10 + blank)
		scribble(&page, (struct drm_rect){ 0, y, random_between(70, WIDTH), y + 10 });

	return page;
}

static struct scene new_scene(int top, int bottom, int blank, struct tftdrm_plan_rules rules)
{
	struct scene scene = {
		.page = text(PAGE_ROWS, blank),
		.backdrop = text(HEIGHT, blank / 2),
		.frame = new_frame(WIDTH, HEIGHT, 2),
		.band = { top, bottom },
		.at = PAGE_ROWS / 2,
	};

	draw(&scene);
	scene.glass = new_glass(&scene.frame, rules);

	return scene;
}

static void move(struct scene *scene, int step)
{
	scene->at += step;
	draw(scene);
	scene->glass->still[0] = (struct tftdrm_span){ 0, scene->band.start };
	scene->glass->still[1] = (struct tftdrm_span){ scene->band.end, HEIGHT };
}

/* Returns the pixels that were sent. */
static int drag(struct scene *scene, int step, int times)
{
	int pixels = 0;

	while (times--) {
		move(scene, step);
		show(scene->glass, &scene->frame);
		pixels += scene->glass->pixels;
	}

	return pixels;
}

static void resize(struct scene *scene, int top, int bottom)
{
	scene->band = (struct tftdrm_span){ top, bottom };
	draw(scene);
	memset(scene->glass->still, 0, sizeof(scene->glass->still));
	show(scene->glass, &scene->frame);
}

TEST(a_band_costs_only_its_new_rows)
{
	for (int step = -48; step <= 48; step++) {
		struct scene whole = new_scene(0, HEIGHT, 0, spi);
		struct scene list = new_scene(17, 141, 0, spi);

		CHECK(drag(&whole, step, 6) <= 6 * max(step, -step) * WIDTH);
		CHECK(drag(&list, step, 6) <= 6 * max(step, -step) * WIDTH);
	}
}

TEST(plain_rows_at_a_bands_ends_cost_little_and_those_of_the_bars_stay_plain)
{
	for (int seed = 0; seed < SEEDS; seed++) {
		struct scene scene;
		int step;

		seed_random(seed);
		step = random_between(2, 12);
		scene = new_scene(random_between(0, 30), random_between(130, HEIGHT), seed % 16,
				  spi);
		CHECK(drag(&scene, seed % 2 ? step : -step, 30) <= 30 * step * WIDTH * 3 / 2);
	}
}

TEST(scrolling_can_be_forbidden)
{
	struct scene scene = new_scene(0, HEIGHT, 0, (struct tftdrm_plan_rules){ 400 });

	move(&scene, 16);
	CHECK(!show(scene.glass, &scene.frame)->scrolls);
}

TEST(a_band_that_shrinks_or_grows_scrolls_again_however_its_ring_was_turned)
{
	for (int turn = 1; turn < HEIGHT; turn++) {
		struct scene scene = new_scene(0, HEIGHT, 0, spi);
		int step = turn % 2 ? 3 : -3;

		drag(&scene, 1, turn);
		resize(&scene, 20, 130);
		drag(&scene, step, 5);
		CHECK(drag(&scene, step, 1 + turn % 40) <= (1 + turn % 40) * 3 * WIDTH);

		resize(&scene, 5, 155);
		drag(&scene, step, 9);
		CHECK(drag(&scene, step, 5) <= 5 * 3 * WIDTH);
	}
}

TEST(a_ring_is_unwound_with_a_whole_new_picture_or_another_programs)
{
	struct scene scene = new_scene(0, HEIGHT, 6, spi);

	drag(&scene, 7, 3);
	scene.page = text(PAGE_ROWS, 4);
	CHECK(drag(&scene, 0, 1) && scene.glass->start == 21 + scene.glass->top);

	scene.page = text(PAGE_ROWS, 6);
	scene.glass->new_scene = true;
	CHECK(drag(&scene, 0, 1) && scene.glass->start == scene.glass->top);

	drag(&scene, 7, 3);
	scribble(&scene.frame, (struct drm_rect){ 0, 0, WIDTH, HEIGHT });
	show(scene.glass, &scene.frame);
	CHECK(scene.glass->start == scene.glass->top);
}

static struct glass *drag_under(struct drm_rect thing)
{
	struct scene scene = new_scene(10, 150, 0, spi);

	for (int y = 0; y < PAGE_ROWS; y++)
		memset(tftdrm_frame_at(&scene.page, WIDTH - 10, y), 0, 20);

	for (int i = 0; i < 4; i++) {
		move(&scene, i ? 3 : 0);
		for (int y = thing.y1; y < thing.y2; y++)
			memset(tftdrm_frame_at(&scene.frame, thing.x1, y), 0x55,
			       (size_t)drm_rect_width(&thing) * 2);
		CHECK(show(scene.glass, &scene.frame)->scrolls == !!i);
	}

	return scene.glass;
}

TEST(a_scroll_bar_does_not_stop_a_scroll)
{
	CHECK(drag_under((struct drm_rect){ WIDTH - 8, 60, WIDTH - 2, 90 })->pixels <=
	      3 * WIDTH + 2 * 3 * 6);
}

TEST(a_thing_that_floats_over_a_list_is_kept_out_of_the_ring)
{
	for (int size = 1; size <= 30; size++) {
		struct drm_rect thing = { 50, 110, 50 + size, 110 + size };
		int bottom = drag_under(thing)->bottom;

		CHECK(bottom > 100 && bottom <= 110);
	}
}

TEST(any_story_of_bands_ends_exact_and_never_moves_a_bar)
{
	static const struct tftdrm_scan scan = { 184 * 90000, 90000, 24 };
	int scrolls = 0;

	for (int seed = 0; seed < SEEDS; seed++) {
		struct tftdrm_plan_rules rules = spi;
		struct scene scene;

		seed_random(seed);
		rules.run_words = seed % 2 * 6;
		if (seed % 3 == 0) {
			rules.band_rows = 16;
			rules.steady = true;
			rules.scan = scan;
			rules.speed = (struct tftdrm_wire_speed){ 20000, 50000 };
		}
		scene = new_scene(0, HEIGHT, seed % 7, rules);

		for (int act = 0; act < 6; act++) {
			int top = random_between(0, 1) * random_between(0, 80);

			resize(&scene, top, min(top + random_between(20, 200), HEIGHT));
			for (int i = random_between(0, 9); i; i--) {
				move(&scene, random_between(-14, 14));
				scrolls += show(scene.glass, &scene.frame)->scrolls;
			}
		}
	}

	CHECK(scrolls > 6 * SEEDS);
}

TEST(a_list_that_appears_interlaced_while_it_moves_comes_to_scroll)
{
	for (int step = 1; step <= 8; step++) {
		struct tftdrm_plan_rules rules = spi;
		struct scene list;

		rules.speed = (struct tftdrm_wire_speed){ 1000, 10000 };
		rules.interlace_ns = 5000000;
		list = new_scene(10, 150, 0, rules);

		move(&list, 500);
		CHECK(show(list.glass, &list.frame)->interlace);
		drag(&list, step, 4);
		CHECK(drag(&list, step, 6) <= 6 * step * WIDTH);
	}
}
