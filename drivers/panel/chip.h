/* SPDX-License-Identifier: GPL-2.0-only */
/* What a controller's driver tells the core. */
#ifndef TFTDRM_PANEL_CHIP_H
#define TFTDRM_PANEL_CHIP_H

#include <linux/bits.h>

#include "bus/bus.h"
#include "panel/initfile.h"
#include "pixel/pixel.h"

struct tftdrm_panel;

#define TFTDRM_ID_LEN 3

/* The DCS status reads: from power mode to diagnostic result, and the scan line. */
#define TFTDRM_STATUS_COMMANDS TFTDRM_LIST(0x0a, 0x0b, 0x0c, 0x0d, 0x0e, 0x0f, 0x45)

/**
 * struct tftdrm_chip - a controller
 * @name: as on its datasheet
 * @ram_width: columns of its RAM
 * @ram_height: rows of its RAM
 * @depths: for each bus, a bit for each &enum tftdrm_depth that it takes there
 * @parallel: its 8080 timing
 * @read_commands: the commands that it answers, ending in 0
 * @id: what @read_id should find
 * @own_timing: it makes the glass's signals, so panel-timing is a real video
 *	timing, which @configure reads, and holds no offsets
 * @generic: it stands for any chip, so @ram_width and @ram_height are only limits
 */
struct tftdrm_chip {
	const char *name;
	int ram_width;
	int ram_height;
	u8 depths[TFTDRM_NR_BUS_TYPES];
	struct tftdrm_8080_limits parallel;
	const u8 *read_commands;
	u8 id[TFTDRM_ID_LEN];
	bool own_timing;
	bool generic;

	/** @read_strobes: optional; complete a copy of @parallel from the node */
	int (*read_strobes)(struct device *dev, struct tftdrm_8080_limits *limits);

	/**
	 * @configure: at probe: read the chip's own properties, and set
	 * &tftdrm_panel.timing. The init sequence and the format are known.
	 */
	int (*configure)(struct tftdrm_panel *panel);

	/** @start: optional; what must come before the init sequence */
	void (*start)(struct tftdrm_panel *panel);

	/**
	 * @finish: what follows the init sequence, the pixel format included.
	 * Ends the set-up, and so returns tftdrm_controller_result().
	 */
	int (*finish)(struct tftdrm_panel *panel);

	/** @prepare_read: optional; make the chip answer where the host listens */
	int (*prepare_read)(struct tftdrm_panel *panel);

	/** @read_id: optional; returns -EOPNOTSUPP on a bus that cannot carry the ID */
	int (*read_id)(struct tftdrm_panel *panel, u8 id[TFTDRM_ID_LEN]);
};

/**
 * struct tftdrm_panel_desc - glass on a controller; the data behind one compatible
 * @name: as on its datasheet
 * @chip: its controller
 * @width: pixels, or 0 if it fills the RAM; panel-timing may say otherwise
 * @height: pixels, likewise
 * @width_mm: of the active area
 * @height_mm: of the active area
 * @normally_black: it is black while the controller is stopped, as IPS is
 * @buses: a bit for each &enum tftdrm_bus_type that it brings out
 * @spi: its ratings on SPI
 * @init: its registers, unless an init file replaces them
 */
struct tftdrm_panel_desc {
	const char *name;
	const struct tftdrm_chip *chip;
	int width;
	int height;
	u32 width_mm;
	u32 height_mm;
	bool normally_black;
	u8 buses;
	struct tftdrm_spi_limits spi;
	struct tftdrm_sequence init;
};

#define TFTDRM_ALL_BUSES (BIT(TFTDRM_NR_BUS_TYPES) - 1)

#endif
