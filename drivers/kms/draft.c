// SPDX-License-Identifier: GPL-2.0-only
/* Read the damaged parts of a framebuffer into the draft frame. */

#include <linux/dma-direction.h>
#include <linux/iosys-map.h>
#include <linux/sched.h>

#include <drm/drm_damage_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_print.h>

#include "compat/neon.h"
#include "flush/convert.h"
#include "kms/draft.h"
#include "panel/panel.h"

/* NEON may hold off preemption, and the sender must be able to feed the wire meanwhile. */
#define BATCH_ROWS 32

struct reader {
	struct tftdrm_draft *draft;
	const struct tftdrm_rotation *rotation;
	struct iosys_map picture;	/* at the first visible pixel */
	size_t pitch;
	size_t cpp;
	tftdrm_convert_fn convert;
	tftdrm_convert_fn convert_neon;
	struct tftdrm_window batch;
};

static void convert_row(const struct reader *reader, u8 *dst, int y)
{
	struct tftdrm_draft *draft = reader->draft;
	int x = reader->batch.x1, pixels = tftdrm_window_width(&reader->batch);
	int by_neon = reader->convert_neon ? round_down(pixels, TFTDRM_NEON_PIXELS) : 0;
	size_t offset = y * reader->pitch + x * reader->cpp;
	const u8 *src = draft->fetched;

	if (reader->picture.is_iomem)
		iosys_map_memcpy_from(draft->fetched, &reader->picture, offset,
				      pixels * reader->cpp);
	else
		src = reader->picture.vaddr + offset;

	if (by_neon)
		reader->convert_neon(dst, src, by_neon);
	if (by_neon < pixels)
		reader->convert(dst + by_neon * draft->frame.cpp, src + by_neon * reader->cpp,
				pixels - by_neon);
}

static void read_row(const struct reader *reader, int y)
{
	struct tftdrm_draft *draft = reader->draft;
	int x = reader->batch.x1;

	if (tftdrm_rotation_keeps_rows(reader->rotation)) {
		convert_row(reader, tftdrm_rotate_at(reader->rotation, &draft->frame, x, y), y);
		return;
	}

	convert_row(reader, draft->converted, y);
	tftdrm_rotate_row(reader->rotation, &draft->frame, x, y, draft->converted,
			tftdrm_window_width(&reader->batch));
}

static void read_strip(const struct reader *reader, int y)
{
	struct tftdrm_draft *draft = reader->draft;
	int pixels = tftdrm_window_width(&reader->batch);
	int pitch = pixels * draft->frame.cpp;

	for (int i = 0; i < TFTDRM_STRIP_ROWS; i++)
		convert_row(reader, draft->converted + i * pitch, y + i);
	tftdrm_rotate_strip(reader->rotation, &draft->frame, reader->batch.x1, y, draft->converted, pitch,
			  pixels);
}

static void read_batch(void *data)
{
	const struct reader *reader = data;
	int y = reader->batch.y1;

	/* Most panels are used turned and in RGB565, so that has a faster way. */
	if (tftdrm_has_neon() && reader->convert_neon && !tftdrm_rotation_keeps_rows(reader->rotation) &&
	    reader->draft->frame.cpp == 2) {
		for (; y + TFTDRM_STRIP_ROWS <= reader->batch.y2; y += TFTDRM_STRIP_ROWS)
			read_strip(reader, y);
	}

	for (; y < reader->batch.y2; y++)
		read_row(reader, y);
}

static void read_rect(struct reader *reader, struct drm_rect rect, const struct drm_rect *visible)
{
	struct tftdrm_draft *draft = reader->draft;
	struct tftdrm_window window;

	if (!drm_rect_intersect(&rect, visible))
		return;

	drm_rect_translate(&rect, -visible->x1, -visible->y1);
	window = (struct tftdrm_window){ rect.x1, rect.y1, rect.x2, rect.y2 };

	reader->batch = window;
	for (; reader->batch.y1 < window.y2; reader->batch.y1 += BATCH_ROWS) {
		reader->batch.y2 = min(reader->batch.y1 + BATCH_ROWS, window.y2);
		if (reader->convert_neon)
			tftdrm_with_neon(read_batch, reader);
		else
			read_batch(reader);
		cond_resched();
	}

	window = tftdrm_rotate_window(reader->rotation, &draft->frame, &window);
	draft->y1 = draft->y1 < draft->y2 ? min(draft->y1, window.y1) : window.y1;
	draft->y2 = max(draft->y2, window.y2);
}

/* Clips may overlap, and be any number; past a screenful, one pass is less to read. */
static bool clips_are_cheaper(const struct drm_plane_state *old_state,
			      const struct drm_plane_state *state, const struct drm_rect *visible)
{
	int budget = drm_rect_width(visible) * drm_rect_height(visible);
	struct drm_atomic_helper_damage_iter iter;
	struct drm_rect clip;

	drm_atomic_helper_damage_iter_init(&iter, old_state, state);
	drm_atomic_for_each_plane_damage(&iter, &clip) {
		budget -= drm_rect_width(&clip) * drm_rect_height(&clip);
		if (budget <= 0)
			return false;
	}

	return true;
}

void tftdrm_draft_read(struct tftdrm_draft *draft, const struct tftdrm_panel *panel,
		       const struct drm_plane_state *old_state, struct drm_plane_state *state)
{
	struct drm_framebuffer *fb = state->fb;
	enum tftdrm_source source = fb->format->format == DRM_FORMAT_RGB565 ?
				    TFTDRM_SOURCE_RGB565 : TFTDRM_SOURCE_XRGB8888;
	struct reader reader = {
		.draft = draft,
		.rotation = &panel->rotation,
		.picture = to_drm_shadow_plane_state(state)->data[0],
		.pitch = fb->pitches[0],
		.cpp = fb->format->cpp[0],
		.convert = tftdrm_converter(source, panel->depth),
	};
	struct drm_atomic_helper_damage_iter iter;
	struct drm_rect visible, clip;
	int ret;

	if (tftdrm_has_neon())
		reader.convert_neon = tftdrm_neon_converter(source, panel->depth);

	drm_rect_init(&visible, state->src.x1 >> 16, state->src.y1 >> 16,
		      drm_rect_width(&state->dst), drm_rect_height(&state->dst));
	iosys_map_incr(&reader.picture, visible.y1 * reader.pitch + visible.x1 * reader.cpp);

	ret = drm_gem_fb_begin_cpu_access(fb, DMA_FROM_DEVICE);
	if (ret) {
		drm_err_ratelimited(fb->dev, "cannot read the framebuffer (%pe); frame dropped\n",
				    ERR_PTR(ret));
		draft->incomplete = true;
		return;
	}

	if (!draft->incomplete && clips_are_cheaper(old_state, state, &visible)) {
		drm_atomic_helper_damage_iter_init(&iter, old_state, state);
		drm_atomic_for_each_plane_damage(&iter, &clip)
			read_rect(&reader, clip, &visible);
	} else {
		read_rect(&reader, visible, &visible);
	}
	draft->incomplete = false;

	drm_gem_fb_end_cpu_access(fb, DMA_FROM_DEVICE);
}

/* Plan the update from @held to the draft. It must be applied before the next is planned. */
struct tftdrm_plan *tftdrm_draft_plan(struct tftdrm_draft *draft, const struct tftdrm_frame *held)
{
	struct tftdrm_plan *plan = tftdrm_diff_frames(&draft->diff, &draft->frame, held,
						      draft->y1, draft->y2);

	draft->y1 = 0;
	draft->y2 = 0;

	return plan;
}
