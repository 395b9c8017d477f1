/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_DPI_TIMING_H
#define TFTDRM_DPI_TIMING_H

#include "dpi/dpi.h"

static inline u32 tftdrm_htotal(const struct videomode *vm)
{
	return vm->hactive + vm->hfront_porch + vm->hsync_len + vm->hback_porch;
}

static inline u32 tftdrm_vtotal(const struct videomode *vm)
{
	return vm->vactive + vm->vfront_porch + vm->vsync_len + vm->vback_porch;
}

int tftdrm_dpi_read_timing(struct tftdrm_dpi *dpi);
int tftdrm_dpi_check(struct tftdrm_dpi *dpi, const char *what, u32 value, u32 least, u32 most);
void tftdrm_dpi_wait_frames(const struct tftdrm_dpi *dpi, unsigned int frames);

#endif
