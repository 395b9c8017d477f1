// SPDX-License-Identifier: GPL-2.0-only
/* Check that module, bus and wire format go together, and choose a format if none is named. */

#include <linux/device.h>
#include <linux/property.h>

#include <video/mipi_display.h>

#include "panel/panel.h"

#define COLMOD_DBI_MASK		0x07

#define UNPADDED_BUSES		(BIT(TFTDRM_8080_9) | BIT(TFTDRM_8080_18))
#define PADDED_BUSES		(TFTDRM_ALL_BUSES & ~UNPADDED_BUSES)
#define SPI_BUSES		(BIT(TFTDRM_SPI_3LINE) | BIT(TFTDRM_SPI_4LINE))

struct wire_format {
	const char *name;
	enum tftdrm_depth depth;
	u8 colmod;
	u8 buses;
	bool blue_first;
};

static const struct wire_format formats[] = {
	{ "r5g6b5", TFTDRM_RGB565, 0x55, TFTDRM_ALL_BUSES },
	{ "r6x2g6x2b6x2", TFTDRM_RGB666, 0x66, PADDED_BUSES },
	{ "r6g6b6", TFTDRM_RGB666, 0x66, UNPADDED_BUSES },
	{ "r8g8b8", TFTDRM_RGB888, 0x77, PADDED_BUSES },
	{ "r4g4b4", TFTDRM_RGB444, 0x53, TFTDRM_ALL_BUSES & ~BIT(TFTDRM_8080_9) },
	{ "x2r1g1b1r1g1b1", TFTDRM_RGB111, 0x61, SPI_BUSES },
	{ "b5g6r5", TFTDRM_RGB565, 0x55, TFTDRM_ALL_BUSES, true },
	{ "b6x2g6x2r6x2", TFTDRM_RGB666, 0x66, PADDED_BUSES, true },
	{ }
};

#define LIST_SIZE 96

static void append(char list[LIST_SIZE], const char *item)
{
	if (*list)
		strlcat(list, ", ", LIST_SIZE);
	strlcat(list, item, LIST_SIZE);
}

static int check_bus(const struct tftdrm_panel_desc *desc, struct tftdrm_bus *bus)
{
	const char *property = "data-gpios";
	char offered[LIST_SIZE] = "";

	if (desc->buses & BIT(bus->type))
		return 0;

	for (int type = 0; type < TFTDRM_NR_BUS_TYPES; type++) {
		if (desc->buses & BIT(type))
			append(offered, tftdrm_bus_name(type));
	}

	if (BIT(bus->type) & SPI_BUSES)
		property = "dc-gpios";
	else if (!device_property_present(bus->dev, property))
		property = "bus-width";

	return dev_err_probe(bus->dev, -EINVAL, "%s means %s, which the %s lacks; it offers %s\n",
			     property, tftdrm_bus_name(bus->type), desc->name, offered);
}

static bool fits_bus(const struct tftdrm_config *config, const struct wire_format *format)
{
	return format->buses & BIT(config->bus->type);
}

static bool possible(const struct tftdrm_config *config, const struct wire_format *format)
{
	return fits_bus(config, format) &&
	       config->desc->chip->depths[config->bus->type] & BIT(format->depth);
}

static int refuse(const struct tftdrm_config *config, const char *what, const char *which)
{
	char offered[LIST_SIZE] = "";

	for (const struct wire_format *format = formats; format->name; format++) {
		if (possible(config, format) && !format->blue_first)
			append(offered, format->name);
	}

	return dev_err_probe(config->dev, -EINVAL, "%s %s does not work for the %s on %s; use %s\n",
			     what, which, config->desc->name,
			     tftdrm_bus_name(config->bus->type), offered);
}

/* The fastest format of 16 bits or more; of two as fast, the deeper. */
static const struct wire_format *default_format(const struct tftdrm_config *config)
{
	const struct tftdrm_bus *bus = config->bus;
	const struct wire_format *best = NULL;

	for (const struct wire_format *format = formats; format->name; format++) {
		if (!possible(config, format) || format->depth < TFTDRM_RGB565 ||
		    format->blue_first)
			continue;
		if (!best || tftdrm_bus_words_per_pair(bus, format->depth) <=
			     tftdrm_bus_words_per_pair(bus, best->depth))
			best = format;
	}

	return best;
}

static const struct wire_format *find_by_name(const struct tftdrm_config *config, const char *name)
{
	for (const struct wire_format *format = formats; format->name; format++) {
		if (fits_bus(config, format) && !strcmp(format->name, name))
			return format;
	}

	return NULL;
}

static const struct wire_format *find_by_colmod(const struct tftdrm_config *config, u8 colmod)
{
	for (const struct wire_format *format = formats; format->name; format++) {
		if (fits_bus(config, format) && !((format->colmod ^ colmod) & COLMOD_DBI_MASK))
			return format;
	}

	return NULL;
}

/* RGB666 with its padding and RGB888 look alike on the wire. */
static bool agrees(const struct wire_format *named, const struct wire_format *in_file)
{
	return named->depth == in_file->depth ||
	       (named->depth == TFTDRM_RGB666 && in_file->depth == TFTDRM_RGB888);
}

/* The file is obeyed even against the datasheet: other chips are sold under these names. */
static const struct wire_format *format_in_file(const struct tftdrm_config *config, u8 colmod,
						const struct wire_format *named)
{
	const struct wire_format *format = find_by_colmod(config, colmod);
	char value[4];

	snprintf(value, sizeof(value), "%02x", colmod);
	if (!format)
		return ERR_PTR(refuse(config, "firmware-name: the format of 3Ah =", value));
	if (named && !agrees(named, format))
		return ERR_PTR(dev_err_probe(config->dev, -EINVAL,
					     "format %s disagrees with 3Ah = %s in the init file; use %s, or drop format\n",
					     named->name, value, format->name));

	if (!possible(config, format))
		dev_warn(config->dev,
			 "firmware-name: obeying 3Ah = %s, though a true %s has no %s on %s; if there is no picture, use 3Ah = %02x\n",
			 value, config->desc->chip->name, format->name,
			 tftdrm_bus_name(config->bus->type), default_format(config)->colmod);

	return format;
}

/* Needs the init sequence and @config->madctl. */
int tftdrm_choose_format(struct tftdrm_config *config)
{
	const u8 *colmod = tftdrm_sequence_find(config->init, MIPI_DCS_SET_PIXEL_FORMAT, 1);
	const struct wire_format *named = NULL, *format;
	const char *name;
	int ret;

	ret = check_bus(config->desc, config->bus);
	if (ret)
		return ret;

	/* The command is reserved on a chip with its own timing, yet sample code sends it. */
	if (config->desc->chip->own_timing)
		colmod = NULL;

	if (!device_property_read_string(config->dev, "format", &name)) {
		named = find_by_name(config, name);
		if (!named || (!colmod && !possible(config, named)))
			return refuse(config, "format", name);
	}

	format = colmod ? format_in_file(config, *colmod, named) : named ?: default_format(config);
	if (IS_ERR(format))
		return PTR_ERR(format);

	config->depth = format->depth;
	config->colmod = colmod ? *colmod : format->colmod;
	config->pair_words = tftdrm_bus_words_per_pair(config->bus, format->depth);
	tftdrm_bus_set_depth(config->bus, format->depth);
	if (named && named->blue_first)
		config->madctl ^= TFTDRM_MADCTL_BGR;

	return 0;
}
