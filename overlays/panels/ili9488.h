/* SPDX-License-Identifier: GPL-2.0-only */
/* buses: spi4 spi3 spi16 8080-8 8080-16 8080-18 mmio-8 mmio-16 smi-8 smi-16 */

#define PANEL_COMPATIBLE	"ilitek,ili9488-dbi"
#define GLASS_WIDTH		320
#define GLASS_HEIGHT		480
#define PANEL_SPI4_HZ		20000000
#define PANEL_SPI3_HZ		15000000
#define PANEL_HAS_TE
#define CHIP_ILI9488
