/* SPDX-License-Identifier: GPL-2.0-only */
/* The DRM device of a command-mode panel: what user space sees. */
#ifndef TFTDRM_KMS_H
#define TFTDRM_KMS_H

#include <linux/iosys-map.h>
#include <linux/pm.h>

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_modes.h>
#include <drm/drm_plane.h>
#include <drm/drm_rect.h>
#include <drm/drm_vblank_work.h>

#include "flush/flush.h"
#include "pixel/pixel.h"

struct dma_buf;
struct drm_fb_helper;
struct drm_fb_helper_surface_size;
struct drm_mode_create_dumb;
struct tftdrm_fbdev;

/**
 * struct tftdrm_blit - copies from one framebuffer at a time into a panel's frames
 * @config: gives their depth and rotation
 * @buffer_bytes: the memory of the rows and tables
 * @fetched: a row of a framebuffer that may be slow to read
 * @corrected: a row of XRGB8888 on its way through scaling, @gamma and the dither
 * @converted: a row, or a strip of rows, that is yet to be rotated
 * @sums: the rows that make one scaled row, added up
 * @columns: how the scaled mode is scaled, if there is one
 * @rows: likewise
 * @fit: where it lies in the upright picture
 * @fb: the framebuffer, or NULL. No reference is held.
 * @source: its format
 * @scaled: it is shown in the scaled mode
 * @gamma: the gamma table
 * @use_gamma: it changes some pixel
 * @use_dither: it has more colours than the bus, and dithering is asked for
 * @convert: from @source, or from @corrected, to the wire's depth
 * @convert_neon: its twin, or NULL
 */
struct tftdrm_blit {
	const struct tftdrm_config *config;
	size_t buffer_bytes;
	u8 *fetched;
	u8 *corrected;
	u8 *converted;
	u16 *sums;
	struct tftdrm_scale columns;
	struct tftdrm_scale rows;
	struct drm_rect fit;

	struct drm_framebuffer *fb;
	enum tftdrm_source source;
	bool scaled;
	struct tftdrm_gamma gamma;
	bool use_gamma;
	bool use_dither;
	tftdrm_convert_fn convert;
	tftdrm_convert_fn convert_neon;
};

/**
 * struct tftdrm_plane - the primary plane
 * @base: DRM's
 * @updater: owns the frame that it is drawn into
 * @lock: guards the rest, which is the last committed state. DirtyFB goes by
 *	this copy, since the plane's own state is locked until a flip has ended.
 * @blit: reads the framebuffer, while one is visible
 * @src: its visible pixels
 * @dst: where they lie in the mode; all else in the frame is black
 * @stale: damage was missed, so the next read is whole
 */
struct tftdrm_plane {
	struct drm_plane base;
	struct tftdrm_updater *updater;

	struct mutex lock;	/* see above */
	struct tftdrm_blit blit;
	struct drm_rect src;
	struct drm_rect dst;
	bool stale;
};

/**
 * struct tftdrm_crtc - the CRTC
 * @base: DRM's
 * @plane: its only plane
 * @updater: takes its frames to the panel
 * @flip_ended: the number of the vblank at or after which the last flip ended
 */
struct tftdrm_crtc {
	struct drm_crtc base;
	struct tftdrm_plane *plane;
	struct tftdrm_updater *updater;
	u64 flip_ended;
};

/* Always connected, with the screen's own mode. @scaled_mode is zeroed if there is none. */
struct tftdrm_connector {
	struct drm_connector base;
	struct drm_encoder encoder;
	struct drm_display_mode mode;
	struct drm_display_mode scaled_mode;
};

/**
 * struct tftdrm_crc - the CRC source in debugfs
 * @work: reports a checksum at each vblank
 * @lock: guards the rest
 * @wanted: user space has the data file open
 * @vblank_on: so that @work may be scheduled
 */
struct tftdrm_crc {
	struct drm_vblank_work work;
	struct mutex lock;	/* see above */
	bool wanted;
	bool vblank_on;
};

/*
 * A command-mode panel's DRM device. It lives as long as user space holds it
 * open; the hardware, the thread and the frames only within drm_dev_enter().
 */
