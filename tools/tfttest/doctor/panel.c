// SPDX-License-Identifier: GPL-2.0-only
#include <endian.h>
#include <ftw.h>
#include <stdlib.h>
#include <string.h>

#include "base/sysfs.h"
#include "base/util.h"
#include "doctor/compatibles.h"
#include "doctor/panel.h"

#define MAX_PANELS 64
#define OPEN_FOLDERS 16

/* What people move from. No module of ours drives these. */
static const struct compatible other_compatibles[] = {
	{ .name = "panel-mipi-dbi-spi" },
	{ .name = "sitronix,st7789v" },
	{ .name = "ilitek,ili9488" },
	{ 0 }
};

/* nftw() passes no context. */
static struct panels found;

bool node_is_enabled(const char *node)
{
	return !sysfs_exists(node, "status") || sysfs_is(node, "status", "okay") ||
	       sysfs_is(node, "status", "ok");
}

bool node_cell(const char *node, const char *property, int index, uint32_t *cell)
{
	uint32_t cells[16];
	long count = sysfs_read(node, property, cells, sizeof(cells)) / (long)sizeof(*cells);
	long position = index < 0 ? count + index : index;

	if (position < 0 || position >= count)
		return false;
	*cell = be32toh(cells[position]);
	return true;
}

bool node_device(const char *node, char device[FOLDER_SIZE])
{
	glob_t devices;

	device[0] = '\0';
	sysfs_find("/sys/bus", "{spi,platform}/devices/*", &devices);
	for (size_t i = 0; !device[0] && i < devices.gl_pathc; i++)
		if (sysfs_leads_to(devices.gl_pathv[i], "of_node", node))
			print_to(device, FOLDER_SIZE, "%s", devices.gl_pathv[i]);
	globfree(&devices);
	return device[0];
}

const char *panel_name(const struct panel *panel)
{
	return last_part(panel->device[0] ? panel->device : panel->node);
}

bool panel_is_dpi(const struct panel *panel)
{
	return sysfs_exists(panel->node, "port");
}

static bool find_card(struct panel *panel)
{
	for (int number = 0; number < MAX_CARDS; number++) {
		if (!card_get(&panel->card, number))
			continue;
		if (sysfs_leads_to(panel->card.parent, "of_node", panel->node) ||
		    (panel_is_dpi(panel) && card_has_connector(&panel->card, "DPI")))
			return true;
	}
	return false;
}

static bool add_if_listed(const char *node, const char *compatible, const struct compatible *list)
{
	for (const struct compatible *known = list; known->name; known++) {
		struct panel *panel = &found.list[found.count];

		if (strcmp(compatible, known->name) != 0)
			continue;
		print_to(panel->node, sizeof(panel->node), "%s", node);
		print_to(panel->compatible, sizeof(panel->compatible), "%s", compatible);
		panel->module = known->module;
		node_device(node, panel->device);
		panel->has_card = find_card(panel);
		found.count++;
		return true;
	}
	return false;
}

static int visit(const char *path, const struct stat *file, int kind, struct FTW *place)
{
	char names[256] = "";
	long length;

	if (kind != FTW_D)
		return 0;
	length = sysfs_read(path, "compatible", names, sizeof(names) - 1);
	for (const char *name = names; name - names < length; name += strlen(name) + 1)
		if (add_if_listed(path, name, our_compatibles) ||
		    add_if_listed(path, name, other_compatibles))
			break;
	return found.count == MAX_PANELS;
}

static int compare_panels(const void *left, const void *right)
{
	return strverscmp(panel_name(left), panel_name(right));
}

struct panels panels_find(void)
{
	found = (struct panels){ .list = allocate(MAX_PANELS, sizeof(*found.list)) };
	nftw(DEVICE_TREE, visit, OPEN_FOLDERS, FTW_PHYS);
	qsort(found.list, found.count, sizeof(*found.list), compare_panels);
	return found;
}
