// SPDX-License-Identifier: GPL-2.0-only
/* The connector, its encoder and its one mode. */

#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_crtc.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>

#include "kms/kms.h"

static int connector_get_modes(struct drm_connector *base)
{
	struct tftdrm_connector *connector = container_of(base, struct tftdrm_connector, base);

	return drm_connector_helper_get_modes_fixed(base, &connector->mode);
}

static const struct drm_connector_helper_funcs connector_helper_funcs = {
	.get_modes = connector_get_modes,
};

static const struct drm_connector_funcs connector_funcs = {
	.reset = drm_atomic_helper_connector_reset,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.destroy = drm_connector_cleanup,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

static const struct drm_encoder_funcs encoder_funcs = {
	.destroy = drm_encoder_cleanup,
};

/* The totals are the controller's own, so that the mode's rate is the true one. */
static void init_mode(struct drm_display_mode *mode, const struct tftdrm_panel *panel)
{
	int width = drm_rect_width(&panel->area), height = drm_rect_height(&panel->area);
	u32 width_mm = panel->width_mm, height_mm = panel->height_mm;
	u32 htotal = panel->timing.htotal, vtotal = panel->timing.vtotal;

	if (drm_rotation_90_or_270(panel->rotation)) {
		swap(width, height);
		swap(width_mm, height_mm);
	}
	if (drm_rotation_90_or_270(panel->rotation) != !!(panel->madctl & TFTDRM_MADCTL_MV))
		swap(htotal, vtotal);

	*mode = (struct drm_display_mode){ DRM_SIMPLE_MODE(width, height, width_mm, height_mm) };
	mode->clock = panel->timing.clock_khz;
	mode->htotal = htotal;
	mode->vtotal = vtotal;
}

int tftdrm_connector_init(struct tftdrm_connector *connector, struct drm_crtc *crtc,
			  const struct tftdrm_panel *panel)
{
	int type = tftdrm_bus_is_spi(panel->ctrl.bus) ? DRM_MODE_CONNECTOR_SPI :
							DRM_MODE_CONNECTOR_Unknown;
	int ret;

	init_mode(&connector->mode, panel);

	ret = drm_encoder_init(crtc->dev, &connector->encoder, &encoder_funcs,
			       DRM_MODE_ENCODER_NONE, NULL);
	if (ret)
		return ret;

	connector->encoder.possible_crtcs = drm_crtc_mask(crtc);

	ret = drm_connector_init(crtc->dev, &connector->base, &connector_funcs, type);
	if (ret)
		return ret;

	drm_connector_helper_add(&connector->base, &connector_helper_funcs);

	return drm_connector_attach_encoder(&connector->base, &connector->encoder);
}
