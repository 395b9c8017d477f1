// SPDX-License-Identifier: GPL-2.0-only
/* The timing of an RGB module: its own, or a panel-timing within its limits. */

#include <linux/delay.h>
#include <linux/export.h>
#include <linux/math64.h>

#include "dpi/timing.h"

int tftdrm_dpi_check(struct tftdrm_dpi *dpi, const char *what, u32 value, u32 least, u32 most)
{
	return tftdrm_check_timing(dpi->panel.dev, dpi->desc->name, what, value, least, most);
}
EXPORT_SYMBOL_GPL(tftdrm_dpi_check);

/* Sets &tftdrm_dpi.mode and &tftdrm_dpi.custom_mode. */
int tftdrm_dpi_read_timing(struct tftdrm_dpi *dpi)
{
	const struct videomode *native = dpi->desc->modes;
	struct videomode *vm = &dpi->mode;
	int ret;

	*vm = *native;
	ret = tftdrm_read_videomode(dpi->panel.dev, dpi->desc->name, vm);
	if (ret <= 0)
		return ret;

	dpi->custom_mode = true;

	return tftdrm_dpi_check(dpi, "hactive", vm->hactive, native->hactive, native->hactive) ?:
	       tftdrm_dpi_check(dpi, "vactive", vm->vactive, native->vactive, native->vactive) ?:
	       dpi->desc->check_timing(dpi, vm);
}

/* A module's preferred mode is its slowest, so this is enough whichever one is in use. */
void tftdrm_dpi_wait_frames(const struct tftdrm_dpi *dpi, unsigned int frames)
{
	const struct videomode *vm = &dpi->mode;
	u64 clocks = (u64)frames * tftdrm_htotal(vm) * tftdrm_vtotal(vm);

	msleep(DIV_ROUND_UP_ULL(clocks * MSEC_PER_SEC, vm->pixelclock));
}
EXPORT_SYMBOL_GPL(tftdrm_dpi_wait_frames);
