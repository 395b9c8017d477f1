// SPDX-License-Identifier: GPL-2.0-only
/*
 * For tests only: a display controller that makes no pixels.
 *
 * QEMU has one PL111 a machine, and that hides most of what a panel tells it.
 * Of these a board can have many. Like vc4, this one runs its pixel clock for
 * the shortest time that the DRM core allows, and clock-gpios shows when. Like
 * the panel bridge, it carries on after a callback has failed. Like many on
 * Linux 6.1, it does nothing at shutdown, and with ignores-orientation it does
 * not ask for that. With no-modes it does not ask for the modes, as on a kernel
 * without fbdev, and with modes-after-ms it waits that long first.
 *
 * In sysfs, beside the device:
 *   active  write 1 or 0 to switch the panel on or off
 *   panel   what the panel has said about itself, as JSON
 */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/platform_device.h>

#include <drm/drm_connector.h>
#include <drm/drm_drv.h>
#include <drm/drm_modes.h>
#include <drm/drm_panel.h>

struct host {
	struct drm_device drm;
	struct drm_connector connector;
	struct drm_panel *panel;
	struct gpio_desc *clock;
	bool active;
	bool active_at_suspend;
};

static void set_active(struct host *host, bool active)
{
	if (active == host->active)
		return;

	host->active = active;
	if (active) {
		drm_panel_prepare(host->panel);
		gpiod_set_value_cansleep(host->clock, 1);
		drm_panel_enable(host->panel);
	} else {
		drm_panel_disable(host->panel);
		gpiod_set_value_cansleep(host->clock, 0);
		drm_panel_unprepare(host->panel);
	}
}

static ssize_t active_store(struct device *dev, struct device_attribute *attr, const char *text,
			    size_t len)
{
	bool active;

	if (kstrtobool(text, &active))
		return -EINVAL;

	set_active(dev_get_drvdata(dev), active);

	return len;
}
static DEVICE_ATTR_WO(active);

static int show_mode(char *text, int at, const struct drm_display_mode *mode)
{
	return sysfs_emit_at(text, at,
			     "{\"khz\": %d, \"h\": [%d, %d, %d, %d], \"v\": [%d, %d, %d, %d], \"flags\": %u, \"preferred\": %d}",
			     mode->clock, mode->hdisplay, mode->hsync_start, mode->hsync_end,
			     mode->htotal, mode->vdisplay, mode->vsync_start, mode->vsync_end,
			     mode->vtotal, mode->flags, !!(mode->type & DRM_MODE_TYPE_PREFERRED));
}

static ssize_t panel_show(struct device *dev, struct device_attribute *attr, char *text)
{
	struct host *host = dev_get_drvdata(dev);
	const struct drm_display_info *info = &host->connector.display_info;
	const struct drm_display_mode *mode;
	const char *comma = "";
	int at;

	at = sysfs_emit(text,
			"{\"bus_format\": %u, \"bus_flags\": %u, \"bpc\": %u, \"mm\": [%u, %u], \"orientation\": %d, \"modes\": [",
			info->num_bus_formats == 1 ? info->bus_formats[0] : 0, info->bus_flags,
			info->bpc, info->width_mm, info->height_mm, info->panel_orientation);
	list_for_each_entry(mode, &host->connector.probed_modes, head) {
		at += sysfs_emit_at(text, at, "%s", comma);
		at += show_mode(text, at, mode);
		comma = ", ";
	}

	return at + sysfs_emit_at(text, at, "]}\n");
}
static DEVICE_ATTR_RO(panel);

static struct attribute *host_attrs[] = { &dev_attr_active.attr, &dev_attr_panel.attr, NULL };
ATTRIBUTE_GROUPS(host);

static const struct drm_driver host_drm_driver = {
	.driver_features = DRIVER_MODESET,
	.name = "test-dpi-host",
};

static const struct drm_connector_funcs connector_funcs = { };

static struct drm_panel *find_panel(struct device *dev)
{
	struct device_node *endpoint = of_graph_get_next_endpoint(dev->of_node, NULL);
	struct device_node *remote = of_graph_get_remote_port_parent(endpoint);
	struct drm_panel *panel = of_drm_find_panel(remote);

	of_node_put(remote);
	of_node_put(endpoint);

	return panel;
}

static void switch_off(void *host)
{
	set_active(host, false);
}

static int host_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct drm_panel *panel = find_panel(dev);
	struct host *host;
	u32 delay_ms;
	int ret;

	if (IS_ERR(panel))
		return PTR_ERR(panel);

	host = devm_drm_dev_alloc(dev, &host_drm_driver, struct host, drm);
	if (IS_ERR(host))
		return PTR_ERR(host);

	platform_set_drvdata(pdev, host);
	host->panel = panel;
	host->clock = devm_gpiod_get_optional(dev, "clock", GPIOD_OUT_LOW);
	if (IS_ERR(host->clock))
		return PTR_ERR(host->clock);

	ret = drmm_mode_config_init(&host->drm) ?:
	      drmm_connector_init(&host->drm, &host->connector, &connector_funcs,
				  panel->connector_type, NULL);
	if (!ret && !of_property_read_bool(dev->of_node, "ignores-orientation"))
		ret = drm_connector_set_orientation_from_panel(&host->connector, panel);
	if (ret)
		return ret;

	if (!of_property_read_u32(dev->of_node, "modes-after-ms", &delay_ms))
		msleep(delay_ms);

	mutex_lock(&host->drm.mode_config.mutex);
	if (!of_property_read_bool(dev->of_node, "no-modes"))
		drm_panel_get_modes(panel, &host->connector);
	mutex_unlock(&host->drm.mode_config.mutex);

	return devm_add_action_or_reset(dev, switch_off, host);
}

static int host_suspend(struct device *dev)
{
	struct host *host = dev_get_drvdata(dev);

	host->active_at_suspend = host->active;
	set_active(host, false);

	return 0;
}

static int host_resume(struct device *dev)
{
	struct host *host = dev_get_drvdata(dev);

	set_active(host, host->active_at_suspend);

	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(host_pm_ops, host_suspend, host_resume);

static const struct of_device_id host_compatibles[] = {
	{ .compatible = "tftdrm-test,dpi-host" },
	{ }
};
MODULE_DEVICE_TABLE(of, host_compatibles);

static struct platform_driver host_driver = {
	.driver = {
		.name = "test-dpi-host",
		.of_match_table = host_compatibles,
		.dev_groups = host_groups,
		.pm = pm_sleep_ptr(&host_pm_ops),
	},
	.probe = host_probe,
};
module_platform_driver(host_driver);

MODULE_DESCRIPTION("A DPI output without pixels, for tests");
MODULE_LICENSE("GPL");
