// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>
#include <string.h>

#include "base/sysfs.h"
#include "base/util.h"
#include "doctor/compatibles.h"
#include "doctor/panel.h"

#define MAX_PANELS 128

/* What people move from. No module of ours drives these. */
static const struct compatible other_compatibles[] = {
	{ .name = "panel-mipi-dbi-spi" },
	{ .name = "sitronix,st7789v" },
	{ .name = "sitronix,st7735r" },
	{ .name = "ilitek,ili9163" },
	{ .name = "ilitek,ili9340" },
	{ .name = "ilitek,ili9341" },
	{ .name = "ilitek,ili9486" },
	{ .name = "ilitek,ili9488" },
	{ .name = "himax,hx8357d" },
	{ .name = "adafruit,yx240qv29" },
	{ .name = "adafruit,yx350hv15" },
	{ .name = "jianda,jd-t18003-t01" },
	{ .name = "multi-inno,mi0283qt" },
	{ .name = "okaya,rh128128t" },
	{ .name = "ozzmaker,piscreen" },
	{ .name = "waveshare,rpi-lcd-35" },
	{ 0 }
};

const char *panel_name(const struct panel *panel)
{
	return last_part(panel->device[0] ? panel->device : panel->node);
}

bool panel_is_dpi(const struct panel *panel)
{
	return sysfs_exists(panel->node, "port");
}

bool panel_find_source(const struct panel *panel, char endpoint[FOLDER_SIZE])
{
	return node_follow(panel->node, "port/endpoint/remote-endpoint", endpoint) ||
	       node_follow(panel->node, "port/endpoint@0/remote-endpoint", endpoint);
}

bool panel_is_on_spi(const struct panel *panel)
{
	return starts_with(panel->device, "/sys/bus/spi/");
}

bool panel_is_on_spi16(const struct panel *panel)
{
	return panel_is_on_spi(panel) && node_number(panel->node, "bus-width", 0) == 16;
}

bool panel_is(const struct panel *panel, const char *chip)
{
	return panel->module && !strcmp(panel->module + strlen("tftdrm_"), chip);
}

/* A card is linked to its DPI panel only once a client has asked for the modes. */
static bool is_source_of(const struct card *card, const char *endpoint)
{
	char node[PATH_MAX];

	return (device_node(card->parent, node) && starts_with(endpoint, node) &&
		endpoint[strlen(node)] == '/') ||
	       card_has_connector(card, "DPI");
}

static struct panel *panel_of(const struct panels *panels, const char *device)
{
	char node[PATH_MAX];

	if (!device_node(device, node))
		return NULL;
	for (int i = 0; i < panels->count; i++)
		if (!strcmp(panels->list[i].node, node))
			return &panels->list[i];
	return NULL;
}

static void find_devices(struct panels *panels)
{
	glob_t devices;

	sysfs_find("/sys", BUS_DEVICES, &devices);
	for (size_t i = 0; i < devices.gl_pathc; i++) {
		struct panel *panel = panel_of(panels, devices.gl_pathv[i]);

		if (panel)
			print_to(panel->device, FOLDER_SIZE, "%s", devices.gl_pathv[i]);
	}
	globfree(&devices);
}

static bool find_unlinked_card(struct panel *panel)
{
	char endpoint[FOLDER_SIZE];

	if (!panel_find_source(panel, endpoint))
		return false;
	for (int number = 0; number < MAX_CARDS; number++)
		if (card_get(&panel->card, number) && is_source_of(&panel->card, endpoint))
			return true;
	return false;
}

static void find_cards(struct panels *panels)
{
	struct panel *panel;
	struct card card;

	for (int number = 0; number < MAX_CARDS; number++) {
		if (!card_get(&card, number))
			continue;
		panel = panel_of(panels, card.panel[0] ? card.panel : card.parent);
		if (panel) {
			panel->card = card;
			panel->has_card = true;
		}
	}
	for (panel = panels->list; panel < panels->list + panels->count; panel++)
		if (!panel->has_card && sysfs_exists(panel->device, "driver"))
			panel->has_card = find_unlinked_card(panel);
}

