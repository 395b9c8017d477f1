// SPDX-License-Identifier: GPL-2.0-only
/*
 * Winstar WF35UTYAIDNN0 in DPI mode: pixels on its RGB pins, commands on 3-line SPI.
 *
 * In this mode the ILI9488 runs from the pixel clock, which must not stop while
 * it is awake (datasheet, 7.5). Display controllers promise that clock only from
 * enable() to disable(), so those wake it and put it to sleep, and prepare() and
 * unprepare() only switch its power.
 */

#include <linux/bitfield.h>
#include <linux/delay.h>
#include <linux/property.h>
#include <linux/spi/spi.h>

#include <video/mipi_display.h>

#include "bus/bus.h"
#include "controllers/ili9488.h"
#include "dpi/dpi.h"
#include "panel/panel.h"

/* In the second parameter of DISCTRL: reverse the gates' scan, and the sources'. */
#define ILI9488_DISCTRL_GS	BIT(6)
#define ILI9488_DISCTRL_SS	BIT(5)

/* The pixel format of the RGB pins, in COLMOD. */
#define ILI9488_COLMOD_DPI	GENMASK(6, 4)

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
#define WF35U_MIN_CLOCK_HZ		10000000
#define WF35U_MIN_BYPASS_CLOCK_HZ	12000000

struct wf35u_minima {
	u32 hback_porch;
	u32 hfront_porch;
	u32 clock_hz;
};

static const struct wf35u_minima wf35u_through_ram = { 3, 3, WF35U_MIN_CLOCK_HZ };
static const struct wf35u_minima wf35u_bypassing_ram = { 20, 70, WF35U_MIN_BYPASS_CLOCK_HZ };

/**
 * struct wf35u - a WF35U in DPI mode
 * @dpi: its panel
 * @ctrl: its ILI9488
 * @init: the registers that it has in command mode too, or an init file's
 * @colmod: the parameter of MIPI_DCS_SET_PIXEL_FORMAT
 * @ifmode: the parameter of IFMODE
 * @prctr: the parameters of PRCTR
 * @disctrl: the parameters of DISCTRL
 * @madctl: the parameter of MIPI_DCS_SET_ADDRESS_MODE
 * @invert: use the opposite inversion to that of @init
 *
 * Where @init writes one of these registers, the field starts from its value.
 */
struct wf35u {
	struct tftdrm_dpi dpi;
	struct tftdrm_controller ctrl;
	struct tftdrm_sequence init;
	u8 colmod;
	u8 ifmode;
	u8 prctr[4];
	u8 disctrl[3];
	u8 madctl;
	bool invert;
};

static struct wf35u *to_wf35u(struct drm_panel *panel)
{
	return container_of(panel, struct wf35u, dpi.panel);
}

