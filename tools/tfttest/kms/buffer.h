/* SPDX-License-Identifier: GPL-2.0-only */
/* A framebuffer that the CPU draws in. */
#ifndef TFTTEST_KMS_BUFFER_H
#define TFTTEST_KMS_BUFFER_H

#include "kms/request.h"
#include "paint/picture.h"

struct buffer {
	int width, height;
	const struct format *format;
	uint32_t id, handle, pitch;
	size_t size;
	uint8_t *memory;
};

/* Set the size and format first. Returns 0 or an errno value; needs buffer_destroy() either way. */
int buffer_create(struct buffer *buffer, int fd);
void buffer_destroy(struct buffer *buffer, int fd);

/* Copy @picture in, turned clockwise by @rotation degrees. */
void buffer_fill(struct buffer *buffer, const struct picture *picture, int rotation);

/* Where @area of a @width by @height picture lies once that is turned clockwise. */
struct rect turn_rect(struct rect area, int width, int height, int rotation);

#endif
