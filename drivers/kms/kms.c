// SPDX-License-Identifier: GPL-2.0-only
/* The display pipeline: one plane, one CRTC, one connector with one mode. */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>

#include "compat/drm.h"
#include "compat/framebuffer.h"
#include "kms/device.h"

static int plane_check(struct drm_plane *plane, struct drm_atomic_commit *commit)
{
	struct drm_plane_state *state = drm_atomic_get_new_plane_state(commit, plane);
	const struct drm_display_mode *mode = &to_tftdrm_device(plane->dev)->mode;
	struct drm_rect glass = DRM_RECT_INIT(0, 0, mode->hdisplay, mode->vdisplay);
	struct drm_crtc_state *crtc_state = NULL;
	int ret;

	if (state->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(commit, state->crtc);

	ret = drm_atomic_helper_check_plane_state(state, crtc_state, DRM_PLANE_NO_SCALING,
						  DRM_PLANE_NO_SCALING, false, false);
	if (ret || !state->fb)
		return ret;

	/*
	 * The draft has the glass's size. The helper also passes a plane that is
	 * wholly off screen, and one that fills a stereo mode's doubled height.
	 */
	return drm_rect_equals(&state->dst, &glass) ? 0 : -EINVAL;
}

static void plane_update(struct drm_plane *plane, struct drm_atomic_commit *commit)
{
	struct drm_plane_state *state = drm_atomic_get_new_plane_state(commit, plane);
	struct tftdrm_device *tft = to_tftdrm_device(plane->dev);

	if (state->visible)
		tftdrm_draft_read(&tft->draft, &tft->panel,
				  drm_atomic_get_old_plane_state(commit, plane), state);
}

static const struct drm_plane_helper_funcs plane_helper_funcs = {
	DRM_GEM_SHADOW_PLANE_HELPER_FUNCS,
	.atomic_check = plane_check,
	.atomic_update = plane_update,
};

static const struct drm_plane_funcs plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
	DRM_GEM_SHADOW_PLANE_FUNCS,
};

static enum drm_mode_status crtc_mode_valid(struct drm_crtc *crtc,
					    const struct drm_display_mode *mode)
{
	return drm_crtc_helper_mode_valid_fixed(crtc, mode, &to_tftdrm_device(crtc->dev)->mode);
}

static int crtc_check(struct drm_crtc *crtc, struct drm_atomic_commit *commit)
{
	struct drm_crtc_state *state = drm_atomic_get_new_crtc_state(commit, crtc);

	return state->enable && !state->plane_mask ? -EINVAL : 0;
}

/* End a flip now, or at the next TE pulse. */
static void complete_flip(struct drm_crtc *crtc, struct drm_crtc_state *state, bool on_te)
{
	spin_lock_irq(&crtc->dev->event_lock);
	if (state->event && on_te && !drm_crtc_vblank_get(crtc))
		drm_crtc_arm_vblank_event(crtc, state->event);
	else if (state->event)
		drm_crtc_send_vblank_event(crtc, state->event);
	state->event = NULL;
	spin_unlock_irq(&crtc->dev->event_lock);
}

/* The panel is switched on by its first frame, and a modeset ends only when it is lit. */
static bool show_first_frame(struct tftdrm_device *tft, struct tftdrm_plan *plan)
{
	tftdrm_sender_start(&tft->sender);
	tftdrm_sender_submit(&tft->sender, &tft->draft.frame, plan, false);
	tftdrm_sender_flush(&tft->sender);
	tft->running = true;

	if (tft->panel.has_te)
		drm_crtc_vblank_on(&tft->crtc);

	return tft->panel.has_te;
}

static bool show_next_frame(struct tftdrm_device *tft, struct tftdrm_plan *plan)
{
	bool use_te = tft->panel.has_te && !drm_crtc_vblank_get(&tft->crtc);
	bool on_te = tftdrm_sender_submit(&tft->sender, &tft->draft.frame, plan, use_te);

	if (use_te)
		drm_crtc_vblank_put(&tft->crtc);

	return on_te;
}

