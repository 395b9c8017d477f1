// SPDX-License-Identifier: GPL-2.0-only
#include "glass.h"

static u8 *shown_row(const struct glass *glass, int top, int bottom, int start, int y)
{
	if (y >= top && y < bottom)
		y = top + (y - top + start - top) % (bottom - top);

	return tftdrm_frame_at(&glass->ram, 0, y);
}

static bool row_shows(const struct glass *glass, const struct tftdrm_frame *frame, int y)
{
	return !memcmp(shown_row(glass, glass->top, glass->bottom, glass->start, y),
		       tftdrm_frame_at(frame, 0, y), frame->pitch);
}

bool shows(const struct glass *glass, const struct tftdrm_frame *frame)
{
	for (int y = 0; y < frame->height; y++) {
		if (!row_shows(glass, frame, y))
			return false;
	}

	return true;
}

static void check_still_rows(const struct glass *glass)
{
	for (int i = 0; i < COUNT(glass->still); i++) {
		for (int y = glass->still[i].start; y < glass->still[i].end; y++)
			CHECK(row_shows(glass, &glass->pending, y));
	}
}

static void write_window(struct glass *glass, const struct tftdrm_ring *ring,
			 const struct drm_rect *window, const struct drm_rect *last)
{
	const struct tftdrm_frame *frame = &glass->shown;

	CHECK(window->x1 >= 0 && window->x1 < window->x2 && window->x2 <= frame->width);
	CHECK(window->y1 >= 0 && window->y1 < window->y2 && window->y2 <= frame->height);

	for (int y = window->y1; y < window->y2; y++)
		memcpy(shown_row(glass, ring->rows.start, ring->rows.end,
				 ring->rows.start + ring->offset, y) +
		       (long)window->x1 * frame->cpp,
		       tftdrm_frame_at(frame, window->x1, y),
		       (size_t)drm_rect_width(window) * frame->cpp);

	glass->windows++;
	glass->pixels += tftdrm_window_area(window);
	glass->half_words += 2 * tftdrm_window_area(window) * frame->cpp + 2 +
			     10 * (window->x1 != last->x1 || window->x2 != last->x2) +
			     10 * (window->y1 != last->y1);
	check_still_rows(glass);
}

static void scroll(struct glass *glass, const struct tftdrm_ring *ring)
{
	CHECK(ring->rows.start >= 0 && ring->rows.end <= glass->ram.height);
	CHECK(ring->offset >= 0 && ring->offset < ring->rows.end - ring->rows.start);
	glass->top = ring->rows.start;
	glass->bottom = ring->rows.end;
	glass->start = ring->rows.start + ring->offset;
	check_still_rows(glass);
}

struct tftdrm_plan *show(struct glass *glass, const struct tftdrm_frame *frame)
{
	struct drm_rect window, last = { -1, -1, -1, -1 };
	struct tftdrm_plan *plan;

	memcpy(glass->pending.pixels, frame->pixels, (size_t)frame->pitch * frame->height);
	plan = tftdrm_diff_plan(glass->diff, (struct tftdrm_span){ 0, frame->height },
				glass->new_scene);
	tftdrm_diff_take(glass->diff, plan);
	CHECK(plan->count <= TFTDRM_MAX_PARTS && plan->scroll_at <= plan->count);

	glass->new_scene = false;
	glass->pixels = 0;
	glass->windows = 0;
	glass->half_words = 0;
	for (int i = 0; i <= plan->count; i++) {
		const struct tftdrm_part *part = &plan->parts[i];

		if (plan->scrolls && i == plan->scroll_at)
			scroll(glass, &plan->scroller.ring);
		if (i == plan->count || !tftdrm_plan_first_window(plan, part, &window))
			continue;
		do {
			write_window(glass, &plan->scroller.ring, &window, &last);
			last = window;
		} while (tftdrm_plan_next_window(plan, part, &window));
	}

	CHECK(shows(glass, &glass->shown));
	CHECK(plan->interlace || shows(glass, frame));

	return plan;
}

struct glass *new_glass(const struct tftdrm_frame *first, struct tftdrm_plan_rules rules)
{
	struct glass *glass = allocate(sizeof(*glass));

	*glass = (struct glass){
		.pending = copy_frame(first),
		.shown = copy_frame(first),
		.ram = copy_frame(first),
		.diff = memset(allocate(sizeof(*glass->diff)), 0, sizeof(*glass->diff)),
	};
	tftdrm_diff_init(glass->diff, &glass->pending, &glass->shown,
			 allocate(TFTDRM_DIFF_PLANS * tftdrm_marks_size(first)));
	glass->diff->rules = rules;
	glass->diff->rules.pair_words = 2 * first->cpp;

	return glass;
}
