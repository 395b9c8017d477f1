// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <syslog.h>
#include <unistd.h>

#include "base/util.h"
#include "doctor/kernel_log.h"

/* A smaller buffer makes read() fail on a long record. */
#define RECORD_SIZE 8192

struct probe_search {
	const char *device;
	char *text;
	size_t size;
	bool explained;
};

bool kernel_log_read(void (*take)(int level, const char *message, void *context), void *context)
{
	int fd = open("/dev/kmsg", O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	char record[RECORD_SIZE + 1];

	if (fd < 0)
		return false;
	for (;;) {
		ssize_t length = read(fd, record, RECORD_SIZE);
		const char *message;

		/* EPIPE says that the next record was overwritten; reading goes on after it. */
		if (length < 0 && errno == EPIPE)
			continue;
		if (length <= 0)
			break;

		/* "PRIORITY,SEQUENCE,TIME,FLAGS;MESSAGE\n" */
		record[length] = '\0';
		record[strcspn(record, "\n")] = '\0';
		message = strchr(record, ';');
		if (message)
			take((int)LOG_PRI(strtol(record, NULL, 10)), message + 1, context);
	}
	close(fd);
	return true;
}

const char *kernel_log_about(const char *message, const char *device)
{
	char prefix[256];
	const char *match = strstr(message, print_to(prefix, sizeof(prefix), " %s: ", device));

	return match ? match + strlen(prefix) : NULL;
}

static void take_probe_error(int level, const char *message, void *context)
{
	struct probe_search *search = context;
	const char *text = kernel_log_about(message, search->device);
	bool is_summary;

	if (!text || level > LOG_ERR)
		return;

	/* The driver core follows the driver's explanation with a bare error number. */
	is_summary = strstr(text, "probe with driver");
	if (!is_summary || !search->explained)
		print_to(search->text, search->size, "%s", text);
	search->explained = !is_summary;
}

bool kernel_log_probe_error(const char *device, char *text, size_t size)
{
	struct probe_search search = { .device = device, .text = text, .size = size };

	text[0] = '\0';
	return kernel_log_read(take_probe_error, &search) && text[0];
}
