/* SPDX-License-Identifier: GPL-2.0-only */
/* Which display to use, and how. */
#ifndef TFTTEST_KMS_REQUEST_H
#define TFTTEST_KMS_REQUEST_H

#include <stdbool.h>
#include <stdint.h>

#define ROTATION_FROM_CONNECTOR (-1)

struct format {
	const char *name;
	uint32_t fourcc;
	uint32_t bits;
};

struct display_request {
	const char *device, *connector; /* NULL for the most likely one */
	const struct format *format;
	int rotation;
	bool damage;
	/* Take a tftdrm panel's scaled mode if it has one, and not its own size. */
	bool scaled;
};

#endif
