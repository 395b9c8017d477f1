// SPDX-License-Identifier: GPL-2.0-only
/*
 * A client that will not let go. It maps a buffer of CARD and all of FBDEV, and
 * goes on writing to both and flipping until it is killed, whatever the errors.
 *
 * Prints "flipping" after some flips, and "unplugged" after some rounds without a device.
 */

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <linux/fb.h>

#include <xf86drm.h>
#include <xf86drmMode.h>

#define ROUNDS_BEFORE_TELLING	3
#define EVENT_TIMEOUT_MS	50

struct card {
	int fd;
	uint32_t crtc, connector;
	drmModeModeInfo mode;
	uint32_t handle, fb;
	uint64_t size;
};

static void need(bool ok, const char *what)
{
	if (!ok) {
		perror(what);
		exit(1);
	}
}

static void card_open(struct card *card, const char *path)
{
	drmModeConnector *connector;
	drmModeRes *resources;

	card->fd = open(path, O_RDWR | O_NONBLOCK);
	need(card->fd >= 0, path);
	resources = drmModeGetResources(card->fd);
	need(resources, "reading the card");
	connector = drmModeGetConnector(card->fd, resources->connectors[0]);
	need(connector && connector->count_modes, "reading the connector");

	card->crtc = resources->crtcs[0];
	card->connector = connector->connector_id;
	card->mode = connector->modes[0];
}

/* These return 0, or set errno. */
static int card_enable(struct card *card)
{
	uint32_t width = card->mode.hdisplay, height = card->mode.vdisplay, pitch;

	return drmModeCreateDumbBuffer(card->fd, width, height, 32, 0, &card->handle, &pitch,
				       &card->size) ||
	       drmModeAddFB(card->fd, width, height, 24, 32, pitch, card->handle, &card->fb) ||
	       drmModeSetCrtc(card->fd, card->crtc, card->fb, 0, 0, &card->connector, 1,
			      &card->mode);
}

static int card_flip(struct card *card)
{
	return drmModePageFlip(card->fd, card->crtc, card->fb, DRM_MODE_PAGE_FLIP_EVENT, NULL);
}

static int card_dirty(struct card *card)
{
	drmModeClip corner = { .x2 = 8, .y2 = 8 };

	return drmModeDirtyFB(card->fd, card->fb, &corner, 1);
}

static void *map(int fd, size_t size, off_t offset)
{
	void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, offset);

	need(memory != MAP_FAILED, "mmap");

	return memory;
}

static void take_event(int fd)
{
	struct pollfd events = { .fd = fd, .events = POLLIN };
	struct drm_event_vblank event;

	if (poll(&events, 1, EVENT_TIMEOUT_MS) > 0)
		need(read(fd, &event, sizeof(event)) > 0 || errno == EAGAIN, "reading an event");
}

int main(int argc, char **argv)
{
	unsigned int flips = 0, refusals = 0;
	struct fb_fix_screeninfo fixed;
	void *pixels, *fbdev_pixels;
	struct card card;
	uint64_t offset;
	int fbdev;

	need(argc == 3, "usage: scribble CARD FBDEV");
	setlinebuf(stdout);

	fbdev = open(argv[2], O_RDWR);
	need(fbdev >= 0 && !ioctl(fbdev, FBIOGET_FSCREENINFO, &fixed), argv[2]);
	fbdev_pixels = map(fbdev, fixed.smem_len, 0);

	card_open(&card, argv[1]);
	need(!card_enable(&card) && !drmModeMapDumbBuffer(card.fd, card.handle, &offset), argv[1]);
	pixels = map(card.fd, card.size, offset);

	for (unsigned int round = 0;; round++) {
		memset(pixels, round * 37, card.size);
		memset(fbdev_pixels, round * 59, fixed.smem_len);

		if (!card_flip(&card)) {
			if (++flips == ROUNDS_BEFORE_TELLING)
				puts("flipping");
		} else if (errno == ENODEV && ++refusals == ROUNDS_BEFORE_TELLING) {
			puts("unplugged");
		}
		take_event(card.fd);
		if (round % 4 == 3)
			card_dirty(&card);
	}
}
