// SPDX-License-Identifier: GPL-2.0-only
#include "damage/scan.h"
#include "unit.h"

/* An ST7789V: 344 lines of 49 us. */
static const struct tftdrm_scan scan = { .period = 344 * 49000, .line = 49000, .lead_lines = 24 };

/* Follow the plan row by row, and see whether each is written between two passes of the scan. */
static bool stays_between_scans(const struct tftdrm_wire_speed *speed,
				const struct tftdrm_plan *plan, s64 now)
{
	for (int i = 0; i < plan->count; i++) {
		const struct tftdrm_part *part = &plan->parts[i];
		const struct drm_rect *window = &part->window;
		s64 clear = tftdrm_scan_clear_at(&scan, speed, part);

		now = max(now, clear) + speed->window;
		for (s64 y = window->y1; y < window->y2; y++) {
			CHECK(now >= (scan.lead_lines + y + part->shift + 1) * scan.line);
			now += (s64)drm_rect_width(window) * speed->pixel;
			if (now > scan.period + (scan.lead_lines + y) * scan.line)
				return false;
		}
	}

	return true;
}

TEST(a_full_frame_fits_in_two_refreshes_less_the_blanking)
{
	static const struct tftdrm_plan full = { .count = 1, .parts = { { { 0, 0, 240, 320 } } } };

	CHECK(tftdrm_scan_fits(&scan, &(struct tftdrm_wire_speed){ 256 }, &full, 0, 0));
	CHECK(tftdrm_scan_fits(&scan, &(struct tftdrm_wire_speed){ 418 }, &full, 0, 0));
	CHECK(!tftdrm_scan_fits(&scan, &(struct tftdrm_wire_speed){ 426 }, &full, 0, 0));
	CHECK(!tftdrm_scan_fits(&scan, &(struct tftdrm_wire_speed){ 400 }, &full, 0, 10));
	CHECK(!tftdrm_scan_fits(&scan, &(struct tftdrm_wire_speed){ 256 }, &full, 15000000, 0));
}

TEST(fitting_agrees_with_a_row_by_row_race)
{
	const struct tftdrm_frame frame = { .width = 240, .height = 320 };
	int fitted = 0;

	for (int seed = 0; seed < 10 * SEEDS; seed++) {
		struct tftdrm_wire_speed speed = { .window = 50000 };
		struct tftdrm_plan plan = { .count = seed % 3 + 1 };
		s32 start;
		bool fits;

		seed_random(seed);
		speed.pixel = random_between(30, 1500);
		start = random_between(0, scan.period);
		for (int i = 0; i < plan.count; i++) {
			struct tftdrm_part *part = &plan.parts[i];

			part->window = random_window(&frame, 320);
			part->shift = (short)random_between(-part->window.y1,
							    320 - part->window.y2);
		}

		fits = tftdrm_scan_fits(&scan, &speed, &plan, start, 0);
		CHECK(fits == stays_between_scans(&speed, &plan, start));
		fitted += fits;
	}

	CHECK(fitted > SEEDS && fitted < 9 * SEEDS);
}
