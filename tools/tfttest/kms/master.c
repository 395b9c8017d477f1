// SPDX-License-Identifier: GPL-2.0-only
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/sysfs.h"
#include "base/util.h"
#include "kms/master.h"
#include "kms/query.h"

/* Lines of debugfs's list read "COMMAND PID MINOR MASTER ...", and a command may hold spaces. */
static long master_from_debugfs(const struct card *card)
{
	enum { COMMAND_COLUMNS = 20 };
	char line[256];
	long master = 0;
	FILE *clients;

	print_to(line, sizeof(line), "/sys/kernel/debug/dri/%d/clients", card->number);
	clients = fopen(line, "re");
	if (!clients)
		return 0;
	while (!master && fgets(line, sizeof(line), clients)) {
		char *rest = line + strnlen(line, COMMAND_COLUMNS);
		long pid = strtol(rest, &rest, 10);

		if (rest[strspn(rest, " 0123456789")] == 'y')
			master = pid;
	}
	fclose(clients);
	return master;
}

/* The newest process that has the card open: logind, which opens it for others, is older. */
static long newest_user(const struct card *card)
{
	char node[PATH_MAX], target[PATH_MAX];
	long newest = 0;
	glob_t files;

	if (!realpath(card->path, node))
		return 0;
	sysfs_find("/proc", "[0-9]*/fd/*", &files);
	for (size_t i = 0; i < files.gl_pathc; i++) {
		long pid = strtol(files.gl_pathv[i] + strlen("/proc/"), NULL, 10);
		ssize_t length = readlink(files.gl_pathv[i], target, sizeof(target) - 1);

		target[length < 0 ? 0 : length] = '\0';
		if (pid > newest && pid != getpid() && !strcmp(target, node))
			newest = pid;
	}
	globfree(&files);
	return newest;
}

char *master_name(const struct card *card, char *text, size_t size)
{
	long master = master_from_debugfs(card);
	long user = newest_user(card);
	char folder[32], command[32];

	/* Older kernels list the process that opened the card, which may be logind or seatd. */
	print_to(folder, sizeof(folder), "/proc/%ld", master);
	if (!master || sysfs_is(folder, "comm", "systemd-logind") ||
	    sysfs_is(folder, "comm", "seatd")) {
		master = 0;
		print_to(folder, sizeof(folder), "/proc/%ld", user);
	}
	if (!sysfs_text(folder, "comm", command, sizeof(command)))
		return print_to(text, size, "another program");
	return print_to(text, size, "%s%s (pid %ld)", master ? "" : "probably ", command,
			master ? master : user);
}

static uint32_t panel_framebuffer(int fd)
{
	drmModeRes *resources = drmModeGetResources(fd);
	uint32_t id = 0;

	for (int i = 0; resources && !id && i < resources->count_connectors; i++) {
		drmModeConnector *connector =
			drmModeGetConnectorCurrent(fd, resources->connectors[i]);
		drmModeCrtc *crtc = NULL;

		if (connector && kms_is_panel(connector))
			crtc = drmModeGetCrtc(fd, kms_current_crtc(fd, connector));
		id = crtc ? crtc->buffer_id : 0;
		drmModeFreeCrtc(crtc);
		drmModeFreeConnector(connector);
	}
	drmModeFreeResources(resources);
	return id;
}

/* The console's framebuffer is made first and kept, so it has the lowest ID. */
bool master_is_drawing(const struct card *card, int fd)
{
	uint32_t shown = panel_framebuffer(fd);

	for (uint32_t id = 1; id < shown; id++) {
		drmModeFB *older = drmModeGetFB(fd, id);

		if (older) {
			drmModeFreeFB(older);
			return true;
		}
	}
	return shown && !sysfs_exists(card->parent, "graphics");
}
