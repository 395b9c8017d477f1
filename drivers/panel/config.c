// SPDX-License-Identifier: GPL-2.0-only
/* Describe a panel from its module's table and its device-tree node. */

#include <linux/backlight.h>
#include <linux/device.h>
#include <linux/property.h>

#include <video/mipi_display.h>

#include "panel/config.h"
#include "panel/firmware.h"
#include "panel/foreign.h"
#include "panel/format.h"
#include "panel/videomode.h"

static int read_init_sequence(struct tftdrm_panel *panel)
{
	const u8 *madctl;
	int ret;

	panel->init = panel->desc->init;
	ret = devm_tftdrm_load_init_file(panel->dev, &panel->init);
	if (ret)
		return ret;

	madctl = tftdrm_sequence_find(panel->init, MIPI_DCS_SET_ADDRESS_MODE, 1);
	panel->madctl = madctl ? *madctl : 0;
	if (device_property_present(panel->dev, "swap-red-blue"))
		panel->madctl ^= TFTDRM_MADCTL_BGR;
	panel->invert = device_property_present(panel->dev, "invert-colors");

	return 0;
}

/* A size of 0 is the RAM's, if that is known. */
static int place_axis(struct tftdrm_panel *panel, char axis, u32 size, u32 offset, u32 ram_size,
		      int *start, int *end)
{
	const struct tftdrm_chip *chip = panel->desc->chip;

	if (!size && !chip->generic)
		size = ram_size;
	if (!size || size > ram_size || offset > ram_size - size)
		return dev_err_probe(panel->dev, -EINVAL,
				     "panel-timing: %cactive %u at %cback-porch %u does not fit the %s's %s; together they must be 1 to %u\n",
				     axis, size, axis, offset, chip->name,
				     chip->generic ? "largest size" : "RAM", ram_size);

	*start = offset;
	*end = offset + size;

	return 0;
}

/* As for panel-mipi-dbi, the back porches are offsets, along the address mode's axes. */
static int read_area(struct tftdrm_panel *panel)
{
	const struct tftdrm_panel_desc *desc = panel->desc;
	u32 ram_width = desc->chip->ram_width, ram_height = desc->chip->ram_height;
	struct drm_rect *area = &panel->area;
	struct videomode vm;
	int ret;

	panel->ram_height = ram_height;
	panel->width_mm = desc->width_mm;
	panel->height_mm = desc->height_mm;
	area->x2 = desc->width ?: ram_width;
	area->y2 = desc->height ?: ram_height;
	if (panel->madctl & TFTDRM_MADCTL_MV) {
		swap(ram_width, ram_height);
		swap(area->x2, area->y2);
		swap(panel->width_mm, panel->height_mm);
	}

	device_property_read_u32(panel->dev, "width-mm", &panel->width_mm);
	device_property_read_u32(panel->dev, "height-mm", &panel->height_mm);

	if (desc->chip->own_timing)
		return 0;

	if (!tftdrm_read_glass_timing(panel->dev, &vm)) {
		if (!desc->chip->generic)
			return 0;
		return dev_err_probe(panel->dev, -EINVAL,
				     "panel-timing is missing; give the glass's size as its hactive and vactive\n");
	}

	ret = place_axis(panel, 'h', vm.hactive, vm.hback_porch, ram_width, &area->x1, &area->x2);
	if (ret)
		return ret;

	return place_axis(panel, 'v', vm.vactive, vm.vback_porch, ram_height, &area->y1, &area->y2);
}

static int read_rotation(struct tftdrm_panel *panel)
{
	u32 degrees = 0;

	device_property_read_u32(panel->dev, "rotation", &degrees);
	if (degrees % 90 || degrees > 270)
		return dev_err_probe(panel->dev, -EINVAL, "rotation is %u; use 0, 90, 180 or 270\n",
				     degrees);

	panel->rotation = tftdrm_rotation_from_degrees(degrees);
	if (device_property_present(panel->dev, "flip-horizontal"))
		panel->rotation = tftdrm_rotation_reflect(panel->rotation, DRM_MODE_REFLECT_X);
	if (device_property_present(panel->dev, "flip-vertical"))
		panel->rotation = tftdrm_rotation_reflect(panel->rotation, DRM_MODE_REFLECT_Y);

	return 0;
}

