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

#endif
