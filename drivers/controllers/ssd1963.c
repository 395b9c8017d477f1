// SPDX-License-Identifier: GPL-2.0-only
/* Solomon SSD1963, and the module built on it. Sections are those of the chip's datasheet. */

#include <linux/backlight.h>
#include <linux/gpio/consumer.h>
#include <linux/math64.h>
#include <linux/property.h>

#include <video/mipi_display.h>

#include "compat/unaligned.h"
#include "controllers/driver.h"
#include "controllers/ssd1963.h"
#include "panel/panel.h"

#define SSD1963_PLL_LOCK_MS		1	/* 9.67 asks for 100 us */
#define SSD1963_PWM_CLOCKS		65536
#define SSD1963_MAX_PRESCALE		256
#define DEFAULT_PWM_HZ			300

struct ssd1963 {
	struct videomode mode;
	struct ssd1963_pll pll;
	u32 panel_data_width;
	unsigned int pwm_prescale;	/* 0 unless the PWM is the backlight */
	bool pwm_running;		/* the backlight core serialises access */
};

static int read_data_width(struct device *dev, u32 *width)
{
	*width = 24;
	device_property_read_u32(dev, "solomon,panel-data-width", width);
	if (*width != 18 && *width != 24)
		return dev_err_probe(dev, -EINVAL, "solomon,panel-data-width is %u; use 18 or 24\n",
				     *width);

	return 0;
}

/* Unlike other chips' (9.24), these bits reorder writes inside a window and turn nothing. */
static int check_address_mode(const struct tftdrm_config *config)
{
	if (config->madctl & (TFTDRM_MADCTL_MY | TFTDRM_MADCTL_MX | TFTDRM_MADCTL_MV))
		return dev_err_probe(config->dev, -EINVAL,
				     "firmware-name: the init file sets bits 7 to 5 of 36h; clear them and use rotation\n");

	if (config->has_te && config->madctl & SSD1963_FLIP_VERTICAL)
		dev_warn(config->dev,
			 "the init file reverses the scan through 36h, so the picture may tear; clear its bit 0, and use flip-vertical\n");

	return 0;
}

/*
 * High is the normal direction (WF52Q datasheet, 9.1). Reversing the glass's scan
 * might move its strip of lines, so rotation never uses these pins.
 */
static int hold_scan_direction(struct device *dev, const char *name)
{
	struct gpio_desc *gpio = devm_gpiod_get_optional(dev, name, GPIOD_OUT_HIGH);

	return IS_ERR(gpio) ? dev_err_probe(dev, PTR_ERR(gpio), "cannot get %s-gpios\n", name) : 0;
}

static bool is_other_glass(const struct tftdrm_panel *panel)
{
	return !panel->config->desc->height;
}

static int ssd1963_configure(struct tftdrm_config *config)
{
	struct device *dev = config->dev;
	struct ssd1963 *ssd;
	int ret;

	ssd = devm_kzalloc(dev, sizeof(*ssd), GFP_KERNEL);
	if (!ssd)
		return -ENOMEM;
	config->chip_data = ssd;

	ret = ssd1963_choose_pll(config, &ssd->pll);
	if (ret)
		return ret;

	ret = read_data_width(dev, &ssd->panel_data_width);
	if (ret)
		return ret;

	ret = check_address_mode(config);
	if (ret)
		return ret;

	ret = hold_scan_direction(dev, "lr");
	if (ret)
		return ret;

	ret = hold_scan_direction(dev, "ud");
	if (ret)
		return ret;

	return ssd1963_choose_timing(config, &ssd->pll, &ssd->mode);
}

