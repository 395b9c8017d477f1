/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_BUS_DC_H
#define TFTDRM_BUS_DC_H

#include <linux/types.h>

struct device;

/* The D/C line of 4-line SPI, which several panels may share. */
struct tftdrm_dc;

struct tftdrm_dc *devm_tftdrm_dc_get(struct device *dev);
void tftdrm_dc_claim(struct tftdrm_dc *dc, bool data);
void tftdrm_dc_release(struct tftdrm_dc *dc);

#endif
