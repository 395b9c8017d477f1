// SPDX-License-Identifier: GPL-2.0-only
/* Buffers and atomic commits on a device with one connector, CRTC and primary plane. */
#include <drm_fourcc.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "client.h"

#define MAX_BUFFERS		1024
#define MAX_BLOB		4096
#define MAX_CLIPS		256
#define MAX_PROPERTIES		32
#define EVENT_TIMEOUT_MS	300000

struct object {
	u32 id;
	drmModePropertyPtr properties[MAX_PROPERTIES];
};

struct buffer {
	u32 fb, handle, pitch;
	size_t size;
	u8 *pixels;
};

static struct {
	int fd;
	struct object connector, crtc, plane;
	drmModeModeInfo mode;
	u32 mode_blob;
	bool mode_is_set;
	drmModeAtomicReq *staged;
	struct buffer buffers[MAX_BUFFERS];
} kms;

unsigned long long now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec * 1000000000ULL + now.tv_nsec;
}

static void describe(struct object *object, u32 id)
{
	drmModeObjectProperties *list = drmModeObjectGetProperties(kms.fd, id, DRM_MODE_OBJECT_ANY);

	object->id = id;
	for (u32 i = 0; list && i < list->count_props && i < MAX_PROPERTIES; i++)
		object->properties[i] = drmModeGetProperty(kms.fd, list->props[i]);
	drmModeFreeObjectProperties(list);
}

/* A property that the driver lacks is sent as one that no driver has, and fails the commit. */
static void set(drmModeAtomicReq *commit, const struct object *object, const char *name, u64 value)
{
	u32 id = UINT32_MAX;

	for (int i = 0; i < MAX_PROPERTIES && object->properties[i]; i++) {
		if (!strcmp(object->properties[i]->name, name))
			id = object->properties[i]->prop_id;
	}
	drmModeAtomicAddProperty(commit, object->id, id, value);
}

int kms_open(struct request *request)
{
	drmModeConnector *connector;
	drmModePlaneRes *planes;
	drmModeRes *resources;

	kms.fd = open(next_word(request), O_RDWR);
	if (kms.fd < 0 || drmSetClientCap(kms.fd, DRM_CLIENT_CAP_ATOMIC, 1))
		return failure(request, "open");

	resources = drmModeGetResources(kms.fd);
	planes = drmModeGetPlaneResources(kms.fd);
	connector = resources ? drmModeGetConnector(kms.fd, resources->connectors[0]) : NULL;
	if (!planes || !connector || !connector->count_modes)
		return failure(request, "no mode");

	describe(&kms.connector, connector->connector_id);
	describe(&kms.crtc, resources->crtcs[0]);
	describe(&kms.plane, planes->planes[0]);
	kms.mode = connector->modes[next_number(request)];
	fprintf(request->answer, "%u %u %u %u %u %u %u\n", kms.mode.hdisplay, kms.mode.vdisplay,
		connector->mmWidth, connector->mmHeight, kms.mode.clock, kms.mode.htotal,
		kms.mode.vtotal);

	if (drmModeCreatePropertyBlob(kms.fd, &kms.mode, sizeof(kms.mode), &kms.mode_blob))
		return failure(request, "mode blob");

	return 0;
}

static struct buffer *next_buffer(struct request *request)
{
	return &kms.buffers[(u32)next_number(request) % MAX_BUFFERS];
}

/* A pitch of 0 is left to the driver, as ordinary programs leave it. */
static int allocate(struct request *request, struct buffer *buffer, int owner, u32 width,
		    u32 height, u32 bpp)
{
	u64 size, offset;
	u32 pitch;
	int prime;

	if (drmModeCreateDumbBuffer(owner, buffer->pitch ? (buffer->pitch + 3) / 4 : width, height,
				    buffer->pitch ? 32 : bpp, 0, &buffer->handle, &pitch, &size) ||
	    drmModeMapDumbBuffer(owner, buffer->handle, &offset))
		return failure(request, "dumb buffer");

	buffer->pitch = buffer->pitch ?: pitch;
	buffer->size = size;
	buffer->pixels = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, owner, (off_t)offset);
	if (buffer->pixels == MAP_FAILED)
		return failure(request, "mmap");
	/* Padding that reaches the glass must not pass for black. */
	memset(buffer->pixels, 0x5a, size);
	if (owner == kms.fd)
		return 0;

	if (drmPrimeHandleToFD(owner, buffer->handle, DRM_RDWR, &prime) ||
	    drmPrimeFDToHandle(kms.fd, prime, &buffer->handle))
		return failure(request, "PRIME");

	return close(prime);
}

