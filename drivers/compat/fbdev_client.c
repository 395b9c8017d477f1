// SPDX-License-Identifier: GPL-2.0-only
/* The DRM client behind fbdev, built only for kernels that leave it to the driver. */

#include <linux/module.h>

#include <drm/drm_print.h>

#include "compat/fbdev.h"

static void client_unregister(struct drm_client_dev *client)
{
	drm_fb_helper_unregister_info(drm_fb_helper_from_client(client));
}

/* A panel is never plugged in later, so there is no hotplug. The probe adds restore. */
static const struct drm_client_funcs client_funcs = {
	.owner = THIS_MODULE,
	.unregister = client_unregister,
};

static int configure(struct drm_device *drm, struct drm_fb_helper *helper,
		     const struct drm_fb_helper_funcs *funcs, unsigned int bpp)
{
#ifdef HAVE_DRM_FB_HELPER_UNPREPARE
	drm_fb_helper_prepare(drm, helper, bpp, funcs);

	return drm_fb_helper_init(drm, helper) ?: drm_fb_helper_initial_config(helper);
#else
	drm_fb_helper_prepare(drm, helper, funcs);

	return drm_fb_helper_init(drm, helper) ?: drm_fb_helper_initial_config(helper, bpp);
#endif
}

void tftdrm_fbdev_client_setup(struct drm_device *drm, const struct drm_fb_helper_funcs *funcs,
			       unsigned int bpp)
{
	struct drm_fb_helper *helper = kzalloc(sizeof(*helper), GFP_KERNEL);
	int ret;

	if (!helper)
		return;

	if (drm_client_init(drm, &helper->client, "fbdev", &client_funcs)) {
		kfree(helper);
		return;
	}

	ret = configure(drm, helper, funcs, bpp);
	if (ret)
		drm_err(drm, "cannot set up fbdev: %pe\n", ERR_PTR(ret));

	/* There is no framebuffer, and no error either, if the user has switched fbdev off. */
	if (!helper->fb) {
		drm_fb_helper_fini(helper);
		tftdrm_fbdev_client_release(helper);
	} else if (ret) {
		tftdrm_fb_info(helper)->fbops->fb_destroy(tftdrm_fb_info(helper));
	} else {
		drm_client_register(&helper->client);
	}
}
