// SPDX-License-Identifier: GPL-2.0-only
/* Find out which bus a node describes, and refuse one that cannot work. */

#include <linux/gpio/consumer.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/spi/spi.h>

#include "bus/bus.h"
#include "bus/internal.h"

/* A slower clock can only be a slip of the unit, and would block the console for minutes. */
#define MIN_SPI_HZ 100000

/* The controller's rating does not apply. Most makers of such boards give this clock. */
static const struct tftdrm_spi_limits shift_register = {
	.write_4line_hz = 16000000,
	.unrated = true,
};

/* Drivers of SPI controllers that wait for an interrupt, even without DMA. */
static const char * const sleeping_drivers[] = {
	"dw_spi_mmio", "meson-spicc", "mtk-spi", "rockchip-spi", "spi-bcm2835", "spi-bcm2835aux",
	"spi_imx", "spi_stm32", "sun4i-spi", "sun6i-spi",
};

/*
 * The bus idles whenever a thread that feeds it waits for a CPU, so those threads
 * are best made real-time. But one that polls the controller would starve all else.
 */
static bool controller_sleeps(struct spi_device *spi)
{
	struct spi_controller *controller = spi->controller;

	return device_property_present(&controller->dev, "dmas") ||
	       match_string(sleeping_drivers, ARRAY_SIZE(sleeping_drivers),
			    dev_driver_string(controller->dev.parent)) >= 0;
}

/* Returns an &enum tftdrm_bus_type, or an error. */
static int read_spi_type(struct spi_device *spi)
{
	struct device *dev = &spi->dev;
	bool has_dc = device_property_present(dev, "dc-gpios");
	u32 width = 8;

	device_property_read_u32(dev, "bus-width", &width);
	if (width == 8)
		return has_dc ? TFTDRM_SPI_4LINE : TFTDRM_SPI_3LINE;

	if (width != 16)
		return dev_err_probe(dev, -EINVAL,
				     "bus-width is %u; on SPI use 16 for a board with a shift register, or remove it\n",
				     width);
	if (!has_dc)
		return dev_err_probe(dev, -EINVAL,
				     "dc-gpios is missing; bus-width = <16> needs it\n");
	if (spi->mode & SPI_MODE_X_MASK)
		return dev_err_probe(dev, -EINVAL,
				     "bus-width = <16> works only in SPI mode 0; remove spi-cpol and spi-cpha\n");

	return TFTDRM_SPI_16;
}

static int read_spi_clocks(struct spi_device *spi, const struct tftdrm_spi_limits *limits,
			   struct tftdrm_spi_config *config)
{
	u32 rated_hz = config->type == TFTDRM_SPI_3LINE ? limits->write_3line_hz :
							  limits->write_4line_hz;
	struct device *dev = &spi->dev;
	u32 hz = 0;

	device_property_read_u32(dev, "spi-max-frequency", &hz);
	if (hz && hz < MIN_SPI_HZ)
		return dev_err_probe(dev, -EINVAL,
				     "spi-max-frequency is %u Hz, below the least of %u; give it in Hz, as in 32000000 for 32 MHz\n",
				     hz, MIN_SPI_HZ);

	/* spi_setup() has capped the device's clock at the controller's. */
	config->pixel_hz = min_not_zero(spi->max_speed_hz, hz ?: rated_hz);
	config->command_hz = min(config->pixel_hz, rated_hz);
	config->read_hz = min(config->command_hz, limits->read_hz);

	if (config->pixel_hz > rated_hz && !limits->unrated)
		dev_warn(dev,
			 "spi-max-frequency %u Hz is above the rated %u Hz; lower it if pixels are wrong\n",
			 config->pixel_hz, rated_hz);

	return 0;
}

struct tftdrm_bus *tftdrm_spi_bus_create(struct spi_device *spi,
					 const struct tftdrm_spi_limits *limits)
{
	struct tftdrm_spi_config config = { .type = read_spi_type(spi) };
	struct device *dev = &spi->dev;
	struct tftdrm_bus *bus;
	int ret;

	if (config.type < 0)
		return ERR_PTR(config.type);
	if (config.type == TFTDRM_SPI_16)
		limits = &shift_register;

	spi->bits_per_word = 8;
	spi->rt = controller_sleeps(spi);
	ret = spi_setup(spi);
	if (ret)
		return ERR_PTR(dev_err_probe(dev, ret, "the SPI controller refuses 8-bit words\n"));

	ret = read_spi_clocks(spi, limits, &config);
	if (ret)
		return ERR_PTR(ret);

	bus = tftdrm_spi_create(spi, &config);
	if (IS_ERR(bus))
		return bus;

	bus->offloaded = spi->rt;
	bus->clock_idles_high = spi->mode & SPI_CPOL;
	bus->half_duplex = spi->mode & SPI_3WIRE;
	bus->readable = config.read_hz && !device_property_present(dev, "write-only") &&
			(bus->half_duplex || !limits->answers_on_sda);

	return bus;
}
EXPORT_SYMBOL_GPL(tftdrm_spi_bus_create);

static struct tftdrm_port *create_gpio_port(struct device *dev)
{
	int width = max(gpiod_count(dev, "data"), 0);

	if (width != 8 && width != 9 && width != 16 && width != 18)
		return ERR_PTR(dev_err_probe(dev, -EINVAL,
					     "data-gpios has %d lines; give 8, 9, 16 or 18\n",
					     width));

	return tftdrm_gpio_port_create(dev, width);
}

static struct tftdrm_port *create_port(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	u32 width = 0;

	if (device_property_present(dev, "data-gpios"))
		return create_gpio_port(dev);

	if (!device_property_present(dev, "reg"))
		return ERR_PTR(dev_err_probe(dev, -EINVAL,
					     "outside SPI, a node needs data-gpios or reg\n"));

	device_property_read_u32(dev, "bus-width", &width);
	if (width != 8 && width != 16)
		return ERR_PTR(dev_err_probe(dev, -EINVAL,
					     "bus-width is %u; a memory bus needs 8 or 16\n",
					     width));

	if (device_property_match_string(dev, "reg-names", "smi") < 0)
		return tftdrm_mmio_port_create(pdev, width);

	if (IS_ENABLED(CONFIG_TFTDRM_SMI))
		return tftdrm_smi_port_create(pdev, width);

	dev_err(dev, "this build of tftdrm has no SMI; build it without CONFIG_TFTDRM_SMI=n\n");

	return ERR_PTR(-EOPNOTSUPP);
}

struct tftdrm_bus *tftdrm_8080_bus_create(struct platform_device *pdev,
					  const struct tftdrm_8080_limits *limits)
{
	struct tftdrm_port *port = create_port(pdev);

	if (IS_ERR(port))
		return ERR_CAST(port);

	port->limits = limits;
	if (device_property_present(&pdev->dev, "write-only"))
		port->readable = false;

	return tftdrm_8080_create(&pdev->dev, port);
}
