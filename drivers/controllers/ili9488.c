// SPDX-License-Identifier: GPL-2.0-only
/*
 * Ilitek ILI9488, and the module built on it.
 *
 * The WF35U's datasheet has no init code and no bus timing. Its registers here
 * are a guess, taken from a module that is reported to have the same glass; an
 * init file replaces them. Read timing is that of the related ILI9486L.
 */

#include <linux/bitfield.h>

#include <video/mipi_display.h>

#include "controllers/driver.h"
#include "controllers/ili9488.h"
#include "panel/panel.h"

#define ILI9488_FRMCTR1_FRS	GENMASK(7, 4)
#define ILI9488_RESET_FRS	0xb
#define ILI9488_MAX_FRS		0xd

/* The reset porches: 10 + 4 clocks, and 2 + 2 lines. */
#define ILI9488_HTOTAL		(320 + 14)
#define ILI9488_VTOTAL		(480 + 4)

/* Serial clock cycles of 66 ns (3-line) and 50 ns (4-line), and 150 ns to read. */
#define ILI9488_3LINE_HZ	15151515
#define ILI9488_4LINE_HZ	20000000
#define ILI9488_READ_HZ		6666666

/* FRS = Ah is known to give 60.76 Hz. That each step is one part in 19 - FRS is a guess. */
static u32 rate_mhz(u8 frs)
{
	return 546875 / (19 - min_t(u8, frs, ILI9488_MAX_FRS));
}

static int ili9488_configure(struct tftdrm_config *config)
{
	const u8 *frmctr1 = tftdrm_sequence_find(config->init, ILI9488_FRMCTR1, 1);
	u8 frs = frmctr1 ? FIELD_GET(ILI9488_FRMCTR1_FRS, *frmctr1) : ILI9488_RESET_FRS;

	config->timing.htotal = ILI9488_HTOTAL;
	config->timing.vtotal = ILI9488_VTOTAL;
	config->timing.clock_khz = div_u64((u64)ILI9488_HTOTAL * ILI9488_VTOTAL * rate_mhz(frs),
					   1000000);

	return 0;
}

static int ili9488_finish(struct tftdrm_panel *panel)
{
	tftdrm_dcs(&panel->ctrl, MIPI_DCS_SET_PIXEL_FORMAT, panel->config->colmod);

	return tftdrm_controller_result(&panel->ctrl);
}

/* Before every read, since a chip that has reset itself answers on SDO again. */
static int ili9488_prepare_read(struct tftdrm_panel *panel)
{
	const u8 ifmode = ILI9488_IFMODE_SDA_EN;

	if (!panel->bus->half_duplex)
		return 0;

	return tftdrm_bus_write(panel->bus, ILI9488_IFMODE, &ifmode, 1);
}

static int ili9488_read_id(struct tftdrm_panel *panel, u8 id[TFTDRM_ID_LEN])
{
	return tftdrm_bus_read(panel->bus, ILI9488_RDID4, id, TFTDRM_ID_LEN);
}

static const struct tftdrm_chip ili9488 = {
	.name = "ILI9488",
	.ram_width = 320,
	.ram_height = 480,
	/* WF35U datasheet, 7.1 to 7.4 */
	.depths = {
		[TFTDRM_SPI_3LINE] = BIT(TFTDRM_RGB111) | BIT(TFTDRM_RGB666),
		[TFTDRM_SPI_4LINE] = BIT(TFTDRM_RGB111) | BIT(TFTDRM_RGB666),
		[TFTDRM_SPI_16] = BIT(TFTDRM_RGB565) | BIT(TFTDRM_RGB666),
		[TFTDRM_8080_8] = BIT(TFTDRM_RGB565) | BIT(TFTDRM_RGB666),
		[TFTDRM_8080_16] = BIT(TFTDRM_RGB565) | BIT(TFTDRM_RGB666),
		[TFTDRM_8080_18] = BIT(TFTDRM_RGB666),
	},
	.parallel = {
		.pixel = { .low_ns = 15, .high_ns = 15, .cycle_ns = 40 },
		.command = { .low_ns = 15, .high_ns = 15, .cycle_ns = 40 },
		.read = { .low_ns = 45, .high_ns = 90, .cycle_ns = 160 },
		.dummy_read = true,
	},
	.read_commands = (const u8[]){ TFTDRM_STATUS_COMMANDS, ILI9488_RDID4, 0 },
	.id = { 0x00, 0x94, 0x88 },
	.configure = ili9488_configure,
	.finish = ili9488_finish,
	.prepare_read = ili9488_prepare_read,
	.read_id = ili9488_read_id,
};