static void crtc_flush(struct drm_crtc *crtc, struct drm_atomic_commit *commit)
{
	struct tftdrm_device *tft = to_tftdrm_device(crtc->dev);
	bool on_te = false;
	int idx;

	if (drm_dev_enter(crtc->dev, &idx)) {
		struct tftdrm_plan *plan = tftdrm_draft_plan(&tft->draft, &tft->sender.held);

		on_te = tft->running ? show_next_frame(tft, plan) : show_first_frame(tft, plan);
		drm_dev_exit(idx);
	}

	complete_flip(crtc, drm_atomic_get_new_crtc_state(commit, crtc), on_te);
}

static void stop_running(struct tftdrm_device *tft)
{
	if (!tft->running)
		return;

	tftdrm_sender_flush(&tft->sender);
	if (tft->panel.has_te)
		drm_crtc_vblank_off(&tft->crtc);
	tftdrm_sender_stop(&tft->sender);
	tft->running = false;
}

/*
 * No drm_dev_enter(): removal unplugs the device and then comes here to switch
 * the panel off. Nothing sets @running again after that.
 */
static void crtc_disable(struct drm_crtc *crtc, struct drm_atomic_commit *commit)
{
	struct drm_crtc_state *state = drm_atomic_get_new_crtc_state(commit, crtc);

	stop_running(to_tftdrm_device(crtc->dev));
	if (!state->active)
		complete_flip(crtc, state, false);
}

static int crtc_enable_vblank(struct drm_crtc *crtc)
{
	tftdrm_te_want(&to_tftdrm_device(crtc->dev)->te, true);

	return 0;
}

static void crtc_disable_vblank(struct drm_crtc *crtc)
{
	tftdrm_te_want(&to_tftdrm_device(crtc->dev)->te, false);
}

static const struct drm_crtc_helper_funcs crtc_helper_funcs = {
	.mode_valid = crtc_mode_valid,
	.atomic_check = crtc_check,
	.atomic_flush = crtc_flush,
	.atomic_disable = crtc_disable,
};

static const struct drm_crtc_funcs crtc_funcs = {
	.reset = drm_atomic_helper_crtc_reset,
	.destroy = drm_crtc_cleanup,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	.enable_vblank = crtc_enable_vblank,
	.disable_vblank = crtc_disable_vblank,
};

static const struct drm_encoder_funcs encoder_funcs = {
	.destroy = drm_encoder_cleanup,
};

