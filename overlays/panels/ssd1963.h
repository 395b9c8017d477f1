/* SPDX-License-Identifier: GPL-2.0-only */
/* buses: 8080-8 8080-16 mmio-8 mmio-16 smi-8 smi-16 */

#define PANEL_COMPATIBLE	"solomon,ssd1963"
#define GLASS_WIDTH		480
#define GLASS_HEIGHT		272
#define PANEL_HAS_TE
#define PANEL_NEEDS_TIMING
#define PANEL_HAS_OWN_PWM
#define CHIP_SSD1963
