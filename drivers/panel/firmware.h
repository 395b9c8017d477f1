/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_PANEL_FIRMWARE_H
#define TFTDRM_PANEL_FIRMWARE_H

struct device;
struct tftdrm_sequence;

int devm_tftdrm_load_init_file(struct device *dev, struct tftdrm_sequence *init);

#endif
