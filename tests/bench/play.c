// SPDX-License-Identifier: GPL-2.0-only
/*
 * Plays prepared frames on a KMS or fbdev device, in the guest.
 *
 * Its arguments are steps, NAME=VALUE, run in order; steps[] lists them. It
 * prints what happened when it ends, so that printing costs nothing in between.
 */
#include <drm.h>
#include <drm_fourcc.h>
#include <err.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <linux/input.h>
#include <poll.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

/* One is shown, one is queued and one is drawn, so drawing never holds up a flip. */
#define BUFFERS		3
#define FLIP_TIMEOUT_MS	20000
#define PAINT_PERIOD_NS	(1000000000 / 60)
#define SQUARE		8

#define must(request, argument) \
	checked(ioctl(device, request, argument), #request)

static int device;
static __u32 crtc, connector;
static struct drm_mode_modeinfo mode;
static size_t width, height, pixel_bytes = 4, pitch, frame_count;
static __u8 *frames, *maps[BUFFERS];
static __u32 ids[BUFFERS];
static int front;
static size_t drawing_ms;
static long long own_ns;	/* spent here on drawing and on marks */

static long checked(long result, const char *what)
{
	if (result < 0)
		err(1, "%s", what);
	return result;
}

static long long clock_ns(clockid_t clock)
{
	struct timespec now;

	clock_gettime(clock, &now);
	return now.tv_sec * 1000000000LL + now.tv_nsec;
}

/* Takes the next of a list of numbers with any one character between them. */
static size_t number(const char **text)
{
	char *end;
	size_t value = strtoul(*text, &end, 10);

	if (end == *text)
		errx(2, "'%s' is not decimal", *text);
	*text = *end ? end + 1 : end;
	return value;
}

static __u8 *map_device(size_t size, off_t offset)
{
	void *map = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, device, offset);

	if (map == MAP_FAILED)
		err(1, "mmap");
	return map;
}

static const __u8 *frame(size_t index)
{
	if (!frame_count)
		errx(2, "no frames are loaded");
	return frames + index % frame_count * width * height * pixel_bytes;
}

static void draw(int buffer, size_t index)
{
	long long start = clock_ns(CLOCK_THREAD_CPUTIME_ID);
	size_t row = width * pixel_bytes;

	for (size_t y = 0; y < height; y++)
		memcpy(maps[buffer] + y * pitch, frame(index) + y * row, row);
	own_ns += clock_ns(CLOCK_THREAD_CPUTIME_ID) - start;
}

static void open_card(const char *path)
{
	struct drm_mode_card_res card = {
		.crtc_id_ptr = (uintptr_t)&crtc, .count_crtcs = 1,
		.connector_id_ptr = (uintptr_t)&connector, .count_connectors = 1,
	};
	struct drm_mode_get_connector output = { 0 };
	struct drm_mode_modeinfo modes[2];

	device = (int)checked(open(path, O_RDWR | O_CLOEXEC), path);
	must(DRM_IOCTL_MODE_GETRESOURCES, &card);
	/* Asking for no modes makes the kernel probe for them. */
	output.connector_id = connector;
	must(DRM_IOCTL_MODE_GETCONNECTOR, &output);
	output = (struct drm_mode_get_connector) {
		.connector_id = connector, .modes_ptr = (uintptr_t)modes, .count_modes = 2,
	};
	must(DRM_IOCTL_MODE_GETCONNECTOR, &output);
	mode = modes[0];
	width = mode.hdisplay;
	height = mode.vdisplay;
}

static void open_fbdev(const char *path)
{
	struct fb_var_screeninfo variable;
	struct fb_fix_screeninfo fixed;

	device = (int)checked(open(path, O_RDWR | O_CLOEXEC), path);
	must(FBIOGET_VSCREENINFO, &variable);
	must(FBIOGET_FSCREENINFO, &fixed);
	width = variable.xres;
	height = variable.yres;
	pixel_bytes = variable.bits_per_pixel / 8;
	pitch = fixed.line_length;
	maps[0] = map_device(pitch * height, 0);
}

static void load(const char *path)
{
	FILE *file = fopen(path, "rb");
	struct stat status;

	if (!file || fstat(fileno(file), &status))
		err(1, "%s", path);
	free(frames);
	frames = malloc(status.st_size);
	if (!frames || fread(frames, status.st_size, 1, file) != 1)
		err(1, "%s", path);
	fclose(file);
	frame_count = status.st_size / (width * height * pixel_bytes);
}

