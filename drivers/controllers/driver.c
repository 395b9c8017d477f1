// SPDX-License-Identifier: GPL-2.0-only
/* The SPI and platform drivers that every controller needs. */

#include <linux/property.h>

#include "bus/bus.h"
#include "compat/kernel.h"
#include "controllers/driver.h"
#include "dpi/dpi.h"
#include "kms/kms.h"
#include "panel/panel.h"

/* @bus may be an error, which what the node has kept from another driver often explains. */
static int probe_on_bus(struct device *dev, struct tftdrm_bus *bus,
			const struct tftdrm_panel_desc *desc)
{
	int ret = IS_ERR(bus) ? PTR_ERR(bus) : tftdrm_probe(bus, desc);

	if (ret != -EPROBE_DEFER)
		tftdrm_explain_foreign(dev, desc->chip, !dev_is_platform(dev));

	return ret;
}

static int spi_panel_probe(struct spi_device *spi)
{
	struct tftdrm_driver *driver = container_of(spi->dev.driver, struct tftdrm_driver,
						    spi.driver);
	const struct tftdrm_panel_desc *desc = device_get_match_data(&spi->dev);

	/* The SPI core also matches another vendor's compatible by its second half. */
	if (!desc)
		return -ENODEV;

	if (!(desc->buses & (BIT(TFTDRM_SPI_3LINE) | BIT(TFTDRM_SPI_4LINE))))
		return dev_err_probe(&spi->dev, -EINVAL,
				     "the %s has no SPI; use an 8080 node, with data-gpios or bus-width\n",
				     desc->name);

	if (driver->probe_dpi) {
		struct fwnode_handle *port = device_get_named_child_node(&spi->dev, "port");

		fwnode_handle_put(port);
		if (port)
			return driver->probe_dpi(spi, desc);
	}

	return probe_on_bus(&spi->dev, tftdrm_spi_bus_create(spi, &desc->spi), desc);
}

static int parallel_panel_probe(struct platform_device *pdev)
{
	const struct tftdrm_panel_desc *desc = device_get_match_data(&pdev->dev);
	struct tftdrm_8080_limits *limits;
	int ret;

	if (!desc)
		return -ENODEV;

	limits = devm_kmemdup(&pdev->dev, &desc->chip->parallel, sizeof(*limits), GFP_KERNEL);
	if (!limits)
		return -ENOMEM;

	ret = desc->chip->read_strobes ? desc->chip->read_strobes(&pdev->dev, limits) : 0;
	if (ret)
		return ret;

	return probe_on_bus(&pdev->dev, tftdrm_8080_bus_create(pdev, limits), desc);
}

static void spi_panel_remove(struct spi_device *spi)
{
	tftdrm_dpi_remove(&spi->dev);
}

static void spi_panel_shutdown(struct spi_device *spi)
{
	/* A panel in DPI mode has no DRM device. */
	if (spi_get_drvdata(spi))
		tftdrm_shutdown(&spi->dev);
	else
		tftdrm_dpi_shutdown(&spi->dev);
}

static void parallel_panel_shutdown(struct platform_device *pdev)
{
	tftdrm_shutdown(&pdev->dev);
}

int __tftdrm_driver_register(struct tftdrm_driver *driver, struct module *owner)
{
	const struct device_driver common = {
		.name = driver->name,
		.of_match_table = driver->compatibles,
		.pm = pm_sleep_ptr(&tftdrm_pm_ops),
	};
	int ret;

	driver->platform.driver = common;
	driver->platform.probe = parallel_panel_probe;
	driver->platform.shutdown = parallel_panel_shutdown;

	driver->spi.driver = common;
	driver->spi.id_table = driver->spi_ids;
	driver->spi.probe = spi_panel_probe;
	driver->spi.remove = spi_panel_remove;
	driver->spi.shutdown = spi_panel_shutdown;

	ret = __spi_register_driver(owner, &driver->spi);
	if (ret)
		return ret;

	ret = tftdrm_platform_driver_register(&driver->platform, owner);
	if (ret)
		spi_unregister_driver(&driver->spi);

	return ret;
}
EXPORT_SYMBOL_GPL(__tftdrm_driver_register);

void tftdrm_driver_unregister(struct tftdrm_driver *driver)
{
	platform_driver_unregister(&driver->platform);
	spi_unregister_driver(&driver->spi);
}
EXPORT_SYMBOL_GPL(tftdrm_driver_unregister);
