// SPDX-License-Identifier: GPL-2.0-only
/* The timing of the glass behind an SSD1963, and where the picture lies in it. */

#include <linux/device.h>
#include <linux/property.h>

#include "controllers/ssd1963_video.h"
#include "panel/panel.h"
#include "panel/videomode.h"

/* The widths of the fields of set_hori_period and set_vert_period. */
#define MAX_TOTAL	2048
#define MAX_SYNC	128

#define MIN_RATE_HZ	10
#define MAX_RATE_HZ	200

/*
 * The WF52Q's glass is a strip of a 272-line design. Its datasheet's section 13
 * gives the totals, the blanking, and a "start position" of 0x44, which is read
 * here as the strip's first line. Sending all 272 lines suits glass that follows
 * the syncs and glass that follows DE. The sheet's front porches do not add up
 * to its totals, so they take what is left; the sync widths are a guess.
 */
#define WF52Q_START_LINE 0x44

static const struct videomode wf52q_mode = {
	.pixelclock = 0x213 * 0x124 * 60,
	.hactive = 480, .hfront_porch = 8, .hsync_len = 4, .hback_porch = 0x2b - 4,
	.vactive = 272, .vfront_porch = 4, .vsync_len = 4, .vback_porch = 0x10 - 4,
};

/* The range of the pixel clock, for a refresh of so many clocks. */
u32 ssd1963_least_pixel_hz(u32 clocks)
{
	return max(clocks * MIN_RATE_HZ, 1000U);
}

u32 ssd1963_most_pixel_hz(u32 clocks, u32 pll_hz)
{
	return min(clocks * MAX_RATE_HZ, pll_hz);
}

static int check_mode(const struct tftdrm_panel *panel, u32 pll_hz, const struct videomode *vm)
{
	const struct tftdrm_panel_desc *desc = panel->desc;
	u32 clocks = tftdrm_htotal(vm) * tftdrm_vtotal(vm);
	const struct tftdrm_timing_limit limits[] = {
		{ "hactive", vm->hactive, desc->width ?: 1, desc->width ?: desc->chip->ram_width },
		{ "vactive", vm->vactive, desc->height ?: 1, desc->chip->ram_height },
		{ "hsync-len", vm->hsync_len, 1, MAX_SYNC },
		{ "vsync-len", vm->vsync_len, 1, MAX_SYNC },
		{ "hback-porch", vm->hback_porch, 0, MAX_TOTAL },
		{ "vback-porch", vm->vback_porch, 0, MAX_TOTAL },
		{ "hfront-porch", vm->hfront_porch, 0, MAX_TOTAL },
		{ "vfront-porch", vm->vfront_porch, 0, MAX_TOTAL },
		{ "hactive plus blanking", tftdrm_htotal(vm), 1, MAX_TOTAL },
		{ "vactive plus blanking", tftdrm_vtotal(vm), 1, MAX_TOTAL },
		{ "clock-frequency", vm->pixelclock, ssd1963_least_pixel_hz(clocks),
		  ssd1963_most_pixel_hz(clocks, pll_hz) },
	};

	return tftdrm_check_timing(panel->dev, desc->name, limits, ARRAY_SIZE(limits));
}

static int place_glass(struct tftdrm_panel *panel, const struct videomode *vm)
{
	u32 height = panel->desc->height ?: vm->vactive;
	u32 start = vm->vactive > height ? WF52Q_START_LINE : 0;

	device_property_read_u32(panel->dev, "solomon,start-line", &start);
	if (start > vm->vactive - height)
		return dev_err_probe(panel->dev, -EINVAL,
				     "solomon,start-line is %u; %u of %u lines can start at 0 to %u\n",
				     start, height, vm->vactive, vm->vactive - height);

	panel->area = (struct drm_rect){ 0, start, vm->hactive, start + height };
	panel->ram_height = vm->vactive;

	return 0;
}

/* Also sets @panel's area and RAM height. */
int ssd1963_read_video(struct tftdrm_panel *panel, u32 pll_hz, struct videomode *vm)
{
	int ret;

	*vm = wf52q_mode;
	ret = tftdrm_read_videomode(panel->dev, panel->desc->name, vm);
	if (ret < 0)
		return ret;
	if (!ret && !panel->desc->height)
		return dev_err_probe(panel->dev, -EINVAL,
				     "panel-timing is missing; copy it from the glass's datasheet\n");

	ret = check_mode(panel, pll_hz, vm);
	if (ret)
		return ret;

	return place_glass(panel, vm);
}
