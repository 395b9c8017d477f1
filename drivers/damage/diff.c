// SPDX-License-Identifier: GPL-2.0-only
/* From two frames to the plan that turns one into the other. */

#include "damage/diff.h"
#include "damage/interlace.h"

#define NO_LIMIT (TFTDRM_MAX_ROWS * TFTDRM_MAX_ROWS * 2)
/* The rules give the wire's speed at its best. */
#define SLOWDOWN_PERCENT 12

enum { TAKEN, PLAIN, SCROLLED };

static struct tftdrm_plan *plan_of(struct tftdrm_diff *diff, int role)
{
	return &diff->plans[(diff->taken + role) % TFTDRM_DIFF_PLANS];
}

static struct tftdrm_plan *begin_plan(struct tftdrm_diff *diff, int role,
				      const struct tftdrm_scroller *scroller)
{
	struct tftdrm_plan *plan = plan_of(diff, role);

	plan->scroller = *scroller;
	plan->scrolls = role == SCROLLED;
	plan->scroll_at = 0;
	plan->scroll_after = 0;
	plan->scroll_settles = false;
	plan->interlace = TFTDRM_WHOLE;
	tftdrm_planner_begin(&diff->planner, plan, &diff->rules, diff->changes.new);

	return plan;
}

static void end_plan(struct tftdrm_diff *diff, struct tftdrm_plan *plan)
{
	tftdrm_planner_end(&diff->planner);
	if (diff->rules.band_rows && diff->rules.steady && !plan->scroll_settles)
		tftdrm_plan_join_bands(plan, &diff->rules);
}

/* Gives up, and returns NULL, once it must cost more than @limit. */
static struct tftdrm_plan *plan_plain(struct tftdrm_diff *diff,
				      const struct tftdrm_scroller *scroller, int limit)
{
	struct tftdrm_plan *plan = begin_plan(diff, PLAIN, scroller);
	const struct tftdrm_changes *changes = &diff->changes;

	for (int i = 0; i < changes->count; i++) {
		int y = changes->rows[i];
		struct tftdrm_row_pair rows = tftdrm_row_pair(changes->new, y, changes->old, y);

		tftdrm_planner_add_row(&diff->planner, &rows, changes->new->cpp, y,
				       changes->first[y]);
		if (diff->planner.pixels > limit)
			return NULL;
	}
	end_plan(diff, plan);

	return tftdrm_plan_cost(plan, diff->rules.window_cost) > limit ? NULL : plan;
}

/*
 * Plan the rows that @move brings to inside @span, or else those that it brings
 * to outside. They go in the order in which the scan has done with their RAM.
 */
static void add_moved_rows(struct tftdrm_diff *diff, const struct tftdrm_move *move,
			   struct tftdrm_span span, bool inside)
{
	const struct tftdrm_ring *ring = &plan_of(diff, TAKEN)->scroller.ring;
	const struct tftdrm_changes *changes = &diff->changes;
	int next = -1;

	for (int old_y = 0; old_y < changes->old->height; old_y++) {
		int y = tftdrm_ring_moves_to(ring, &move->ring, old_y);
		struct tftdrm_row_pair rows = tftdrm_row_pair(changes->new, y, changes->old, old_y);

		if (tftdrm_span_has(span, y) != inside)
			continue;

		if (y != next || old_y - y != diff->planner.shift)
			tftdrm_planner_cut(&diff->planner, old_y - y);
		next = y + 1;

		tftdrm_planner_add_row(&diff->planner, &rows, changes->new->cpp, y,
				       tftdrm_changes_first(changes, y, old_y));
	}
}

/*
 * No datasheet says when a new scrolling area takes effect. Once the scan has left
 * it, that does not matter. So it must end this high, for the scroll to be in time.
 */
static int safe_end(const struct tftdrm_scan *scan)
{
	if (!scan->period)
		return TFTDRM_MAX_ROWS;

	return (scan->period - TFTDRM_SCROLL_LEAD_NS - tftdrm_scan_passes(scan, 0)) / scan->line;
}

static void scroll_behind_scan(struct tftdrm_plan *plan)
{
	plan->scroll_after = plan->scroller.ring.rows.end;
	for (; plan->scroll_at < plan->count; plan->scroll_at++) {
		const struct tftdrm_part *part = &plan->parts[plan->scroll_at];

		if (part->window.y2 + part->shift >= plan->scroll_after)
			break;
	}
}

static struct tftdrm_plan *plan_scrolled(struct tftdrm_diff *diff,
					 const struct tftdrm_scroller *scroller,
					 const struct tftdrm_move *move)
{
	struct tftdrm_plan *plan = begin_plan(diff, SCROLLED, scroller);
	const struct tftdrm_ring *ring = &scroller->ring;

	plan->scroller.ring = move->ring;
	add_moved_rows(diff, move, (struct tftdrm_span){ }, false);
	end_plan(diff, plan);

	if (diff->rules.scan.period && ring->offset &&
	    !tftdrm_span_equals(ring->rows, move->ring.rows))
		scroll_behind_scan(plan);

	return plan;
}

