// SPDX-License-Identifier: GPL-2.0-only
/*
 * Any controller with the MIPI display command set, set up by an init file.
 *
 * Nothing is known of the chip, so every figure here is a cautious guess that
 * the device tree can replace.
 */

#include <linux/property.h>

#include <video/mipi_display.h>

#include "controllers/driver.h"
#include "panel/panel.h"

#define DCS_COMPATIBLE		"panel-mipi-dcs"
#define DCS_MAX_SIZE		TFTDRM_MAX_ROWS

/* The serial clocks that panel-mipi-dbi keeps to for commands and for reads. */
#define DCS_WRITE_HZ		10000000
#define DCS_READ_HZ		2000000

/* Common chips need 66 to 100 ns for a write, and up to 450 for a read. */
#define DCS_WRITE_CYCLE_NS	200
#define DCS_READ_CYCLE_NS	1000
#define DCS_MIN_CYCLE_NS	20
#define DCS_MAX_CYCLE_NS	10000
/* A chip with a PLL is slow until the init file has started that. */
#define DCS_COMMAND_PULSE_NS	200

#define DCS_RATE_HZ		60
#define DCS_MIN_RATE_HZ		20
#define DCS_MAX_RATE_HZ		200
/* Enough for most chips. With TE, a longer blanking is measured. */
#define DCS_LINES_PER_BLANK	12

/* Leaves @value as it is if the node lacks the property. */
static int read_number(struct device *dev, const char *name, u32 least, u32 most, u32 *value)
{
	if (device_property_read_u32(dev, name, value) || (*value >= least && *value <= most))
		return 0;

	return dev_err_probe(dev, -EINVAL, "%s is %u; use %u to %u\n", name, *value, least, most);
}

static struct tftdrm_strobe strobe_of(u32 low_ns, u32 high_ns)
{
	return (struct tftdrm_strobe){ low_ns, high_ns, low_ns + high_ns };
}

static int dcs_read_strobes(struct device *dev, struct tftdrm_8080_limits *limits)
{
	u32 write = DCS_WRITE_CYCLE_NS, read = DCS_READ_CYCLE_NS, low;
	int ret;

	ret = read_number(dev, "write-cycle-ns", DCS_MIN_CYCLE_NS, DCS_MAX_CYCLE_NS, &write);
	if (ret)
		return ret;

	low = write / 2;
	ret = read_number(dev, "write-pulse-ns", 1, write - 1, &low);
	if (ret)
		return ret;

	ret = read_number(dev, "read-cycle-ns", DCS_MIN_CYCLE_NS, DCS_MAX_CYCLE_NS, &read);
	if (ret)
		return ret;

	limits->pixel = strobe_of(low, write - low);
	limits->command = strobe_of(max_t(u32, low, DCS_COMMAND_PULSE_NS),
				    max_t(u32, write - low, DCS_COMMAND_PULSE_NS));
	limits->read = strobe_of(read / 2, read - read / 2);

	return 0;
}

/* panel-mipi-dbi's nodes name the file by their first compatible. */
static int require_init_file(struct tftdrm_config *config)
{
	const char *first = DCS_COMPATIBLE;

	if (config->init.len)
		return 0;

	device_property_read_string(config->dev, "compatible", &first);

	return dev_err_probe(config->dev, -EINVAL,
			     "firmware-name is missing; name the controller's init file, as in firmware-name = \"%s.bin\"\n",
			     strcmp(first, DCS_COMPATIBLE) ? first : "panel");
}

/* Without the property, take the glass to end the RAM: the scan is then never overtaken. */
static int read_ram_height(struct tftdrm_config *config)
{
	u32 rows = config->madctl & TFTDRM_MADCTL_MV ? config->area.x2 : config->area.y2;
	int ret = read_number(config->dev, "ram-height", rows, DCS_MAX_SIZE, &rows);

	config->ram_height = rows;
	config->ram_height_guessed = !device_property_present(config->dev, "ram-height");

	return ret;
}