/* What published set-ups agree on, whatever their glass. */
#define ILI9488_COMMON_INIT \
	TFTDRM_LIST(TFTDRM_CMD(MIPI_DCS_SET_ADDRESS_MODE, TFTDRM_MADCTL_MX | TFTDRM_MADCTL_BGR), \
		    TFTDRM_CMD(ILI9488_FRMCTR1, 0xa0), \
		    TFTDRM_CMD(ILI9488_INVTR, 0x02), \
		    TFTDRM_CMD(ILI9488_SETIMAGE, 0x00), \
		    TFTDRM_CMD(ILI9488_ADJCTRL3, 0xa9, 0x51, 0x2c, 0x82))

static const u8 wf35u_init[] = {
	TFTDRM_CMD(ILI9488_PGAMCTRL, 0x00, 0x10, 0x14, 0x01, 0x0e, 0x04, 0x33, 0x56,
		   0x48, 0x03, 0x0c, 0x0b, 0x2b, 0x34, 0x0f),
	TFTDRM_CMD(ILI9488_NGAMCTRL, 0x00, 0x12, 0x18, 0x05, 0x12, 0x06, 0x40, 0x34,
		   0x57, 0x06, 0x10, 0x0c, 0x3b, 0x3f, 0x0f),
	TFTDRM_CMD(ILI9488_PWCTRL1, 0x0f, 0x0c),
	TFTDRM_CMD(ILI9488_PWCTRL2, 0x41),
	TFTDRM_CMD(ILI9488_VMCTRL, 0x00, 0x25, 0x80),
	ILI9488_COMMON_INIT,
	TFTDRM_CMD(MIPI_DCS_ENTER_INVERT_MODE),
};

static const struct tftdrm_panel_desc wf35u = {
	.name = "WF35UTYAIDNN0",
	.chip = &ili9488,
	.width_mm = 49,
	.height_mm = 73,
	.normally_black = true,
	.buses = BIT(TFTDRM_SPI_3LINE) |
		 BIT(TFTDRM_8080_8) | BIT(TFTDRM_8080_16) | BIT(TFTDRM_8080_18),
	.spi = { ILI9488_3LINE_HZ, ILI9488_4LINE_HZ, ILI9488_READ_HZ, .answers_on_sda = true },
	.init = { wf35u_init, sizeof(wf35u_init) },
};

/*
 * Voltages belong to the glass, so these are a guess: MCUFRIEND_kbv's, which it gives
 * any ILI9488 with the reset gamma. They lie between those published for TN and IPS.
 */
static const u8 other_glass_init[] = {
	TFTDRM_CMD(ILI9488_PWCTRL1, 0x10, 0x10),
	TFTDRM_CMD(ILI9488_PWCTRL2, 0x41),
	TFTDRM_CMD(ILI9488_VMCTRL, 0x00, 0x22, 0x80),
	ILI9488_COMMON_INIT,
};

static const struct tftdrm_panel_desc other_glass = {
	.name = "ILI9488",
	.chip = &ili9488,
	.buses = TFTDRM_ALL_BUSES & ~BIT(TFTDRM_8080_9),
	.spi = { ILI9488_3LINE_HZ, ILI9488_4LINE_HZ, ILI9488_READ_HZ },
	.init = { other_glass_init, sizeof(other_glass_init) },
};

#define ILI9488_PANELS(table) TFTDRM_LIST( \
	table##_ID("wf35utyaidnn0", "winstar", &wf35u), \
	table##_ID("ili9488-dbi", "ilitek", &other_glass))

static const struct of_device_id ili9488_compatibles[] = { ILI9488_PANELS(TFTDRM_OF), { } };
MODULE_DEVICE_TABLE(of, ili9488_compatibles);

static const struct spi_device_id ili9488_spi_ids[] = { ILI9488_PANELS(TFTDRM_SPI), { } };
MODULE_DEVICE_TABLE(spi, ili9488_spi_ids);

static struct tftdrm_driver ili9488_driver = {
	.name = "tftdrm-ili9488",
	.compatibles = ili9488_compatibles,
	.spi_ids = ili9488_spi_ids,
	.probe_dpi = tftdrm_wf35u_dpi_probe,
};

module_tftdrm_driver(ili9488_driver);

MODULE_DESCRIPTION("DRM driver for ILI9488 panels on SPI, 8080 and DPI");
MODULE_VERSION(TFTDRM_VERSION);
MODULE_LICENSE("GPL");
