/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_PANEL_SLEEP_H
#define TFTDRM_PANEL_SLEEP_H

#include <linux/hrtimer.h>
#include <linux/sched.h>

/* Pacing sleeps for most of each frame; TASK_IDLE keeps that out of the load average. */
static inline void tftdrm_sleep_until(ktime_t time)
{
	while (ktime_before(ktime_get(), time)) {
		set_current_state(TASK_IDLE);
		schedule_hrtimeout(&time, HRTIMER_MODE_ABS);
	}
}

#endif
