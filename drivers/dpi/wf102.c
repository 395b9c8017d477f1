// SPDX-License-Identifier: GPL-2.0-only
/*
 * Winstar WF102ATIAGDNG0: 800x480 glass with bare source and gate drivers.
 *
 * A timing controller outside the module makes their signals from DPI, so all
 * that is left to do here is to switch the rails and set the scan's direction.
 */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include "compat/kernel.h"
#include "dpi/dpi.h"

/*
 * In the order in which they come up. That and the gap are a guess: the
 * datasheet gives neither. VCOM and the gamma levels must never outlast AVDD.
 */
enum wf102_rail { WF102_VCC, WF102_VGL, WF102_AVDD, WF102_VGH, WF102_VCOM, WF102_GAMMA,
		  WF102_NR_RAILS };

static const char *const wf102_rail_names[WF102_NR_RAILS] = {
	"vcc", "vgl", "avdd", "vgh", "vcom", "gamma",
};

#define WF102_RAIL_GAP_MS	20

/* The glass is white until it is driven, and takes up to 40 ms to respond (section 8). */
#define WF102_SETTLE_FRAMES	4

/* Section 7.1. A line has no limits there, but must hold LD's 1 + 2 + 5 clocks. */
#define WF102_MAX_CLOCK_HZ	45000000
#define WF102_MIN_CYCLE_PS	22000
#define WF102_MIN_HTOTAL	(800 + 8)
#define WF102_MIN_VTOTAL	512
#define WF102_MAX_VTOTAL	610
/* Our own bounds, where the datasheet has none. */
#define WF102_MIN_CLOCK_HZ	10000000
#define WF102_MAX_HBLANK	1024

/**
 * struct wf102 - a WF102A
 * @dpi: its panel
 * @rails: NULL where the board switches one itself
 * @rails_up: how many of @rails, from the first, are on
 * @ud: optional; the U/D pin
 * @rl: optional; the R/L pin
 * @reverse_scan: scan from the bottom right corner
 */
struct wf102 {
	struct tftdrm_dpi dpi;
	struct regulator *rails[WF102_NR_RAILS];
	unsigned int rails_up;
	struct gpio_desc *ud;
	struct gpio_desc *rl;
	bool reverse_scan;
};

static struct wf102 *to_wf102(struct drm_panel *panel)
{
	return container_of(panel, struct wf102, dpi.panel);
}

/* Section 9.1, note 1. Both are low without VCC, which a high input would feed. */
static void wf102_drive_scan_pins(struct wf102 *wf102, bool powered)
{
	gpiod_set_value_cansleep(wf102->ud, powered && wf102->reverse_scan);
	gpiod_set_value_cansleep(wf102->rl, powered && !wf102->reverse_scan);
}

static int wf102_switch_rail(struct wf102 *wf102, enum wf102_rail rail, bool on)
{
	struct regulator *supply = wf102->rails[rail];
	int ret;

	if (!supply)
		return 0;

	ret = on ? regulator_enable(supply) : regulator_disable(supply);
	if (ret)
		dev_err(wf102->dpi.panel.dev, "cannot switch %s-supply %s: %pe\n",
			wf102_rail_names[rail], on ? "on" : "off", ERR_PTR(ret));

	return ret;
}

static void wf102_wait_for_rail(struct wf102 *wf102, enum wf102_rail rail)
{
	if (wf102->rails[rail])
		msleep(WF102_RAIL_GAP_MS);
}

/*
 * A rail that stays on keeps those below it on, and the next call takes up from
 * there. That is no failure to the core, which would skip the next prepare().
 */
static int wf102_unprepare(struct drm_panel *panel)
{
	struct wf102 *wf102 = to_wf102(panel);

	for (; wf102->rails_up; wf102->rails_up--) {
		enum wf102_rail rail = wf102->rails_up - 1;

		if (rail == WF102_VCC)
			wf102_drive_scan_pins(wf102, false);
		if (wf102_switch_rail(wf102, rail, false))
			break;
		wf102_wait_for_rail(wf102, rail);
	}

	return 0;
}

