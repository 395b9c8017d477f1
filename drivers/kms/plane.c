// SPDX-License-Identifier: GPL-2.0-only
/* The primary plane: draws what commits and DirtyFB damage into the pending frame. */

#include <linux/dma-direction.h>
#include <linux/dma-resv.h>
#include <linux/jhash.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_print.h>

#include "compat/drm.h"
#include "kms/kms.h"

/* One pass over some damage of the visible framebuffer. */
struct drawing {
	struct tftdrm_plane *plane;
	const struct iosys_map *map;
	const struct tftdrm_frame *frame;
	struct drm_rect damage;
	int pixels_left;	/* until reading it whole is less work; 0 once it has been */
};

static struct tftdrm_plane *to_tftdrm_plane(struct drm_plane *base)
{
	return container_of(base, struct tftdrm_plane, base);
}

/* Clips may overlap, and be any number, so the work is bounded by two screenfuls. */
static void draw_clip(struct drawing *drawing, struct drm_rect clip)
{
	struct tftdrm_plane *plane = drawing->plane;
	struct drm_rect window;

	if (!drawing->pixels_left || !drm_rect_intersect(&clip, &plane->src))
		return;

	drawing->pixels_left = max(drawing->pixels_left - tftdrm_rect_area(&clip), 0);
	if (!drawing->pixels_left)
		clip = plane->src;

	window = tftdrm_blit_rect(&plane->blit, drawing->frame, drawing->map, &plane->src,
				  &plane->dst, &clip);
	tftdrm_rect_include(&drawing->damage, &window);
}

static struct drawing begin_drawing(struct tftdrm_plane *plane, const struct iosys_map *map)
{
	return (struct drawing){
		.plane = plane,
		.map = map,
		.frame = tftdrm_updater_begin_drawing(plane->updater),
		.pixels_left = tftdrm_rect_area(&plane->src),
	};
}

static void end_drawing(struct drawing *drawing)
{
	struct tftdrm_plane *plane = drawing->plane;

	if (plane->stale)
		draw_clip(drawing, plane->src);
	plane->stale = false;

	tftdrm_updater_end_drawing(plane->updater, &drawing->damage);
}

/* Blacken what the plane leaves uncovered. */
static void move_to(struct drawing *drawing, const struct drm_rect *dst)
{
	const struct tftdrm_frame *frame = drawing->frame;

	if (drm_rect_equals(&drawing->plane->dst, dst))
		return;

	memset(frame->pixels, 0, frame->height * frame->pitch);
	drawing->damage = (struct drm_rect){ 0, 0, frame->width, frame->height };
	drawing->plane->dst = *dst;
	drawing->plane->stale = true;
}

static void hide(struct tftdrm_plane *plane)
{
	struct drawing drawing;

	tftdrm_blit_set_source(&plane->blit, NULL, NULL);
	plane->src = (struct drm_rect){ };

	drawing = begin_drawing(plane, NULL);
	move_to(&drawing, &plane->src);
	end_drawing(&drawing);
}

/* Programs take the display over from the console, or from nobody. */
static bool changes_hands(const struct drm_framebuffer *old, const struct drm_framebuffer *new)
{
	const struct drm_fb_helper *helper = new->dev->fb_helper;

	return !old || (old != new && helper && (old == helper->fb || new == helper->fb));
}

static void show(struct tftdrm_plane *plane, const struct drm_plane_state *old_state,
		 struct drm_plane_state *state, const struct drm_crtc_state *crtc_state)
{
	struct drm_atomic_helper_damage_iter iter;
	struct drawing drawing;
	struct drm_rect clip;
	int ret;

	ret = tftdrm_gem_fb_begin_reading(state->fb);
	if (ret) {
		drm_err_ratelimited(plane->base.dev,
				    "cannot read the framebuffer (%pe); frame dropped\n",
				    ERR_PTR(ret));
		tftdrm_blit_set_source(&plane->blit, NULL, NULL);
		plane->stale = true;
		return;
	}

	tftdrm_blit_set_source(&plane->blit, state->fb, crtc_state);
	plane->stale |= crtc_state->color_mgmt_changed;
	drm_rect_init(&plane->src, state->src.x1 >> 16, state->src.y1 >> 16,
		      drm_rect_width(&state->dst), drm_rect_height(&state->dst));

	drawing = begin_drawing(plane, &to_drm_shadow_plane_state(state)->data[0]);
	if (changes_hands(old_state->fb, state->fb))
		tftdrm_updater_begin_scene(plane->updater);
	/* In another mode, the same place is another part of the frame. */
	if (crtc_state->mode_changed)
		plane->dst = (struct drm_rect){ };
	move_to(&drawing, &state->dst);
	drm_atomic_helper_damage_iter_init(&iter, old_state, state);
	drm_atomic_for_each_plane_damage(&iter, &clip)
		draw_clip(&drawing, clip);
	end_drawing(&drawing);

	drm_gem_fb_end_cpu_access(state->fb, DMA_FROM_DEVICE);
}

