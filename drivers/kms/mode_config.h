/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_KMS_MODE_CONFIG_H
#define TFTDRM_KMS_MODE_CONFIG_H

#include "kms/device.h"

int tftdrm_mode_config_init(struct tftdrm_device *tft);

#endif
