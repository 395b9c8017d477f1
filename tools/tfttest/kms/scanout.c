// SPDX-License-Identifier: GPL-2.0-only
#include <drm_fourcc.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/dma-buf.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xf86drm.h>

#include "base/util.h"
#include "kms/buffer.h"
#include "kms/card.h"
#include "kms/output.h"
#include "kms/query.h"
#include "kms/scanout.h"

/* A program that flips may free a framebuffer, or draw in it again, while it is being read. */
#define ATTEMPTS 20

#define MAX_LAYERS 16

static const struct layout {
	size_t bytes;
	uint32_t fourcc;
	bool red_first, has_alpha;
} layouts[] = {
	{ .fourcc = DRM_FORMAT_RGB565, .bytes = 2 },
	{ .fourcc = DRM_FORMAT_XRGB8888, .bytes = 4 },
	{ .fourcc = DRM_FORMAT_ARGB8888, .bytes = 4, .has_alpha = true },
	{ .fourcc = DRM_FORMAT_XBGR8888, .bytes = 4, .red_first = true },
	{ .fourcc = DRM_FORMAT_ABGR8888, .bytes = 4, .red_first = true, .has_alpha = true },
};

/* A plane that is in use, and a copy of its framebuffer. */
struct layer {
	uint32_t plane;
	int depth;
	bool is_primary, mirror_x, mirror_y;
	struct rect source, target;
	const struct layout *layout;
	size_t pitch;
	uint8_t *pixels;
};

static uint64_t property(int fd, uint32_t plane, const char *name)
{
	uint64_t value = 0;

	kms_property(fd, plane, name, &value);
	return value;
}

/* A source's numbers have 16 bits of fraction. */
static struct rect rect_property(int fd, uint32_t plane, const char *prefix, int fraction_bits)
{
	char name[16];
	int values[4];

	for (int i = 0; i < 4; i++) {
		print_to(name, sizeof(name), "%s_%c", prefix, "XYWH"[i]);
		values[i] = (int)(property(fd, plane, name) >> fraction_bits);
	}
	return (struct rect){ values[0], values[1], values[2], values[3] };
}

static const struct layout *layout_of(const drmModeFB2 *framebuffer)
{
	if (framebuffer->modifier != DRM_FORMAT_MOD_LINEAR)
		return NULL;
	for (size_t i = 0; i < ARRAY_SIZE(layouts); i++)
		if (layouts[i].fourcc == framebuffer->pixel_format)
			return &layouts[i];
	return NULL;
}

/* Through a dma-buf, since one that came from a GPU cannot be mapped as a dumb buffer. */
static int copy_pixels(int fd, const drmModeFB2 *framebuffer, struct layer *layer)
{
	struct dma_buf_sync start = { DMA_BUF_SYNC_START | DMA_BUF_SYNC_READ };
	struct dma_buf_sync end = { DMA_BUF_SYNC_END | DMA_BUF_SYNC_READ };
	size_t size = (framebuffer->height - 1) * layer->pitch +
		      framebuffer->width * layer->layout->bytes;
	size_t offset = framebuffer->offsets[0];
	int buffer, error;
	uint8_t *memory;

	/* The kernel gives no handle to those who may not read other programs' pictures. */
	if (!framebuffer->handles[0])
		return -EPERM;
	if (drmPrimeHandleToFD(fd, framebuffer->handles[0], DRM_CLOEXEC, &buffer))
		return -errno;

	memory = mmap(NULL, offset + size, PROT_READ, MAP_SHARED, buffer, 0);
	error = memory == MAP_FAILED ? -errno : 0;
	if (!error) {
		drmIoctl(buffer, DMA_BUF_IOCTL_SYNC, &start);
		layer->pixels = memcpy(allocate(size, 1), memory + offset, size);
		drmIoctl(buffer, DMA_BUF_IOCTL_SYNC, &end);
		munmap(memory, offset + size);
	}
	close(buffer);
	return error;
}

static uint32_t shown_framebuffer(int fd, uint32_t id, uint32_t crtc)
{
	drmModePlane *plane = drmModeGetPlane(fd, id);
	uint32_t framebuffer = plane && plane->crtc_id == crtc ? plane->fb_id : 0;

	drmModeFreePlane(plane);
	return framebuffer;
}

