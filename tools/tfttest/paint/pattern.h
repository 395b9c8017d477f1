/* SPDX-License-Identifier: GPL-2.0-only */
/* The test patterns. Each suits any size. */
#ifndef TFTTEST_PAINT_PATTERN_H
#define TFTTEST_PAINT_PATTERN_H

#include "paint/picture.h"

struct pattern {
	const char *name;
	const char *purpose;
	/* Paints on a picture that is filled with @background. May be NULL. */
	void (*paint)(struct picture *picture, struct rect area);
	uint32_t background;
};

/* The default comes first; the last has no name. */
extern const struct pattern patterns[];

const struct pattern *pattern_find(const char *name);
void pattern_paint(const struct pattern *pattern, struct picture *picture);

#endif
