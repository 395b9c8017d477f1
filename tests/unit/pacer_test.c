// SPDX-License-Identifier: GPL-2.0-only
#include "sync/pacer.h"
#include "unit.h"

/* An ST7789V: 344 lines of 49 us. */
#define LINE	49000
#define PERIOD	(344LL * LINE)
#define LEAD	24

static const struct tftdrm_plan full = {
	.count = 1,
	.parts = { { .rect = { 0, 0, 240, 320 }, .pixels = 240 * 320, .windows = 1 } },
};

static struct tftdrm_pacer new_pacer(u32 pixel_ns, u32 window_ns)
{
	return (struct tftdrm_pacer){
		.period = PERIOD,
		.scan = { .period = PERIOD, .line = LINE, .lead_lines = LEAD },
		.early = { pixel_ns, window_ns },
		.late = { pixel_ns, window_ns },
	};
}

/* Follow the plan row by row, and see whether each is written between two passes of the scan. */
static bool stays_between_scans(const struct tftdrm_pacer *pacer, const struct tftdrm_plan *plan,
				s64 now)
{
	for (int i = 0; i < plan->count; i++) {
		const struct tftdrm_part *part = &plan->parts[i];

		now = max(now, tftdrm_pacer_part_time(pacer, part)) + pacer->late.window_ns;
		for (s64 y = part->rect.y1; y < part->rect.y2; y++) {
			if (now < pacer->slot + (LEAD + y + part->shift + 1) * LINE)
				return false;
			now += (s64)drm_rect_width(&part->rect) * pacer->late.pixel_ns;
			if (now > pacer->slot + PERIOD + (LEAD + y) * LINE)
				return false;
		}
	}

	return true;
}

TEST(a_full_frame_fits_in_two_refreshes_less_the_blanking)
{
	struct tftdrm_pacer pacer = new_pacer(418, 0);

	CHECK(tftdrm_pacer_slack(&pacer, &full, false) >= 0);
	pacer.late.pixel_ns = 426;
	CHECK(tftdrm_pacer_slack(&pacer, &full, false) < 0);
}

TEST(an_update_that_is_too_late_for_one_refresh_follows_the_next)
{
	struct tftdrm_pacer pacer = new_pacer(256, 0);

	tftdrm_pacer_schedule(&pacer, &full, false, 0, 5 * PERIOD + 5000000);
	CHECK(pacer.slot == 5 * PERIOD);
	tftdrm_pacer_schedule(&pacer, &full, false, 0, 5 * PERIOD + 6000000);
	CHECK(pacer.slot == 6 * PERIOD);
	tftdrm_pacer_schedule(&pacer, &full, false, 0, 8 * PERIOD + 15000000);
	CHECK(pacer.slot == 9 * PERIOD);
}

TEST(without_a_scan_nothing_is_painted_until_a_scroll_has_taken_effect)
{
	struct tftdrm_pacer pacer = { .period = PERIOD };
	s64 now = tftdrm_pacer_next_slot(&pacer, true, PERIOD), shown_at = now + PERIOD;

	CHECK(tftdrm_pacer_schedule(&pacer, &full, false, shown_at, now) == shown_at);
	CHECK(tftdrm_pacer_next_slot(&pacer, false, shown_at + 1) == shown_at + PERIOD);
}

TEST(what_follows_the_scan_wins_a_race_row_by_row)
{
	const struct tftdrm_frame frame = { .width = 240, .height = 320 };
	int followed = 0;

	for (int seed = 0; seed < 10 * SEEDS; seed++) {
		struct tftdrm_plan plan = { .count = seed % 3 + 1 };
		struct tftdrm_pacer pacer;
		s64 now;

		seed_random(seed);
		pacer = new_pacer(random_between(30, 1500), 50000);
		now = random_between(PERIOD, 2 * PERIOD);
		for (int i = 0; i < plan.count; i++) {
			struct tftdrm_part *part = &plan.parts[i];

			part->rect = random_window(&frame, 320);
			part->shift = random_between(-part->rect.y1, 320 - part->rect.y2);
			part->pixels = tftdrm_rect_area(&part->rect);
			part->windows = 1;
		}

		now = tftdrm_pacer_schedule(&pacer, &plan, false, 0, now);
		followed += pacer.follows_scan;

		/* What does not follow it would have lost. */
		if (!pacer.follows_scan) {
			pacer.follows_scan = true;
			CHECK(!stays_between_scans(&pacer, &plan, pacer.slot));
		} else {
			CHECK(stays_between_scans(&pacer, &plan, now));
		}
	}

	CHECK(followed > SEEDS && followed < 9 * SEEDS);
}