static void make_buffers(const char *unused)
{
	for (int i = 0; i < BUFFERS; i++) {
		struct drm_mode_create_dumb dumb = {
			.width = width, .height = height, .bpp = pixel_bytes * 8,
		};
		struct drm_mode_fb_cmd2 fb = {
			.width = width, .height = height, .pixel_format = DRM_FORMAT_XRGB8888,
		};
		struct drm_mode_map_dumb map = { 0 };

		must(DRM_IOCTL_MODE_CREATE_DUMB, &dumb);
		pitch = dumb.pitch;
		fb.handles[0] = dumb.handle;
		fb.pitches[0] = dumb.pitch;
		must(DRM_IOCTL_MODE_ADDFB2, &fb);
		ids[i] = fb.fb_id;
		map.handle = dumb.handle;
		must(DRM_IOCTL_MODE_MAP_DUMB, &map);
		maps[i] = map_device(dumb.size, (off_t)map.offset);
		memset(maps[i], 0xa5, dumb.size);
	}
}

static void modeset(const char *value)
{
	struct drm_mode_crtc request = {
		.crtc_id = crtc, .mode = mode, .mode_valid = 1,
		.set_connectors_ptr = (uintptr_t)&connector, .count_connectors = 1,
	};

	front = (front + 1) % BUFFERS;
	draw(front, number(&value));
	request.fb_id = ids[front];
	must(DRM_IOCTL_MODE_SETCRTC, &request);
}

/* Like a compositor: the next flip follows the event of the last, without damage clips. */
static void flip_frames(const char *range)
{
	size_t first = number(&range), last = *range ? number(&range) : first;
	long long first_event = 0;

	draw((front + 1) % BUFFERS, first);
	for (size_t index = first; index <= last; index++) {
		struct drm_mode_crtc_page_flip request = {
			.crtc_id = crtc, .flags = DRM_MODE_PAGE_FLIP_EVENT,
		};
		struct pollfd ready = { .fd = device, .events = POLLIN };
		struct drm_event_vblank event;

		front = (front + 1) % BUFFERS;
		request.fb_id = ids[front];
		must(DRM_IOCTL_MODE_PAGE_FLIP, &request);
		if (index < last)
			draw((front + 1) % BUFFERS, index + 1);
		if (poll(&ready, 1, FLIP_TIMEOUT_MS) != 1)
			errx(1, "flip %zu got no event", index);
		checked(read(device, &event, sizeof(event)), "read");
		if (index == first)
			first_event = clock_ns(CLOCK_MONOTONIC);
		if (drawing_ms)
			usleep(drawing_ms * 1000);
	}
	printf("events %lld %lld\n", first_event, clock_ns(CLOCK_MONOTONIC));
}

/* Until the finger lifts, flips to the frame for its Y, at so many counts a frame. */
static void follow_finger(const char *value)
{
	size_t counts = number(&value), shown = 0, wanted = 0;
	int input = (int)checked(open(value, O_RDONLY | O_CLOEXEC), value);
	struct input_event events[256];
	char range[32];

	for (;;) {
		size_t size = checked(read(input, events, sizeof(events)), value);
		size_t count = size / sizeof(*events);

		for (const struct input_event *event = events; event < events + count; event++) {
			if (event->type == EV_KEY && !event->value)
				return;
			if (event->type == EV_ABS && event->code == ABS_Y)
				wanted = event->value / counts;
		}
		if (wanted == shown)
			continue;
		shown = wanted;
		snprintf(range, sizeof(range), "%zu", shown);
		flip_frames(range);
	}
}

/* fsync() spares the frame the delay of fbdev's deferred I/O. */
static void write_frames(const char *range)
{
	size_t first = number(&range), last = *range ? number(&range) : first;

	for (size_t index = first; index <= last; index++) {
		checked(pwrite(device, frame(index), pitch * height, 0), "write");
		checked(fsync(device), "fsync");
	}
}

