// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <math.h>
#include <string.h>
#include <unistd.h>
#include <xf86drm.h>

#include "base/util.h"
#include "base/wait.h"
#include "kms/display.h"
#include "kms/master.h"
#include "kms/query.h"

static int broken(const struct display *display, const char *action, int error)
{
	if (error == ENODEV)
		return fail(STATUS_NO_DEVICE, "%s has been removed", display->card.path);
	return fail(STATUS_FAILED, "cannot %s on %s: %s; see dmesg and 'tfttest doctor'", action,
		    display->card.path, strerror(error));
}

static int become_master(struct display *display)
{
	char master[64];

	/* Whoever opens a card that has no master becomes it. */
	if (drmIsMaster(display->fd) || !drmSetMaster(display->fd))
		return STATUS_OK;
	return fail(STATUS_BUSY, "%s is DRM master of %s; " MASTER_REMEDY,
		    master_name(&display->card, master, sizeof(master)), display->card.path);
}

static int prepare_damage(struct display *display)
{
	int fd = display->fd;

	if (!drmSetClientCap(fd, DRM_CLIENT_CAP_ATOMIC, 1)) {
		uint32_t plane = display->output.plane;

		display->framebuffer_property = kms_property(fd, plane, "FB_ID", NULL);
		display->damage_property = kms_property(fd, plane, "FB_DAMAGE_CLIPS", NULL);
	}
	if (!display->damage_property)
		return fail(STATUS_FAILED, "%s takes no damage clips; leave out --damage",
			    display->card.path);
	return STATUS_OK;
}

static int prepare(struct display *display, const struct display_request *request)
{
	const drmModeModeInfo *mode = &display->output.mode;
	int status;

	status = output_find(&display->output, display->fd, display->card.path, request);
	if (!status)
		status = become_master(display);
	if (!status && request->damage)
		status = prepare_damage(display);
	if (status)
		return status;

	for (size_t i = 0; i < ARRAY_SIZE(display->buffers); i++) {
		struct buffer *buffer = &display->buffers[i];
		int error;

		buffer->width = mode->hdisplay;
		buffer->height = mode->vdisplay;
		buffer->format = request->format;
		error = buffer_create(buffer, display->fd);
		if (error)
			return broken(display, "make a framebuffer", error);
	}

	if (display->output.rotation % 180)
		display->picture = picture_new(mode->vdisplay, mode->hdisplay);
	else
		display->picture = picture_new(mode->hdisplay, mode->vdisplay);
	return wait_catch_signals();
}

int display_run(const struct display_request *request,
		int (*use)(struct display *display, void *context), void *context)
{
	struct display display = { 0 };
	bool wakes_on_close;
	int status;

	status = card_find(&display.card, request->device);
	if (status)
		return status;
	wakes_on_close = card_wakes_on_close(&display.card);
	status = card_open(&display.card, &display.fd);
	if (status)
		return status;

	status = prepare(&display, request);
	if (!status)
		status = use(&display, context);

	if (display.enabled)
		output_restore(&display.output, display.fd);
	for (size_t i = 0; i < ARRAY_SIZE(display.buffers); i++)
		buffer_destroy(&display.buffers[i], display.fd);
	output_free(&display.output);
	picture_free(&display.picture);
	close(display.fd);
	if (wakes_on_close)
		card_blank(&display.card);
	return status;
}

static int flip_with_damage(struct display *display, const struct damage *damage)
{
	const struct picture *picture = &display->picture;
	struct drm_mode_rect clips[MAX_DAMAGE];
	uint32_t plane = display->output.plane, blob;
	drmModeAtomicReq *request;
	int error = 0;

	for (int i = 0; i < damage->count; i++) {
		struct rect area = turn_rect(picture_clip(picture, damage->areas[i]),
					     picture->width, picture->height,
					     display->output.rotation);

		clips[i] = (struct drm_mode_rect){ area.x, area.y, area.x + area.width,
						   area.y + area.height };
	}
	if (drmModeCreatePropertyBlob(display->fd, clips, damage->count * sizeof(*clips), &blob))
		return errno;

	request = drmModeAtomicAlloc();
	drmModeAtomicAddProperty(request, plane, display->framebuffer_property,
				 display->buffers[display->front].id);
	drmModeAtomicAddProperty(request, plane, display->damage_property, blob);
	error = -drmModeAtomicCommit(display->fd, request,
				     DRM_MODE_ATOMIC_NONBLOCK | DRM_MODE_PAGE_FLIP_EVENT, NULL);
	drmModeAtomicFree(request);
	drmModeDestroyPropertyBlob(display->fd, blob);
	return error;
}

static int flip(struct display *display, const struct damage *damage)
{
	struct drm_event_vblank event;
	int error;

	display->submitted = now();
	if (display->damage_property && damage && damage->count)
		error = flip_with_damage(display, damage);
	else
		error = -drmModePageFlip(display->fd, display->output.crtc,
					 display->buffers[display->front].id,
					 DRM_MODE_PAGE_FLIP_EVENT, NULL);
	if (error)
		return broken(display, "show a frame", error);

	/* No time limit: behind an I2C port expander, one frame takes minutes. */
	if (wait_for(display->fd, INFINITY) == WAKE_SIGNAL)
		return wait_signal_status();
	if (read(display->fd, &event, sizeof(event)) < 0)
		return broken(display, "read an event", errno);
	display->completed = now();
	return STATUS_OK;
}

int display_present(struct display *display, const struct damage *damage)
{
	struct buffer *buffer;
	int error;

	display->front = !display->front;
	buffer = &display->buffers[display->front];
	buffer_fill(buffer, &display->picture, display->output.rotation);
	if (display->enabled)
		return flip(display, damage);

	display->enabled = true;
	error = output_enable(&display->output, display->fd, buffer->id);
	return error ? broken(display, "set the mode", error) : STATUS_OK;
}

/* Flips end on time even on a dead bus, so only sysfs can tell. */
static int confirm_arrival(const struct display *display)
{
	char part[32];

	if (!display->output.is_panel || !display->card.panel[0] ||
	    card_await_picture(display->card.panel, part, sizeof(part)))
		return STATUS_OK;
	if (wait_for(-1, 0) == WAKE_SIGNAL)
		return wait_signal_status();
	return fail(STATUS_FAILED,
		    "the picture did not reach %s, because the panel's %s fails; run 'sudo tfttest doctor'",
		    display->card.path, part);
}

/*
 * A panel with its own memory sends a flip's event when that frame starts on the wire, so only the
 * next event says that it has left. That next frame may carry the other rows of an interlaced one.
 */
int display_drain(struct display *display)
{
	int status = flip(display, NULL);

	if (!status)
		status = flip(display, NULL);
	return status ?: confirm_arrival(display);
}

int display_show(struct display *display)
{
	return display_present(display, NULL) ?: display_drain(display);
}

void display_announce(const struct display *display, FILE *stream, const char *what)
{
	fprintf(stream, "Showing %s on %s %s, %dx%d%s\n", what, display->card.path,
		display->output.name, display->picture.width, display->picture.height,
		isatty(STDIN_FILENO) ? "; Ctrl-C ends it" : "");
}
