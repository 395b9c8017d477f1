// SPDX-License-Identifier: GPL-2.0-only
/* Copy rectangles of a framebuffer into a frame: scaled, corrected, converted and rotated. */

#include <linux/device.h>
#include <linux/sched.h>
#include <linux/string.h>

#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem.h>
#include <drm/drm_property.h>
#include <drm/drm_rect.h>

#include "compat/neon.h"
#include "kms/kms.h"

/* NEON may hold off preemption, and the thread must be able to feed the wire meanwhile. */
#define BATCH_ROWS 32
#define SCALED_BATCH_ROWS (BATCH_ROWS / TFTDRM_MAX_SCALE)

/* Some rows of one rectangle. */
struct batch {
	const struct tftdrm_blit *blit;
	unsigned int rotation;
	const struct tftdrm_frame *frame;
	struct iosys_map map;	/* at the first pixel of @plane */
	size_t pitch;
	size_t cpp;
	bool fetch;
	bool neon;
	struct drm_rect plane;	/* in the mode */
	struct drm_rect window;	/* the rows, in the upright picture */
};

static bool corrects(const struct tftdrm_blit *blit)
{
	return blit->scaled || blit->use_gamma || blit->use_dither;
}

/* The framebuffer's @pixels from (@x, @y) of the mode on; as XRGB8888 if they are corrected. */
static const u8 *read_row(const struct batch *batch, int x, int y, int pixels)
{
	size_t offset = (y - batch->plane.y1) * batch->pitch + (x - batch->plane.x1) * batch->cpp;
	const struct tftdrm_blit *blit = batch->blit;
	const u8 *src = blit->fetched;

	if (batch->fetch)
		iosys_map_memcpy_from(blit->fetched, &batch->map, offset, pixels * batch->cpp);
	else
		src = batch->map.vaddr + offset;

	if (blit->source == TFTDRM_SOURCE_XRGB8888 || !corrects(blit))
		return src;

	tftdrm_widen(blit->corrected, src, pixels, batch->neon);

	return blit->corrected;
}

/* What the plane leaves uncovered is black, and adds nothing. */
static const u8 *scale_row(const struct batch *batch, int y)
{
	const struct tftdrm_blit *blit = batch->blit;
	const struct tftdrm_taps *rows = &blit->rows.taps[y - blit->fit.y1];
	struct tftdrm_span pixels = {
		batch->window.x1 - blit->fit.x1, batch->window.x2 - blit->fit.x1
	};
	const struct tftdrm_taps *last = &blit->columns.taps[pixels.end - 1];
	struct drm_rect area = {
		blit->columns.taps[pixels.start].first, rows->first,
		last->first + last->count, rows->first + rows->count
	};

	memset(blit->sums + 4 * area.x1, 0, drm_rect_width(&area) * sizeof(u16[4]));
	drm_rect_intersect(&area, &batch->plane);
	for (int row = area.y1; row < area.y2; row++)
		tftdrm_scale_add_row(blit->sums + 4 * area.x1,
				     read_row(batch, area.x1, row, drm_rect_width(&area)),
				     drm_rect_width(&area), rows->weights[row - rows->first],
				     batch->neon);
	tftdrm_scale_row(&blit->columns, blit->corrected, blit->sums, pixels, batch->neon);

	return blit->corrected;
}

