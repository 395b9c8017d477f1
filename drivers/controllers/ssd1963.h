/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_CONTROLLERS_SSD1963_H
#define TFTDRM_CONTROLLERS_SSD1963_H

#include "panel/panel.h"

#define SSD1963_FLIP_VERTICAL		BIT(0)	/* in the address mode */
#define SSD1963_READ_DDB		0xa1
#define SSD1963_SET_LCD_MODE		0xb0
#define SSD1963_LCD_24_BIT		BIT(5)
#define SSD1963_LCD_LATCH_RISING	BIT(2)
#define SSD1963_LCD_HSYNC_HIGH		BIT(1)
#define SSD1963_LCD_VSYNC_HIGH		BIT(0)
#define SSD1963_SET_HORI_PERIOD		0xb4
#define SSD1963_SET_VERT_PERIOD		0xb6
#define SSD1963_SET_GPIO_CONF		0xb8
#define SSD1963_GPIO0_OUTPUT		BIT(0)	/* in the first parameter */
#define SSD1963_GPIO0_NORMAL		BIT(0)	/* in the second: sleep does not move it */
#define SSD1963_SET_GPIO_VALUE		0xba
#define SSD1963_GPIO0_HIGH		BIT(0)
#define SSD1963_SET_PWM_CONF		0xbe
#define SSD1963_PWM_ENABLE		BIT(0)
#define SSD1963_SET_PLL			0xe0
#define SSD1963_PLL_ENABLE		BIT(0)
#define SSD1963_PLL_USE			BIT(1)
#define SSD1963_SET_PLL_MN		0xe2
#define SSD1963_PLL_MN_APPLY		0x54
#define SSD1963_SET_LSHIFT_FREQ		0xe6
#define SSD1963_LSHIFT_BITS		20
#define SSD1963_SET_PIXEL_DATA_IF	0xf0
#define SSD1963_DATA_8_BIT		0
#define SSD1963_DATA_16_BIT_PACKED	2
#define SSD1963_DATA_16_BIT_565		3

/**
 * struct ssd1963_pll - the system clock
 * @multiplier: of the crystal
 * @divider: of the product
 * @hz: the result
 * @file_hz: what the init file takes it to be
 */
struct ssd1963_pll {
	u32 multiplier;
	u32 divider;
	u32 hz;
	u64 file_hz;
};

int ssd1963_choose_pll(struct tftdrm_config *config, struct ssd1963_pll *pll);
int ssd1963_choose_timing(struct tftdrm_config *config, const struct ssd1963_pll *pll,
			  struct videomode *vm);

#endif
