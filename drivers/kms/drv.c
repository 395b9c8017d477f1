// SPDX-License-Identifier: GPL-2.0-only
/* Create, suspend and remove the DRM device of a command-mode panel. */

#include <linux/dma-mapping.h>
#include <linux/module.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_modeset_helper_vtables.h>

#include "compat/drm.h"
#include "compat/fbdev.h"
#include "kms/kms.h"

const struct drm_framebuffer_funcs tftdrm_fb_funcs = {
	.destroy = drm_gem_fb_destroy,
	.create_handle = drm_gem_fb_create_handle,
	.dirty = tftdrm_plane_dirtyfb,
};

/* The gamma table is applied as the plane is read, so a new one needs the plane again. */
static int atomic_check(struct drm_device *drm, struct drm_atomic_commit *commit)
{
	struct drm_crtc *crtc = &to_tftdrm_device(drm)->crtc.base;
	struct drm_crtc_state *state = drm_atomic_get_new_crtc_state(commit, crtc);
	int ret;

	if (state && state->color_mgmt_changed) {
		ret = drm_atomic_add_affected_planes(commit, crtc);
		if (ret)
			return ret;
	}

	return drm_atomic_helper_check(drm, commit);
}

/* The stock tail waits for one more vblank, which is needless once the flip has ended. */
static void commit_tail(struct drm_atomic_commit *commit)
{
	struct drm_device *drm = commit->dev;

	drm_atomic_helper_commit_modeset_disables(drm, commit);
	drm_atomic_helper_commit_planes(drm, commit, 0);
	drm_atomic_helper_commit_modeset_enables(drm, commit);
	drm_atomic_helper_commit_hw_done(commit);
	drm_atomic_helper_wait_for_flip_done(drm, commit);
	drm_atomic_helper_cleanup_planes(drm, commit);
}

static const struct drm_mode_config_helper_funcs mode_config_helper_funcs = {
	.atomic_commit_tail = commit_tail,
};

static const struct drm_mode_config_funcs mode_config_funcs = {
	.fb_create = tftdrm_fb_create,
	.atomic_check = atomic_check,
	.atomic_commit = drm_atomic_helper_commit,
};

static int mode_config_init(struct tftdrm_device *tft)
{
	struct drm_device *drm = &tft->drm;
	int ret;

	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;

	drm->mode_config.min_width = 1;
	drm->mode_config.min_height = 1;
	drm->mode_config.max_width = DRM_SHADOW_PLANE_MAX_WIDTH;
	drm->mode_config.max_height = DRM_SHADOW_PLANE_MAX_HEIGHT;
	drm->mode_config.preferred_depth = tft->config.depth <= TFTDRM_RGB565 ? 16 : 24;
	drm->mode_config.funcs = &mode_config_funcs;
	drm->mode_config.helper_private = &mode_config_helper_funcs;

	ret = tftdrm_plane_init(&tft->plane, drm, &tft->config, &tft->updater);
	if (ret)
		return ret;

	ret = tftdrm_crtc_init(&tft->crtc, &tft->plane);
	if (ret)
		return ret;

	ret = tftdrm_connector_init(&tft->connector, &tft->crtc.base, &tft->config);
	if (ret)
		return ret;

	tftdrm_crc_init(&tft->crtc.base);
	drm_mode_config_reset(drm);

	/* The reset has no way to report that it ran out of memory. */
	if (!tft->plane.base.state || !tft->crtc.base.state || !tft->connector.base.state)
		return -ENOMEM;

	return 0;
}

DEFINE_DRM_GEM_FOPS(tftdrm_fops);

static const struct drm_driver tftdrm_drm_driver = {
	.driver_features = DRIVER_GEM | DRIVER_MODESET | DRIVER_ATOMIC,
	.fops = &tftdrm_fops,
	.gem_create_object = tftdrm_gem_create_object,
	.dumb_create = tftdrm_gem_dumb_create,
	.gem_prime_import = tftdrm_gem_prime_import,
	TFTDRM_DRIVER_PRIME_DEFAULTS
	TFTDRM_DRIVER_FBDEV_PROBE
	.debugfs_init = tftdrm_debugfs_init,
	.name = "tftdrm",
	.desc = "SPI and 8080 TFT panels",
	TFTDRM_DRIVER_DATE
	.major = 1,
	.minor = 0,
};

