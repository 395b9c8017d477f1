/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_BUS_PORT8080_H
#define TFTDRM_BUS_PORT8080_H

#include "bus/gpio8080.h"

int tftdrm_port8080_attach(struct tftdrm_gpio8080 *gpio);

#endif
