// SPDX-License-Identifier: GPL-2.0-only
/*
 * Wait for part of a strobe. ndelay() is a whole microsecond on 32-bit ARM, and
 * watching the clock takes two where that ticks at 1 MHz, as on the first Pis.
 */

#include <linux/cpufreq.h>
#include <linux/irqflags.h>
#include <linux/jiffies.h>
#include <linux/ktime.h>
#include <linux/math64.h>

#include "bus/delay.h"

/* Long enough for a 1 MHz clock. */
#define LEAST_TIMED_NS	8000
#define FIRST_TURNS	1024
#define MOST_TURNS	BIT(22)
#define RETIME_MS	20

noinline void tftdrm_delay_spin(int turns)
{
	while (turns-- > 0)
		barrier();
}

static u64 time_turns(int turns)
{
	unsigned long flags;
	u64 start, end;

	local_irq_save(flags);
	start = ktime_get_ns();
	tftdrm_delay_spin(turns);
	end = ktime_get_ns();
	local_irq_restore(flags);

	return end - start;
}

/*
 * Returns the picoseconds of a turn just now. Waits go by the least there has
 * been, scaled to the CPU's top speed, to which it may leap within a frame.
 */
u32 tftdrm_delay_time_turn(struct tftdrm_delay *delay)
{
	unsigned int cpu = raw_smp_processor_id();
	unsigned int now_khz = cpufreq_quick_get(cpu), top_khz = cpufreq_quick_get_max(cpu);
	int turns = FIRST_TURNS;
	u64 ns, turn_ps, least_ps;

	while ((ns = time_turns(turns)) < LEAST_TIMED_NS && turns < MOST_TURNS)
		turns *= 2;

	turn_ps = div_u64(ns * PSEC_PER_NSEC, turns) ?: 1;
	least_ps = now_khz && now_khz < top_khz ? div_u64(turn_ps * now_khz, top_khz) : turn_ps;
	delay->turn_ps = min_not_zero(delay->turn_ps, max_t(u32, least_ps / 2, 1));
	delay->timed = jiffies;

	return turn_ps;
}

/* The turns that take at least @ns. cpufreq may be absent, or start later, so keep timing. */
int tftdrm_delay_turns(struct tftdrm_delay *delay, u32 ns)
{
	if (!delay->turn_ps || jiffies - delay->timed > msecs_to_jiffies(RETIME_MS))
		tftdrm_delay_time_turn(delay);

	return DIV_ROUND_UP(ns * (u32)PSEC_PER_NSEC, delay->turn_ps);
}
