/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_BUS_SPI_H
#define TFTDRM_BUS_SPI_H

#include "bus/bus.h"

struct spi_device;

/* Device-managed, and logs why it fails. @limits must outlive the bus. */
struct tftdrm_bus *tftdrm_spi_bus_create(struct spi_device *spi,
					 const struct tftdrm_spi_limits *limits);

#endif
