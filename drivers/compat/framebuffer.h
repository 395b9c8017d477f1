/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_COMPAT_FRAMEBUFFER_H
#define TFTDRM_COMPAT_FRAMEBUFFER_H

#include <drm/drm_framebuffer.h>
#include <drm/drm_gem.h>
#include <drm/drm_gem_framebuffer_helper.h>

#if defined(HAVE_DRM_FBDEV_SHMEM_SETUP) || \
	(defined(HAVE_DRM_FBDEV_SHMEM_DRIVER_OPS) && !defined(HAVE_MAPPING_WRPROTECT_RANGE))

#include <linux/pagemap.h>

/*
 * These kernels map the fbdev buffer's shmem pages straight to user space, and
 * deferred I/O borrows each page's ->mapping and leaves it NULL. Freeing the
 * buffer then waits for ever for pages that seem to be on their way out, which
 * hangs an unbind after any mmap() of /dev/fbN. So give them their owner back.
 */
static inline void tftdrm_fb_destroy(struct drm_framebuffer *fb)
{
	struct file *file = fb->obj[0]->filp;

	if (file) {
		XA_STATE(pages, &file->f_mapping->i_pages, 0);
		struct folio *folio;

		xas_lock_irq(&pages);
		xas_for_each(&pages, folio, ULONG_MAX) {
			if (!xa_is_value(folio) && !folio->mapping)
				folio->mapping = file->f_mapping;
		}
		xas_unlock_irq(&pages);
	}

	drm_gem_fb_destroy(fb);
}

#else

#define tftdrm_fb_destroy drm_gem_fb_destroy

#endif

/* The includer defines these, and tftdrm_fb_create() gives them to each framebuffer. */
static const struct drm_framebuffer_funcs tftdrm_fb_funcs;

#ifdef HAVE_FB_CREATE_FORMAT_INFO
static inline struct drm_framebuffer *tftdrm_fb_create(struct drm_device *drm,
						       struct drm_file *file,
						       const struct drm_format_info *info,
						       const struct drm_mode_fb_cmd2 *cmd)
{
	return drm_gem_fb_create_with_funcs(drm, file, info, cmd, &tftdrm_fb_funcs);
}
#else
static inline struct drm_framebuffer *tftdrm_fb_create(struct drm_device *drm,
						       struct drm_file *file,
						       const struct drm_mode_fb_cmd2 *cmd)
{
	return drm_gem_fb_create_with_funcs(drm, file, cmd, &tftdrm_fb_funcs);
}
#endif

#endif
