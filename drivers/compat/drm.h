/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_COMPAT_DRM_H
#define TFTDRM_COMPAT_DRM_H

#include <linux/dma-buf.h>
#include <linux/media-bus-format.h>

#include <drm/drm_atomic.h>
#include <drm/drm_drv.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_panel.h>

#ifdef HAVE_DRM_ATOMIC_STATE
#define drm_atomic_commit drm_atomic_state
#endif

#ifdef HAVE_DRM_DRIVER_DATE
#define TFTDRM_DRIVER_DATE .date = "0",
#else
#define TFTDRM_DRIVER_DATE
#endif

#ifdef HAVE_DRM_DRIVER_GEM_PRIME_MMAP
#define TFTDRM_DRIVER_PRIME_DEFAULTS				\
	.prime_handle_to_fd = drm_gem_prime_handle_to_fd,	\
	.prime_fd_to_handle = drm_gem_prime_fd_to_handle,	\
	.gem_prime_mmap = drm_gem_prime_mmap,
#else
#define TFTDRM_DRIVER_PRIME_DEFAULTS
#endif

extern const struct drm_framebuffer_funcs tftdrm_fb_funcs;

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

/* Page faults wait for the reservation lock, or in older kernels for one of their own. */
#ifdef HAVE_DRM_GEM_SHMEM_PAGES_LOCK
#define tftdrm_shmem_lock_pages(shmem) mutex_lock(&(shmem)->pages_lock)
#define tftdrm_shmem_unlock_pages(shmem) mutex_unlock(&(shmem)->pages_lock)
#else
#define tftdrm_shmem_lock_pages(shmem) dma_resv_assert_held((shmem)->base.resv)
#define tftdrm_shmem_unlock_pages(shmem) dma_resv_assert_held((shmem)->base.resv)
#endif

#ifndef HAVE_DRM_GEM_SHMEM_IMPORT_NO_MAP
static inline struct drm_gem_object *drm_gem_shmem_prime_import_no_map(struct drm_device *drm,
								       struct dma_buf *dma_buf)
{
	struct dma_buf_attachment *attachment = dma_buf_attach(dma_buf, drm->dev);
	struct drm_gem_object *obj;

	if (IS_ERR(attachment))
		return ERR_CAST(attachment);

	obj = drm_gem_shmem_prime_import_sg_table(drm, attachment, NULL);
	if (IS_ERR(obj)) {
		dma_buf_detach(dma_buf, attachment);
		return obj;
	}

	get_dma_buf(dma_buf);
	obj->import_attach = attachment;
	obj->resv = dma_buf->resv;

	return obj;
}
#endif

/* MODULE_IMPORT_NS() took a word before it took a string. */
#define TFTDRM_MODULE_IMPORT_NS(name) MODULE_INFO(import_ns, name)

#ifndef MEDIA_BUS_FMT_RGB565_1X24_CPADHI
#define MEDIA_BUS_FMT_RGB565_1X24_CPADHI	0x1022
#define MEDIA_BUS_FMT_BGR666_1X18		0x1023
#define MEDIA_BUS_FMT_BGR666_1X24_CPADHI	0x1024
#endif

/* Where panels are reference-counted only this may make one; older kernels lack it. */
#ifndef devm_drm_panel_alloc
static inline void *tftdrm_panel_alloc(struct device *dev, size_t size, size_t offset,
				       const struct drm_panel_funcs *funcs, int connector_type)
{
	void *container = devm_kzalloc(dev, size, GFP_KERNEL);

	if (!container)
		return ERR_PTR(-ENOMEM);

	drm_panel_init(container + offset, dev, funcs, connector_type);

	return container;
}

#define devm_drm_panel_alloc(dev, type, member, funcs, connector_type) \
	tftdrm_panel_alloc(dev, sizeof(type), offsetof(type, member), funcs, connector_type)
#endif

#endif
