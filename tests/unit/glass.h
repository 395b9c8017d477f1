/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TESTS_GLASS_H
#define TESTS_GLASS_H

#include "damage/diff.h"
#include "unit.h"

/* A controller made of plain loops, and the planner that feeds it. */
struct glass {
	struct tftdrm_frame pending, shown, ram;
	struct tftdrm_diff *diff;
	int top, bottom, start;
	/* These rows must show the old or the new picture after every write and scroll. */
	struct tftdrm_span still[2];
	bool new_scene;
	/* Of the last update. Words are half words, as 3-line SPI would send them. */
	int pixels, windows, half_words;
};

struct glass *new_glass(const struct tftdrm_frame *first, struct tftdrm_plan_rules rules);
/* Checks that the glass then shows @frame, unless the plan is interlaced. */
struct tftdrm_plan *show(struct glass *glass, const struct tftdrm_frame *frame);
bool shows(const struct glass *glass, const struct tftdrm_frame *frame);

#endif