static int update_backlight(struct backlight_device *backlight)
{
	struct tftdrm_panel *panel = bl_get_data(backlight);
	struct ssd1963 *ssd = panel->config->chip_data;
	bool lit = READ_ONCE(panel->lit);
	u8 duty = lit ? backlight_get_brightness(backlight) : 0;
	u8 params[6] = { ssd->pwm_prescale - 1, duty, SSD1963_PWM_ENABLE };

	/* Once it has been switched off, a dark panel may have no power. */
	if (!lit && !ssd->pwm_running)
		return 0;
	ssd->pwm_running = lit;

	return tftdrm_bus_write(panel->bus, SSD1963_SET_PWM_CONF, params, sizeof(params));
}

static const struct backlight_ops ssd1963_backlight_ops = {
	.update_status = update_backlight,
};

static struct backlight_device *ssd1963_add_backlight(struct tftdrm_panel *panel)
{
	const struct backlight_properties properties = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_LINEAR,
		.brightness = U8_MAX,
		.max_brightness = U8_MAX,
	};
	struct ssd1963 *ssd = panel->config->chip_data;
	u32 fastest = ssd->pll.hz / SSD1963_PWM_CLOCKS, hz = DEFAULT_PWM_HZ;
	u32 slowest = DIV_ROUND_UP(fastest, SSD1963_MAX_PRESCALE);
	struct device *dev = panel->dev;

	/* The WF52Q brings its backlight's enable out to a pin. */
	if (!is_other_glass(panel))
		return NULL;

	device_property_read_u32(dev, "solomon,pwm-frequency-hz", &hz);
	if (hz < slowest || hz > fastest)
		return ERR_PTR(dev_err_probe(dev, -EINVAL,
					     "solomon,pwm-frequency-hz is %u; use %u to %u\n",
					     hz, slowest, fastest));

	ssd->pwm_prescale = DIV_ROUND_CLOSEST(fastest, hz);

	return devm_backlight_device_register(dev, dev_name(dev), dev, panel,
					      &ssd1963_backlight_ops, &properties);
}

static void start_pll(struct tftdrm_controller *ctrl, const struct ssd1963 *ssd)
{
	/* A soft reset leaves the PLL running, and it must not be changed while in use. */
	tftdrm_dcs(ctrl, SSD1963_SET_PLL, 0);
	tftdrm_dcs(ctrl, SSD1963_SET_PLL_MN, ssd->pll.multiplier - 1, ssd->pll.divider - 1,
		   SSD1963_PLL_MN_APPLY);
	tftdrm_dcs(ctrl, SSD1963_SET_PLL, SSD1963_PLL_ENABLE);
	tftdrm_controller_pause(ctrl, SSD1963_PLL_LOCK_MS);
	tftdrm_dcs(ctrl, SSD1963_SET_PLL, SSD1963_PLL_ENABLE | SSD1963_PLL_USE);
}

static void set_pixel_clock(struct tftdrm_controller *ctrl, const struct ssd1963 *ssd)
{
	u64 fraction = (u64)ssd->mode.pixelclock << SSD1963_LSHIFT_BITS;
	u8 params[3];

	put_unaligned_be24(DIV_ROUND_CLOSEST_ULL(fraction, ssd->pll.hz) - 1, params);
	tftdrm_controller_send(ctrl, SSD1963_SET_LSHIFT_FREQ, params, sizeof(params));
}

static void set_lcd_mode(struct tftdrm_controller *ctrl, const struct ssd1963 *ssd)
{
	enum display_flags flags = ssd->mode.flags;
	u8 params[7] = { };

	/* The flag names the edge that drives the data; the glass latches on the other. */
	params[0] = (ssd->panel_data_width == 24 ? SSD1963_LCD_24_BIT : 0) |
		    (flags & DISPLAY_FLAGS_PIXDATA_NEGEDGE ? SSD1963_LCD_LATCH_RISING : 0) |
		    (flags & DISPLAY_FLAGS_HSYNC_HIGH ? SSD1963_LCD_HSYNC_HIGH : 0) |
		    (flags & DISPLAY_FLAGS_VSYNC_HIGH ? SSD1963_LCD_VSYNC_HIGH : 0);
	put_unaligned_be16(ssd->mode.hactive - 1, &params[2]);
	put_unaligned_be16(ssd->mode.vactive - 1, &params[4]);
	tftdrm_controller_send(ctrl, SSD1963_SET_LCD_MODE, params, sizeof(params));
}

