// SPDX-License-Identifier: GPL-2.0-only
/*
 * Wait for part of a strobe. ndelay() is a whole microsecond on 32-bit ARM, and
 * watching the clock takes two where that ticks at 1 MHz, as on the first Pis.
 *
 * A thread may move to a faster CPU at any moment, and a CPU may leap to its top
 * speed. So waits go by the fastest loop that any CPU can run.
 */

#include <linux/cpufreq.h>
#include <linux/jiffies.h>
#include <linux/ktime.h>
#include <linux/math64.h>
#include <linux/smp.h>

#include "bus/internal.h"

/* Long enough for a 1 MHz clock. */
#define MIN_TIMED_NS	8000
#define MIN_LOOPS	1024
#define MAX_LOOPS	(4096 * MIN_LOOPS)
#define RECALIBRATE_MS	20

noinline void tftdrm_delay_spin(int loops)
{
	while (loops-- > 0)
		barrier();
}

/* Runs with interrupts off. */
static void time_loop(void *loop_ps)
{
	int loops = MIN_LOOPS / 2;
	u64 start, ns;

	do {
		loops *= 2;
		start = ktime_get_ns();
		tftdrm_delay_spin(loops);
		ns = ktime_get_ns() - start;
	} while (ns < MIN_TIMED_NS && loops < MAX_LOOPS);

	*(u32 *)loop_ps = div_u64(ns * PSEC_PER_NSEC, loops) ?: 1;
}

/* Returns the time of a loop on @cpu just now, or 0 if that has gone offline. */
static u32 calibrate_cpu(struct tftdrm_delay *delay, unsigned int cpu)
{
	unsigned int now_khz = cpufreq_quick_get(cpu), max_khz = cpufreq_quick_get_max(cpu);
	u32 now_ps, min_ps;

	if (smp_call_function_single(cpu, time_loop, &now_ps, true))
		return 0;

	min_ps = now_khz && now_khz < max_khz ? div_u64((u64)now_ps * now_khz, max_khz) : now_ps;
	delay->loop_ps = min_not_zero(delay->loop_ps, max(min_ps / 2, 1U));

	return now_ps;
}

/* Returns the picoseconds of a loop, here and now. The first call times every CPU. */
u32 tftdrm_delay_calibrate(struct tftdrm_delay *delay)
{
	unsigned int cpu;

	if (!delay->loop_ps) {
		for_each_online_cpu(cpu)
			calibrate_cpu(delay, cpu);
	}

	delay->cpu = raw_smp_processor_id();
	delay->timed = jiffies;

	return calibrate_cpu(delay, delay->cpu) ?: delay->loop_ps * 2;
}

/* The loops that take at least @ns. cpufreq may be absent, or start later, so keep timing. */
int tftdrm_delay_loops(struct tftdrm_delay *delay, u32 ns)
{
	if (!delay->loop_ps || delay->cpu != raw_smp_processor_id() ||
	    jiffies - delay->timed > msecs_to_jiffies(RECALIBRATE_MS))
		tftdrm_delay_calibrate(delay);

	return DIV_ROUND_UP(ns * (u32)PSEC_PER_NSEC, delay->loop_ps);
}
