/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_PANEL_POWER_H
#define TFTDRM_PANEL_POWER_H

#include "panel/panel.h"

int tftdrm_panel_set_up(struct tftdrm_panel *panel);
int tftdrm_panel_set_up_again(struct tftdrm_panel *panel);
int tftdrm_panel_light(struct tftdrm_panel *panel);
void tftdrm_panel_darken(struct tftdrm_panel *panel);
bool tftdrm_panel_is_white_when_stopped(const struct tftdrm_panel *panel);
void tftdrm_panel_shut_down(struct tftdrm_panel *panel);

#endif
