// SPDX-License-Identifier: GPL-2.0-only
/* Choose the 8080 back end that a platform node describes. */

#include <linux/platform_device.h>
#include <linux/property.h>

#include "bus/gpio8080.h"
#include "bus/mmio8080.h"
#include "bus/platform.h"

struct tftdrm_bus *tftdrm_8080_bus_create(struct platform_device *pdev,
					  const struct tftdrm_8080_limits *limits)
{
	struct device *dev = &pdev->dev;
	struct tftdrm_parallel *par;

	if (device_property_present(dev, "data-gpios"))
		par = tftdrm_gpio8080_create(dev);
	else if (device_property_present(dev, "reg"))
		par = tftdrm_mmio8080_create(pdev);
	else
		return ERR_PTR(dev_err_probe(dev, -EINVAL,
					     "outside SPI, a node needs data-gpios or reg\n"));
	if (IS_ERR(par))
		return ERR_CAST(par);

	tftdrm_parallel_init(par, limits);

	return &par->bus;
}
