// SPDX-License-Identifier: GPL-2.0-only
/*
 * Winstar WF35UTYAIDNN0 in DPI mode: pixels on its RGB pins, commands on 3-line SPI.
 *
 * In this mode the ILI9488 runs from the pixel clock, which must not stop while
 * it is awake (datasheet, 7.5). Display controllers promise that clock only from
 * enable() to disable(), so those wake it and put it to sleep, and prepare() and
 * unprepare() only switch its power.
 */

#include <linux/delay.h>
#include <linux/property.h>
#include <linux/spi/spi.h>

#include <video/mipi_display.h>

#include "bus/spi.h"
#include "controllers/ili9488_dpi.h"
#include "controllers/ili9488_regs.h"
#include "dpi/dpi.h"
#include "panel/panel.h"

/* In the second parameter of DISCTRL: reverse the gates' scan, and the sources'. */
#define ILI9488_DISCTRL_GS	BIT(6)
#define ILI9488_DISCTRL_SS	BIT(5)

/* What the two tables of the datasheet's 7.5.2 agree on. */
#define WF35U_MIN_HSYNC		3
#define WF35U_MAX_HBACK		192
#define WF35U_MAX_HFRONT	255
#define WF35U_MIN_VPORCH	2
#define WF35U_MAX_VBLANK	31
#define WF35U_MAX_LINE_HZ	33000
#define WF35U_MIN_REFRESH_HZ	60
#define WF35U_MAX_REFRESH_HZ	70
#define WF35U_MAX_CLOCK_HZ	20000000U

/* Where they differ. */
struct wf35u_minima {
	u32 hback_porch;
	u32 hfront_porch;
	u32 clock_hz;
};

static const struct wf35u_minima wf35u_through_ram = { 3, 3, 10000000 };
static const struct wf35u_minima wf35u_bypassing_ram = { 20, 70, 12000000 };

/**
 * struct wf35u - a WF35U in DPI mode
 * @dpi: its panel
 * @ctrl: its ILI9488
 * @init: the registers that it has in command mode too
 * @madctl: the parameter of MIPI_DCS_SET_ADDRESS_MODE
 * @invert: undo the inversion that @init sets
 * @interface: the first parameter of DISCTRL
 * @flips: the bits that reverse the scan in the second
 */
struct wf35u {
	struct tftdrm_dpi dpi;
	struct tftdrm_controller ctrl;
	struct tftdrm_sequence init;
	u8 madctl;
	bool invert;
	u8 interface;
	u8 flips;
};

static struct wf35u *to_wf35u(struct drm_panel *panel)
{
	return container_of(panel, struct wf35u, dpi.panel);
}

static int wf35u_result(struct wf35u *wf35u, const char *action)
{
	int ret = tftdrm_controller_result(&wf35u->ctrl);

	if (ret)
		dev_err(wf35u->dpi.panel.dev, "cannot %s: %pe\n", action, ERR_PTR(ret));

	return ret;
}

static int wf35u_unprepare(struct drm_panel *panel)
{
	tftdrm_controller_power_off(&to_wf35u(panel)->ctrl);

	return 0;
}

static int wf35u_prepare(struct drm_panel *panel)
{
	struct wf35u *wf35u = to_wf35u(panel);
	int ret;

	tftdrm_controller_power_on(&wf35u->ctrl);
	ret = wf35u_result(wf35u, "power and reset the panel");
	if (ret)
		wf35u_unprepare(panel);

	return ret;
}

/* From the same flags as the polarities that the display controller is given. */
static u8 wf35u_ifmode(enum display_flags flags)
{
	return (flags & DISPLAY_FLAGS_VSYNC_HIGH ? ILI9488_IFMODE_VSPL : 0) |
	       (flags & DISPLAY_FLAGS_HSYNC_HIGH ? ILI9488_IFMODE_HSPL : 0) |
	       (flags & DISPLAY_FLAGS_PIXDATA_POSEDGE ? ILI9488_IFMODE_DPL : 0) |
	       (flags & DISPLAY_FLAGS_DE_LOW ? ILI9488_IFMODE_EPL : 0);
}