static void remove_device(void *drm)
{
	struct tftdrm_crtc *crtc = &to_tftdrm_device(drm)->crtc;

	drm_dev_unplug(drm);
	drm_atomic_helper_shutdown(drm);
	/* Had that commit no memory, the connector would keep its reference for ever. */
	if (crtc->base.enabled)
		drm_atomic_helper_shutdown(drm);

	/* No commit touches the hardware any more, not even those. */
	tftdrm_crtc_switch_off(crtc);
}

int tftdrm_probe(struct tftdrm_bus *bus, const struct tftdrm_panel_desc *desc)
{
	struct device *dev = bus->dev;
	struct tftdrm_device *tft;
	int ret;

	tft = devm_drm_dev_alloc(dev, &tftdrm_drm_driver, struct tftdrm_device, drm);
	if (IS_ERR(tft))
		return PTR_ERR(tft);

	/* Some exporters map a buffer for whoever attaches, though only our CPU will read it. */
	dma_coerce_mask_and_coherent(dev, DMA_BIT_MASK(64));
	dev_set_drvdata(dev, &tft->drm);

	ret = tftdrm_panel_init(&tft->panel, &tft->config, bus, desc);
	if (ret)
		return ret;

	ret = mode_config_init(tft);
	if (ret)
		return ret;

	ret = tftdrm_updater_init(&tft->updater, &tft->panel);
	if (ret)
		return ret;

	ret = tftdrm_sysfs_init(tft);
	if (ret)
		return ret;

	ret = tftdrm_panel_keep_pictures(&tft->panel);
	if (ret)
		return ret;

	ret = drm_dev_register(&tft->drm, 0);
	if (ret)
		return ret;

	ret = devm_add_action_or_reset(dev, remove_device, &tft->drm);
	if (ret)
		return ret;

	tftdrm_fbdev_setup(tft);

	return 0;
}

static void set_system_state(struct drm_device *drm, enum tftdrm_system_state state)
{
	struct tftdrm_device *tft = to_tftdrm_device(drm);

	tftdrm_fbdev_set_awake(tft->fbdev, state == TFTDRM_SYSTEM_RUNNING);
	tftdrm_output_set_system_state(&tft->updater.output, state);
}

void tftdrm_shutdown(struct device *dev)
{
	struct drm_device *drm = dev_get_drvdata(dev);

	set_system_state(drm, TFTDRM_SYSTEM_DOWN);
	drm_atomic_helper_shutdown(drm);
}

/* A panel in DPI mode has the same drivers, but no DRM device. */
static int tftdrm_suspend(struct device *dev)
{
	struct drm_device *drm = dev_get_drvdata(dev);
	int ret;

	if (!drm)
		return 0;

	set_system_state(drm, TFTDRM_SYSTEM_SUSPENDED);
	ret = drm_mode_config_helper_suspend(drm);
	if (ret)
		set_system_state(drm, TFTDRM_SYSTEM_RUNNING);

	return ret;
}

static int tftdrm_resume(struct device *dev)
{
	struct drm_device *drm = dev_get_drvdata(dev);
	int ret;

	if (!drm)
		return 0;

	ret = drm_mode_config_helper_resume(drm);
	set_system_state(drm, TFTDRM_SYSTEM_RUNNING);

	return ret;
}

DEFINE_SIMPLE_DEV_PM_OPS(tftdrm_pm_ops, tftdrm_suspend, tftdrm_resume);

MODULE_DESCRIPTION("DRM core for SPI and 8080 TFT panels");
TFTDRM_MODULE_IMPORT_NS("DMA_BUF");
MODULE_VERSION(TFTDRM_VERSION);
MODULE_LICENSE("GPL");
