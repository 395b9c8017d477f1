// SPDX-License-Identifier: GPL-2.0-only
/* Describe a panel from its module's table and its device-tree node. */

#include <linux/device.h>
#include <linux/export.h>
#include <linux/firmware.h>
#include <linux/property.h>
#include <linux/slab.h>

#include <video/mipi_display.h>

#include "panel/panel.h"

static int refuse_file(struct device *dev, int error, const char *name, const char *fault)
{
	return dev_err_probe(dev, error, "firmware-name: init file %s %s\n", name, fault);
}

static const char *request_fault(int error)
{
	switch (error) {
	case -EFBIG:
		return "is too large; the limit is 64 KiB";
	case -EINVAL:
		return "is empty or not a plain file; make it again with tftdrm-overlay compile";
	case -ENOENT:
		return "is missing; put it in /lib/firmware";
	default:
		return "cannot be read; check it in /lib/firmware";
	}
}

static int keep_commands(struct device *dev, const char *name, const struct firmware *file,
			 struct tftdrm_sequence *init)
{
	struct tftdrm_sequence commands;
	const char *fault;

	fault = tftdrm_initfile_parse(file->data, file->size, &commands);
	if (fault)
		return refuse_file(dev, -EINVAL, name, fault);

	commands.bytes = devm_kmemdup(dev, commands.bytes, commands.len, GFP_KERNEL);
	if (!commands.bytes)
		return -ENOMEM;

	*init = commands;

	return 0;
}

/* Replaces @init with the file's commands. Without firmware-name, @init stays as it is. */
int devm_tftdrm_load_init_file(struct device *dev, struct tftdrm_sequence *init)
{
	const struct firmware *file;
	const char *name;
	u8 *buffer;
	int ret;

	if (device_property_read_string(dev, "firmware-name", &name))
		return 0;

	/* Reading into a buffer makes the loader refuse a large file without reading it. */
	buffer = kvmalloc(TFTDRM_INITFILE_MAX_SIZE, GFP_KERNEL);
	if (!buffer)
		return -ENOMEM;

	ret = request_firmware_into_buf(&file, name, dev, buffer, TFTDRM_INITFILE_MAX_SIZE);
	if (ret) {
		kvfree(buffer);
		return refuse_file(dev, ret, name, request_fault(ret));
	}

	ret = keep_commands(dev, name, file, init);
	release_firmware(file);
	kvfree(buffer);

	return ret;
}
EXPORT_SYMBOL_GPL(devm_tftdrm_load_init_file);

static int read_init_sequence(struct tftdrm_config *config)
{
	const u8 *madctl;
	int ret;

	config->init = config->desc->init;
	ret = devm_tftdrm_load_init_file(config->dev, &config->init);
	if (ret)
		return ret;

	madctl = tftdrm_sequence_find(config->init, MIPI_DCS_SET_ADDRESS_MODE, 1);
	config->madctl = madctl ? *madctl : 0;
	if (device_property_present(config->dev, "swap-red-blue"))
		config->madctl ^= TFTDRM_MADCTL_BGR;
	config->invert = device_property_present(config->dev, "invert-colors");

	return 0;
}

/* A size of 0 is the RAM's, if that is known. */
static int place_axis(struct tftdrm_config *config, char axis, u32 size, u32 offset, u32 ram_size,
		      int *start, int *end)
{
	const struct tftdrm_chip *chip = config->desc->chip;

	if (!size && !chip->generic)
		size = ram_size;
	if (!size || size > ram_size || offset > ram_size - size)
		return dev_err_probe(config->dev, -EINVAL,
				     "panel-timing: %cactive %u at %cback-porch %u does not fit the %s's %s; together they must be 1 to %u\n",
				     axis, size, axis, offset, chip->name,
				     chip->generic ? "largest size" : "RAM", ram_size);

	*start = offset;
	*end = offset + size;

	return 0;
}

/* As for panel-mipi-dbi, the back porches are offsets, along the address mode's axes. */
static int read_area(struct tftdrm_config *config)
{
	const struct tftdrm_panel_desc *desc = config->desc;
	u32 ram_width = desc->chip->ram_width, ram_height = desc->chip->ram_height;
	struct drm_rect *area = &config->area;
	struct videomode vm;
	int ret;

	config->ram_height = ram_height;
	config->width_mm = desc->width_mm;
	config->height_mm = desc->height_mm;
	area->x2 = desc->width ?: ram_width;
	area->y2 = desc->height ?: ram_height;
	if (config->madctl & TFTDRM_MADCTL_MV) {
		swap(ram_width, ram_height);
		swap(area->x2, area->y2);
		swap(config->width_mm, config->height_mm);
	}

	device_property_read_u32(config->dev, "width-mm", &config->width_mm);
	device_property_read_u32(config->dev, "height-mm", &config->height_mm);

	if (desc->chip->own_timing)
		return 0;

	if (!tftdrm_read_glass_timing(config->dev, &vm)) {
		if (!desc->chip->generic)
			return 0;
		return dev_err_probe(config->dev, -EINVAL,
				     "panel-timing is missing; give the screen's size as its hactive and vactive\n");
	}

	ret = place_axis(config, 'h', vm.hactive, vm.hback_porch, ram_width, &area->x1, &area->x2);
	if (ret)
		return ret;

	return place_axis(config, 'v', vm.vactive, vm.vback_porch, ram_height, &area->y1,
			  &area->y2);
}