static bool fits(struct rect area, const drmModeFB2 *framebuffer)
{
	return area.x + area.width <= (int)framebuffer->width &&
	       area.y + area.height <= (int)framebuffer->height;
}

/* Returns 0 or -errno, which is -EAGAIN if the plane has changed meanwhile. */
static int copy_framebuffer(int fd, uint32_t id, struct layer *layer)
{
	drmModeFB2 *framebuffer = drmModeGetFB2(fd, id);
	int error = -ENOTSUP;

	if (!framebuffer)
		return errno == ENOENT ? -EAGAIN : -errno;
	layer->layout = layout_of(framebuffer);
	layer->pitch = framebuffer->pitches[0];
	if (!fits(layer->source, framebuffer))
		error = -EAGAIN;
	else if (layer->layout)
		error = copy_pixels(fd, framebuffer, layer);
	drmModeFreeFB2(framebuffer);
	return error;
}

/* Leaves the layer without pixels if its plane is not on @crtc. Returns 0 or -errno. */
static int read_layer(int fd, uint32_t crtc, struct layer *layer)
{
	uint32_t plane = layer->plane, framebuffer = shown_framebuffer(fd, plane, crtc);
	uint64_t rotation;
	int error = -EAGAIN;

	if (!framebuffer)
		return 0;
	rotation = property(fd, plane, "rotation");
	if (rotation & (DRM_MODE_ROTATE_90 | DRM_MODE_ROTATE_270))
		return -ENOTSUP;
	layer->mirror_x = !(rotation & DRM_MODE_ROTATE_180) != !(rotation & DRM_MODE_REFLECT_X);
	layer->mirror_y = !(rotation & DRM_MODE_ROTATE_180) != !(rotation & DRM_MODE_REFLECT_Y);
	layer->is_primary = property(fd, plane, "type") == DRM_PLANE_TYPE_PRIMARY;
	layer->depth = (int)property(fd, plane, "zpos");

	for (int left = ATTEMPTS; error == -EAGAIN && left--;) {
		free(layer->pixels);
		layer->pixels = NULL;
		layer->source = rect_property(fd, plane, "SRC", 16);
		layer->target = rect_property(fd, plane, "CRTC", 0);
		framebuffer = shown_framebuffer(fd, plane, crtc);
		error = copy_framebuffer(fd, framebuffer, layer);
		/* If no copy is quick enough, a torn one is better than none. */
		if (!error && left && shown_framebuffer(fd, plane, crtc) != framebuffer)
			error = -EAGAIN;
	}
	return error;
}

static uint32_t colour_at(const struct layer *layer, const uint8_t *bytes)
{
	uint32_t word = bytes[0] | bytes[1] << 8;

	if (layer->layout->bytes == 2)
		return widen_rgb565(rgb(word >> 8 & 0xf8, word >> 3 & 0xfc, word << 3 & 0xf8));
	return layer->layout->red_first ? rgb(bytes[0], bytes[1], bytes[2]) :
					  rgb(bytes[2], bytes[1], bytes[0]);
}

/* DRM takes a plane's colours to be multiplied by its alpha already. */
static uint32_t blend(uint32_t above, int alpha, uint32_t below)
{
	uint32_t colour = 0;

	for (int shift = 0; shift < 24; shift += 8) {
		int level = (int)(above >> shift & 0xff) +
			    (int)(below >> shift & 0xff) * (0xff - alpha) / 0xff;

		colour |= (uint32_t)min_int(level, 0xff) << shift;
	}
	return colour;
}

static size_t scaled(int at, int target_size, int source_size, bool mirror)
{
	return (size_t)(mirror ? target_size - 1 - at : at) * source_size / target_size;
}

static void paint_layer(struct picture *picture, const struct layer *layer)
{
	struct rect from = layer->source, to = layer->target, seen = picture_clip(picture, to);

	for (int y = seen.y; y < seen.y + seen.height; y++) {
		size_t row = from.y + scaled(y - to.y, to.height, from.height, layer->mirror_y);

		for (int x = seen.x; x < seen.x + seen.width; x++) {
			size_t column = from.x +
					scaled(x - to.x, to.width, from.width, layer->mirror_x);
			const uint8_t *bytes = layer->pixels + row * layer->pitch +
					       column * layer->layout->bytes;
			uint32_t *pixel = picture_row(picture, y) + x;

			*pixel = blend(colour_at(layer, bytes),
				       layer->layout->has_alpha ? bytes[3] : 0xff, *pixel);
		}
	}
}

