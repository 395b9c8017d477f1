/* SPDX-License-Identifier: GPL-2.0-only */
/* Running one workload against the clock and the driver's counters. */
#ifndef TFTTEST_COMMANDS_MEASURE_H
#define TFTTEST_COMMANDS_MEASURE_H

#include "commands/options.h"
#include "kms/display.h"
#include "paint/workload.h"

struct measurement {
	const struct workload *workload;
	int frames;
	double seconds;
	/* From the request for a flip to its event. */
	struct {
		double p50, p90, p99, max;
	} latency_ms;
	/* Whether the driver has counters. Without them the rest means nothing. */
	bool counted;
	double bytes_per_frame, windows_per_frame;
	unsigned long long errors;
};

/* Fill in @measurement, whose workload is set. Progress goes to stderr. */
int measure(struct display *display, const struct options *options,
	    struct measurement *measurement);

#endif
