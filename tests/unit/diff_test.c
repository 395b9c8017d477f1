// SPDX-License-Identifier: GPL-2.0-only
/* Planning, scroll detection and applying a plan, judged by a panel made of plain loops. */

#include "flush/diff.h"
#include "unit.h"

static const struct tftdrm_plan_rules spi = { .window_cost = 400, .may_scroll = true };

static void check_plan_shape(const struct tftdrm_plan *plan, const struct tftdrm_frame *frame)
{
	CHECK(plan->count <= TFTDRM_MAX_WINDOWS);
	CHECK(plan->scroll >= 0 && plan->scroll < frame->height);

	for (int i = 0; i < plan->count; i++) {
		const struct tftdrm_window *window = &plan->windows[i];

		CHECK(window->x1 >= 0 && window->x1 < window->x2 && window->x2 <= frame->width);
		CHECK(window->y1 >= 0 && window->y1 < window->y2 && window->y2 <= frame->height);
		CHECK(!i || window[-1].y1 <= window->y1);
	}
}

static void check_plan_paints(const struct tftdrm_plan *plan, const struct tftdrm_frame *new,
			      const struct tftdrm_frame *old)
{
	struct tftdrm_frame glass = copy_frame(old), applied = copy_frame(old);

	check_plan_shape(plan, new);
	for (int y = 0; y < old->height; y++)
		memcpy(tftdrm_frame_at(&glass, 0, y),
		       tftdrm_frame_at(old, 0, (y + plan->scroll) % old->height), old->pitch);

	for (int i = 0; i < plan->count; i++) {
		struct tftdrm_window window = plan->windows[i];

		for (int y = window.y1; y < window.y2; y++)
			memcpy(tftdrm_frame_at(&glass, window.x1, y),
			       tftdrm_frame_at(new, window.x1, y),
			       (size_t)tftdrm_window_width(&window) * new->cpp);
	}
	CHECK(frames_equal(&glass, new));

	tftdrm_diff_apply(plan, new, &applied);
	CHECK(frames_equal(&applied, new));
}

static struct tftdrm_plan *checked_plan(struct tftdrm_plan_rules rules,
					const struct tftdrm_frame *new,
					const struct tftdrm_frame *old)
{
	struct tftdrm_diff *diff = allocate(sizeof(*diff));
	int bands = rules.band_rows ? (new->height + rules.band_rows - 1) / rules.band_rows : 1;
	struct tftdrm_plan *plan;

	diff->rules = rules;
	plan = tftdrm_diff_frames(diff, new, old, 0, new->height);
	check_plan_paints(plan, new, old);
	CHECK(tftdrm_plan_cost(plan, &rules) <=
	      new->width * new->height + bands * rules.window_cost);

	return plan;
}

static bool window_is(const struct tftdrm_window *window, int x1, int y1, int x2, int y2)
{
	return window->x1 == x1 && window->y1 == y1 && window->x2 == x2 && window->y2 == y2;
}

static struct tftdrm_plan *plan_scribbles(const struct tftdrm_window *windows, int count)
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
	static const struct tftdrm_window corners[] = { { 0, 0, 1, 1 }, { 239, 319, 240, 320 } };
	struct tftdrm_plan *plan = plan_scribbles(corners, 2);

	CHECK(plan->count == 2 && !memcmp(plan->windows, corners, sizeof(corners)));
}

TEST(sprites_side_by_side_stay_apart)
{
	static const struct tftdrm_window sprites[] = { { 10, 50, 30, 70 }, { 150, 50, 170, 70 } };
	struct tftdrm_plan *plan = plan_scribbles(sprites, 2);

	CHECK(plan->count == 2 && !memcmp(plan->windows, sprites, sizeof(sprites)));
}

TEST(a_gap_cheaper_than_a_window_is_sent)
{
	static const struct tftdrm_window near[] = { { 10, 50, 20, 55 }, { 60, 52, 70, 57 } };
	struct tftdrm_plan *plan = plan_scribbles(near, 2);

	CHECK(plan->count == 1 && window_is(plan->windows, 10, 50, 70, 57));
}

