/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_CONTROLLERS_DRIVER_H
#define TFTDRM_CONTROLLERS_DRIVER_H

#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/spi/spi.h>

#include "panel/panel.h"

/**
 * struct tftdrm_driver - one controller's driver, on SPI and on 8080
 * @name: on both buses
 * @compatibles: its modules, each with a &struct tftdrm_panel_desc as its data
 * @spi_ids: the same without their vendors, which is how SPI devices load modules
 * @probe_dpi: optional; takes over an SPI node that has a port. It must leave
 *	the device's driver data unset.
 * @spi: tftdrm_driver_register()'s
 * @platform: tftdrm_driver_register()'s
 */
struct tftdrm_driver {
	const char *name;
	const struct of_device_id *compatibles;
	const struct spi_device_id *spi_ids;
	int (*probe_dpi)(struct spi_device *spi, const struct tftdrm_panel_desc *desc);

	struct spi_driver spi;
	struct platform_driver platform;
};

int __tftdrm_driver_register(struct tftdrm_driver *driver, struct module *owner);
void tftdrm_driver_unregister(struct tftdrm_driver *driver);

#define tftdrm_driver_register(driver) __tftdrm_driver_register(driver, THIS_MODULE)
#define module_tftdrm_driver(driver) \
	module_driver(driver, tftdrm_driver_register, tftdrm_driver_unregister)

/*
 * A driver lists its modules once, as table##_ID(device, vendor, desc). With
 * TFTDRM_OF or TFTDRM_SPI for the table, that list fills either kind of ID table.
 */
#define TFTDRM_OF_ID(device, vendor, desc)	{ .compatible = vendor "," device, .data = desc }
#define TFTDRM_SPI_ID(device, ...)		{ .name = device }

#endif
