// SPDX-License-Identifier: GPL-2.0-only
/* Sitronix ST7789V, and the modules built on it. */

#include <linux/property.h>

#include <video/mipi_display.h>

#include "controllers/driver.h"
#include "panel/panel.h"

#define ST7789V_PORCTRL		0xb2
#define ST7789V_GCTRL		0xb7
#define ST7789V_VCOMS		0xbb
#define ST7789V_LCMCTRL		0xc0
#define ST7789V_LCMCTRL_XMY	BIT(6)
#define ST7789V_LCMCTRL_XMV	BIT(1)
#define ST7789V_VDVVRHEN	0xc2
#define ST7789V_VRHS		0xc3
#define ST7789V_VDVS		0xc4
#define ST7789V_FRCTRL2		0xc6
#define ST7789V_FRCTRL2_RTNA	GENMASK(4, 0)
#define ST7789V_REGSEL1		0xc8
#define ST7789V_REGSEL2		0xca
#define ST7789V_PWCTRL1		0xd0
#define ST7789V_RDID1		0xda
#define ST7789V_RDID2		0xdb
#define ST7789V_RDID3		0xdc
#define ST7789V_PVGAMCTRL	0xe0
#define ST7789V_NVGAMCTRL	0xe1

#define ST7789V_PORCH_MASK	GENMASK(6, 0)
#define ST7789V_RESET_PORCH	12
#define ST7789V_RESET_RTNA	0x0f
#define ST7789V_OSC_KHZ		10000
#define ST7789V_MIN_RATE_HZ	39
#define ST7789V_MAX_RATE_HZ	116

/* Serial clock cycles of 66 ns (ST7789V) or 16 ns (ST7789VI), and 150 ns to read. */
#define ST7789V_WRITE_HZ	15151515
#define ST7789VI_WRITE_HZ	62500000
#define ST7789V_READ_HZ		6666666

/* The oscillator's clocks in one line, as FRCTRL2 defines them. */
static u32 line_clocks(u8 rtna)
{
	return 250 + 16 * rtna;
}

static u8 nearest_rtna(u32 lines, u32 rate_hz)
{
	int clocks = ST7789V_OSC_KHZ * 1000 / (lines * rate_hz);

	return clamp_t(int, DIV_ROUND_CLOSEST(clocks - 250, 16), 0, ST7789V_FRCTRL2_RTNA);
}

static u8 frctrl2_of_sequence(const struct tftdrm_config *config)
{
	const u8 *frctrl2 = tftdrm_sequence_find(config->init, ST7789V_FRCTRL2, 1);

	return frctrl2 ? *frctrl2 : ST7789V_RESET_RTNA;
}

static int st7789v_configure(struct tftdrm_config *config)
{
	const u8 *porches = tftdrm_sequence_find(config->init, ST7789V_PORCTRL, 2);
	const u8 *lcmctrl = tftdrm_sequence_find(config->init, ST7789V_LCMCTRL, 1);
	u8 rtna = frctrl2_of_sequence(config) & ST7789V_FRCTRL2_RTNA;
	u32 lines = config->ram_height + 2 * ST7789V_RESET_PORCH;
	u32 rate_hz;

	config->axes_turned = lcmctrl && *lcmctrl & (ST7789V_LCMCTRL_XMY | ST7789V_LCMCTRL_XMV);

	if (porches)
		lines = config->ram_height + (porches[0] & ST7789V_PORCH_MASK) +
			(porches[1] & ST7789V_PORCH_MASK);

	if (!device_property_read_u32(config->dev, "refresh-rate-hz", &rate_hz)) {
		if (rate_hz < ST7789V_MIN_RATE_HZ || rate_hz > ST7789V_MAX_RATE_HZ)
			return dev_err_probe(config->dev, -EINVAL,
					     "refresh-rate-hz is %u; use %d to %d\n", rate_hz,
					     ST7789V_MIN_RATE_HZ, ST7789V_MAX_RATE_HZ);
		rtna = nearest_rtna(lines, rate_hz);
	}

	config->timing = (struct tftdrm_timing){ ST7789V_OSC_KHZ, line_clocks(rtna), lines };

	return 0;
}

static int st7789v_finish(struct tftdrm_panel *panel)
{
	u8 rtna = (panel->config->timing.htotal - line_clocks(0)) / 16;
	u8 frctrl2 = frctrl2_of_sequence(panel->config);

	tftdrm_dcs(&panel->ctrl, MIPI_DCS_SET_PIXEL_FORMAT, panel->config->colmod);
	if (rtna != (frctrl2 & ST7789V_FRCTRL2_RTNA))
		tftdrm_dcs(&panel->ctrl, ST7789V_FRCTRL2, (frctrl2 & ~ST7789V_FRCTRL2_RTNA) | rtna);

	return tftdrm_controller_result(&panel->ctrl);
}