static void convert_row(const struct batch *batch, u8 *dst, int y)
{
	const struct tftdrm_blit *blit = batch->blit;
	int x = batch->window.x1, pixels = drm_rect_width(&batch->window);
	int by_neon = blit->convert_neon ? round_down(pixels, TFTDRM_NEON_PIXELS) : 0;
	const u8 *src = blit->scaled ? scale_row(batch, y) : read_row(batch, x, y, pixels);
	size_t cpp = corrects(blit) ? sizeof(u32) : batch->cpp;

	if (blit->use_gamma) {
		tftdrm_gamma_apply(&blit->gamma, blit->corrected, src, pixels);
		src = blit->corrected;
	}
	if (blit->use_dither) {
		tftdrm_dither(blit->config->depth, blit->corrected, src, x, y, pixels, batch->neon);
		src = blit->corrected;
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

/* The part of the upright picture to which @rect of the scaled mode contributes. */
static struct drm_rect scaled_rect(const struct tftdrm_blit *blit, struct drm_rect rect)
{
	struct tftdrm_span columns = { rect.x1, rect.x2 }, rows = { rect.y1, rect.y2 };

	columns = tftdrm_scale_reach(&blit->columns, columns);
	rows = tftdrm_scale_reach(&blit->rows, rows);
	rect = (struct drm_rect){ columns.start, rows.start, columns.end, rows.end };
	drm_rect_translate(&rect, blit->fit.x1, blit->fit.y1);

	return rect;
}

/**
 * tftdrm_blit_rect() - copy a rectangle
 * @blit: with its source set
 * @frame: where to
 * @map: the source's pixels
 * @src: those that are visible,
 * @dst: their place in the mode, which holds them,
 * @clip: and those among them to copy
 *
 * Return: the part of @frame that was written.
 */
struct drm_rect tftdrm_blit_rect(struct tftdrm_blit *blit, const struct tftdrm_frame *frame,
				 const struct iosys_map *map, const struct drm_rect *src,
				 const struct drm_rect *dst, const struct drm_rect *clip)
{
	int rows = blit->scaled ? SCALED_BATCH_ROWS : BATCH_ROWS;
	struct drm_rect all = *clip;
	struct batch batch = {
		.blit = blit,
		.rotation = blit->config->rotation,
		.frame = frame,
		.map = *map,
		.pitch = blit->fb->pitches[0],
		.cpp = blit->fb->format->cpp[0],
		/* An import may be write-combined without saying so. Only bursts read that fast. */
		.fetch = map->is_iomem || blit->fb->obj[0]->import_attach,
		.neon = tftdrm_has_neon() && (blit->convert_neon || corrects(blit)),
		.plane = *dst,
	};

	iosys_map_incr(&batch.map, src->y1 * batch.pitch + src->x1 * batch.cpp);
	drm_rect_translate(&all, dst->x1 - src->x1, dst->y1 - src->y1);
	if (blit->scaled)
		all = scaled_rect(blit, all);

	for (batch.window = all; batch.window.y1 < all.y2; batch.window.y1 += rows) {
		batch.window.y2 = min(batch.window.y1 + rows, all.y2);
		if (batch.neon)
			tftdrm_with_neon(blit_batch, &batch);
		else
			blit_batch(&batch);
		cond_resched();
	}

	return tftdrm_rotate_rect(batch.rotation, frame, &all);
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

/* Both may be NULL. @fb must be replaced before it is freed. */
void tftdrm_blit_set_source(struct tftdrm_blit *blit, struct drm_framebuffer *fb,
			    const struct drm_crtc_state *crtc_state)
{
	const struct tftdrm_config *config = blit->config;
	enum tftdrm_depth depth = config->depth;
	enum tftdrm_source source;

	blit->fb = fb;
	if (!fb)
		return;

	blit->source = fb->format->format == DRM_FORMAT_RGB565 ? TFTDRM_SOURCE_RGB565 :
								 TFTDRM_SOURCE_XRGB8888;
	blit->scaled = crtc_state->mode.hdisplay == blit->columns.from &&
		       crtc_state->mode.vdisplay == blit->rows.from;
	source = blit->scaled ? TFTDRM_SOURCE_XRGB8888 : blit->source;

	blit->use_gamma = false;
	if (crtc_state->gamma_lut) {
		/* A dither shows even the bits that the bus lacks. */
		load_gamma(&blit->gamma, crtc_state->gamma_lut->data);
		blit->use_gamma = tftdrm_gamma_matters(&blit->gamma, source,
						       config->dither ? TFTDRM_RGB888 : depth);
	}
	if (blit->use_gamma)
		source = TFTDRM_SOURCE_XRGB8888;

	blit->use_dither = config->dither &&
			   depth < (source == TFTDRM_SOURCE_RGB565 ? TFTDRM_RGB565 : TFTDRM_RGB888);
	if (blit->use_dither)
		source = TFTDRM_SOURCE_XRGB8888;

	blit->convert = tftdrm_converter(source, depth);
	if (tftdrm_has_neon())
		blit->convert_neon = tftdrm_neon_converter(source, depth);
}

static void *alloc_buffer(struct tftdrm_blit *blit, size_t size)
{
	blit->buffer_bytes += size;

	return devm_kzalloc(blit->config->dev, size, GFP_KERNEL);
}

static int init_axis(struct tftdrm_blit *blit, struct tftdrm_scale *axis, int from, int to)
{
	axis->from = from;
	axis->to = to;
	axis->taps = alloc_buffer(blit, to * sizeof(*axis->taps));
	if (!axis->taps)
		return -ENOMEM;

	tftdrm_scale_init(axis);

	return 0;
}

int tftdrm_blit_init(struct tftdrm_blit *blit, const struct tftdrm_config *config)
{
	int width = config->scaled_width, height = config->scaled_height;
	struct drm_rect screen = tftdrm_panel_upright(config);
	size_t row = max(screen.x2, width) * sizeof(u32);
	int ret;

	blit->config = config;
	blit->fetched = alloc_buffer(blit, row);
	blit->corrected = alloc_buffer(blit, row);
	blit->converted = alloc_buffer(blit, screen.x2 * tftdrm_depth_cpp(config->depth) *
					     TFTDRM_STRIP_ROWS);
	if (!blit->fetched || !blit->corrected || !blit->converted)
		return -ENOMEM;
	if (!width)
		return 0;

	blit->fit = tftdrm_scale_fit(width, height, screen.x2, screen.y2);
	blit->sums = alloc_buffer(blit, (width + TFTDRM_MAX_TAPS) * sizeof(u16[4]));
	if (!blit->sums)
		return -ENOMEM;

	ret = init_axis(blit, &blit->columns, width, drm_rect_width(&blit->fit));
	if (ret)
		return ret;

	return init_axis(blit, &blit->rows, height, drm_rect_height(&blit->fit));
}
