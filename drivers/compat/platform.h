/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_COMPAT_PLATFORM_H
#define TFTDRM_COMPAT_PLATFORM_H

#include <linux/platform_device.h>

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
