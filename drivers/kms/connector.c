// SPDX-License-Identifier: GPL-2.0-only
/* The connector, its encoder and its modes: the screen's own, and perhaps a scaled one. */

#include <linux/math64.h>

#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_crtc.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>

#include "kms/kms.h"

static int connector_get_modes(struct drm_connector *base)
{
	struct tftdrm_connector *connector = container_of(base, struct tftdrm_connector, base);
	struct drm_display_mode *own;

	if (!connector->scaled_mode.clock)
		return drm_connector_helper_get_modes_fixed(base, &connector->mode);

	own = drm_mode_duplicate(base->dev, &connector->mode);
	if (!own)
		return 0;
	drm_mode_set_name(own);
	drm_mode_probed_add(base, own);

	/* This one becomes the preferred mode. */
	return 1 + drm_connector_helper_get_modes_fixed(base, &connector->scaled_mode);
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
static void init_mode(struct drm_display_mode *mode, const struct tftdrm_config *config)
{
	struct drm_rect size = tftdrm_panel_upright(config);
	u32 width_mm = config->width_mm, height_mm = config->height_mm;
	u32 htotal = config->timing.htotal, vtotal = config->timing.vtotal;

	if (drm_rotation_90_or_270(config->rotation))
		swap(width_mm, height_mm);
	if (drm_rotation_90_or_270(config->rotation) != !!(config->madctl & TFTDRM_MADCTL_MV))
		swap(htotal, vtotal);

	*mode = (struct drm_display_mode){ DRM_SIMPLE_MODE(size.x2, size.y2, width_mm, height_mm) };
	mode->clock = config->timing.clock_khz;
	mode->htotal = htotal;
	mode->vtotal = vtotal;
}

/* It has the rate of @own, and the millimetres of the picture without its black bars. */
static void init_scaled_mode(struct drm_display_mode *mode, const struct drm_display_mode *own,
			     int width, int height)
{
	struct drm_rect fit = tftdrm_scale_fit(width, height, own->hdisplay, own->vdisplay);

	*mode = (struct drm_display_mode){ DRM_SIMPLE_MODE(width, height, 0, 0) };
	mode->width_mm = DIV_ROUND_CLOSEST(own->width_mm * drm_rect_width(&fit), own->hdisplay);
	mode->height_mm = DIV_ROUND_CLOSEST(own->height_mm * drm_rect_height(&fit), own->vdisplay);
	mode->htotal = max_t(int, width, own->htotal);
	mode->vtotal = max_t(int, height, own->vtotal);
	mode->clock = DIV_ROUND_CLOSEST_ULL((u64)own->clock * mode->htotal * mode->vtotal,
					    own->htotal * own->vtotal);
}

int tftdrm_connector_init(struct tftdrm_connector *connector, struct drm_crtc *crtc,
			  const struct tftdrm_config *config)
{
	int type = tftdrm_bus_is_spi(config->bus) ? DRM_MODE_CONNECTOR_SPI :
							DRM_MODE_CONNECTOR_Unknown;
	int ret;

	init_mode(&connector->mode, config);
	if (config->scaled_width)
		init_scaled_mode(&connector->scaled_mode, &connector->mode, config->scaled_width,
				 config->scaled_height);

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
