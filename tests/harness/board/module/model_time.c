// SPDX-License-Identifier: GPL-2.0-only
/*
 * The time that a driver would have reached, were registers as quick as on silicon.
 *
 * It advances by what the driver spends between two accesses and by what a model charges
 * for them. So it lags the guest's time, and never leads it. It follows one CPU, whose
 * interrupts must be off from model_time_enter() to model_time_leave().
 */

#include "board.h"

/* After so long a pause no strobe is at stake, and a datasheet's delays need the true time. */
#define CATCH_UP_NS	50000
/* A longer pause is other work than driving the bus. */
#define RUN_GAP_NS	2000
#define CLOCK_TIMINGS	16

u32 clock_read_ns;

static u64 model_ns, left_ns;
static u32 way_out_ns;
static u64 driving_ns;		/* model time within runs of accesses */

/* @way_in_ns: how long before @entered_ns the driver made its access */
u64 model_time_enter(u64 entered_ns, u32 way_in_ns)
{
	s64 own = max_t(s64, entered_ns - left_ns - way_out_ns - way_in_ns - clock_read_ns, 0);

	if (own < RUN_GAP_NS)
		driving_ns += own;
	model_ns = own < CATCH_UP_NS ? model_ns + own : entered_ns - way_in_ns;

	return model_ns;
}

/* @until_ns: when the access lets the CPU go on. @exit_ns: how long it takes to get back. */
void model_time_leave(u64 until_ns, u32 exit_ns)
{
	driving_ns += until_ns - model_ns;
	model_ns = until_ns;
	way_out_ns = exit_ns;
	do
		left_ns = ktime_get_ns();
	while (left_ns < until_ns);
}

/* The guest's time at the end of the last access. */
u64 model_time_left(void)
{
	return left_ns;
}

void model_time_init(void)
{
	clock_read_ns = U32_MAX;
	for (int i = 0; i < CLOCK_TIMINGS; i++) {
		u64 start = ktime_get_ns();

		clock_read_ns = min_t(u64, clock_read_ns, ktime_get_ns() - start);
	}
	debugfs_create_u64("driving_ns", 0600, board_controls, &driving_ns);
}
