/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_BUS_SMI8080_H
#define TFTDRM_BUS_SMI8080_H

#include "bus/parallel.h"

struct platform_device;

struct tftdrm_parallel *tftdrm_smi8080_create(struct platform_device *pdev);

#endif