/* 9.35, 9.37: the sync begins the period. A line's has one more byte, for serial glass. */
static void set_period(struct tftdrm_controller *ctrl, u8 command, u32 total, u32 sync,
		       u32 back_porch)
{
	u8 params[8] = { };

	put_unaligned_be16(total - 1, &params[0]);
	put_unaligned_be16(sync + back_porch, &params[2]);
	params[4] = sync - 1;
	tftdrm_controller_send(ctrl, command, params, command == SSD1963_SET_HORI_PERIOD ? 8 : 7);
}

static void set_video(struct tftdrm_controller *ctrl, const struct ssd1963 *ssd)
{
	const struct videomode *vm = &ssd->mode;

	set_pixel_clock(ctrl, ssd);
	set_lcd_mode(ctrl, ssd);
	set_period(ctrl, SSD1963_SET_HORI_PERIOD, tftdrm_htotal(vm), vm->hsync_len,
		   vm->hback_porch);
	set_period(ctrl, SSD1963_SET_VERT_PERIOD, tftdrm_vtotal(vm), vm->vsync_len,
		   vm->vback_porch);
}

static void ssd1963_start(struct tftdrm_panel *panel)
{
	struct tftdrm_controller *ctrl = &panel->ctrl;

	start_pll(ctrl, panel->config->chip_data);
	/* 9.67: a reset follows the change of clock. It spares the PLL's registers only. */
	if (!panel->lit && !panel->inherited)
		tftdrm_dcs(ctrl, MIPI_DCS_SOFT_RESET);
	set_video(ctrl, panel->config->chip_data);

	/* Common boards wire GPIO0 to the glass's enable: make it a plain output, high. */
	if (is_other_glass(panel)) {
		tftdrm_dcs(ctrl, SSD1963_SET_GPIO_CONF, SSD1963_GPIO0_OUTPUT, SSD1963_GPIO0_NORMAL);
		tftdrm_dcs(ctrl, SSD1963_SET_GPIO_VALUE, SSD1963_GPIO0_HIGH);
	}
}

static u8 data_interface(const struct tftdrm_panel *panel)
{
	if (panel->bus->type == TFTDRM_8080_8)
		return SSD1963_DATA_8_BIT;

	return panel->config->depth == TFTDRM_RGB565 ? SSD1963_DATA_16_BIT_565 :
						       SSD1963_DATA_16_BIT_PACKED;
}

static int ssd1963_finish(struct tftdrm_panel *panel)
{
	const struct drm_rect *area = &panel->config->area;
	const struct drm_rect above = { 0, 0, area->x2, area->y1 };
	const struct drm_rect below = { 0, area->y2, area->x2, panel->config->ram_height };
	const struct ssd1963 *ssd = panel->config->chip_data;
	struct tftdrm_controller *ctrl = &panel->ctrl;
	int ret;

	tftdrm_dcs(ctrl, SSD1963_SET_PIXEL_DATA_IF, data_interface(panel));
	ret = tftdrm_controller_result(ctrl);
	if (ret)
		return ret;

	/* If the start line is wrong, some of these rows are on the glass. */
	ret = tftdrm_panel_clear_ram(panel, &above);
	if (ret)
		return ret;

	ret = tftdrm_panel_clear_ram(panel, &below);
	if (ret)
		return ret;

	if (panel->lit && ssd->pwm_prescale)
		backlight_update_status(panel->backlight);

	return 0;
}

static int ssd1963_read_id(struct tftdrm_panel *panel, u8 id[TFTDRM_ID_LEN])
{
	return tftdrm_bus_read(panel->bus, SSD1963_READ_DDB, id, TFTDRM_ID_LEN);
}

