/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_BUS_PLATFORM_H
#define TFTDRM_BUS_PLATFORM_H

#include "bus/bus.h"

struct platform_device;

/* Device-managed, and logs why it fails. @limits must outlive the bus. */
struct tftdrm_bus *tftdrm_8080_bus_create(struct platform_device *pdev,
					  const struct tftdrm_8080_limits *limits);

#endif
