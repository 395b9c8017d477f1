/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_KMS_CONNECTOR_H
#define TFTDRM_KMS_CONNECTOR_H

#include <drm/drm_connector.h>
#include <drm/drm_encoder.h>
#include <drm/drm_modes.h>

#include "panel/panel.h"

/* The glass, as user space sees it: always connected, with one mode. */
struct tftdrm_connector {
	struct drm_connector base;
	struct drm_encoder encoder;
	struct drm_display_mode mode;
};

int tftdrm_connector_init(struct tftdrm_connector *connector, struct drm_crtc *crtc,
			  const struct tftdrm_panel *panel);

#endif
