/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_COMPAT_MIPI_DBI_H
#define TFTDRM_COMPAT_MIPI_DBI_H

#if IS_ENABLED(CONFIG_DRM_MIPI_DBI)

#include <drm/drm_mipi_dbi.h>

#else

/* A stand-in for as much of the command layer as is used, on kernels built without it. */

#include <linux/mutex.h>
#include <linux/slab.h>

struct spi_device;

struct mipi_dbi {
	struct mutex cmdlock;	/* serialises ->command() */
	int (*command)(struct mipi_dbi *dbi, u8 *command, u8 *params, size_t len);
	const u8 *read_commands;
	struct spi_device *spi;
};

static inline int mipi_dbi_command_buf(struct mipi_dbi *dbi, u8 command, u8 *params, size_t len)
{
	u8 *dma_safe = kmalloc(1, GFP_KERNEL);
	int ret = -ENOMEM;

	if (dma_safe) {
		*dma_safe = command;
		mutex_lock(&dbi->cmdlock);
		ret = dbi->command(dbi, dma_safe, params, len);
		mutex_unlock(&dbi->cmdlock);
		kfree(dma_safe);
	}

	return ret;
}

static inline int mipi_dbi_command_stackbuf(struct mipi_dbi *dbi, u8 command, const u8 *params,
					    size_t len)
{
	u8 *dma_safe = kmemdup(params, len, GFP_KERNEL);
	int ret = dma_safe ? mipi_dbi_command_buf(dbi, command, dma_safe, len) : -ENOMEM;

	kfree(dma_safe);

	return ret;
}

#endif

#endif
