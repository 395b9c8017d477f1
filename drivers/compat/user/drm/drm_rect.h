/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_USER_DRM_RECT_H
#define TFTDRM_USER_DRM_RECT_H

struct drm_rect {
	int x1, y1, x2, y2;
};

#define drm_rect_width(rect)	((rect)->x2 - (rect)->x1)
#define drm_rect_height(rect)	((rect)->y2 - (rect)->y1)

#endif
