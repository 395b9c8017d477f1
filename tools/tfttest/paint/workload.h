/* SPDX-License-Identifier: GPL-2.0-only */
/* The moving pictures that bench measures. */
#ifndef TFTTEST_PAINT_WORKLOAD_H
#define TFTTEST_PAINT_WORKLOAD_H

#include "paint/picture.h"

struct workload {
	const char *name;
	const char *description;
	/*
	 * Turn frame - 1, which @picture holds, into @frame, and add what changed to @damage.
	 * Frame 0 starts from black.
	 */
	void (*paint)(struct picture *picture, int frame, struct damage *damage);
};

/* The last has no name. */
extern const struct workload workloads[];

const struct workload *workload_find(const char *name);

#endif