static int wf102_prepare(struct drm_panel *panel)
{
	struct wf102 *wf102 = to_wf102(panel);

	for (; wf102->rails_up < WF102_NR_RAILS; wf102->rails_up++) {
		enum wf102_rail rail = wf102->rails_up;
		int ret = wf102_switch_rail(wf102, rail, true);

		if (ret) {
			wf102_unprepare(panel);
			return ret;
		}

		/* At once, since the pins decide which start-pulse pins are outputs. */
		if (rail == WF102_VCC)
			wf102_drive_scan_pins(wf102, true);
		wf102_wait_for_rail(wf102, rail);
	}

	return 0;
}

/* The core lights the backlight if this succeeds, and calls it after a failed prepare() too. */
static int wf102_enable(struct drm_panel *panel)
{
	struct wf102 *wf102 = to_wf102(panel);
	bool powered = wf102->rails_up == WF102_NR_RAILS;

	WRITE_ONCE(wf102->dpi.fault, powered ? TFTDRM_FAULT_NONE : TFTDRM_FAULT_SUPPLY);
	if (!powered)
		return -EIO;

	tftdrm_dpi_wait_frames(&wf102->dpi, WF102_SETTLE_FRAMES);

	return 0;
}

static const struct drm_panel_funcs wf102_funcs = {
	.prepare = wf102_prepare,
	.enable = wf102_enable,
	.unprepare = wf102_unprepare,
	.get_modes = tftdrm_dpi_get_modes,
	.get_orientation = tftdrm_dpi_get_orientation,
};

static int wf102_check_timing(struct tftdrm_dpi *dpi, const struct videomode *vm)
{
	u32 max_vblank = WF102_MAX_VTOTAL - vm->vactive;
	const struct tftdrm_timing_limit limits[] = {
		{ "hfront-porch", vm->hfront_porch, 1, WF102_MAX_HBLANK },
		{ "hsync-len", vm->hsync_len, 1, WF102_MAX_HBLANK },
		{ "hback-porch", vm->hback_porch, 1, WF102_MAX_HBLANK },
		{ "vfront-porch", vm->vfront_porch, 1, max_vblank },
		{ "vsync-len", vm->vsync_len, 1, max_vblank },
		{ "vback-porch", vm->vback_porch, 1, max_vblank },
		{ "hactive plus blanking", tftdrm_htotal(vm), WF102_MIN_HTOTAL,
		  vm->hactive + WF102_MAX_HBLANK },
		{ "vactive plus blanking", tftdrm_vtotal(vm), WF102_MIN_VTOTAL, WF102_MAX_VTOTAL },
		{ "clock-frequency", vm->pixelclock, WF102_MIN_CLOCK_HZ, WF102_MAX_CLOCK_HZ },
	};

	return tftdrm_dpi_check(dpi, limits, ARRAY_SIZE(limits));
}

/* The totals are section 7.1's. Their division is a guess: it is the timing controller's. */
#define WF102_MODE(hz) {								\
	.pixelclock = (hz),								\
	.hactive = 800, .hfront_porch = 40, .hsync_len = 128, .hback_porch = 88,	\
	.vactive = 480, .vfront_porch = 10, .vsync_len = 2, .vback_porch = 33,		\
	.flags = TFTDRM_DPI_USUAL_POLARITIES,						\
}

static const struct videomode wf102_modes[] = {
	WF102_MODE(1056 * 525 * 60),
	/* Half of a Pi 4's crystal. Its next even clock is too fast, so the blanking shrinks. */
	{
		.pixelclock = 27000000,
		.hactive = 800, .hfront_porch = 20, .hsync_len = 20, .hback_porch = 38,
		.vactive = 480, .vfront_porch = 10, .vsync_len = 2, .vback_porch = 20,
		.flags = TFTDRM_DPI_USUAL_POLARITIES,
	},
};

/* The datasheet's typical clock: 72 Hz. */
static const struct videomode wf102_fast_mode = WF102_MODE(40000000);

