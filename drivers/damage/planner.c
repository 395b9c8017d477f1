// SPDX-License-Identifier: GPL-2.0-only
/*
 * Cover changed pixels with the windows that are cheapest to send.
 *
 * The best cover is too dear to find, so this is greedy, in two steps. Runs of
 * changed pixels first grow the windows that they touch; then windows are merged
 * wherever one costs less than two. Both look at a bounded number of neighbours,
 * which keeps the work linear in the number of runs.
 *
 * Where windows are cheap, the runs are also marked, and each section of the plan
 * is sent by its marks if its windows would cost more.
 */

#include <linux/sched.h>
#include <linux/string.h>

#include "damage/planner.h"

#define NEIGHBOURS	16
#define MIN_NEAR	16
/* A gap is bridged unasked if it would have to be this tall to pay for a window. */
#define NEAR_ROWS	10
/* Many windows cost the CPU more than few, so marks must save this share of the words. */
#define MARKS_SAVE	32
/* Without preemption, the thread that feeds the wire waits for so many rows to be planned. */
#define YIELD_ROWS	16

static bool cheaper_as_one(const struct drm_rect *a, const struct drm_rect *b,
			   int window_cost)
{
	struct drm_rect both = tftdrm_window_union(a, b);
	int apart = tftdrm_window_area(a) + tftdrm_window_area(b) + window_cost;

	return tftdrm_window_area(&both) <= apart;
}

/* The index of the part that @part has been merged into, among the plan's last, or -1. */
static int merge_if_cheaper(const struct tftdrm_planner *planner, const struct tftdrm_part *part)
{
	struct tftdrm_plan *plan = planner->plan;
	int oldest = max(plan->count - NEIGHBOURS, 0);

	for (int i = plan->count - 1; i >= oldest && plan->parts[i].section == part->section; i--) {
		struct drm_rect *into = &plan->parts[i].window;

		if (cheaper_as_one(into, &part->window, planner->window_cost)) {
			*into = tftdrm_window_union(into, &part->window);
			return i;
		}
	}

	return -1;
}

/* One pass over the windows. Returns whether it merged any. */
static bool merge_neighbours(struct tftdrm_planner *planner)
{
	struct tftdrm_plan *plan = planner->plan;
	int before = plan->count;

	plan->count = 0;
	for (int i = 0; i < before; i++) {
		int into = merge_if_cheaper(planner, &plan->parts[i]);

		if (into < 0) {
			into = plan->count++;
			plan->parts[into] = plan->parts[i];
		}
		planner->waste[into] = 0;
	}

	return plan->count < before;
}

/*
 * With the list full, pretend that windows are dearer until enough have merged.
 * Such coarse windows lose to marks, so where there are marks, one around all will do.
 */
static void make_room(struct tftdrm_planner *planner)
{
	const struct tftdrm_plan_rules *rules = planner->rules;

	while (planner->plan->count > TFTDRM_MAX_SECTIONS) {
		if (merge_neighbours(planner))
			continue;

		if (rules->run_words && planner->window_cost > rules->window_cost) {
			planner->window_cost = TFTDRM_MAX_ROWS * TFTDRM_MAX_ROWS;
			planner->near = TFTDRM_MAX_ROWS;
		} else {
			planner->window_cost = planner->window_cost * 2 + 1;
		}
	}
}

static bool touches(const struct drm_rect *window, const struct drm_rect *run, int near)
{
	return window->y2 >= run->y1 && window->x2 + near >= run->x1 &&
	       run->x2 + near >= window->x1;
}

void tftdrm_planner_begin(struct tftdrm_planner *planner, struct tftdrm_plan *plan,
			  const struct tftdrm_plan_rules *rules, const struct tftdrm_frame *frame)
{
	planner->rules = rules;
	planner->plan = plan;
	planner->window_cost = rules->window_cost;
	planner->near = max(rules->window_cost / NEAR_ROWS, MIN_NEAR);
	planner->pixels = 0;
	planner->section = -1;
	tftdrm_planner_cut(planner, 0);
	plan->count = 0;

	if (rules->run_words) {
		plan->marks.stride = tftdrm_marks_stride(frame);
		plan->marks.gap = 2 * rules->run_words / rules->pair_words;
		memset(plan->marks.bits, 0, tftdrm_marks_size(frame));
	}
}

/* Keep the rows that follow apart from those before. They may begin anywhere in the frame. */
void tftdrm_planner_cut(struct tftdrm_planner *planner, int shift)
{
	planner->shift = shift;
	planner->band_end = 0;
}

static void begin_section(struct tftdrm_planner *planner, int y)
{
	int band_rows = planner->rules->band_rows ?: TFTDRM_MAX_ROWS;

	planner->band_end = (y / band_rows + 1) * band_rows;
	planner->marked[++planner->section] = (struct tftdrm_tally){ };
}

/*
 * A window stops growing once the unchanged pixels in it would have paid for
 * another window, so a thin tail does not drag a wide window down the frame.
 */
