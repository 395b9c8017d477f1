// SPDX-License-Identifier: GPL-2.0-only
/* Makes a request that ordinary clients do not, and prints its errno, or 0. */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

struct output {
	__u32 crtc, connector, fb;
	drmModeModeInfo mode;
};

/* Lights the panel from the top of a framebuffer that has room for two eyes' pictures. */
static struct output light(int card)
{
	struct drm_mode_create_dumb dumb = { .bpp = 32 };
	drmModeRes *resources = drmModeGetResources(card);
	drmModeConnector *connector;
	struct output output;

	if (!resources || drmSetClientCap(card, DRM_CLIENT_CAP_STEREO_3D, 1))
		err(1, "resources");
	connector = drmModeGetConnector(card, resources->connectors[0]);
	if (!connector)
		err(1, "connector");
	output = (struct output) {
		resources->crtcs[0], connector->connector_id, 0, connector->modes[0],
	};

	dumb.width = output.mode.hdisplay;
	dumb.height = output.mode.vdisplay + output.mode.vtotal;
	if (drmIoctl(card, DRM_IOCTL_MODE_CREATE_DUMB, &dumb) ||
	    drmModeAddFB(card, dumb.width, dumb.height, 24, 32, dumb.pitch, dumb.handle,
			 &output.fb) ||
	    drmModeSetCrtc(card, output.crtc, output.fb, 0, 0, &output.connector, 1, &output.mode))
		err(1, "modeset");
	return output;
}

static int stereo_mode(int card)
{
	struct output output = light(card);

	output.mode.flags |= DRM_MODE_FLAG_3D_FRAME_PACKING;
	return drmModeSetCrtc(card, output.crtc, output.fb, 0, 0, &output.connector, 1,
			      &output.mode);
}

static int wait_for_vblank(int card)
{
	drmVBlank wait = { .request = { .type = DRM_VBLANK_RELATIVE, .sequence = 3 } };

	return drmWaitVBlank(card, &wait);
}

static int wait_for_vsync(int fbdev)
{
	return ioctl(fbdev, FBIO_WAITFORVSYNC, &(__u32) { 0 });
}

static const struct {
	const char *name;
	int (*make)(int device);
} requests[] = {
	{ "stereo", stereo_mode },
	{ "vblank", wait_for_vblank }, { "vsync", wait_for_vsync }, { NULL, NULL },
};

int main(int argc, char **argv)
{
	for (int i = 0; argc == 3 && requests[i].name; i++) {
		int device;

		if (strcmp(requests[i].name, argv[1]) != 0)
			continue;
		device = open(argv[2], O_RDWR);
		if (device < 0)
			err(1, "%s", argv[2]);
		printf("%d\n", requests[i].make(device) ? errno : 0);
		return 0;
	}
	errx(2, "usage: rare_requests stereo|vblank|vsync DEVICE");
}
