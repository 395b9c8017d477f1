/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_KMS_DEVICE_H
#define TFTDRM_KMS_DEVICE_H

#include <drm/drm_device.h>

#include "kms/connector.h"
#include "kms/crtc.h"
#include "kms/fbdev.h"

/*
 * A command-mode panel's DRM device. It lives as long as user space holds it
 * open; the hardware, the thread and the frames only within drm_dev_enter().
 */
struct tftdrm_device {
	struct drm_device drm;
	struct tftdrm_plane plane;
	struct tftdrm_crtc crtc;
	struct tftdrm_connector connector;
	struct tftdrm_fbdev fbdev;
	struct tftdrm_updater updater;
	struct tftdrm_panel panel;
};

static inline struct tftdrm_device *to_tftdrm_device(struct drm_device *drm)
{
	return container_of(drm, struct tftdrm_device, drm);
}

#endif
