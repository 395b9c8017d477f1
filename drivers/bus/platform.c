// SPDX-License-Identifier: GPL-2.0-only
/* Choose the 8080 back end that a platform node describes. */

#include <linux/platform_device.h>
#include <linux/property.h>

#include "bus/gpio8080.h"
#include "bus/mmio8080.h"
#include "bus/platform.h"
#include "bus/port8080.h"
#include "bus/smi8080.h"

static struct tftdrm_parallel *create_on_gpios(struct device *dev)
{
	struct tftdrm_gpio8080 *gpio = tftdrm_gpio8080_create(dev);
	int ret;

	if (IS_ERR(gpio))
		return ERR_CAST(gpio);

	ret = tftdrm_port8080_attach(gpio);

	return ret ? ERR_PTR(ret) : &gpio->par;
}

struct tftdrm_bus *tftdrm_8080_bus_create(struct platform_device *pdev,
					  const struct tftdrm_8080_limits *limits)
{
	struct device *dev = &pdev->dev;
	struct tftdrm_parallel *par;

	if (device_property_present(dev, "data-gpios"))
		par = create_on_gpios(dev);
	else if (device_property_match_string(dev, "reg-names", "smi") >= 0)
		par = tftdrm_smi8080_create(pdev);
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
