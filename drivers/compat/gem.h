/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_COMPAT_GEM_H
#define TFTDRM_COMPAT_GEM_H

#include <drm/drm_gem_shmem_helper.h>

/* DRM_GEM_SHMEM_DRIVER_OPS, less its dumb buffers. */
#if defined(HAVE_DRM_GEM_SHMEM_IMPORT_NO_MAP)
#define TFTDRM_GEM_SHMEM_PRIME_OPS .gem_prime_import = drm_gem_shmem_prime_import_no_map
#elif defined(HAVE_DRM_DRIVER_GEM_PRIME_MMAP)
#define TFTDRM_GEM_SHMEM_PRIME_OPS \
	.prime_handle_to_fd = drm_gem_prime_handle_to_fd, \
	.prime_fd_to_handle = drm_gem_prime_fd_to_handle, \
	.gem_prime_import_sg_table = drm_gem_shmem_prime_import_sg_table, \
	.gem_prime_mmap = drm_gem_prime_mmap
#else
#define TFTDRM_GEM_SHMEM_PRIME_OPS .gem_prime_import_sg_table = drm_gem_shmem_prime_import_sg_table
#endif

#endif
