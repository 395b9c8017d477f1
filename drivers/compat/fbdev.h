/* SPDX-License-Identifier: GPL-2.0-only */
/* An fbdev with a driver's own operations, on every kernel. */
#ifndef TFTDRM_COMPAT_FBDEV_H
#define TFTDRM_COMPAT_FBDEV_H

#include <linux/fb.h>
#include <linux/slab.h>

#include <drm/drm_drv.h>
#include <drm/drm_fb_helper.h>

/* Since 6.13 the kernel has a client that calls the driver's probe. Before, drivers bring one. */
#ifdef HAVE_DRM_FBDEV_CLIENT
#ifdef HAVE_DRM_CLIENTS_DIR
#include <drm/clients/drm_client_setup.h>
#else
#include <drm/drm_client_setup.h>
#endif
#define TFTDRM_FB_HELPER_PROBE

static inline void tftdrm_fbdev_client_setup(struct drm_device *drm,
					     const struct drm_fb_helper_funcs *funcs,
					     unsigned int bpp)
{
	drm_client_setup_with_color_mode(drm, bpp);
}
#else
#define TFTDRM_FB_HELPER_PROBE .fb_probe = tftdrm_fbdev_probe,
void tftdrm_fbdev_client_setup(struct drm_device *drm, const struct drm_fb_helper_funcs *funcs,
			       unsigned int bpp);
#endif

#if defined(HAVE_DRM_FBDEV_CLIENT) && defined(CONFIG_DRM_FBDEV_EMULATION)
#define TFTDRM_DRIVER_FBDEV_PROBE .fbdev_probe = tftdrm_fbdev_probe,
#else
#define TFTDRM_DRIVER_FBDEV_PROBE
#endif

#ifndef HAVE_DRM_CLIENT_BUFFER_CREATE_DUMB
#define drm_client_buffer_create_dumb drm_client_framebuffer_create
#define drm_client_buffer_delete drm_client_framebuffer_delete
#endif

#ifndef HAVE_DRM_FB_HELPER_UNPREPARE
static inline void drm_fb_helper_unprepare(struct drm_fb_helper *helper) { }
#endif

#if defined(HAVE_DRM_FB_HELPER_ALLOC_FBI)
#define tftdrm_fb_info(helper) ((helper)->fbdev)
#define tftdrm_fb_helper_get_info drm_fb_helper_alloc_fbi
#define drm_fb_helper_unregister_info drm_fb_helper_unregister_fbi
#elif defined(HAVE_DRM_FB_HELPER_ALLOC_INFO)
#define tftdrm_fb_info(helper) ((helper)->info)
#define tftdrm_fb_helper_get_info drm_fb_helper_alloc_info
#else
#define tftdrm_fb_info(helper) ((helper)->info)
#define tftdrm_fb_helper_get_info tftdrm_fb_info
#endif

/*
 * The kernel's own restore lights the display, blanked or not, after any program
 * that has opened the card. This one asks the driver first.
 */
bool tftdrm_fbdev_is_shown(struct drm_device *drm);

#ifdef HAVE_DRM_CLIENT_RESTORE_FORCE
static inline int tftdrm_fbdev_client_restore(struct drm_client_dev *client, bool force)
{
	if (!force && !tftdrm_fbdev_is_shown(client->dev))
		return 0;

	return drm_fb_helper_restore_fbdev_mode_unlocked(drm_fb_helper_from_client(client), force);
}
#else
static inline int tftdrm_fbdev_client_restore(struct drm_client_dev *client)
{
	if (!tftdrm_fbdev_is_shown(client->dev))
		return 0;

	return drm_fb_helper_restore_fbdev_mode_unlocked(drm_fb_helper_from_client(client));
}
#endif

static inline void tftdrm_fbdev_client_release(struct drm_fb_helper *helper)
{
	drm_client_release(&helper->client);
#if !defined(HAVE_DRM_FBDEV_CLIENT) || !defined(HAVE_DRM_CLIENT_FREE)
	drm_fb_helper_unprepare(helper);
	kfree(helper);
#endif
}

#endif
