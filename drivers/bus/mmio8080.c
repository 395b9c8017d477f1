// SPDX-License-Identifier: GPL-2.0-only
/*
 * 8080 on a SoC's external memory bus, with D/C on an address line.
 *
 * The strobes belong to the memory controller, whose own node must time them
 * for pixels. All that can be done here is to space slower cycles apart.
 */

#include <linux/io.h>
#include <linux/platform_device.h>

#include "bus/mmio8080.h"

struct mmio8080 {
	struct tftdrm_parallel par;
	void __iomem *command;
	void __iomem *data;
};

static struct mmio8080 *to_mmio8080(struct tftdrm_parallel *par)
{
	return container_of(par, struct mmio8080, par);
}

static int mmio8080_write(struct tftdrm_parallel *par, bool data, const u32 *words, int count,
			  const struct tftdrm_strobe *strobe)
{
	void __iomem *port = data ? to_mmio8080(par)->data : to_mmio8080(par)->command;
	bool wide = par->bus.type == TFTDRM_8080_16;
	bool paced = strobe != &par->limits->pixel;

	for (; count; count--, words++) {
		if (wide)
			writew_relaxed(*words, port);
		else
			writeb_relaxed(*words, port);

		if (paced) {
			/* The wait is no use while the write sits in a buffer. */
			mb();
			tftdrm_delay(&par->delay, strobe->cycle_ns);
		}
	}

	return 0;
}

static int mmio8080_read(struct tftdrm_parallel *par, u8 *bytes, int count,
			 const struct tftdrm_strobe *strobe)
{
	void __iomem *port = to_mmio8080(par)->data;

	while (count--) {
		*bytes++ = par->bus.type == TFTDRM_8080_16 ? readw(port) : readb(port);
		tftdrm_delay(&par->delay, strobe->cycle_ns);
	}

	return 0;
}

static const struct tftdrm_parallel_ops mmio8080_ops = {
	.write = mmio8080_write,
	.read = mmio8080_read,
};

static int map_port(struct platform_device *pdev, const char *name, void __iomem **port)
{
	struct resource *res = platform_get_resource_byname(pdev, IORESOURCE_MEM, name);

	if (!res)
		return dev_err_probe(&pdev->dev, -EINVAL,
				     "reg-names lacks \"%s\"; it must be \"command\", \"data\"\n",
				     name);

	*port = devm_ioremap_resource(&pdev->dev, res);

	return PTR_ERR_OR_ZERO((void __force *)*port);
}

struct tftdrm_parallel *tftdrm_mmio8080_create(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	int type = tftdrm_parallel_read_width(dev);
	struct mmio8080 *mmio;
	int ret;

	if (type < 0)
		return ERR_PTR(type);

	mmio = devm_kzalloc(dev, sizeof(*mmio), GFP_KERNEL);
	if (!mmio)
		return ERR_PTR(-ENOMEM);

	ret = map_port(pdev, "command", &mmio->command);
	if (ret)
		return ERR_PTR(ret);

	ret = map_port(pdev, "data", &mmio->data);
	if (ret)
		return ERR_PTR(ret);

	ret = tftdrm_bus_init(&mmio->par.bus, dev, type);
	if (ret)
		return ERR_PTR(ret);

	mmio->par.ops = &mmio8080_ops;
	mmio->par.bus.readable = true;

	return &mmio->par;
}
