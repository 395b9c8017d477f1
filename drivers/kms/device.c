// SPDX-License-Identifier: GPL-2.0-only
/* Create and remove the DRM device of a command-mode panel. */

#include <linux/dma-mapping.h>
#include <linux/module.h>
#include <linux/slab.h>

#include <drm/drm_drv.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>

#include "compat/drm.h"
#include "kms/device.h"

DEFINE_DRM_GEM_FOPS(tftdrm_fops);

static const struct drm_driver tftdrm_drm_driver = {
	.driver_features = DRIVER_GEM | DRIVER_MODESET | DRIVER_ATOMIC,
	.fops = &tftdrm_fops,
	DRM_GEM_SHMEM_DRIVER_OPS,
	DRM_FBDEV_SHMEM_DRIVER_OPS,
	.debugfs_init = tftdrm_debugfs_init,
	.name = "tftdrm",
	.desc = "SPI and 8080 TFT panels",
	TFTDRM_DRIVER_DATE
	.major = 1,
	.minor = 0,
};

static void free_buffer(struct drm_device *drm, void *buffer)
{
	kvfree(buffer);
}

static int alloc_buffer(struct tftdrm_device *tft, u8 **buffer, size_t size)
{
	*buffer = kvzalloc(size, GFP_KERNEL);
	if (!*buffer)
		return -ENOMEM;

	tft->buffer_bytes += size;

	return drmm_add_action_or_reset(&tft->drm, free_buffer, *buffer);
}

static int alloc_frame(struct tftdrm_device *tft, struct tftdrm_frame *frame)
{
	frame->width = tftdrm_window_width(&tft->panel.area);
	frame->height = tftdrm_window_height(&tft->panel.area);
	frame->cpp = tftdrm_depth_cpp(tft->panel.depth);
	frame->pitch = ALIGN(frame->width * frame->cpp, TFTDRM_ROW_ALIGN);

	return alloc_buffer(tft, &frame->pixels, frame->pitch * frame->height);
}

/* All the memory that frames will ever need. */
static int alloc_buffers(struct tftdrm_device *tft)
{
	const struct tftdrm_window *area = &tft->panel.area;
	size_t longest = max(tftdrm_window_width(area), tftdrm_window_height(area));

	tft->buffer_bytes = sizeof(*tft) + tft->panel.ctrl.bus->buffer_bytes;

	return alloc_frame(tft, &tft->draft.frame) ?: alloc_frame(tft, &tft->sender.held) ?:
	       alloc_buffer(tft, &tft->draft.fetched, longest * sizeof(u32)) ?:
	       alloc_buffer(tft, &tft->draft.converted, longest * sizeof(u16) * TFTDRM_STRIP_ROWS);
}

static void remove_device(void *drm)
{
	drm_dev_unplug(drm);
	tftdrm_kms_shut_down(to_tftdrm_device(drm));
}

/* Everything is device-managed, so there is nothing to call on removal. */
int tftdrm_device_probe(struct tftdrm_bus *bus, const struct tftdrm_panel_desc *desc)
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

	ret = tftdrm_panel_init(&tft->panel, bus, desc) ?: alloc_buffers(tft) ?:
	      tftdrm_kms_init(tft);
	if (ret)
		return ret;

	tft->draft.diff.rules = tftdrm_pacer_rules(&tft->panel);

	if (tft->panel.has_te) {
		ret = tftdrm_te_init(&tft->te, dev, &tft->crtc,
				     tftdrm_panel_period_ns(&tft->panel));
		if (ret)
			return ret;
	}

	ret = tftdrm_sender_init(&tft->sender, &tft->panel, &tft->te) ?: tftdrm_sysfs_init(tft) ?:
	      drm_dev_register(&tft->drm, 0) ?:
	      devm_add_action_or_reset(dev, remove_device, &tft->drm);
	if (ret)
		return ret;

	tftdrm_fbdev_setup(&tft->drm, tft->drm.mode_config.preferred_depth == 16 ? 16 : 32);

	return 0;
}

MODULE_DESCRIPTION("DRM core for SPI and 8080 TFT panels");
MODULE_LICENSE("GPL");
