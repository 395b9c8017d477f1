// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>
#include <xf86drm.h>

#include "base/access.h"
#include "base/sysfs.h"
#include "base/util.h"
#include "base/wait.h"
#include "kms/card.h"

#define DRM_DEVICE_MAJOR 226

/* The driver waits at most 1.5 s between tries, and a set-up takes under a second. */
#define RECOVERY_SECONDS 2.5
#define RECOVERY_POLL_SECONDS 0.02

/* A DPI panel makes its display controller its consumer, whatever type the connector has. */
static void find_panel(struct card *card)
{
	char driver[64];
	glob_t devices;

	card->panel[0] = '\0';
	sysfs_find(card->parent, "{.,supplier:*/supplier}", &devices);
	for (size_t i = 0; !card->panel[0] && i < devices.gl_pathc; i++)
		if (sysfs_link_name(devices.gl_pathv[i], "driver", driver, sizeof(driver)) &&
		    starts_with(driver, "tftdrm"))
			print_to(card->panel, sizeof(card->panel), "%s", devices.gl_pathv[i]);
	globfree(&devices);
}

bool card_get(struct card *card, int number)
{
	card->number = number;
	print_to(card->path, sizeof(card->path), "/dev/dri/card%d", number);
	print_to(card->folder, sizeof(card->folder), "/sys/class/drm/card%d", number);
	print_to(card->parent, sizeof(card->parent), "%s/device", card->folder);
	sysfs_link_name(card->folder, "device", card->bus_name, sizeof(card->bus_name));
	sysfs_link_name(card->parent, "driver", card->bus_driver, sizeof(card->bus_driver));
	find_panel(card);

	/* A container may have the node and no sysfs. */
	return !access(card->folder, F_OK) || !access(card->path, F_OK);
}

bool card_has_connector(const struct card *card, const char *type)
{
	char pattern[32];
	bool present = false;
	glob_t found;

	sysfs_find(card->folder, print_to(pattern, sizeof(pattern), "card*-%s-*", type), &found);
	for (size_t i = 0; i < found.gl_pathc; i++)
		present |= !sysfs_is(found.gl_pathv[i], "status", "disconnected");
	globfree(&found);
	return present;
}

bool card_is_on(const struct card *card, const char *type)
{
	char pattern[64];
	bool on = false;
	glob_t found;

	sysfs_find(card->folder, print_to(pattern, sizeof(pattern), "card*-%s-*", type), &found);
	for (size_t i = 0; i < found.gl_pathc; i++)
		on |= sysfs_is(found.gl_pathv[i], "enabled", "enabled") &&
		      sysfs_is(found.gl_pathv[i], "dpms", "On");
	globfree(&found);
	return on;
}

bool card_wakes_on_close(const struct card *card)
{
	return !starts_with(card->bus_driver, "tftdrm") && sysfs_exists(card->parent, "graphics") &&
	       card_has_connector(card, "*") && !card_is_on(card, "*");
}

void card_blank(const struct card *card)
{
	char path[64];
	glob_t found;

	sysfs_find(card->parent, "graphics/fb*", &found);
	for (size_t i = 0; i < found.gl_pathc; i++) {
		int fd = open(print_to(path, sizeof(path), "/dev/%s", last_part(found.gl_pathv[i])),
			      O_RDWR | O_CLOEXEC);

		if (fd < 0)
			continue;
		ioctl(fd, FBIOBLANK, FB_BLANK_POWERDOWN);
		close(fd);
	}
	globfree(&found);
}

/* Judged from sysfs, so that a card that we may not open is still chosen and reported. */
static int likelihood(const struct card *card)
{
	if (starts_with(card->bus_driver, "tftdrm"))
		return 4;
	if (card->panel[0] || card_has_connector(card, "{SPI,DPI}"))
		return 3;
	return card_has_connector(card, "*") ? 2 : 1;
}

static int find_default(struct card *card)
{
	struct card candidate;
	int best = 0;

	for (int number = 0; number < MAX_CARDS; number++) {
		if (card_get(&candidate, number) && likelihood(&candidate) > best) {
			best = likelihood(&candidate);
			*card = candidate;
		}
	}
	if (!best)
		return fail(STATUS_NO_DEVICE, "there is no DRM device; 'tfttest doctor' says why");
	return STATUS_OK;
}

