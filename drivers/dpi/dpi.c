// SPDX-License-Identifier: GPL-2.0-only
/* Describe an RGB module to the display controller: modes, bus, size and orientation. */

#include <linux/backlight.h>
#include <linux/delay.h>
#include <linux/export.h>
#include <linux/math64.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include <drm/drm_device.h>
#include <drm/drm_modes.h>

#include "dpi/dpi.h"

static struct tftdrm_dpi *to_dpi(struct drm_panel *panel)
{
	return container_of(panel, struct tftdrm_dpi, panel);
}

/* Display controllers look only at a panel's first bus format, so the board must choose. */
static int read_bus_format(struct tftdrm_dpi *dpi)
{
	struct device *dev = dpi->panel.dev;

	dpi->bus_format = MEDIA_BUS_FMT_RGB666_1X18;
	device_property_read_u32(dev, "bus-format", &dpi->bus_format);

	switch (dpi->bus_format) {
	case MEDIA_BUS_FMT_RGB666_1X18:
	case MEDIA_BUS_FMT_BGR666_1X18:
	case MEDIA_BUS_FMT_RGB666_1X24_CPADHI:
	case MEDIA_BUS_FMT_BGR666_1X24_CPADHI:
	case MEDIA_BUS_FMT_RGB888_1X24:		/* the top six bits of each colour */
		return 0;
	case MEDIA_BUS_FMT_RGB565_1X16:
	case MEDIA_BUS_FMT_RGB565_1X24_CPADHI:
		dpi->rgb565 = true;
		if (dpi->desc->takes_rgb565)
			return 0;
	}

	return dev_err_probe(dev, -EINVAL,
			     "bus-format is 0x%x; the %s takes 0x1009 or 0x1015 (RGB666, plain or cpadhi), 0x1023 or 0x1024 (BGR666), %s0x100a (RGB888)\n",
			     dpi->bus_format, dpi->desc->name,
			     dpi->desc->takes_rgb565 ? "0x1017 or 0x1022 (RGB565), or " : "or ");
}

static int read_orientation(struct tftdrm_dpi *dpi)
{
	static const enum drm_panel_orientation quarter_turns[] = {
		DRM_MODE_PANEL_ORIENTATION_NORMAL,
		DRM_MODE_PANEL_ORIENTATION_RIGHT_UP,
		DRM_MODE_PANEL_ORIENTATION_BOTTOM_UP,
		DRM_MODE_PANEL_ORIENTATION_LEFT_UP,
	};
	u32 rotation;

	dpi->orientation = DRM_MODE_PANEL_ORIENTATION_UNKNOWN;
	if (device_property_read_u32(dpi->panel.dev, "rotation", &rotation))
		return 0;

	if (rotation % 90 || rotation / 90 >= ARRAY_SIZE(quarter_turns))
		return dev_err_probe(dpi->panel.dev, -EINVAL,
				     "rotation is %u; use 0, 90, 180 or 270\n", rotation);

	dpi->orientation = quarter_turns[rotation / 90];

	return 0;
}

int tftdrm_dpi_check(struct tftdrm_dpi *dpi, const struct tftdrm_timing_limit *limits, size_t count)
{
	return tftdrm_check_timing(dpi->panel.dev, dpi->desc->name, limits, count);
}
EXPORT_SYMBOL_GPL(tftdrm_dpi_check);

static int check_size(struct tftdrm_dpi *dpi, const struct videomode *vm)
{
	const struct videomode *native = dpi->desc->modes;
	const struct tftdrm_timing_limit limits[] = {
		{ "hactive", vm->hactive, native->hactive, native->hactive },
		{ "vactive", vm->vactive, native->vactive, native->vactive },
	};

	return tftdrm_dpi_check(dpi, limits, ARRAY_SIZE(limits));
}

/* Whether the SoC makes the mode's clock to within 1%, of cycles that the module takes. */
static bool clock_fits(const struct tftdrm_dpi_desc *desc, const struct videomode *vm)
{
	struct tftdrm_pixel_clock clock = tftdrm_soc_pixel_clock(vm->pixelclock);

	return abs((s32)(clock.hz - vm->pixelclock)) <= vm->pixelclock / 100 &&
	       clock.shortest_ps >= desc->shortest_cycle_ps &&
	       clock.longest_ps <= desc->longest_cycle_ps;
}

