// SPDX-License-Identifier: GPL-2.0-only
/* Colours, and the flaws for which there is only advice. */
#include "base/sysfs.h"
#include "guide/geometry.h"
#include "guide/prescribe.h"
#include "guide/tearing.h"

#define RGB666 0x1009

static void toggle(struct remedy *remedy, const struct panel *panel, const char *name)
{
	remedy_switch(remedy, name, !sysfs_exists(panel->node, name));
}

/* With no controller of its own, only the SoC can send the colours in another order. */
static void swap_bus_format(struct remedy *remedy, const struct panel *panel)
{
	static const int pairs[][2] = { { RGB666, 0x1023 }, { 0x1015, 0x1024 } };
	int format = node_number(panel->node, "bus-format", RGB666);

	for (size_t i = 0; i < ARRAY_SIZE(pairs); i++) {
		if (format == pairs[i][0] || format == pairs[i][1]) {
			remedy_set(remedy, "bus-format", "bus-format",
				   pairs[i][format == pairs[i][0]]);
			remedy_advise(remedy,
				      "If the display controller does not heed bus-format, exchange the red and the blue data lines instead.");
			return;
		}
	}
	remedy_advise(remedy,
		      "This bus-format has no opposite order. Exchange the red and the blue data lines.");
}

static void prescribe_colors(struct remedy *remedy, const struct panel *panel,
			     const struct sight *sight)
{
	bool bare_glass = panel_is(panel, "wf102");

	if (sight->negative && bare_glass)
		remedy_advise(remedy,
			      "No parameter inverts this module. Check that its REV (pin 39) is grounded.");
	else if (sight->negative)
		toggle(remedy, panel, "invert-colors");

	if (sight->red_for_blue && bare_glass)
		swap_bus_format(remedy, panel);
	else if (sight->red_for_blue)
		toggle(remedy, panel, "swap-red-blue");
}

static void suspect_the_wire(struct remedy *remedy, const struct panel *panel)
{
	if (panel_is_dpi(panel))
		remedy_advise(remedy,
			      "Check the order of the data lines against bus-format, and try the other pixelclk-active.");
	else if (panel_is_on_spi(panel))
		remedy_advise(remedy,
			      "Shorten the wires, and try a lower clock: speed=%d (spi-max-frequency).",
			      node_number(panel->node, "spi-max-frequency", 0) / 2 ?: 8000000);
	else
		remedy_advise(remedy,
			      "Check the order of the data lines, and that the module's straps choose this width of bus.");
}

static void suspect_the_set_up(struct remedy *remedy, const struct panel *panel)
{
	if (panel_is(panel, "ssd1963"))
		remedy_advise(remedy,
			      "Check crystal-hz against the crystal's marking, the timing against the screen's datasheet, and try the other panel-data-width, 18 or 24.");
	else if (panel_is(panel, "wf102"))
		remedy_advise(remedy,
			      "Check the timing against the timing controller's datasheet, and measure VCOM and the gamma levels.");
	else if (sysfs_exists(panel->node, "firmware-name"))
		remedy_advise(remedy,
			      "Check that the init file (firmware-name) is for this very screen: it sets the voltages, the gamma and the axes that width and height follow.");
	else
		remedy_advise(remedy,
			      "The built-in voltages and gamma may not suit this screen. Put its maker's sequence in an init file (firmware-name).");
}

static void advise_on_blank_glass(struct remedy *remedy, const struct panel *panel)
{
	remedy_advise(remedy,
		      "If the screen is dark, shine a torch on it. A faint picture means that only the backlight's supply or pin is wrong.");
	remedy_advise(remedy,
		      "If it is evenly lit, the set-up does not arrive. Check the supply, reset, the module's straps and each signal against the panel's page.");
	if (panel_is_on_spi(panel) && !panel_is_dpi(panel) &&
	    !sysfs_exists(panel->node, "spi-cpol"))
		remedy_advise(remedy,
			      "A module without a chip-select pin needs cpol,cpha (spi-cpol, spi-cpha).");
}

static void advise_on_flaw(struct remedy *remedy, const struct panel *panel, enum flaw flaw)
{
	switch (flaw) {
	case FLAW_NONE:
		break;
	case FLAW_BLANK:
		advise_on_blank_glass(remedy, panel);
		suspect_the_wire(remedy, panel);
		break;
	case FLAW_GARBLED:
	case FLAW_WRONG_COLOR:
		suspect_the_wire(remedy, panel);
		remedy_advise(remedy,
			      "Check that the module's controller is the one that %s is for, and that width, height and the offsets lie within its RAM.",
			      panel->compatible);
		suspect_the_set_up(remedy, panel);
		break;
	case FLAW_SPECKS:
		suspect_the_wire(remedy, panel);
		break;
	case FLAW_TONES:
	case FLAW_FLICKER:
		suspect_the_set_up(remedy, panel);
		break;
	case FLAW_OTHER:
		remedy_advise(remedy,
			      "If the card was turned, cut or in the wrong colours, an answer was mistaken: check again. Otherwise say in the report what you saw.");
		break;
	}
}

void prescribe(struct remedy *remedy, const struct panel *panel, const struct sight *sight,
	       int client_rotation)
{
	if (sight_is_legible(sight)) {
		prescribe_colors(remedy, panel, sight);
		prescribe_geometry(remedy, panel, sight, client_rotation);
	}
	if (sight->torn)
		prescribe_for_tearing(remedy, panel, sight);
	advise_on_flaw(remedy, panel, sight->flaw);
}