static int find_path(struct card *card, const char *path)
{
	struct stat file;

	if (stat(path, &file))
		return fail(errno == EACCES ? STATUS_NO_PERMISSION : STATUS_NO_DEVICE,
			    "cannot find %s: %s; see 'tfttest list'", path, strerror(errno));
	if (!S_ISCHR(file.st_mode) || major(file.st_rdev) != DRM_DEVICE_MAJOR ||
	    minor(file.st_rdev) >= MAX_CARDS)
		return fail(STATUS_NO_DEVICE, "%s is not a KMS device; see 'tfttest list'", path);

	card_get(card, (int)minor(file.st_rdev));
	print_to(card->path, sizeof(card->path), "%s", path);
	return STATUS_OK;
}

static bool has_name(const struct card *card, const char *name)
{
	const char *node = last_part(card->path);

	return !strcmp(name, node) || !strcmp(name, node + strlen("card")) ||
	       !strcmp(name, card->bus_name) || !strcmp(name, card->bus_driver);
}

static bool has_drm_driver(const struct card *card, const char *name)
{
	char driver[64];
	int fd;

	/* The bus driver's name has the DRM driver's in it, as a rule: "vc4-drm". */
	if (card_wakes_on_close(card))
		return strstr(card->bus_driver, name);

	fd = open(card->path, O_RDWR | O_CLOEXEC);
	if (fd < 0)
		return false;
	card_driver(fd, driver, sizeof(driver));
	close(fd);
	return !strcmp(name, driver);
}

int card_find(struct card *card, const char *name)
{
	if (!name)
		return find_default(card);
	if (strchr(name, '/'))
		return find_path(card, name);

	for (int number = 0; *name && number < MAX_CARDS; number++)
		if (card_get(card, number) && has_name(card, name))
			return STATUS_OK;
	/* This comes last because closing a card can make its console repaint. */
	for (int number = 0; *name && number < MAX_CARDS; number++)
		if (card_get(card, number) && has_drm_driver(card, name))
			return STATUS_OK;
	return fail(STATUS_NO_DEVICE, "there is no DRM device '%s'; see 'tfttest list'", name);
}

int card_open(const struct card *card, int *fd)
{
	*fd = open(card->path, O_RDWR | O_CLOEXEC);
	return *fd < 0 ? access_refused(card->path, errno) : STATUS_OK;
}

char *card_driver(int fd, char *name, size_t size)
{
	drmVersion *version = drmGetVersion(fd);

	print_to(name, size, "%s", version ? version->name : "unknown");
	drmFreeVersion(version);
	return name;
}

bool card_await_picture(const char *panel, char *part, size_t size)
{
	unsigned long long windows, seen = 0;
	double deadline = now() + RECOVERY_SECONDS;

	while (sysfs_text(panel, "panel_fault", part, size) && strcmp(part, "none") != 0) {
		/* A bus that drops many transfers still gets there, a few rows at a time. */
		if (sysfs_number(panel, "counters/windows", &windows) && windows != seen) {
			seen = windows;
			deadline = now() + RECOVERY_SECONDS;
		}
		if (now() > deadline || wait_for(-1, now() + RECOVERY_POLL_SECONDS) == WAKE_SIGNAL)
			return false;
	}
	return true;
}

bool card_counters(const struct card *card, struct counters *counters)
{
	return sysfs_number(card->parent, "counters/frames", &counters->frames) &&
	       sysfs_number(card->parent, "counters/windows", &counters->windows) &&
	       sysfs_number(card->parent, "counters/bytes", &counters->bytes) &&
	       sysfs_number(card->parent, "counters/errors", &counters->errors);
}

bool card_wire(const struct card *card, struct wire *wire)
{
	return sysfs_number(card->parent, "wire/requested_hz", &wire->requested_hz) &&
	       sysfs_number(card->parent, "wire/measured_hz", &wire->measured_hz) &&
	       sysfs_number(card->parent, "wire/transfer_ns", &wire->transfer_ns);
}
