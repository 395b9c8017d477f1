/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_CORE_DRIVER_H
#define TFTDRM_CORE_DRIVER_H

#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/spi/spi.h>

#include "core/chip.h"

/**
 * struct tftdrm_driver - one controller's driver, on SPI and on 8080
 * @compatibles: its modules, each with a &struct tftdrm_module as its data
 * @spi_ids: the same without their vendors, which is how SPI devices load modules
 * @probe_dpi: optional; takes over an SPI node that has a port. It must leave
 *	the device's driver data unset.
 * @spi: the core's
 * @platform: the core's
 */
struct tftdrm_driver {
	const struct of_device_id *compatibles;
	const struct spi_device_id *spi_ids;
	int (*probe_dpi)(struct spi_device *spi, const struct tftdrm_module *module);

	struct spi_driver spi;
	struct platform_driver platform;
};

int tftdrm_driver_register(struct tftdrm_driver *driver, struct module *owner, const char *name);
void tftdrm_driver_unregister(struct tftdrm_driver *driver);

#define module_tftdrm_driver(driver, name) \
	module_driver(driver, TFTDRM_REGISTER, TFTDRM_UNREGISTER, name)
#define TFTDRM_REGISTER(driver, name)	tftdrm_driver_register(driver, THIS_MODULE, name)
#define TFTDRM_UNREGISTER(driver, ...)	tftdrm_driver_unregister(driver)

#endif
