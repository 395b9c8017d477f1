/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_KMS_CRTC_H
#define TFTDRM_KMS_CRTC_H

#include <drm/drm_crtc.h>

#include "compat/vblank.h"
#include "kms/plane.h"

/**
 * struct tftdrm_crtc - the CRTC
 * @base: DRM's
 * @mode: the panel's
 * @plane: its only plane
 * @updater: takes its frames to the panel
 * @flip_ended: the number of the vblank at or after which the last flip ended
 * @has_te: its vblank comes from @te, and not from @timer
 * @te: the panel's own pulses
 * @timer: a vblank that is not tied to the glass
 */
struct tftdrm_crtc {
	struct drm_crtc base;
	const struct drm_display_mode *mode;
	struct tftdrm_plane *plane;
	struct tftdrm_updater *updater;
	u64 flip_ended;
	bool has_te;
	struct tftdrm_te te;
	struct tftdrm_vblank_timer timer;
};

int tftdrm_crtc_init(struct tftdrm_crtc *crtc, struct tftdrm_plane *plane,
		     const struct tftdrm_panel *panel, const struct drm_display_mode *mode);
void tftdrm_crtc_switch_off(struct tftdrm_crtc *crtc);

#endif
