// SPDX-License-Identifier: GPL-2.0-only
#include "glass.h"

#define PIXEL_NS 1200

u8 *shown_row(const struct tftdrm_frame *ram, const struct tftdrm_scroll *scroll, int y)
{
	int top = scroll->area.start, bottom = scroll->area.end;

	if (y >= top && y < bottom)
		y = top + (y - top + scroll->offset) % (bottom - top);

	return tftdrm_frame_at(ram, 0, y);
}

bool shows(const struct glass *glass, const struct tftdrm_frame *frame)
{
	for (int y = 0; y < frame->height; y++) {
		if (memcmp(shown_row(&glass->ram, &glass->scroll, y), tftdrm_frame_at(frame, 0, y),
			   frame->pitch) != 0)
			return false;
	}

	return true;
}

static void write_window(struct glass *glass, const struct drm_rect *window, struct drm_rect *last)
{
	const struct tftdrm_frame *frame = &glass->shown;

	CHECK(window->x1 >= 0 && window->x1 < window->x2 && window->x2 <= frame->width);
	CHECK(window->y1 >= 0 && window->y1 < window->y2 && window->y2 <= frame->height);

	for (int y = window->y1; y < window->y2; y++)
		memcpy(shown_row(&glass->ram, &glass->scroll, y) + (long)window->x1 * frame->cpp,
		       tftdrm_frame_at(frame, window->x1, y),
		       (size_t)drm_rect_width(window) * frame->cpp);

	glass->windows++;
	glass->pixels += tftdrm_rect_area(window);
	glass->half_words += 2 * tftdrm_rect_area(window) * frame->cpp + 2 +
			     10 * (window->x1 != last->x1 || window->x2 != last->x2) +
			     10 * (window->y1 != last->y1);
	*last = *window;
}

static void write_plan(struct glass *glass)
{
	struct drm_rect last = { -1, -1, -1, -1 };
	int pixels = 0, windows = 0;

	glass->pixels = 0;
	glass->windows = 0;
	glass->half_words = 0;
	for (int i = 0; i < glass->plan.count; i++) {
		const struct tftdrm_part *part = &glass->plan.parts[i];
		struct drm_rect planned = { }, rest, window;

		while (tftdrm_plan_next_window(&glass->plan, part, &planned)) {
			rest = planned;
			while (tftdrm_field_next_window(&glass->field, &rest, &window))
				write_window(glass, &window, &last);
		}
		pixels += part->pixels;
		windows += part->windows + part->runs;
	}

	/* The plan knows its own cost. */
	CHECK(glass->field.lines || (pixels == glass->pixels && windows == glass->windows));
}

bool show(struct glass *glass, const struct tftdrm_frame *frame)
{
	struct tftdrm_span all = { 0, frame->height };
	struct tftdrm_changes changes;
	bool scrolls;

	memcpy(glass->ram_before.pixels, glass->ram.pixels, (size_t)frame->pitch * frame->height);
	glass->scroll_before = glass->scroll;

	tftdrm_find_changes(&changes, frame, &glass->shown, all);
	glass->scroll = tftdrm_scroll_choose(&glass->scroll, &changes, tftdrm_find_step(&changes));
	scrolls = !tftdrm_scroll_equals(&glass->scroll, &glass->scroll_before);
	CHECK(glass->scroll.area.start >= 0 && glass->scroll.area.end <= frame->height);
	CHECK(glass->scroll.offset >= 0 &&
	      glass->scroll.offset < max(tftdrm_span_size(glass->scroll.area), 1));

	tftdrm_scroll_plan(&glass->plan, &changes, &glass->scroll_before, &glass->scroll,
			   &glass->cost, glass->in_bands);
	if (glass->interlace_ns && !scrolls &&
	    tftdrm_plan_ns(&glass->plan, &glass->cost) > glass->interlace_ns)
		glass->field = tftdrm_field_choose(&glass->plan, &glass->cost, &glass->field);
	else
		glass->field = (struct tftdrm_field){ };

	tftdrm_field_copy(&glass->field, &glass->plan, &changes);
	write_plan(glass);
	CHECK(shows(glass, &glass->shown));
	CHECK(glass->field.lines || shows(glass, frame));

	return scrolls;
}

struct glass *new_glass(const struct tftdrm_frame *first, int window_pixels)
{
	struct glass *glass = allocate(sizeof(*glass));

	glass->shown = copy_frame(first);
	glass->ram = copy_frame(first);
	glass->ram_before = copy_frame(first);
	glass->cost.pixel_ns = PIXEL_NS;
	glass->cost.window_ns = PIXEL_NS * window_pixels;
	glass->cost.run_ns = glass->cost.window_ns / 3 * 2;

	return glass;
}

struct glass *new_3line_glass(const struct tftdrm_frame *first)
{
	struct glass *glass = new_glass(first, 0);

	glass->cost.window_ns = 11 * PIXEL_NS / first->cpp;
	glass->cost.run_ns = 6 * PIXEL_NS / first->cpp;
	glass->plan.bitmap = allocate(tftdrm_plan_bitmap_size(first));

	return glass;
}
