/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_KMS_SYSFS_H
#define TFTDRM_KMS_SYSFS_H

#include "kms/device.h"

int tftdrm_sysfs_init(struct tftdrm_device *tft);

#endif
