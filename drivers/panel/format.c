// SPDX-License-Identifier: GPL-2.0-only
/* Check that module, bus and wire format go together, and choose a format if none is named. */

#include <linux/device.h>
#include <linux/property.h>

#include <video/mipi_display.h>

#include "panel/format.h"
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

static bool fits_bus(const struct tftdrm_panel *panel, const struct wire_format *format)
{
	return format->buses & BIT(panel->ctrl.bus->type);
}

static bool possible(const struct tftdrm_panel *panel, const struct wire_format *format)
{
	return fits_bus(panel, format) &&
	       panel->desc->chip->depths[panel->ctrl.bus->type] & BIT(format->depth);
}

static int refuse(const struct tftdrm_panel *panel, const char *what, const char *which)
{
	char offered[LIST_SIZE] = "";

	for (const struct wire_format *format = formats; format->name; format++) {
		if (possible(panel, format) && !format->blue_first)
			append(offered, format->name);
	}

	return dev_err_probe(panel->dev, -EINVAL, "%s %s does not work for the %s on %s; use %s\n",
			     what, which, panel->desc->name,
			     tftdrm_bus_name(panel->ctrl.bus->type), offered);
}

/* The fastest format of 16 bits or more; of two as fast, the deeper. */
static const struct wire_format *default_format(const struct tftdrm_panel *panel)
{
	const struct tftdrm_bus *bus = panel->ctrl.bus;
	const struct wire_format *best = NULL;

	for (const struct wire_format *format = formats; format->name; format++) {
		if (!possible(panel, format) || format->depth < TFTDRM_RGB565 || format->blue_first)
			continue;
		if (!best || tftdrm_bus_words_per_pair(bus, format->depth) <=
			     tftdrm_bus_words_per_pair(bus, best->depth))
			best = format;
	}

	return best;
}

static const struct wire_format *find_by_name(const struct tftdrm_panel *panel, const char *name)
{
	for (const struct wire_format *format = formats; format->name; format++) {
		if (fits_bus(panel, format) && !strcmp(format->name, name))
			return format;
	}

	return NULL;
}

static const struct wire_format *find_by_colmod(const struct tftdrm_panel *panel, u8 colmod)
{
	for (const struct wire_format *format = formats; format->name; format++) {
		if (fits_bus(panel, format) && !((format->colmod ^ colmod) & COLMOD_DBI_MASK))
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
static const struct wire_format *format_in_file(const struct tftdrm_panel *panel, u8 colmod,
						const struct wire_format *named)
{
	const struct wire_format *format = find_by_colmod(panel, colmod);
	char value[4];

	snprintf(value, sizeof(value), "%02x", colmod);
	if (!format)
		return ERR_PTR(refuse(panel, "firmware-name: the format of 3Ah =", value));
	if (named && !agrees(named, format))
		return ERR_PTR(dev_err_probe(panel->dev, -EINVAL,
					     "format %s disagrees with 3Ah = %s in the init file; use %s, or drop format\n",
					     named->name, value, format->name));

	if (!possible(panel, format))
		dev_warn(panel->dev,
			 "firmware-name: obeying 3Ah = %s, though a true %s has no %s on %s; if there is no picture, use 3Ah = %02x\n",
			 value, panel->desc->chip->name, format->name,
			 tftdrm_bus_name(panel->ctrl.bus->type), default_format(panel)->colmod);

	return format;
}

/* Needs the init sequence and @panel->madctl. */
int tftdrm_choose_format(struct tftdrm_panel *panel)
{
	const u8 *colmod = tftdrm_sequence_find(panel->init, MIPI_DCS_SET_PIXEL_FORMAT, 1);
	const struct wire_format *named = NULL, *format;
	const char *name;
	int ret;

	ret = check_bus(panel->desc, panel->ctrl.bus);
	if (ret)
		return ret;

	/* The command is reserved on a chip with its own timing, yet sample code sends it. */
	if (panel->desc->chip->own_timing)
		colmod = NULL;

	if (!device_property_read_string(panel->dev, "format", &name)) {
		named = find_by_name(panel, name);
		if (!named || (!colmod && !possible(panel, named)))
			return refuse(panel, "format", name);
	}

	format = colmod ? format_in_file(panel, *colmod, named) : named ?: default_format(panel);
	if (IS_ERR(format))
		return PTR_ERR(format);

	panel->depth = format->depth;
	panel->colmod = colmod ? *colmod : format->colmod;
	panel->pair_words = tftdrm_bus_words_per_pair(panel->ctrl.bus, format->depth);
	tftdrm_bus_set_depth(panel->ctrl.bus, format->depth);
	if (named && named->blue_first)
		panel->madctl ^= TFTDRM_MADCTL_BGR;

	return 0;
}