static const struct tftdrm_dpi_desc wf102_desc = {
	.name = "WF102A",
	.width_mm = 222,
	.height_mm = 132,
	.shortest_cycle_ps = WF102_MIN_CYCLE_PS,
	.longest_cycle_ps = U32_MAX,
	.modes = wf102_modes,
	.num_modes = ARRAY_SIZE(wf102_modes),
	.fast_mode = &wf102_fast_mode,
	.check_timing = wf102_check_timing,
};

static int wf102_get_rails(struct wf102 *wf102, struct device *dev)
{
	for (int rail = 0; rail < WF102_NR_RAILS; rail++) {
		struct regulator *supply = devm_regulator_get_optional(dev, wf102_rail_names[rail]);

		if (!IS_ERR(supply))
			wf102->rails[rail] = supply;
		else if (PTR_ERR(supply) != -ENODEV)
			return dev_err_probe(dev, PTR_ERR(supply), "cannot get %s-supply\n",
					     wf102_rail_names[rail]);
	}

	return 0;
}

/*
 * U/D and R/L also choose which start-pulse pins are outputs. Under a timing
 * controller that does not follow them, a reversed scan makes two outputs fight.
 */
static int wf102_get_scan_pins(struct wf102 *wf102, struct device *dev)
{
	wf102->ud = devm_gpiod_get_optional(dev, "ud", GPIOD_OUT_LOW);
	if (IS_ERR(wf102->ud))
		return dev_err_probe(dev, PTR_ERR(wf102->ud), "cannot get ud-gpios\n");

	wf102->rl = devm_gpiod_get_optional(dev, "rl", GPIOD_OUT_LOW);
	if (IS_ERR(wf102->rl))
		return dev_err_probe(dev, PTR_ERR(wf102->rl), "cannot get rl-gpios\n");

	if (!device_property_present(dev, "winstar,tcon-follows-scan"))
		return 0;

	if (!wf102->ud || !wf102->rl)
		return dev_err_probe(dev, -EINVAL,
				     "winstar,tcon-follows-scan needs both ud-gpios and rl-gpios\n");

	wf102->reverse_scan = wf102->dpi.orientation == DRM_MODE_PANEL_ORIENTATION_BOTTOM_UP;
	if (wf102->reverse_scan)
		wf102->dpi.orientation = DRM_MODE_PANEL_ORIENTATION_NORMAL;

	return 0;
}

static int wf102_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct fwnode_handle *port = device_get_named_child_node(dev, "port");
	struct wf102 *wf102;
	int ret;

	fwnode_handle_put(port);
	if (!port)
		return dev_err_probe(dev, -EINVAL,
				     "port is missing; connect it to the display controller's DPI output\n");

	wf102 = devm_drm_panel_alloc(dev, struct wf102, dpi.panel, &wf102_funcs,
				     DRM_MODE_CONNECTOR_DPI);
	if (IS_ERR(wf102))
		return PTR_ERR(wf102);

	ret = tftdrm_dpi_init(&wf102->dpi, &wf102_desc);
	if (ret)
		return ret;

	ret = wf102_get_rails(wf102, dev);
	if (ret)
		return ret;

	ret = wf102_get_scan_pins(wf102, dev);
	if (ret)
		return ret;

	return devm_tftdrm_dpi_add(&wf102->dpi);
}

static TFTDRM_REMOVE_TYPE wf102_remove(struct platform_device *pdev)
{
	tftdrm_dpi_remove(&pdev->dev);

	return TFTDRM_REMOVED;
}

static void wf102_shutdown(struct platform_device *pdev)
{
	tftdrm_dpi_shutdown(&pdev->dev);
}

static const struct of_device_id wf102_compatibles[] = {
	{ .compatible = "winstar,wf102atiagdng0" },
	{ }
};
MODULE_DEVICE_TABLE(of, wf102_compatibles);

static struct platform_driver wf102_driver = {
	.driver = {
		.name = "tftdrm-wf102",
		.of_match_table = wf102_compatibles,
	},
	.probe = wf102_probe,
	.remove = wf102_remove,
	.shutdown = wf102_shutdown,
};
module_platform_driver(wf102_driver);

MODULE_DESCRIPTION("DRM panel driver for the Winstar WF102A");
MODULE_VERSION(TFTDRM_VERSION);
MODULE_LICENSE("GPL");