static const struct tftdrm_chip ssd1963 = {
	.name = "SSD1963",
	.ram_width = 864,
	.ram_height = 480,
	/* WF52Q datasheet, 7.5 */
	.depths = {
		[TFTDRM_8080_8] = BIT(TFTDRM_RGB888),
		[TFTDRM_8080_16] = BIT(TFTDRM_RGB565) | BIT(TFTDRM_RGB888),
	},
	/*
	 * WF52Q datasheet, 7.2: a write is 1.5 + 1.5 system clocks and a read 9 + 3.5.
	 * Only pixels count on the PLL. Commands and reads are timed for the slowest
	 * crystal, so they are safe before it locks, and after a reset that nobody saw.
	 */
	.parallel = {
		.pixel = { .low_ns = 18, .high_ns = 18, .cycle_ns = 36 },
		.command = { .low_ns = 600, .high_ns = 600, .cycle_ns = 1200 },
		.read = { .low_ns = 3600, .high_ns = 1400, .cycle_ns = 5000 },
	},
	.read_commands = (const u8[]){
		MIPI_DCS_GET_POWER_MODE, MIPI_DCS_GET_ADDRESS_MODE, MIPI_DCS_GET_SCANLINE,
		SSD1963_READ_DDB, 0
	},
	.id = { 0x01, 0x57, 0x61 },
	.own_timing = true,
	.configure = ssd1963_configure,
	.add_backlight = ssd1963_add_backlight,
	.start = ssd1963_start,
	.finish = ssd1963_finish,
	.read_id = ssd1963_read_id,
};

/*
 * That GPIO0 enables this glass too is a guess. The other three stay inputs:
 * they may be joined to LR and UD, which the host can drive.
 */
static const u8 wf52q_init[] = {
	TFTDRM_CMD(SSD1963_SET_GPIO_CONF, SSD1963_GPIO0_OUTPUT, SSD1963_GPIO0_NORMAL),
	TFTDRM_CMD(SSD1963_SET_GPIO_VALUE, SSD1963_GPIO0_HIGH),
};

static const struct tftdrm_panel_desc wf52q = {
	.name = "WF52QTZBSDBN0",
	.chip = &ssd1963,
	.width = 480,
	.height = 128,
	.width_mm = 127,
	.height_mm = 34,
	.buses = BIT(TFTDRM_8080_8) | BIT(TFTDRM_8080_16),
	.init = { wf52q_init, sizeof(wf52q_init) },
};

static const struct tftdrm_panel_desc other_glass = {
	.name = "SSD1963",
	.chip = &ssd1963,
	.buses = BIT(TFTDRM_8080_8) | BIT(TFTDRM_8080_16),
};

#define SSD1963_PANELS(table) TFTDRM_LIST( \
	table##_ID("wf52qtzbsdbn0", "winstar", &wf52q), \
	table##_ID("ssd1963", "solomon", &other_glass))

static const struct of_device_id ssd1963_compatibles[] = { SSD1963_PANELS(TFTDRM_OF), { } };
MODULE_DEVICE_TABLE(of, ssd1963_compatibles);

/* The chip has no SPI, but a node put there should be told so. */
static const struct spi_device_id ssd1963_spi_ids[] = { SSD1963_PANELS(TFTDRM_SPI), { } };
MODULE_DEVICE_TABLE(spi, ssd1963_spi_ids);

static struct tftdrm_driver ssd1963_driver = {
	.name = "tftdrm-ssd1963",
	.compatibles = ssd1963_compatibles,
	.spi_ids = ssd1963_spi_ids,
};

module_tftdrm_driver(ssd1963_driver);

MODULE_DESCRIPTION("DRM driver for SSD1963 panels on 8080");
MODULE_VERSION(TFTDRM_VERSION);
MODULE_LICENSE("GPL");
