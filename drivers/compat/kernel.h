/* SPDX-License-Identifier: GPL-2.0-only */
/* What differs between kernels outside DRM. */
#ifndef TFTDRM_COMPAT_KERNEL_H
#define TFTDRM_COMPAT_KERNEL_H

#include <linux/hrtimer.h>
#include <linux/kthread.h>
#include <linux/platform_device.h>

#ifndef HAVE_HRTIMER_SETUP
static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

/* Before there were two, creating a worker also started it. */
#ifndef kthread_run_worker
#define kthread_run_worker kthread_create_worker
#endif

/* The type of a platform driver's ->remove(), and what that returns. */
#ifdef HAVE_PLATFORM_REMOVE_INT
#define TFTDRM_REMOVE_TYPE	int
#define TFTDRM_REMOVED		0
#else
#define TFTDRM_REMOVE_TYPE	void
#define TFTDRM_REMOVED
#endif

/* Register a driver on behalf of another module. */
static inline int tftdrm_platform_driver_register(struct platform_driver *driver,
						  struct module *owner)
{
#ifdef HAVE_PLATFORM_REGISTER_MOD_NAME
	return __platform_driver_register(driver, owner, NULL);
#else
	return __platform_driver_register(driver, owner);
#endif
}

#endif
