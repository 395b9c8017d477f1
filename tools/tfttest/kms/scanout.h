/* SPDX-License-Identifier: GPL-2.0-only */
/* Reading what a display shows, whoever drew it. */
#ifndef TFTTEST_KMS_SCANOUT_H
#define TFTTEST_KMS_SCANOUT_H

#include "kms/request.h"
#include "paint/picture.h"

/* The upright picture of the display that @request names. Needs root, and picture_free(). */
int scanout_read(const struct display_request *request, struct picture *picture);

#endif
