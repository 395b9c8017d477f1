/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_PANEL_PANEL_H
#define TFTDRM_PANEL_PANEL_H

#include <linux/math64.h>

#include "panel/chip.h"
#include "panel/controller.h"
#include "scroll/scroll.h"

#define TFTDRM_MADCTL_MY	BIT(7)
#define TFTDRM_MADCTL_MX	BIT(6)
#define TFTDRM_MADCTL_MV	BIT(5)
#define TFTDRM_MADCTL_ML	BIT(4)
#define TFTDRM_MADCTL_BGR	BIT(3)

/* The controller's refresh of the glass, along the glass's own axes. */
struct tftdrm_timing {
	u32 clock_khz;
	u32 htotal;
	u32 vtotal;
};

/**
 * struct tftdrm_ram - how the controller addresses its RAM. Only window.c writes it.
 * @window: the controller's, or all -1 if that is not known
 * @scroll: the scroll that windows are written for,
 * @scroll_sent: and the one that the controller has been told of,
 * @scroll_shown_at: which it is sure to show from then on
 */
struct tftdrm_ram {
	struct drm_rect window;
	struct tftdrm_scroll scroll;
	struct tftdrm_scroll scroll_sent;
	ktime_t scroll_shown_at;
};

/**
 * struct tftdrm_panel - a command-mode panel
 * @dev: its device
 * @desc: what its compatible says about it
 * @ctrl: its controller
 * @backlight: optional
 * @chip_data: for the chip's own use
 * @init: the module's sequence, or the init file's
 * @area: the glass, in the controller's column and page addresses. A frame has this shape.
 * @ram_height: the rows that the controller scans
 * @ram_height_guessed: it will do for timing, but not for addresses
 * @width_mm: along a frame's rows
 * @height_mm: along its columns
 * @timing: the refresh
 * @rotation: how the picture lies in a frame
 * @scaled_width: of a further mode, which is scaled to fit; or 0
 * @scaled_height: likewise
 * @depth: of the wire
 * @pair_words: the bus words of two pixels
 * @colmod: the parameter of MIPI_DCS_SET_PIXEL_FORMAT
 * @madctl: the parameter of MIPI_DCS_SET_ADDRESS_MODE
 * @invert: use the opposite inversion to that of @init
 * @has_te: there are TE pulses: from the pin, or worked out by @scan_sync
 * @scan_sync: there is no TE pin, so the scan is followed by asking for its line
 * @interlace: an update that would take too long may send alternate rows
 * @dither: colours are dithered to @depth, and not truncated
 * @axes_turned: a register of the chip's own reverses or exchanges what @madctl says
 * @can_scroll: the hardware scroll moves a frame's rows, and is ours to use
 * @lit: the display and the backlight are on
 * @resets: how often it has been set up from reset
 * @ram: its windows and its scroll
 *
 * Only probe writes the fields before @lit. The owner serialises all calls.
 */
struct tftdrm_panel {
	struct device *dev;
	const struct tftdrm_panel_desc *desc;
	struct tftdrm_controller ctrl;
	struct backlight_device *backlight;
	void *chip_data;

	struct tftdrm_sequence init;
	struct drm_rect area;
	int ram_height;
	bool ram_height_guessed;
	u32 width_mm;
	u32 height_mm;
	struct tftdrm_timing timing;
	unsigned int rotation;
	u32 scaled_width;
	u32 scaled_height;
	enum tftdrm_depth depth;
	int pair_words;
	u8 colmod;
	u8 madctl;
	bool invert;
	bool has_te;
	bool scan_sync;
	bool interlace;
	bool dither;
	bool axes_turned;
	bool can_scroll;

	bool lit;
	unsigned int resets;
	struct tftdrm_ram ram;
};

/* The size of the screen as the user sees it. */
static inline struct drm_rect tftdrm_panel_upright(const struct tftdrm_panel *panel)
{
	int width = drm_rect_width(&panel->area), height = drm_rect_height(&panel->area);

	if (drm_rotation_90_or_270(panel->rotation))
		swap(width, height);

	return (struct drm_rect){ 0, 0, width, height };
}

static inline u32 tftdrm_panel_period_ns(const struct tftdrm_panel *panel)
{
	const struct tftdrm_timing *timing = &panel->timing;

	return DIV_ROUND_UP_ULL((u64)timing->htotal * timing->vtotal * NSEC_PER_MSEC,
				timing->clock_khz);
}

#endif
