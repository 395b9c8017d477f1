/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_CONTROLLERS_SSD1963_H
#define TFTDRM_CONTROLLERS_SSD1963_H

#include <linux/types.h>

struct backlight_device;
struct tftdrm_panel;

/* One direction of the glass's timing, in pixels or in lines. */
struct ssd1963_axis {
	u32 active;
	u32 front_porch;
	u32 sync;
	u32 back_porch;
	bool sync_high;
};

/* The signals that the chip makes for the glass. */
struct ssd1963_video {
	u32 clock_hz;
	struct ssd1963_axis h;
	struct ssd1963_axis v;
	bool latch_on_rising_edge;
};

static inline u32 ssd1963_data_start(const struct ssd1963_axis *axis)
{
	return axis->sync + axis->back_porch;
}

static inline u32 ssd1963_total(const struct ssd1963_axis *axis)
{
	return ssd1963_data_start(axis) + axis->active + axis->front_porch;
}

/* ssd1963_video.c */
int ssd1963_read_video(struct tftdrm_panel *panel, u32 pll_hz, struct ssd1963_video *video);

/* ssd1963_backlight.c */
struct backlight_device *ssd1963_register_backlight(struct tftdrm_panel *panel, u32 pll_hz);

#endif
