/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_COMPAT_PANEL_H
#define TFTDRM_COMPAT_PANEL_H

#include <linux/device.h>
#include <linux/media-bus-format.h>

#include <drm/drm_panel.h>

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
