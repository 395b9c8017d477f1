/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_KMS_BLIT_H
#define TFTDRM_KMS_BLIT_H

#include <linux/iosys-map.h>

#include "panel/panel.h"
#include "pixel/gamma.h"

struct drm_framebuffer;
struct drm_property_blob;
struct drm_rect;

/**
 * struct tftdrm_blit - copies from one framebuffer at a time into a panel's frames
 * @panel: gives their depth and rotation
 * @buffer_bytes: the memory of the three rows
 * @fetched: a row of a framebuffer that may be slow to read
 * @corrected: a row that has been through @gamma
 * @converted: a row, or a strip of rows, that is yet to be rotated
 * @fb: the framebuffer, or NULL. No reference is held.
 * @source: its format
 * @gamma: the gamma table
 * @use_gamma: it changes some pixel
 * @convert: from @source, or from @corrected, to the wire's depth
 * @convert_neon: its twin, or NULL
 */
struct tftdrm_blit {
	const struct tftdrm_panel *panel;
	size_t buffer_bytes;
	u8 *fetched;
	u8 *corrected;
	u8 *converted;

	struct drm_framebuffer *fb;
	enum tftdrm_source source;
	struct tftdrm_gamma gamma;
	bool use_gamma;
	tftdrm_convert_fn convert;
	tftdrm_convert_fn convert_neon;
};

int tftdrm_blit_init(struct tftdrm_blit *blit, const struct tftdrm_panel *panel);
void tftdrm_blit_set_source(struct tftdrm_blit *blit, struct drm_framebuffer *fb,
			    const struct drm_property_blob *gamma_lut);
struct drm_rect tftdrm_blit_rect(struct tftdrm_blit *blit, const struct tftdrm_frame *frame,
				 const struct iosys_map *map, const struct drm_rect *src,
				      int dst_x, int dst_y);

#endif
