/* SPDX-License-Identifier: GPL-2.0-only */
/* The panels that the running device tree describes, and the devices made from them. */
#ifndef TFTTEST_DOCTOR_PANEL_H
#define TFTTEST_DOCTOR_PANEL_H

#include <stdbool.h>

#include "doctor/tree.h"
#include "kms/card.h"

struct panel {
	char node[FOLDER_SIZE]; /* under DEVICE_TREE */
	char compatible[64];
	/* The module that drives it, as /sys/module spells it. NULL if it is not ours. */
	const char *module;
	char device[FOLDER_SIZE]; /* under /sys/bus; empty if the kernel made none */
	bool is_alone; /* the tree enables no other panel of ours */
	bool has_card;
	struct card card;
};

struct panels {
	struct panel *list;
	int count;
};

/* Ours, and those of the drivers that people move from. Needs free() of the list. */
struct panels panels_find(void);

/* Keep the one that --device names; with NULL, those that matter most. */
int panels_choose(struct panels *panels, const char *name);

/* Fails if the tree has a panel of ours and none has come up, lest a monitor be taken for it. */
int panels_require_card(void);

/* The bus device's name, or else the node's. */
const char *panel_name(const struct panel *panel);

/* The DRM device that shows on a DPI panel is the SoC's display controller. */
bool panel_is_dpi(const struct panel *panel);

/* The endpoint that a DPI panel's port leads to. */
bool panel_find_source(const struct panel *panel, char endpoint[FOLDER_SIZE]);

bool panel_is_on_spi(const struct panel *panel);

/* On spi16, SPI fills a shift register in front of the chip, and nothing comes back. */
bool panel_is_on_spi16(const struct panel *panel);

/* Whether its module is that for @chip, such as "st7789v". */
bool panel_is(const struct panel *panel, const char *chip);

#endif
