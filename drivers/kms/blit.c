// SPDX-License-Identifier: GPL-2.0-only
/* Copy rectangles of a framebuffer into a frame: corrected, converted and rotated. */

#include <linux/device.h>
#include <linux/sched.h>

#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem.h>
#include <drm/drm_property.h>
#include <drm/drm_rect.h>

#include "compat/neon.h"
#include "kms/kms.h"

/* NEON may hold off preemption, and the thread must be able to feed the wire meanwhile. */
#define BATCH_ROWS 32

/* Some rows of one rectangle. @window is where they lie in the upright picture. */
struct batch {
	const struct tftdrm_blit *blit;
	unsigned int rotation;
	const struct tftdrm_frame *frame;
	struct iosys_map map;	/* at the first pixel of @window */
	size_t pitch;
	size_t cpp;
	bool fetch;
	struct drm_rect window;
};

static void convert_row(const struct batch *batch, u8 *dst, int y)
{
	const struct tftdrm_blit *blit = batch->blit;
	int pixels = drm_rect_width(&batch->window);
	int by_neon = blit->convert_neon ? round_down(pixels, TFTDRM_NEON_PIXELS) : 0;
	size_t offset = (y - batch->window.y1) * batch->pitch, cpp = batch->cpp;
	const u8 *src = blit->fetched;

	if (batch->fetch)
		iosys_map_memcpy_from(blit->fetched, &batch->map, offset, pixels * cpp);
	else
		src = batch->map.vaddr + offset;

	if (blit->use_gamma) {
		tftdrm_gamma_apply(&blit->gamma, blit->corrected, src, pixels, blit->source);
		src = blit->corrected;
		cpp = sizeof(u32);
	}

	if (by_neon)
		blit->convert_neon(dst, src, by_neon);
	if (by_neon < pixels)
		blit->convert(dst + by_neon * batch->frame->cpp, src + by_neon * cpp,
			      pixels - by_neon);
}

static void blit_row(const struct batch *batch, int y)
{
	u8 *converted = batch->blit->converted;
	int x = batch->window.x1;

	if (tftdrm_rotation_keeps_rows(batch->rotation)) {
		convert_row(batch, tftdrm_rotate_at(batch->rotation, batch->frame, x, y), y);
		return;
	}

	convert_row(batch, converted, y);
	tftdrm_rotate_row(batch->rotation, batch->frame, x, y, converted,
			  drm_rect_width(&batch->window));
}

static void blit_strip(const struct batch *batch, int y)
{
	u8 *converted = batch->blit->converted;
	int pixels = drm_rect_width(&batch->window);
	int pitch = pixels * batch->frame->cpp;

	for (int i = 0; i < TFTDRM_STRIP_ROWS; i++)
		convert_row(batch, converted + i * pitch, y + i);
	tftdrm_rotate_strip(batch->rotation, batch->frame, batch->window.x1, y, converted, pitch,
			    pixels);
}

static void blit_batch(void *data)
{
	const struct batch *batch = data;
	int y = batch->window.y1;

	/* Most panels are used rotated, so that has a faster way. */
	if (tftdrm_has_neon() && batch->blit->convert_neon &&
	    !tftdrm_rotation_keeps_rows(batch->rotation)) {
		for (; y + TFTDRM_STRIP_ROWS <= batch->window.y2; y += TFTDRM_STRIP_ROWS)
			blit_strip(batch, y);
	}

	for (; y < batch->window.y2; y++)
		blit_row(batch, y);
}

/**
 * tftdrm_blit_rect() - copy a rectangle
 * @blit: with its source set
 * @frame: where to
 * @map: the source's pixels
 * @src: which of them
 * @dst_x: the left edge of their place in the upright picture, which must hold them
 * @dst_y: its top edge
 *
 * Return: the part of @frame that was written.
 */
struct drm_rect tftdrm_blit_rect(struct tftdrm_blit *blit, const struct tftdrm_frame *frame,
				 const struct iosys_map *map, const struct drm_rect *src,
				      int dst_x, int dst_y)
{
	const struct drm_rect dst = {
		dst_x, dst_y, dst_x + drm_rect_width(src), dst_y + drm_rect_height(src)
	};
	struct batch batch = {
		.blit = blit,
		.rotation = blit->panel->rotation,
		.frame = frame,
		.map = *map,
		.pitch = blit->fb->pitches[0],
		.cpp = blit->fb->format->cpp[0],
		/* An import may be write-combined without saying so. Only bursts read that fast. */
		.fetch = map->is_iomem || blit->fb->obj[0]->import_attach,
		.window = dst,
	};

	iosys_map_incr(&batch.map, src->y1 * batch.pitch + src->x1 * batch.cpp);
	for (; batch.window.y1 < dst.y2; batch.window.y1 += BATCH_ROWS) {
		batch.window.y2 = min(batch.window.y1 + BATCH_ROWS, dst.y2);
		if (blit->convert_neon)
			tftdrm_with_neon(blit_batch, &batch);
		else
			blit_batch(&batch);
		iosys_map_incr(&batch.map, BATCH_ROWS * batch.pitch);
		cond_resched();
	}

	return tftdrm_rotate_rect(batch.rotation, frame, &dst);
}

/* Truncated like all colours. Rounding would bend Xorg's straight table, which ends at 0xff00. */
static void load_gamma(struct tftdrm_gamma *gamma, const struct drm_color_lut *lut)
{
	for (int i = 0; i < TFTDRM_GAMMA_SIZE; i++) {
		gamma->red[i] = lut[i].red >> 8;
		gamma->green[i] = lut[i].green >> 8;
		gamma->blue[i] = lut[i].blue >> 8;
	}
}

/* Either may be NULL. @fb must be replaced before it is freed. */
void tftdrm_blit_set_source(struct tftdrm_blit *blit, struct drm_framebuffer *fb,
			    const struct drm_property_blob *gamma_lut)
{
	enum tftdrm_depth depth = blit->panel->depth;
	enum tftdrm_source source;

	blit->fb = fb;
	if (!fb)
		return;

	blit->source = fb->format->format == DRM_FORMAT_RGB565 ? TFTDRM_SOURCE_RGB565 :
								 TFTDRM_SOURCE_XRGB8888;
	if (gamma_lut)
		load_gamma(&blit->gamma, gamma_lut->data);
	blit->use_gamma = gamma_lut && tftdrm_gamma_matters(&blit->gamma, blit->source, depth);

	source = blit->use_gamma ? TFTDRM_SOURCE_XRGB8888 : blit->source;
	blit->convert = tftdrm_converter(source, depth);
	if (tftdrm_has_neon())
		blit->convert_neon = tftdrm_neon_converter(source, depth);
}

int tftdrm_blit_init(struct tftdrm_blit *blit, const struct tftdrm_panel *panel)
{
	size_t longest = max(drm_rect_width(&panel->area), drm_rect_height(&panel->area));
	size_t strip = longest * tftdrm_depth_cpp(panel->depth) * TFTDRM_STRIP_ROWS;
	size_t row = longest * sizeof(u32);

	blit->panel = panel;
	blit->buffer_bytes = 2 * row + strip;
	blit->fetched = devm_kzalloc(panel->dev, row, GFP_KERNEL);
	blit->corrected = devm_kzalloc(panel->dev, row, GFP_KERNEL);
	blit->converted = devm_kzalloc(panel->dev, strip, GFP_KERNEL);

	return blit->fetched && blit->corrected && blit->converted ? 0 : -ENOMEM;
}
