// SPDX-License-Identifier: GPL-2.0-only
/*
 * Read a panel-timing that is a real video timing: a DPI panel's, or an SSD1963's.
 *
 * of_get_display_timing() is not used: it needs CONFIG_VIDEOMODE_HELPERS, which
 * only in-tree drivers can select, and it leaves unstated polarities unknown.
 */

#include <linux/device.h>
#include <linux/export.h>
#include <linux/property.h>

#include "panel/videomode.h"

static int check_range(struct device *dev, const char *who, const char *what, u32 value,
		       u32 least, u32 most)
{
	if (value >= least && value <= most)
		return 0;

	if (least == most)
		return dev_err_probe(dev, -EINVAL, "panel-timing: %s is %u; the %s takes only %u\n",
				     what, value, who, least);

	return dev_err_probe(dev, -EINVAL, "panel-timing: %s is %u; the %s takes %u to %u\n",
			     what, value, who, least, most);
}

/* Refuses the first value outside the limits of @who, in words that give the remedy. */
int tftdrm_check_timing(struct device *dev, const char *who,
			const struct tftdrm_timing_limit *limits, size_t count)
{
	int ret = 0;

	for (; count && !ret; count--, limits++)
		ret = check_range(dev, who, limits->what, limits->value, limits->least,
				  limits->most);

	return ret;
}
EXPORT_SYMBOL_GPL(tftdrm_check_timing);

/* Each is one number, or a minimum, a typical value and a maximum. */
static int read_numbers(struct device *dev, struct fwnode_handle *node, struct videomode *vm)
{
	u32 clock_hz = 0;
	const struct {
		const char *name;
		u32 *value;
	} numbers[] = {
		{ "clock-frequency", &clock_hz },
		{ "hactive", &vm->hactive },
		{ "hfront-porch", &vm->hfront_porch },
		{ "hsync-len", &vm->hsync_len },
		{ "hback-porch", &vm->hback_porch },
		{ "vactive", &vm->vactive },
		{ "vfront-porch", &vm->vfront_porch },
		{ "vsync-len", &vm->vsync_len },
		{ "vback-porch", &vm->vback_porch },
	};

	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++) {
		int count = fwnode_property_count_u32(node, numbers[i].name);
		u32 cells[3];

		if ((count != 1 && count != 3) ||
		    fwnode_property_read_u32_array(node, numbers[i].name, cells, count))
			return dev_err_probe(dev, -EINVAL,
					     "panel-timing: %s is missing; give it as <value> or <min typ max>\n",
					     numbers[i].name);

		*numbers[i].value = cells[count / 2];
	}
	vm->pixelclock = clock_hz;

	return 0;
}

/* A polarity that is not stated stays as it is. */
static int read_polarities(struct device *dev, const char *who, struct fwnode_handle *node,
			   struct videomode *vm)
{
	static const struct {
		const char *name;
		enum display_flags low, high;
	} signals[] = {
		{ "hsync-active", DISPLAY_FLAGS_HSYNC_LOW, DISPLAY_FLAGS_HSYNC_HIGH },
		{ "vsync-active", DISPLAY_FLAGS_VSYNC_LOW, DISPLAY_FLAGS_VSYNC_HIGH },
		{ "de-active", DISPLAY_FLAGS_DE_LOW, DISPLAY_FLAGS_DE_HIGH },
		{ "pixelclk-active", DISPLAY_FLAGS_PIXDATA_NEGEDGE, DISPLAY_FLAGS_PIXDATA_POSEDGE },
	};
	u32 level, data_edge;
	int ret;

	for (size_t i = 0; i < ARRAY_SIZE(signals); i++) {
		if (fwnode_property_read_u32(node, signals[i].name, &level))
			continue;

		ret = check_range(dev, who, signals[i].name, level, 0, 1);
		if (ret)
			return ret;

		vm->flags &= ~(signals[i].low | signals[i].high);
		vm->flags |= level ? signals[i].high : signals[i].low;
	}

	if (fwnode_property_read_u32(node, "syncclk-active", &level))
		return 0;

	data_edge = !!(vm->flags & DISPLAY_FLAGS_PIXDATA_POSEDGE);

	return check_range(dev, who, "syncclk-active, which must equal pixelclk-active,",
			   level, data_edge, data_edge);
}

static int refuse_other_scans(struct device *dev, const char *who, struct fwnode_handle *node)
{
	static const char *const scans[] = { "interlaced", "doublescan", "doubleclk" };

	for (size_t i = 0; i < ARRAY_SIZE(scans); i++)
		if (fwnode_property_present(node, scans[i]))
			return dev_err_probe(dev, -EINVAL,
					     "panel-timing: the %s has no %s mode; remove that property\n",
					     who, scans[i]);

	return 0;
}

/**
 * tftdrm_read_videomode() - read a device's panel-timing
 * @dev: the device
 * @who: its module or chip, for messages
 * @vm: the defaults, which are overwritten
 *
 * Return: 1 if there is a panel-timing, 0 if not, or an error, which is logged.
 */
int tftdrm_read_videomode(struct device *dev, const char *who, struct videomode *vm)
{
	struct fwnode_handle *node = device_get_named_child_node(dev, "panel-timing");
	int ret;

	if (!node)
		return 0;

	ret = read_numbers(dev, node, vm);
	if (!ret)
		ret = read_polarities(dev, who, node, vm);
	if (!ret)
		ret = refuse_other_scans(dev, who, node);
	fwnode_handle_put(node);

	return ret ?: 1;
}
EXPORT_SYMBOL_GPL(tftdrm_read_videomode);
