/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_KMS_GEM_H
#define TFTDRM_KMS_GEM_H

#include <linux/types.h>

struct drm_device;
struct drm_file;
struct drm_framebuffer;
struct drm_gem_object;
struct drm_mode_create_dumb;

struct drm_gem_object *tftdrm_gem_create_object(struct drm_device *drm, size_t size);
int tftdrm_gem_dumb_create(struct drm_file *file, struct drm_device *drm,
			   struct drm_mode_create_dumb *args);

/* Call once the fences have signalled. drm_gem_fb_end_cpu_access() ends it. */
int tftdrm_gem_fb_begin_reading(struct drm_framebuffer *fb);

#endif
