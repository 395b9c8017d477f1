// SPDX-License-Identifier: GPL-2.0-only
/* The list command. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/sysfs.h"
#include "base/util.h"
#include "commands/commands.h"
#include "kms/card.h"
#include "kms/query.h"

/* In place of a file descriptor, for a card that is off and that opening would wake. */
#define UNOPENED (-1)

struct listed_connector {
	char name[32];
	const char *status;
	const drmModeModeInfo *mode; /* may be NULL */
	uint32_t width_mm, height_mm;
	int rotation;
};

static void print_connector(const struct listed_connector *connector)
{
	const drmModeModeInfo *mode = connector->mode;

	printf("  %s: %s", connector->name, connector->status);
	if (mode)
		printf(", %ux%u at %.2f Hz", mode->hdisplay, mode->vdisplay, kms_refresh_hz(mode));
	if (connector->width_mm)
		printf(", %ux%u mm", connector->width_mm, connector->height_mm);
	if (connector->rotation)
		printf(", clients turn the picture by %d degrees", connector->rotation);
	putchar('\n');
}

static void print_connector_json(const struct listed_connector *connector)
{
	const drmModeModeInfo *mode = connector->mode;

	printf("{\"name\":\"%s\",\"status\":\"%s\",", connector->name, connector->status);
	if (mode)
		printf("\"width\":%u,\"height\":%u,\"refresh_hz\":%.3f,", mode->hdisplay,
		       mode->vdisplay, kms_refresh_hz(mode));
	else
		printf("\"width\":null,\"height\":null,\"refresh_hz\":null,");
	printf("\"width_mm\":%u,\"height_mm\":%u,\"rotation\":%d}", connector->width_mm,
	       connector->height_mm, connector->rotation);
}

/* Of a connector's mode, sysfs has only the size: "800x480". */
static void print_from_sysfs(const char *connector, bool json)
{
	const char *name = strchr(last_part(connector), '-') + 1;
	char status[32], mode[32], *rest;
	long width, height;

	sysfs_text(connector, "status", status, sizeof(status));
	sysfs_text(connector, "modes", mode, sizeof(mode));
	if (!json) {
		printf("  %s: %s%s%s, off\n", name, status, mode[0] ? ", " : "", mode);
		return;
	}

	width = strtol(mode, &rest, 10);
	height = *rest == 'x' ? strtol(rest + 1, NULL, 10) : 0;
	printf("{\"name\":\"%s\",\"status\":\"%s\",", name, status);
	if (height)
		printf("\"width\":%ld,\"height\":%ld,", width, height);
	else
		printf("\"width\":null,\"height\":null,");
	printf("\"refresh_hz\":null,\"width_mm\":0,\"height_mm\":0,\"rotation\":null}");
}

static void list_from_sysfs(const struct card *card, bool json)
{
	glob_t connectors;

	sysfs_find(card->folder, "card*-*", &connectors);
	for (size_t i = 0; i < connectors.gl_pathc; i++) {
		if (json && i)
			putchar(',');
		print_from_sysfs(connectors.gl_pathv[i], json);
	}
	globfree(&connectors);
}

static void list_from_device(int fd, bool json)
{
	static const char *const statuses[] = {
		[DRM_MODE_CONNECTED] = "connected",
		[DRM_MODE_DISCONNECTED] = "disconnected",
		[DRM_MODE_UNKNOWNCONNECTION] = "unknown",
	};
	drmModeRes *resources = drmModeGetResources(fd);
	int count = 0;

	for (int i = 0; resources && i < resources->count_connectors; i++) {
		drmModeConnector *connector = drmModeGetConnector(fd, resources->connectors[i]);
		struct listed_connector listed;

		if (!connector)
			continue;
		listed = (struct listed_connector){
			.status = statuses[connector->connection],
			.mode = kms_preferred_mode(connector),
			.width_mm = connector->mmWidth,
			.height_mm = connector->mmHeight,
			.rotation = kms_rotation(fd, connector),
		};
		kms_connector_name(connector, listed.name, sizeof(listed.name));
		if (json && count)
			putchar(',');
		if (json)
			print_connector_json(&listed);
		else
			print_connector(&listed);
		count++;
		drmModeFreeConnector(connector);
	}
	if (!json && !count)
		puts("  no connectors");
	drmModeFreeResources(resources);
}

static void list_connectors(const struct card *card, int fd, bool json)
{
	if (fd == UNOPENED)
		list_from_sysfs(card, json);
	else
		list_from_device(fd, json);
}

static const char *driver_name(const struct card *card, int fd, char *name, size_t size)
{
	return fd == UNOPENED ? card->bus_driver : card_driver(fd, name, size);
}

static void print_card(const struct card *card, int fd, bool is_default)
{
	struct counters counters;
	struct wire wire;
	char driver[64];

	printf("%s: %s on %s%s\n", card->path, driver_name(card, fd, driver, sizeof(driver)),
	       card->bus_name, is_default ? " (default)" : "");
	list_connectors(card, fd, false);
	if (card_counters(card, &counters))
		printf("  sent: %llu frames, %llu windows, %llu bytes, %llu errors\n",
		       counters.frames, counters.windows, counters.bytes, counters.errors);
	if (card_wire(card, &wire) && wire.measured_hz)
		printf("  wire: %.1f MHz of %.1f requested, %.1f us a transfer\n",
		       (double)wire.measured_hz / 1e6, (double)wire.requested_hz / 1e6,
		       (double)wire.transfer_ns / 1e3);
}

static void print_card_json(const struct card *card, int fd, bool is_default)
{
	struct counters counters;
	struct wire wire;
	char driver[64];

	printf("{\"device\":");
	print_json_string(card->path);
	printf(",\"driver\":");
	print_json_string(driver_name(card, fd, driver, sizeof(driver)));
	printf(",\"bus_name\":");
	print_json_string(card->bus_name);
	printf(",\"default\":%s,\"connectors\":[", is_default ? "true" : "false");
	list_connectors(card, fd, true);
	printf("],\"wire\":");
	if (card_wire(card, &wire))
		printf("{\"requested_hz\":%llu,\"measured_hz\":%llu,\"transfer_ns\":%llu}",
		       wire.requested_hz, wire.measured_hz, wire.transfer_ns);
	else
		printf("null");
	printf(",\"counters\":");
	if (card_counters(card, &counters))
		printf("{\"frames\":%llu,\"windows\":%llu,\"bytes\":%llu,\"errors\":%llu}}",
		       counters.frames, counters.windows, counters.bytes, counters.errors);
	else
		printf("null}");
}

int run_list(const struct options *options)
{
	struct card usual, wanted, card;
	int status, count = 0;

	status = card_find(&wanted, options->display.device);
	if (status)
		return status;
	if (card_find(&usual, NULL))
		usual = wanted;

	if (options->json)
		printf("{\"schema\":%d,\"devices\":[", JSON_SCHEMA);
	for (int number = 0; number < MAX_CARDS; number++) {
		int fd = UNOPENED, refusal;

		if (number == wanted.number)
			card = wanted;
		else if (options->display.device || !card_get(&card, number))
			continue;

		/* One card that is out of bounds must not hide the others. */
		refusal = card_wakes_on_close(&card) ? STATUS_OK : card_open(&card, &fd);
		if (refusal) {
			status = refusal;
			continue;
		}
		if (options->json && count++)
			putchar(',');
		if (options->json)
			print_card_json(&card, fd, number == usual.number);
		else
			print_card(&card, fd, number == usual.number);
		if (fd != UNOPENED)
			close(fd);
	}
	if (options->json)
		puts("]}");
	return status;
}
