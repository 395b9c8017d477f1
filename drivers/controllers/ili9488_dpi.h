/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_CONTROLLERS_ILI9488_DPI_H
#define TFTDRM_CONTROLLERS_ILI9488_DPI_H

struct spi_device;
struct tftdrm_panel_desc;

int tftdrm_wf35u_dpi_probe(struct spi_device *spi, const struct tftdrm_panel_desc *desc);

#endif
