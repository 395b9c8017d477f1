/* SPDX-License-Identifier: GPL-2.0-only */
/* One press on a touchscreen, from the finger's landing to its lifting. */
#ifndef TFTTEST_INPUT_PRESS_H
#define TFTTEST_INPUT_PRESS_H

#include "input/touchscreen.h"

enum press_kind {
	PRESS_NONE,
	PRESS_ENDLESS,
	/* The finger moved, or there were several. */
	PRESS_SHAKY,
	PRESS_STEADY,
};

struct press {
	enum press_kind kind;
	/* X and Y, in the kernel's units */
	double value[2];
};

/* Wait until a finger has come and gone, or for @seconds. */
int press_await(struct press *press, struct touchscreen *screen, double seconds);

#endif
