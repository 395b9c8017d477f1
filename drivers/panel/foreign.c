// SPDX-License-Identifier: GPL-2.0-only
/*
 * Explain what a node has kept from fbtft or panel-mipi-dbi and means nothing here.
 *
 * tfttest doctor shows these warnings, and takes what follows "; " for the remedy.
 */

#include <linux/device.h>
#include <linux/of.h>
#include <linux/property.h>

#include "panel/panel.h"

#define FBTFT		"fbtft"
#define MIPI_DBI	"panel-mipi-dbi"

#define ignore(dev, name, owner, remedy, ...) \
	dev_warn(dev, "%s belongs to " owner " and is ignored; " remedy "\n", name, ##__VA_ARGS__)

#define MAKE_INIT_FILE "tftdrm-overlay compile, and name that in firmware-name"

static const struct {
	const char *name;
	const char *remedy;
} fbtft_properties[] = {
	{ "bgr", "use swap-red-blue, unless the init sequence sets bit 3 of 36h" },
	{ "init", "make an init file of it with " MAKE_INIT_FILE },
	{ "gamma", "put the curves in an init file, made with " MAKE_INIT_FILE },
	{ "fps", "remove it: changes are sent as they come, at up to the refresh rate" },
	{ "txbuflen", "remove it: transfers are sized to suit the SPI controller" },
	{ "debug", "remove it, and use tfttest doctor" },
	{ "db-gpios", "rename it data-gpios" },
	{ "led-gpios", "move the pin to a gpio-backlight node, and name that in backlight" },
	{ "latch-gpios", "a latched bus is not supported, so list every line in data-gpios" },
	{ "aux-gpios", "hold these pins with a gpio-hog" },
	/* gpiolib's old spelling, which those drivers take. */
	{ "te-gpio", "rename it te-gpios" },
	{ "led-gpio", "move the pin to a gpio-backlight node, and name that in backlight" },
};

static bool has(struct device *dev, const char *name)
{
	return device_property_present(dev, name);
}

/* Like fbtft, take a property that is no number for 0. */
static bool has_number(struct device *dev, const char *name, u32 *value)
{
	*value = 0;
	device_property_read_u32(dev, name, value);

	return has(dev, name);
}

static void explain_picture(struct device *dev)
{
	u32 value;

	if (has_number(dev, "rotate", &value))
		ignore(dev, "rotate", FBTFT, "use rotation = <%u>, which counts the other way",
		       (360 - value % 360) % 360);
	if (has_number(dev, "width", &value))
		ignore(dev, "width", FBTFT, "use hactive = <%u> in a panel-timing", value);
	if (has_number(dev, "height", &value))
		ignore(dev, "height", FBTFT, "use vactive = <%u> in a panel-timing", value);
	if (has_number(dev, "bpp", &value))
		ignore(dev, "bpp", FBTFT, "use format = \"%s\"",
		       value > 16 ? "r6x2g6x2b6x2" : "r5g6b5");
}

static void explain_bus(struct device *dev, bool on_spi)
{
	static const char *const strobes[] = { "cs-gpios", "rd-gpios", "wr-gpios" };
	u32 value;

	if (has_number(dev, "buswidth", &value)) {
		if (on_spi)
			ignore(dev, "buswidth", FBTFT, "%u bits on SPI is a node %s dc-gpios",
			       value, value == 9 ? "without" : "with");
		else
			ignore(dev, "buswidth", FBTFT, "list %u lines in data-gpios", value);
	}
	if (has_number(dev, "regwidth", &value))
		ignore(dev, "regwidth", FBTFT, "%s",
		       value > 8 ? "on SPI, use bus-width = <16>" : "remove it");
	if (has_number(dev, "startbyte", &value))
		ignore(dev, "startbyte", FBTFT, "%s",
		       value ? "SPI with a start byte is not supported" : "remove it");

	if (!on_spi)
		return;

	/* On SPI the property's presence chooses the bus, so only its full name counts. */
	if (has(dev, "dc-gpio"))
		ignore(dev, "dc-gpio", FBTFT, "rename it dc-gpios");
	for (size_t i = 0; i < ARRAY_SIZE(strobes); i++) {
		if (has(dev, strobes[i]))
			ignore(dev, strobes[i], FBTFT,
			       "on SPI, list a chip select in the SPI controller's cs-gpios, and tie RD and WR high");
	}
}

/* In an fbtft node, backlight = <1> is a switch. As a phandle it would be waited for forever. */
bool tftdrm_backlight_is_foreign(struct device *dev)
{
	struct device_node *target;
	bool is_backlight;
	u32 value;

	if (!has(dev, "buswidth") || !has_number(dev, "backlight", &value) || value > 1)
		return false;

	target = of_find_node_by_phandle(value);
	is_backlight = target && strstr(target->name, "backlight");
	of_node_put(target);

	return !is_backlight;
}

static bool is_ours(struct device *dev, const char *compatible)
{
	const struct of_device_id *id = dev->driver->of_match_table;

	while (*id->compatible && strcmp(id->compatible, compatible))
		id++;

	return *id->compatible;
}

/* The file is not looked for: Debian's kernels log errors for one that is missing. */
static void explain_file_name(struct device *dev)
{
	const char *first;

	if (has(dev, "firmware-name") || device_property_read_string(dev, "compatible", &first) ||
	    is_ours(dev, first))
		return;

	ignore(dev, "compatible as a file's name", MIPI_DBI,
	       "use firmware-name = \"%s.bin\", or if there is no such file, drop \"%s\"",
	       first, first);
}

static void explain_clock(struct device *dev)
{
	u32 rate_hz = tftdrm_stated_rate_hz(dev);

	if (rate_hz)
		ignore(dev, "clock-frequency", MIPI_DBI,
		       "set it to 0, or for its %u refreshes a second, give an ST7789V refresh-rate-hz",
		       rate_hz);
}

/* Call once for a device, when its probe has ended for good. */
void tftdrm_explain_foreign(struct device *dev, const struct tftdrm_chip *chip, bool on_spi)
{
	explain_picture(dev);
	explain_bus(dev, on_spi);
	for (size_t i = 0; i < ARRAY_SIZE(fbtft_properties); i++) {
		if (has(dev, fbtft_properties[i].name))
			ignore(dev, fbtft_properties[i].name, FBTFT, "%s",
			       fbtft_properties[i].remedy);
	}
	if (tftdrm_backlight_is_foreign(dev))
		ignore(dev, "backlight as a switch", FBTFT, "name a gpio-backlight node in it");

	/* The generic panel takes the clock, and refuses a node without a file. */
	if (chip->generic)
		return;

	explain_file_name(dev);
	if (!chip->own_timing)
		explain_clock(dev);
}
