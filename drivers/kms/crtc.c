// SPDX-License-Identifier: GPL-2.0-only
/* The CRTC: switches the panel on and off, has a vblank, and paces flips by it. */

#include <drm/drm_atomic_helper.h>
#include <drm/drm_color_mgmt.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_print.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>

#include "compat/drm.h"
#include "kms/kms.h"

/* A client's own modeline only sets the timer's rate. These bound what it can mean. */
#define MIN_RATE_HZ	10
#define MAX_RATE_HZ	500
#define MAX_CLOCK_KHZ	1000000

/* From a program's exit to the console's return, with room to spare. */
#define HANDOVER_MS	50

static struct tftdrm_crtc *to_tftdrm_crtc(struct drm_crtc *base)
{
	return container_of(base, struct tftdrm_crtc, base);
}

static struct tftdrm_sync *sync_of(struct drm_crtc *base)
{
	return &to_tftdrm_crtc(base)->updater->sync;
}

/* The clocks of a frame as the vblank code counts them, which drm_mode_vrefresh() does not. */
static u64 frame_clocks(const struct drm_display_mode *mode)
{
	struct drm_display_mode timing;

	drm_mode_init(&timing, mode);
	drm_mode_set_crtcinfo(&timing, CRTC_INTERLACE_HALVE_V);

	return (u64)timing.crtc_htotal * timing.crtc_vtotal >>
	       !!(mode->flags & DRM_MODE_FLAG_INTERLACE);
}

static enum drm_mode_status crtc_mode_valid(struct drm_crtc *base,
					    const struct drm_display_mode *mode)
{
	const struct tftdrm_connector *connector = &to_tftdrm_device(base->dev)->connector;
	u64 hz = mode->clock * 1000ULL, clocks = frame_clocks(mode);

	if (mode->flags & DRM_MODE_FLAG_3D_MASK)
		return MODE_NO_STEREO;
	if (mode->clock > MAX_CLOCK_KHZ || hz > clocks * MAX_RATE_HZ)
		return MODE_CLOCK_HIGH;
	/* The clock is rounded to a kilohertz, which counts on tiny glass. */
	if (hz + 1000 < clocks * MIN_RATE_HZ)
		return MODE_CLOCK_LOW;

	if (drm_crtc_helper_mode_valid_fixed(base, mode, &connector->scaled_mode) == MODE_OK)
		return MODE_OK;

	return drm_crtc_helper_mode_valid_fixed(base, mode, &connector->mode);
}

static int crtc_atomic_check(struct drm_crtc *base, struct drm_atomic_commit *commit)
{
	struct drm_crtc_state *state = drm_atomic_get_new_crtc_state(commit, base);

	if (state->gamma_lut && drm_color_lut_size(state->gamma_lut) != TFTDRM_GAMMA_SIZE) {
		drm_dbg_kms(base->dev, "GAMMA_LUT must have %d entries\n", TFTDRM_GAMMA_SIZE);
		return -EINVAL;
	}

	return 0;
}

static void send_event(struct drm_crtc *base, struct drm_crtc_state *state)
{
	spin_lock_irq(&base->dev->event_lock);
	if (state->event)
		drm_crtc_send_vblank_event(base, state->event);
	state->event = NULL;
	spin_unlock_irq(&base->dev->event_lock);
}

/* The helpers add an event of their own to any commit that comes without. */
static bool client_awaits(const struct drm_pending_vblank_event *event)
{
	return event && (event->base.file_priv || event->base.fence);
}

/*
 * End a flip at the first vblank after number @after. If the wire kept it past
 * that, it ends at once: waiting for another would leave the wire idle, and
 * halve the rate of full frames. Consumes the caller's vblank reference.
 */
static void end_flip(struct tftdrm_crtc *crtc, struct drm_crtc_state *state, u64 after)
{
	struct drm_crtc *base = &crtc->base;
	bool armed;

	spin_lock_irq(&base->dev->event_lock);
	crtc->flip_ended = drm_crtc_accurate_vblank_count(base);
	armed = state->event && crtc->flip_ended == after;
	if (armed) {
		drm_crtc_arm_vblank_event(base, state->event);
		state->event = NULL;
		crtc->flip_ended++;
	}
	spin_unlock_irq(&base->dev->event_lock);

	if (!armed) {
		send_event(base, state);
		drm_crtc_vblank_put(base);
	}
}

/*
 * An event must bear the time of a vblank that followed its commit. A flip
 * without one need only be the first in its refresh, as the frame is copied. So
 * a program that also waits for the vblank itself still gets every one.
 */
static void flip(struct tftdrm_crtc *crtc, struct drm_crtc_state *state)
{
	bool has_vblank = !drm_crtc_vblank_get(&crtc->base);
	u64 after = crtc->flip_ended;

	if (has_vblank && client_awaits(state->event))
		after = drm_crtc_accurate_vblank_count(&crtc->base);

	tftdrm_updater_flip(crtc->updater);
	if (has_vblank)
		end_flip(crtc, state, after);
}

