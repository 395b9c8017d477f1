// SPDX-License-Identifier: GPL-2.0-only
/* Scenes that move, judged by what a refresh could show in the middle of each update. */

#include <stdlib.h>

#include "glass.h"

#define WIDTH		120
#define HEIGHT		160
#define PAGE_ROWS	1200
#define LINE_ROWS	12

/* From back to front: a backdrop, a view of a tall page, a box, and a shade from the top. */
struct scene {
	struct tftdrm_frame backdrop, page, other, frame, before;
	struct tftdrm_span view;
	int at;
	struct drm_rect box;
	int shade;
	bool has_blank_rows;
	struct glass *glass;
};

static void copy_row(const struct tftdrm_frame *to, int y, const struct tftdrm_frame *from,
		     int from_y, int x1, int x2)
{
	memcpy(tftdrm_frame_at(to, x1, y), tftdrm_frame_at(from, x1, from_y),
	       (size_t)(x2 - x1) * to->cpp);
}

static void draw(struct scene *scene)
{
	const struct tftdrm_frame *frame = &scene->frame;

	for (int y = 0; y < HEIGHT; y++) {
		copy_row(&scene->before, y, frame, y, 0, WIDTH);
		if (tftdrm_span_has(scene->view, y))
			copy_row(frame, y, &scene->page, (scene->at + y) % PAGE_ROWS, 0, WIDTH);
		else
			copy_row(frame, y, &scene->backdrop, y, 0, WIDTH);
		if (y >= scene->box.y1 && y < scene->box.y2)
			copy_row(frame, y, &scene->other, y, scene->box.x1, scene->box.x2);
		if (y < scene->shade)
			copy_row(frame, y, &scene->other, 2 * HEIGHT - scene->shade + y, 0, WIDTH);
	}
}

/* Lines of ragged text with @blank rows between them, or without any, noise. */
static struct tftdrm_frame text(int rows, int blank)
{
	struct tftdrm_frame page = new_frame(WIDTH, rows, 2);

	for (int y = blank; y + 10 <= rows; y += 10 + blank) {
		int length = blank ? random_between(70, WIDTH) : WIDTH;

		scribble(&page, (struct drm_rect){ 0, y, length, y + 10 });
	}

	return page;
}

static struct scene new_scene(int top, int bottom, int blank)
{
	struct scene scene = {
		.backdrop = text(HEIGHT, blank / 2),
		.page = text(PAGE_ROWS, blank),
		.other = text(2 * HEIGHT, 0),
		.frame = new_frame(WIDTH, HEIGHT, 2),
		.before = new_frame(WIDTH, HEIGHT, 2),
		.view = { top, bottom },
		.has_blank_rows = blank,
		.at = 100 * PAGE_ROWS,
	};

	draw(&scene);
	scene.glass = new_glass(&scene.frame, 100);

	return scene;
}

/* Whether @row has a pixel that neither frame has there. */
static bool is_misplaced(const struct scene *scene, const u8 *row, int y)
{
	const u16 *before = (const void *)tftdrm_frame_at(&scene->before, 0, y);
	const u16 *after = (const void *)tftdrm_frame_at(&scene->frame, 0, y);
	const u16 *seen = (const void *)row;

	for (int x = 0; x < WIDTH; x++) {
		if (seen[x] != before[x] && seen[x] != after[x])
			return true;
	}

	return false;
}

static void check_view(const struct scene *scene, const struct tftdrm_frame *ram,
		       const struct tftdrm_scroll *scroll, int most)
{
	struct tftdrm_span area = scene->glass->scroll.area;
	int misplaced = 0;

	for (int y = 0; y < HEIGHT; y++) {
		if (!is_misplaced(scene, shown_row(ram, scroll, y), y))
			continue;

		CHECK(tftdrm_span_has(area, y) && (y < area.start + most || y >= area.end - most));
		CHECK(++misplaced <= most);
	}
}

static int unchanged_pixels(const struct scene *scene, struct tftdrm_span rows)
{
	int count = 0;

	for (int y = rows.start; y < rows.end; y++) {
		for (int x = 0; x < WIDTH; x++)
			count += !memcmp(tftdrm_frame_at(&scene->frame, x, y),
					 tftdrm_frame_at(&scene->before, x, y), 2);
	}

	return count;
}

