/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TFTDRM_KMS_DEBUGFS_H
#define TFTDRM_KMS_DEBUGFS_H

struct drm_minor;

void tftdrm_debugfs_init(struct drm_minor *minor);

#endif
