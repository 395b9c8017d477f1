// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "access.h"
#include "sysfs.h"
#include "util.h"

/* getgrgid() would rule out static linking, and devices belong to local groups. */
static bool group_name(gid_t id, char *name, size_t size)
{
	FILE *groups = fopen("/etc/group", "re");
	bool found = false;
	char line[1024];

	if (!groups)
		return false;
	while (!found && fgets(line, sizeof(line), groups)) {
		char *rest = line;

		print_to(name, size, "%s", strsep(&rest, ":"));
		strsep(&rest, ":");
		found = rest && strtoul(rest, NULL, 10) == id;
	}
	fclose(groups);
	return found;
}

char *access_remedy(const char *path, char *text, size_t size)
{
	struct stat file;
	char group[64];

	if (!stat(path, &file) && file.st_gid && (file.st_mode & 0020) &&
	    group_name(file.st_gid, group, sizeof(group)))
		return print_to(text, size, "run 'sudo usermod -aG %s $USER' and log in again",
				group);
	return print_to(text, size, "use sudo");
}

int access_refused(const char *path, int error)
{
	char remedy[128];

	if (error == EACCES || error == EPERM)
		return fail(STATUS_NO_PERMISSION, "no permission to open %s; %s", path,
			    access_remedy(path, remedy, sizeof(remedy)));
	return fail(STATUS_NO_DEVICE, "cannot open %s: %s; try 'tfttest doctor'", path,
		    strerror(error));
}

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

char *access_master(const struct card *card, char *text, size_t size)
{
	long master = master_from_debugfs(card);
	long user = newest_user(card);
	char folder[32], command[32];

	/* Older kernels list the process that opened the card, which may be logind. */
	print_to(folder, sizeof(folder), "/proc/%ld", master);
	if (!master || sysfs_is(folder, "comm", "systemd-logind")) {
		master = 0;
		print_to(folder, sizeof(folder), "/proc/%ld", user);
	}
	if (!sysfs_text(folder, "comm", command, sizeof(command)))
		return print_to(text, size, "another program");
	return print_to(text, size, "%s%s (pid %ld)", master ? "" : "probably ", command,
			master ? master : user);
}