/*
 * A refresh may see the scroll without the pixels, or the pixels without the scroll.
 * All else is a mixture of those and of the two frames. Returns the pixels sent.
 */
static int show_and_judge(struct scene *scene, int step)
{
	struct glass *glass = scene->glass;
	struct tftdrm_span area = glass->scroll.area;
	/* Next to those that enter, as many rows again may be seen blank. */
	int most_misplaced = abs(step) * (scene->has_blank_rows ? 2 : 1);

	show(glass, &scene->frame);
	if (glass->scroll_before.offset && !tftdrm_span_equals(area, glass->scroll.area)) {
		CHECK(unchanged_pixels(scene, area) <= tftdrm_span_size(area) * WIDTH / 4);
	} else {
		check_view(scene, &glass->ram_before, &glass->scroll, most_misplaced);
		check_view(scene, &glass->ram, &glass->scroll_before, most_misplaced);
	}

	return glass->pixels;
}

static int drag(struct scene *scene, int step, int times)
{
	int pixels = 0;

	while (times--) {
		scene->at += step;
		draw(scene);
		pixels += show_and_judge(scene, step);
	}

	return pixels;
}

TEST(a_list_costs_only_its_new_rows)
{
	for (int step = -48; step <= 48; step += 3) {
		struct scene whole = new_scene(0, HEIGHT, 0), list = new_scene(17, 141, 0);

		CHECK(drag(&whole, step, 6) <= 6 * abs(step) * WIDTH);
		CHECK(drag(&list, step, 6) <= 6 * abs(step) * WIDTH);
	}
}

TEST(plain_rows_at_a_lists_ends_stay_out_of_the_area)
{
	for (int seed = 0; seed < SEEDS / 3; seed++) {
		struct scene scene;
		int step;

		seed_random(seed);
		step = random_between(2, 12);
		scene = new_scene(random_between(20, 30), random_between(130, 140), seed % 10);
		scene.at += random_between(0, 100);
		draw(&scene);
		scene.glass = new_glass(&scene.frame, 100);

		CHECK(drag(&scene, seed % 2 ? step : -step, 20) <= 20 * (step + 20) * WIDTH);
		CHECK(scene.glass->scroll.area.start >= scene.view.start &&
		      scene.glass->scroll.area.end <= scene.view.end);
	}
}

TEST(a_box_over_a_scrolled_list_is_painted_and_the_list_scrolls_on_afterwards)
{
	struct scene scene = new_scene(10, 150, 0);
	struct tftdrm_scroll before;

	drag(&scene, 7, 5);
	before = scene.glass->scroll;
	scene.box = (struct drm_rect){ 20, 80, 100, 130 };
	drag(&scene, 7, 9);
	scene.box = (struct drm_rect){ };
	drag(&scene, 7, 1);
	CHECK(tftdrm_scroll_equals(&before, &scene.glass->scroll));
	CHECK(drag(&scene, 7, 1) == 7 * WIDTH);
}

TEST(the_area_is_given_up_with_a_whole_new_picture_only)
{
	struct scene scene = new_scene(10, 150, 6);

	drag(&scene, 7, 3);
	scene.page = text(PAGE_ROWS, 4);
	CHECK(drag(&scene, 0, 1) && scene.glass->scroll.offset == 21);

	scene.page = text(PAGE_ROWS, 0);
	CHECK(drag(&scene, 0, 1) && !scene.glass->scroll.offset);
}

TEST(a_scroll_bar_does_not_stop_a_scroll)
{
	struct scene scene = new_scene(10, 150, 0);

	for (int y = 0; y < PAGE_ROWS; y++)
		memset(tftdrm_frame_at(&scene.page, WIDTH - 10, y), 0, 20);
	memset(scene.other.pixels, 0x55, (size_t)scene.other.pitch * HEIGHT);
	scene.box = (struct drm_rect){ WIDTH - 8, 60, WIDTH - 2, 90 };

	for (int i = 0; i < 4; i++, scene.at += 3) {
		draw(&scene);
		CHECK(show(scene.glass, &scene.frame) == !!i);
	}
	CHECK(scene.glass->pixels <= 3 * WIDTH + 2 * 3 * 6);
}

