// SPDX-License-Identifier: GPL-2.0-only
/* An update does not tear if the driver knows where the scan is, and the wire keeps up with it. */
#include <string.h>

#include "base/sysfs.h"
#include "guide/tearing.h"

/* An update that starts behind the scan has two periods until it is caught. Keep a margin. */
#define PERIODS_FOR_A_FRAME 1.75
#define USUAL_RATE_HZ 60
#define ST7789V_LOWEST_RATE_HZ 39

static int data_lines(const struct panel *panel)
{
	uint32_t cells[MAX_CELLS];
	char chip[FOLDER_SIZE];

	if (panel_is_on_spi(panel))
		return 1;
	if (!node_follow(panel->node, "data-gpios", chip))
		return node_number(panel->node, "bus-width", 1);
	return node_cells(panel->node, "data-gpios", cells) /
	       (1 + node_number(chip, "#gpio-cells", 2));
}

/* The highest refresh rate that the wire keeps up with; 0 if it has not been timed. */
static int rate_within_reach(const struct panel *panel, const struct sight *sight)
{
	struct wire wire;

	if (sight->frame_bytes <= 0 || !card_wire(&panel->card, &wire) || !wire.measured_hz)
		return 0;
	return max_int((int)(PERIODS_FOR_A_FRAME * (double)wire.measured_hz * data_lines(panel) /
			     (8 * sight->frame_bytes)), 1);
}

/* The named modules but one leave TE unconnected. */
static bool may_have_te(const struct panel *panel)
{
	return starts_with(panel->compatible, "winstar,wf0200") ||
	       (!starts_with(panel->compatible, "winstar,") &&
		!starts_with(panel->compatible, "hotdisplay,"));
}

/* Returns false if the driver follows the scan already. */
static bool follow_the_scan(struct remedy *remedy, const struct panel *panel)
{
	const char *te = may_have_te(panel) ?
		"Wire the module's TE pin to a free GPIO, and name that in te-gpio (te-gpios)." :
		"This module has no TE pin.";

	if (sysfs_exists(panel->node, "te-gpios") || sysfs_is(panel->device, "scan_sync", "ok"))
		return false;

	if (panel_is_on_spi16(panel))
		remedy_advise(remedy,
			      "The driver cannot tell where the scan is: a board on spi16 cannot be read, and most bring out no TE pin.");
	else if (sysfs_is(panel->device, "panel_answer", "unreadable"))
		remedy_advise(remedy,
			      "The driver cannot tell where the scan is. %s Without TE, scan-sync does that on a bus that reads: %s.",
			      te, panel_is_on_spi(panel) ?
			      "wire SDO and give write-only=off, or give spi-3wire" :
			      "wire RD, and leave out no-rd and write-only");
	else if (sysfs_exists(panel->node, "scan-sync"))
		remedy_advise(remedy, "The controller gives scan-sync no usable line. %s", te);
	else
		remedy_switch(remedy, "scan-sync", true);
	return true;
}

/* Returns false if the wire is not to blame. */
static bool slow_the_scan(struct remedy *remedy, const struct panel *panel, int reach)
{
	if (!reach || reach >= node_number(panel->node, "refresh-rate-hz", USUAL_RATE_HZ))
		return false;

	if (panel_is(panel, "st7789v") && reach >= ST7789V_LOWEST_RATE_HZ)
		remedy_set(remedy, "refresh-rate-hz", "refresh-rate-hz", reach);
	else
		remedy_advise(remedy,
			      "This bus keeps up with a refresh rate of only %d Hz, so changes of the whole screen tear in any case; smaller ones need not. It takes %s.",
			      reach, panel_is_on_spi(panel) ?
			      "a higher speed, if the module stands it, or a format of fewer bits" :
			      "a wider or faster bus, or a format of fewer bits");
	return true;
}

void prescribe_for_tearing(struct remedy *remedy, const struct panel *panel,
			   const struct sight *sight)
{
	bool explained = sysfs_exists(panel->node, "interlace");

	if (panel_is_dpi(panel)) {
		remedy_advise(remedy,
			      "On DPI the SoC's display controller times the frames, and no parameter of the panel bears on tearing. Check the VSYNC wire.");
		return;
	}

	/* Alternate rows comb a moving edge, and halve the bytes that were counted. */
	if (explained)
		remedy_switch(remedy, "interlace", false);
	explained |= follow_the_scan(remedy, panel);
	explained |= slow_the_scan(remedy, panel, rate_within_reach(panel, sight));
	if (!explained)
		remedy_advise(remedy,
			      "The driver is set to follow the scan, and the bus is fast enough. Run 'sudo tfttest doctor', which tells whether TE's pulses arrive.");
}