static const struct videomode *default_mode(const struct tftdrm_dpi_desc *desc)
{
	for (unsigned int i = 0; i < desc->num_modes; i++)
		if (clock_fits(desc, &desc->modes[i]))
			return &desc->modes[i];

	return desc->modes;
}

static void warn_of_clock(struct tftdrm_dpi *dpi)
{
	struct tftdrm_pixel_clock clock = tftdrm_soc_pixel_clock(dpi->mode.pixelclock);
	const struct videomode *good = default_mode(dpi->desc);

	dev_warn(dpi->panel.dev,
		 "panel-timing: this Raspberry Pi makes clock-frequency %lu of cycles from %u to %u ns, which do not suit the %s; use clock-frequency=%lu,hfp=%u,hsync=%u,hbp=%u,vfp=%u,vsync=%u,vbp=%u\n",
		 dpi->mode.pixelclock, clock.shortest_ps / 1000,
		 DIV_ROUND_UP(clock.longest_ps, 1000), dpi->desc->name,
		 good->pixelclock, good->hfront_porch, good->hsync_len, good->hback_porch,
		 good->vfront_porch, good->vsync_len, good->vback_porch);
}

/* Sets &tftdrm_dpi.mode and &tftdrm_dpi.custom_mode. */
static int read_timing(struct tftdrm_dpi *dpi)
{
	struct videomode *vm = &dpi->mode;
	int ret;

	*vm = *default_mode(dpi->desc);
	ret = tftdrm_read_videomode(dpi->panel.dev, dpi->desc->name, vm);
	if (ret <= 0)
		return ret;

	dpi->custom_mode = true;

	ret = check_size(dpi, vm);
	if (ret)
		return ret;

	ret = dpi->desc->check_timing(dpi, vm);
	if (!ret && !clock_fits(dpi->desc, vm))
		warn_of_clock(dpi);

	return ret;
}

/* A module's preferred mode is its slowest, so this is enough whichever one is in use. */
void tftdrm_dpi_wait_frames(const struct tftdrm_dpi *dpi, unsigned int frames)
{
	const struct videomode *vm = &dpi->mode;
	u64 clocks = (u64)frames * tftdrm_htotal(vm) * tftdrm_vtotal(vm);

	msleep(DIV_ROUND_UP_ULL(clocks * MSEC_PER_SEC, vm->pixelclock));
}
EXPORT_SYMBOL_GPL(tftdrm_dpi_wait_frames);

/* Reads the properties that all RGB modules have, and leaves the backlight off. */
int tftdrm_dpi_init(struct tftdrm_dpi *dpi, const struct tftdrm_dpi_desc *desc)
{
	struct device *dev = dpi->panel.dev;
	int ret;

	mutex_init(&dpi->lock);
	dpi->desc = desc;
	dpi->width_mm = desc->width_mm;
	dpi->height_mm = desc->height_mm;
	device_property_read_u32(dev, "width-mm", &dpi->width_mm);
	device_property_read_u32(dev, "height-mm", &dpi->height_mm);

	ret = drm_panel_of_backlight(&dpi->panel);
	if (ret)
		return dev_err_probe(dev, ret, "cannot get the backlight\n");

	/* Most backlights come up lit. */
	backlight_disable(dpi->panel.backlight);

	ret = read_bus_format(dpi);
	if (ret)
		return ret;

	ret = read_orientation(dpi);
	if (ret)
		return ret;

	return read_timing(dpi);
}
EXPORT_SYMBOL_GPL(tftdrm_dpi_init);

/* Not every display controller switches its panel off when it unbinds or shuts down. */
static void switch_off(struct device *dev, void *resource)
{
	struct drm_panel *panel = *(struct drm_panel **)resource;

	backlight_disable(panel->backlight);
	if (panel->funcs->disable)
		panel->funcs->disable(panel);
	panel->funcs->unprepare(panel);
}