TEST(a_thing_that_floats_over_a_list_is_kept_out_of_the_area)
{
	for (int size = 1; size <= 30; size++) {
		struct scene scene = new_scene(10, 150, 0);

		scene.box = (struct drm_rect){ 50, 110, 50 + size, 110 + size };
		drag(&scene, 0, 1);
		drag(&scene, 3, 3);
		CHECK(scene.glass->scroll.area.end == 110);
	}
}

/* Fills the last line and scrolls, or scrolls and then fills it. A cursor stays in that line. */
static void print_line(struct scene *scene, bool scroll_first)
{
	const struct tftdrm_frame *frame = &scene->frame;
	int last = HEIGHT - LINE_ROWS, line = scroll_first ? last : last - LINE_ROWS;

	memcpy(scene->before.pixels, frame->pixels, (size_t)frame->pitch * HEIGHT);
	memset(tftdrm_frame_at(frame, 0, HEIGHT - 1), 0, 16);
	memmove(frame->pixels, tftdrm_frame_at(frame, 0, LINE_ROWS), (size_t)frame->pitch * last);
	memset(tftdrm_frame_at(frame, 0, last), 0, (size_t)frame->pitch * LINE_ROWS);
	scribble(frame, (struct drm_rect){ 0, line + 2, random_between(60, WIDTH), line + 10 });
	memset(tftdrm_frame_at(frame, 0, HEIGHT - 1), 0xff, 16);
}

TEST(a_console_that_fills_from_the_bottom_costs_about_a_row_for_each_line)
{
	for (int seed = 0; seed < 20; seed++) {
		struct scene scene = new_scene(0, 0, 2 * HEIGHT);
		int pixels = 0;

		seed_random(seed);
		for (int line = 0; line < 60; line++) {
			print_line(&scene, line < 30 && seed % 2);
			pixels += show_and_judge(&scene, LINE_ROWS);
		}
		CHECK(pixels <= 60 * LINE_ROWS * WIDTH * 3 / 2);
	}
}

static void change_layout(struct scene *scene)
{
	const struct tftdrm_frame middle = { .width = WIDTH - 64, .height = HEIGHT };
	int top = random_between(0, 1) * random_between(0, 80);

	switch (random_between(0, 5)) {
	case 0:
		scene->view.start = top;
		scene->view.end = min(top + random_between(20, 200), HEIGHT);
		break;
	case 1:
		/* Far enough from the sides not to pass for a scroll bar. */
		scene->box = random_window(&middle, 90);
		scene->box.x1 += random_between(0, 1) ? 32 : -scene->box.x1;
		scene->box.x2 += random_between(0, 1) ? 32 : WIDTH - scene->box.x2;
		break;
	case 2:
		scene->box = (struct drm_rect){ };
		break;
	case 3:
		scene->page = text(PAGE_ROWS, 0);
		scene->backdrop = text(HEIGHT, 0);
		scene->box = (struct drm_rect){ };
		break;
	default:
		break;
	}
}

TEST(in_any_story_rows_are_out_of_place_only_at_the_edges_of_the_area)
{
	int scrolls = 0;

	for (int seed = 0; seed < SEEDS / 2; seed++) {
		struct scene scene;

		seed_random(seed);
		scene = new_scene(seed % 3 * 9, HEIGHT - seed % 4 * 7, seed % 7);
		if (seed % 2)
			scene.glass = new_3line_glass(&scene.frame);

		for (int act = 0; act < 6; act++) {
			int reach = random_between(0, 3) ? 14 : 50;
			int step = random_between(-reach, reach);
			bool shade = !random_between(0, 4);

			for (int i = random_between(1, 8); i; i--) {
				if (shade) {
					scene.shade = min(max(scene.shade + step, 0), HEIGHT);
					draw(&scene);
					show_and_judge(&scene, step);
				} else {
					drag(&scene, step, 1);
				}
				scrolls += !tftdrm_scroll_equals(&scene.glass->scroll,
								 &scene.glass->scroll_before);
			}
			change_layout(&scene);
		}
	}

	CHECK(scrolls > 3 * SEEDS);
}
