/* SPDX-License-Identifier: GPL-2.0-only */
/* buses: spi3 8080-8 8080-16 8080-18 mmio-8 mmio-16 smi-8 smi-16 */

#define PANEL_COMPATIBLE	"winstar,wf35utyaidnn0"
#define GLASS_WIDTH		320
#define GLASS_HEIGHT		480
#define PANEL_SPI3_HZ		15000000
#define CHIP_ILI9488
