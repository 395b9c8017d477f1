/* SPDX-License-Identifier: GPL-2.0-only */
/* What the driver's delay loop needs of a kernel, on a made-up SoC with two kinds of CPU. */
#include <linux/minmax.h>
#include <linux/types.h>

u32 this_cpu, loop_ps_on[2];
u64 now_ps;
unsigned long jiffies;

#define PSEC_PER_NSEC			1000L
#define noinline
#define barrier()			(now_ps += loop_ps_on[this_cpu])
#define ktime_get_ns()			(now_ps / PSEC_PER_NSEC)
#define msecs_to_jiffies(ms)		(ms)
#define raw_smp_processor_id()		this_cpu
#define cpufreq_quick_get(cpu)		((void)(cpu), 0)
#define cpufreq_quick_get_max(cpu)	((void)(cpu), 0)
#define div_u64(a, b)			((a) / (b))
#define for_each_online_cpu(cpu)	for (u32 each = 0; ((cpu) = each) < 2; each++)

static inline u32 min_not_zero(u32 a, u32 b)
{
	return a && a < b ? a : b;
}

#ifndef DIV_ROUND_UP
#define DIV_ROUND_UP(a, b)		(((u64)(a) - 1) / (b) + 1)
#endif

static inline int smp_call_function_single(u32 cpu, void (*function)(void *), void *data, bool wait)
{
	swap(cpu, this_cpu);
	function(data);
	swap(cpu, this_cpu);

	return 0;
}
