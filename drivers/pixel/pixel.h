/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_PIXEL_H
#define TFTDRM_PIXEL_H

#include <linux/minmax.h>
#include <linux/types.h>

#include <drm/drm_blend.h>
#include <drm/drm_rect.h>

#include "pixel/format.h"

/* The most rows or columns that a frame can have. */
#define TFTDRM_MAX_ROWS 1024

/* Rows start on this boundary, so that they can be compared a word at a time. */
#define TFTDRM_ROW_ALIGN 32

/**
 * struct tftdrm_frame - a picture at the bus's depth, in the controller's row order
 * @pixels: the first row. The padding that ends each row is zero.
 * @width: pixels in a row
 * @height: rows
 * @cpp: bytes in a pixel
 * @pitch: bytes from one row to the next, a multiple of TFTDRM_ROW_ALIGN
 */
struct tftdrm_frame {
	u8 *pixels;
	int width;
	int height;
	int cpp;
	int pitch;
};

/* Some rows or columns; @end lies just outside them. */
struct tftdrm_span {
	int start, end;
};

static inline int tftdrm_span_size(struct tftdrm_span span)
{
	return span.end - span.start;
}

static inline bool tftdrm_span_has(struct tftdrm_span span, int at)
{
	return at >= span.start && at < span.end;
}

static inline bool tftdrm_span_equals(struct tftdrm_span a, struct tftdrm_span b)
{
	return a.start == b.start && a.end == b.end;
}

static inline u8 *tftdrm_frame_at(const struct tftdrm_frame *frame, int x, int y)
{
	return frame->pixels + (long)y * frame->pitch + (long)x * frame->cpp;
}

static inline int tftdrm_rect_area(const struct drm_rect *rect)
{
	return drm_rect_width(rect) * drm_rect_height(rect);
}

static inline struct drm_rect tftdrm_rect_union(const struct drm_rect *a, const struct drm_rect *b)
{
	return (struct drm_rect){
		.x1 = min(a->x1, b->x1),
		.y1 = min(a->y1, b->y1),
		.x2 = max(a->x2, b->x2),
		.y2 = max(a->y2, b->y2),
	};
}

/* Grow @bounds around @rect. Either may be empty. */
static inline void tftdrm_rect_include(struct drm_rect *bounds, const struct drm_rect *rect)
{
	if (!drm_rect_visible(bounds))
		*bounds = *rect;
	else if (drm_rect_visible(rect))
		*bounds = tftdrm_rect_union(bounds, rect);
}

/* The pixels of a row that are left to NEON, if @neon says that it has been claimed. */
static __always_inline int tftdrm_neon_share(bool neon, int pixels)
{
#ifdef TFTDRM_NEON
	return neon ? pixels & -TFTDRM_NEON_PIXELS : 0;
#else
	return 0;
#endif
}

/* convert.c */

tftdrm_convert_fn tftdrm_converter(enum tftdrm_source source, enum tftdrm_depth depth);

#define TFTDRM_GAMMA_SIZE 256

/* The level to show for each 8-bit level of a client's. */
struct tftdrm_gamma {
	u8 red[TFTDRM_GAMMA_SIZE];
	u8 green[TFTDRM_GAMMA_SIZE];
	u8 blue[TFTDRM_GAMMA_SIZE];
};

bool tftdrm_gamma_matters(const struct tftdrm_gamma *gamma, enum tftdrm_source source,
			  enum tftdrm_depth depth);

/* These make XRGB8888: the first of RGB565, and the others of XRGB8888, which may be @dst. */
void tftdrm_widen(u8 *dst, const u8 *src, int pixels, bool neon);
void tftdrm_gamma_apply(const struct tftdrm_gamma *gamma, u8 *dst, const u8 *src, int pixels);
void tftdrm_dither(enum tftdrm_depth depth, u8 *dst, const u8 *src, int x, int y, int pixels,
		   bool neon);

/* scale.c */

/**
 * struct tftdrm_scale - how one axis of a picture is scaled
 * @from: its pixels, at most TFTDRM_MAX_SCALE times @to
 * @to: those of the result
 * @taps: for each of those
 * @max_count: the most source pixels that any has
 */
struct tftdrm_scale {
	int from;
	int to;
	struct tftdrm_taps *taps;
	int max_count;
};

struct drm_rect tftdrm_scale_fit(int width, int height, int screen_width, int screen_height);
void tftdrm_scale_init(struct tftdrm_scale *axis);
struct tftdrm_span tftdrm_scale_reach(const struct tftdrm_scale *axis, struct tftdrm_span source);
void tftdrm_scale_add_row(u16 *sums, const u8 *src, int pixels, int weight, bool neon);
void tftdrm_scale_row(const struct tftdrm_scale *columns, u8 *dst, const u16 *sums,
		      struct tftdrm_span pixels, bool neon);

/* rotate.c. A rotation is DRM_MODE_ROTATE_* and DRM_MODE_REFLECT_*, from picture to frame. */

unsigned int tftdrm_rotation_from_degrees(unsigned int clockwise);
unsigned int tftdrm_rotation_reflect(unsigned int rotation, unsigned int axis);
unsigned int tftdrm_rotation_transpose(unsigned int rotation);

/* Whether a row of the picture is also a left-to-right row of the frame. */
static inline bool tftdrm_rotation_keeps_rows(unsigned int rotation)
{
	return rotation & (rotation & DRM_MODE_REFLECT_X ? DRM_MODE_ROTATE_180 : DRM_MODE_ROTATE_0);
}

struct drm_rect tftdrm_rotate_rect(unsigned int rotation, const struct tftdrm_frame *frame,
				   const struct drm_rect *in_picture);
u8 *tftdrm_rotate_at(unsigned int rotation, const struct tftdrm_frame *frame, int x, int y);
void tftdrm_rotate_row(unsigned int rotation, const struct tftdrm_frame *frame, int x, int y,
		       const u8 *row, int pixels);
void tftdrm_rotate_strip(unsigned int rotation, const struct tftdrm_frame *frame, int x, int y,
			 const u8 *rows, long pitch, int pixels);

#endif