TEST(a_thin_tail_does_not_drag_a_wide_window)
{
	static const struct tftdrm_window tee[] = { { 0, 0, 240, 10 }, { 100, 10, 102, 320 } };

	CHECK(tftdrm_plan_cost(plan_scribbles(tee, 2), &spi) < 2400 + 620 + 4 * spi.window_cost);
}

TEST(noise_is_one_window)
{
	static const struct tftdrm_window all = { 0, 0, 240, 320 };
	struct tftdrm_plan *plan = plan_scribbles(&all, 1);

	CHECK(plan->count == 1 && !plan->scroll && window_is(plan->windows, 0, 0, 240, 320));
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
			checked_plan((struct tftdrm_plan_rules){ window_costs[i] }, &new, &old);
			checked_plan((struct tftdrm_plan_rules){ window_costs[i], 16 }, &new, &old);
		}
	}
}

/* Lines of ragged text, with blank rows between them. */
static struct tftdrm_frame text_page(void)
{
	struct tftdrm_frame page = new_frame(240, 320, 2);

	for (int y = 0; y < page.height; y += 16)
		scribble(&page, (struct tftdrm_window){ 0, y, random_between(80, 240), y + 10 });

	return page;
}

static struct tftdrm_frame scrolled(const struct tftdrm_frame *old, int rows)
{
	struct tftdrm_frame new = copy_frame(old);

	for (int y = 0; y < old->height; y++) {
		if (y + rows >= 0 && y + rows < old->height)
			memcpy(tftdrm_frame_at(&new, 0, y), tftdrm_frame_at(old, 0, y + rows),
			       old->pitch);
		else
			scribble(&new, (struct tftdrm_window){ 0, y, old->width, y + 1 });
	}

	return new;
}

TEST(a_scroll_sends_only_the_new_rows)
{
	for (int rows = -48; rows <= 48; rows++) {
		struct tftdrm_frame old = text_page(), new = scrolled(&old, rows);
		struct tftdrm_plan *plan = checked_plan(spi, &new, &old);

		if (!rows)
			continue;
		CHECK(plan->scroll == (rows + 320) % 320);
		CHECK(plan->count == 1 && tftdrm_window_height(plan->windows) == max(rows, -rows));
	}
}

TEST(scrolling_can_be_forbidden)
{
	struct tftdrm_frame old = text_page(), new = scrolled(&old, 16);

	CHECK(!checked_plan((struct tftdrm_plan_rules){ 400 }, &new, &old)->scroll);
}

TEST(any_plan_paints_the_new_frame)
{
	int scrolls = 0;

	for (int seed = 0; seed < 3 * SEEDS; seed++) {
		struct tftdrm_plan_rules rules = { .band_rows = seed % 4 ? 0 : 16 };
		struct tftdrm_frame old, new;
		struct tftdrm_plan *plan;
		int width;

		seed_random(seed);
		rules.window_cost = random_between(0, seed % 2 ? 10 : 600);
		rules.may_scroll = !rules.band_rows;
		width = random_between(1, 170);
		old = new_frame(width, random_between(1, 130), seed % 3 + 1);
		scribble(&old, (struct tftdrm_window){ 0, 0, old.width, old.height });
		new = scrolled(&old, seed % 5 ? 0 : random_between(-20, 20));
		for (int changes = random_between(0, seed % 7 ? 10 : 400); changes; changes--)
			scribble(&new, random_window(&new, seed % 7 && seed % 5 ? 40 : 2));

		plan = checked_plan(rules, &new, &old);
		scrolls += !!plan->scroll;
		if (!rules.band_rows)
			continue;

		for (int i = 0; i < plan->count; i++)
			CHECK(plan->windows[i].y1 / 16 == (plan->windows[i].y2 - 1) / 16);
		tftdrm_plan_join_bands(plan, &rules);
		check_plan_paints(plan, &new, &old);
	}

	CHECK(scrolls > SEEDS / 10);
}
