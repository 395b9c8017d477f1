/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_DPI_TIMING_H
#define TFTDRM_DPI_TIMING_H

#include "dpi/dpi.h"
#include "panel/videomode.h"

int tftdrm_dpi_read_timing(struct tftdrm_dpi *dpi);
int tftdrm_dpi_check(struct tftdrm_dpi *dpi, const char *what, u32 value, u32 least, u32 most);
void tftdrm_dpi_wait_frames(const struct tftdrm_dpi *dpi, unsigned int frames);

#endif
