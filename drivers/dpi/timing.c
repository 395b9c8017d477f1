// SPDX-License-Identifier: GPL-2.0-only
/*
 * Read and check the panel-timing of an RGB module.
 *
 * of_get_display_timing() is not used: it needs CONFIG_VIDEOMODE_HELPERS, which
 * only in-tree drivers can select, and it leaves unstated polarities unknown.
 */

#include <linux/delay.h>
#include <linux/export.h>
#include <linux/math64.h>
#include <linux/property.h>

#include "dpi/timing.h"

/* Refuses a value outside the module's limits, in words that give the remedy. */
int tftdrm_dpi_check(struct tftdrm_dpi *dpi, const char *what, u32 value, u32 least, u32 most)
{
	struct device *dev = dpi->panel.dev;

	if (value >= least && value <= most)
		return 0;

	if (least == most)
		return dev_err_probe(dev, -EINVAL, "panel-timing: %s is %u; the %s takes only %u\n",
				     what, value, dpi->module->name, least);

	return dev_err_probe(dev, -EINVAL, "panel-timing: %s is %u; the %s takes %u to %u\n",
			     what, value, dpi->module->name, least, most);
}
EXPORT_SYMBOL_GPL(tftdrm_dpi_check);

/* Each is one number, or a minimum, a typical value and a maximum. */
static int read_numbers(struct tftdrm_dpi *dpi, struct fwnode_handle *node, struct videomode *vm)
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
			return dev_err_probe(dpi->panel.dev, -EINVAL,
					     "panel-timing: %s is missing; give it as <value> or <min typ max>\n",
					     numbers[i].name);

		*numbers[i].value = cells[count / 2];
	}
	vm->pixelclock = clock_hz;

	return 0;
}

/* A polarity that is not stated stays the module's. */
static int read_polarities(struct tftdrm_dpi *dpi, struct fwnode_handle *node,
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

		ret = tftdrm_dpi_check(dpi, signals[i].name, level, 0, 1);
		if (ret)
			return ret;

		vm->flags &= ~(signals[i].low | signals[i].high);
		vm->flags |= level ? signals[i].high : signals[i].low;
	}

	if (fwnode_property_read_u32(node, "syncclk-active", &level))
		return 0;

	data_edge = !!(vm->flags & DISPLAY_FLAGS_PIXDATA_POSEDGE);

	return tftdrm_dpi_check(dpi, "syncclk-active, which must equal pixelclk-active,", level,
				data_edge, data_edge);
}

static int refuse_other_scans(struct tftdrm_dpi *dpi, struct fwnode_handle *node)
{
	static const char *const scans[] = { "interlaced", "doublescan", "doubleclk" };

	for (size_t i = 0; i < ARRAY_SIZE(scans); i++)
		if (fwnode_property_present(node, scans[i]))
			return dev_err_probe(dpi->panel.dev, -EINVAL,
					     "panel-timing: the %s has no %s mode; remove that property\n",
					     dpi->module->name, scans[i]);

	return 0;
}

/* Sets &tftdrm_dpi.mode and &tftdrm_dpi.custom_mode. */
int tftdrm_dpi_read_timing(struct tftdrm_dpi *dpi)
{
	struct fwnode_handle *node = device_get_named_child_node(dpi->panel.dev, "panel-timing");
	const struct videomode *native = dpi->module->modes;
	struct videomode *vm = &dpi->mode;
	int ret;

	*vm = *native;
	if (!node)
		return 0;

	dpi->custom_mode = true;
	ret = read_numbers(dpi, node, vm) ?: read_polarities(dpi, node, vm) ?:
	      refuse_other_scans(dpi, node);
	fwnode_handle_put(node);
	if (ret)
		return ret;

	return tftdrm_dpi_check(dpi, "hactive", vm->hactive, native->hactive, native->hactive) ?:
	       tftdrm_dpi_check(dpi, "vactive", vm->vactive, native->vactive, native->vactive) ?:
	       dpi->module->check_timing(dpi, vm);
}

/* A module's preferred mode is its slowest, so this is enough whichever one is in use. */
void tftdrm_dpi_wait_frames(const struct tftdrm_dpi *dpi, unsigned int frames)
{
	const struct videomode *vm = &dpi->mode;
	u64 clocks = (u64)frames * tftdrm_htotal(vm) * tftdrm_vtotal(vm);

	msleep(DIV_ROUND_UP_ULL(clocks * MSEC_PER_SEC, vm->pixelclock));
}
EXPORT_SYMBOL_GPL(tftdrm_dpi_wait_frames);
