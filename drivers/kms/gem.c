// SPDX-License-Identifier: GPL-2.0-only
/* Buffers: cached shmem, which the CPU reads fast. */

#include <linux/math64.h>

#include <drm/drm_gem_shmem_helper.h>

#include "kms/gem.h"

/*
 * Rows are whole 32-bit words. With any other pitch the console's drawing runs
 * off the end of the buffer, and pixman, and so Xorg, shears the picture.
 */
int tftdrm_gem_dumb_create(struct drm_file *file, struct drm_device *drm,
			   struct drm_mode_create_dumb *args)
{
	struct drm_mode_create_dumb words = {
		.width = DIV_ROUND_UP_ULL((u64)args->width * args->bpp, 32),
		.height = args->height,
		.bpp = 32,
	};
	int ret;

	ret = drm_gem_shmem_dumb_create(file, drm, &words);
	if (ret)
		return ret;

	args->handle = words.handle;
	args->pitch = words.pitch;
	args->size = words.size;

	return 0;
}
