// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/access.h"
#include "base/util.h"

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
