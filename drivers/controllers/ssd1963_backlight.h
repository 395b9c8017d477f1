/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_CONTROLLERS_SSD1963_BACKLIGHT_H
#define TFTDRM_CONTROLLERS_SSD1963_BACKLIGHT_H

#include <linux/types.h>

struct backlight_device;
struct tftdrm_panel;

struct backlight_device *ssd1963_register_backlight(struct tftdrm_panel *panel, u32 pll_hz);

#endif
