// SPDX-License-Identifier: GPL-2.0-only
/* Checks of the way from a device-tree node to a bound driver. */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>

#include "base/sysfs.h"
#include "doctor/check.h"
#include "doctor/kernel_log.h"

static const char *tree_path(const char *node)
{
	return node + strlen(DEVICE_TREE);
}

static char *parent_of(const char *node, char parent[FOLDER_SIZE])
{
	return print_to(parent, FOLDER_SIZE, "%.*s", (int)(last_part(node) - node - 1), node);
}

enum verdict check_overlay(const struct panel *panel, struct finding *finding)
{
	if (!panel->module) {
		advise(finding, "replace that driver's overlay with a tftdrm one, and reboot");
		return conclude(finding, VERDICT_FAULT, "%s is described for another driver, as %s",
				tree_path(panel->node), panel->compatible);
	}
	if (!node_is_enabled(panel->node)) {
		advise(finding, "set its status to \"okay\"; a later overlay may turn it off");
		return conclude(finding, VERDICT_FAULT, "%s is disabled", tree_path(panel->node));
	}
	return conclude(finding, VERDICT_OK, "%s", tree_path(panel->node));
}

/* Whether @device comes from the panel's node, or from another with the same host and address. */
static bool is_at_same_address(const struct panel *panel, const char *device)
{
	char link[FOLDER_SIZE], node[PATH_MAX], host[FOLDER_SIZE], other_host[FOLDER_SIZE];
	uint32_t address, other_address;

	return realpath(print_to(link, sizeof(link), "%s/of_node", device), node) &&
	       !strcmp(parent_of(panel->node, host), parent_of(node, other_host)) &&
	       node_cell(panel->node, "reg", 0, &address) &&
	       node_cell(node, "reg", 0, &other_address) && address == other_address;
}

enum verdict check_chip_select(const struct panel *panel, struct finding *finding)
{
	char holder[FOLDER_SIZE] = "", name[64], node[64];
	glob_t devices;

	sysfs_find("/sys/bus/spi/devices", "*", &devices);
	for (size_t i = 0; i < devices.gl_pathc; i++)
		if (is_at_same_address(panel, devices.gl_pathv[i]))
			print_to(holder, sizeof(holder), "%s", devices.gl_pathv[i]);
	globfree(&devices);
	if (!holder[0])
		return VERDICT_SKIP;

	if (strcmp(holder, panel->device) != 0) {
		sysfs_link_name(holder, "of_node", node, sizeof(node));
		if (!sysfs_link_name(holder, "driver", name, sizeof(name)))
			sysfs_text(holder, "modalias", name, sizeof(name));
		advise(finding,
		       "disable the node %s, as tftdrm's overlays do for spidev, or move the panel to a free chip select",
		       node);
		return conclude(finding, VERDICT_FAULT, "%s is held by %s", last_part(holder),
				name);
	}

	sysfs_text(holder, "driver_override", name, sizeof(name));
	if (name[0] && strcmp(name, "(null)") != 0 && !strstr(name, "tftdrm")) {
		advise(finding, "remove the udev rule or script that writes it, and reboot");
		return conclude(finding, VERDICT_FAULT, "%s is held by %s, through driver_override",
				last_part(holder), name);
	}
	return conclude(finding, VERDICT_OK, "%s is the panel's", last_part(holder));
}

enum verdict check_device(const struct panel *panel, struct finding *finding)
{
	char bus[FOLDER_SIZE], host[FOLDER_SIZE];

	if (panel->device[0])
		return conclude(finding, VERDICT_OK, "%s", panel->device);

	if (!node_is_enabled(parent_of(panel->node, bus))) {
		advise(finding, "enable it in the device tree (Raspberry Pi: dtparam=spi=on)");
		return conclude(finding, VERDICT_FAULT, "its bus, %s, is disabled", tree_path(bus));
	}
	if (node_device(bus, host) && !sysfs_exists(host, "driver")) {
		advise(finding, "load that driver, or see 'sudo dmesg' for a pin that is in use");
		return conclude(finding, VERDICT_FAULT, "its bus, %s, has no driver",
				tree_path(bus));
	}
	advise(finding, "check that its reg is a chip select that the bus has; see 'sudo dmesg'");
	return conclude(finding, VERDICT_FAULT, "the kernel made no device from the node");
}