/* Without zpos, the primary plane is at the bottom and the rest go by their IDs. */
static int compare_layers(const void *left, const void *right)
{
	const struct layer *a = left, *b = right;

	return a->depth - b->depth ?: b->is_primary - a->is_primary ?: (int)(a->plane - b->plane);
}

/* Returns 0 or -errno. */
static int paint_planes(struct picture *picture, int fd, uint32_t crtc)
{
	drmModePlaneRes *planes = drmModeGetPlaneResources(fd);
	struct layer layers[MAX_LAYERS];
	int count = 0, error = 0;

	if (!planes)
		return -errno;
	for (uint32_t i = 0; !error && count < MAX_LAYERS && i < planes->count_planes; i++) {
		layers[count] = (struct layer){ .plane = planes->planes[i] };
		error = read_layer(fd, crtc, &layers[count]);
		count += !!layers[count].pixels;
	}
	drmModeFreePlaneResources(planes);

	qsort(layers, count, sizeof(*layers), compare_layers);
	for (int i = 0; i < count; i++) {
		paint_layer(picture, &layers[i]);
		free(layers[i].pixels);
	}
	return error;
}

/* Undo the turn that clients give their picture. */
static struct picture upright(const struct picture *turned, int rotation)
{
	struct picture picture = rotation % 180 ? picture_new(turned->height, turned->width) :
						  picture_new(turned->width, turned->height);

	for (int y = 0; y < picture.height; y++) {
		for (int x = 0; x < picture.width; x++) {
			struct rect at = turn_rect((struct rect){ x, y, 1, 1 }, picture.width,
						   picture.height, rotation);

			picture_row(&picture, y)[x] = picture_row(turned, at.y)[at.x];
		}
	}
	return picture;
}

static int refuse_dark(const char *name)
{
	return fail(STATUS_FAILED, "%s is off, so it has no picture to save; wake it first", name);
}

static int read_output(const struct output *output, int fd, struct picture *picture)
{
	const drmModeCrtc *crtc = output->old_crtc;
	struct picture turned;
	int error;

	if (!crtc || !crtc->mode_valid || output->old_dpms != DRM_MODE_DPMS_ON)
		return refuse_dark(output->name);

	turned = picture_new(crtc->mode.hdisplay, crtc->mode.vdisplay);
	/* Only atomic clients are told where a plane lies. */
	if (drmSetClientCap(fd, DRM_CLIENT_CAP_ATOMIC, 1))
		error = -ENOTSUP;
	else
		error = paint_planes(&turned, fd, output->crtc);
	if (!error)
		*picture = upright(&turned, output->rotation);
	picture_free(&turned);

	if (error == -ENOTSUP)
		return fail(STATUS_FAILED,
			    "%s shows a picture that is tiled, or not plain RGB; use the program's own screenshots",
			    output->name);
	if (error == -EPERM)
		return fail(STATUS_NO_PERMISSION, "a screenshot needs CAP_SYS_ADMIN; use sudo");
	if (error)
		return fail(STATUS_FAILED, "cannot read the picture of %s: %s", output->name,
			    strerror(-error));
	return STATUS_OK;
}

int scanout_read(const struct display_request *request, struct picture *picture)
{
	struct output output = { 0 };
	struct card card;
	int fd, status;

	*picture = (struct picture){ 0 };
	if (geteuid())
		return fail(STATUS_NO_PERMISSION, "only root may take a screenshot; use sudo");
	status = card_find(&card, request->device);
	if (!status && card_wakes_on_close(&card))
		status = refuse_dark(card.path);
	if (!status)
		status = card_open(&card, &fd);
	if (status)
		return status;

	/* Whoever opens a card that has no master becomes it, and keeps a program from starting. */
	drmDropMaster(fd);
	status = output_find(&output, fd, card.path, request) ?: read_output(&output, fd, picture);
	output_free(&output);
	close(fd);
	return status;
}