static int wf35u_result(struct wf35u *wf35u, const char *action)
{
	int ret = tftdrm_controller_result(&wf35u->ctrl);
	enum tftdrm_fault part = wf35u->ctrl.powered ? TFTDRM_FAULT_BUS : TFTDRM_FAULT_SUPPLY;

	WRITE_ONCE(wf35u->dpi.fault, ret ? part : TFTDRM_FAULT_NONE);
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

static void wf35u_select_dpi(struct wf35u *wf35u)
{
	struct tftdrm_controller *ctrl = &wf35u->ctrl;

	tftdrm_dcs(ctrl, MIPI_DCS_SET_PIXEL_FORMAT, wf35u->colmod);
	tftdrm_dcs(ctrl, ILI9488_IFMODE, wf35u->ifmode);
	tftdrm_controller_send(ctrl, ILI9488_PRCTR, wf35u->prctr, sizeof(wf35u->prctr));
	tftdrm_controller_send(ctrl, ILI9488_DISCTRL, wf35u->disctrl, sizeof(wf35u->disctrl));
}

static bool wf35u_init_sends(const struct wf35u *wf35u, u8 command)
{
	return tftdrm_sequence_find(wf35u->init, command, 0);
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

	/* An init file's reset undoes the selection, and its DISCTRL the flips. */
	if (wf35u_init_sends(wf35u, MIPI_DCS_SOFT_RESET) ||
	    wf35u_init_sends(wf35u, ILI9488_DISCTRL))
		wf35u_select_dpi(wf35u);

	tftdrm_dcs(ctrl, MIPI_DCS_SET_ADDRESS_MODE, wf35u->madctl);
	if (wf35u->invert)
		tftdrm_controller_reverse_inversion(ctrl, wf35u->init);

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

static bool wf35u_bypasses_ram(const struct wf35u *wf35u)
{
	return wf35u->disctrl[0] & ILI9488_DISCTRL_BYPASS;
}

/*
 * Each sync is shorter than its back porch. The line and refresh rates are put
 * as limits on the clock, which is what a user can change.
 */
static int wf35u_check_timing(struct tftdrm_dpi *dpi, const struct videomode *vm)
{
	bool bypass = wf35u_bypasses_ram(to_wf35u(&dpi->panel));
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
#define WF35U_MODE(hz, hfront, hback) {								\
	.pixelclock = (hz),									\
	.hactive = 320, .hfront_porch = (hfront), .hsync_len = 8, .hback_porch = (hback),	\
	.vactive = 480, .vfront_porch = 8, .vsync_len = 2, .vback_porch = 8,			\
	.flags = TFTDRM_DPI_USUAL_POLARITIES,							\
}

static const struct videomode wf35u_modes[] = {
	WF35U_MODE(13200000, 72, 40),
	WF35U_MODE(13500000, 82, 40),		/* a quarter of a Pi 4's crystal */
	WF35U_MODE(19200000, 200, 112),		/* the crystal of a Pi 0 to 3 */
};

#define WF35U_DESC(min_clock_hz) {				\
	.name = "WF35U",					\
	.width_mm = 49,						\
	.height_mm = 73,					\
	.takes_rgb565 = true,					\
	.shortest_cycle_ps = PSEC_PER_SEC / WF35U_MAX_CLOCK_HZ,	\
	.longest_cycle_ps = PSEC_PER_SEC / (min_clock_hz),	\
	.modes = wf35u_modes,					\
	.num_modes = ARRAY_SIZE(wf35u_modes),			\
	.check_timing = wf35u_check_timing,			\
}

static const struct tftdrm_dpi_desc wf35u_desc = WF35U_DESC(WF35U_MIN_CLOCK_HZ);
static const struct tftdrm_dpi_desc wf35u_bypass_desc = WF35U_DESC(WF35U_MIN_BYPASS_CLOCK_HZ);

static int wf35u_refuse_command_mode(struct device *dev, const struct tftdrm_panel_desc *desc)
{
	static const char *const properties[] = { "dc-gpios", "te-gpios", "format" };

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

/* An init file owns what it writes, which may be only a register's first parameters. */
static void wf35u_take_from_init(const struct wf35u *wf35u, u8 command, u8 *params, size_t len)
{
	for (size_t i = 0; i < len; i++) {
		const u8 *written = tftdrm_sequence_find(wf35u->init, command, i + 1);

		if (written)
			params[i] = written[i];
	}
}

static int wf35u_choose_disctrl(struct wf35u *wf35u, struct device *dev)
{
	u8 disctrl[] = { ILI9488_DISCTRL_RM | ILI9488_DISCTRL_DM, ILI9488_DISCTRL_SCAN };
	u8 options = 0;

	if (device_property_present(dev, "ilitek,bypass-ram"))
		options |= ILI9488_DISCTRL_BYPASS;
	if (device_property_present(dev, "ilitek,sync-mode"))
		options |= ILI9488_DISCTRL_RCM;
	disctrl[0] |= options;

	wf35u_take_from_init(wf35u, ILI9488_DISCTRL, disctrl, sizeof(disctrl));
	if (!(disctrl[0] & ILI9488_DISCTRL_RM))
		return dev_err_probe(dev, -EINVAL,
				     "firmware-name: B6h = %02x in the init file selects command mode; remove B6h\n",
				     disctrl[0]);
	if (options & ~disctrl[0])
		return dev_err_probe(dev, -EINVAL,
				     "firmware-name: B6h = %02x in the init file disagrees with ilitek,sync-mode or ilitek,bypass-ram; use %02x, or remove B6h\n",
				     disctrl[0], disctrl[0] | options);

	if (device_property_present(dev, "flip-horizontal"))
		disctrl[1] ^= ILI9488_DISCTRL_SS;
	if (device_property_present(dev, "flip-vertical"))
		disctrl[1] ^= ILI9488_DISCTRL_GS;
	memcpy(wf35u->disctrl, disctrl, sizeof(disctrl));

	return 0;
}

static int wf35u_choose_madctl(struct wf35u *wf35u, struct device *dev)
{
	wf35u_take_from_init(wf35u, MIPI_DCS_SET_ADDRESS_MODE, &wf35u->madctl, 1);
	if (wf35u->madctl & TFTDRM_MADCTL_MV)
		return dev_err_probe(dev, -EINVAL,
				     "firmware-name: 36h = %02x in the init file is landscape, which DPI lacks; clear bit 5 and use rotation\n",
				     wf35u->madctl);

	if (device_property_present(dev, "swap-red-blue"))
		wf35u->madctl ^= TFTDRM_MADCTL_BGR;

	return 0;
}

static int wf35u_choose_colmod(struct wf35u *wf35u, struct device *dev)
{
	u8 depth = wf35u->dpi.rgb565 ? MIPI_DCS_PIXEL_FMT_16BIT : MIPI_DCS_PIXEL_FMT_18BIT;
	/* The low half is the serial interface's, which has no 16-bit format. */
	u8 colmod = FIELD_PREP(ILI9488_COLMOD_DPI, depth) | MIPI_DCS_PIXEL_FMT_18BIT;

	wf35u->colmod = colmod;
	wf35u_take_from_init(wf35u, MIPI_DCS_SET_PIXEL_FORMAT, &wf35u->colmod, 1);
	if (FIELD_GET(ILI9488_COLMOD_DPI, wf35u->colmod) != depth)
		return dev_err_probe(dev, -EINVAL,
				     "firmware-name: 3Ah = %02x in the init file disagrees with bus-format; use %02x, or remove 3Ah\n",
				     wf35u->colmod, colmod);

	return 0;
}

/* From the same flags as the polarities that the display controller is given. */
static void wf35u_choose_ifmode(struct wf35u *wf35u)
{
	enum display_flags flags = wf35u->dpi.mode.flags;

	if (flags & DISPLAY_FLAGS_VSYNC_HIGH)
		wf35u->ifmode |= ILI9488_IFMODE_VSPL;
	if (flags & DISPLAY_FLAGS_HSYNC_HIGH)
		wf35u->ifmode |= ILI9488_IFMODE_HSPL;
	if (flags & DISPLAY_FLAGS_PIXDATA_POSEDGE)
		wf35u->ifmode |= ILI9488_IFMODE_DPL;
	if (flags & DISPLAY_FLAGS_DE_LOW)
		wf35u->ifmode |= ILI9488_IFMODE_EPL;

	wf35u_take_from_init(wf35u, ILI9488_IFMODE, &wf35u->ifmode, 1);
}

/*
 * SYNC mode finds the picture by these. That a back porch counts from the start of
 * its sync is a guess: 7.5.2 wants each sync shorter than its porch, as a part of it is.
 */
static void wf35u_choose_prctr(struct wf35u *wf35u, struct device *dev)
{
	const struct videomode *vm = &wf35u->dpi.mode;
	u32 hbp = vm->hsync_len + vm->hback_porch;

	wf35u->prctr[0] = vm->vfront_porch;
	wf35u->prctr[1] = vm->vsync_len + vm->vback_porch;
	wf35u->prctr[2] = vm->hfront_porch;
	wf35u->prctr[3] = min_t(u32, hbp, WF35U_MAX_HBACK);
	wf35u_take_from_init(wf35u, ILI9488_PRCTR, wf35u->prctr, sizeof(wf35u->prctr));

	if (hbp > WF35U_MAX_HBACK && (wf35u->disctrl[0] & ILI9488_DISCTRL_RCM) &&
	    !wf35u_init_sends(wf35u, ILI9488_PRCTR))
		dev_warn(dev,
			 "panel-timing: hsync-len plus hback-porch is %u, which shifts the picture in sync mode; use %d at most\n",
			 hbp, WF35U_MAX_HBACK);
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

	bus->dbi.read_commands = desc->chip->read_commands;
	wf35u->invert = device_property_present(dev, "invert-colors");

	wf35u->init = desc->init;
	ret = devm_tftdrm_load_init_file(dev, &wf35u->init);
	if (ret)
		return ret;

	/* This comes first, since the limits of the timing depend on it. */
	ret = wf35u_choose_disctrl(wf35u, dev);
	if (ret)
		return ret;

	ret = tftdrm_dpi_init(&wf35u->dpi,
			      wf35u_bypasses_ram(wf35u) ? &wf35u_bypass_desc : &wf35u_desc);
	if (ret)
		return ret;

	ret = wf35u_choose_madctl(wf35u, dev);
	if (ret)
		return ret;

	ret = wf35u_choose_colmod(wf35u, dev);
	if (ret)
		return ret;

	wf35u_choose_ifmode(wf35u);
	wf35u_choose_prctr(wf35u, dev);

	ret = tftdrm_controller_init(&wf35u->ctrl, bus, false);
	if (ret)
		return ret;

	return devm_tftdrm_dpi_add(&wf35u->dpi);
}