/* Copy what follows @key in the first line of @path that has it. */
static bool find_in_file(const char *path, const char *key, char *rest, size_t size)
{
	FILE *file = fopen(path, "re");
	const char *match = NULL;
	char line[4096];

	if (!file)
		return false;
	/* Let a key begin with a newline to match only at the start of a line. */
	line[0] = '\n';
	while (!match && fgets(line + 1, sizeof(line) - 1, file))
		match = strstr(line, key);
	fclose(file);
	if (!match)
		return false;
	match += strlen(key);
	print_to(rest, size, "%.*s", (int)strcspn(match, "\n"), match);
	return true;
}

enum verdict check_module(const struct panel *panel, struct finding *finding)
{
	char name[64], file[80], index[FOLDER_SIZE], rest[1];
	struct utsname system;

	/* The file has a dash where sysfs has an underscore. */
	print_to(name, sizeof(name), "tftdrm-%s", panel->module + strlen("tftdrm_"));
	if (sysfs_exists("/sys/module", panel->module))
		return conclude(finding, VERDICT_OK, "%s is loaded", name);

	uname(&system);
	print_to(index, sizeof(index), "/lib/modules/%s/modules.dep", system.release);
	if (find_in_file(index, print_to(file, sizeof(file), "%s.ko", name), rest, sizeof(rest))) {
		advise(finding,
		       "run 'sudo modprobe %s', and look for a blacklist in /etc/modprobe.d",
		       name);
		return conclude(finding, VERDICT_FAULT, "%s is installed but not loaded", name);
	}
	advise(finding,
	       "install this kernel's headers, then run 'sudo dkms autoinstall', or 'sudo make install' in tftdrm's source");
	return conclude(finding, VERDICT_FAULT, "%s is not installed for Linux %s", name,
			system.release);
}

/* A supplier without a driver; links to those show in sysfs, for any user. */
static bool dormant_supplier(const struct panel *panel, char *text, size_t size)
{
	char name[128] = "";
	glob_t links;

	sysfs_find(panel->device, "supplier:*", &links);
	for (size_t i = 0; i < links.gl_pathc; i++)
		if (sysfs_is(links.gl_pathv[i], "status", "dormant"))
			sysfs_link_name(links.gl_pathv[i], "supplier", name, sizeof(name));
	globfree(&links);
	if (name[0])
		print_to(text, size, "%s has no driver", name);
	return name[0];
}

static bool is_deferred(const struct panel *panel, char *reason, size_t size)
{
	char key[128];
	bool listed;

	reason[0] = '\0';
	print_to(key, sizeof(key), "\n%s\t", panel_name(panel));
	listed = find_in_file("/sys/kernel/debug/devices_deferred", key, reason, size);
	if (reason[0] || dormant_supplier(panel, reason, size))
		return true;
	print_to(reason, size, "a backlight, supply or GPIO chip that its node names is missing");
	return listed || sysfs_is(panel->device, "waiting_for_supplier", "1");
}

enum verdict check_driver(const struct panel *panel, struct finding *finding)
{
	char driver[64], reason[512];

	if (sysfs_link_name(panel->device, "driver", driver, sizeof(driver))) {
		if (strstr(driver, "tftdrm"))
			return conclude(finding, VERDICT_OK, "bound to %s", driver);
		advise(finding, "leave only \"%s\" in the node's compatible", panel->compatible);
		return conclude(finding, VERDICT_FAULT, "bound to %s, not to tftdrm", driver);
	}
	if (is_deferred(panel, reason, sizeof(reason))) {
		advise(finding,
		       "enable that device and load its driver; the panel then binds by itself");
		return conclude(finding, VERDICT_FAULT, "deferred: %s", reason);
	}
	if (kernel_log_probe_error(panel_name(panel), reason, sizeof(reason))) {
		advise(finding, "correct that in the overlay or its parameters, and reboot");
		return conclude(finding, VERDICT_FAULT, "refused: %s", reason);
	}
	advise(finding,
	       "run 'sudo tfttest doctor', which can read the kernel's reason; if there is none, reboot");
	return conclude(finding, VERDICT_FAULT, "not bound");
}
