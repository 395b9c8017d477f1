/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_KMS_GEM_H
#define TFTDRM_KMS_GEM_H

struct drm_device;
struct drm_file;
struct drm_mode_create_dumb;

int tftdrm_gem_dumb_create(struct drm_file *file, struct drm_device *drm,
			   struct drm_mode_create_dumb *args);

#endif