static void cover(struct tftdrm_planner *planner, const struct drm_rect *run)
{
	struct tftdrm_plan *plan = planner->plan;
	int oldest = max(plan->count - NEIGHBOURS, 0);

	for (int i = plan->count - 1; i >= oldest; i--) {
		struct drm_rect *window = &plan->parts[i].window;
		struct drm_rect grown;
		int waste;

		if (!touches(window, run, planner->near))
			continue;
		if (plan->parts[i].section != planner->section)
			break;

		grown = tftdrm_window_union(window, run);
		waste = planner->waste[i] + tftdrm_window_area(&grown) -
			tftdrm_window_area(window) - drm_rect_width(run);
		if (waste <= planner->window_cost) {
			*window = grown;
			planner->waste[i] = waste;
			return;
		}
	}

	if (plan->count == TFTDRM_MAX_PARTS)
		make_room(planner);

	plan->parts[plan->count] = (struct tftdrm_part){
		.window = *run,
		.shift = (short)planner->shift,
		.section = planner->section,
	};
	planner->waste[plan->count++] = 0;
}

/**
 * tftdrm_planner_add_row() - cover the changed pixels of a row
 * @planner: the planner
 * @rows: the row as it should be, and what its place in the RAM holds
 * @cpp: bytes in a pixel
 * @y: where it lies: further down than the last, unless there was a cut
 * @start: the offset of its first differing byte, or the pitch
 */
void tftdrm_planner_add_row(struct tftdrm_planner *planner, const struct tftdrm_row_pair *rows,
			    int cpp, int y, int start)
{
	int gap = max(planner->near * cpp, TFTDRM_ROW_ALIGN);
	struct tftdrm_tally *marked;

	if (start == rows->pitch)
		return;
	if (!(y % YIELD_ROWS))
		cond_resched();
	if (y >= planner->band_end)
		begin_section(planner, y);

	marked = &planner->marked[planner->section];
	marked->rows++;
	planner->pixels -= marked->pixels;
	while (start < rows->pitch) {
		int end = tftdrm_change_end(rows, start, gap);
		const struct drm_rect run = {
			tftdrm_pixel_of_byte(start, cpp), y,
			tftdrm_pixel_of_byte(end - 1, cpp) + 1, y + 1
		};

		cover(planner, &run);
		if (planner->rules->run_words)
			tftdrm_mark_changes(&planner->plan->marks, rows, cpp, &run, marked);
		else
			marked->pixels += drm_rect_width(&run);
		start = tftdrm_change_start(rows, end);
	}
	planner->pixels += marked->pixels;
}

/* The pixels that would take as long as what is @marked, or 0 if windows over @area do as well. */
static int marked_cost(const struct tftdrm_plan_rules *rules, const struct tftdrm_tally *marked,
		       int area, int windows)
{
	int run = 2 * rules->run_words, row = run - 2;	/* all in half words */
	int by_marks = marked->pixels * rules->pair_words + marked->runs * run + marked->rows * row;
	int by_windows = area * rules->pair_words + windows * (run + row);

	if (!run || by_marks + by_marks / MARKS_SAVE >= by_windows)
		return 0;

	return by_marks / rules->pair_words;
}

/*
 * Put one part in the place of the section that begins at @first, if that is
 * cheaper. Merging by pairs misses that many windows can cost more than one around
 * them all; trying that one bounds any plan by the cost of a full frame.
 * Returns the index of the next section.
 */
static int finish_section(struct tftdrm_planner *planner, int first, int count)
{
	struct tftdrm_plan *plan = planner->plan;
	struct tftdrm_part all = plan->parts[first];
	int end = first, area = 0, windows;

	for (; end < count && plan->parts[end].section == all.section; end++) {
		all.window = tftdrm_window_union(&all.window, &plan->parts[end].window);
		area += tftdrm_window_area(&plan->parts[end].window);
	}

	windows = end - first;
	if (tftdrm_window_area(&all.window) <= area + (windows - 1) * planner->window_cost) {
		area = tftdrm_window_area(&all.window);
		windows = 1;
	}

	all.marked_cost = marked_cost(planner->rules, &planner->marked[all.section], area, windows);
	if (all.marked_cost || windows == 1) {
		plan->parts[plan->count++] = all;
		return end;
	}

	while (first < end)
		plan->parts[plan->count++] = plan->parts[first++];

	return end;
}

void tftdrm_planner_end(struct tftdrm_planner *planner)
{
	struct tftdrm_plan *plan = planner->plan;
	bool merged;
	int count;

	planner->window_cost = planner->rules->window_cost;
	do {
		merged = merge_neighbours(planner);
	} while (merged);

	count = plan->count;
	plan->count = 0;
	for (int first = 0; first < count;)
		first = finish_section(planner, first, count);
}

static bool can_join(const struct tftdrm_part *above, const struct tftdrm_part *below,
		     const struct tftdrm_plan_rules *rules)
{
	/* Where windows are cheap, the choice of marks has reckoned with their true cost. */
	int window_cost = rules->run_words ? 4 * rules->run_words / rules->pair_words :
					     rules->window_cost;

	return !above->marked_cost && !below->marked_cost && above->shift == below->shift &&
	       above->window.y2 == below->window.y1 &&
	       cheaper_as_one(&above->window, &below->window, window_cost);
}

/*
 * Join each window to the one sent just before it if it lies right below and
 * that is cheaper. Rows are still written in the order of their bands.
 */
void tftdrm_plan_join_bands(struct tftdrm_plan *plan, const struct tftdrm_plan_rules *rules)
{
	int last = 0;

	if (!plan->count)
		return;

	for (int i = 1; i < plan->count; i++) {
		struct tftdrm_part *above = &plan->parts[last], *below = &plan->parts[i];

		if (can_join(above, below, rules))
			above->window = tftdrm_window_union(&above->window, &below->window);
		else
			plan->parts[++last] = *below;
	}
	plan->count = last + 1;
}
