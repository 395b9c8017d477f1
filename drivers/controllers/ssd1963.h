/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_CONTROLLERS_SSD1963_H
#define TFTDRM_CONTROLLERS_SSD1963_H

#include <linux/types.h>

struct backlight_device;
struct tftdrm_panel;
struct videomode;

/* ssd1963_video.c */
int ssd1963_read_video(struct tftdrm_panel *panel, u32 pll_hz, struct videomode *vm);

/* ssd1963_backlight.c */
struct backlight_device *ssd1963_register_backlight(struct tftdrm_panel *panel, u32 pll_hz);

#endif
