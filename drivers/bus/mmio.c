// SPDX-License-Identifier: GPL-2.0-only
/*
 * 8080 on a SoC's external memory bus, with D/C on an address line.
 *
 * The strobes belong to the memory controller, whose own node must time them
 * for pixels. All that can be done here is to space slower cycles apart.
 */

#include <linux/io.h>
#include <linux/platform_device.h>

#include "bus/bus.h"
#include "bus/internal.h"

struct mmio_port {
	struct tftdrm_port port;
	void __iomem *command;
	void __iomem *data;
	struct tftdrm_delay delay;
};

static int mmio_port_write(struct tftdrm_port *port, bool data, const u32 *words, int count,
			   const struct tftdrm_strobe *strobe)
{
	struct mmio_port *mmio = container_of(port, struct mmio_port, port);
	void __iomem *reg = data ? mmio->data : mmio->command;
	bool wide = port->width == 16, paced = strobe != &port->limits->pixel;

	for (; count; count--, words++) {
		if (wide)
			writew_relaxed(*words, reg);
		else
			writeb_relaxed(*words, reg);

		if (paced) {
			/* The wait is no use while the write sits in a buffer. */
			mb();
			tftdrm_delay(&mmio->delay, strobe->cycle_ns);
		}
	}

	return 0;
}

static int mmio_port_read(struct tftdrm_port *port, u8 *bytes, int count,
			  const struct tftdrm_strobe *strobe)
{
	struct mmio_port *mmio = container_of(port, struct mmio_port, port);

	while (count--) {
		*bytes++ = port->width == 16 ? readw(mmio->data) : readb(mmio->data);
		tftdrm_delay(&mmio->delay, strobe->cycle_ns);
	}

	return 0;
}

static int map_register(struct platform_device *pdev, const char *name, void __iomem **reg)
{
	struct resource *res = platform_get_resource_byname(pdev, IORESOURCE_MEM, name);

	if (!res)
		return dev_err_probe(&pdev->dev, -EINVAL,
				     "reg-names lacks \"%s\"; it must be \"command\", \"data\"\n",
				     name);

	*reg = devm_ioremap_resource(&pdev->dev, res);

	return PTR_ERR_OR_ZERO((void __force *)*reg);
}

struct tftdrm_port *tftdrm_mmio_port_create(struct platform_device *pdev, int width)
{
	struct mmio_port *mmio = devm_kzalloc(&pdev->dev, sizeof(*mmio), GFP_KERNEL);
	int ret;

	if (!mmio)
		return ERR_PTR(-ENOMEM);

	mmio->port = (struct tftdrm_port){
		.width = width,
		.readable = true,
		.write = mmio_port_write,
		.read = mmio_port_read,
	};
	ret = map_register(pdev, "command", &mmio->command) ?:
	      map_register(pdev, "data", &mmio->data);

	return ret ? ERR_PTR(ret) : &mmio->port;
}
