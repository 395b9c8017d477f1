/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_PANEL_CONFIG_H
#define TFTDRM_PANEL_CONFIG_H

#include "panel/panel.h"

int tftdrm_panel_init(struct tftdrm_panel *panel, struct tftdrm_bus *bus,
		      const struct tftdrm_panel_desc *desc);

#endif
