/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TESTS_GLASS_H
#define TESTS_GLASS_H

#include "scroll/scroll.h"
#include "unit.h"

/* A controller made of plain loops, and the planner that feeds it. */
struct glass {
	struct tftdrm_frame shown, ram;
	struct tftdrm_cost cost;
	bool in_bands;
	/* If not 0, a plan that takes longer is interlaced. */
	s64 interlace_ns;
	struct tftdrm_scroll scroll;

	/* Of the last update. Words are half words, as 3-line SPI would send them. */
	struct tftdrm_plan plan;
	struct tftdrm_field field;
	struct tftdrm_frame ram_before;
	struct tftdrm_scroll scroll_before;
	int pixels, windows, half_words;
};

/* A window takes as long as so many pixels. */
struct glass *new_glass(const struct tftdrm_frame *first, int window_pixels);
struct glass *new_3line_glass(const struct tftdrm_frame *first);

/* Checks that the glass then shows @frame, unless that is interlaced. Says whether it scrolled. */
bool show(struct glass *glass, const struct tftdrm_frame *frame);
bool shows(const struct glass *glass, const struct tftdrm_frame *frame);
u8 *shown_row(const struct tftdrm_frame *ram, const struct tftdrm_scroll *scroll, int y);

#endif