/* A clock that gives no likely rate is harmless under panel-mipi-dbi, so it is no error. */
static u32 rate_of_timing(struct tftdrm_config *config)
{
	u32 rate_hz = tftdrm_stated_rate_hz(config->dev);

	if (rate_hz >= DCS_MIN_RATE_HZ && rate_hz <= DCS_MAX_RATE_HZ)
		return rate_hz;

	if (rate_hz)
		dev_warn(config->dev,
			 "clock-frequency belongs to panel-mipi-dbi and is ignored; it means %u refreshes a second, so set it to 0\n",
			 rate_hz);

	return DCS_RATE_HZ;
}

static int dcs_configure(struct tftdrm_config *config)
{
	struct tftdrm_timing *timing = &config->timing;
	struct tftdrm_bus *bus = config->bus;
	u32 rate_hz;
	int ret;

	ret = require_init_file(config);
	if (ret)
		return ret;

	ret = read_ram_height(config);
	if (ret)
		return ret;

	rate_hz = rate_of_timing(config);
	ret = read_number(config->dev, "refresh-rate-hz", DCS_MIN_RATE_HZ, DCS_MAX_RATE_HZ,
			  &rate_hz);
	if (ret)
		return ret;

	timing->htotal = DCS_MAX_SIZE;
	timing->vtotal = config->ram_height + DIV_ROUND_UP(config->ram_height, DCS_LINES_PER_BLANK);
	timing->clock_khz = DIV_ROUND_CLOSEST(timing->htotal * timing->vtotal * rate_hz, 1000);

	/* In a vendor's page of registers, the codes of reads may be writes. */
	if (!bus->readable)
		bus->dbi.read_commands = NULL;

	return 0;
}

static int dcs_finish(struct tftdrm_panel *panel)
{
	if (!tftdrm_sequence_find(panel->config->init, MIPI_DCS_SET_PIXEL_FORMAT, 1))
		tftdrm_dcs(&panel->ctrl, MIPI_DCS_SET_PIXEL_FORMAT, panel->config->colmod);

	return tftdrm_controller_result(&panel->ctrl);
}

#define DCS_DEPTHS (BIT(TFTDRM_RGB111) | BIT(TFTDRM_RGB444) | BIT(TFTDRM_RGB565) | \
		    BIT(TFTDRM_RGB666) | BIT(TFTDRM_RGB888))

static const struct tftdrm_chip dcs = {
	.name = "DCS controller",
	.ram_width = DCS_MAX_SIZE,
	.ram_height = DCS_MAX_SIZE,
	.depths = { [0 ... TFTDRM_NR_BUS_TYPES - 1] = DCS_DEPTHS },
	.parallel = { .dummy_read = true },
	.read_commands = (const u8[]){ TFTDRM_STATUS_COMMANDS, 0 },
	.generic = true,
	.read_strobes = dcs_read_strobes,
	.configure = dcs_configure,
	.finish = dcs_finish,
};

static const struct tftdrm_panel_desc any_glass = {
	.name = "DCS panel",
	.chip = &dcs,
	.buses = TFTDRM_ALL_BUSES,
	.spi = { DCS_WRITE_HZ, DCS_WRITE_HZ, DCS_READ_HZ, .unrated = true },
};

static const struct of_device_id dcs_compatibles[] = {
	{ .compatible = DCS_COMPATIBLE, .data = &any_glass },
	{ }
};
MODULE_DEVICE_TABLE(of, dcs_compatibles);

static const struct spi_device_id dcs_spi_ids[] = { { .name = DCS_COMPATIBLE }, { } };
MODULE_DEVICE_TABLE(spi, dcs_spi_ids);

static struct tftdrm_driver dcs_driver = {
	.name = "tftdrm-dcs",
	.compatibles = dcs_compatibles,
	.spi_ids = dcs_spi_ids,
};

module_tftdrm_driver(dcs_driver);

MODULE_DESCRIPTION("DRM driver for any MIPI DCS panel on SPI and 8080");
MODULE_VERSION(TFTDRM_VERSION);
MODULE_LICENSE("GPL");