/* NULL unless @dev has an RGB module that is on offer. */
static struct tftdrm_dpi *dpi_of(struct device *dev)
{
	struct drm_panel **panel = devres_find(dev, switch_off, NULL, NULL);

	return panel ? to_dpi(*panel) : NULL;
}

static ssize_t panel_fault_show(struct device *dev, struct device_attribute *attribute, char *buf)
{
	struct tftdrm_dpi *dpi = dpi_of(dev);

	return dpi ? tftdrm_fault_emit(buf, READ_ONCE(dpi->fault)) : -ENODEV;
}
static DEVICE_ATTR_RO(panel_fault);

static struct attribute *panel_attrs[] = {
	&dev_attr_panel_fault.attr,
	NULL
};

static const struct attribute_group panel_group = {
	.attrs = panel_attrs,
};

/*
 * With this link the controller suspends and shuts down while the panel's bus and
 * supplies still work. It is refused if the panel in turn depends on the controller.
 */
static void link_controller(struct tftdrm_dpi *dpi, struct device *controller)
{
	mutex_lock(&dpi->lock);
	if (!dpi->controller && device_link_add(controller, dpi->panel.dev, DL_FLAG_STATELESS))
		dpi->controller = get_device(controller);
	if (!dpi->controller)
		dev_warn_once(dpi->panel.dev, "cannot link to %s; unbind that before this panel\n",
			      dev_name(controller));
	mutex_unlock(&dpi->lock);
}

/* A panel is told its controller only when asked for its modes. Until then the port must do. */
static void link_remote_port(struct tftdrm_dpi *dpi)
{
	struct fwnode_handle *endpoint, *remote;
	struct device *controller;

	endpoint = fwnode_graph_get_next_endpoint(dev_fwnode(dpi->panel.dev), NULL);
	remote = fwnode_graph_get_remote_port_parent(endpoint);
	controller = remote ? bus_find_device_by_fwnode(&platform_bus_type, remote) : NULL;
	if (controller)
		link_controller(dpi, controller);

	put_device(controller);
	fwnode_handle_put(remote);
	fwnode_handle_put(endpoint);
}

/*
 * A display controller keeps a bare pointer to its panel, so it must go first. A
 * managed link would see to that, but only from the moment at which it is made.
 * Nor can this be a managed action: the controller's panel bridge is a resource
 * of the panel's device, and would have been freed by then.
 */
void tftdrm_dpi_remove(struct device *dev)
{
	struct tftdrm_dpi *dpi = dpi_of(dev);

	if (!dpi)
		return;

	drm_panel_remove(&dpi->panel);
	link_remote_port(dpi);
	if (!dpi->controller)
		return;

	device_release_driver(dpi->controller);
	device_link_remove(dpi->controller, dev);
	put_device(dpi->controller);
}
EXPORT_SYMBOL_GPL(tftdrm_dpi_remove);

/*
 * Offer the panel to its display controller, as the last step of a probe. Its
 * disable() and unprepare() must do nothing if it is off already.
 */
int devm_tftdrm_dpi_add(struct tftdrm_dpi *dpi)
{
	int ret = devm_device_add_group(dpi->panel.dev, &panel_group);
	struct drm_panel **resource;

	if (ret)
		return ret;

	resource = devres_alloc(switch_off, sizeof(*resource), GFP_KERNEL);
	if (!resource)
		return -ENOMEM;

	*resource = &dpi->panel;
	devres_add(dpi->panel.dev, resource);
	drm_panel_add(&dpi->panel);

	return 0;
}
EXPORT_SYMBOL_GPL(devm_tftdrm_dpi_add);

/* A shutdown releases no managed resources by itself. */
void tftdrm_dpi_shutdown(struct device *dev)
{
	devres_release(dev, switch_off, NULL, NULL);
}
EXPORT_SYMBOL_GPL(tftdrm_dpi_shutdown);

