/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_KMS_DEVICE_H
#define TFTDRM_KMS_DEVICE_H

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_modes.h>
#include <drm/drm_plane.h>

#include "kms/draft.h"
#include "update/sender.h"

/*
 * A command-mode panel's DRM device. It lives as long as user space holds it
 * open; the hardware behind @panel, @sender and @te only within drm_dev_enter().
 */
struct tftdrm_device {
	struct drm_device drm;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	struct drm_display_mode mode;
	bool running;	/* commits have started @sender */

	struct tftdrm_panel panel;
	struct tftdrm_draft draft;
	struct tftdrm_sender sender;
	struct tftdrm_te te;
	size_t buffer_bytes;
};

static inline struct tftdrm_device *to_tftdrm_device(struct drm_device *drm)
{
	return container_of(drm, struct tftdrm_device, drm);
}

int tftdrm_device_probe(struct tftdrm_bus *bus, const struct tftdrm_panel_desc *desc);

/* kms.c */
int tftdrm_kms_init(struct tftdrm_device *tft);
void tftdrm_kms_shut_down(struct tftdrm_device *tft);

/* sysfs.c */
int tftdrm_sysfs_init(struct tftdrm_device *tft);

/* debugfs.c */
void tftdrm_debugfs_init(struct drm_minor *minor);

#endif