static int connector_get_modes(struct drm_connector *connector)
{
	return drm_connector_helper_get_modes_fixed(connector,
						    &to_tftdrm_device(connector->dev)->mode);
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

/* The stock tails wait for a vblank, which is needless once the frame has been copied. */
static void commit_tail(struct drm_atomic_commit *commit)
{
	struct drm_device *drm = commit->dev;

	drm_atomic_helper_commit_modeset_disables(drm, commit);
	drm_atomic_helper_commit_modeset_enables(drm, commit);
	drm_atomic_helper_commit_planes(drm, commit, DRM_PLANE_COMMIT_ACTIVE_ONLY);
	drm_atomic_helper_fake_vblank(commit);
	drm_atomic_helper_commit_hw_done(commit);
	drm_atomic_helper_wait_for_flip_done(drm, commit);
	drm_atomic_helper_cleanup_planes(drm, commit);
}

static const struct drm_mode_config_helper_funcs mode_config_helper_funcs = {
	.atomic_commit_tail = commit_tail,
};

static const struct drm_mode_config_funcs mode_config_funcs = {
	.fb_create = tftdrm_fb_create,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

/* The totals are the controller's own, so that the mode's rate is the true one. */
static void init_mode(struct drm_display_mode *mode, const struct tftdrm_panel *panel)
{
	int width = tftdrm_window_width(&panel->area), height = tftdrm_window_height(&panel->area);
	u32 width_mm = panel->width_mm, height_mm = panel->height_mm;
	u32 htotal = panel->timing.htotal, vtotal = panel->timing.vtotal;

	if (panel->rotation.transpose) {
		swap(width, height);
		swap(width_mm, height_mm);
	}
	if (panel->rotation.transpose != !!(panel->madctl & TFTDRM_MADCTL_MV))
		swap(htotal, vtotal);

	*mode = (struct drm_display_mode){ DRM_SIMPLE_MODE(width, height, width_mm, height_mm) };
	mode->clock = panel->timing.clock_khz;
	mode->htotal = htotal;
	mode->vtotal = vtotal;
}

static int init_pipeline(struct tftdrm_device *tft)
{
	static const u32 formats[] = {
		DRM_FORMAT_RGB565, DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888
	};
	static const u64 modifiers[] = { DRM_FORMAT_MOD_LINEAR, DRM_FORMAT_MOD_INVALID };
	int connector_type = tftdrm_bus_is_spi(tft->panel.ctrl.bus) ? DRM_MODE_CONNECTOR_SPI :
								      DRM_MODE_CONNECTOR_Unknown;
	struct drm_device *drm = &tft->drm;
	int ret;

	ret = drm_universal_plane_init(drm, &tft->plane, 0, &plane_funcs, formats,
				       ARRAY_SIZE(formats), modifiers, DRM_PLANE_TYPE_PRIMARY,
				       NULL);
	if (ret)
		return ret;
	drm_plane_helper_add(&tft->plane, &plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(&tft->plane);

	/* Premultiplied colours over a black background are the colours themselves. */
	ret = drm_plane_create_blend_mode_property(&tft->plane, BIT(DRM_MODE_BLEND_PREMULTI));
	if (ret)
		return ret;

	ret = drm_crtc_init_with_planes(drm, &tft->crtc, &tft->plane, NULL, &crtc_funcs, NULL);
	if (ret)
		return ret;
	drm_crtc_helper_add(&tft->crtc, &crtc_helper_funcs);

	ret = drm_encoder_init(drm, &tft->encoder, &encoder_funcs, DRM_MODE_ENCODER_NONE, NULL);
	if (ret)
		return ret;
	tft->encoder.possible_crtcs = drm_crtc_mask(&tft->crtc);

	ret = drm_connector_init(drm, &tft->connector, &connector_funcs, connector_type);
	if (ret)
		return ret;
	drm_connector_helper_add(&tft->connector, &connector_helper_funcs);

	return drm_connector_attach_encoder(&tft->connector, &tft->encoder);
}

/* Switch an unplugged device's panel off, even if there is no memory for a commit. */
void tftdrm_kms_shut_down(struct tftdrm_device *tft)
{
	drm_atomic_helper_shutdown(&tft->drm);
	stop_running(tft);
}

int tftdrm_kms_init(struct tftdrm_device *tft)
{
	struct drm_device *drm = &tft->drm;
	int ret;

	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;

	init_mode(&tft->mode, &tft->panel);
	drm->mode_config.min_width = 1;
	drm->mode_config.min_height = 1;
	drm->mode_config.max_width = DRM_SHADOW_PLANE_MAX_WIDTH;
	drm->mode_config.max_height = DRM_SHADOW_PLANE_MAX_HEIGHT;
	drm->mode_config.preferred_depth = tft->panel.depth <= TFTDRM_RGB565 ? 16 : 24;
	drm->mode_config.funcs = &mode_config_funcs;
	drm->mode_config.helper_private = &mode_config_helper_funcs;

	ret = init_pipeline(tft);
	if (!ret && tft->panel.has_te)
		ret = drm_vblank_init(drm, 1);
	if (ret)
		return ret;

	drm_mode_config_reset(drm);

	/* The reset has no way to report that it ran out of memory. */
	return tft->plane.state && tft->crtc.state && tft->connector.state ? 0 : -ENOMEM;
}