static bool add_if_listed(struct panels *panels, const char *node, const char *compatible,
			  const struct compatible *list)
{
	for (const struct compatible *known = list; known->name; known++) {
		struct panel *panel = &panels->list[panels->count];

		if (strcmp(compatible, known->name) != 0)
			continue;
		print_to(panel->node, sizeof(panel->node), "%s", node);
		print_to(panel->compatible, sizeof(panel->compatible), "%s", compatible);
		panel->module = known->module;
		panels->count++;
		return true;
	}
	return false;
}

static bool visit(const char *node, void *context)
{
	struct panels *panels = context;
	char names[256] = "";
	long length = sysfs_read(node, "compatible", names, sizeof(names) - 1);

	for (const char *name = names; name - names < length; name += strlen(name) + 1)
		if (add_if_listed(panels, node, name, our_compatibles) ||
		    add_if_listed(panels, node, name, other_compatibles))
			break;
	return panels->count == MAX_PANELS;
}

static int compare_panels(const void *left, const void *right)
{
	return strverscmp(panel_name(left), panel_name(right));
}

static bool is_wanted(const struct panel *panel)
{
	return panel->module && node_is_enabled(panel->node);
}

static void mark_lone_panel(struct panels *panels)
{
	int wanted = 0;

	for (int i = 0; i < panels->count; i++)
		wanted += is_wanted(&panels->list[i]);
	for (int i = 0; i < panels->count; i++)
		panels->list[i].is_alone = wanted == 1;
}

struct panels panels_find(void)
{
	struct panels found = { .list = allocate(MAX_PANELS, sizeof(*found.list)) };

	tree_walk(visit, &found);
	find_devices(&found);
	find_cards(&found);
	mark_lone_panel(&found);
	qsort(found.list, found.count, sizeof(*found.list), compare_panels);
	return found;
}

static int choose_by_name(struct panels *panels, const char *name)
{
	struct card card;
	int status;

	/* A panel that is not bound has no card, but has a name. */
	for (int i = 0; i < panels->count; i++) {
		if (!strcmp(name, panel_name(&panels->list[i]))) {
			panels->list[0] = panels->list[i];
			panels->count = 1;
			return STATUS_OK;
		}
	}
	status = card_find(&card, name);
	if (status)
		return status;
	for (int i = 0; i < panels->count; i++) {
		if (panels->list[i].has_card && panels->list[i].card.number == card.number) {
			panels->list[0] = panels->list[i];
			panels->count = 1;
			return STATUS_OK;
		}
	}
	return fail(STATUS_NO_DEVICE, "%s has no tftdrm panel; leave out --device", card.path);
}

/* Another driver's panel, or a disabled spare, is a fault only if there is nothing better. */
static void drop_bystanders(struct panels *panels)
{
	int kept = 0;

	for (int i = 0; i < panels->count; i++)
		if (is_wanted(&panels->list[i]))
			panels->list[kept++] = panels->list[i];
	if (kept)
		panels->count = kept;
}

int panels_choose(struct panels *panels, const char *name)
{
	if (name)
		return choose_by_name(panels, name);
	drop_bystanders(panels);
	return STATUS_OK;
}

int panels_require_card(void)
{
	struct panels panels = panels_find();
	bool wanted = false, ready = false;

	for (const struct panel *panel = panels.list; panel < panels.list + panels.count; panel++) {
		wanted |= is_wanted(panel);
		ready |= panel->has_card;
	}
	free(panels.list);
	if (wanted && !ready)
		return fail(STATUS_NO_DEVICE,
			    "the panel has no DRM device; 'sudo tfttest doctor' says why. For another display, give --device");
	return STATUS_OK;
}
