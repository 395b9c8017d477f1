// SPDX-License-Identifier: GPL-2.0-only
/* Checks of the way from a bound driver to lit glass. */
#include <string.h>
#include <unistd.h>

#include "base/sysfs.h"
#include "doctor/check.h"
#include "doctor/kernel_log.h"
#include "doctor/pins.h"

/* Bit 0 of a GPIO specifier's last cell, on every controller. */
#define GPIO_ACTIVE_LOW 1

/* Dividers and gaps between words cost up to a quarter. */
#define USUAL_SHARE_OF_CLOCK 0.7

static bool answer_is(const struct panel *panel, const char *answer)
{
	return sysfs_is(panel->device, "panel_answer", answer);
}

/* Whichever set the pin last has it, and that may change from boot to boot. */
enum verdict check_pins(const struct panel *panel, struct finding *finding)
{
	if (geteuid())
		return conclude(finding, VERDICT_NOTE, "only 'sudo tfttest doctor' can check them");
	return pins_explain_sharing(panel->node, finding) ? VERDICT_FAULT : VERDICT_SKIP;
}

enum verdict check_reset(const struct panel *panel, struct finding *finding)
{
	uint32_t flags;

	if (!node_cell(panel->node, "reset-gpios", -1, &flags)) {
		if (panel_is_dpi(panel) && !panel_is_on_spi(panel))
			return VERDICT_SKIP;
		return conclude(finding, VERDICT_NOTE, "no reset-gpios; the pin must be held high");
	}
	if (flags & GPIO_ACTIVE_LOW)
		return conclude(finding, VERDICT_OK, "active low");
	if (answer_is(panel, "ok"))
		return conclude(finding, VERDICT_NOTE, "active high, yet the panel answers");

	advise(finding,
	       "make it GPIO_ACTIVE_LOW (1), unless the board has an inverter; overlays for panel-mipi-dbi have it the other way round");
	return conclude(finding, VERDICT_FAULT,
			"reset-gpios is active high, which holds the panel in reset");
}

/* A pin with the wrong polarity, or an SPI mode that samples on the wrong edge. */
enum verdict check_polarity(const struct panel *panel, struct finding *finding)
{
	static const struct {
		const char *property;
		bool active_low;
	} pins[] = {
		{ "dc-gpios", false },
		{ "cs-gpios", true },
		{ "wr-gpios", true },
		{ "rd-gpios", true },
	};
	uint32_t flags;

	if (answer_is(panel, "ok"))
		return VERDICT_SKIP;
	for (size_t i = 0; i < ARRAY_SIZE(pins); i++) {
		bool low = pins[i].active_low;

		if (!node_cell(panel->node, pins[i].property, -1, &flags) ||
		    (flags & GPIO_ACTIVE_LOW) == low)
			continue;
		advise(finding, "make it GPIO_ACTIVE_%s, unless the board has an inverter",
		       low ? "LOW (1)" : "HIGH (0)");
		return conclude(finding, VERDICT_FAULT, "%s is active %s", pins[i].property,
				low ? "high" : "low");
	}
	if (sysfs_exists(panel->node, "spi-cpol") == sysfs_exists(panel->node, "spi-cpha"))
		return VERDICT_SKIP;
	advise(finding, "give both cpol and cpha or neither, unless the board inverts the clock");
	return conclude(finding, VERDICT_FAULT,
			"the SPI mode changes the data at the edge at which the chip samples it");
}

static enum verdict blame_part(const struct panel *panel, const char *part, struct finding *finding)
{
	struct logged_error error;

	if (strcmp(part, "bus") != 0) {
		advise(finding, "check the chip that provides it, and its node; see 'sudo dmesg'");
		print_to(finding->text, FINDING_SIZE, "its %s cannot be switched on", part);
	} else {
		char host[FOLDER_SIZE];

		advise(finding,
		       "the board's bus controller reports this, not the panel: check its driver, clock and DMA in 'sudo dmesg', and try a lower speed");
		node_parent(panel->node, host);
		print_to(finding->text, FINDING_SIZE,
			 "the %s bus of %s fails, so no picture arrives",
			 panel_is_on_spi(panel) ? "SPI" : "8080",
			 node_path(panel_is_on_spi(panel) ? host : panel->node));
	}
	if (kernel_log_last_error(panel_name(panel), &error))
		append(finding->text, ": %.*s", (int)strcspn(error.reason, ";"), error.reason);
	return VERDICT_FAULT;
}

enum verdict check_transfers(const struct panel *panel, struct finding *finding)
{
	struct counters counters;
	char part[32];

	if (!card_await_picture(panel->device, part, sizeof(part)))
		return blame_part(panel, part, finding);
	if (!panel->has_card || !card_counters(&panel->card, &counters))
		return VERDICT_SKIP;
	if (!counters.errors && !counters.frames)
		return conclude(finding, VERDICT_NOTE, "none yet; run 'tfttest pattern' first");
	if (!counters.errors)
		return conclude(finding, VERDICT_OK, "%llu frames, no errors", counters.frames);

	/* The driver has repainted what was lost. */
	advise(finding,
	       "if the number grows, check the board's bus controller and the supplies; see 'sudo dmesg'");
	return conclude(finding, VERDICT_NOTE, "%llu failed, and were sent again", counters.errors);
}