/* Draws through the mapping, 60 frames a second. Like a program, it leaves equal rows alone. */
static void paint_frames(const char *range)
{
	size_t first = number(&range), last = *range ? number(&range) : first;
	size_t row = width * pixel_bytes;
	long long due = clock_ns(CLOCK_MONOTONIC);

	for (size_t index = first; index <= last; index++) {
		for (size_t y = 0; y < height; y++) {
			if (memcmp(maps[0] + y * pitch, frame(index) + y * row, row) != 0)
				memcpy(maps[0] + y * pitch, frame(index) + y * row, row);
		}
		due += PAINT_PERIOD_NS;
		clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME,
				&(struct timespec) { due / 1000000000, due % 1000000000 }, NULL);
	}
}

/* Changes small squares of the shown buffer, with one DirtyFB call for each. */
static void dirty_squares(const char *value)
{
	size_t count = number(&value), across = width / SQUARE;
	long long start = clock_ns(CLOCK_MONOTONIC);

	for (size_t i = 0; i < count; i++) {
		size_t x = i * 7 % across * SQUARE, y = i * 2 % (height / SQUARE) * SQUARE;
		struct drm_clip_rect clip = { x, y, x + SQUARE, y + SQUARE };
		struct drm_mode_fb_dirty_cmd request = {
			.fb_id = ids[front], .num_clips = 1, .clips_ptr = (uintptr_t)&clip,
		};

		for (; y < clip.y2; y++)
			memset(maps[front] + y * pitch + x * pixel_bytes, 0xff,
			       SQUARE * pixel_bytes);
		must(DRM_IOCTL_MODE_DIRTYFB, &request);
	}
	printf("dirty %lld\n", clock_ns(CLOCK_MONOTONIC) - start);
}

static void set_drawing_time(const char *value)
{
	drawing_ms = number(&value);
}

static void sleep_ms(const char *value)
{
	usleep(number(&value) * 1000);
}

static void run(const char *command)
{
	fflush(stdout);
	if (system(command)) /* NOLINT(cert-env33-c): running a shell is the step's purpose */
		errx(1, "'%s' failed", command);
}

/* /proc/stat rounds idle time to 10 ms; this file has it in nanoseconds. */
static long long idle_ns(void)
{
	FILE *timers = fopen("/proc/timer_list", "r");
	long long total = 0;
	char line[256];

	if (!timers)
		err(1, "/proc/timer_list");
	while (fgets(line, sizeof(line), timers))
		if (strstr(line, "_sleeptime") && strchr(line, ':'))
			total += strtoll(strchr(line, ':') + 1, NULL, 10);
	fclose(timers);
	return total;
}

static void print_times(const char *name)
{
	long long now = clock_ns(CLOCK_MONOTONIC), start = clock_ns(CLOCK_THREAD_CPUTIME_ID);

	printf("%s %lld %lld\n", name, now, now - idle_ns() - own_ns);
	own_ns += clock_ns(CLOCK_THREAD_CPUTIME_ID) - start;
}

static const struct {
	const char *name;
	void (*run)(const char *value);
} steps[] = {
	{ "card", open_card },		/* PATH */
	{ "fbdev", open_fbdev },	/* PATH */
	{ "load", load },		/* PATH of raw frames; their numbers wrap around */
	{ "buffers", make_buffers },
	{ "modeset", modeset },		/* FRAME */
	{ "flip", flip_frames },		/* FIRST[-LAST] */
	{ "write", write_frames },	/* FIRST[-LAST], to fbdev */
	{ "paint", paint_frames },	/* FIRST[-LAST], to fbdev */
	{ "follow", follow_finger },	/* COUNTS:PATH of an event device */
	{ "dirty", dirty_squares },	/* COUNT */
	{ "drawing", set_drawing_time },	/* MILLISECONDS from an event to the next flip */
	{ "sleep", sleep_ms },		/* MILLISECONDS */
	{ "run", run },			/* COMMAND */
	{ "mark", print_times },		/* NAME, printed with the time and the CPU time */
	{ NULL, NULL },
};

static void take_step(char *step)
{
	const char *name = strsep(&step, "=");

	for (size_t i = 0; steps[i].name; i++) {
		if (strcmp(steps[i].name, name) == 0) {
			steps[i].run(step ? step : "");
			return;
		}
	}
	errx(2, "no step is called '%s'", name);
}

int main(int argc, char **argv)
{
	static char output[1 << 14];

	setvbuf(stdout, output, _IOFBF, sizeof(output));
	for (int i = 1; i < argc; i++)
		take_step(argv[i]);
	return 0;
}