static void crtc_atomic_flush(struct drm_crtc *base, struct drm_atomic_commit *commit)
{
	struct drm_crtc_state *state = drm_atomic_get_new_crtc_state(commit, base);
	struct tftdrm_crtc *crtc = to_tftdrm_crtc(base);
	int idx;

	if (state->active && drm_atomic_crtc_needs_modeset(state))
		return;

	if (state->active && drm_dev_enter(base->dev, &idx)) {
		/* Black between a program and the console would only be a slow flash. */
		if (!state->plane_mask && !client_awaits(state->event))
			tftdrm_updater_queue(crtc->updater, HANDOVER_MS);
		else
			flip(crtc, state);
		drm_dev_exit(idx);
	}

	send_event(base, state);
}

/* The plane has been drawn already, so the panel comes up with its first frame. */
static void crtc_atomic_enable(struct drm_crtc *base, struct drm_atomic_commit *commit)
{
	struct drm_crtc_state *state = drm_atomic_get_new_crtc_state(commit, base);
	struct tftdrm_crtc *crtc = to_tftdrm_crtc(base);
	int idx;

	if (drm_dev_enter(base->dev, &idx)) {
		tftdrm_updater_enable(crtc->updater);
		tftdrm_sync_vblank_on(sync_of(base), base);
		tftdrm_crc_set_vblank(base, true);
		if (!drm_crtc_vblank_get(base))
			end_flip(crtc, state, drm_crtc_accurate_vblank_count(base));
		drm_dev_exit(idx);
	}

	send_event(base, state);
}

static void vblank_off(struct drm_crtc *base)
{
	tftdrm_crc_set_vblank(base, false);
	tftdrm_sync_vblank_off(sync_of(base), base);
}

/* Call within drm_dev_enter(), or from removal once the device is unplugged. */
void tftdrm_crtc_switch_off(struct tftdrm_crtc *crtc)
{
	vblank_off(&crtc->base);
	tftdrm_plane_detach(crtc->plane);
	tftdrm_updater_disable(crtc->updater);
}

static void crtc_atomic_disable(struct drm_crtc *base, struct drm_atomic_commit *commit)
{
	/* One modeline is like another to the panel, which takes half a second to restart. */
	bool stays_on = drm_atomic_get_new_crtc_state(commit, base)->active;
	int idx;

	if (stays_on || !drm_dev_enter(base->dev, &idx)) {
		vblank_off(base);
		return;
	}

	tftdrm_crtc_switch_off(to_tftdrm_crtc(base));
	drm_dev_exit(idx);
}

static int crtc_enable_vblank(struct drm_crtc *base)
{
	return tftdrm_sync_enable_vblank(sync_of(base));
}

static void crtc_disable_vblank(struct drm_crtc *base)
{
	tftdrm_sync_disable_vblank(sync_of(base));
}

static u32 crtc_get_vblank_counter(struct drm_crtc *base)
{
	ktime_t time;

	return tftdrm_sync_last_vblank(sync_of(base), &time);
}

static bool crtc_get_vblank_timestamp(struct drm_crtc *base, int *max_error, ktime_t *time,
				      bool in_vblank_irq)
{
	tftdrm_sync_last_vblank(sync_of(base), time);

	return true;
}

static const struct drm_crtc_helper_funcs crtc_helper_funcs = {
	.mode_valid = crtc_mode_valid,
	.atomic_check = crtc_atomic_check,
	.atomic_flush = crtc_atomic_flush,
	.atomic_enable = crtc_atomic_enable,
	.atomic_disable = crtc_atomic_disable,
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
	.get_vblank_counter = crtc_get_vblank_counter,
	.get_vblank_timestamp = crtc_get_vblank_timestamp,
	.verify_crc_source = tftdrm_crc_verify_source,
	.set_crc_source = tftdrm_crc_set_source,
};

int tftdrm_crtc_init(struct tftdrm_crtc *crtc, struct tftdrm_plane *plane)
{
	struct drm_device *drm = plane->base.dev;
	int ret;

	crtc->plane = plane;
	crtc->updater = plane->updater;

	ret = drm_crtc_init_with_planes(drm, &crtc->base, &plane->base, NULL, &crtc_funcs, NULL);
	if (ret)
		return ret;

	drm_crtc_helper_add(&crtc->base, &crtc_helper_funcs);
	drm_crtc_enable_color_mgmt(&crtc->base, 0, false, TFTDRM_GAMMA_SIZE);

	ret = drm_mode_crtc_set_gamma_size(&crtc->base, TFTDRM_GAMMA_SIZE);
	if (ret)
		return ret;

	/* The count goes on while the timer rests, so that can stop at once. */
	drm->max_vblank_count = U32_MAX;
	drm->vblank_disable_immediate = true;

	return drm_vblank_init(drm, 1);
}
