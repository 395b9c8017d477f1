/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_CORE_FORMAT_H
#define TFTDRM_CORE_FORMAT_H

struct tftdrm_panel;

int tftdrm_choose_format(struct tftdrm_panel *panel);

#endif