static int read_rotation(struct tftdrm_config *config)
{
	u32 degrees = 0;

	device_property_read_u32(config->dev, "rotation", &degrees);
	if (degrees % 90 || degrees > 270)
		return dev_err_probe(config->dev, -EINVAL,
				     "rotation is %u; use 0, 90, 180 or 270\n", degrees);

	config->rotation = tftdrm_rotation_from_degrees(degrees);
	if (device_property_present(config->dev, "flip-horizontal"))
		config->rotation = tftdrm_rotation_reflect(config->rotation, DRM_MODE_REFLECT_X);
	if (device_property_present(config->dev, "flip-vertical"))
		config->rotation = tftdrm_rotation_reflect(config->rotation, DRM_MODE_REFLECT_Y);

	return 0;
}

static int read_scaled_size(struct tftdrm_config *config)
{
	struct drm_rect screen = tftdrm_panel_upright(config);
	u32 max_width = TFTDRM_MAX_SCALE * screen.x2, max_height = TFTDRM_MAX_SCALE * screen.y2;
	u32 width = 0, height = 0;

	device_property_read_u32(config->dev, "scaled-width", &width);
	device_property_read_u32(config->dev, "scaled-height", &height);
	if (!width != !height || width > max_width || height > max_height)
		return dev_err_probe(config->dev, -EINVAL,
				     "scaled-width and scaled-height are %ux%u; give both, and at most %ux%u\n",
				     width, height, max_width, max_height);

	if (width != screen.x2 || height != screen.y2) {
		config->scaled_width = width;
		config->scaled_height = height;
	}

	return 0;
}

/*
 * To follow the scan, rows must be written in the glass's own order. Where an
 * init file has the controller exchange or reverse them, do that in software.
 */
static void write_in_scan_order(struct tftdrm_config *config)
{
	struct drm_rect *area = &config->area;

	if (config->madctl & TFTDRM_MADCTL_MV) {
		config->rotation = tftdrm_rotation_transpose(config->rotation);
		swap(area->x1, area->y1);
		swap(area->x2, area->y2);
		swap(config->width_mm, config->height_mm);
	}

	/* Reversed rows count from the RAM's far end. If that is unknown, reverse the scan too. */
	if (config->madctl & TFTDRM_MADCTL_MY && config->ram_height_guessed) {
		config->madctl = (config->madctl & ~TFTDRM_MADCTL_MV) | TFTDRM_MADCTL_ML;
		return;
	}

	if (config->madctl & TFTDRM_MADCTL_MY) {
		int top = config->ram_height - area->y2;

		config->rotation = tftdrm_rotation_reflect(config->rotation, DRM_MODE_REFLECT_Y);
		area->y2 = config->ram_height - area->y1;
		area->y1 = top;
	}

	config->madctl &= ~(TFTDRM_MADCTL_MV | TFTDRM_MADCTL_MY | TFTDRM_MADCTL_ML);
}

/* ram-height asks for the hardware scroll, which needs the frame's rows to be the glass's. */
static bool turns_to_scroll(const struct tftdrm_config *config)
{
	return config->desc->chip->generic && !config->ram_height_guessed;
}

/* A sequence that scrolls, or shows only a part of the RAM, owns those modes. */
static bool can_scroll(const struct tftdrm_config *config)
{
	return !config->ram_height_guessed && !config->axes_turned &&
	       !device_property_present(config->dev, "no-hardware-scroll") &&
	       !(config->madctl & (TFTDRM_MADCTL_MV | TFTDRM_MADCTL_MY | TFTDRM_MADCTL_ML)) &&
	       !tftdrm_sequence_find(config->init, MIPI_DCS_SET_SCROLL_START, 0) &&
	       !tftdrm_sequence_find(config->init, MIPI_DCS_ENTER_PARTIAL_MODE, 0);
}

static bool follows_scanline(const struct tftdrm_bus *bus)
{
	if (!device_property_present(bus->dev, "scan-sync") ||
	    device_property_present(bus->dev, "te-gpios"))
		return false;

	if (!bus->readable)
		dev_warn(bus->dev,
			 "scan-sync needs a bus that reads, so the picture may tear; remove write-only and %s\n",
			 tftdrm_bus_is_spi(bus) ? "wire SDO, or set spi-3wire" : "wire RD");

	return bus->readable;
}

int tftdrm_config_read(struct tftdrm_config *config, struct tftdrm_bus *bus,
		       const struct tftdrm_panel_desc *desc)
{
	struct device *dev = bus->dev;
	int ret;

	config->dev = dev;
	config->desc = desc;
	config->bus = bus;
	config->scan_sync = follows_scanline(bus);
	config->has_te = config->scan_sync || device_property_present(dev, "te-gpios");
	config->interlace = device_property_present(dev, "interlace");
	config->dither = device_property_present(dev, "dither");
	config->keep_last_picture = device_property_present(dev, "keep-last-picture");
	bus->dbi.read_commands = desc->chip->read_commands;

	ret = read_init_sequence(config);
	if (ret)
		return ret;

	ret = tftdrm_choose_format(config);
	if (ret)
		return ret;

	ret = read_area(config);
	if (ret)
		return ret;

	ret = read_rotation(config);
	if (ret)
		return ret;

	ret = desc->chip->configure(config);
	if (ret)
		return ret;

	if (config->has_te && config->axes_turned)
		dev_warn(dev,
			 "the init file turns the axes through C0h, so the picture may tear; clear its bits 6 and 1, and use rotation\n");
	else if (config->has_te || turns_to_scroll(config))
		write_in_scan_order(config);
	config->can_scroll = can_scroll(config);

	return read_scaled_size(config);
}