static int read_scaled_size(struct tftdrm_panel *panel)
{
	struct drm_rect screen = tftdrm_panel_upright(panel);
	u32 max_width = TFTDRM_MAX_SCALE * screen.x2, max_height = TFTDRM_MAX_SCALE * screen.y2;
	u32 width = 0, height = 0;

	device_property_read_u32(panel->dev, "scaled-width", &width);
	device_property_read_u32(panel->dev, "scaled-height", &height);
	if (!width != !height || width > max_width || height > max_height)
		return dev_err_probe(panel->dev, -EINVAL,
				     "scaled-width and scaled-height are %ux%u; give both, and at most %ux%u\n",
				     width, height, max_width, max_height);

	if (width != screen.x2 || height != screen.y2) {
		panel->scaled_width = width;
		panel->scaled_height = height;
	}

	return 0;
}

/*
 * To follow the scan, rows must be written in the glass's own order. Where an
 * init file has the controller exchange or reverse them, do that in software.
 */
static void write_in_scan_order(struct tftdrm_panel *panel)
{
	struct drm_rect *area = &panel->area;

	if (panel->madctl & TFTDRM_MADCTL_MV) {
		panel->rotation = tftdrm_rotation_transpose(panel->rotation);
		swap(area->x1, area->y1);
		swap(area->x2, area->y2);
		swap(panel->width_mm, panel->height_mm);
	}

	/* Reversed rows count from the RAM's far end. If that is unknown, reverse the scan too. */
	if (panel->madctl & TFTDRM_MADCTL_MY && panel->ram_height_guessed) {
		panel->madctl = (panel->madctl & ~TFTDRM_MADCTL_MV) | TFTDRM_MADCTL_ML;
		return;
	}

	if (panel->madctl & TFTDRM_MADCTL_MY) {
		int top = panel->ram_height - area->y2;

		panel->rotation = tftdrm_rotation_reflect(panel->rotation, DRM_MODE_REFLECT_Y);
		area->y2 = panel->ram_height - area->y1;
		area->y1 = top;
	}

	panel->madctl &= ~(TFTDRM_MADCTL_MV | TFTDRM_MADCTL_MY | TFTDRM_MADCTL_ML);
}

/* ram-height asks for the hardware scroll, which needs the frame's rows to be the glass's. */
static bool turns_to_scroll(const struct tftdrm_panel *panel)
{
	return panel->desc->chip->generic && !panel->ram_height_guessed;
}

/* A sequence that scrolls, or shows only a part of the RAM, owns those modes. */
static bool can_scroll(const struct tftdrm_panel *panel)
{
	return !panel->ram_height_guessed && !panel->axes_turned &&
	       !device_property_present(panel->dev, "no-hardware-scroll") &&
	       !(panel->madctl & (TFTDRM_MADCTL_MV | TFTDRM_MADCTL_MY | TFTDRM_MADCTL_ML)) &&
	       !tftdrm_sequence_find(panel->init, MIPI_DCS_SET_SCROLL_START, 0) &&
	       !tftdrm_sequence_find(panel->init, MIPI_DCS_ENTER_PARTIAL_MODE, 0);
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

/* Nothing is sent, and the panel is left in reset and dark. */
int tftdrm_panel_init(struct tftdrm_panel *panel, struct tftdrm_bus *bus,
		      const struct tftdrm_panel_desc *desc)
{
	struct device *dev = bus->dev;
	int ret;

	panel->dev = dev;
	panel->desc = desc;
	panel->scan_sync = follows_scanline(bus);
	panel->has_te = panel->scan_sync || device_property_present(dev, "te-gpios");
	panel->interlace = device_property_present(dev, "interlace");
	panel->dither = device_property_present(dev, "dither");
	bus->dbi.read_commands = desc->chip->read_commands;

	panel->backlight = tftdrm_backlight_is_foreign(dev) ? NULL : devm_of_find_backlight(dev);
	if (IS_ERR(panel->backlight))
		return dev_err_probe(dev, PTR_ERR(panel->backlight), "cannot get the backlight\n");

	/* Most backlights come up lit, and the RAM holds nothing yet. */
	backlight_disable(panel->backlight);

	ret = tftdrm_controller_init(&panel->ctrl, bus);
	if (ret)
		return ret;

	ret = read_init_sequence(panel);
	if (ret)
		return ret;

	ret = tftdrm_choose_format(panel);
	if (ret)
		return ret;

	ret = read_area(panel);
	if (ret)
		return ret;

	ret = read_rotation(panel);
	if (ret)
		return ret;

	ret = desc->chip->configure(panel);
	if (ret)
		return ret;

	if (panel->has_te && panel->axes_turned)
		dev_warn(dev,
			 "the init file turns the axes through C0h, so the picture may tear; clear its bits 6 and 1, and use rotation\n");
	else if (panel->has_te || turns_to_scroll(panel))
		write_in_scan_order(panel);
	panel->can_scroll = can_scroll(panel);

	return read_scaled_size(panel);
}
