/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_PANEL_FORMAT_H
#define TFTDRM_PANEL_FORMAT_H

struct tftdrm_panel;

int tftdrm_choose_format(struct tftdrm_panel *panel);

#endif
