// SPDX-License-Identifier: GPL-2.0-only
/* Create, suspend and remove the DRM device of a command-mode panel. */

#include <linux/dma-mapping.h>
#include <linux/module.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_modeset_helper.h>

#include "compat/drm.h"
#include "compat/fbdev.h"
#include "compat/gem.h"
#include "kms/debugfs.h"
#include "kms/drv.h"
#include "kms/gem.h"
#include "kms/mode_config.h"
#include "kms/sysfs.h"
#include "panel/config.h"

DEFINE_DRM_GEM_FOPS(tftdrm_fops);

static const struct drm_driver tftdrm_drm_driver = {
	.driver_features = DRIVER_GEM | DRIVER_MODESET | DRIVER_ATOMIC,
	.fops = &tftdrm_fops,
	.gem_create_object = tftdrm_gem_create_object,
	.dumb_create = tftdrm_gem_dumb_create,
	TFTDRM_GEM_SHMEM_PRIME_OPS,
	DRM_FBDEV_SHMEM_DRIVER_OPS,
	.debugfs_init = tftdrm_debugfs_init,
	.name = "tftdrm",
	.desc = "SPI and 8080 TFT panels",
	TFTDRM_DRIVER_DATE
	.major = 1,
	.minor = 0,
};

static void remove_device(void *drm)
{
	drm_dev_unplug(drm);
	drm_atomic_helper_shutdown(drm);
	/* Even if there was no memory for that commit. */
	tftdrm_crtc_switch_off(&to_tftdrm_device(drm)->crtc);
}

int tftdrm_probe(struct tftdrm_bus *bus, const struct tftdrm_panel_desc *desc)
{
	struct device *dev = bus->dev;
	struct tftdrm_device *tft;
	int ret;

	tft = devm_drm_dev_alloc(dev, &tftdrm_drm_driver, struct tftdrm_device, drm);
	if (IS_ERR(tft))
		return PTR_ERR(tft);

	/* Importing a buffer maps it for DMA, though only the CPU will read it. */
	dma_coerce_mask_and_coherent(dev, DMA_BIT_MASK(64));
	dev_set_drvdata(dev, &tft->drm);

	ret = tftdrm_panel_init(&tft->panel, bus, desc);
	if (ret)
		return ret;

	ret = tftdrm_mode_config_init(tft);
	if (ret)
		return ret;

	ret = tftdrm_updater_init(&tft->updater, &tft->panel, &tft->crtc.te);
	if (ret)
		return ret;

	ret = tftdrm_sysfs_init(tft);
	if (ret)
		return ret;

	ret = drm_dev_register(&tft->drm, 0);
	if (ret)
		return ret;

	ret = devm_add_action_or_reset(dev, remove_device, &tft->drm);
	if (ret)
		return ret;

	tftdrm_fbdev_init(&tft->fbdev, &tft->drm, tftdrm_panel_period_ns(&tft->panel));

	return 0;
}

void tftdrm_shutdown(struct device *dev)
{
	struct drm_device *drm = dev_get_drvdata(dev);

	tftdrm_fbdev_set_awake(&to_tftdrm_device(drm)->fbdev, false);
	drm_atomic_helper_shutdown(drm);
}

/* A panel in DPI mode has the same drivers, but no DRM device. */
static int tftdrm_suspend(struct device *dev)
{
	struct drm_device *drm = dev_get_drvdata(dev);
	int ret;

	if (!drm)
		return 0;

	tftdrm_fbdev_set_awake(&to_tftdrm_device(drm)->fbdev, false);
	ret = drm_mode_config_helper_suspend(drm);
	if (ret)
		tftdrm_fbdev_set_awake(&to_tftdrm_device(drm)->fbdev, true);

	return ret;
}

static int tftdrm_resume(struct device *dev)
{
	struct drm_device *drm = dev_get_drvdata(dev);
	int ret;

	if (!drm)
		return 0;

	ret = drm_mode_config_helper_resume(drm);
	tftdrm_fbdev_set_awake(&to_tftdrm_device(drm)->fbdev, true);

	return ret;
}

DEFINE_SIMPLE_DEV_PM_OPS(tftdrm_pm_ops, tftdrm_suspend, tftdrm_resume);

MODULE_DESCRIPTION("DRM core for SPI and 8080 TFT panels");
MODULE_LICENSE("GPL");
