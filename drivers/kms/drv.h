/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_KMS_DRV_H
#define TFTDRM_KMS_DRV_H

#include <linux/pm.h>

#include "panel/chip.h"

extern const struct dev_pm_ops tftdrm_pm_ops;

/* Sets the device's driver data. Everything is managed, so there is no remove. */
int tftdrm_probe(struct tftdrm_bus *bus, const struct tftdrm_panel_desc *desc);
void tftdrm_shutdown(struct device *dev);

#endif
