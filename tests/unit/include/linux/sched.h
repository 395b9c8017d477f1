/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_USER_SCHED_H
#define TFTDRM_USER_SCHED_H

static inline void cond_resched(void)
{
}

#endif
