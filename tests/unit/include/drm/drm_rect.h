/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_USER_DRM_RECT_H
#define TFTDRM_USER_DRM_RECT_H

#include <linux/minmax.h>

#include <drm/drm_blend.h>

struct drm_rect {
	int x1, y1, x2, y2;
};

static inline int drm_rect_width(const struct drm_rect *r)
{
	return r->x2 - r->x1;
}

static inline int drm_rect_height(const struct drm_rect *r)
{
	return r->y2 - r->y1;
}

static inline int drm_rect_visible(const struct drm_rect *r)
{
	return r->x1 < r->x2 && r->y1 < r->y2;
}

static inline void drm_rect_rotate(struct drm_rect *r, int width, int height, unsigned int rotation)
{
	if (rotation & DRM_MODE_REFLECT_X)
		*r = (struct drm_rect){ width - r->x2, r->y1, width - r->x1, r->y2 };
	if (rotation & DRM_MODE_REFLECT_Y)
		*r = (struct drm_rect){ r->x1, height - r->y2, r->x2, height - r->y1 };

	for (rotation &= DRM_MODE_ROTATE_MASK; rotation > DRM_MODE_ROTATE_0; rotation /= 2) {
		*r = (struct drm_rect){ r->y1, width - r->x2, r->y2, width - r->x1 };
		swap(width, height);
	}
}

#endif
