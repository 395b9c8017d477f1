// SPDX-License-Identifier: GPL-2.0-only
#include <endian.h>
#include <errno.h>
#include <sys/mman.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "kms/buffer.h"

#define OPAQUE 0xff000000

int buffer_create(struct buffer *buffer, int fd)
{
	struct drm_mode_create_dumb dumb = {
		.width = buffer->width,
		.height = buffer->height,
		.bpp = buffer->format->bits,
	};
	uint32_t handles[4] = { 0 }, pitches[4] = { 0 }, offsets[4] = { 0 };
	struct drm_mode_map_dumb map = { 0 };
	void *memory;

	if (drmIoctl(fd, DRM_IOCTL_MODE_CREATE_DUMB, &dumb))
		return errno;
	buffer->handle = dumb.handle;
	buffer->pitch = dumb.pitch;
	buffer->size = dumb.size;

	handles[0] = dumb.handle;
	pitches[0] = dumb.pitch;
	map.handle = dumb.handle;
	if (drmModeAddFB2(fd, dumb.width, dumb.height, buffer->format->fourcc, handles, pitches,
			  offsets, &buffer->id, 0) ||
	    drmIoctl(fd, DRM_IOCTL_MODE_MAP_DUMB, &map))
		return errno;

	memory = mmap(NULL, buffer->size, PROT_READ | PROT_WRITE, MAP_SHARED, fd,
		      (off_t)map.offset);
	if (memory == MAP_FAILED)
		return errno;
	buffer->memory = memory;
	return 0;
}

void buffer_destroy(struct buffer *buffer, int fd)
{
	struct drm_mode_destroy_dumb dumb = { .handle = buffer->handle };

	if (buffer->memory)
		munmap(buffer->memory, buffer->size);
	if (buffer->id)
		drmModeRmFB(fd, buffer->id);
	if (buffer->handle)
		drmIoctl(fd, DRM_IOCTL_MODE_DESTROY_DUMB, &dumb);
}

struct rect turn_rect(struct rect area, int width, int height, int rotation)
{
	int from_right = width - area.x - area.width, from_bottom = height - area.y - area.height;

	switch (rotation) {
	case 90:
		return (struct rect){ from_bottom, area.x, area.height, area.width };
	case 180:
		return (struct rect){ from_right, from_bottom, area.width, area.height };
	case 270:
		return (struct rect){ area.y, from_right, area.height, area.width };
	default:
		return area;
	}
}

/* The index in @picture of the buffer's pixel at @x, @y. */
static long source_of(const struct buffer *buffer, const struct picture *picture, int rotation,
		      int x, int y)
{
	struct rect pixel = turn_rect((struct rect){ x, y, 1, 1 }, buffer->width, buffer->height,
				      360 - rotation);

	return (long)pixel.y * picture->width + pixel.x;
}

static void fill_row_32(uint32_t *row, int width, const uint32_t *source, long step)
{
	for (int x = 0; x < width; x++)
		row[x] = htole32(source[x * step] | OPAQUE);
}

static void fill_row_16(uint16_t *row, int width, const uint32_t *source, long step)
{
	for (int x = 0; x < width; x++) {
		uint32_t pixel = source[x * step];

		row[x] = htole16((pixel >> 8 & 0xf800) | (pixel >> 5 & 0x07e0) |
				 (pixel >> 3 & 0x001f));
	}
}

/* The buffer may be write-combined, so it is written in order and never read. */
void buffer_fill(struct buffer *buffer, const struct picture *picture, int rotation)
{
	for (int y = 0; y < buffer->height; y++) {
		long first = source_of(buffer, picture, rotation, 0, y);
		long step = source_of(buffer, picture, rotation, 1, y) - first;
		void *row = buffer->memory + (size_t)y * buffer->pitch;

		if (buffer->format->bits == 16)
			fill_row_16(row, buffer->width, picture->pixels + first, step);
		else
			fill_row_32(row, buffer->width, picture->pixels + first, step);
	}
}
