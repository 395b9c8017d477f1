/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_COMPAT_DRM_H
#define TFTDRM_COMPAT_DRM_H

#include <drm/drm_atomic.h>
#include <drm/drm_drv.h>

#ifdef HAVE_DRM_ATOMIC_STATE
#define drm_atomic_commit drm_atomic_state
#endif

#ifdef HAVE_DRM_DRIVER_DATE
#define TFTDRM_DRIVER_DATE .date = "0",
#else
#define TFTDRM_DRIVER_DATE
#endif

/*
 * Setting fbdev up, newest way first. Debian's 6.12 has drm_client_setup(), but
 * not the shmem operations that it would need.
 */
#if defined(HAVE_DRM_FBDEV_SHMEM_DRIVER_OPS)
#ifdef HAVE_DRM_CLIENTS_DIR
#include <drm/clients/drm_client_setup.h>
#else
#include <drm/drm_client_setup.h>
#endif
#include <drm/drm_fbdev_shmem.h>
#define tftdrm_fbdev_setup drm_client_setup_with_color_mode
#elif defined(HAVE_DRM_FBDEV_SHMEM_SETUP)
#include <drm/drm_fbdev_shmem.h>
#define tftdrm_fbdev_setup drm_fbdev_shmem_setup
#elif defined(HAVE_DRM_FBDEV_GENERIC_H)
#include <drm/drm_fbdev_generic.h>
#define tftdrm_fbdev_setup drm_fbdev_generic_setup
#else
#include <drm/drm_fb_helper.h>
#define tftdrm_fbdev_setup drm_fbdev_generic_setup
#endif

/* Where there are none, a harmless initialiser takes their place. */
#ifndef HAVE_DRM_FBDEV_SHMEM_DRIVER_OPS
#define DRM_FBDEV_SHMEM_DRIVER_OPS .patchlevel = 0
#endif

#endif
