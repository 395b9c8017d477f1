// SPDX-License-Identifier: GPL-2.0-only
/*
 * player SCRIPT PIXELS: run a whole script of kmsclient's orders, and some more, in one go.
 *
 * Starting a process on the debug kernel costs as much as dozens of flips, so
 * long tests run without the host, which checks the trace afterwards.
 */
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include <linux/fb.h>

#include "client.h"

#define WAITER_PAUSE_US 5000

static char *lines;
static const char *all_pixels;

static int obey(struct request *request);

const char *next_word(struct request *request)
{
	return strsep(&request->words, " ") ?: "";
}

int next_number(struct request *request)
{
	return atoi(next_word(request));
}

bool has_more(const struct request *request)
{
	return request->words;
}

/* Silent, since an attempt is meant to fail. */
int failure(struct request *request, const char *what)
{
	return -errno;
}

/* OFFSET ROW_BYTES ROWS */
int draw_from_file(struct request *request, u8 *pixels, size_t pitch, size_t size)
{
	const char *from = all_pixels + next_number(request);
	size_t row_bytes = next_number(request), rows = next_number(request);

	for (size_t row = 0; row < rows; row++)
		memcpy(pixels + row * pitch, from + row * row_bytes, row_bytes);

	return 0;
}

static int put(int fd, const char *text)
{
	return write(fd, text, strlen(text)) < 0 ? -errno : 0;
}

static int write_file(struct request *request)
{
	int fd = open(next_word(request), O_WRONLY), ret;

	if (fd < 0)
		return -errno;
	ret = put(fd, request->words);
	close(fd);

	return ret;
}

static int check(struct request *request)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	printf("%s %s %lld\n", __func__, next_word(request),
	       now.tv_sec * 1000000000LL + now.tv_nsec);

	return 0;
}

static void skip_to(const char *last)
{
	while (lines && strcmp(strsep(&lines, "\n"), last) != 0)
		;
}

/* Obey an order with its Nth allocation failing. If the order fails, go on after "done". */
static int attempt(struct request *request)
{
	int fd = open("/proc/thread-self/fail-nth", O_RDWR), ret;
	const char *nth = next_word(request);
	char left = '?';

	if (fd < 0 || put(fd, nth))
		return -errno;
	ret = obey(request);
	if (pread(fd, &left, 1, 0) < 0 || put(fd, "0"))
		return -errno;
	close(fd);

	printf("%s %s %d %d\n", __func__, nth, left == '0', -ret);
	if (ret)
		skip_to("done");

	return 0;
}

static int done(struct request *request)
{
	return 0;
}

/* The lines up to "exit" run in a process of their own, which closes nothing before it ends. */
static int client(struct request *request)
{
	int status = 1;

	fflush(stdout);
	if (!fork())
		return 0;
	wait(&status);
	skip_to("exit");

	return status ? -ECHILD : 0;
}

static int rest(struct request *request)
{
	return usleep(next_number(request) * 1000);
}

static void *wait_for_vblanks(void *answer)
{
	do {
		char one[] = "1";

		kms_vblank(&(struct request){ one, answer });
	} while (!usleep(WAITER_PAUSE_US));

	return NULL;
}

static void *wait_for_vsyncs(void *fbdev)
{
	u32 crtc = 0;

	do {
		ioctl(fileno(fbdev), FBIO_WAITFORVSYNC, &crtc);
	} while (!usleep(WAITER_PAUSE_US));

	return NULL;
}

/* FBDEV: until the client ends, two threads wait for every vblank, whatever the errors. */
static int start_waiters(struct request *request)
{
	FILE *fbdev = fopen(next_word(request), "r");
	pthread_t thread;

	if (!fbdev)
		return -errno;

	return -(pthread_create(&thread, NULL, wait_for_vblanks, request->answer) ?:
		 pthread_create(&thread, NULL, wait_for_vsyncs, fbdev));
}

static int leave(struct request *request)
{
	exit(0);
}

static int obey(struct request *request)
{
	static const struct {
		const char *name;
		int (*run)(struct request *request);
	} orders[] = {
		{ "open", kms_open }, { "buffer", kms_buffer }, { "free", kms_free },
		{ "draw", kms_draw }, { "flip", kms_flip }, { "dirty", kms_dirty },
		{ "dpms", kms_dpms }, { "write", write_file }, { "check", check },
		{ "attempt", attempt }, { "done", done }, { "client", client }, { "exit", leave },
		{ "vblank", kms_vblank }, { "sequence", kms_sequence }, { "sleep", rest },
		{ "waiters", start_waiters },
	};
	const char *name = next_word(request);

	for (size_t i = 0; i < sizeof(orders) / sizeof(*orders); i++) {
		if (!strcmp(orders[i].name, name))
			return orders[i].run(request);
	}

	return -EINVAL;
}

static char *load(const char *path)
{
	int fd = open(path, O_RDONLY);
	off_t size = lseek(fd, 0, SEEK_END);
	char *content = size < 0 ? NULL : calloc(size + 1, 1);

	if (!content || pread(fd, content, size, 0) != size) {
		perror(path);
		exit(1);
	}
	close(fd);

	return content;
}

int main(int argc, char **argv)
{
	struct request request = { .answer = fopen("/dev/null", "w") };

	if (argc != 3)
		return 2;
	lines = load(argv[1]);
	all_pixels = load(argv[2]);

	while ((request.words = strsep(&lines, "\n"))) {
		char order[80];
		int ret;

		snprintf(order, sizeof(order), "%s", request.words);
		ret = obey(&request);
		if (ret) {
			printf("%s: %s\n", order, strerror(-ret));
			return 1;
		}
	}

	return 0;
}
