/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_COMPAT_KTHREAD_H
#define TFTDRM_COMPAT_KTHREAD_H

#include <linux/kthread.h>

/* Before there were two, creating a worker also started it. */
#ifndef kthread_run_worker
#define kthread_run_worker kthread_create_worker
#endif

#endif