static int plane_atomic_check(struct drm_plane *base, struct drm_atomic_commit *commit)
{
	struct drm_plane_state *state = drm_atomic_get_new_plane_state(commit, base);
	struct drm_crtc_state *crtc_state = NULL;
	int ret;

	if (state->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(commit, state->crtc);

	ret = drm_atomic_helper_check_plane_state(state, crtc_state, DRM_PLANE_NO_SCALING,
						  DRM_PLANE_NO_SCALING, true, true);

	/* The helper's clipping overflows at INT_MIN, and leaves such a plane where it is. */
	if (state->dst.x1 < 0 || state->dst.y1 < 0)
		state->visible = false;

	return ret;
}

static void plane_atomic_update(struct drm_plane *base, struct drm_atomic_commit *commit)
{
	struct drm_plane_state *state = drm_atomic_get_new_plane_state(commit, base);
	struct tftdrm_plane *plane = to_tftdrm_plane(base);
	struct drm_crtc_state *crtc_state = NULL;
	int idx;

	if (!drm_dev_enter(base->dev, &idx))
		return;

	if (state->visible)
		crtc_state = drm_atomic_get_new_crtc_state(commit, state->crtc);

	mutex_lock(&plane->lock);
	if (crtc_state && crtc_state->active)
		show(plane, drm_atomic_get_old_plane_state(commit, base), state, crtc_state);
	else
		hide(plane);
	mutex_unlock(&plane->lock);

	drm_dev_exit(idx);
}

/* Of the newest picture, as the panel is sent it. Only the plane writes that frame. */
u32 tftdrm_plane_checksum(struct tftdrm_plane *plane)
{
	const struct tftdrm_frame *frame = &plane->updater->pending;
	u32 checksum;

	mutex_lock(&plane->lock);
	checksum = jhash(frame->pixels, frame->height * frame->pitch, 0);
	mutex_unlock(&plane->lock);

	return checksum;
}

/* Ignore DirtyFB until the next commit, so that the updater can be disabled. */
void tftdrm_plane_detach(struct tftdrm_plane *plane)
{
	mutex_lock(&plane->lock);
	tftdrm_blit_set_source(&plane->blit, NULL, NULL);
	mutex_unlock(&plane->lock);
}

static int draw_dirty(struct tftdrm_plane *plane, const struct drm_clip_rect *clips,
		      unsigned int count, unsigned int step)
{
	struct iosys_map map[DRM_FORMAT_MAX_PLANES], data[DRM_FORMAT_MAX_PLANES];
	struct drm_framebuffer *fb = plane->blit.fb;
	struct drawing drawing;
	int ret;

	ret = drm_gem_fb_vmap(fb, map, data);
	if (ret)
		return ret;

	ret = tftdrm_gem_fb_begin_reading(fb);
	if (ret)
		goto out_vunmap;

	drawing = begin_drawing(plane, &data[0]);
	if (!count)
		draw_clip(&drawing, plane->src);
	for (unsigned int i = 0; i < count; i += step)
		draw_clip(&drawing,
			  (struct drm_rect){ clips[i].x1, clips[i].y1, clips[i].x2, clips[i].y2 });
	end_drawing(&drawing);

	drm_gem_fb_end_cpu_access(fb, DMA_FROM_DEVICE);
	tftdrm_updater_queue(plane->updater, 0);
out_vunmap:
	drm_gem_fb_vunmap(fb, map);

	return ret;
}

/*
 * Copy the clips, or with none all of @fb, and let that join the next update.
 * drm_atomic_helper_dirtyfb() is a blocking commit, which would wait for the bus.
 */
int tftdrm_plane_dirtyfb(struct drm_framebuffer *fb, struct drm_file *file, unsigned int flags,
			 unsigned int color, struct drm_clip_rect *clips, unsigned int count)
{
	struct tftdrm_plane *plane = &to_tftdrm_device(fb->dev)->plane;
	/* A copy's clips come in pairs, of which the helpers read the first. */
	unsigned int step = flags & DRM_MODE_FB_DIRTY_ANNOTATE_COPY ? 2 : 1;
	int idx, ret = 0;
	long left;

	/* A GPU may still be drawing. Only a program's wait can be interrupted. */
	left = dma_resv_wait_timeout(fb->obj[0]->resv, DMA_RESV_USAGE_WRITE, file,
				     MAX_SCHEDULE_TIMEOUT);
	if (left < 0)
		return left;

	if (!drm_dev_enter(fb->dev, &idx))
		return 0;

	mutex_lock(&plane->lock);
	if (fb == plane->blit.fb)
		ret = draw_dirty(plane, clips, count, step);
	else if (file)
		plane->stale = true;	/* its flip to @fb may be under way, with other clips */
	mutex_unlock(&plane->lock);
	drm_dev_exit(idx);

	return ret;
}

static const struct drm_plane_helper_funcs plane_helper_funcs = {
	DRM_GEM_SHADOW_PLANE_HELPER_FUNCS,
	.atomic_check = plane_atomic_check,
	.atomic_update = plane_atomic_update,
};

static const struct drm_plane_funcs plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
	DRM_GEM_SHADOW_PLANE_FUNCS,
};

int tftdrm_plane_init(struct tftdrm_plane *plane, struct drm_device *drm,
		      const struct tftdrm_config *config, struct tftdrm_updater *updater)
{
	static const u32 formats[] = {
		DRM_FORMAT_RGB565, DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888
	};
	static const u64 modifiers[] = { DRM_FORMAT_MOD_LINEAR, DRM_FORMAT_MOD_INVALID };
	int ret;

	plane->updater = updater;
	mutex_init(&plane->lock);

	ret = tftdrm_blit_init(&plane->blit, config);
	if (ret)
		return ret;

	ret = drm_universal_plane_init(drm, &plane->base, 0, &plane_funcs, formats,
				       ARRAY_SIZE(formats), modifiers, DRM_PLANE_TYPE_PRIMARY,
				       NULL);
	if (ret)
		return ret;

	drm_plane_helper_add(&plane->base, &plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(&plane->base);

	/* Premultiplied colours over a black background are the colours themselves. */
	return drm_plane_create_blend_mode_property(&plane->base, BIT(DRM_MODE_BLEND_PREMULTI));
}