static int add_framebuffer(struct request *request, struct buffer *buffer, u32 format,
			   u32 width, u32 height)
{
	u32 handles[4] = { buffer->handle }, pitches[4] = { buffer->pitch }, offsets[4] = { 0 };

	if (drmModeAddFB2(kms.fd, width, height, format, handles, pitches, offsets, &buffer->fb, 0))
		return failure(request, "AddFB2");

	return 0;
}

int kms_buffer(struct request *request)
{
	struct buffer *buffer = next_buffer(request);
	u32 format = next_number(request);
	u32 width = next_number(request), height = next_number(request);
	int owner, ret;

	buffer->pitch = next_number(request);
	owner = has_more(request) ? open(next_word(request), O_RDWR) : kms.fd;
	ret = allocate(request, buffer, owner, width, height,
		       format == DRM_FORMAT_RGB565 ? 16 : 32);
	if (owner != kms.fd)
		close(owner);

	return ret ?: add_framebuffer(request, buffer, format, width, height);
}

int kms_free(struct request *request)
{
	struct buffer *buffer = next_buffer(request);

	if (munmap(buffer->pixels, buffer->size) || drmModeRmFB(kms.fd, buffer->fb) ||
	    drmCloseBufferHandle(kms.fd, buffer->handle))
		return failure(request, "free");
	*buffer = (struct buffer) { 0 };

	return 0;
}

/* The other card stays open, and so attached to the buffer. */
int kms_lend(struct request *request)
{
	struct buffer *buffer = next_buffer(request);
	u32 handle;
	int prime;

	if (drmPrimeHandleToFD(kms.fd, buffer->handle, DRM_RDWR, &prime) ||
	    (has_more(request) &&
	     drmPrimeFDToHandle(open(next_word(request), O_RDWR), prime, &handle)))
		return failure(request, "PRIME");

	return close(prime);
}

int kms_draw(struct request *request)
{
	struct buffer *buffer = next_buffer(request);

	return draw_from_file(request, buffer->pixels, buffer->pitch, buffer->size);
}

static u32 read_clips(struct request *request, struct drm_mode_rect clips[MAX_CLIPS])
{
	u32 count = 0;

	for (; has_more(request) && count < MAX_CLIPS; count++) {
		clips[count].x1 = next_number(request);
		clips[count].y1 = next_number(request);
		clips[count].x2 = clips[count].x1 + next_number(request);
		clips[count].y2 = clips[count].y1 + next_number(request);
	}

	return count;
}

static void set_mode(drmModeAtomicReq *commit)
{
	set(commit, &kms.connector, "CRTC_ID", kms.crtc.id);
	set(commit, &kms.crtc, "MODE_ID", kms.mode_blob);
	set(commit, &kms.crtc, "ACTIVE", 1);
	set(commit, &kms.plane, "CRTC_ID", kms.crtc.id);
	set(commit, &kms.plane, "CRTC_X", 0);
	set(commit, &kms.plane, "CRTC_Y", 0);
	set(commit, &kms.plane, "CRTC_W", kms.mode.hdisplay);
	set(commit, &kms.plane, "CRTC_H", kms.mode.vdisplay);
	set(commit, &kms.plane, "SRC_W", (u64)kms.mode.hdisplay << 16);
	set(commit, &kms.plane, "SRC_H", (u64)kms.mode.vdisplay << 16);
}

static int await_event(struct request *request, unsigned long long submitted)
{
	struct pollfd poller = { .fd = kms.fd, .events = POLLIN };
	struct drm_event_vblank event;

	errno = ETIMEDOUT;
	if (poll(&poller, 1, EVENT_TIMEOUT_MS) != 1 ||
	    read(kms.fd, &event, sizeof(event)) != sizeof(event))
		return failure(request, "flip event");

	fprintf(request->answer, "%llu %llu %llu\n", submitted,
		event.tv_sec * 1000000000ULL + event.tv_usec * 1000ULL, now_ns());

	return 0;
}

