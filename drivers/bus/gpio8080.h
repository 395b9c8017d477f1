/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_BUS_GPIO8080_H
#define TFTDRM_BUS_GPIO8080_H

#include "bus/parallel.h"

struct tftdrm_parallel *tftdrm_gpio8080_create(struct device *dev);

#endif
