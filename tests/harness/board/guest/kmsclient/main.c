// SPDX-License-Identifier: GPL-2.0-only
/*
 * A KMS client that does what a test tells it, and keeps its buffers between orders.
 *
 *   kmsclient serve SOCKET   start in the background, and print the process ID
 *   kmsclient send SOCKET    pass standard input to it, and print its answers
 *
 * Orders are lines of words; see the table below and client.py.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "client.h"

const char *next_word(struct request *request)
{
	return strsep(&request->words, " ") ?: "";
}

int next_number(struct request *request)
{
	return (int)strtol(next_word(request), NULL, 0);
}

bool has_more(const struct request *request)
{
	return request->words && *request->words;
}

int failure(struct request *request, const char *what)
{
	fprintf(request->answer, "failed %d %s\n", errno, what);

	return -1;
}

/* FILE BYTE_X Y ROW_BYTES ROWS. The file is read first, so that the drawing takes no time. */
int draw_from_file(struct request *request, u8 *pixels, size_t pitch, size_t size)
{
	FILE *file = fopen(next_word(request), "r");
	size_t x = next_number(request), y = next_number(request);
	size_t row_bytes = next_number(request), rows = next_number(request);
	bool whole;
	u8 *patch;

	if (!file)
		return failure(request, "open");
	patch = malloc(row_bytes * rows);
	whole = patch && fread(patch, row_bytes, rows, file) == rows &&
		x + row_bytes <= pitch && (y + rows) * pitch <= size;
	fclose(file);

	for (size_t row = 0; whole && row < rows; row++)
		memcpy(pixels + (y + row) * pitch + x, patch + row * row_bytes, row_bytes);
	free(patch);
	errno = ERANGE;

	return whole ? 0 : failure(request, "draw");
}

static int nap(struct request *request)
{
	return usleep(next_number(request));
}

static int tell_time(struct request *request)
{
	fprintf(request->answer, "%llu\n", now_ns());

	return 0;
}

static int obey(struct request *request)
{
	static const struct {
		const char *name;
		int (*run)(struct request *request);
	} orders[] = {
		{ "open", kms_open },		/* DEVICE */
		{ "buffer", kms_buffer },	/* N FOURCC WIDTH HEIGHT PITCH [EXPORTER] */
		{ "free", kms_free },		/* N */
		{ "lend", kms_lend },		/* N [IMPORTER] */
		{ "draw", kms_draw },		/* N FILE BYTE_X Y ROW_BYTES ROWS */
		{ "flip", kms_flip },		/* N PAN_X PAN_Y [X Y WIDTH HEIGHT]... */
		{ "dirty", kms_dirty },		/* N [X Y WIDTH HEIGHT]... */
		{ "set", kms_set },		/* plane|crtc|connector PROPERTY NUMBER */
		{ "blob", kms_blob },		/* plane|crtc|connector PROPERTY FILE */
		{ "commit", kms_commit },	/* what those two have staged */
		{ "vblank", kms_vblank },	/* COUNT */
		{ "sequence", kms_sequence },	/* COUNT */
		{ "dpms", kms_dpms },		/* 0|1 */
		{ "fbdraw", fbdev_draw },	/* DEVICE FILE BYTE_X Y ROW_BYTES ROWS */
		{ "fbvsync", fbdev_vsync },	/* DEVICE */
		{ "fbask", fbdev_ask },		/* DEVICE BITS PAGES SHOWN_PAGE */
		{ "time", tell_time },
		{ "nap", nap },			/* MICROSECONDS */
	};
	const char *name = next_word(request);

	for (size_t i = 0; i < sizeof(orders) / sizeof(*orders); i++) {
		if (!strcmp(orders[i].name, name))
			return orders[i].run(request);
	}
	errno = EINVAL;

	return failure(request, name);
}

/* All orders are taken before the first is obeyed, and answered after the last. */
static void serve_one(int connection)
{
	FILE *peer = fdopen(connection, "r");
	char *orders = NULL, *answers = NULL, *rest;
	struct request request;
	size_t size = 0;
	int ret = 0;

	rest = getdelim(&orders, &size, '\0', peer) > 0 ? orders : NULL;
	request.answer = open_memstream(&answers, &size);
	while (rest && *rest && !ret) {
		request.words = strsep(&rest, "\n");
		ret = obey(&request);
	}
	fputs("end\n", request.answer);
	fclose(request.answer);

	send(connection, answers, size, MSG_NOSIGNAL);
	free(answers);
	free(orders);
	fclose(peer);
}

static int serve(int listener)
{
	pid_t child = fork();

	if (child) {
		printf("%d\n", child);
		return child < 0;
	}
	for (;;)
		serve_one(accept(listener, NULL, NULL));
}

static int pass_on(int from, int to)
{
	char buffer[4096];
	ssize_t length;

	while ((length = read(from, buffer, sizeof(buffer))) > 0) {
		if (write(to, buffer, length) != length)
			return 1;
	}

	return length < 0;
}

int main(int argc, char **argv)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	struct sockaddr *name = (struct sockaddr *)&address;
	int fd = socket(AF_UNIX, SOCK_STREAM, 0);

	if (argc != 3) {
		fputs("usage: kmsclient serve|send SOCKET\n", stderr);
		return 2;
	}
	snprintf(address.sun_path, sizeof(address.sun_path), "%s", argv[2]);

	if (!strcmp(argv[1], "serve")) {
		if (!bind(fd, name, sizeof(address)) && !listen(fd, 1))
			return serve(fd);
	} else if (!connect(fd, name, sizeof(address))) {
		return pass_on(STDIN_FILENO, fd) || shutdown(fd, SHUT_WR) ||
		       pass_on(fd, STDOUT_FILENO);
	}
	perror(argv[2]);

	return 1;
}