static void wf35u_select_dpi(struct wf35u *wf35u)
{
	u8 depth = wf35u->dpi.rgb565 ? MIPI_DCS_PIXEL_FMT_16BIT : MIPI_DCS_PIXEL_FMT_18BIT;
	u8 disctrl[] = { wf35u->interface, ILI9488_DISCTRL_SCAN };
	const struct videomode *vm = &wf35u->dpi.mode;
	struct tftdrm_controller *ctrl = &wf35u->ctrl;

	/* The low half is the serial interface's, which has no 16-bit format. */
	tftdrm_dcs(ctrl, MIPI_DCS_SET_PIXEL_FORMAT, depth << 4 | MIPI_DCS_PIXEL_FMT_18BIT);
	tftdrm_dcs(ctrl, ILI9488_IFMODE, wf35u_ifmode(vm->flags));

	/* SYNC mode finds the picture by these. That they leave out the syncs is a guess. */
	tftdrm_dcs(ctrl, ILI9488_PRCTR, vm->vfront_porch, vm->vback_porch, vm->hfront_porch,
		   vm->hback_porch);

	disctrl[1] |= wf35u->flips;
	tftdrm_controller_send(ctrl, ILI9488_DISCTRL, disctrl, sizeof(disctrl));
}

/* The core lights the backlight if this succeeds, and calls it after a failed prepare() too. */
static int wf35u_enable(struct drm_panel *panel)
{
	struct wf35u *wf35u = to_wf35u(panel);
	struct tftdrm_controller *ctrl = &wf35u->ctrl;
	int ret;

	if (!ctrl->powered)
		return -EIO;

	wf35u_select_dpi(wf35u);
	tftdrm_controller_run(ctrl, wf35u->init);
	tftdrm_dcs(ctrl, MIPI_DCS_SET_ADDRESS_MODE, wf35u->madctl);
	if (wf35u->invert)
		tftdrm_dcs(ctrl, MIPI_DCS_EXIT_INVERT_MODE);

	tftdrm_controller_pause(ctrl, TFTDRM_SLEEP_CHANGE_MS);
	tftdrm_dcs(ctrl, MIPI_DCS_SET_DISPLAY_ON);
	tftdrm_dcs(ctrl, MIPI_DCS_WRITE_MEMORY_START);

	/* After a failure no disable() follows, and the clock may be gone by unprepare(). */
	ret = wf35u_result(wf35u, "set up the panel");
	if (ret) {
		wf35u_unprepare(panel);
		return ret;
	}

	/* One frame may have begun already, one fills the RAM, and one shows it. */
	tftdrm_dpi_wait_frames(&wf35u->dpi, 3);

	return 0;
}

static int wf35u_disable(struct drm_panel *panel)
{
	struct wf35u *wf35u = to_wf35u(panel);
	struct tftdrm_controller *ctrl = &wf35u->ctrl;

	if (!ctrl->awake)
		return 0;

	tftdrm_dcs(ctrl, MIPI_DCS_SET_DISPLAY_OFF);
	tftdrm_dcs(ctrl, MIPI_DCS_ENTER_SLEEP_MODE);

	/* Reset stops it where the bus cannot. An error would make the core skip enable(). */
	if (wf35u_result(wf35u, "put the panel to sleep"))
		return wf35u_unprepare(panel);

	msleep(TFTDRM_SLEEP_CHANGE_MS);

	return 0;
}

static const struct drm_panel_funcs wf35u_funcs = {
	.prepare = wf35u_prepare,
	.enable = wf35u_enable,
	.disable = wf35u_disable,
	.unprepare = wf35u_unprepare,
	.get_modes = tftdrm_dpi_get_modes,
	.get_orientation = tftdrm_dpi_get_orientation,
};

/*
 * Each sync is shorter than its back porch. The line and refresh rates are put
 * as limits on the clock, which is what a user can change.
 */
static int wf35u_check_timing(struct tftdrm_dpi *dpi, const struct videomode *vm)
{
	bool bypass = to_wf35u(&dpi->panel)->interface & ILI9488_DISCTRL_BYPASS;
	const struct wf35u_minima *least = bypass ? &wf35u_bypassing_ram : &wf35u_through_ram;
	u32 htotal = tftdrm_htotal(vm), vtotal = tftdrm_vtotal(vm);
	u32 max_vporch = WF35U_MAX_VBLANK - WF35U_MIN_VPORCH - 1;
	const struct tftdrm_timing_limit limits[] = {
		{ "hfront-porch", vm->hfront_porch, least->hfront_porch, WF35U_MAX_HFRONT },
		{ "hback-porch", vm->hback_porch,
		  max_t(u32, least->hback_porch, WF35U_MIN_HSYNC + 1), WF35U_MAX_HBACK },
		{ "hsync-len", vm->hsync_len, WF35U_MIN_HSYNC, vm->hback_porch - 1 },
		{ "vfront-porch", vm->vfront_porch, WF35U_MIN_VPORCH, max_vporch },
		{ "vback-porch", vm->vback_porch, WF35U_MIN_VPORCH, max_vporch },
		{ "vsync-len", vm->vsync_len, 1, vm->vback_porch - 1 },
		{ "vactive plus blanking", vtotal, vm->vactive + 2 * WF35U_MIN_VPORCH + 1,
		  vm->vactive + WF35U_MAX_VBLANK },
		{ "hactive plus blanking", htotal, vm->hactive,
		  WF35U_MAX_CLOCK_HZ / WF35U_MIN_REFRESH_HZ / max(vtotal, 1U) },
		{ "with these porches, clock-frequency", vm->pixelclock,
		  max(least->clock_hz, htotal * vtotal * WF35U_MIN_REFRESH_HZ),
		  min3(WF35U_MAX_CLOCK_HZ, htotal * WF35U_MAX_LINE_HZ,
		       htotal * vtotal * WF35U_MAX_REFRESH_HZ) },
	};

	return tftdrm_dpi_check(dpi, limits, ARRAY_SIZE(limits));
}