enum verdict check_answer(const struct panel *panel, struct finding *finding)
{
	if (!sysfs_exists(panel->device, "panel_answer"))
		return VERDICT_SKIP;
	if (answer_is(panel, "ok"))
		return conclude(finding, VERDICT_OK, "the controller answers");
	if (answer_is(panel, "unreadable"))
		return conclude(finding, VERDICT_NOTE, "write-only, so the wiring is unchecked");
	if (answer_is(panel, "none")) {
		advise(finding,
		       "check power, reset, chip select, D/C and the IM straps; if the read line is not wired, set write-only or drop rd-gpios");
		return conclude(finding, VERDICT_FAULT, "the controller does not answer");
	}
	if (answer_is(panel, "wrong-id")) {
		advise(finding,
		       "use the overlay for the chip that the module has, or PANEL=dcs with an init file; 'sudo dmesg' shows the ID, which crossed data lines also change");
		return conclude(finding, VERDICT_FAULT, "the controller gives another chip's ID");
	}
	return conclude(finding, VERDICT_NOTE, "not asked yet; run 'tfttest pattern' first");
}

enum verdict check_resets(const struct panel *panel, struct finding *finding)
{
	unsigned long long count;

	if (!sysfs_number(panel->device, "counters/recoveries", &count) || !count)
		return VERDICT_SKIP;
	advise(finding, "if the number grows, check its cable, its supply and the reset line");
	return conclude(finding, VERDICT_NOTE,
			"%llu; each time the panel was found reset or out of reach, and was restored",
			count);
}

/* The picture is right at any speed, so this is never a fault. 8080 has no clock to ask for. */
enum verdict check_speed(const struct panel *panel, struct finding *finding)
{
	struct wire wire;
	double requested, measured;

	if (!panel_is_on_spi(panel) || !card_wire(&panel->card, &wire) || !wire.measured_hz)
		return VERDICT_SKIP;

	requested = (double)wire.requested_hz / 1e6;
	measured = (double)wire.measured_hz / 1e6;
	if (measured >= USUAL_SHARE_OF_CLOCK * requested)
		return conclude(finding, VERDICT_OK, "%.1f MHz of %.1f", measured, requested);

	advise(finding,
	       "on a Raspberry Pi 0 to 4, set core_freq_min to the core's top clock in config.txt; elsewhere, check the SPI controller's input clock and DMA");
	return conclude(finding, VERDICT_NOTE, "the bus runs at %.1f MHz, not the %.1f requested",
			measured, requested);
}

static bool find_backlight(uint32_t phandle, char backlight[FOLDER_SIZE])
{
	glob_t devices;

	backlight[0] = '\0';
	sysfs_find("/sys/class/backlight", "*", &devices);
	for (size_t i = 0; i < devices.gl_pathc; i++) {
		uint32_t own;

		if (node_cell(devices.gl_pathv[i], "device/of_node/phandle", 0, &own) &&
		    own == phandle)
			print_to(backlight, FOLDER_SIZE, "%s", devices.gl_pathv[i]);
	}
	globfree(&devices);
	return backlight[0];
}

/* A controller with a PWM of its own registers it under the panel's device. */
static bool find_own_backlight(const struct panel *panel, char backlight[FOLDER_SIZE])
{
	glob_t devices;

	backlight[0] = '\0';
	sysfs_find(panel->device, "backlight/*", &devices);
	if (devices.gl_pathc)
		print_to(backlight, FOLDER_SIZE, "/sys/class/backlight/%s",
			 last_part(devices.gl_pathv[0]));
	globfree(&devices);
	return backlight[0];
}

enum verdict check_backlight(const struct panel *panel, struct finding *finding)
{
	unsigned long long brightness, maximum;
	char backlight[FOLDER_SIZE];
	uint32_t phandle;

	if (node_cell(panel->node, "backlight", 0, &phandle)) {
		if (!find_backlight(phandle, backlight)) {
			advise(finding, "load its driver (gpio_backlight or pwm_bl)");
			return conclude(finding, VERDICT_FAULT, "the node's backlight is missing");
		}
	} else if (!find_own_backlight(panel, backlight)) {
		return conclude(finding, VERDICT_NOTE,
				"the driver cannot switch it. On most hats it is always on; bare LEDs need power of their own");
	}

	sysfs_number(backlight, "brightness", &brightness);
	sysfs_number(backlight, "max_brightness", &maximum);
	if (!brightness) {
		advise(finding, "run 'echo %llu | sudo tee %s/brightness'", maximum, backlight);
		return conclude(finding, VERDICT_FAULT, "its brightness is 0");
	}
	if (!card_is_on(&panel->card, "{SPI,DPI,Unknown}"))
		return conclude(finding, VERDICT_NOTE,
				"off, as the display is; 'tfttest pattern' turns both on");
	if (!sysfs_is(backlight, "bl_power", "0")) {
		advise(finding, "run 'echo 0 | sudo tee %s/bl_power'", backlight);
		return conclude(finding, VERDICT_FAULT, "it is switched off");
	}
	return conclude(finding, VERDICT_OK, "%s is at %llu of %llu", last_part(backlight),
			brightness, maximum);
}