int kms_flip(struct request *request)
{
	u32 flags = DRM_MODE_PAGE_FLIP_EVENT, damage = 0, count;
	drmModeAtomicReq *commit = drmModeAtomicAlloc();
	struct drm_mode_rect clips[MAX_CLIPS];
	unsigned long long submitted;
	int ret;

	set(commit, &kms.plane, "FB_ID", next_buffer(request)->fb);
	set(commit, &kms.plane, "SRC_X", (u64)next_number(request) << 16);
	set(commit, &kms.plane, "SRC_Y", (u64)next_number(request) << 16);
	count = read_clips(request, clips);
	if (count) {
		drmModeCreatePropertyBlob(kms.fd, clips, count * sizeof(*clips), &damage);
		set(commit, &kms.plane, "FB_DAMAGE_CLIPS", damage);
	}
	if (!kms.mode_is_set)
		set_mode(commit);
	flags |= kms.mode_is_set ? DRM_MODE_ATOMIC_NONBLOCK : DRM_MODE_ATOMIC_ALLOW_MODESET;

	submitted = now_ns();
	ret = drmModeAtomicCommit(kms.fd, commit, flags, NULL) ? failure(request, "commit") : 0;
	drmModeAtomicFree(commit);
	if (damage)
		drmModeDestroyPropertyBlob(kms.fd, damage);
	kms.mode_is_set |= !ret;

	return ret ?: await_event(request, submitted);
}

int kms_dirty(struct request *request)
{
	struct buffer *buffer = next_buffer(request);
	struct drm_mode_rect rects[MAX_CLIPS];
	u32 count = read_clips(request, rects);
	drmModeClip clips[MAX_CLIPS];

	for (u32 i = 0; i < count; i++)
		clips[i] = (drmModeClip) { rects[i].x1, rects[i].y1, rects[i].x2, rects[i].y2 };

	if (drmModeDirtyFB(kms.fd, buffer->fb, count ? clips : NULL, count))
		return failure(request, "DirtyFB");

	return 0;
}

static const struct object *next_object(struct request *request)
{
	const char *name = next_word(request);

	kms.staged = kms.staged ?: drmModeAtomicAlloc();
	if (!strcmp(name, "plane"))
		return &kms.plane;

	return strcmp(name, "crtc") ? &kms.connector : &kms.crtc;
}

int kms_set(struct request *request)
{
	const struct object *object = next_object(request);
	const char *name = next_word(request);

	set(kms.staged, object, name, next_number(request));

	return 0;
}

int kms_blob(struct request *request)
{
	const struct object *object = next_object(request);
	const char *name = next_word(request);
	FILE *file = fopen(next_word(request), "r");
	u8 bytes[MAX_BLOB];
	size_t size;
	u32 blob;

	if (!file)
		return failure(request, "open");
	size = fread(bytes, 1, sizeof(bytes), file);
	fclose(file);

	if (drmModeCreatePropertyBlob(kms.fd, bytes, size, &blob))
		return failure(request, "blob");
	set(kms.staged, object, name, blob);

	return 0;
}

int kms_commit(struct request *request)
{
	int ret = 0;

	if (drmModeAtomicCommit(kms.fd, kms.staged, DRM_MODE_ATOMIC_ALLOW_MODESET, NULL))
		ret = failure(request, "commit");
	drmModeAtomicFree(kms.staged);
	kms.staged = NULL;

	return ret;
}

int kms_vblank(struct request *request)
{
	drmVBlank wait = { .request = { DRM_VBLANK_RELATIVE, next_number(request) } };

	if (drmWaitVBlank(kms.fd, &wait))
		return failure(request, "drmWaitVBlank");
	fprintf(request->answer, "%u %llu %llu\n", wait.reply.sequence,
		wait.reply.tval_sec * 1000000000ULL + wait.reply.tval_usec * 1000ULL, now_ns());

	return 0;
}

/* The same by the sequence ioctls. */
int kms_sequence(struct request *request)
{
	struct drm_event_crtc_sequence event;
	u64 sequence, time;

	if (drmCrtcGetSequence(kms.fd, kms.crtc.id, &sequence, &time) ||
	    drmCrtcQueueSequence(kms.fd, kms.crtc.id, 0, sequence + next_number(request), NULL,
				 0) ||
	    read(kms.fd, &event, sizeof(event)) != sizeof(event))
		return failure(request, "sequence");
	fprintf(request->answer, "%llu %lld %llu\n", event.sequence, event.time_ns, now_ns());

	return 0;
}

/* With one more word, it does not wait for the panel. */
int kms_dpms(struct request *request)
{
	drmModeAtomicReq *commit = drmModeAtomicAlloc();
	int on = next_number(request), ret = 0;
	u32 nonblock = has_more(request) ? DRM_MODE_ATOMIC_NONBLOCK : 0;

	set(commit, &kms.crtc, "ACTIVE", on);
	if (drmModeAtomicCommit(kms.fd, commit, DRM_MODE_ATOMIC_ALLOW_MODESET | nonblock, NULL))
		ret = failure(request, "DPMS");
	drmModeAtomicFree(commit);
	kms.mode_is_set &= on;

	return ret;
}
