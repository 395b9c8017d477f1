// SPDX-License-Identifier: GPL-2.0-only
/*
 * The least that a program needs to animate a panel through libdrm: two dumb buffers, one mode
 * set, and a page flip for each frame. It redraws everything; the driver sends what changed.
 *
 *   cc -D_FILE_OFFSET_BITS=64 minimal.c -o minimal $(pkg-config --cflags --libs libdrm)
 *   ./minimal /dev/dri/tftdrm
 */
#include <drm_fourcc.h>
#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#define FRAMES 60
#define SQUARE_SIDE 32
#define BACKGROUND 0x0000ff
#define SQUARE 0xffff00

struct buffer {
	uint32_t id, width, height, pitch;
	uint8_t *pixels;
};

static struct buffer create_buffer(int fd, uint32_t width, uint32_t height)
{
	struct drm_mode_create_dumb dumb = { .width = width, .height = height, .bpp = 32 };
	struct buffer buffer = { .width = width, .height = height };
	uint32_t handles[4] = { 0 }, pitches[4] = { 0 }, offsets[4] = { 0 };
	struct drm_mode_map_dumb map = { 0 };

	if (drmIoctl(fd, DRM_IOCTL_MODE_CREATE_DUMB, &dumb))
		err(1, "cannot create a buffer");
	buffer.pitch = dumb.pitch;
	pitches[0] = dumb.pitch;
	handles[0] = dumb.handle;
	map.handle = dumb.handle;

	if (drmModeAddFB2(fd, width, height, DRM_FORMAT_XRGB8888, handles, pitches, offsets,
			  &buffer.id, 0) ||
	    drmIoctl(fd, DRM_IOCTL_MODE_MAP_DUMB, &map))
		err(1, "cannot make a framebuffer");

	buffer.pixels = mmap(NULL, dumb.size, PROT_WRITE, MAP_SHARED, fd, (off_t)map.offset);
	if (buffer.pixels == MAP_FAILED)
		err(1, "cannot map the buffer");
	return buffer;
}

/* A square that goes from the top left corner to the bottom right one. */
static void draw(const struct buffer *buffer, uint32_t frame)
{
	uint32_t left = (buffer->width - SQUARE_SIDE) * frame / FRAMES;
	uint32_t top = (buffer->height - SQUARE_SIDE) * frame / FRAMES;

	for (uint32_t y = 0; y < buffer->height; y++) {
		uint32_t *row = (uint32_t *)(buffer->pixels + (size_t)y * buffer->pitch);

		for (uint32_t x = 0; x < buffer->width; x++) {
			int inside = x >= left && x < left + SQUARE_SIDE &&
				     y >= top && y < top + SQUARE_SIDE;

			row[x] = inside ? SQUARE : BACKGROUND;
		}
	}
}

/* When the event has come, the other buffer is free to draw in. */
static void flip(int fd, uint32_t crtc, const struct buffer *buffer)
{
	struct drm_event_vblank event;

	if (drmModePageFlip(fd, crtc, buffer->id, DRM_MODE_PAGE_FLIP_EVENT, NULL) ||
	    read(fd, &event, sizeof(event)) < 0)
		err(1, "cannot show the frame");
}

int main(int argc, char **argv)
{
	const char *path = argc > 1 ? argv[1] : "/dev/dri/tftdrm";
	int fd = open(path, O_RDWR | O_CLOEXEC);
	drmModeConnector *connector;
	struct buffer buffers[2];
	drmModeRes *resources;
	drmModeModeInfo *mode;

	if (fd < 0)
		err(1, "cannot open %s", path);

	/* A tftdrm device has one connector, one CRTC and one mode. */
	resources = drmModeGetResources(fd);
	if (!resources || !resources->count_connectors)
		errx(1, "%s drives no display", path);
	connector = drmModeGetConnector(fd, resources->connectors[0]);
	if (!connector || !connector->count_modes)
		errx(1, "nothing is connected to %s", path);
	mode = &connector->modes[0];

	for (int i = 0; i < 2; i++)
		buffers[i] = create_buffer(fd, mode->hdisplay, mode->vdisplay);

	draw(&buffers[0], 0);
	if (drmModeSetCrtc(fd, resources->crtcs[0], buffers[0].id, 0, 0, &connector->connector_id,
			   1, mode))
		err(1, "cannot set the mode (does a desktop have the display?)");

	for (uint32_t frame = 1; frame <= FRAMES; frame++) {
		draw(&buffers[frame % 2], frame);
		flip(fd, resources->crtcs[0], &buffers[frame % 2]);
	}

	/* On exit the kernel frees the buffers and gives the screen back to the console. */
	puts("Press Enter to end.");
	fflush(stdout);
	getchar();
	return 0;
}
