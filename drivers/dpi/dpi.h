/* SPDX-License-Identifier: GPL-2.0-only */
/* What the drm_panel drivers of the RGB modules share. */
#ifndef TFTDRM_DPI_DPI_H
#define TFTDRM_DPI_DPI_H

#include <drm/drm_connector.h>

#include "compat/drm.h"
#include "panel/panel.h"

struct tftdrm_dpi;

/**
 * struct tftdrm_dpi_desc - an RGB module, as its datasheet describes it
 * @name: for messages
 * @width_mm: of the active area
 * @height_mm: of the active area
 * @takes_rgb565: it has a 16-bit mode as well as the 18-bit one
 * @shortest_cycle_ps: of its pixel clock
 * @longest_cycle_ps: of its pixel clock
 * @modes: its timings at 60 Hz, each with every polarity set. The first whose clock
 *	the SoC can make is used.
 * @num_modes: how many
 * @fast_mode: optional; offered as well, if the SoC can make its clock
 * @check_timing: holds the porches, syncs and clock of a panel-timing to the
 *	datasheet, with tftdrm_dpi_check()
 */
struct tftdrm_dpi_desc {
	const char *name;
	u32 width_mm;
	u32 height_mm;
	bool takes_rgb565;
	u32 shortest_cycle_ps;
	u32 longest_cycle_ps;
	const struct videomode *modes;
	unsigned int num_modes;
	const struct videomode *fast_mode;
	int (*check_timing)(struct tftdrm_dpi *dpi, const struct videomode *vm);
};

/**
 * struct tftdrm_dpi - an RGB module on a board
 * @panel: what the display controller finds
 * @desc: its datasheet
 * @mode: the device tree's panel-timing, or else the module's for this SoC
 * @custom_mode: @mode is the device tree's, and no other is offered
 * @bus_format: how its data pins are wired, as a MEDIA_BUS_FMT_*
 * @rgb565: @bus_format has 16 bits
 * @width_mm: of the active area
 * @height_mm: of the active area
 * @orientation: how far clients must turn the picture
 * @fault: why it last failed to come up; its driver sets this
 * @lock: guards @controller
 * @controller: the display controller's device, once it is known and linked
 */
struct tftdrm_dpi {
	struct drm_panel panel;
	const struct tftdrm_dpi_desc *desc;
	struct videomode mode;
	bool custom_mode;
	u32 bus_format;
	bool rgb565;
	u32 width_mm;
	u32 height_mm;
	enum drm_panel_orientation orientation;
	enum tftdrm_fault fault;
	struct mutex lock;	/* see above */
	struct device *controller;
};

/* A clock as it comes out of a divider: its average rate, and its extreme cycles. */
struct tftdrm_pixel_clock {
	u32 hz;
	u32 shortest_ps;
	u32 longest_ps;
};

/* Low syncs and a high DE, all driven on the clock's falling edge and sampled on its rise. */
#define TFTDRM_DPI_USUAL_POLARITIES							\
	(DISPLAY_FLAGS_HSYNC_LOW | DISPLAY_FLAGS_VSYNC_LOW | DISPLAY_FLAGS_DE_HIGH |	\
	 DISPLAY_FLAGS_PIXDATA_NEGEDGE)

/* pixel_clock.c */
struct tftdrm_pixel_clock tftdrm_soc_pixel_clock(u32 hz);

/* dpi.c */
int tftdrm_dpi_init(struct tftdrm_dpi *dpi, const struct tftdrm_dpi_desc *desc);
int devm_tftdrm_dpi_add(struct tftdrm_dpi *dpi);
void tftdrm_dpi_remove(struct device *dev);
void tftdrm_dpi_shutdown(struct device *dev);
int tftdrm_dpi_check(struct tftdrm_dpi *dpi, const struct tftdrm_timing_limit *limits,
		     size_t count);
void tftdrm_dpi_wait_frames(const struct tftdrm_dpi *dpi, unsigned int frames);

/* For &struct drm_panel_funcs. */
int tftdrm_dpi_get_modes(struct drm_panel *panel, struct drm_connector *connector);
enum drm_panel_orientation tftdrm_dpi_get_orientation(struct drm_panel *panel);

#endif
