// SPDX-License-Identifier: GPL-2.0-only
/*
 * Read a panel-timing: the real video timing of a DPI panel or an SSD1963, or just
 * the size and place of other controllers' glass.
 *
 * of_get_display_timing() is not used: it needs CONFIG_VIDEOMODE_HELPERS, which
 * only in-tree drivers can select, and it leaves unstated polarities unknown.
 */

#include <linux/device.h>
#include <linux/export.h>
#include <linux/property.h>

#include "panel/panel.h"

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

/* The property is one number, or a minimum, a typical value and a maximum. */
static bool read_typical(struct fwnode_handle *node, const char *name, u32 *value)
{
	int count = fwnode_property_count_u32(node, name);
	u32 cells[3];

	if ((count != 1 && count != 3) || fwnode_property_read_u32_array(node, name, cells, count))
		return false;

	*value = cells[count / 2];

	return true;
}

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
		if (!read_typical(node, numbers[i].name, numbers[i].value))
			return dev_err_probe(dev, -EINVAL,
					     "panel-timing: %s is missing; give it as <value> or <min typ max>\n",
					     numbers[i].name);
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

/**
 * tftdrm_read_glass_timing() - read a panel-timing in panel-mipi-dbi's sense
 * @dev: the device
 * @vm: receives the size, the offsets as back porches, and the clock; 0 for what is missing
 *
 * Return: whether there is a panel-timing.
 */
bool tftdrm_read_glass_timing(struct device *dev, struct videomode *vm)
{
	struct fwnode_handle *node = device_get_named_child_node(dev, "panel-timing");
	u32 clock_hz = 0;

	*vm = (struct videomode){ };
	if (!node)
		return false;

	read_typical(node, "hactive", &vm->hactive);
	read_typical(node, "vactive", &vm->vactive);
	read_typical(node, "hback-porch", &vm->hback_porch);
	read_typical(node, "vback-porch", &vm->vback_porch);
	read_typical(node, "clock-frequency", &clock_hz);
	vm->pixelclock = clock_hz;
	fwnode_handle_put(node);

	return true;
}

/* The refresh rate that panel-mipi-dbi makes of clock-frequency, or 0 if it would make none. */
u32 tftdrm_stated_rate_hz(struct device *dev)
{
	struct videomode vm;
	u32 clocks;

	tftdrm_read_glass_timing(dev, &vm);
	clocks = tftdrm_htotal(&vm) * tftdrm_vtotal(&vm);

	return clocks ? DIV_ROUND_CLOSEST_ULL(vm.pixelclock, clocks) : 0;
}
EXPORT_SYMBOL_GPL(tftdrm_stated_rate_hz);