/* Unwind where the scan cannot hide it: the still rows first, then the scroll, then the rest. */
static struct tftdrm_plan *plan_unwinding(struct tftdrm_diff *diff,
					  const struct tftdrm_scroller *scroller,
					  const struct tftdrm_move *move)
{
	struct tftdrm_plan *plan = begin_plan(diff, SCROLLED, scroller);
	int last_still;

	plan->scroller.ring = move->ring;
	plan->scroll_settles = true;
	add_moved_rows(diff, move, move->in_flux, false);
	last_still = diff->planner.section;
	add_moved_rows(diff, move, move->in_flux, true);
	end_plan(diff, plan);

	while (plan->scroll_at < plan->count && plan->parts[plan->scroll_at].section <= last_still)
		plan->scroll_at++;

	return plan;
}

static bool hidden_from_scan(const struct tftdrm_diff *diff, const struct tftdrm_plan *plan)
{
	return tftdrm_scan_fits(&diff->rules.scan, &diff->rules.speed, plan, 0,
				SLOWDOWN_PERCENT);
}

/* What a plan without the scroll may cost, and still be chosen. */
static int plain_limit(const struct tftdrm_diff *diff, const struct tftdrm_scroller *scroller,
		       const struct tftdrm_move *move, const struct tftdrm_plan *scrolled)
{
	int cost = tftdrm_plan_cost(scrolled, diff->rules.window_cost);
	int new_pixels = max(move->step, -move->step) * diff->changes.new->width;

	if (!move->step)
		return 0;

	/* A turned ring is in the way of any other, so a new one must win clearly. */
	return scroller->ring.offset ? cost : max(min(2 * cost, cost + new_pixels), new_pixels);
}

static struct tftdrm_plan *plan_move(struct tftdrm_diff *diff,
				     const struct tftdrm_scroller *scroller,
				     const struct tftdrm_move *move)
{
	/* A wrong hope that the scan will hide an unwinding would move the still rows. */
	bool watched = diff->rules.scan.period && (move->step || diff->rules.steady);
	struct tftdrm_plan *scrolled, *plain;

	if (!watched && !move->step)
		return plan_unwinding(diff, scroller, move);

	scrolled = plan_scrolled(diff, scroller, move);
	if (watched && !hidden_from_scan(diff, scrolled)) {
		/* Not tearing comes before all else. */
		plain = plan_plain(diff, scroller, NO_LIMIT);
		if (hidden_from_scan(diff, plain))
			return plain;
		if (!move->step)
			return plan_unwinding(diff, scroller, move);
	}

	return plan_plain(diff, scroller, plain_limit(diff, scroller, move, scrolled)) ?: scrolled;
}

/**
 * tftdrm_diff_plan() - plan an update
 * @diff: the work area
 * @damage: the rows in which its frames may differ
 * @new_scene: the new frame is another program's than the old one
 *
 * Return: a plan, which lives until the next call, or if it is taken, until the next is.
 */
struct tftdrm_plan *tftdrm_diff_plan(struct tftdrm_diff *diff, struct tftdrm_span damage,
				     bool new_scene)
{
	const struct tftdrm_plan *last = plan_of(diff, TAKEN);
	struct tftdrm_scroller scroller = last->scroller;
	struct tftdrm_plan *plan;
	struct tftdrm_move move;

	scroller.safe_end = safe_end(&diff->rules.scan);
	tftdrm_changes_find(&diff->changes, damage);
	if (diff->rules.may_scroll && diff->changes.count &&
	    tftdrm_scroller_propose(&scroller, &diff->changes, new_scene, &move))
		plan = plan_move(diff, &scroller, &move);
	else
		plan = plan_plain(diff, &scroller, NO_LIMIT);

	/* A picture of two fields cannot be scrolled, so one that moves is made whole first. */
	if (diff->rules.interlace_ns && !plan->scrolls && !(last->interlace && diff->changes.step))
		tftdrm_interlace(plan, last, &diff->rules);

	return plan;
}

/* @plan will be sent: change the old frame as it says, and make the next plan follow it. */
void tftdrm_diff_take(struct tftdrm_diff *diff, const struct tftdrm_plan *plan)
{
	tftdrm_plan_apply(plan, diff->changes.new, diff->changes.old);
	diff->taken = (int)(plan - diff->plans);
}

/* The panel will be painted whole, so its scroll can begin afresh. No plan may be on the wire. */
void tftdrm_diff_forget(struct tftdrm_diff *diff)
{
	plan_of(diff, TAKEN)->scroller = (struct tftdrm_scroller){ };
}

/* @diff is zeroed. If windows can be cheap, @marks has tftdrm_marks_size() for each plan. */
void tftdrm_diff_init(struct tftdrm_diff *diff, const struct tftdrm_frame *new,
		      const struct tftdrm_frame *old, u32 *marks)
{
	diff->changes.new = new;
	diff->changes.old = old;
	for (int i = 0; marks && i < TFTDRM_DIFF_PLANS; i++)
		diff->plans[i].marks.bits = marks + i * tftdrm_marks_size(new) / sizeof(*marks);
}
