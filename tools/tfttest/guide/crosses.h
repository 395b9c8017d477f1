/* SPDX-License-Identifier: GPL-2.0-only */
/* Having the user touch crosses, until the touches agree on how the touchscreen lies. */
#ifndef TFTTEST_GUIDE_CROSSES_H
#define TFTTEST_GUIDE_CROSSES_H

#include "guide/sheet.h"
#include "input/touchscreen.h"
#include "kms/display.h"

struct crosses {
	struct display *display;
	struct touchscreen *screen;
	/* What the kernel does to touches now. Its sizes are not needed. */
	struct sheet now;
	/* How long to wait for each touch */
	double seconds;
};

/* Find the properties that put touches on the display's mode. */
int crosses_measure(const struct crosses *crosses, struct sheet *sheet);

#endif