/* Inside both tables: 30 kHz lines, 60.2 Hz. The polarities are those of 7.5.1. */
static const struct videomode wf35u_mode = {
	.pixelclock = 13200000,
	.hactive = 320, .hfront_porch = 72, .hsync_len = 8, .hback_porch = 40,
	.vactive = 480, .vfront_porch = 8, .vsync_len = 2, .vback_porch = 8,
	.flags = TFTDRM_DPI_USUAL_POLARITIES,
};

static const struct tftdrm_dpi_desc wf35u_desc = {
	.name = "WF35U",
	.width_mm = 49,
	.height_mm = 73,
	.takes_rgb565 = true,
	.modes = &wf35u_mode,
	.num_modes = 1,
	.check_timing = wf35u_check_timing,
};

static int wf35u_refuse_command_mode(struct device *dev, const struct tftdrm_panel_desc *desc)
{
	static const char *const properties[] = {
		"dc-gpios", "te-gpios", "format", "firmware-name",
	};

	/* Other glass has no size, and no known timing either. */
	if (!desc->width_mm)
		return dev_err_probe(dev, -EINVAL,
				     "port selects DPI, which only winstar,wf35utyaidnn0 has; remove it\n");

	for (size_t i = 0; i < ARRAY_SIZE(properties); i++)
		if (device_property_present(dev, properties[i]))
			return dev_err_probe(dev, -EINVAL,
					     "%s is for command mode and port selects DPI; remove one of them\n",
					     properties[i]);

	return 0;
}

static void wf35u_read_options(struct wf35u *wf35u, struct device *dev)
{
	wf35u->interface = ILI9488_DISCTRL_RM | ILI9488_DISCTRL_DM;
	if (device_property_present(dev, "ilitek,bypass-ram"))
		wf35u->interface |= ILI9488_DISCTRL_BYPASS;
	if (device_property_present(dev, "ilitek,sync-mode"))
		wf35u->interface |= ILI9488_DISCTRL_RCM;

	if (device_property_present(dev, "flip-horizontal"))
		wf35u->flips |= ILI9488_DISCTRL_SS;
	if (device_property_present(dev, "flip-vertical"))
		wf35u->flips |= ILI9488_DISCTRL_GS;

	wf35u->madctl = TFTDRM_MADCTL_MX | TFTDRM_MADCTL_BGR;
	if (device_property_present(dev, "swap-red-blue"))
		wf35u->madctl ^= TFTDRM_MADCTL_BGR;
	wf35u->invert = device_property_present(dev, "invert-colors");
}

int tftdrm_wf35u_dpi_probe(struct spi_device *spi, const struct tftdrm_panel_desc *desc)
{
	struct device *dev = &spi->dev;
	struct tftdrm_bus *bus;
	struct wf35u *wf35u;
	int ret;

	ret = wf35u_refuse_command_mode(dev, desc);
	if (ret)
		return ret;

	wf35u = devm_drm_panel_alloc(dev, struct wf35u, dpi.panel, &wf35u_funcs,
				     DRM_MODE_CONNECTOR_DPI);
	if (IS_ERR(wf35u))
		return PTR_ERR(wf35u);

	bus = tftdrm_spi_bus_create(spi, &desc->spi);
	if (IS_ERR(bus))
		return PTR_ERR(bus);

	wf35u->init = desc->init;
	wf35u_read_options(wf35u, dev);

	ret = tftdrm_dpi_init(&wf35u->dpi, &wf35u_desc);
	if (ret)
		return ret;

	ret = tftdrm_controller_init(&wf35u->ctrl, bus);
	if (ret)
		return ret;

	return devm_tftdrm_dpi_add(&wf35u->dpi);
}
