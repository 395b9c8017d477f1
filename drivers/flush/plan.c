// SPDX-License-Identifier: GPL-2.0-only
/*
 * Cover changed pixels with the windows that are cheapest to send.
 *
 * The best cover is too dear to find, so this is greedy, in two steps. Runs of
 * changed pixels first grow the windows that they touch; then windows are merged
 * wherever one costs less than two. Both look at a bounded number of neighbours,
 * which keeps the work linear in the number of runs.
 */

#include "flush/plan.h"

#define NEIGHBOURS	16
#define MIN_NEAR	16
/* A gap is bridged unasked if it would have to be this tall to pay for a window. */
#define NEAR_ROWS	10

static bool same_band(const struct tftdrm_plan_rules *rules, int y1, int y2)
{
	return !rules->band_rows || y1 / rules->band_rows == y2 / rules->band_rows;
}

static bool cheaper_as_one(const struct tftdrm_window *a, const struct tftdrm_window *b,
			   int window_cost)
{
	struct tftdrm_window both = tftdrm_window_union(a, b);
	int apart = tftdrm_window_area(a) + tftdrm_window_area(b) + window_cost;

	return tftdrm_window_area(&both) <= apart;
}

static bool merge_if_cheaper(const struct tftdrm_planner *planner, struct tftdrm_window *into,
			     const struct tftdrm_window *later)
{
	if (!cheaper_as_one(into, later, planner->window_cost) ||
	    !same_band(planner->rules, into->y1, later->y1))
		return false;

	*into = tftdrm_window_union(into, later);
	return true;
}

/* One pass over the windows. Returns whether it merged any. */
static bool merge_neighbours(struct tftdrm_planner *planner)
{
	struct tftdrm_plan *plan = planner->plan;
	int before = plan->count;

	plan->count = 0;
	for (int i = 0; i < before; i++) {
		int oldest = max(plan->count - NEIGHBOURS, 0);
		int into = plan->count - 1;

		while (into >= oldest &&
		       !merge_if_cheaper(planner, &plan->windows[into], &plan->windows[i]))
			into--;

		if (into < oldest) {
			into = plan->count++;
			plan->windows[into] = plan->windows[i];
		}
		planner->waste[into] = 0;
	}

	return plan->count < before;
}

/* With the list full, pretend that windows are dearer until enough have merged. */
static void make_room(struct tftdrm_planner *planner)
{
	while (planner->plan->count > TFTDRM_MAX_WINDOWS * 3 / 4) {
		if (!merge_neighbours(planner))
			planner->window_cost = planner->window_cost * 2 + 1;
	}
}

static bool touches(const struct tftdrm_window *window, const struct tftdrm_window *run, int near)
{
	return window->y2 >= run->y1 && window->x2 + near >= run->x1 &&
	       run->x2 + near >= window->x1;
}

void tftdrm_planner_begin(struct tftdrm_planner *planner, struct tftdrm_plan *plan,
			  const struct tftdrm_plan_rules *rules)
{
	planner->rules = rules;
	planner->plan = plan;
	planner->window_cost = rules->window_cost;
	planner->near = max(rules->window_cost / NEAR_ROWS, MIN_NEAR);
	plan->scroll = 0;
	plan->count = 0;
}

/**
 * tftdrm_planner_add() - cover a run of changed pixels
 * @planner: the planner
 * @x1: the run's first column
 * @x2: the column after its last
 * @y: its row, no higher on the frame than the previous run's
 *
 * A window stops growing once the unchanged pixels in it would have paid for
 * another window, so a thin tail does not drag a wide window down the frame.
 */
void tftdrm_planner_add(struct tftdrm_planner *planner, int x1, int x2, int y)
{
	const struct tftdrm_window run = { x1, y, x2, y + 1 };
	struct tftdrm_plan *plan = planner->plan;
	int oldest = max(plan->count - NEIGHBOURS, 0);

	for (int i = plan->count - 1; i >= oldest; i--) {
		struct tftdrm_window *window = &plan->windows[i];
		struct tftdrm_window grown;
		int waste;

		if (!touches(window, &run, planner->near) ||
		    !same_band(planner->rules, window->y1, y))
			continue;

		grown = tftdrm_window_union(window, &run);
		waste = planner->waste[i] + tftdrm_window_area(&grown) -
			tftdrm_window_area(window) - (x2 - x1);
		if (waste <= planner->window_cost) {
			*window = grown;
			planner->waste[i] = waste;
			return;
		}
	}

	if (plan->count == TFTDRM_MAX_WINDOWS)
		make_room(planner);

	plan->windows[plan->count] = run;
	planner->waste[plan->count++] = 0;
}

/*
 * Merging by pairs misses that many windows can cost more than one around them
 * all. Trying that one for each band bounds any plan by the cost of a full frame.
 */
static void fall_back_on_bounds(struct tftdrm_plan *plan, const struct tftdrm_plan_rules *rules)
{
	int before = plan->count, first = 0;

	plan->count = 0;
	while (first < before) {
		struct tftdrm_window bounds = plan->windows[first];
		int end = first, cost = 0;

		for (; end < before && same_band(rules, bounds.y1, plan->windows[end].y1); end++) {
			bounds = tftdrm_window_union(&bounds, &plan->windows[end]);
			cost += tftdrm_window_area(&plan->windows[end]) + rules->window_cost;
		}

		if (tftdrm_window_area(&bounds) + rules->window_cost <= cost) {
			plan->windows[plan->count++] = bounds;
			first = end;
		}
		while (first < end)
			plan->windows[plan->count++] = plan->windows[first++];
	}
}

void tftdrm_planner_end(struct tftdrm_planner *planner)
{
	bool merged;

	planner->window_cost = planner->rules->window_cost;
	do {
		merged = merge_neighbours(planner);
	} while (merged);

	fall_back_on_bounds(planner->plan, planner->rules);
}

/* The time that @plan takes on the wire, in pixels. */
int tftdrm_plan_cost(const struct tftdrm_plan *plan, const struct tftdrm_plan_rules *rules)
{
	int cost = plan->scroll ? rules->window_cost : 0;

	for (int i = 0; i < plan->count; i++)
		cost += tftdrm_window_area(&plan->windows[i]) + rules->window_cost;

	return cost;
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
		struct tftdrm_window *above = &plan->windows[last], *below = &plan->windows[i];

		if (above->y2 <= below->y1 && cheaper_as_one(above, below, rules->window_cost))
			*above = tftdrm_window_union(above, below);
		else
			plan->windows[++last] = *below;
	}
	plan->count = last + 1;
}
