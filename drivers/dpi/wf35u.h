/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_DPI_WF35U_H
#define TFTDRM_DPI_WF35U_H

struct spi_device;
struct tftdrm_module;

int tftdrm_wf35u_dpi_probe(struct spi_device *spi, const struct tftdrm_module *module);

#endif