/* A byte at a time: over SPI, RDDID's answer is shifted by a dummy clock. */
static int st7789v_read_id(struct tftdrm_panel *panel, u8 id[TFTDRM_ID_LEN])
{
	struct tftdrm_bus *bus = panel->bus;
	int ret;

	ret = tftdrm_bus_read(bus, ST7789V_RDID1, &id[0], 1);
	if (ret)
		return ret;

	ret = tftdrm_bus_read(bus, ST7789V_RDID2, &id[1], 1);
	if (ret)
		return ret;

	return tftdrm_bus_read(bus, ST7789V_RDID3, &id[2], 1);
}

#define ST7789V_DEPTHS (BIT(TFTDRM_RGB444) | BIT(TFTDRM_RGB565) | BIT(TFTDRM_RGB666))

static const struct tftdrm_chip st7789v = {
	.name = "ST7789V",
	.ram_width = 240,
	.ram_height = 320,
	.depths = {
		[TFTDRM_SPI_3LINE] = ST7789V_DEPTHS,
		[TFTDRM_SPI_4LINE] = ST7789V_DEPTHS,
		[TFTDRM_8080_8] = ST7789V_DEPTHS,
		[TFTDRM_8080_9] = BIT(TFTDRM_RGB565) | BIT(TFTDRM_RGB666),
		[TFTDRM_8080_16] = ST7789V_DEPTHS,
		[TFTDRM_8080_18] = ST7789V_DEPTHS,
	},
	/* WF0200 datasheet, 7.1 */
	.parallel = {
		.pixel = { .low_ns = 15, .high_ns = 15, .cycle_ns = 66 },
		.command = { .low_ns = 15, .high_ns = 15, .cycle_ns = 66 },
		.read = { .low_ns = 45, .high_ns = 90, .cycle_ns = 160 },
		.dummy_read = true,
	},
	.read_commands = (const u8[]){
		TFTDRM_STATUS_COMMANDS, ST7789V_RDID1, ST7789V_RDID2, ST7789V_RDID3, 0
	},
	.id = { 0x85, 0x85, 0x52 },
	.configure = st7789v_configure,
	.finish = st7789v_finish,
	.read_id = st7789v_read_id,
};

/* Its datasheet's section 13, which omits TEON's parameter. */
static const u8 wf0200_init[] = {
	TFTDRM_CMD(MIPI_DCS_EXIT_SLEEP_MODE),
	TFTDRM_PAUSE_MS(150),
	TFTDRM_CMD(ST7789V_PORCTRL, 0x0c, 0x0c, 0x00, 0x33, 0x33),
	TFTDRM_CMD(ST7789V_GCTRL, 0x64),
	TFTDRM_CMD(ST7789V_VCOMS, 0x30),
	TFTDRM_CMD(ST7789V_LCMCTRL, 0x2c),
	TFTDRM_CMD(ST7789V_VDVVRHEN, 0x01),
	TFTDRM_CMD(ST7789V_VRHS, 0x0b),
	TFTDRM_CMD(ST7789V_VDVS, 0x20),
	TFTDRM_CMD(ST7789V_FRCTRL2, 0x0f),
	TFTDRM_CMD(ST7789V_REGSEL2, 0x0f),
	TFTDRM_CMD(ST7789V_REGSEL1, 0x08),
	TFTDRM_CMD(MIPI_DCS_WRITE_POWER_SAVE, 0x90),	/* colour enhancement */
	TFTDRM_CMD(ST7789V_PWCTRL1, 0xa4, 0xa1),
	TFTDRM_CMD(MIPI_DCS_SET_TEAR_ON, 0x00),
	TFTDRM_CMD(MIPI_DCS_SET_GAMMA_CURVE, 0x02),
	TFTDRM_CMD(ST7789V_PVGAMCTRL, 0xd0, 0x00, 0x02, 0x07, 0x0b, 0x1a, 0x31,
		   0x54, 0x40, 0x29, 0x12, 0x12, 0x12, 0x17),
	TFTDRM_CMD(ST7789V_NVGAMCTRL, 0xd0, 0x00, 0x02, 0x07, 0x05, 0x25, 0x2d,
		   0x44, 0x45, 0x1c, 0x18, 0x16, 0x1c, 0x1d),
	TFTDRM_CMD(MIPI_DCS_ENTER_INVERT_MODE),
};

