// SPDX-License-Identifier: GPL-2.0-only
/* The check of whether a desktop or a game has gone to another card than the panel's. */
#include <fcntl.h>
#include <unistd.h>
#include <xf86drm.h>

#include "doctor/check.h"
#include "kms/master.h"

#define MAIN_SCREEN_RULE "/etc/udev/rules.d/72-tftdrm-main-screen.rules"

/* Whoever opens a card first becomes its master. */
static bool is_taken(const struct card *card)
{
	bool taken;
	int fd;

	if (card_wakes_on_close(card))
		return false;
	fd = open(card->path, O_RDWR | O_CLOEXEC);
	if (fd < 0)
		return false;
	taken = !drmIsMaster(fd);
	close(fd);
	return taken;
}

enum verdict check_desktop(const struct panel *panel, struct finding *finding)
{
	struct card other;
	char master[64];

	if (is_taken(&panel->card))
		return VERDICT_SKIP;
	for (int number = 0; number < MAX_CARDS; number++) {
		if (!card_get(&other, number) || starts_with(other.bus_driver, "tftdrm-") ||
		    !is_taken(&other))
			continue;
		if (panel_is_dpi(panel))
			advise(finding, "to have it on the panel, point it at %s",
			       panel->card.path);
		else if (!access(MAIN_SCREEN_RULE, F_OK))
			advise(finding,
			       "main-screen is on, so reboot; if that does not help, remove the setting that names a card, such as WLR_DRM_DEVICES or Xorg's kmsdev");
		else
			advise(finding,
			       "to have it on the panel, run 'sudo tftdrm-overlay main-screen on' and reboot");
		return conclude(finding, VERDICT_NOTE,
				"%s has taken %s (%s), and not the panel's %s",
				master_name(&other, master, sizeof(master)), other.path,
				other.bus_driver[0] ? other.bus_driver : other.bus_name,
				panel->card.path);
	}
	return VERDICT_SKIP;
}
