/* SPDX-License-Identifier: GPL-2.0-only */
/* buses: spi4 spi3 spi16 8080-8 8080-9 8080-16 8080-18 mmio-8 mmio-16 smi-8 smi-16 */

/* The clock, the size and the init file's name are those of the stock mipi-dbi-spi overlay. */
#define PANEL_COMPATIBLE	"panel-mipi-dcs"
#define PANEL_SPI4_HZ		32000000
#define PANEL_SPI3_HZ		32000000
#define PANEL_WIDTH		320
#define PANEL_HEIGHT		240
#define PANEL_FIRMWARE		"panel.bin"
#define PANEL_HAS_TE
#define CHIP_DCS
