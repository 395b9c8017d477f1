// SPDX-License-Identifier: GPL-2.0-only
/* Checks of whether this user can draw on the panel now. */
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>
#include <xf86drm.h>

#include "base/access.h"
#include "doctor/check.h"
#include "kms/master.h"

enum verdict check_permissions(const struct panel *panel, struct finding *finding)
{
	const char *path = panel->card.path;

	if (!access(path, R_OK | W_OK))
		return conclude(finding, VERDICT_OK, "this user may open %s", path);
	if (errno == ENOENT) {
		advise(finding, "mount devtmpfs on /dev, or pass the device into the container");
		return conclude(finding, VERDICT_FAULT, "%s is missing", path);
	}
	access_remedy(path, finding->remedy, sizeof(finding->remedy));
	return conclude(finding, VERDICT_FAULT, "this user may not open %s", path);
}

enum verdict check_master(const struct panel *panel, struct finding *finding)
{
	bool was_free, drawing;
	char master[64];
	int fd;

	if (card_wakes_on_close(&panel->card))
		return conclude(finding, VERDICT_NOTE, "not asked, as that would wake the display");

	fd = open(panel->card.path, O_RDWR | O_CLOEXEC);
	if (fd < 0) {
		advise(finding, "check the device rules of this container or service");
		return conclude(finding, VERDICT_FAULT, "cannot open %s: %s", panel->card.path,
				strerror(errno));
	}
	was_free = drmIsMaster(fd);
	drawing = !was_free && master_is_drawing(&panel->card, fd);
	close(fd);
	if (was_free)
		return conclude(finding, VERDICT_OK, "none; any program can draw");

	master_name(&panel->card, master, sizeof(master));
	if (drawing)
		return conclude(finding, VERDICT_NOTE,
				"%s is drawing on the panel, so nothing else can", master);
	advise(finding, "have it use the panel, or " MASTER_REMEDY);
	return conclude(finding, VERDICT_FAULT,
			"%s has the display, but draws nothing on the panel", master);
}