struct tftdrm_device {
	struct drm_device drm;
	struct tftdrm_plane plane;
	struct tftdrm_crtc crtc;
	struct tftdrm_connector connector;
	struct tftdrm_crc crc;
	struct tftdrm_fbdev *fbdev;
	struct tftdrm_updater updater;
	struct tftdrm_panel panel;
	struct tftdrm_config config;
};

static inline struct tftdrm_device *to_tftdrm_device(struct drm_device *drm)
{
	return container_of(drm, struct tftdrm_device, drm);
}

/* drv.c */
extern const struct dev_pm_ops tftdrm_pm_ops;

/* Sets the device's driver data. Everything is managed, so there is no remove. */
int tftdrm_probe(struct tftdrm_bus *bus, const struct tftdrm_panel_desc *desc);
void tftdrm_shutdown(struct device *dev);

/* blit.c */
int tftdrm_blit_init(struct tftdrm_blit *blit, const struct tftdrm_config *config);
void tftdrm_blit_set_source(struct tftdrm_blit *blit, struct drm_framebuffer *fb,
			    const struct drm_crtc_state *crtc_state);
struct drm_rect tftdrm_blit_rect(struct tftdrm_blit *blit, const struct tftdrm_frame *frame,
				 const struct iosys_map *map, const struct drm_rect *src,
				 const struct drm_rect *dst, const struct drm_rect *clip);

/* plane.c */
int tftdrm_plane_init(struct tftdrm_plane *plane, struct drm_device *drm,
		      const struct tftdrm_config *config, struct tftdrm_updater *updater);
u32 tftdrm_plane_checksum(struct tftdrm_plane *plane);
void tftdrm_plane_detach(struct tftdrm_plane *plane);
int tftdrm_plane_dirtyfb(struct drm_framebuffer *fb, struct drm_file *file, unsigned int flags,
			 unsigned int color, struct drm_clip_rect *clips, unsigned int count);

/* crtc.c */
int tftdrm_crtc_init(struct tftdrm_crtc *crtc, struct tftdrm_plane *plane);
void tftdrm_crtc_switch_off(struct tftdrm_crtc *crtc);

/* connector.c */
int tftdrm_connector_init(struct tftdrm_connector *connector, struct drm_crtc *crtc,
			  const struct tftdrm_config *config);

/* gem.c */
struct drm_gem_object *tftdrm_gem_create_object(struct drm_device *drm, size_t size);
struct drm_gem_object *tftdrm_gem_prime_import(struct drm_device *drm, struct dma_buf *dma_buf);
int tftdrm_gem_dumb_create(struct drm_file *file, struct drm_device *drm,
			   struct drm_mode_create_dumb *args);

/* Call once the fences have signalled. drm_gem_fb_end_cpu_access() ends it. */
int tftdrm_gem_fb_begin_reading(struct drm_framebuffer *fb);

/* sysfs.c, debugfs.c */
int tftdrm_sysfs_init(struct tftdrm_device *tft);
void tftdrm_debugfs_init(struct drm_minor *minor);
void tftdrm_crc_init(struct drm_crtc *crtc);
void tftdrm_crc_set_vblank(struct drm_crtc *crtc, bool on);
int tftdrm_crc_verify_source(struct drm_crtc *crtc, const char *source, size_t *values);
int tftdrm_crc_set_source(struct drm_crtc *crtc, const char *source);

/* fbdev.c */
#ifdef CONFIG_DRM_FBDEV_EMULATION
int tftdrm_fbdev_probe(struct drm_fb_helper *helper, struct drm_fb_helper_surface_size *sizes);
void tftdrm_fbdev_setup(struct tftdrm_device *tft);
void tftdrm_fbdev_set_awake(struct tftdrm_fbdev *fbdev, bool awake);
#else
static inline void tftdrm_fbdev_setup(struct tftdrm_device *tft) { }
static inline void tftdrm_fbdev_set_awake(struct tftdrm_fbdev *fbdev, bool awake) { }
#endif

#endif
