/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_FLUSH_SCROLL_H
#define TFTDRM_FLUSH_SCROLL_H

#include "flush/frame.h"

/* The row that a scroll up by @scroll brings to row @y, of @height rows in a ring. */
static inline int tftdrm_scrolled_row(int y, int scroll, int height)
{
	return y + scroll < height ? y + scroll : y + scroll - height;
}

int tftdrm_guess_scroll(const struct tftdrm_frame *new, const struct tftdrm_frame *old,
			const u16 *changed_rows, int count);

#endif
