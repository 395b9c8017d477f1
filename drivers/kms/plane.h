/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_KMS_PLANE_H
#define TFTDRM_KMS_PLANE_H

#include <drm/drm_plane.h>
#include <drm/drm_rect.h>

#include "flush/updater.h"
#include "kms/blit.h"

/**
 * struct tftdrm_plane - the primary plane
 * @base: DRM's
 * @updater: owns the frame that it is drawn into
 * @lock: guards the rest, which is the last committed state. DirtyFB goes by
 *	this copy, since the plane's own state is locked until a flip has ended.
 * @blit: reads the framebuffer, while one is visible
 * @src: its visible pixels
 * @dst: where they lie; all else in the frame is black
 * @stale: damage was missed, so the next read is whole
 */
struct tftdrm_plane {
	struct drm_plane base;
	struct tftdrm_updater *updater;

	struct mutex lock;	/* see above */
	struct tftdrm_blit blit;
	struct drm_rect src;
	struct drm_rect dst;
	bool stale;
};

int tftdrm_plane_init(struct tftdrm_plane *plane, struct drm_device *drm,
		      const struct tftdrm_panel *panel, struct tftdrm_updater *updater);
void tftdrm_plane_detach(struct tftdrm_plane *plane);
int tftdrm_plane_dirty(struct tftdrm_plane *plane, struct drm_framebuffer *fb,
		       const struct drm_file *file, unsigned int flags,
		       const struct drm_clip_rect *clips, unsigned int count);

#endif
