/* SPDX-License-Identifier: GPL-2.0-only */
/* How a touch chip's axes lie on the screen, worked out from touches at known places. */
#ifndef TFTTEST_GUIDE_SHEET_H
#define TFTTEST_GUIDE_SHEET_H

#include <stdbool.h>

/* Each array is indexed by the axis: 0 for X and 1 for Y. */
struct landing {
	double pixel[2]; /* the cross, in the display's mode */
	double raw[2]; /* the touch, as the chip reports it */
};

/* The chip's axis I gives the pixel offset[I] + scale[I] * raw[I], on the other axis if swapped. */
struct sheet_fit {
	bool swapped;
	double offset[2], scale[2];
};

/* The kernel's touchscreen-* properties. It inverts the chip's axes, and swaps them afterwards. */
struct sheet {
	bool swapped, inverted[2];
	int min[2], size[2];
};

struct sheet_fit sheet_fit(const struct landing *landings, int count);

/* By how many pixels @fit misses the cross of the worst of @landings. */
double sheet_miss(const struct sheet_fit *fit, const struct landing *landings, int count);

/* The properties that make the kernel follow @fit, whose scales must not be 0. */
struct sheet sheet_of_fit(const struct sheet_fit *fit, int width, int height);

/* The same sheet, once the panel's rotation has grown by @degrees. */
struct sheet sheet_turn(struct sheet sheet, int degrees);

#endif