/* Some display controllers never ask for it, and by now it is too late to add the property. */
static void check_orientation(struct tftdrm_dpi *dpi, struct drm_connector *connector)
{
	if (connector->display_info.panel_orientation == DRM_MODE_PANEL_ORIENTATION_UNKNOWN &&
	    dpi->orientation != DRM_MODE_PANEL_ORIENTATION_UNKNOWN &&
	    dpi->orientation != DRM_MODE_PANEL_ORIENTATION_NORMAL)
		dev_warn_once(dpi->panel.dev,
			      "the display controller's driver ignores rotation; boot with video=%s:panel_orientation=...\n",
			      connector->name);
}

static int add_mode(struct tftdrm_dpi *dpi, struct drm_connector *connector,
		    const struct videomode *vm, u8 type)
{
	struct drm_display_mode *mode = drm_mode_create(connector->dev);

	if (!mode)
		return 0;

	mode->clock = DIV_ROUND_CLOSEST(vm->pixelclock, 1000);
	mode->hdisplay = vm->hactive;
	mode->hsync_start = mode->hdisplay + vm->hfront_porch;
	mode->hsync_end = mode->hsync_start + vm->hsync_len;
	mode->htotal = tftdrm_htotal(vm);
	mode->vdisplay = vm->vactive;
	mode->vsync_start = mode->vdisplay + vm->vfront_porch;
	mode->vsync_end = mode->vsync_start + vm->vsync_len;
	mode->vtotal = tftdrm_vtotal(vm);
	mode->width_mm = dpi->width_mm;
	mode->height_mm = dpi->height_mm;
	mode->type = type;

	/* vc4 leaves out a sync that has neither flag. */
	mode->flags |= vm->flags & DISPLAY_FLAGS_HSYNC_HIGH ? DRM_MODE_FLAG_PHSYNC :
							      DRM_MODE_FLAG_NHSYNC;
	mode->flags |= vm->flags & DISPLAY_FLAGS_VSYNC_HIGH ? DRM_MODE_FLAG_PVSYNC :
							      DRM_MODE_FLAG_NVSYNC;

	drm_mode_set_name(mode);
	drm_mode_probed_add(connector, mode);

	return 1;
}

static u32 bus_flags(const struct videomode *vm)
{
	u32 de = vm->flags & DISPLAY_FLAGS_DE_HIGH ? DRM_BUS_FLAG_DE_HIGH : DRM_BUS_FLAG_DE_LOW;

	if (vm->flags & DISPLAY_FLAGS_PIXDATA_POSEDGE)
		return de | DRM_BUS_FLAG_PIXDATA_DRIVE_POSEDGE | DRM_BUS_FLAG_SYNC_DRIVE_POSEDGE;

	return de | DRM_BUS_FLAG_PIXDATA_DRIVE_NEGEDGE | DRM_BUS_FLAG_SYNC_DRIVE_NEGEDGE;
}

int tftdrm_dpi_get_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	struct drm_display_info *info = &connector->display_info;
	struct tftdrm_dpi *dpi = to_dpi(panel);
	const struct videomode *fast_mode = dpi->desc->fast_mode;
	int count;

	link_controller(dpi, connector->dev->dev);
	check_orientation(dpi, connector);

	if (drm_display_info_set_bus_formats(info, &dpi->bus_format, 1))
		return 0;

	info->bus_flags = bus_flags(&dpi->mode);
	info->bpc = 6;
	info->width_mm = dpi->width_mm;
	info->height_mm = dpi->height_mm;

	count = add_mode(dpi, connector, &dpi->mode,
			 DRM_MODE_TYPE_DRIVER | DRM_MODE_TYPE_PREFERRED);
	if (fast_mode && !dpi->custom_mode && clock_fits(dpi->desc, fast_mode))
		count += add_mode(dpi, connector, fast_mode, DRM_MODE_TYPE_DRIVER);

	return count;
}
EXPORT_SYMBOL_GPL(tftdrm_dpi_get_modes);

enum drm_panel_orientation tftdrm_dpi_get_orientation(struct drm_panel *panel)
{
	return to_dpi(panel)->orientation;
}
EXPORT_SYMBOL_GPL(tftdrm_dpi_get_orientation);