static const struct tftdrm_panel_desc wf0200 = {
	.name = "WF0200BTYAJDNN0",
	.chip = &st7789v,
	.width_mm = 31,
	.height_mm = 41,
	.normally_black = true,
	.buses = TFTDRM_ALL_BUSES & ~BIT(TFTDRM_SPI_16),
	.spi = { ST7789VI_WRITE_HZ, ST7789VI_WRITE_HZ, ST7789V_READ_HZ, .answers_on_sda = true },
	.init = { wf0200_init, sizeof(wf0200_init) },
};

/* Its datasheet's section 9. */
static const u8 h020a4_init[] = {
	TFTDRM_CMD(MIPI_DCS_EXIT_SLEEP_MODE),
	TFTDRM_PAUSE_MS(120),
	TFTDRM_CMD(ST7789V_PORCTRL, 0x0c, 0x0c, 0x00, 0x33, 0x33),
	TFTDRM_CMD(MIPI_DCS_SET_TEAR_ON, 0x00),
	TFTDRM_CMD(ST7789V_GCTRL, 0x35),
	TFTDRM_CMD(ST7789V_VCOMS, 0x34),
	TFTDRM_CMD(ST7789V_LCMCTRL, 0x2c),
	TFTDRM_CMD(ST7789V_VDVVRHEN, 0x01),
	TFTDRM_CMD(ST7789V_VRHS, 0x13),
	TFTDRM_CMD(ST7789V_VDVS, 0x20),
	TFTDRM_CMD(ST7789V_FRCTRL2, 0x0f),
	TFTDRM_CMD(ST7789V_PWCTRL1, 0xa4, 0xa1),
	TFTDRM_CMD(0xd6, 0xa1),	/* not in the chip's datasheet */
	TFTDRM_CMD(ST7789V_PVGAMCTRL, 0xd0, 0x0a, 0x10, 0x0c, 0x0c, 0x18, 0x35,
		   0x43, 0x4d, 0x39, 0x13, 0x13, 0x2d, 0x34),
	TFTDRM_CMD(ST7789V_NVGAMCTRL, 0xd0, 0x05, 0x0b, 0x06, 0x05, 0x02, 0x35,
		   0x43, 0x4d, 0x16, 0x15, 0x15, 0x2e, 0x32),
	TFTDRM_CMD(MIPI_DCS_ENTER_INVERT_MODE),
};

static const struct tftdrm_panel_desc h020a4 = {
	.name = "TFT-H020A4QVIST6N40",
	.chip = &st7789v,
	.width_mm = 31,
	.height_mm = 41,
	.normally_black = true,
	.buses = BIT(TFTDRM_SPI_3LINE) | BIT(TFTDRM_SPI_4LINE) |
		 BIT(TFTDRM_8080_8) | BIT(TFTDRM_8080_16),
	.spi = { ST7789V_WRITE_HZ, ST7789V_WRITE_HZ, ST7789V_READ_HZ },
	.init = { h020a4_init, sizeof(h020a4_init) },
};

/* The chip's reset values give a picture. */
static const struct tftdrm_panel_desc other_glass = {
	.name = "ST7789V",
	.chip = &st7789v,
	.buses = TFTDRM_ALL_BUSES & ~BIT(TFTDRM_SPI_16),
	.spi = { ST7789V_WRITE_HZ, ST7789V_WRITE_HZ, ST7789V_READ_HZ },
};

#define ST7789V_PANELS(table) TFTDRM_LIST( \
	table##_ID("wf0200btyajdnn0", "winstar", &wf0200), \
	table##_ID("tft-h020a4qvist6n40", "hotdisplay", &h020a4), \
	table##_ID("st7789v-dbi", "sitronix", &other_glass))

static const struct of_device_id st7789v_compatibles[] = { ST7789V_PANELS(TFTDRM_OF), { } };
MODULE_DEVICE_TABLE(of, st7789v_compatibles);

static const struct spi_device_id st7789v_spi_ids[] = { ST7789V_PANELS(TFTDRM_SPI), { } };
MODULE_DEVICE_TABLE(spi, st7789v_spi_ids);

static struct tftdrm_driver st7789v_driver = {
	.name = "tftdrm-st7789v",
	.compatibles = st7789v_compatibles,
	.spi_ids = st7789v_spi_ids,
};

module_tftdrm_driver(st7789v_driver);

MODULE_DESCRIPTION("DRM driver for ST7789V panels on SPI and 8080");
MODULE_VERSION(TFTDRM_VERSION);
MODULE_LICENSE("GPL");
